package dsp

import (
	"math/bits"
	"sync"
)

// Tables of up to 2¹⁸ points are kept for good. With every size in use, those of the FFT
// and the Spectrum come to 7 MB.
const largestSharedBits = 18

// sharedTables holds a table for each size that is a power of two. Nothing may change a table.
type sharedTables[T any] [largestSharedBits + 1]struct {
	once  sync.Once
	table T
}

// get returns the table of a size, which is built on first use.
func (s *sharedTables[T]) get(size int, build func(size int) T) T {
	if log2(size) > largestSharedBits {
		return build(size)
	}
	entry := &s[log2(size)]
	entry.once.Do(func() { entry.table = build(size) })
	return entry.table
}

// log2 is the logarithm of a power of two.
func log2(n int) int { return bits.Len(uint(n - 1)) }
