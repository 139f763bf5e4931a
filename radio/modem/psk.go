package modem

import (
	"cmp"
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// The carrier's phase is measured over blocks of so many symbols, and so many blocks to each side.
	phaseBlock  = 8
	phaseLevels = oversampling * phaseBlock
	phaseReach  = 12
	// steepestPhase is the error in frequency that the phase can follow, in radians of
	// the squared signal a block. At 1200 baud that is 4 Hz.
	steepestPhase = 0.34
)

// A pskFront makes levels of BPSK: the part of the signal that is in phase with its carrier.
//
// Squaring the signal takes off the data and leaves a line at twice the carrier. A
// [carrierFinder] gets the frequency from that, and the front then follows the phase.
type pskFront struct {
	config   Config
	finder   *carrierFinder
	mixer    *dsp.Mixer
	baseband dsp.Tape[complex64]
	squares  dsp.Tape[complex64] // the mean of each block
	tracker  *dsp.LineTracker

	block     int64   // the next to be turned
	phase     float64 // of the squared signal, unwrapped
	noise     float32 // the power that is out of phase
	complexes []complex64
}

func newPSKFront(c Config) *pskFront {
	return &pskFront{
		config: c, finder: newCarrierFinder(c), tracker: dsp.NewLineTracker(phaseReach, steepestPhase),
		mixer: dsp.NewMixer(float64(c.Rate), oversampling*c.Baud, dsp.RootRaisedCosine(c.Baud)),
	}
}

func (f *pskFront) lookahead() float64 {
	return f.finder.lookahead() + (phaseReach+2)*phaseBlock/f.config.Baud
}

func (f *pskFront) carrier(seconds float64) float64 { return f.finder.frequencyAt(seconds) }

func (f *pskFront) appendLevels(dst, samples []float32) []float32 {
	f.baseband.Forget(f.block * phaseLevels)
	f.squares.Forget(f.block - phaseReach)
	f.complexes = dsp.AppendComplex(f.complexes[:0], samples, f.config.IQ)
	f.finder.push(f.complexes, func(block []complex64, frequency float64) {
		f.baseband.Items = f.mixer.Append(f.baseband.Items, block, frequency)
	})
	for start := f.squares.End() * phaseLevels; start+phaseLevels <= f.baseband.End(); start += phaseLevels {
		var sum complex64
		for _, z := range f.baseband.Between(start, start+phaseLevels) {
			sum += dsp.Mul(z, z)
		}
		f.squares.Add(dsp.Scale(sum, 1.0/phaseLevels))
	}
	for ; f.block+phaseReach < f.squares.End(); f.block++ {
		dst = f.turnBlock(dst)
	}
	return dst
}

// turnBlock appends a block's levels, as log-likelihood ratios. In a fade they are small,
// so that the link's decoder does not trust them.
func (f *pskFront) turnBlock(dst []float32) []float32 {
	const noiseMemory = 0.97
	line, circle := f.tracker.At(&f.squares, f.block), dsp.UnitCircle()
	// Only the phase modulo two turns matters, since it is halved.
	f.phase = math.Mod(f.phase+math.Remainder(float64(dsp.Angle(line.Mean))-f.phase, 2*math.Pi), 4*math.Pi)
	start := len(dst)
	var outOfPhase float32
	for i, z := range f.baseband.Between(f.block*phaseLevels, (f.block+1)*phaseLevels) {
		z = dsp.MulConj(z, circle.At((f.phase+float64(line.Slope)*(float64(i)/phaseLevels-0.5))/2))
		dst = append(dst, real(z))
		outOfPhase += imag(z) * imag(z) / phaseLevels
	}
	f.noise = noiseMemory*cmp.Or(f.noise, outOfPhase) + (1-noiseMemory)*outOfPhase
	// The mean square lacks an eighth of the power at the symbols' middles.
	const leastNoise = 0.02 // of the signal's power, which keeps the ratios finite
	power := dsp.Sqrt(dsp.Power(line.Mean)) * 8 / 7
	scale := 2 * dsp.Sqrt(power) / (f.noise + leastNoise*power + 1e-30)
	for i := range dst[start:] {
		dst[start+i] *= scale
	}
	return dst
}
