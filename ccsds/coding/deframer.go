package coding

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/soft"
)

const (
	markerSymbols = symbolsPerByte * markerSize
	// The coded marker's first 12 symbols depend on the bits before it.
	fixedSymbols = markerSymbols - 12

	// A marker has few wrong symbols, or more that are weak. The codes still work when one
	// symbol in eight is wrong, and such a marker passes 999 times in 1,000.
	fewWrong     = 9
	mostWrong    = 15
	mostMismatch = 0.15
	// convincing is the most wrong symbols in a marker that noise would hardly have made.
	convincing = 6
)

// A codedDeframer finds the marker as the convolutional code sends it, so that no Viterbi decoder
// runs on noise. The marker also tells the polarity, and which symbols are a pair.
//
// A [link.Framing] looks at signs alone. At this link's noise, it would have to allow so many
// wrong ones that false starts took most of the time.
type codedDeframer struct {
	decoder *decoder
	fixed   uint64 // the marker's fixed symbols
	size    int    // the symbols of a block
	window  soft.Window
	signs   uint64  // of the latest symbols, the newest lowest
	pending []start // the oldest first
	upright []float32
}

// A start is a marker whose block has yet to come.
type start struct {
	block    int64 // the position after the marker
	wrong    int
	inverted bool
}

const fixedMask = 1<<fixedSymbols - 1

func newCodedDeframer(d *decoder) *codedDeframer {
	d.inner.viterbi.Code = d.Convolutional.form()
	coded := binary.BigEndian.Uint64(d.appendChannel(nil, markerBytes()))
	return &codedDeframer{decoder: d, fixed: coded & fixedMask, size: d.symbolsIn(d.blockSize())}
}

func (d *codedDeframer) Push(symbols []float32) (frames []fec.Frame) {
	for _, x := range symbols {
		x = soft.Clean(x)
		d.window.Push(x, markerSymbols+d.size)
		d.signs = d.signs<<1 | soft.Bit(x)
		if len(d.pending) > 0 && d.window.End == d.pending[0].block+int64(d.size) {
			frames = d.settle(frames)
		}
		wrong := bits.OnesCount64((d.signs ^ d.fixed) & fixedMask)
		if wrong <= mostWrong {
			d.consider(wrong, false)
		} else if fixedSymbols-wrong <= mostWrong {
			d.consider(fixedSymbols-wrong, true)
		}
	}
	return frames
}

// consider notes a start, if the latest symbols are a marker.
func (d *codedDeframer) consider(wrong int, inverted bool) {
	if d.window.End < markerSymbols {
		return
	}
	expected := d.fixed
	if inverted {
		expected = ^expected
	}
	var sent [8]byte
	binary.BigEndian.PutUint64(sent[:], expected<<(64-fixedSymbols))
	_, mismatch := fec.Mismatch(d.window.From(d.window.End-fixedSymbols), sent[:])
	if wrong <= fewWrong || mismatch <= mostMismatch {
		d.pending = append(d.pending, start{block: d.window.End, wrong: wrong, inverted: inverted})
	}
}

// settle decodes the block of the oldest start, which ends here.
func (d *codedDeframer) settle(frames []fec.Frame) []fec.Frame {
	s := d.pending[0]
	d.pending = slices.Delete(d.pending, 0, 1)
	d.upright = append(d.upright[:0], d.window.From(s.block)...)
	if s.inverted {
		for i, x := range d.upright {
			d.upright[i] = -x
		}
	}
	frame := d.decoder.decode(d.upright)
	if frame.Data == nil {
		return frames
	}
	d.pending = d.pending[:0] // the others lie inside this frame
	frame.Position, frame.Inverted = s.block-markerSymbols, s.inverted
	frame.Corrections += s.wrong
	return append(frames, frame)
}

func (d *codedDeframer) PushBits(bits []byte) []fec.Frame { return soft.PushBits(d, bits) }

func (d *codedDeframer) Close() (err error) {
	if i := slices.IndexFunc(d.pending, func(s start) bool { return s.wrong <= convincing }); i >= 0 {
		block := d.pending[i].block
		found := "the end of the stream after " + strconv.FormatInt(d.window.End-block, 10) + " symbols of its body"
		err = fault.Layer(d.decoder.Name).At(satcodec.ErrLength, "Frame", block-markerSymbols, found, strconv.Itoa(d.size))
	}
	d.window.Reset()
	d.signs, d.pending = 0, d.pending[:0]
	return err
}
