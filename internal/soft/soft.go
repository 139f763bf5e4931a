// Package soft has what the links, and the satellites on them, do alike with soft symbols.
package soft

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec/fec"
)

// Clean returns 0 for a symbol that is NaN or infinite.
func Clean(x float32) float32 {
	if math.Float32bits(x)&0x7F800000 == 0x7F800000 {
		return 0
	}
	return x
}

// Bit is the hard decision on a clean symbol.
func Bit(x float32) uint64 {
	return uint64(-math.Float32bits(x)&^math.Float32bits(x)) >> 31 // without a branch, which noise would mispredict
}

// A Window is the latest symbols of a stream.
type Window struct {
	symbols []float32
	End     int64 // how many have come
}

// Push adds a symbol, and keeps at least the last size.
func (w *Window) Push(x float32, size int) {
	if len(w.symbols) == cap(w.symbols) {
		if len(w.symbols) == 0 {
			w.symbols = make([]float32, 0, roomFor(size))
		} else {
			w.symbols = w.symbols[:copy(w.symbols, w.symbols[len(w.symbols)-size:])]
		}
	}
	w.symbols = append(w.symbols, x)
	w.End++
}

// Add is Push for many symbols.
func (w *Window) Add(symbols []float32, size int) {
	w.End += int64(len(symbols))
	symbols = symbols[max(len(symbols)-size, 0):]
	if len(w.symbols)+len(symbols) > roomFor(size) {
		kept := size - len(symbols)
		w.symbols = w.symbols[:copy(w.symbols, w.symbols[len(w.symbols)-kept:])]
	}
	if w.symbols == nil {
		w.symbols = make([]float32, 0, roomFor(size))
	}
	w.symbols = append(w.symbols, symbols...)
}

// roomFor leaves little to spare, since a busy receiver has thousands of windows.
func roomFor(size int) int { return size + size/4 + 1 }

// Reset empties the window, and keeps its memory.
func (w *Window) Reset() { w.symbols, w.End = w.symbols[:0], 0 }

// From returns the symbols from a position on, which must still be kept.
func (w *Window) From(position int64) []float32 {
	return w.symbols[len(w.symbols)-int(w.End-position):]
}

// PushBits gives a deframer hard decisions as symbols.
func PushBits(d fec.Deframer, bits []byte) (frames []fec.Frame) {
	const chunk = 256
	symbols := make([]float32, 0, 8*min(len(bits), chunk))
	for piece := range slices.Chunk(bits, chunk) {
		frames = append(frames, d.Push(fec.AppendSymbols(symbols, piece))...)
	}
	return frames
}
