// Package linktest tests a [link.Link], in the manner of [testing/fstest].
//
//	func TestLink(t *testing.T) { linktest.Run(t, myLink()) }
//	func FuzzLink(f *testing.F) { linktest.Fuzz(f, myLink()) }
//
// A round trip cannot show that the bits are the right ones, since both directions may share
// a mistake. So also test a frame whose bits come from a data sheet or a recording.
package linktest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/link"
)

// Run tests a link, with a subtest for each thing that the library relies on:
//
//   - The link is valid, and refuses frames outside its sizes.
//   - Frames of the least to the most bytes come back, bare and as a transmission. A strict
//     deframer need take only the transmission.
//   - Polarity, scale and the size of the chunks make no difference.
//   - Frames may follow one another, and symbols that are NaN or infinite.
//   - A frame's Position is its place in the stream, and Symbols is never too many.
//   - Noise, a carrier and a preamble give no frame, unless the link is Unchecked.
//   - A deframer is as new after Close.
//   - Noise allocates nothing once the deframer is warm. The race detector turns this test off.
//
// The inputs are the same in every run. As Run counts allocations, t must not be parallel.
func Run(t *testing.T, l link.Link) {
	t.Helper()
	if err := l.Validate(); err != nil {
		t.Fatal(err)
	}
	for _, c := range checks() {
		t.Run(c.name, func(t *testing.T) {
			if err := c.run(l); err != nil {
				t.Errorf("link %s: %v", l.Name, err)
			}
		})
	}
}

// A check returns the first fault of its kind that a link has.
type check struct {
	name string
	run  func(link.Link) error
}

func checks() []check {
	return []check{
		{"sizes", checkSizes},
		{"round trip", checkRoundTrip},
		{"polarity and scale", checkScales},
		{"chunks", checkChunks},
		{"frames in a row", checkFramesInARow},
		{"NaN and infinities", checkNonFinite},
		{"position", checkPosition},
		{"no signal", checkNoSignal},
		{"frames that break off", checkBrokenOff},
		{"reuse", checkReuse},
		{"allocations", checkAllocations},
	}
}

// Fuzz fuzzes a link. Any bytes must come back, once [link.Link.Fit] has made a frame of them,
// unless that frame's bits hold another. Taken as channel bits, they must not hide a transmission
// that follows, unless the link is Unchecked. Any frame that is found in them must survive the link.
func Fuzz(f *testing.F, l link.Link) {
	f.Helper()
	if err := l.Validate(); err != nil {
		f.Fatal(err)
	}
	for _, size := range []int{l.MinSize, middleSize(l)} {
		bits, err := l.Encode(randomFrame(l, size))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(bits)
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		if err := checkInput(l, input); err != nil {
			t.Errorf("link %s: %v", l.Name, err)
		}
	})
}

func checkInput(l link.Link, input []byte) error {
	frame := l.Fit(input)
	if err := comesBackBare(l, frame); err != nil && !holdsAnother(l, frame) {
		return err
	}
	// A frame hides any that it overlaps, so the longest must have room to end.
	lead := l.Symbols(l.MaxSize)/8 + filler
	sent := randomFrame(l, l.MinSize)
	bits, err := l.Transmission(sent, lead, filler)
	if err != nil {
		return err
	}
	found := wholeFrames(l.NewDeframer(link.Options{}).PushBits(slices.Concat(input, bits)))
	if !l.Unchecked && !slices.ContainsFunc(found, equals(sent)) {
		return fmt.Errorf("after the bits %x, the frame %x was lost", input, sent)
	}
	for _, frame := range found {
		if err := comesBackBare(l, frame); err != nil && !holdsAnother(l, frame) {
			return fmt.Errorf("a frame was found in the bits %x, but %w", input, err)
		}
	}
	return nil
}

// holdsAnother reports whether a whole frame starts inside the bits of another. It ends first,
// so a deframer may give it in the other's place.
func holdsAnother(l link.Link, frame []byte) bool {
	bits, err := l.Encode(frame)
	if err != nil {
		return false
	}
	return len(wholeFrames(l.NewDeframer(link.Options{}).PushBits(bits[min(1, len(bits)):]))) > 0
}
