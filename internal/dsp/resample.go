package dsp

import (
	"math"
	"math/bits"
	"slices"
)

const (
	// A position counts input samples, with so many bits of fraction.
	fractionBits = 32
	oneSample    = 1 << fractionBits
	// timingBits gives 32 to 64 sets of taps for a sample at the lower rate. An output is then
	// at most 1/64 of such a sample off, and the error of a tone at a quarter of that rate is
	// 36 dB down on average.
	timingBits = 6
)

// A Resampler filters a stream and changes its rate. It adds no delay: output n lies
// at the time n over the output's rate.
//
// It is a polyphase filter bank, in which each output takes the set of taps that is nearest
// to its place between two inputs (Crochiere and Rabiner, Multirate Digital Signal
// Processing, 1983).
type Resampler struct {
	bank     filterBank
	position uint64 // of the next output's first input
	input    []float32
}

// A filterBank is the part of a Resampler that never changes.
type filterBank struct {
	taps   []float32 // a set for each fraction of an input sample
	length int       // of a set, a multiple of Lanes
	shift  uint      // from a position's fraction to its set
	step   uint64    // from one output's position to the next
}

// NewResampler returns a Resampler whose gain at 0 Hz is 1.
func NewResampler(from, to float64, filter Pulse) *Resampler {
	bank := newFilterBank(from, to, filter)
	return &Resampler{
		bank:     bank,
		position: 1 << (bank.shift - 1),        // half a set, which rounds to the nearest
		input:    make([]float32, bank.lead()), // silence before the first sample
	}
}

func newFilterBank(from, to float64, filter Pulse) filterBank {
	b := filterBank{
		length: Padded(2*int(filter.Reach*from) + 2),
		step:   uint64(math.Round(from / to * oneSample)),
	}
	// The more input samples an output spans, the less their fractions matter.
	span := max(from/to, 1)
	setBits := int(max(timingBits-math.Log2(span), 0))
	// A step such as 1.25 meets only a few fractions.
	stepBits := fractionBits - bits.TrailingZeros32(uint32(b.step))
	setBits = min(setBits, stepBits)
	b.shift = uint(fractionBits - setBits)

	sets := 1 << setBits
	b.taps = make([]float32, 0, sets*b.length)
	response := make([]float64, b.length)
	for set := range sets {
		centre := float64(b.lead()) + float64(set)/float64(sets)
		gain := filter.sample(response, centre, from)
		for _, tap := range response {
			b.taps = append(b.taps, float32(tap/gain))
		}
	}
	return b
}

// lead returns how many taps come before the centre of the first set.
func (b *filterBank) lead() int { return b.length/2 - 1 }

// sample fills taps with the pulse at a rate, around some index, and returns their sum.
func (p Pulse) sample(taps []float64, centre, rate float64) (sum float64) {
	clear(taps)
	for i := range taps {
		t := (float64(i) - centre) / rate
		if math.Abs(t) < p.Reach {
			taps[i] = p.At(t)
			sum += taps[i]
		}
	}
	return sum
}

// Clone returns a Resampler with the same filter and state.
func (r *Resampler) Clone() *Resampler {
	c := *r
	c.input = slices.Clone(r.input)
	return &c
}

// Append appends the outputs that some more input completes.
func (r *Resampler) Append(dst, input []float32) []float32 {
	r.input = append(r.input, input...)
	return r.drain(dst)
}

// room adds n inputs, which the caller must set.
func (r *Resampler) room(n int) (added []float32) {
	r.input, added = extend(r.input, n)
	return added
}

// drain appends every output that is complete, and forgets the input that no other needs.
func (r *Resampler) drain(dst []float32) []float32 {
	dst, added := extend(dst, r.complete())
	n := kernelShare(len(added))
	if n > 0 {
		filterAVX2(added[:n], r.input, &r.bank, r.position)
	}
	r.position += uint64(n) * r.bank.step
	for i := n; i < len(added); i++ {
		added[i] = Dot(r.bank.tapsAt(r.position), r.input[r.position/oneSample:])
		r.position += r.bank.step
	}

	used := min(r.position/oneSample, uint64(len(r.input)))
	kept := copy(r.input, r.input[used:])
	r.input = r.input[:kept]
	r.position -= used * oneSample
	return dst
}

// complete returns how many outputs have all of their input.
func (r *Resampler) complete() int {
	starts := max(len(r.input)-r.bank.length+1, 0)
	end := uint64(starts) * oneSample
	if r.position >= end {
		return 0
	}
	return int((end-1-r.position)/r.bank.step) + 1
}

func (b *filterBank) tapsAt(position uint64) []float32 {
	fraction := position % oneSample
	start := int(fraction>>b.shift) * b.length
	return b.taps[start : start+b.length]
}
