package modem

import (
	"math"
	"math/cmplx"
	"slices"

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
		return x*math.Erfc(-x/sigma/math.Sqrt2)/2 + sigma*math.Exp(-x*x/(2*sigma*sigma))/math.Sqrt(2*math.Pi)
	}
	return ramp(t) - ramp(t-1)
}

// patterns counts the values of a symbol and its two neighbours, the latest lowest.
const patterns = 8

// A phaseShape has the course of the phase through one symbol, for each pattern.
type phaseShape struct {
	waves    [patterns][oversampling]complex64 // from the symbol's start
	slopes   [patterns][oversampling]float32   // in radians a symbol
	advances [patterns]float32                 // over the whole symbol
	rewinds  [patterns]complex64               // the same as a turn
}

func (s *phaseShape) set(index float64, gaussian bool) {
	for pattern := range patterns {
		phase := func(t float64) (sum float64) {
			for bit := range 3 {
				start := float64(1 - bit)
				sum += float64(symbolOf(pattern, bit)) * (phasePulse(t-start, gaussian) - phasePulse(-start, gaussian))
			}
			return math.Pi * index * sum
		}
		for i := range oversampling {
			from, to := phase(float64(i)/oversampling), phase(float64(i+1)/oversampling)
			s.waves[pattern][i] = complex64(cmplx.Rect(1, (from+to)/2))
			s.slopes[pattern][i] = float32((to - from) * oversampling)
		}
		s.advances[pattern] = float32(phase(1))
		s.rewinds[pattern] = complex64(cmplx.Rect(1, phase(1)))
	}
}

// A phaseTrellis finds the likeliest symbols without knowing the carrier's phase. Each
// surviving sequence carries a reference of its own: the sum of its recent symbols,
// turned back by the phase that it says they have. A symbol scores what it adds to the
// size of that sum.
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
	t.steps = slices.Grow(t.steps[:0], len(samples))[:len(samples)]
	var scores, sizes [patterns]float32
	var references [patterns]complex64
	for k := range samples {
		step := &t.steps[k]
		step.scores = scores
		matches := shape.correlate(&samples[k])
		oldReferences, oldSizes := references, sizes
		for state, match := range &matches {
			var sums [2]complex64
			var lengths, totals [2]float32
			for i := range sums {
				from := state>>1 + i*patterns/2
				sums[i] = oldReferences[from] + match
				lengths[i] = dsp.Sqrt(dsp.Power(sums[i]))
				step.branches[state+i*patterns] = lengths[i] - oldSizes[from]
				totals[i] = step.scores[from] + lengths[i] - oldSizes[from]
			}
			winner := math.Float32bits(totals[0]-totals[1]) >> 31
			scores[state], sizes[state] = totals[winner]-step.scores[0], memory*lengths[winner]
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
		matches[pattern], matches[patterns-1-pattern] = withReal+turned, withReal-turned
	}
	return matches
}

// weighBackwards gives each symbol the difference between the best sequences with either value.
func (t *phaseTrellis) weighBackwards() []float32 {
	t.soft = zeroed(t.soft, len(t.steps))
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
		t.soft[k] = larger(larger(through[1], through[3]), larger(through[5], through[7])) -
			larger(larger(through[0], through[2]), larger(through[4], through[6]))
	}
	return t.soft
}
