// Package ngham is the NGHam link, which FloripaSat-1 uses.
//
//	preamble  5DE62A7E  size tag  header  payload  CRC  padding  parity
//	                              └────── whitened (CCSDS) ───────────┘
//
// The 24-bit tag names one of seven Reed-Solomon words, which hold payloads of 28 to 220 bytes.
// A frame is the header byte and the payload. The header has three flags on top, and the number
// of padding bytes in its low five bits, which [link.Link.Fit] sets.
//
// FloripaSat-1 sends wrong parity, so a word that cannot be corrected is still taken if its CRC
// passes. Noise gives a frame less often than once in 10¹³ symbols.
package ngham

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"sync"

	"github.com/sigurn/crc16"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

const (
	name  satcodec.Format = "ngham"
	layer                 = fault.Layer(name)

	syncSize, tagSize, headerSize, crcSize = 4, 3, 1, 2
	minSize, maxSize                       = headerSize + 1, headerSize + 220
	longestWord                            = 255
	paddingMask                            = 0x1F
)

func syncWord() link.Sync { return link.Sync{Word: 0x5DE62A7E, Bits: 8 * syncSize, Tolerance: 4} }

// A shape is one of the sizes of a word.
type shape struct {
	tag             uint32
	payload, parity int
}

func shapes() [7]shape {
	return [...]shape{
		{tag: 0x3B49CD, payload: 28, parity: 16},
		{tag: 0x4DDA57, payload: 60, parity: 16},
		{tag: 0x76939A, payload: 92, parity: 16},
		{tag: 0x9BB4AE, payload: 124, parity: 32},
		{tag: 0xA0FD63, payload: 156, parity: 32},
		{tag: 0xD66EF9, payload: 188, parity: 32},
		{tag: 0xED2734, payload: 220, parity: 32},
	}
}

// shapeFor returns the smallest shape that holds a frame, or else the largest.
func shapeFor(frameSize int) (s shape) {
	for _, s = range shapes() {
		if s.padding(frameSize) >= 0 {
			break
		}
	}
	return s
}

func (s shape) padding(frameSize int) int { return headerSize + s.payload - frameSize }

func (s shape) wordSize() int { return headerSize + s.payload + crcSize + s.parity }

func (s shape) code() *fec.ReedSolomon {
	if s.parity == fec.CCSDS().Parity() {
		return fec.CCSDS()
	}
	return shortCode()
}

// shortCode keeps the first root of the long one, so it is not the (255,239) code of CCSDS.
var shortCode = sync.OnceValue(func() *fec.ReedSolomon {
	code, _ := fec.NewReedSolomon(fec.ReedSolomonParams{Field: 0x187, FirstRoot: 112, Step: 11, Parity: 16}) // they are valid
	return code
})

var crcTable = sync.OnceValue(func() *crc16.Table { return crc16.MakeTable(crc16.CRC16_X_25) })

// Link returns the link.
func Link() link.Link {
	return link.Link{
		Name: name, MinSize: minSize, MaxSize: maxSize, Encode: encode, Burst: burst, Seal: seal,
		NewDeframer: newDeframer,
		Symbols:     func(size int) int { return 8 * (syncSize + tagSize + shapeFor(size).wordSize()) },
		Usual:       []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 1200}, {Modulation: satcodec.FSK, Baud: 2400}},
	}
}

func seal(frame []byte) []byte {
	frame[0] = frame[0]&^paddingMask | byte(shapeFor(len(frame)).padding(len(frame)))
	return frame
}

func encode(frame []byte) ([]byte, error) {
	if len(frame) < minSize || len(frame) > maxSize {
		return nil, layer.Range("Frame", fault.None, int64(len(frame)), minSize, maxSize)
	}
	s := shapeFor(len(frame))
	stated, padding := int(frame[0]&paddingMask), s.padding(len(frame))
	if stated != padding {
		return nil, layer.Unfit("Padding", 0, fmt.Sprint(stated), fmt.Sprint(padding, " in the header's low five bits"))
	}
	word := make([]byte, s.wordSize())
	copy(word, frame)
	binary.BigEndian.PutUint16(word[len(frame):], crc16.Checksum(frame, crcTable()))
	if err := s.code().Encode(word); err != nil {
		return nil, err
	}
	link.CCSDS.Whiten(word)
	tag := link.Sync{Word: uint64(s.tag), Bits: 8 * tagSize}
	return slices.Concat(syncWord().Bytes(), tag.Bytes(), word), nil
}

// burst fills a short word out to the longest, which gr-satellites waits for before it looks at the tag.
func burst(frame []byte, lead, tail int) ([]byte, error) {
	const leastTail = 8
	encoded, err := encode(frame)
	if err != nil {
		return nil, err
	}
	tail = max(tail, longestWord-shapeFor(len(frame)).wordSize()+leastTail)
	filler := []byte{0xAA}
	return slices.Concat(bytes.Repeat(filler, lead), encoded, bytes.Repeat(filler, tail)), nil
}
