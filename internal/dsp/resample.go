package dsp

import (
	"math"
	"slices"
)

// A Pulse is the response of a filter. Its times are in seconds.
type Pulse struct {
	At    func(t float64) float64
	Reach float64 // it is zero beyond ± this
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// LowPass returns a filter that is 6 dB down at a cutoff. The more cycles of that
// frequency it reaches to each side, the steeper it is.
func LowPass(cutoff, cycles float64) Pulse {
	reach := cycles / cutoff
	return Pulse{Reach: reach, At: func(t float64) float64 {
		return sinc(2*cutoff*t) * (1 + math.Cos(math.Pi*t/reach))
	}}
}

// RootRaisedCosine returns the pulse of BPSK, with a roll-off of 0.5.
func RootRaisedCosine(baud float64) Pulse {
	const rollOff, symbols = 0.5, 4
	return Pulse{Reach: symbols / baud, At: func(t float64) float64 {
		x := t*baud + 1e-7 // which steps around the formula's removable poles
		top := math.Sin(math.Pi*x*(1-rollOff)) + 4*rollOff*x*math.Cos(math.Pi*x*(1+rollOff))
		return top / (math.Pi * x * (1 - 16*rollOff*rollOff*x*x))
	}}
}

// A Resampler filters a stream and changes its rate. It adds no delay: output n lies
// at the time n over the output's rate.
type Resampler struct {
	taps   []float32 // a set for each fraction of an input sample
	length int
	shift  uint // from a position's fraction to its set
	// Positions in the input have 32 bits of fraction.
	step, position uint64
	input          []float32
}

// NewResampler returns a Resampler whose gain at 0 Hz is 1.
func NewResampler(from, to float64, filter Pulse) *Resampler {
	length := Padded(2*int(filter.Reach*from) + 2)
	// The more input samples an output spans, the less their fractions matter.
	fractionBits := uint(max(6-math.Log2(max(from/to, 1)), 0))
	r := &Resampler{length: length, shift: 32 - fractionBits, step: uint64(math.Round(from / to * (1 << 32)))}
	r.input = make([]float32, length/2-1)
	r.position = 1 << (r.shift - 1) // which rounds to the nearest set
	for set := range 1 << fractionBits {
		centre := float64(length/2-1) + float64(set)/float64(int(1)<<fractionBits)
		taps, sum := make([]float64, length), 0.0
		for i := range taps {
			if t := (float64(i) - centre) / from; math.Abs(t) < filter.Reach {
				taps[i] = filter.At(t)
			}
			sum += taps[i]
		}
		for _, tap := range taps {
			r.taps = append(r.taps, float32(tap/sum))
		}
	}
	return r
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
	position := r.position
	for ; int(position>>32)+r.length <= len(r.input); position += r.step {
		set := int(uint64(uint32(position)) >> r.shift)
		dst = append(dst, Dot(r.taps[set*r.length:][:r.length], r.input[position>>32:]))
	}
	used := min(int(position>>32), len(r.input))
	r.input = r.input[:copy(r.input, r.input[used:])]
	r.position = position - uint64(used)<<32
	return dst
}

// A Mixer moves a frequency to 0 Hz, and then filters and resamples.
type Mixer struct {
	rate      float64
	phase     uint32 // a whole turn is 2³²
	i, q      *Resampler
	mixed     [2][]float32
	resampled [2][]float32
}

// NewMixer returns a Mixer from one rate to another.
func NewMixer(from, to float64, filter Pulse) *Mixer {
	i := NewResampler(from, to, filter)
	return &Mixer{rate: from, i: i, q: i.Clone()}
}

// Append appends the outputs that some more input completes. The phase runs on when
// the frequency changes.
func (m *Mixer) Append(dst, input []complex64, frequency float64) []complex64 {
	const unusedBits = 32 - 12
	step, phase, points := uint32(int64(frequency/m.rate*(1<<32))), m.phase, UnitCircle()
	i := slices.Grow(m.mixed[0][:0], len(input))[:len(input)]
	q := slices.Grow(m.mixed[1][:0], len(input))[:len(input)]
	for n, z := range input {
		z = MulConj(z, points[phase>>unusedBits])
		i[n], q[n] = real(z), imag(z)
		phase += step
	}
	m.phase, m.mixed = phase, [2][]float32{i, q}
	m.resampled[0] = m.i.Append(m.resampled[0][:0], i)
	m.resampled[1] = m.q.Append(m.resampled[1][:0], q)
	for n, x := range m.resampled[0] {
		dst = append(dst, complex(x, m.resampled[1][n]))
	}
	return dst
}

// AppendComplex appends samples as complex numbers: I and Q in turns, or else real ones.
func AppendComplex(dst []complex64, samples []float32, iq bool) []complex64 {
	if !iq {
		for _, x := range samples {
			dst = append(dst, complex(x, 0))
		}
		return dst
	}
	for i := 0; i+1 < len(samples); i += 2 {
		dst = append(dst, complex(samples[i], samples[i+1]))
	}
	return dst
}

// A Discriminator demodulates FM.
type Discriminator struct{ last complex64 }

// Append appends the change of phase at each sample, in half turns.
func (d *Discriminator) Append(dst []float32, input []complex64) []float32 {
	for _, z := range input {
		dst = append(dst, Angle(MulConj(z, d.last))/math.Pi)
		d.last = z
	}
	return dst
}
