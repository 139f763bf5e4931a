// Package transfer has what TM, AOS and TC frames share: the check word, and the
// stream of packets that runs through the frames of a virtual channel.
package transfer

import (
	"encoding/binary"
	"strconv"

	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
)

// FECFSize is the size of the frame error control field.
const FECFSize = 2

// CutFECF checks the last two bytes of a frame, and returns the others.
func CutFECF(layer fault.Layer, frame []byte) ([]byte, error) {
	end := len(frame) - FECFSize
	if end < 0 {
		return nil, layer.Short("FECF", frame, 0, FECFSize)
	}
	found, want := binary.BigEndian.Uint16(frame[end:]), checksum.CCITT(frame[:end])
	if found != want {
		return nil, layer.Checksum("FECF", end, FECFSize, uint32(found), uint32(want))
	}
	return frame[:end], nil
}

// AppendFECF appends the check word of b[start:].
func AppendFECF(b []byte, start int) []byte {
	return binary.BigEndian.AppendUint16(b, checksum.CCITT(b[start:]))
}

// CheckSize refuses a frame whose size is not the link's. A link of size 0 takes any.
func CheckSize(layer fault.Layer, size, linkSize int) error {
	if linkSize != 0 && size != linkSize {
		return layer.Length("Frame", 0, size, strconv.Itoa(linkSize))
	}
	return nil
}

// If returns a mask or a size if its flag is set, and else 0.
func If[N ~int | ~uint8 | ~uint16](flag bool, n N) N {
	if flag {
		return n
	}
	return 0
}
