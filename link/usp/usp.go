// Package usp is SPUTNIX's Unified Protocol, which carries AX.25 frames on FSK.
//
//	preamble   55…, 32 bits or more
//	sync word  5072F64B2D90B1F5
//	size word  719D83C953422DFA for a block of 48 bytes, 24C8D69C061778AF for one of 223
//	block      the type 08FF, the frame's length in 2 bytes (low byte first), the frame, padding
//	parity     32 bytes of the CCSDS Reed-Solomon code, in the dual basis
//
// Block and parity are randomized with the CCSDS sequence, and then take the CCSDS convolutional
// code. The frame has no FCS, flags or stuffing, and 219 bytes at most. SPUTNIX's description
// has the size words the other way round, but these are the ones on air.
//
// A block that decodes but has another type, or a length that does not fit, is given whole, with
// [fec.Frame.Err] set.
package usp

import (
	"encoding/binary"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

// Format names this link.
const Format satcodec.Format = "usp"

const layer = fault.Layer(Format)

const (
	syncWord      = 0x5072F64B2D90B1F5
	shortSizeWord = 0x719D83C953422DFA
	longSizeWord  = 0x24C8D69C061778AF
	wordBits      = 64 // of each of those

	shortBlock, longBlock = 48, 223
	paritySize            = 32

	typeAX25     = 0x08FF
	lengthOffset = 2
	headerSize   = 4
	maxFrameSize = longBlock - headerSize

	symbolsPerByte = 16
)

// Link returns the link.
func Link() link.Link {
	return link.Link{
		Name: Format, Encode: encode, NewDeframer: newDeframer, Symbols: symbolsOnAir,
		MinSize: 1, MaxSize: maxFrameSize, Preamble: 0x55, CarriesAX25: true,
		CodeRate: 0.5 * longBlock / (longBlock + paritySize),
		Usual: []satcodec.Signal{
			{Modulation: satcodec.FSK, Baud: 9600}, {Modulation: satcodec.FSK, Baud: 4800},
			{Modulation: satcodec.FSK, Baud: 2400}, {Modulation: satcodec.FSK, Baud: 1200},
		},
	}
}

// blockFor returns the size of the smallest block that holds a frame, and its size word.
func blockFor(frameSize int) (size int, sizeWord uint64) {
	if headerSize+frameSize <= shortBlock {
		return shortBlock, shortSizeWord
	}
	return longBlock, longSizeWord
}

func symbolsOnAir(frameSize int) int {
	const tailSize = 1 // six zeros that end the convolutional code, filled up to a byte
	size, _ := blockFor(frameSize)
	return 2*wordBits + symbolsPerByte*(size+paritySize+tailSize)
}

func encode(frame []byte) ([]byte, error) {
	if len(frame) < 1 || len(frame) > maxFrameSize {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(len(frame)), "1 to 219")
	}
	size, sizeWord := blockFor(len(frame))
	word := make([]byte, size+paritySize)
	binary.BigEndian.PutUint16(word, typeAX25)
	binary.LittleEndian.PutUint16(word[lengthOffset:], uint16(len(frame)))
	copy(word[headerSize:], frame)
	if err := fec.CCSDSDual().Encode(word); err != nil {
		return nil, err
	}
	fec.Randomize(word)
	bits := binary.BigEndian.AppendUint64(nil, syncWord)
	bits = binary.BigEndian.AppendUint64(bits, sizeWord)
	return fec.AppendConvolutional(bits, word), nil
}
