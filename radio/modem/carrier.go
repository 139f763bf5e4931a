package modem

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// A carrierFinder works on blocks of about so many symbols.
	carrierBlock = 220
	// It weighs the blocks up to so far before and after the one that it decides on.
	carrierBehind, carrierAhead = 3, 2
)

// A carrierFinder finds the carrier of BPSK anywhere in the samples' band.
//
// Squaring all of that band would bury the line in noise. So it first finds where the
// power is, and squares only what lies there.
type carrierFinder struct {
	config      Config
	wide, small *dsp.FFT
	baudBins    float64

	input       dsp.Tape[complex64]
	bins        []complex64
	power       []float32 // by bin, over the last few blocks
	cut, turned []complex64
	lines       dsp.Tape[squaredSpectrum]
	scores      []float32
	found       dsp.Tape[float64] // the frequency for each block
	frequency   float64
}

// A squaredSpectrum is that of one block's square, around twice the centre of its band.
// Noise has a power of 1 there.
type squaredSpectrum struct {
	first int // the bin of power[0]
	power []float32
	// strong says that a line stands out in this block alone, and middle is its bin.
	strong bool
	middle float64
}

func (s *squaredSpectrum) at(bin int) float32 {
	if i := bin - s.first; uint(i) < uint(len(s.power)) {
		return s.power[i]
	}
	return 1
}

func newCarrierFinder(c Config) *carrierFinder {
	size := dsp.PowerOfTwo(carrierBlock * float64(c.Rate) / c.Baud)
	f := &carrierFinder{config: c, wide: dsp.NewFFT(size), baudBins: c.Baud / float64(c.Rate) * float64(size)}
	f.small = dsp.NewFFT(dsp.PowerOfTwo(4.8 * f.baudBins))
	f.bins, f.power = make([]complex64, size), make([]float32, size)
	f.cut, f.turned = make([]complex64, f.small.Size()), make([]complex64, f.small.Size())
	return f
}

func (f *carrierFinder) blockSeconds() float64 {
	return float64(f.wide.Size()) / float64(f.config.Rate)
}

func (f *carrierFinder) lookahead() float64 { return (carrierAhead + 1) * f.blockSeconds() }

func (f *carrierFinder) frequencyAt(seconds float64) float64 {
	return f.found.At(min(max(int64(seconds/f.blockSeconds()), f.found.Start), f.found.End()-1))
}

// push calls mix with each block whose carrier is settled.
func (f *carrierFinder) push(samples []complex64, mix func(block []complex64, frequency float64)) {
	const keptBlocks = 256
	size := int64(f.wide.Size())
	f.input.Forget(f.found.End() * size)
	f.found.Forget(f.found.End() - keptBlocks)
	f.input.Add(samples...)
	for (f.lines.End()+1)*size <= f.input.End() {
		f.measure(f.input.Between(f.lines.End()*size, f.input.End()))
		if block := f.found.End(); block+carrierAhead < f.lines.End() {
			sweep, swept := f.followSweep(block)
			if !swept {
				f.decide(block)
			}
			f.found.Add(f.frequency)
			const parts = 8
			for part := range int64(parts) {
				start := block*size + part*size/parts
				mix(f.input.Between(start, start+size/parts), f.frequency+sweep*((float64(part)+0.5)/parts-0.5))
			}
		}
	}
}

// centre returns the bin in the middle of the strongest band that is a baud rate wide.
func (f *carrierFinder) centre() int {
	const memory = 0.6
	size, half := len(f.power), int(f.baudBins/2)
	low, high := -size/2, size/2
	if !f.config.IQ {
		low, high = half, size/2-half
	}
	for i := low - half; i < high+half; i++ {
		bin := i & (size - 1)
		f.power[bin] = memory*f.power[bin] + dsp.Power(f.bins[bin])
	}
	var sum, most float64
	best := low
	for i := low - half; i < high+half; i++ {
		sum += float64(f.power[i&(size-1)])
		if i-2*half < low-half {
			continue
		}
		if sum > most {
			best, most = i-half, sum
		}
		sum -= float64(f.power[(i-2*half)&(size-1)])
	}
	return best
}

