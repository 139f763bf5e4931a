package fx25

import (
	"bytes"
	"math"
	"math/bits"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/linecode"
	"github.com/satcodec/satcodec/internal/soft"
	"github.com/satcodec/satcodec/link"
)

const (
	// mostOpen bounds the work on a stream that is full of tags. Further ones are passed over.
	mostOpen = 4
	// keptSymbols reaches back past the scrambler's taps.
	keptSymbols = 32
)

type deframer struct {
	line     linecode.Decoder
	search   tagSearch
	position uint64               // how many symbols have come
	symbols  [keptSymbols]float32 // the latest, each at its position's remainder
	open     []block

	corrector  link.Corrector
	word       []byte
	confidence []float32
	bits       linecode.Bits
	frame      []byte
}

// A block is the bytes that have come after a tag.
type block struct {
	code
	start     int64 // of the tag
	wrongBits int   // of the tag
	bits      int
	bytes     [wordSize]byte
	// A byte is as sure as the weakest symbol that went into it.
	confidence [wordSize]float32
}

func newDeframer(scrambled bool) *deframer {
	return &deframer{line: linecode.Decoder{Scrambled: scrambled}, search: tagSearch{pieces: tagPieces()}}
}

func (d *deframer) Push(symbols []float32) (frames []fec.Frame) {
	for _, x := range symbols {
		x = soft.Clean(x)
		d.position++
		d.symbols[d.position%keptSymbols] = x
		bit := d.line.Next(byte(soft.Bit(x)))
		mayEndTag := d.search.push(bit)
		if len(d.open) > 0 {
			frames = d.collect(frames, bit)
		}
		if mayEndTag {
			d.begin()
		}
	}
	return frames
}

// begin opens a block if a tag ends here.
func (d *deframer) begin() {
	c, wrongBits := d.search.match()
	if c != nil && len(d.open) < mostOpen {
		d.open = append(d.open, block{code: *c, start: max(int64(d.position)-tagBits, 0), wrongBits: wrongBits})
	}
}

// collect adds a bit to the open blocks, and gives the frame that it completes.
func (d *deframer) collect(frames []fec.Frame, bit byte) []fec.Frame {
	confidence := d.weakestSource()
	for i := range d.open {
		b := &d.open[i]
		b.add(bit, confidence)
		var frame []byte
		wrongBits := 0
		if b.isFull() {
			frame, wrongBits = d.repair(b)
		} else if b.bits <= 8*b.data && d.endsFrame() {
			frame = d.unwrap(b.bytes[:], b.bits)
		}
		if frame != nil {
			found := fec.Frame{Data: bytes.Clone(frame), Position: b.start, Corrections: d.symbolsBehind(b.wrongBits + wrongBits)}
			d.open = d.open[:0] // any other block lies inside this one, or spans it
			return append(frames, found)
		}
	}
	for i := len(d.open) - 1; i >= 0; i-- {
		if d.open[i].isFull() {
			d.open = slices.Delete(d.open, i, i+1)
		}
	}
	return frames
}

func (b *block) add(bit byte, confidence float32) {
	at, shift := b.bits/8, b.bits%8
	b.bytes[at] |= bit << shift
	if shift == 0 || confidence < b.confidence[at] {
		b.confidence[at] = confidence
	}
	b.bits++
}

func (b *block) isFull() bool { return b.bits == 8*b.size() }

// endsFrame reports whether the latest bits are a flag, and no flag came just before it.
func (d *deframer) endsFrame() bool {
	last, before := byte(d.search.recent>>56), byte(d.search.recent>>48)
	return last == linecode.Flag && before != linecode.Flag
}

// sources returns how long ago the symbols came that make up the latest bit.
func (d *deframer) sources() []uint64 {
	if d.line.Scrambled {
		return scrambledSources[:]
	}
	return scrambledSources[:2]
}

// NRZI compares two levels, and each has passed through the scrambler's taps.
var scrambledSources = [...]uint64{0, 1, linecode.NearTap, linecode.NearTap + 1, linecode.FarTap, linecode.FarTap + 1}

func (d *deframer) weakestSource() float32 {
	weakest := math.Inf(1)
	for _, age := range d.sources() {
		x := d.symbols[(d.position-age)%keptSymbols]
		weakest = min(weakest, math.Abs(float64(x)))
	}
	return float32(weakest)
}

// symbolsBehind returns the fewest wrong symbols that can spoil so many bits.
func (d *deframer) symbolsBehind(wrongBits int) int {
	spread := len(d.sources())
	return (wrongBits + spread - 1) / spread
}

// repair corrects a full block, and returns its frame or nil.
//
// The code is cyclic. So a word of data, zeros and parity is also one when it is turned round to
// zeros, parity and data, which is shortened in the usual way.
func (d *deframer) repair(b *block) (frame []byte, wrongBits int) {
	d.word = append(d.word[:0], b.bytes[b.data:b.size()]...)
	d.word = append(d.word, b.bytes[:b.data]...)
	d.confidence = append(d.confidence[:0], b.confidence[b.data:b.size()]...)
	d.confidence = append(d.confidence, b.confidence[:b.data]...)

	d.corrector.Code = b.reedSolomon()
	d.corrector.Erasures = b.parity * 3 / 4 // the FCS stands behind it
	if !d.corrector.CorrectBytes(d.word, d.confidence) {
		return nil, 0
	}
	for i, corrected := range d.word {
		wrongBits += bits.OnesCount8(corrected ^ b.bytes[(b.data+i)%b.size()])
	}
	return d.unwrap(d.word[b.parity:], 8*b.data), wrongBits
}

// unwrap returns the HDLC frame that the first bits of some data start with, or nil. It is valid
// until the next call.
func (d *deframer) unwrap(data []byte, bitCount int) []byte {
	d.bits = linecode.AppendBytes(d.bits[:0], data)
	opening := 0 // bits of flags
	for opening+8 <= bitCount && data[opening/8] == linecode.Flag {
		opening += 8
	}
	if opening == 0 {
		return nil
	}
	// Unstuffing stops within the closing flag, when it has taken a 0 and five ones.
	const takenFromFlag = 6
	unstuffed, rest := linecode.Unstuff(d.bits[opening:bitCount])
	if len(rest) < 2 || rest[1] != 0 || len(unstuffed)%8 != takenFromFlag {
		return nil
	}
	d.frame = linecode.PackLowestFirst(d.frame[:0], unstuffed)
	if len(d.frame) < MinFrameSize+fcsSize {
		return nil
	}
	if found, want := checksum.TrailingX25(d.frame); found != want {
		return nil
	}
	return d.frame[:len(d.frame)-fcsSize]
}

func (d *deframer) PushBits(bits []byte) []fec.Frame { return soft.PushBits(d, bits) }

// Close reports a cut block only after a tag that noise would hardly have made.
func (d *deframer) Close() (err error) {
	for i := range d.open {
		b := &d.open[i]
		if err == nil && b.wrongBits <= tagTolerance/2 {
			err = layer.At(satcodec.ErrLength, "Frame", b.start, "the end of the stream after "+fault.Bytes(b.bits/8), fault.Bytes(b.size()))
		}
	}
	d.line = linecode.Decoder{Scrambled: d.line.Scrambled}
	d.search = tagSearch{pieces: d.search.pieces}
	d.position, d.open = 0, d.open[:0]
	return err
}
