package linktest

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// This file has the checks that frames come back.

func checkSizes(l link.Link) error {
	for _, size := range []int{0, l.MinSize - 1, l.MaxSize + 1} {
		if _, err := l.Encode(make([]byte, size)); err == nil {
			return fmt.Errorf("a frame of %d bytes is taken by Encode, outside the sizes %d to %d", size, l.MinSize, l.MaxSize)
		}
		if _, err := l.Transmission(make([]byte, size), filler, filler); err == nil {
			return fmt.Errorf("a frame of %d bytes is taken by Burst, outside the sizes %d to %d", size, l.MinSize, l.MaxSize)
		}
	}
	return nil
}

// framesOfEachSize returns frames from the least size to the most.
func framesOfEachSize(l link.Link) (frames [][]byte) {
	const steps = 16
	sizes := []int{min(l.MinSize+1, l.MaxSize), max(l.MaxSize-1, l.MinSize)}
	for step := range steps + 1 {
		sizes = append(sizes, l.MinSize+(l.MaxSize-l.MinSize)*step/steps)
	}
	slices.Sort(sizes)
	for _, size := range slices.Compact(sizes) {
		frames = append(frames, randomFrame(l, size))
	}
	return frames
}

func checkRoundTrip(l link.Link) error {
	for _, frame := range framesOfEachSize(l) {
		if err := comesBackBare(l, frame); err != nil {
			return err
		}
		symbols, err := transmission(l, frame)
		if err != nil {
			return err
		}
		if err := gives(l, symbols, frame); err != nil {
			return fmt.Errorf("a transmission of %d bytes, %w", len(frame), err)
		}
	}
	for _, b := range []byte{0x00, 0x7E, 0xAA, 0xFF} {
		constant := l.Fit(bytes.Repeat([]byte{b}, middleSize(l)))
		if err := comesBackBare(l, constant); err != nil {
			return err
		}
	}
	return nil
}

func comesBackBare(l link.Link, frame []byte) error {
	given := slices.Clone(frame)
	bits, err := l.Encode(given)
	if err != nil {
		return fmt.Errorf("the frame %x is refused: %w", frame, err)
	}
	if !bytes.Equal(given, frame) {
		return errors.New("the frame is changed by Encode")
	}
	if err := expect(l.NewDeframer(link.Options{}).PushBits(bits), frame); err != nil {
		return fmt.Errorf("a bare frame of %d bytes: %w", len(frame), err)
	}
	return nil
}

func checkScales(l link.Link) error {
	frame, symbols, err := sample(l)
	if err != nil {
		return err
	}
	for _, scale := range []float32{-1, 127, -0.01, 1e-30, -1e30} {
		if err := gives(l, scaled(symbols, scale), frame); err != nil {
			return fmt.Errorf("at the scale %g, %w", scale, err)
		}
	}
	return nil
}

func checkChunks(l link.Link) error {
	frame, symbols, err := sample(l)
	if err != nil {
		return err
	}
	for _, size := range []int{1, 2, 7, 64, 333, 4096} {
		d := l.NewDeframer(link.Options{Strict: true})
		var frames []fec.Frame
		var buffer []float32 // reused, as a receiver's is
		for chunk := range slices.Chunk(symbols, size) {
			buffer = append(buffer[:0], chunk...)
			frames = append(frames, d.Push(buffer)...)
			if !slices.Equal(buffer, chunk) {
				return errors.New("the symbols are changed by Push")
			}
			frames = append(frames, d.Push(nil)...)
		}
		if err := expect(frames, frame); err != nil {
			return fmt.Errorf("in chunks of %d symbols: %w", size, err)
		}
	}
	return nil
}

// checkFramesInARow also finds a deframer whose frames share their memory.
func checkFramesInARow(l link.Link) error {
	first := randomFrame(l, middleSize(l))
	other := slices.Clone(first)
	slices.Reverse(other)
	frames := [][]byte{first, first, l.Fit(other), randomFrame(l, l.MaxSize), randomFrame(l, l.MinSize)}
	var stream []float32
	for i, frame := range frames {
		bits, err := l.Transmission(frame, filler, 0)
		if err != nil {
			return err
		}
		stream = append(stream, make([]float32, i)...) // so that each starts at another bit of a byte
		stream = fec.AppendSymbols(stream, bits)
	}
	return gives(l, stream, frames...)
}

func checkNonFinite(l link.Link) error {
	frame, symbols, err := sample(l)
	if err != nil {
		return err
	}
	for _, x := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0} {
		nothing := slices.Repeat([]float32{float32(x)}, 1000)
		if err := gives(l, slices.Concat(nothing, symbols, nothing), frame); err != nil {
			return fmt.Errorf("between symbols of %g, %w", x, err)
		}
		// Inside a frame they may do any harm, so long as the next one is found.
		spoilt := slices.Clone(symbols)
		for i := len(spoilt) / 2; i < len(spoilt); i += 3 {
			spoilt[i] = float32(x)
		}
		d := l.NewDeframer(link.Options{})
		d.Push(spoilt)
		d.Push(make([]float32, l.Symbols(l.MaxSize)))
		if err := expect(d.Push(symbols), frame); err != nil {
			return fmt.Errorf("after a frame with symbols of %g: %w", x, err)
		}
	}
	return nil
}

func checkPosition(l link.Link) error {
	for _, frame := range framesOfEachSize(l) {
		symbols, err := bare(l, frame)
		if err != nil {
			return err
		}
		if stated := l.Symbols(len(frame)); stated > len(symbols) {
			return fmt.Errorf("Symbols(%d) is %d, but such a frame has %d", len(frame), stated, len(symbols))
		}
	}
	frame, symbols, err := sample(l)
	if err != nil {
		return err
	}
	// Filler need not be exact, and a code may double it.
	const earliest, latest = 8 * filler / 2, 8 * filler * 3
	const silence = 1001
	var positions []int64
	for _, before := range []int{0, silence} {
		d := l.NewDeframer(link.Options{})
		d.Push(make([]float32, before))
		frames := d.Push(symbols)
		if err := expect(frames, frame); err != nil {
			return err
		}
		positions = append(positions, frames[0].Position)
	}
	if positions[0] < earliest || positions[0] > latest {
		return fmt.Errorf("after %d bytes of filler, Position is %d, want %d to %d", filler, positions[0], earliest, latest)
	}
	if want := positions[0] + silence; positions[1] != want {
		return fmt.Errorf("after %d more symbols, Position is %d, want %d", silence, positions[1], want)
	}
	return nil
}

func checkReuse(l link.Link) error {
	frame, symbols, err := sample(l)
	if err != nil {
		return err
	}
	d := l.NewDeframer(link.Options{})
	first := d.Push(symbols)
	if err := expect(first, frame); err != nil {
		return err
	}
	if err := d.Close(); err != nil {
		return fmt.Errorf("after a whole transmission, Close fails: %w", err)
	}
	d.Push(symbols[:len(symbols)/3])
	_ = d.Close() // it may report the cut frame
	again := d.Push(symbols)
	if err := expect(again, frame); err != nil {
		return fmt.Errorf("after Close: %w", err)
	}
	if again[0].Position != first[0].Position {
		return fmt.Errorf("after Close, Position is %d, want %d", again[0].Position, first[0].Position)
	}
	return nil
}
