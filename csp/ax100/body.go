package ax100

import (
	"bytes"
	"math/bits"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

const (
	// Erasures risk false decodes: with 12 of them, one hopeless word in 10⁷ decodes to a wrong
	// one. So they are tried only after a convincing header.
	maxErasures = 12
	// The 63 tries with flipped bits add only 2 × 10⁻¹² to the risk.
	maxFlips = 6
)

// A bodyDecoder turns the symbols after a header into a frame.
type bodyDecoder struct {
	corrector link.Corrector
	inner     innerDecoder
	// These have the body's hard decisions, and its word before and after correction.
	channel, received, word []byte
}

// decode returns a candidate's frame and where it ends, or a frame with no data.
func (d *bodyDecoder) decode(c candidate, symbols []float32, strict bool) (frame fec.Frame, end int64) {
	coding := c.coding()
	d.read(c, symbols)
	if coding.has(Parity) {
		if !d.correct(c, symbols) || coding.isPattern(d.word) || c.isOfCCSDSLink(d.word) {
			return fec.Frame{}, 0
		}
		c = c.trimmed(d.word, d.received)
	}
	data := d.word[:coding.frameSize(c.field.size())]
	if strict && !c.mode.statesCoding && hasLikelierTwin(data) {
		return fec.Frame{}, 0
	}
	var space [maxWord]byte
	corrections := c.errors() + distance(coding.appendBody(space[:0], data), d.channel)
	return fec.Frame{Data: bytes.Clone(data), Position: c.start, Corrections: corrections, Inverted: c.inverted}, c.end()
}

// read undoes the steps that come after the parity.
func (d *bodyDecoder) read(c candidate, symbols []float32) {
	coding := c.coding()
	d.channel = link.AppendBytes(d.channel[:0], symbols)
	if c.inverted {
		for i := range d.channel {
			d.channel[i] ^= 0xFF
		}
	}
	wordSize := coding.frameSize(c.field.size()) + coding.paritySize()
	d.received = append(d.received[:0], d.channel[:wordSize]...)
	if coding.has(Convolutional) {
		d.inner.decode(d.received, symbols, c.inverted)
	}
	coding.randomize(d.received)
	d.word = append(d.word[:0], d.received...)
}

// correct corrects the word, with retries if the header is convincing.
func (d *bodyDecoder) correct(c candidate, symbols []float32) (ok bool) {
	d.corrector.Code, d.corrector.Flips, d.corrector.Erasures = fec.CCSDS(), maxFlips, maxErasures
	switch {
	case !c.isConvincing():
		_, err := fec.CCSDS().Decode(d.word, nil)
		return err == nil
	case c.coding().has(Convolutional):
		return d.corrector.CorrectBytes(d.word, d.inner.weigh(d.word))
	}
	_, ok = d.corrector.Correct(d.word, symbols)
	return ok
}

// distance counts the bits of a that differ in b, which is at least as long.
func distance(a, b []byte) (n int) {
	for i := range a {
		n += bits.OnesCount8(a[i] ^ b[i])
	}
	return n
}

// trimmed returns the candidate with the length that fits what was received
// best. One that is too large decodes as well: to the frame, with zeros after
// its parity.
func (c candidate) trimmed(word, received []byte) candidate {
	step := field(1)
	if c.coding().has(Convolutional) {
		step = 2
	}
	best, least := c, c.errors()
	for size := len(word) - 1; size > paritySize && word[size] == 0; size-- {
		least += bits.OnesCount8(received[size])
		c.field -= step
		if c.errors() < least {
			best, least = c, c.errors()
		}
	}
	return best
}

// isOfCCSDSLink reports whether a word that decoded is rather an unshortened one of a CCSDS link,
// which starts right after the marker. Its first three bytes then pass for a poor Golay word.
// The code is cyclic, so the rest decodes, to a word that ends with those three.
func (c candidate) isOfCCSDSLink(word []byte) bool {
	if c.mode.marker != ccsdsMarker || len(word) != maxWord {
		return false
	}
	sent := [maxWord]byte(word)
	c.coding().randomize(sent[:])
	golayWord := []byte{byte(c.signs >> 16), byte(c.signs >> 8), byte(c.signs)}
	golayErrors := bits.OnesCount32(uint32(c.signs)&(1<<golayBits-1) ^ c.field.golayWord())
	return distance(golayWord, sent[maxWord-len(golayWord):]) < golayErrors
}

// hasLikelierTwin reports whether a frame was rather sent with a randomizer where the link has
// none, or the reverse. The sequence is a word of the unshortened code, so a frame of 223 bytes
// decodes both ways, and only its content can tell which is right.
func hasLikelierTwin(frame []byte) bool {
	if len(frame) != MaxFrameSize {
		return false
	}
	twin := [MaxFrameSize]byte(frame)
	fec.Randomize(twin[:])
	return isNotRandom(twin[:]) && !isNotRandom(frame)
}

// isNotRandom reports whether a frame ends in CSP's CRC or has many zeros. Random bytes do
// either less than once in 10⁹.
func isNotRandom(frame []byte) bool {
	const manyZeros = 12
	_, hasCRC := csp.V1.FindCRC(frame)
	return hasCRC || bytes.Count(frame, []byte{0}) >= manyZeros
}
