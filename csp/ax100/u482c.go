package ax100

import (
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

// u482c has three times as many Golay words as asmGolay, and so allows fewer errors.
var u482c = mode{
	name: "u482c", marker: 0xC3AA6655, coding: Parity | Randomizer, statesCoding: true,
	mostErrors: tolerance{marker: 7, header: 10, convincing: 6},
}

// mostUncheckedErrors is the wrong bits in a header that has no parity after it. Noise makes
// such a header once in 10⁸ symbols.
const mostUncheckedErrors = 4

// U482CLink returns the link of the U482C radio.
//
//	preamble  marker    Golay word  body
//	55…       C3AA6655  3 bytes     up to 255 bytes
//
// The Golay word holds the body's [Coding] and size. The link sends Parity and Randomizer, and
// takes any coding that has Parity. The link u482c-unchecked of [Presets] takes the others too.
func U482CLink() link.Link { return u482c.link(u482cSignal()) }

func uncheckedU482CLink() link.Link {
	m := u482c
	m.name, m.unchecked = "u482c-unchecked", true
	return m.link(u482cSignal())
}

func u482cSignal() satcodec.Signal {
	return satcodec.Signal{Modulation: satcodec.AFSK, Baud: 4800, Mark: 2400, Space: 4800}
}

// EncodeU482C returns a frame's channel bits on [U482CLink] with any coding. The body has 255 bytes
// at most, which leaves 94 for a frame that takes all three steps.
func EncodeU482C(frame []byte, coding Coding) ([]byte, error) {
	if coding&^allCodings != 0 {
		return nil, fault.Layer(u482c.name).Unfit("Coding", fault.None, fmt.Sprintf("%#x", uint16(coding)), "any of Parity, Randomizer and Convolutional")
	}
	m := u482c
	m.coding = coding
	return m.encode(frame)
}

const innerCode = fec.ConvolutionalNASADSNUninverted

// An innerDecoder undoes the convolutional code.
type innerDecoder struct {
	viterbi    fec.Viterbi
	symbols    []int8
	margins    []uint16
	confidence []float32
}

// decode fills a word from its body's symbols.
func (d *innerDecoder) decode(word []byte, body []float32, inverted bool) {
	d.symbols = fec.AppendQuantized(d.symbols[:0], body[:fec.ConvolutionalSymbols(len(word))])
	if inverted {
		for i, s := range d.symbols {
			d.symbols[i] = -s
		}
	}
	d.viterbi.Code = innerCode
	_ = d.viterbi.Decode(word, d.symbols, nil) // the sizes agree
}

// weigh returns the confidence in each byte of the word that was just decoded.
func (d *innerDecoder) weigh(word []byte) []float32 {
	d.margins, _ = d.viterbi.Confidence(d.margins[:0], word, d.symbols, nil) // the sizes agree
	d.confidence = d.confidence[:0]
	for _, margin := range d.margins {
		d.confidence = append(d.confidence, float32(margin))
	}
	return d.confidence
}
