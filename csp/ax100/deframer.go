package ax100

import (
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/soft"
)

const longestFrame = markerBits + golayBits + 8*maxWord // in symbols

// A Deframer is a [fec.Deframer] of the ASM+Golay link. The zero Deframer is ready for use.
//
// It takes a marker with up to 8 wrong bits, and the likeliest length by the
// Golay word's soft symbols, if the two have at most 11 wrong together. If they
// have at most 6, a word that fails is tried again: with each choice of its 6
// weakest bits flipped, and then with its 2, 4, … 12 weakest bytes erased.
type Deframer struct {
	mode   *mode // nil for asmGolay
	strict bool

	descrambler descrambler
	window      soft.Window
	signs       uint64 // the newest lowest
	pending     []candidate
	due         int64 // the first end of a pending candidate
	settled     int64 // the end of the last frame
	decoder     bodyDecoder
}

// A candidate is a header whose frame has yet to come.
type candidate struct {
	mode     *mode
	start    int64
	field    field
	signs    uint64 // of the header, the right way up
	inverted bool
}

func (c candidate) errors() int        { return bits.OnesCount64(c.signs ^ c.mode.header(c.field)) }
func (c candidate) isConvincing() bool { return c.errors() <= c.mode.mostErrors.convincing }
func (c candidate) coding() Coding     { return c.mode.codingOf(c.field) }
func (c candidate) body() int64        { return c.start + int64(c.mode.headerBits()) }
func (c candidate) end() int64         { return c.body() + 8*int64(c.field.size()) }

// isPlausible reports whether the header is one that the link takes.
func (c candidate) isPlausible() bool {
	switch {
	case c.start < 0 || !c.coding().isBodySize(c.field.size()):
		return false
	case !c.coding().has(Parity):
		return c.mode.unchecked && c.errors() <= mostUncheckedErrors
	}
	return c.errors() <= c.mode.mostErrors.header
}

// Push implements [fec.Deframer].
func (d *Deframer) Push(symbols []float32) (frames []fec.Frame) {
	if d.mode == nil {
		d.mode = &asmGolay
	}
	if d.mode.scrambled {
		return d.pushScrambled(symbols)
	}
	marker, mostErrors := d.mode.marker, d.mode.mostErrors.marker
	for _, x := range symbols {
		x = soft.Clean(x)
		d.window.Push(x, longestFrame)
		d.signs = d.signs<<1 | soft.Bit(x)
		differing := uint32(d.signs>>golayBits) ^ marker
		if isNear(differing, mostErrors) {
			d.considerGolayWord(differing)
		}
		if d.window.End == d.due {
			frames = d.settle(frames)
		}
	}
	return frames
}

// isNear reports whether a marker has at most so many wrong bits, in either polarity.
func isNear(differing uint32, mostErrors int) bool {
	wrong := bits.OnesCount32(differing)
	return wrong <= mostErrors || markerBits-wrong <= mostErrors
}

// considerGolayWord takes the latest symbols as a header, given where its marker differs from the true one.
func (d *Deframer) considerGolayWord(differing uint32) {
	const headerBits = markerBits + golayBits
	if d.window.End < headerBits {
		return
	}
	signs := d.signs
	inverted := bits.OnesCount32(differing) > markerBits/2
	if inverted {
		differing, signs = ^differing, ^signs
	}
	word := uint32(signs) & (1<<golayBits - 1)
	errorsLeft := d.mode.mostErrors.header - bits.OnesCount32(differing)
	if f, ok := d.mode.readField(word, d.window.From(d.window.End-golayBits), errorsLeft); ok {
		d.await(candidate{mode: d.mode, start: d.window.End - headerBits, field: f, signs: signs & (1<<headerBits - 1), inverted: inverted})
	}
}

// await keeps a plausible candidate until its body has come.
func (d *Deframer) await(c candidate) {
	if !c.isPlausible() {
		return
	}
	if len(d.pending) == 0 || c.end() < d.due {
		d.due = c.end()
	}
	d.pending = append(d.pending, c)
}

// settle decodes the candidates that end here. Each is decoded as soon as its own
// symbols have come, so a false header with a large length does not delay a real frame.
func (d *Deframer) settle(frames []fec.Frame) []fec.Frame {
	for _, c := range d.pending {
		if c.end() != d.window.End || d.isEcho(c) {
			continue
		}
		frame, end := d.decoder.decode(c, d.window.From(c.body()), d.strict)
		if frame.Data != nil {
			frames, d.settled = append(frames, frame), end
		}
	}
	d.pending = slices.DeleteFunc(d.pending, func(c candidate) bool { return c.end() == d.window.End })
	d.due = math.MaxInt64
	for _, c := range d.pending {
		d.due = min(d.due, c.end())
	}
	return frames
}

// isEcho reports whether a candidate lies a few whole bytes after a frame, or
// before a good candidate, and is nearly unshortened. The code is cyclic and the
// randomizer's sequence is one of its words, so such a shift would decode too.
func (d *Deframer) isEcho(c candidate) bool {
	const reach = paritySize - maxErasures/2
	if c.field.size() < maxWord-reach || !c.coding().has(Parity) {
		return false
	}
	near := func(distance int64) bool { return distance%8 == 0 && max(distance, -distance) <= 8*reach }
	return near(c.end()-d.settled) || slices.ContainsFunc(d.pending, func(later candidate) bool {
		return later.start > c.start && near(later.start-c.start) && (later.isConvincing() || later.errors() <= c.errors())
	})
}

// PushBits implements [fec.Deframer].
func (d *Deframer) PushBits(bits []byte) []fec.Frame { return soft.PushBits(d, bits) }

// Close implements [fec.Deframer].
func (d *Deframer) Close() (err error) {
	for _, c := range d.pending {
		if c.isConvincing() && c.start >= d.settled {
			found := "the end of the stream after " + strconv.FormatInt(d.window.End-c.start, 10) + " symbols"
			err = fault.Layer(c.mode.name).At(satcodec.ErrLength, "Frame", c.start, found, strconv.FormatInt(c.end()-c.start, 10))
			break
		}
	}
	d.window.Reset()
	d.descrambler, d.pending = descrambler{}, d.pending[:0]
	d.signs, d.due, d.settled = 0, 0, 0
	return err
}
