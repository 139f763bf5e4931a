package ax100

import (
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// A Coding is the steps that turn a frame into its body, as the U482C's flags state them.
type Coding uint16

// The steps, in the order in which a transmitter takes them.
const (
	Parity        Coding = 0x400 // append 32 bytes of Reed-Solomon parity
	Randomizer    Coding = 0x200 // add the CCSDS sequence
	Convolutional Coding = 0x100 // append a zero byte, and encode with the K = 7 code

	allCodings = Parity | Randomizer | Convolutional
)

func (c Coding) has(step Coding) bool { return c&step != 0 }

func (c Coding) paritySize() int {
	if c.has(Parity) {
		return paritySize
	}
	return 0
}

func (c Coding) bodySize(frameSize int) int {
	size := frameSize + c.paritySize()
	if c.has(Convolutional) {
		return 2 * (size + 1)
	}
	return size
}

// frameSize is that of the largest frame that fits a body.
func (c Coding) frameSize(bodySize int) int {
	if c.has(Convolutional) {
		return bodySize/2 - 1 - c.paritySize()
	}
	return bodySize - c.paritySize()
}

// isBodySize reports whether some frame has a body of this size.
func (c Coding) isBodySize(size int) bool {
	frameSize := c.frameSize(size)
	return frameSize >= 1 && c.bodySize(frameSize) == size
}

// randomize takes the second step, or undoes it.
func (c Coding) randomize(word []byte) {
	if c.has(Randomizer) {
		fec.Randomize(word)
	}
}

// word returns a frame and its parity, in some space. The frame must fit.
func (c Coding) word(space *[maxWord]byte, frame []byte) []byte {
	word := space[:len(frame)+c.paritySize()]
	copy(word, frame)
	if c.has(Parity) {
		_ = fec.CCSDS().Encode(word) // it has a size that the code takes
	}
	return word
}

func (c Coding) appendBody(dst, frame []byte) []byte {
	var space [maxWord]byte
	word := c.word(&space, frame)
	c.randomize(word)
	if c.has(Convolutional) {
		return innerCode.AppendStream(dst, append(word, 0), 0)
	}
	return append(dst, word...)
}

// isPattern reports whether a Reed-Solomon word is one that a carrier, a tone or a preamble
// decodes to.
func (c Coding) isPattern(word []byte) bool {
	if !c.has(Randomizer) {
		// A true frame may be mostly zeros, but its parity is not. So only the word's end counts.
		const end = paritySize * 3 / 2
		return link.IsPattern(word[max(len(word)-end, 0):])
	}
	var space [maxWord]byte
	channel := append(space[:0], word...)
	fec.Randomize(channel)
	return link.IsPattern(channel)
}

// sendsPattern reports whether, for want of a randomizer, a frame could not be told from a
// carrier. A frame of zeros is one.
func (c Coding) sendsPattern(frame []byte) bool {
	var space [maxWord]byte
	return c.has(Parity) && !c.has(Randomizer) && c.isPattern(c.word(&space, frame))
}
