package usp

import (
	"bytes"
	"encoding/binary"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

const (
	// The codes still work when one symbol in eight is wrong. Such a signal passes these two
	// limits all but once in 1,000 times, and noise passes both once in a million symbols.
	syncTolerance    = 18
	mostSizeMismatch = 0.25

	// With 12 erased, one hopeless word in seven million decodes to a wrong one, and no CRC
	// would tell. Four more gain only 0.03 dB, and make that a hundred times as likely.
	mostErasures = 12
)

// A decoder decodes what follows a sync word.
type decoder struct {
	viterbi    fec.Viterbi
	corrector  link.Corrector
	soft       []int8
	word       [longBlock + paritySize]byte
	margins    []uint16
	confidence []float32
	sent       []byte
}

func newDeframer(link.Options) fec.Deframer {
	d := &decoder{corrector: link.Corrector{Code: fec.CCSDSDual(), Erasures: mostErasures}}
	return link.Framing{
		Name:     Format,
		Sync:     link.Sync{Word: syncWord, Bits: wordBits, Tolerance: syncTolerance},
		Shortest: wordBits,
		Longest:  bodySymbols(longBlock),
		Decode:   d.decode,
	}.NewDeframer()
}

// bodySymbols leaves out the tail of the convolutional code, which SPUTNIX does not promise.
func bodySymbols(blockSize int) int { return wordBits + symbolsPerByte*(blockSize+paritySize) }

func (d *decoder) decode(body []float32) (frame fec.Frame, need int) {
	size, wrongInSize, ok := readSize(body)
	if !ok {
		return fec.Frame{}, 0
	}
	if len(body) < bodySymbols(size) {
		return fec.Frame{}, bodySymbols(size)
	}
	word, code := d.word[:size+paritySize], body[wordBits:]
	if !d.decodeWord(word, code) {
		return fec.Frame{}, 0
	}
	frame = unpack(word[:size])
	fec.Randomize(word)
	d.sent = fec.AppendConvolutional(d.sent[:0], word)
	wrongInCode, _ := fec.Mismatch(code, d.sent)
	frame.Corrections = wrongInSize + wrongInCode
	return frame, 0
}

// readSize returns the size of the block whose size word is nearer, and the wrong bits in that.
func readSize(body []float32) (size, wrong int, ok bool) {
	mismatch := func(sizeWord uint64) (int, float64) {
		var bits [wordBits / 8]byte
		binary.BigEndian.PutUint64(bits[:], sizeWord)
		return fec.Mismatch(body, bits[:])
	}
	wrongIfShort, short := mismatch(shortSizeWord)
	wrongIfLong, long := mismatch(longSizeWord)
	if short < long {
		return shortBlock, wrongIfShort, short <= mostSizeMismatch
	}
	return longBlock, wrongIfLong, long <= mostSizeMismatch
}

// decodeWord undoes both codes. If the outer one fails, it erases the bytes that the inner
// one is least sure of.
func (d *decoder) decodeWord(word []byte, code []float32) bool {
	var unknownTail [12]int8
	d.soft = fec.AppendQuantized(d.soft[:0], code)
	d.soft = append(d.soft, unknownTail[:]...)
	if d.viterbi.Decode(word, d.soft, nil) != nil || link.IsPattern(word) {
		return false
	}
	fec.Randomize(word)
	if _, err := fec.CCSDSDual().Decode(word, nil); err == nil {
		return true
	}
	d.margins, _ = d.viterbi.Confidence(d.margins[:0], word, d.soft, nil) // Decode took the same sizes
	d.confidence = d.confidence[:0]
	for _, margin := range d.margins {
		d.confidence = append(d.confidence, float32(margin))
	}
	return d.corrector.CorrectBytes(word, d.confidence)
}

// unpack returns the frame in a block, or the whole block and why it holds none.
func unpack(block []byte) fec.Frame {
	kind := binary.BigEndian.Uint16(block)
	length := int(binary.LittleEndian.Uint16(block[lengthOffset:]))
	room := len(block) - headerSize
	var err error
	switch {
	case kind != typeAX25:
		err = layer.New(satcodec.ErrUnknown, "Type", 0, fault.Hex(uint32(kind), 2), fault.Hex(typeAX25, 2))
	case length < 1 || length > room:
		err = layer.Range("Length", lengthOffset, int64(length), 1, int64(room))
	default:
		block = block[headerSize:][:length]
	}
	return fec.Frame{Data: bytes.Clone(block), Err: err}
}
