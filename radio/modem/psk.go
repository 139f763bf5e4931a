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
// A [carrierFinder] gets the frequency. The front then takes the phase from the mean of the
// squared signal before and after each place, which is the estimator of Viterbi and Viterbi (1983).
type pskFront struct {
	config   Config
	finder   *carrierFinder
	mixer    *dsp.Mixer
	baseband dsp.Tape[complex64]
	squares  dsp.Tape[complex64] // the mean of each block
	tracker  *dsp.LineTracker

	block int64   // the next to be turned
	phase float64 // of the squared signal, unwrapped
	noise float32 // the power that is out of phase
}

func newPSKFront(c Config) *pskFront {
	return &pskFront{
		config:  c,
		finder:  newCarrierFinder(c),
		tracker: dsp.NewLineTracker(phaseReach, steepestPhase),
		mixer:   dsp.NewMixer(float64(c.Rate), oversampling*c.Baud, dsp.RootRaisedCosine(c.Baud)),
	}
}

func (f *pskFront) lookahead() float64 {
	return f.finder.lookahead() + (phaseReach+2)*phaseBlock/f.config.Baud
}

func (f *pskFront) carrier(seconds float64) float64 { return f.finder.frequencyAt(seconds) }

func (f *pskFront) appendLevels(dst, samples []float32) []float32 {
	f.baseband.Forget(f.block * phaseLevels)
	f.squares.Forget(f.block - phaseReach)
	f.finder.input.Items = dsp.AppendComplex(f.finder.input.Items, samples, f.config.IQ)
	f.finder.advance(func(block []complex64, frequency float64) {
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
	line := f.tracker.At(&f.squares, f.block)
	step := math.Remainder(float64(dsp.Angle(line.Mean))-f.phase, 2*math.Pi)
	f.phase = math.Remainder(f.phase+step, 4*math.Pi) // two turns, since it is halved

	// The carrier's phase is half that of the square.
	phase := (f.phase - float64(line.Slope)/2) / 2
	turn := float64(line.Slope) / phaseLevels / 2
	circle := dsp.UnitCircle()
	levels := extend(&dst, phaseLevels)
	var outOfPhase float32
	for i, z := range f.baseband.Between(f.block*phaseLevels, (f.block+1)*phaseLevels) {
		z = dsp.MulConj(z, circle.At(phase))
		phase += turn
		levels[i] = real(z)
		outOfPhase += imag(z) * imag(z)
	}
	scale := f.likelihoodScale(line.Mean, outOfPhase/phaseLevels)
	for i := range levels {
		levels[i] *= scale
	}
	return dst
}

// likelihoodScale returns twice the signal's size over the noise's power.
func (f *pskFront) likelihoodScale(meanSquare complex64, outOfPhase float32) float32 {
	const (
		noiseMemory = 0.97    // from block to block, which averages about 250 symbols
		leastNoise  = 0.02    // of the signal's power, which keeps the ratios finite
		atMiddles   = 8.0 / 7 // the power at the symbols' middles, over the mean power
	)
	f.noise = noiseMemory*cmp.Or(f.noise, outOfPhase) + (1-noiseMemory)*outOfPhase
	power := atMiddles * dsp.Sqrt(dsp.Power(meanSquare))
	return 2 * dsp.Sqrt(power) / (f.noise + leastNoise*power + tiny)
}
