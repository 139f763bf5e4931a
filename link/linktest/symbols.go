package linktest

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// filler is the bytes that are sent before and after a frame.
const filler = 16

func bothOptions() []link.Options { return []link.Options{{}, {Strict: true}} }

// middleSize is a size that is quick to test, and no edge of the range if there is a choice.
func middleSize(l link.Link) int {
	const beyondLeast = 40
	return min(l.MinSize+beyondLeast, (l.MinSize+l.MaxSize)/2)
}

// randomFrame returns a frame of about some size, and always the same one.
func randomFrame(l link.Link, size int) []byte {
	random := rand.New(rand.NewPCG(uint64(size), 0))
	frame := make([]byte, size)
	for i := range frame {
		frame[i] = byte(random.Uint32())
	}
	return l.Fit(frame)
}

func noise(n int) []float32 {
	random := rand.New(rand.NewPCG(uint64(n), 1))
	symbols := make([]float32, n)
	for i := range symbols {
		symbols[i] = float32(random.NormFloat64())
	}
	return symbols
}

func scaled(symbols []float32, factor float32) []float32 {
	product := make([]float32, len(symbols))
	for i, x := range symbols {
		product[i] = factor * x
	}
	return product
}

// bare returns the symbols of a frame alone.
func bare(l link.Link, frame []byte) ([]float32, error) {
	bits, err := l.Encode(frame)
	if err != nil {
		return nil, fmt.Errorf("a frame of %d bytes is refused: %w", len(frame), err)
	}
	return fec.AppendSymbols(nil, bits), nil
}

// transmission returns the symbols of a frame with filler around it.
func transmission(l link.Link, frame []byte) ([]float32, error) {
	bits, err := l.Transmission(frame, filler, filler)
	if err != nil {
		return nil, fmt.Errorf("a transmission of %d bytes is refused: %w", len(frame), err)
	}
	return fec.AppendSymbols(nil, bits), nil
}

// sample returns a frame of a middle size, and its transmission.
func sample(l link.Link) (frame []byte, symbols []float32, err error) {
	frame = randomFrame(l, middleSize(l))
	symbols, err = transmission(l, frame)
	return frame, symbols, err
}

// wholeFrames returns the data of the frames that are not reported as damaged.
func wholeFrames(frames []fec.Frame) (data [][]byte) {
	for _, f := range frames {
		if f.Err == nil {
			data = append(data, f.Data)
		}
	}
	return data
}

func equals(frame []byte) func([]byte) bool {
	return func(other []byte) bool { return bytes.Equal(frame, other) }
}

// expect returns an error unless the whole frames are just those wanted.
func expect(frames []fec.Frame, want ...[]byte) error {
	got := wholeFrames(frames)
	if !slices.EqualFunc(got, want, bytes.Equal) {
		return fmt.Errorf("got the %d frames %x, want the %d frames %x", len(got), got, len(want), want)
	}
	return nil
}

// gives returns an error unless the symbols give just the wanted frames, with either option.
func gives(l link.Link, symbols []float32, want ...[]byte) error {
	for _, options := range bothOptions() {
		if err := expect(l.NewDeframer(options).Push(symbols), want...); err != nil {
			return fmt.Errorf("with the options %+v: %w", options, err)
		}
	}
	return nil
}
