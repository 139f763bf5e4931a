package ax100

import (
	"bytes"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/soft"
)

const (
	headerBits = 8 * headerSize
	frameBits  = headerBits + 8*maxWord

	// A place is tried if so few bits of the marker, and of the whole header, are
	// wrong. A word of noise then decodes once in 4 × 10¹³.
	maxMarkerErrors, maxHeaderErrors = 8, 11
	// Erasures risk false decodes: with 12 of them, one hopeless word in 10⁷ decodes to a wrong
	// one. So they are tried only when the header has at most 6 errors, as noise has once in
	// 5 million symbols.
	maxErasures, convincingErrors = 12, 6
	// The 63 tries with flipped bits add only 2 × 10⁻¹² to the risk.
	maxFlips = 6
)

// A Deframer is a [fec.Deframer] of this link. The zero Deframer is ready for use.
//
// It takes a marker with up to 8 wrong bits, and the likeliest length by the
// Golay word's soft symbols, if the two have at most 11 wrong together. If they
// have at most 6, a word that fails is tried again: with each choice of its 6
// weakest bits flipped, and then with its 2, 4, … 12 weakest bytes erased.
type Deframer struct {
	window  soft.Window
	signs   uint64 // the newest lowest
	pending []candidate
	due     int64 // the first end of a pending candidate
	settled int64 // the end of the last frame
	lengths []uint32
	weakest []int
}

// A candidate is a header whose frame has yet to come.
type candidate struct {
	start    int64
	field    uint16 // of the Golay word: four flags and the length
	signs    uint64 // of the header, the right way up
	inverted bool
}

func (c candidate) errors() int { return bits.OnesCount64(c.signs ^ header(c.field)) }
func (c candidate) size() int   { return int(c.field & 0xFF) }
func (c candidate) end() int64  { return c.start + headerBits + 8*int64(c.size()) }

// Push implements [fec.Deframer].
func (d *Deframer) Push(symbols []float32) (frames []fec.Frame) {
	for _, x := range symbols {
		x = soft.Clean(x)
		d.window.Push(x, frameBits)
		d.signs = d.signs<<1 | soft.Bit(x)
		wrong := bits.OnesCount32(uint32(d.signs>>24) ^ marker)
		if min(wrong, 32-wrong) <= maxMarkerErrors && d.window.End >= headerBits {
			d.consider(wrong > 16)
		}
		if d.window.End == d.due {
			frames = d.settle(frames)
		}
	}
	return frames
}

// consider takes the latest symbols as a header.
func (d *Deframer) consider(inverted bool) {
	c := candidate{start: d.window.End - headerBits, inverted: inverted}
	signs := d.signs
	if inverted {
		signs = ^signs
	}
	c.signs = signs & (1<<headerBits - 1)
	// Satellites send the four flags as zero, which the search above assumes. Other flags
	// are believed only if the Golay word has at most one error.
	c.field = d.likeliestLength(d.window.From(c.start+32), uint32(signs&0xFFFFFF))
	if field, corrected, err := fec.GolayDecode(uint32(signs & 0xFFFFFF)); err == nil && corrected <= 1 {
		c.field = field
	}
	if c.errors() > maxHeaderErrors || c.size() <= paritySize {
		return
	}
	if len(d.pending) == 0 || c.end() < d.due {
		d.due = c.end()
	}
	d.pending = append(d.pending, c)
}

// likeliestLength returns the length whose Golay word differs from the received
// one in the weakest symbols.
func (d *Deframer) likeliestLength(received []float32, signs uint32) (best uint16) {
	if d.lengths == nil {
		for size := uint16(paritySize + 1); size <= maxWord; size++ {
			d.lengths = append(d.lengths, uint32(header(size)&0xFFFFFF))
		}
	}
	least := math.Inf(1)
	for _, word := range d.lengths {
		cost := 0.0
		for differing := word ^ signs; differing != 0 && cost < least; differing &= differing - 1 {
			cost += math.Abs(float64(received[23-bits.TrailingZeros32(differing)]))
		}
		if cost < least {
			best, least = uint16(word&0xFFF), cost
		}
	}
	return best
}

// settle decodes the candidates that end here. Each is decoded as soon as its own
// symbols have come, so a false header with a large length does not delay a real frame.
func (d *Deframer) settle(frames []fec.Frame) []fec.Frame {
	for i := range d.pending {
		if c := d.pending[i]; c.end() == d.window.End && !d.isEcho(c) {
			if f, ok := d.decode(c); ok {
				frames = append(frames, f)
				d.settled = f.Position + headerBits + 8*int64(len(f.Data)+paritySize)
			}
		}
	}
	d.pending = slices.DeleteFunc(d.pending, func(c candidate) bool { return c.end() == d.window.End })
	d.due = math.MaxInt64
	for i := range d.pending {
		d.due = min(d.due, d.pending[i].end())
	}
	return frames
}

