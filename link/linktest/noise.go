package linktest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// This file has the checks on symbols that hold no frame.

// A stretch is symbols that nobody sent a frame in.
type stretch struct {
	name    string
	symbols []float32
}

// stretches returns what a receiver gives when no data comes, each longer than any frame.
func stretches(l link.Link) []stretch {
	n := l.Symbols(l.MaxSize) + 1000
	return []stretch{
		{"noise", noise(n)},
		{"silence", make([]float32, n)},
		{"a high carrier", slices.Repeat([]float32{1}, n)},
		{"a low carrier", slices.Repeat([]float32{-1}, n)},
		{"alternating bits", slices.Repeat([]float32{1, -1}, n/2)},
	}
}

func checkNoSignal(l link.Link) error {
	if l.Unchecked {
		return nil
	}
	const lead = 2000
	bits, err := l.Transmission(l.Fit(nil), lead, 0)
	if err != nil {
		return err
	}
	preamble := fec.AppendSymbols(nil, bits[:min(lead/2, len(bits))])
	for _, s := range append(stretches(l), stretch{"the preamble", preamble}, stretch{"noise", noise(200_000)}) {
		if err := gives(l, s.symbols); err != nil {
			return fmt.Errorf("from %s, %w", s.name, err)
		}
	}
	return nil
}

// checkBrokenOff looks for the frames that a true sync word and a false body give. Zeros, for
// one, are a word of any linear code, and pass any CRC that starts from zero.
func checkBrokenOff(l link.Link) error {
	if l.Unchecked {
		return nil
	}
	frame, symbols, err := sample(l)
	if err != nil {
		return err
	}
	for _, s := range stretches(l) {
		for _, kept := range []int{16, 32, 64, 128} {
			start := symbols[:min(8*filler+kept, len(symbols))]
			frames := l.NewDeframer(link.Options{Strict: true}).Push(slices.Concat(start, s.symbols))
			if wrong := slices.DeleteFunc(wholeFrames(frames), equals(frame)); len(wrong) > 0 {
				return fmt.Errorf("%d symbols of a frame and then %s give the frame %x, with Strict", kept, s.name, wrong[0])
			}
		}
	}
	return nil
}

func checkAllocations(l link.Link) error {
	if raceDetector {
		return nil
	}
	symbols := noise(30_000)
	d := l.NewDeframer(link.Options{Strict: true})
	if len(d.Push(symbols)) > 0 {
		return nil // frames must be allocated, and other checks judge them
	}
	closesCleanly := d.Close() == nil // an error must be allocated too
	count := testing.AllocsPerRun(3, func() {
		d.Push(symbols)
		if closesCleanly {
			_ = d.Close()
		}
	})
	if count > 0 {
		return fmt.Errorf("a warm deframer allocates %g times on %d symbols of noise", count, len(symbols))
	}
	return nil
}
