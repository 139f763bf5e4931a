package ao40

import (
	"math/bits"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// maxErasures bounds the retries. With 16 erased, one hopeless word in five
// million decodes to a wrong one.
const maxErasures = 16

// A Decoder decodes frames whose start and polarity are known; a [Deframer]
// finds them. The zero Decoder is ready for use, by one goroutine at a time.
type Decoder struct {
	form      *form // of the latest frame
	viterbi   fec.Viterbi
	corrector link.Corrector
	symbols   [FrameSymbols]int8 // in the order in which they were encoded
	block     [blockSize]byte    // randomized, as Viterbi sees it
	known     [blockSize]bool
	decoded   [2]bool
	margins   []uint16
	code      []byte
}

// Decode fills frame from its 5,200 soft symbols, and returns how many of them
// were wrong. On failure it leaves frame as it was.
//
// When one Reed-Solomon word decodes and the other does not, the known bytes
// are pinned and Viterbi runs again. A word that still fails is tried with its
// 2, 4, … 16 least certain bytes erased.
func (d *Decoder) Decode(frame *[FrameSize]byte, symbols []int8) (corrections int, err error) {
	if len(symbols) != FrameSymbols {
		return 0, layer.New(satcodec.ErrLength, "Frame", 0, strconv.Itoa(len(symbols))+" symbols", "5200")
	}
	if !d.decode(&long, frame[:], symbols, true) {
		return 0, layer.New(satcodec.ErrUncorrectable, "Frame", 0, "too many errors", "two Reed-Solomon words that decode")
	}
	return d.countErrors(), nil
}

// decode is Decode for any form. Unless erasing is set, it gives up if no word decodes at once.
func (d *Decoder) decode(f *form, frame []byte, symbols []int8, erasing bool) (ok bool) {
	d.form, d.decoded = f, [2]bool{}
	d.deinterleave(symbols)
	if !d.pass(nil, erasing) {
		return false
	}
	if f.words == 2 && d.decoded[0] != d.decoded[1] && !d.pass(d.known[:], true) {
		return false
	}
	copy(frame, d.block[:])
	fec.Randomize(frame)
	return true
}

func (d *Decoder) deinterleave(symbols []int8) {
	if d.form.columns == columns {
		d.deinterleaveLong((*[FrameSymbols]int8)(symbols))
		return
	}
	for c := range d.form.columns {
		for r, s := range symbols[c*d.form.rows:][:d.form.rows] {
			d.symbols[r*d.form.columns+c] = s
		}
	}
}

func (d *Decoder) deinterleaveLong(symbols *[FrameSymbols]int8) {
	// Five columns at a time give each row five neighbouring bytes.
	for c := 0; c < columns; c += 5 {
		in := (*[5 * rows]int8)(symbols[c*rows:])
		for r := range rows {
			out := (*[5]int8)(d.symbols[r*columns+c:])
			out[0], out[1], out[2], out[3], out[4] = in[r], in[r+rows], in[r+2*rows], in[r+3*rows], in[r+4*rows]
		}
	}
}

// pass runs Viterbi, and reports whether a further word then decodes.
func (d *Decoder) pass(known []bool, erasing bool) (progress bool) {
	f := d.form
	block, code := d.block[:f.blockSize()], d.symbols[len(f.sync):][:f.codeSymbols()]
	if d.viterbi.Decode(block, code, known) != nil {
		return false
	}
	plain := d.block
	fec.Randomize(plain[:])
	var words [2][wordSize]byte
	for w := range f.words {
		for i := range wordSize {
			words[w][i] = plain[f.words*i+w]
		}
		if !d.decoded[w] {
			_, err := fec.CCSDS().Decode(words[w][:], nil)
			d.decoded[w], progress = err == nil, progress || err == nil
		}
	}
	if !progress && erasing {
		d.margins, _ = d.viterbi.Confidence(d.margins[:0], block, code, known) // Decode took the same sizes
		for w := 0; w < f.words && !progress; w++ {
			progress = !d.decoded[w] && d.decodeErasing(w, words[w][:])
		}
	}
	for w := range f.words {
		for i, b := range &words[w] {
			block[f.words*i+w], d.known[f.words*i+w] = b, d.decoded[w]
		}
	}
	fec.Randomize(block)
	return progress
}

func (d *Decoder) decodeErasing(w int, word []byte) bool {
	var confidence [wordSize]float32
	for i := range confidence {
		confidence[i] = float32(d.margins[d.form.words*i+w])
	}
	d.corrector.Code, d.corrector.Erasures = fec.CCSDS(), maxErasures
	d.decoded[w] = d.corrector.CorrectBytes(word, confidence[:])
	return d.decoded[w]
}

// encodeAgain returns the convolutional code of the frame that was just decoded.
func (d *Decoder) encodeAgain() []byte {
	d.code = fec.AppendConvolutional(d.code[:0], d.block[:d.form.blockSize()])
	return d.code
}

// countErrors compares the symbols' signs with the frame's encoding.
func (d *Decoder) countErrors() (n int) {
	f := d.form
	for i, s := range d.symbols[:len(f.sync)] {
		n += int(f.sync[i]&1 ^ 1 ^ byte(s)>>7)
	}
	code, last := d.encodeAgain(), f.codeSymbols()/8
	rest := d.symbols[len(f.sync):f.symbols()]
	for _, sent := range code[:last] {
		s := (*[8]int8)(rest)
		rest = rest[8:]
		signs := uint64(byte(s[0])) | uint64(byte(s[1]))<<8 | uint64(byte(s[2]))<<16 | uint64(byte(s[3]))<<24 |
			uint64(byte(s[4]))<<32 | uint64(byte(s[5]))<<40 | uint64(byte(s[6]))<<48 | uint64(byte(s[7]))<<56
		n += bits.OnesCount8(^sent ^ byte(signs>>7&0x0101010101010101*0x8040201008040201>>56))
	}
	for i, s := range rest { // the code's last four, and the long form's three zeros
		n += int(code[last]>>(7-i)&1 ^ 1 ^ byte(s)>>7)
	}
	return n
}