// isEcho reports whether a candidate lies a few whole bytes after a frame, or
// before a good candidate, and is nearly unshortened. The code is cyclic and the
// randomizer's sequence is one of its words, so such a shift would decode too.
func (d *Deframer) isEcho(c candidate) bool {
	const reach = paritySize - maxErasures/2
	near := func(distance int64) bool { return distance%8 == 0 && max(distance, -distance) <= 8*reach }
	return c.size() >= maxWord-reach && (near(c.end()-d.settled) || slices.ContainsFunc(d.pending, func(later candidate) bool {
		return later.start > c.start && near(later.start-c.start) && later.errors() <= max(c.errors(), convincingErrors)
	}))
}

func (d *Deframer) decode(c candidate) (fec.Frame, bool) {
	var received, word [maxWord]byte
	var confidence [maxWord]float32
	size, silent := c.size(), 0
	symbols := d.window.From(c.start + headerBits)
	for i := range size {
		weakest, strongest := float32(math.MaxFloat32), float32(0)
		for _, x := range symbols[8*i : 8*i+8] {
			received[i] = received[i]<<1 | byte(soft.Bit(x))
			x = math.Float32frombits(math.Float32bits(x) &^ (1 << 31))
			weakest, strongest = min(weakest, x), max(strongest, x)
		}
		if confidence[i] = weakest; strongest == 0 {
			silent++
		}
		if c.inverted {
			received[i] = ^received[i]
		}
	}
	if silent > paritySize {
		return fec.Frame{}, false // constant symbols, once derandomized, are a valid word
	}
	fec.Randomize(received[:size])
	word = received
	if _, err := fec.CCSDS().Decode(word[:size], nil); err != nil {
		if c.errors() > convincingErrors {
			return fec.Frame{}, false
		}
		d.weakest = soft.Weakest(d.weakest, confidence[:size], maxErasures)
		if !decodeFlipping(word[:size], d.weakest[:maxFlips], symbols) && !soft.DecodeErasing(word[:size], d.weakest) {
			return fec.Frame{}, false
		}
	}
	if isPattern(word[:size]) {
		return fec.Frame{}, false
	}
	c = c.trimmed(word[:size], received[:size])
	size = c.size()
	corrections := c.errors()
	for i := range size {
		corrections += bits.OnesCount8(word[i] ^ received[i])
	}
	return fec.Frame{Data: bytes.Clone(word[:size-paritySize]), Position: c.start, Corrections: corrections, Inverted: c.inverted}, true
}

// decodeFlipping tries each way of flipping the weakest bit in each of some
// bytes. A right flip saves two parity bytes, where an erasure saves one.
func decodeFlipping(word []byte, weakest []int, symbols []float32) bool {
	var masks [maxFlips]byte
	for i, at := range weakest {
		least := float32(math.MaxFloat32)
		for bit, x := range symbols[8*at : 8*at+8] {
			if x = max(x, -x); x <= least {
				masks[i], least = 0x80>>bit, x
			}
		}
	}
	for pattern := uint(1); pattern < 1<<maxFlips; pattern++ {
		i := bits.TrailingZeros(pattern) // a Gray code: one flip a step
		word[weakest[i]] ^= masks[i]
		if _, err := fec.CCSDS().Decode(word, nil); err == nil {
			return true
		}
	}
	word[weakest[maxFlips-1]] ^= masks[maxFlips-1] // where the Gray code ends
	return false
}

// trimmed returns the candidate with the length that fits what was received
// best. One that is too large decodes as well: to the frame, with zeros after
// its parity.
func (c candidate) trimmed(word, received []byte) candidate {
	best, least := c, c.errors()
	for size := len(word) - 1; size > paritySize && word[size] == 0; size-- {
		least += bits.OnesCount8(received[size])
		if c.field--; c.errors() < least {
			best, least = c, c.errors()
		}
	}
	return best
}

// PushBits implements [fec.Deframer].
func (d *Deframer) PushBits(bits []byte) []fec.Frame { return soft.PushBits(d, bits) }

// Close implements [fec.Deframer].
func (d *Deframer) Close() (err error) {
	for _, c := range d.pending {
		if c.errors() <= convincingErrors && c.start >= d.settled && err == nil {
			err = layer.At(satcodec.ErrLength, "Frame", c.start,
				"the end of the stream after "+strconv.FormatInt(d.window.End-c.start, 10)+" symbols", strconv.FormatInt(c.end()-c.start, 10))
		}
	}
	*d = Deframer{}
	return err
}
