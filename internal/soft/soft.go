// Package soft has what the deframers do alike with soft symbols.
package soft

import (
	"cmp"
	"errors"
	"fmt"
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
			w.symbols = make([]float32, 0, 3*size)
		} else {
			w.symbols = w.symbols[:copy(w.symbols, w.symbols[len(w.symbols)-size:])]
		}
	}
	w.symbols = append(w.symbols, x)
	w.End++
}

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

// Weakest returns the n positions of least confidence, the weakest first.
func Weakest[C cmp.Ordered](dst []int, confidence []C, n int) []int {
	dst = dst[:0]
	for i, c := range confidence {
		at := len(dst)
		for at > 0 && c < confidence[dst[at-1]] {
			at--
		}
		if at < n {
			dst = slices.Insert(dst[:min(len(dst), n-1)], at, i)
		}
	}
	return dst
}

// DecodeErasing corrects a CCSDS word with the first 2, 4, … of weakest erased,
// and reports whether any try worked.
func DecodeErasing(word []byte, weakest []int) bool {
	for n := 2; n <= len(weakest); n += 2 {
		if _, err := fec.CCSDS().Decode(word, weakest[:n]); err == nil {
			return true
		}
	}
	return false
}

// DecodeAll returns the messages in a whole recording. The error joins those of
// the frames that did not decode, and that of a frame cut by the end.
func DecodeAll[M any](d fec.Deframer, symbols []float32, decode func([]byte) (M, error)) (messages []M, err error) {
	var errs []error
	for _, f := range d.Push(symbols) {
		if m, err := decode(f.Data); err != nil {
			errs = append(errs, fmt.Errorf("frame at symbol %d: %w", f.Position, err))
		} else {
			messages = append(messages, m)
		}
	}
	return messages, errors.Join(append(errs, d.Close())...)
}

// EncodeAll returns the symbols of messages that follow one another on a link.
func EncodeAll[M any](messages []M, encode func(M) ([]byte, error), link func([]byte) ([]byte, error)) (symbols []float32, err error) {
	for _, m := range messages {
		b, err := encode(m)
		if err == nil {
			b, err = link(b)
		}
		if err != nil {
			return nil, err
		}
		symbols = fec.AppendSymbols(symbols, b)
	}
	return symbols, nil
}
