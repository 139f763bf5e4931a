//go:build !purego

package fec

import (
	"golang.org/x/sys/cpu"

	"github.com/satcodec/satcodec/internal/nibble"
)

func (f *field) combine(dst *[lanes]byte, vector []byte, strips []strip) {
	if cpu.X86.HasAVX2 {
		combineAVX2(dst, &f.nibbles, vector, strips[:len(vector)])
	} else {
		f.combinePortable(dst, vector, strips)
	}
}

func (m *metrics) advance(t *trellis, soft []int8, decisions []uint64) {
	if cpu.X86.HasAVX2 {
		advanceAVX2(m, t, soft[:2*len(decisions)], decisions)
	} else {
		m.advancePortable(t, soft, decisions)
	}
}

func (t *trellis) traceBack(data []byte, decisions []uint64, last byte) {
	if cpu.X86.HasAVX2 {
		traceBackInOrder(data, decisions, last)
	} else {
		t.traceBackPortable(data, decisions, last)
	}
}

//go:noescape
func combineAVX2(dst *[lanes]byte, nibbles *[256]nibble.Map, vector []byte, strips []strip)

//go:noescape
func advanceAVX2(m *metrics, t *trellis, soft []int8, decisions []uint64)
