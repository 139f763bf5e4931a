// Package ao40 is the forward error correction of AO-40, which ESEO and the
// FUNcube satellites use.
//
// A frame's 256 bytes become two interleaved (160,128) Reed-Solomon words,
// which are randomized and convolutionally encoded. With 65 sync bits in front
// and 3 zeros behind, the 5,200 symbols are written in rows of 65 and sent by
// columns. Symbols here are those after differential detection.
package ao40

import (
	"math/bits"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/soft"
)

// Format names this link.
const Format satcodec.Format = "ao40"

const layer = fault.Layer(Format)

// The size of a frame, in bytes and on the channel.
const (
	FrameSize    = 256
	FrameSymbols = rows * columns
)

const (
	rows, columns = 80, 65
	sync          = "11111110000111011110010110010010000001000100110001011101011011000"

	wordSize    = 160
	blockSize   = 2 * wordSize
	codeSymbols = 16*blockSize + 12

	// maxErasures bounds the retries. With 16 erased, one hopeless word in five
	// million decodes to a wrong one; and both words must decode.
	maxErasures = 16
)

// Encode returns a frame's 5,200 channel bits, packed.
func Encode(frame []byte) ([]byte, error) {
	if len(frame) != FrameSize {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(len(frame)), "256")
	}
	var block [blockSize]byte
	copy(block[:], frame)
	if err := fec.CCSDS().EncodeInterleaved(block[:], 2); err != nil {
		return nil, err
	}
	fec.Randomize(block[:])
	code := fec.AppendConvolutional(nil, block[:])
	out := make([]byte, FrameSymbols/8)
	for k := range columns + codeSymbols {
		var bit byte
		if i := k - columns; i < 0 {
			bit = sync[k] & 1
		} else {
			bit = code[i/8] >> (7 - i%8) & 1
		}
		at := rows*(k%columns) + k/columns
		out[at/8] |= bit << (7 - at%8)
	}
	return out, nil
}

// A Decoder decodes frames whose start and polarity are known; a [Deframer]
// finds them. The zero Decoder is ready for use, by one goroutine at a time.
type Decoder struct {
	viterbi    fec.Viterbi
	symbols    [FrameSymbols]int8 // in the order in which they were encoded
	block      [blockSize]byte    // randomized, as Viterbi sees it
	known      [blockSize]bool
	decoded    [2]bool
	confidence []uint16
	weakest    []int
	code       []byte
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
	d.deinterleave((*[FrameSymbols]int8)(symbols))
	d.decoded, d.known = [2]bool{}, [blockSize]bool{}
	if !d.pass(nil) || d.decoded[0] != d.decoded[1] && !d.pass(d.known[:]) {
		return 0, layer.New(satcodec.ErrUncorrectable, "Frame", 0, "too many errors", "two Reed-Solomon words that decode")
	}
	copy(frame[:], d.block[:])
	fec.Randomize(frame[:])
	return d.countErrors(), nil
}

func (d *Decoder) deinterleave(symbols *[FrameSymbols]int8) {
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
func (d *Decoder) pass(known []bool) (progress bool) {
	code := d.symbols[columns:][:codeSymbols]
	if d.viterbi.Decode(d.block[:], code, known) != nil {
		return false
	}
	plain := d.block
	fec.Randomize(plain[:])
	var words [2][wordSize]byte
	for i := range wordSize {
		words[0][i], words[1][i] = plain[2*i], plain[2*i+1]
	}
	for w := range words {
		if !d.decoded[w] {
			_, err := fec.CCSDS().Decode(words[w][:], nil)
			d.decoded[w], progress = err == nil, progress || err == nil
		}
	}
	if !progress {
		d.confidence, _ = d.viterbi.Confidence(d.confidence[:0], d.block[:], code, known) // Decode took the same sizes
		for w := 0; w < len(words) && !progress; w++ {
			progress = !d.decoded[w] && d.decodeErasing(w, words[w][:])
		}
	}
	for i := range wordSize {
		d.block[2*i], d.block[2*i+1] = words[0][i], words[1][i]
		d.known[2*i], d.known[2*i+1] = d.decoded[0], d.decoded[1]
	}
	fec.Randomize(d.block[:])
	return progress
}

func (d *Decoder) decodeErasing(w int, word []byte) bool {
	var confidence [wordSize]uint16
	for i := range confidence {
		confidence[i] = d.confidence[2*i+w]
	}
	d.weakest = soft.Weakest(d.weakest, confidence[:], maxErasures)
	d.decoded[w] = soft.DecodeErasing(word, d.weakest)
	return d.decoded[w]
}

// countErrors compares the symbols' signs with the frame's encoding.
func (d *Decoder) countErrors() (n int) {
	for i, s := range d.symbols[:columns] {
		n += int(sync[i]&1 ^ 1 ^ byte(s)>>7)
	}
	d.code = fec.AppendConvolutional(d.code[:0], d.block[:])
	rest := d.symbols[columns:]
	for _, sent := range d.code[:codeSymbols/8] {
		s := (*[8]int8)(rest)
		rest = rest[8:]
		signs := uint64(byte(s[0])) | uint64(byte(s[1]))<<8 | uint64(byte(s[2]))<<16 | uint64(byte(s[3]))<<24 |
			uint64(byte(s[4]))<<32 | uint64(byte(s[5]))<<40 | uint64(byte(s[6]))<<48 | uint64(byte(s[7]))<<56
		n += bits.OnesCount8(^sent ^ byte(signs>>7&0x0101010101010101*0x8040201008040201>>56))
	}
	for i, s := range rest { // the code's last four, and the three zeros
		n += int(d.code[codeSymbols/8]>>(7-i)&1 ^ 1 ^ byte(s)>>7)
	}
	return n
}
