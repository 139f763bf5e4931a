// Package ax100 is the ASM+Golay link of GomSpace's AX100 radio (mode 5), which
// Aistechsat-2 uses.
//
//	preamble  marker    Golay word  data      parity
//	AA…       930B51DE  3 bytes     1 to 223  32
//
// The Golay word holds the length of data and parity, which are a shortened
// CCSDS Reed-Solomon word, randomized. Frames may follow one another with no
// preamble between.
package ax100

import (
	"encoding/binary"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Format names this link.
const Format satcodec.Format = "ax100"

const layer = fault.Layer(Format)

// MaxFrameSize is the most bytes that a frame can carry.
const MaxFrameSize = maxWord - paritySize

const (
	marker     = 0x930B51DE
	headerSize = 4 + 3
	paritySize = 32
	maxWord    = 255
)

// Encode returns a frame's channel bits, packed, from the marker on. A
// transmission needs a preamble before its first frame.
func Encode(frame []byte) ([]byte, error) {
	if len(frame) < 1 || len(frame) > MaxFrameSize {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(len(frame)), "1 to 223")
	}
	size := len(frame) + paritySize
	out := make([]byte, headerSize+size)
	binary.BigEndian.PutUint64(out, header(uint16(size))<<8)
	word := out[headerSize:]
	copy(word, frame)
	err := fec.CCSDS().Encode(word)
	fec.Randomize(word)
	return out, err
}

// header returns the marker and the Golay word of four flags and a length.
func header(field uint16) uint64 {
	word, _ := fec.GolayEncode(field) // every caller has 12 bits
	return marker<<24 | uint64(word)
}
