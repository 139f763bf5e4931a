package tc

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"

	"github.com/satcodec/satcodec/internal/fault"
)

const cltuLayer fault.Layer = "cltu"

const (
	startSequence uint16 = 0xEB90
	tailSequence  uint64 = 0xC5C5C5C5C5C5C579
	startSize            = 2
	blockData            = 7
	blockSize            = blockData + 1
	fillByte             = 0x55
)

// A CLTU says how a mission forms communications link transmission units:
//
//	EB90  blocks of 7 bytes and a BCH check byte  C5C5C5C5C5C5C579
//
// The zero CLTU does not randomize, and refuses any block with an error.
type CLTU struct {
	Randomized bool // the data is added to the TC sequence, which is not that of TM
	Correct    bool // decoding corrects one wrong bit in each block, and allows one in the tail
}

// Encode returns the CLTU of some data: one encoded frame, or several end to end.
func (c CLTU) Encode(data []byte) ([]byte, error) { return c.Append(nil, data) }

// Append is [CLTU.Encode] onto the end of b.
func (c CLTU) Append(b, data []byte) ([]byte, error) {
	if len(data) == 0 {
		return b, cltuLayer.Unfit("Data", startSize, "0 bytes", "a frame")
	}
	b = binary.BigEndian.AppendUint16(b, startSequence)
	sequence := randomizerStart
	for part := range slices.Chunk(data, blockData) {
		start := len(b)
		b = append(b, part...)
		if c.Randomized {
			sequence.addTo(b[start:])
		}
		for len(b)-start < blockData {
			b = append(b, fillByte)
		}
		b = append(b, checkByte(b[start:]))
	}
	return binary.BigEndian.AppendUint64(b, tailSequence), nil
}

// Decode returns the data of b, which holds exactly one CLTU, and how many bits it corrected.
// The data ends in up to 6 bytes of fill. [CutFrames] finds the frames in it.
func (c CLTU) Decode(b []byte) (data []byte, corrected int, err error) {
	return c.AppendDecoded(nil, b)
}

// AppendDecoded is [CLTU.Decode] onto the end of dst.
func (c CLTU) AppendDecoded(dst, b []byte) (data []byte, corrected int, err error) {
	if err := c.checkEnds(b); err != nil {
		return dst, 0, err
	}
	data = dst
	for at := startSize; at < len(b)-blockSize; at += blockSize {
		data = append(data, b[at:at+blockData]...)
		block := data[len(data)-blockData:]
		found, want := b[at+blockData], checkByte(block)
		syndrome := (found ^ want) >> 1 // the last bit is only filler
		if syndrome == 0 {
			continue
		}
		if !c.Correct || !correctBlock(block, syndrome) {
			return dst, 0, cltuLayer.Checksum("BCH", at+blockData, 1, uint32(found), uint32(want))
		}
		corrected++
	}
	if c.Randomized {
		sequence := randomizerStart
		sequence.addTo(data[len(dst):])
	}
	return data, corrected, nil
}

// checkEnds checks a CLTU's start, its size and its tail.
func (c CLTU) checkEnds(b []byte) error {
	if len(b) >= startSize && binary.BigEndian.Uint16(b) != startSequence {
		return cltuLayer.Syntax("Start", 0, fmt.Sprintf("%#x", b[:startSize]), fmt.Sprintf("%#x", startSequence))
	}
	if len(b) < startSize+2*blockSize || (len(b)-startSize)%blockSize != 0 {
		return cltuLayer.Length("", 0, len(b), "2 for the start, and 8 for each block and for the tail")
	}
	at := len(b) - blockSize
	wrongBits := bits.OnesCount64(binary.BigEndian.Uint64(b[at:]) ^ tailSequence)
	if wrongBits > 1 || wrongBits == 1 && !c.Correct {
		return cltuLayer.Syntax("Tail", at, fmt.Sprintf("%#x", b[at:]), fmt.Sprintf("%#x", tailSequence))
	}
	return nil
}

// CutFrames cuts the data of a CLTU into its frames, by their lengths, and leaves out the fill.
// The frames refer to data. On an error, it returns those before the fault too.
func CutFrames(data []byte) (frames [][]byte, err error) {
	for at := 0; at == 0 || !isFill(data[at:], frames[0]); {
		_, size, err := decodeHeader(data[at:])
		if err != nil {
			return frames, fault.Shift(err, at)
		}
		if size < HeaderSize {
			return frames, layer.Length("Frame", at, size, "at least a header")
		}
		if size > len(data)-at {
			return frames, layer.Short("Frame", data, at, size)
		}
		frames = append(frames, slices.Clip(data[at:at+size]))
		at += size
	}
	return frames, nil
}

// isFill reports whether the rest of a CLTU's data is fill. After derandomizing, fill may be any
// bytes. So the shortest frames are told from it by their length, and by naming the spacecraft
// that the first frame names.
func isFill(rest, firstFrame []byte) bool {
	if len(rest) >= blockData {
		return false
	}
	first, _, _ := decodeHeader(firstFrame)
	h, size, err := decodeHeader(rest)
	return err != nil || h.Spacecraft != first.Spacecraft || size < HeaderSize || size > len(rest)
}
