// Package ax100 has the links of GomSpace's AX100 and U482C radios. [Encode] and
// [Deframer] are the AX100's ASM+Golay link (mode 5), which Aistechsat-2 uses.
//
//	preamble  marker    Golay word  data      parity
//	AA…       930B51DE  3 bytes     1 to 223  32
//
// The Golay word holds the length of data and parity, which are a shortened
// CCSDS Reed-Solomon word, randomized. Frames may follow one another with no
// preamble between.
//
// A [Config] gives that link with another marker, or with no randomizer.
// [ReedSolomonLink] and [U482CLink] differ in the header too.
package ax100

import (
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Format names the ASM+Golay link.
const Format satcodec.Format = "ax100"

// MaxFrameSize is the most bytes that a frame can carry.
const MaxFrameSize = maxWord - paritySize

const (
	usualMarker = 0x930B51DE
	markerBits  = 32
	golayBits   = 24
	paritySize  = 32
	maxWord     = 255
)

// Encode returns a frame's channel bits, packed, from the marker on. A
// transmission needs a preamble before its first frame.
func Encode(frame []byte) ([]byte, error) { return asmGolay.encode(frame) }

// A mode is what sets one of the links apart.
type mode struct {
	name   satcodec.Format
	marker uint32
	coding Coding // that is sent
	// statesCoding says that each frame's flags give its coding.
	statesCoding bool
	// unchecked says that frames with no parity are taken too.
	unchecked bool
	// scrambled is the Reed-Solomon mode, which has a bare length byte for the Golay word.
	scrambled bool
	// mostErrors is how many wrong bits a header may have.
	mostErrors tolerance
}

// A tolerance is numbers of wrong bits.
type tolerance struct {
	marker, header int
	// convincing is so few in the header that noise hardly makes it.
	convincing int
}

// asmGolay takes a header from noise once in 3,000 symbols, and a word of noise then decodes
// once in 4 × 10¹³. Noise makes a convincing header once in 5 million symbols.
var asmGolay = mode{
	name: Format, marker: usualMarker, coding: Parity | Randomizer,
	mostErrors: tolerance{marker: 8, header: 11, convincing: 6},
}

// A field is what a header says: four flags, and the size of the body.
type field uint16

func (f field) size() int { return int(f & 0xFF) }

func (f field) golayWord() uint32 {
	word, _ := fec.GolayEncode(uint16(f)) // every field has 12 bits
	return word
}

func (m *mode) codingOf(f field) Coding {
	if m.statesCoding {
		return Coding(f) & allCodings
	}
	return m.coding
}

func (m *mode) headerBits() int {
	if m.scrambled {
		return markerBits + 8
	}
	return markerBits + golayBits
}

// header returns the bits that come before a body.
func (m *mode) header(f field) uint64 {
	if m.scrambled {
		return uint64(m.marker)<<8 | uint64(f.size()+1) // the length byte counts itself
	}
	return uint64(m.marker)<<golayBits | uint64(f.golayWord())
}

func (m *mode) maxFrameSize() int {
	if m.scrambled {
		return MaxFrameSize - 1
	}
	return m.coding.frameSize(maxWord)
}

// appendFrame appends a frame's header and body, before any scrambler.
func (m *mode) appendFrame(dst, frame []byte) ([]byte, error) {
	layer := fault.Layer(m.name)
	if len(frame) < 1 || len(frame) > m.maxFrameSize() {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(len(frame)), "1 to "+strconv.Itoa(m.maxFrameSize()))
	}
	if m.coding.sendsPattern(frame) {
		return nil, layer.Unfit("Frame", 0, "bytes whose parity repeats like a carrier", "others, as this link has no randomizer")
	}
	f := field(m.coding.bodySize(len(frame)))
	if m.statesCoding {
		f |= field(m.coding)
	}
	header := m.header(f)
	for shift := m.headerBits() - 8; shift >= 0; shift -= 8 {
		dst = append(dst, byte(header>>shift))
	}
	return m.coding.appendBody(dst, frame), nil
}

func (m *mode) encode(frame []byte) ([]byte, error) {
	bits, err := m.appendFrame(make([]byte, 0, m.symbols(len(frame))/8), frame)
	if m.scrambled {
		scramble(bits)
	}
	return bits, err
}

// symbols returns how long a frame is on air.
func (m *mode) symbols(frameSize int) int { return m.headerBits() + 8*m.coding.bodySize(frameSize) }