func (f *carrierFinder) measure(block []complex64) {
	f.wide.Transform(f.bins, block)
	centre, size, small := f.centre(), f.wide.Size(), f.small.Size()
	// The band's centre may be off by half a baud rate where the noise is not white.
	reach := int(1.1 * f.baudBins)
	clear(f.cut)
	var total float32
	for i := -reach; i <= reach; i++ {
		if f.config.IQ || 0 < centre+i && centre+i < size/2 {
			edge := float32(i) / float32(reach+1)
			z := dsp.Scale(f.bins[(centre+i)&(size-1)], 1-edge*edge)
			f.cut[i&(small-1)] = z
			total += dsp.Power(z)
		}
	}
	// Two forward transforms turn time around, so the spectrum comes out mirrored.
	f.small.Transform(f.turned, f.cut)
	for i, z := range f.turned {
		f.cut[i] = dsp.Scale(dsp.Mul(z, z), 1/(total+1e-30))
	}
	f.small.Transform(f.turned, f.cut)
	line := squaredSpectrum{first: 2*centre - reach, power: make([]float32, 2*reach+1)}
	var sum float32
	for i := range line.power {
		line.power[i] = dsp.Power(f.turned[(reach-i)&(small-1)])
		sum += line.power[i]
	}
	for i := range line.power {
		line.power[i] *= float32(len(line.power)) / (sum + 1e-30)
	}
	line.locate()
	f.lines.Forget(f.found.End() - carrierBehind)
	f.lines.Add(line)
}

// locate finds a line that is strong, even if a fast drift has smeared it over several bins.
func (s *squaredSpectrum) locate() {
	const width, significant = 9, 40
	var sum, most float32
	end := 0
	for i, power := range s.power {
		sum += power
		if i >= width {
			sum -= s.power[i-width]
		}
		if sum > most {
			most, end = sum, i+1
		}
	}
	s.strong = most > significant
	var moment, mass float64
	for i := max(end-width-2, 0); s.strong && i < min(end+2, len(s.power)); i++ {
		excess := float64(max(s.power[i]-2, 0))
		moment, mass = moment+excess*float64(i), mass+excess
	}
	s.middle = float64(s.first) + moment/(mass+1e-30)
}

// followSweep sets the frequency of a strong carrier that drifts by a bin or more in each
// block, as Doppler does where nothing corrects it. It returns the drift over the block.
func (f *carrierFinder) followSweep(block int64) (hertz float64, swept bool) {
	const slowest, fastest = 1.2, 16 // bins a block
	before, own, after := f.lines.At(block-1), f.lines.At(block), f.lines.At(block+1)
	var steps []float64
	if step := own.middle - before.middle; before.strong && math.Abs(step) < fastest {
		steps = append(steps, step)
	}
	if step := after.middle - own.middle; after.strong && math.Abs(step) < fastest {
		steps = append(steps, step)
	}
	if !own.strong || len(steps) == 0 {
		return 0, false
	}
	first, last := steps[0], steps[len(steps)-1]
	if first*last <= 0 || math.Abs(first+last)/2 < slowest {
		return 0, false
	}
	toHertz := 1 / (2 * f.blockSeconds())
	f.frequency = (own.middle + (last-first)/4) * toHertz
	return (first + last) / 2 * toHertz, true
}

// decide sets the frequency for a block. Where no line stands out, as in a fade, it
// keeps the last one.
func (f *carrierFinder) decide(block int64) {
	// A line drifts, and may fall between two bins. So its score takes in the neighbours.
	const spread, significant = 2, 2.4
	own := f.lines.At(block)
	f.scores = zeroed(f.scores, len(own.power))
	var total float32
	for distance := int64(-carrierBehind); distance <= carrierAhead; distance++ {
		line, weight := f.lines.At(block+distance), 1-0.22*float32(max(distance, -distance))
		total += weight
		for i := range f.scores {
			f.scores[i] += weight * (line.at(own.first+i) - 1)
		}
	}
	best, most := -1, significant*total
	for i := spread; i+spread < len(f.scores); i++ {
		if score := f.scores[i] + (f.scores[i-1]+f.scores[i+1])/2; score > most {
			best, most = i, score
		}
	}
	if best < 0 {
		return
	}
	var moment, mass float64
	for i := -spread; i <= spread; i++ {
		score := float64(max(f.scores[best+i], 0))
		moment, mass = moment+score*score*float64(i), mass+score*score
	}
	f.frequency = (float64(own.first+best) + moment/mass) / 2 / f.blockSeconds()
}
