package ao40

import (
	"math/bits"
	"slices"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/soft"
)

// A Deframer is a [fec.Deframer] of the long form. The zero Deframer is ready for use.
//
// It tries each place where the sync bits stand out of the noise, and the place
// right after a frame whatever they are.
type Deframer struct {
	form   *form // nil for long
	strict bool

	window       soft.Window
	search       syncSearch
	settled      int64 // the end of the last frame, or 0
	lastInverted bool
	memory       *workingMemory // made when it is first needed
}

type workingMemory struct {
	decoder Decoder
	scaled  [FrameSymbols]int8
}

// Push implements [fec.Deframer].
func (d *Deframer) Push(symbols []float32) (frames []fec.Frame) {
	if d.form == nil {
		d.form = &long
	}
	f := d.form
	size, word, wordBits := f.symbols(), f.syncWord(), f.syncWordBits()
	mask := ^uint64(0) >> (64 - wordBits)
	for _, x := range symbols {
		x = soft.Clean(x)
		d.window.Push(x, size)
		wrong := bits.OnesCount64((d.search.push(soft.Bit(x), f.rows) ^ word) & mask)
		start := d.window.End - int64(size)
		if wrong > f.manyWrong && wordBits-wrong > f.manyWrong && start != d.settled {
			continue
		}
		if frame, ok := d.try(start, wrong); ok {
			frames = append(frames, frame)
			d.settled, d.lastInverted = d.window.End, frame.Inverted
		}
	}
	return frames
}

// try decodes the frame at a place, if the sync shows there or a frame has just ended.
func (d *Deframer) try(start int64, wrong int) (frame fec.Frame, ok bool) {
	f := d.form
	follows := d.settled > 0 && start == d.settled
	inverted := 2*wrong > f.syncWordBits()
	if inverted {
		wrong = f.syncWordBits() - wrong
	}
	if start < 0 || wrong > f.manyWrong && !follows {
		return fec.Frame{}, false
	}
	received := d.window.From(start)
	sync := quality{wrong: wrong, sigmas: f.sigmas(received)}
	if !sync.meets(f.worthTrying) {
		if !follows {
			return fec.Frame{}, false
		}
		inverted = d.lastInverted
	}
	// Erasures take most of the time, which a receiver cannot spare for noise. In the short
	// form, which has only one word, they would also let noise decode.
	erasing := sync.meets(f.convincing) || f.words == 2 && (follows || !d.strict)
	frame, ok = d.decode(received, inverted, erasing)
	frame.Position = start
	return frame, ok
}

func (d *Deframer) decode(received []float32, inverted, erasing bool) (fec.Frame, bool) {
	if d.memory == nil {
		d.memory = new(workingMemory)
	}
	var space [FrameSize]byte
	decoder, scaled, data := &d.memory.decoder, d.memory.scaled[:len(received)], space[:d.form.frameSize()]
	if !quantise(scaled, received, inverted) || !decoder.decode(d.form, data, scaled, erasing) {
		return fec.Frame{}, false
	}
	if d.form.hasCRC && !hasValidCRC(data) {
		return fec.Frame{}, false
	}
	return fec.Frame{Data: slices.Clone(data), Corrections: decoder.countErrors(), Inverted: inverted}, true
}

// PushBits implements [fec.Deframer].
func (d *Deframer) PushBits(bits []byte) []fec.Frame { return soft.PushBits(d, bits) }

// Close implements [fec.Deframer]. The sync bits are spread over the whole
// frame, so a cut one is noticed only if about half of it came, or a sixth if it
// starts the stream or follows another.
func (d *Deframer) Close() (err error) {
	if d.window.End > 0 {
		err = d.search.cutFrame(d.form, d.settled, d.window.End)
	}
	d.window.Reset()
	d.search, d.settled = syncSearch{}, 0
	return err
}
