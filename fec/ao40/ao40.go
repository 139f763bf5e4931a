// Package ao40 is the forward error correction of AO-40, which ESEO and the
// FUNcube satellites use, with its short form and the forms that have a CRC.
//
// A frame's 256 bytes become two interleaved (160,128) Reed-Solomon words,
// which are randomized and convolutionally encoded. With 65 sync bits in front
// and 3 zeros behind, the 5,200 symbols are written in rows of 65 and sent by
// columns. Symbols here are those after differential detection. On FSK there is
// no differential coding.
//
// The short form has one such word, of 128 bytes. With 80 sync bits in front, its
// 2,652 symbols are written in rows of 52.
package ao40

import (
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Format names the long form with no CRC, which [Encode] and the deframers serve.
const Format satcodec.Format = "ao40"

const layer = fault.Layer(Format)

// The size of a frame, in bytes and on the channel.
const (
	FrameSize    = 256
	FrameSymbols = rows * columns
)

const (
	dataSize, wordSize = 128, 160

	// These are of the long form, which is the larger in every way.
	rows, columns = 80, 65
	blockSize     = 2 * wordSize
	codeSymbols   = 16*blockSize + 12

	longSync  = "11111110000111011110010110010010000001000100110001011101011011000"
	shortSync = longSync + "001100110101001"
)

// A form is one shape of frame.
type form struct {
	name          satcodec.Format
	words         int
	rows, columns int
	sync          string // the first row, and in the short form a part of the second
	hasCRC        bool
	thresholds
}

var (
	long = form{
		name: Format, words: 2, rows: rows, columns: columns, sync: longSync,
		thresholds: thresholds{manyWrong: 22, worthTrying: quality{wrong: 15, sigmas: 3.7}, convincing: quality{wrong: 13, sigmas: 4.3}},
	}
	short = form{
		name: "ao40-short", words: 1, rows: 51, columns: 52, sync: shortSync,
		thresholds: thresholds{manyWrong: 16, worthTrying: quality{wrong: 10, sigmas: 4.2}, convincing: quality{wrong: 7, sigmas: 5.1}},
	}
)

func (f *form) frameSize() int   { return f.words * dataSize }
func (f *form) blockSize() int   { return f.words * wordSize }
func (f *form) codeSymbols() int { return fec.ConvolutionalSymbols(f.blockSize()) }
func (f *form) symbols() int     { return f.rows * f.columns }

// place returns where the interleaver sends a symbol, counted from the first of the sync.
func (f *form) place(symbol int) int { return f.rows*(symbol%f.columns) + symbol/f.columns }

// syncSign returns +1 or -1 for a bit of the sync.
func syncSign(bit byte) int { return 2*int(bit&1) - 1 }

// Encode returns a frame's 5,200 channel bits, packed.
func Encode(frame []byte) ([]byte, error) { return long.encode(frame) }

func (f *form) encode(frame []byte) ([]byte, error) {
	if len(frame) != f.frameSize() {
		return nil, fault.Layer(f.name).Unfit("Frame", 0, fault.Bytes(len(frame)), strconv.Itoa(f.frameSize()))
	}
	if f.hasCRC && !hasValidCRC(frame) {
		return nil, crcError(f.name, frame)
	}
	block := make([]byte, f.blockSize())
	copy(block, frame)
	if err := fec.CCSDS().EncodeInterleaved(block, f.words); err != nil {
		return nil, err
	}
	fec.Randomize(block)
	code := fec.AppendConvolutional(nil, block)
	out := make([]byte, (f.symbols()+7)/8)
	for k := range len(f.sync) + f.codeSymbols() {
		at := f.place(k)
		out[at/8] |= f.bit(code, k) << (7 - at%8)
	}
	return out, nil
}

// bit returns one of the symbols that the interleaver is given: the sync, and then the code.
func (f *form) bit(code []byte, symbol int) byte {
	if symbol < len(f.sync) {
		return f.sync[symbol] & 1
	}
	i := symbol - len(f.sync)
	return code[i/8] >> (7 - i%8) & 1
}
