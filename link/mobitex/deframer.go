package mobitex

import (
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/soft"
	"github.com/satcodec/satcodec/link"
)

// A sync word and a CRC of 16 bits each are too weak a check, so a block's clean words count too.
const (
	// Noise has so many clean words of 20 once in 1,000 blocks. A sync word is followed only if
	// the first block has them, or if the control bytes are clean.
	promisingWords = 6
	// Noise has so many once in 3 × 10⁹ blocks. A short block needs all its 6: once in 2 × 10⁷.
	convincingWords = 12
)

// A strict deframer asks for so much preamble, which spares it most false starts in noise.
const preambleBits = 16

type deframer struct {
	form
	strict  bool
	search  fec.Deframer
	lead    int  // bits of preamble that the search takes as part of the sync word
	inFrame bool // a convincing first block has come, and its frame has not ended
	scratch [mostWords]byte
}

func newDeframer(f form, o link.Options) *deframer {
	d := &deframer{form: f, strict: o.Strict}
	sync := f.sync()
	if o.Strict && f.preamble == alternating {
		sync.Preamble = preambleBits
	} else if o.Strict {
		// A Sync knows no other preamble, so this one becomes part of the word.
		d.lead = preambleBits
		preamble := uint64(f.preamble)<<8 | uint64(f.preamble)
		sync = link.Sync{Word: preamble<<syncBits | sync.Word, Bits: preambleBits + syncBits, Tolerance: 2 * sync.Tolerance}
	}
	d.search = link.Framing{
		Name: f.name, Sync: sync, Decode: d.decode,
		Shortest: f.headerSymbols() + blockSymbols(f.shapeFor(0).size),
		Longest:  f.headerSymbols() + f.largest().symbols(),
	}.NewDeframer()
	return d
}

func (d *deframer) Push(symbols []float32) []fec.Frame {
	frames := d.search.Push(symbols)
	for i := range frames {
		frames[i].Position += int64(d.lead)
	}
	return frames
}

func (d *deframer) PushBits(bits []byte) []fec.Frame { return soft.PushBits(d, bits) }

// Close reports a cut frame by its first block, since the sync word alone proves little.
func (d *deframer) Close() error {
	_ = d.search.Close()
	if !d.inFrame {
		return nil
	}
	d.inFrame = false
	return fault.Layer(d.name).New(satcodec.ErrLength, "Frame", fault.None, "the end of the stream", "its last block")
}

// controlWords returns the words of the two control bytes, whose check bits follow both.
func controlWords(body []float32) (words [controlSize]softWord) {
	for i := range words {
		copy(words[i][:8], body[8*i:])
		copy(words[i][8:], body[8*controlSize+checkBits*i:])
	}
	return words
}

// decode is given a body as far as a short block, if the link has those, then as far as a full
// one, and then all of it.
func (d *deframer) decode(body []float32) (frame fec.Frame, need int) {
	blocks := body[d.headerSymbols():]
	if len(blocks) < blockSymbols(blockSize) {
		return d.decodeShort(body)
	}
	control := controlWords(body)
	cleanWords := blockAt(blocks, 0, blockSize).cleanWords()
	isControlClean := control[0].isClean() && control[1].isClean()
	if !isControlClean && cleanWords < promisingWords {
		return fec.Frame{}, 0
	}
	s := d.shapeOf(control[0].decide().value)
	if len(blocks) == s.symbols() {
		return d.decodeFrame(body, s), 0
	}
	if len(blocks) < s.symbols() && cleanWords >= convincingWords {
		d.inFrame = true
	}
	return fec.Frame{}, d.headerSymbols() + s.symbols()
}

// decodeShort gives a frame of one short block, or else asks for a full block.
func (d *deframer) decodeShort(body []float32) (frame fec.Frame, need int) {
	if d.isConvincing(blockAt(body[d.headerSymbols():], 0, shortBlockSize)) {
		control := controlWords(body)
		s := d.shapeOf(control[0].decide().value)
		if s.size == shortBlockSize {
			return d.decodeFrame(body, s), 0
		}
	}
	return fec.Frame{}, d.headerSymbols() + blockSymbols(blockSize)
}

func (d *deframer) isConvincing(b block) bool {
	least := min(convincingWords, b.words())
	if !d.strict {
		least /= 2
	}
	return b.cleanWords() >= least
}

// hasSoundBlock reports whether any block is convincing and passes its CRC.
func (d *deframer) hasSoundBlock(blocks []float32, s shape) bool {
	for i := range s.count {
		b := blockAt(blocks, i, s.size)
		if !d.isConvincing(b) {
			continue
		}
		if _, _, ok := b.decode(d.scratch[:0]); ok {
			return true
		}
	}
	return false
}

// decodeFrame returns the frame of a whole body, or none if no block is sound.
func (d *deframer) decodeFrame(body []float32, s shape) fec.Frame {
	blocks := body[d.headerSymbols():]
	if !d.hasSoundBlock(blocks, s) {
		return fec.Frame{}
	}
	d.inFrame = false
	frame := d.decodeHeader(body[:d.headerSymbols()])
	var bad []string
	for i := range s.count {
		data, wrongBits, ok := blockAt(blocks, i, s.size).decode(frame.Data)
		frame.Data = data
		if ok {
			frame.Corrections += wrongBits
		} else {
			bad = append(bad, strconv.Itoa(i+1))
		}
	}
	if len(bad) > 0 {
		frame.Err = fault.Layer(d.name).New(satcodec.ErrChecksum, "Blocks", fault.None, describeBad(bad, s.count), "")
	}
	return frame
}

// describeBad names the bad blocks among so many.
func describeBad(numbers []string, count int) string {
	noun := "blocks "
	if len(numbers) == 1 {
		noun = "block "
	}
	return "damage in " + noun + strings.Join(numbers, ", ") + " of " + strconv.Itoa(count)
}

// decodeHeader returns the start of a frame.
func (d *deframer) decodeHeader(header []float32) (frame fec.Frame) {
	layer := fault.Layer(d.name)
	for _, w := range controlWords(header) {
		decided := w.decide()
		frame.Data = append(frame.Data, decided.value)
		frame.Corrections += decided.wrongBits
		if decided.isInDoubt(meanSize(header)) {
			frame.Err = layer.New(satcodec.ErrUncorrectable, "Control", fault.None, "symbols that fit two values", "")
		}
	}
	if d.hasCallSign {
		call, wrongBits, ok := readCallSign(header[controlSize*wordBits:], d.expected)
		frame.Data = call.appendTo(frame.Data)
		frame.Corrections += wrongBits
		if !ok {
			frame.Err = layer.New(satcodec.ErrChecksum, "CallSign", fault.None, fault.Quote(frame.Data[controlSize:][:callSignSize]), "")
		}
	}
	return frame
}
