package ngham

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/sigurn/crc16"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// These bound the false frames. Noise matches the sync word once in 50,000 symbols. It then has
// a tag within 2 bits once in 8,000 times, and passes the CRC once in 65,536: 4 × 10⁻¹⁴ in all.
// A worse tag needs a word that decodes, retries included, which adds less than 10⁻¹⁴.
const (
	tagTolerance            = 6
	tagToleranceForCRCAlone = 2
	flips                   = 6
	erasuresIn8ParityBytes  = 3
)

const tagSymbols = 8 * tagSize

// A decoder takes the symbols after a sync word. It keeps its working memory.
type decoder struct {
	corrector link.Corrector
	word      []byte
}

func newDeframer(link.Options) fec.Deframer {
	return link.Framing{
		Name: name, Sync: syncWord(), Decode: new(decoder).decode,
		Shortest: tagSymbols, Longest: tagSymbols + 8*longestWord,
	}.NewDeframer()
}

func (d *decoder) decode(symbols []float32) (frame fec.Frame, need int) {
	s, wrongInTag := nearestShape(symbols[:tagSymbols])
	if wrongInTag > tagTolerance {
		return fec.Frame{}, 0
	}
	need = tagSymbols + 8*s.wordSize()
	if len(symbols) < need {
		return fec.Frame{}, need
	}
	symbols = symbols[tagSymbols:]

	// The code comes first: the CRC alone would pass one damaged word in 65,536.
	d.read(symbols)
	d.corrector.Code, d.corrector.Flips = s.code(), flips
	d.corrector.Erasures = erasuresIn8ParityBytes * s.parity / 8
	wrongInWord, corrected := d.corrector.Correct(d.word, symbols)
	if corrected {
		frame = fec.Frame{Data: s.frameIn(d.word), Corrections: wrongInTag + wrongInWord}
	}
	if frame.Data == nil && wrongInTag <= tagToleranceForCRCAlone {
		d.read(symbols)
		frame = fec.Frame{Data: s.frameIn(d.word), Corrections: wrongInTag}
	}
	return frame, 0
}

func (d *decoder) read(symbols []float32) {
	d.word = link.AppendBytes(d.word[:0], symbols)
	link.CCSDS.Whiten(d.word)
}

// nearestShape returns the shape whose tag is most like some symbols, and how many bits differ.
func nearestShape(symbols []float32) (nearest shape, wrong int) {
	var word [4]byte
	tag := binary.BigEndian.Uint32(link.AppendBytes(word[:len(word)-tagSize], symbols))
	wrong = tagSymbols
	for _, s := range shapes() {
		if distance := bits.OnesCount32(tag ^ s.tag); distance < wrong {
			nearest, wrong = s, distance
		}
	}
	return nearest, wrong
}

// frameIn returns a copy of the frame in a word, or nil if its size or its CRC is wrong.
func (s shape) frameIn(word []byte) []byte {
	size := headerSize + s.payload - int(word[0]&paddingMask)
	if size < minSize || binary.BigEndian.Uint16(word[size:]) != crc16.Checksum(word[:size], crcTable()) {
		return nil
	}
	return slices.Clone(word[:size])
}
