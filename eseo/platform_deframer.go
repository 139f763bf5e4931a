package eseo

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/linecode"
	"github.com/satcodec/satcodec/link"
)

// How many bits of the opening and the closing flags may be wrong.
const openingTolerance, closingTolerance = 1, 2

func newPlatformDeframer(o link.Options) fec.Deframer {
	d := &platformDecoder{corrector: link.Corrector{Code: platformCode(), Flips: 4, Erasures: 8}}
	sync := link.Sync{Word: platformFlags, Bits: platformFlagBits, Tolerance: openingTolerance}
	if o.Strict {
		sync.Preamble = 16 // or every HDLC preamble would be a row of starts
	}
	return link.Framing{
		Name: FormatPlatform, Sync: sync, Decode: d.decode,
		Shortest: platformBodySymbols(platformMinSize), Longest: platformBodySymbols(platformMaxSize),
	}.NewDeframer()
}

type platformDecoder struct {
	corrector link.Corrector
	symbols   []float32
	word      []byte
	line      linecode.Bits
}

// decode tries each byte as the last. No length is sent, and the parity may hold flags too.
func (d *platformDecoder) decode(body []float32) (frame fec.Frame, need int) {
	end := len(body) - platformFlagBits
	d.word = link.AppendBytes(d.word[:0], body[end:])
	wrongFlagBits := bits.OnesCount16(binary.BigEndian.Uint16(d.word) ^ platformFlags)
	if wrongFlagBits > closingTolerance {
		return fec.Frame{}, len(body) + 8
	}
	wrongBits, ok := d.correct(body[:end])
	if !ok {
		return fec.Frame{}, len(body) + 8
	}
	data := d.unwrap(d.word[:len(d.word)-platformParity])
	if data == nil {
		return fec.Frame{}, len(body) + 8
	}
	return fec.Frame{Data: data, Corrections: wrongFlagBits + wrongBits}, 0
}

// correct sets the word from its symbols.
func (d *platformDecoder) correct(symbols []float32) (wrongBits int, ok bool) {
	d.symbols = append(d.symbols[:0], symbols...)
	for i := 0; i < len(d.symbols); i += 8 {
		slices.Reverse(d.symbols[i : i+8])
	}
	d.word = link.AppendBytes(d.word[:0], d.symbols)
	return d.corrector.Correct(d.word, d.symbols)
}

// unwrap undoes platformData. It returns nil if the data holds no frame.
func (d *platformDecoder) unwrap(data []byte) []byte {
	d.line = d.line[:0]
	for _, b := range data {
		d.line = linecode.AppendBytes(d.line, []byte{bits.Reverse8(b)})
	}
	line, rest := linecode.Unstuff(d.line)
	decoder := linecode.Decoder{Scrambled: true}
	for i, bit := range line {
		line[i] = decoder.Next(bit)
	}
	checked := linecode.PackLowestFirst(data[:0], line)
	end := len(checked) - platformCRCSize
	if len(rest) > 0 || end < platformMinSize {
		return nil
	}
	if binary.BigEndian.Uint16(checked[end:]) != checksum.XMODEM(checked[:end]) {
		return nil
	}
	return slices.Clone(checked[:end])
}
