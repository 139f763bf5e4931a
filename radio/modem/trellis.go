package modem

import (
	"math"
	"math/cmplx"
	"sync"

	"github.com/satcodec/satcodec/internal/dsp"
)

// gaussianBT is the width of GFSK's filter, times the length of a symbol.
const gaussianBT = 0.5

// phasePulse returns how much of a symbol's change of phase has happened at a time, in
// symbols from its start.
func phasePulse(t float64, gaussian bool) float64 {
	if !gaussian {
		return min(max(t, 0), 1)
	}
	sigma := math.Sqrt(math.Ln2) / (2 * math.Pi * gaussianBT)
	// ramp is max(x, 0) after the filter.
	ramp := func(x float64) float64 {
		z := x / sigma
		below := math.Erfc(-z/math.Sqrt2) / 2
		density := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
		return x*below + sigma*density
	}
	return ramp(t) - ramp(t-1)
}

// patterns counts the values of a symbol and its two neighbours, the latest lowest.
const patterns = 8

// A phaseShape has the course of the phase through one symbol, for each pattern.
type phaseShape struct {
	waves     [patterns][oversampling]complex64 // from the symbol's start
	slopes    [patterns][oversampling]float32   // in radians a symbol
	steepness [patterns]float32                 // the mean square of the slopes
	advances  [patterns]float32                 // over the whole symbol
	rewinds   [patterns]complex64               // the same as a turn
}

// A phaseCourse has each pattern's phase at the ends of a symbol's quarters, from the
// symbol's start and at an index of 1.
type phaseCourse [patterns][oversampling + 1]float64

var (
	squareCourse   = sync.OnceValue(func() *phaseCourse { return newPhaseCourse(false) })
	gaussianCourse = sync.OnceValue(func() *phaseCourse { return newPhaseCourse(true) })
)

func newPhaseCourse(gaussian bool) *phaseCourse {
	course := new(phaseCourse)
	for pattern := range course {
		for i := range course[pattern] {
			t := float64(i) / oversampling
			for bit := range 3 {
				start := float64(1 - bit) // of the next symbol, this one and the last
				share := phasePulse(t-start, gaussian) - phasePulse(-start, gaussian)
				course[pattern][i] += math.Pi * float64(symbolOf(pattern, bit)) * share
			}
		}
	}
	return course
}

func (s *phaseShape) set(index float64, gaussian bool) {
	course := squareCourse()
	if gaussian {
		course = gaussianCourse()
	}
	for pattern, phases := range course {
		s.steepness[pattern] = 0
		for i := range oversampling {
			from, to := index*phases[i], index*phases[i+1]
			slope := float32((to - from) * oversampling)
			s.waves[pattern][i] = complex64(cmplx.Rect(1, (from+to)/2))
			s.slopes[pattern][i] = slope
			s.steepness[pattern] += slope * slope / oversampling
		}
		advance := index * phases[oversampling]
		s.advances[pattern] = float32(advance)
		s.rewinds[pattern] = complex64(cmplx.Rect(1, advance))
	}
}

// A phaseTrellis finds the likeliest symbols without knowing the carrier's phase, by
// per-survivor processing (Raheli, Polydoros and Tzou, 1995). Each surviving sequence
// carries a reference of its own: the sum of its recent symbols, turned back by the phase
// that it says they have. A symbol scores what it adds to the size of that sum.
type phaseTrellis struct {
	steps []trellisStep
	soft  []float32
}

// A trellisStep has the scores of the states before a symbol, and of the branches from
// them. A state is the last three symbols. A branch adds the next as its lowest bit.
type trellisStep struct {
	scores   [patterns]float32
	branches [2 * patterns]float32
}

// detect returns soft symbols, which are valid until the next call.
func (t *phaseTrellis) detect(shape *phaseShape, samples [][oversampling]complex64, memory float32) []float32 {
	t.steps = resized(t.steps, len(samples))
	var scores, sizes [patterns]float32
	var references [patterns]complex64
	for k := range samples {
		step := &t.steps[k]
		step.scores = scores
		matches := shape.correlate(&samples[k])
		oldReferences, oldSizes := references, sizes
		for state, match := range &matches {
			// Two states lead here, which differ in their oldest symbol.
			low, high := state/2, state/2+patterns/2
			sums := [2]complex64{oldReferences[low] + match, oldReferences[high] + match}
			lengths := [2]float32{dsp.Sqrt(dsp.Power(sums[0])), dsp.Sqrt(dsp.Power(sums[1]))}
			lowGain, highGain := lengths[0]-oldSizes[low], lengths[1]-oldSizes[high]
			step.branches[state] = lowGain
			step.branches[state+patterns] = highGain

			totals := [2]float32{step.scores[low] + lowGain, step.scores[high] + highGain}
			winner := isPositive(totals[1]-totals[0]) & 1   // the mask spares the checks of bounds
			scores[state] = totals[winner] - step.scores[0] // which keeps the scores small
			sizes[state] = memory * lengths[winner]
			references[state] = dsp.Scale(dsp.Mul(sums[winner], shape.rewinds[state]), memory)
		}
	}
	return t.weighBackwards()
}

// correlate matches one symbol's samples with each pattern. The opposite pattern has the
// conjugate wave, so the two share their products.
func (s *phaseShape) correlate(samples *[oversampling]complex64) (matches [patterns]complex64) {
	for pattern := range patterns / 2 {
		var withReal, withImaginary complex64
		for i, z := range samples {
			withReal += dsp.Scale(z, real(s.waves[pattern][i]))
			withImaginary += dsp.Scale(z, imag(s.waves[pattern][i]))
		}
		turned := complex(imag(withImaginary), -real(withImaginary))
		matches[pattern] = withReal + turned
		matches[patterns-1-pattern] = withReal - turned
	}
	return matches
}

// weighBackwards gives each symbol the difference between the best sequences with either
// value. It is the backward half of the max-log form of the BCJR algorithm.
func (t *phaseTrellis) weighBackwards() []float32 {
	t.soft = resized(t.soft, len(t.steps))
	var later [patterns]float32
	for k := len(t.steps) - 1; k >= 0; k-- {
		step, next := &t.steps[k], later
		var through [patterns]float32
		for state := range later {
			zero := step.branches[2*state] + next[2*state%patterns]
			one := step.branches[2*state+1] + next[(2*state+1)%patterns]
			later[state] = larger(zero, one) - next[0]
			through[state] = step.scores[state] + later[state]
		}
		// The step's own symbol is the lowest bit of the state before it.
		asOne := largestOf(through[1], through[3], through[5], through[7])
		asZero := largestOf(through[0], through[2], through[4], through[6])
		t.soft[k] = asOne - asZero
	}
	return t.soft
}
