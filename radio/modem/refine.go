package modem

import (
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

// refineLag is the symbols whose phases are averaged, on each side of a place. More would
// average more noise away, but could tell only smaller errors in frequency.
const refineLag = 6

// A refiner makes decision-directed estimates: it takes the decided phase off the signal,
// after which a perfect one would stand still, and measures how it moves.
type refiner struct {
	// For each symbol:
	residues  []complex64 // the sum of its samples, without the decided phase
	moments   []complex64 // the same, with each sample weighted by the decided frequency
	steepness []float32   // the mean square of that frequency
	phases    []float64   // the decided phase at its middle

	turns, complexScratch []complex64
	misses, scratch       []float32
}

func (r *refiner) removeData(shape *phaseShape, samples [][oversampling]complex64, soft []float32) {
	n := len(soft)
	r.residues = resized(r.residues, n)
	r.moments = resized(r.moments, n)
	r.steepness = resized(r.steepness, n)
	r.phases = resized(r.phases, n)
	circle := dsp.UnitCircle()
	var phase float64
	pattern := isPositive(soft[0]) * (patterns - 1) // as if the first symbol had gone before too
	for k := range soft {
		next := soft[min(k+1, n-1)]
		pattern = (pattern<<1 | isPositive(next)) & (patterns - 1)
		waves, slopes := &shape.waves[pattern], &shape.slopes[pattern]
		var residue, moment complex64
		for i, z := range &samples[k] {
			z = dsp.MulConj(z, waves[i])
			residue += z
			moment += dsp.Scale(z, slopes[i])
		}
		back := circle.At(-phase)
		r.residues[k] = dsp.Mul(residue, back)
		r.moments[k] = dsp.Mul(moment, back)
		r.steepness[k] = shape.steepness[pattern]
		advance := float64(shape.advances[pattern])
		r.phases[k] = phase + advance/2
		phase += advance
	}
}

// correctTiming uses that a signal which is early is ahead in phase where its frequency is
// high, and behind where it is low.
func (r *refiner) correctTiming(strobes []float64) {
	const (
		reach       = 300  // symbols, over which a clock is steady
		largestStep = 0.25 // symbols, beyond which the error is not in proportion
		leastWeight = 1e-3 // below which there is no signal to measure
	)
	n := len(r.residues)
	r.misses = resized(r.misses, n)
	weights := r.steepness
	var sum complex128 // of the residues within refineLag
	for _, z := range r.residues[:refineLag] {
		sum += complex128(z)
	}
	for k := range n {
		if k+refineLag < n {
			sum += complex128(r.residues[k+refineLag])
		}
		reference := complex64(sum)
		if k >= refineLag {
			sum -= complex128(r.residues[k-refineLag])
		}
		// Squaring the reference's size keeps noise, which fits badly, from counting much.
		fit := dsp.Power(reference)
		r.misses[k] = fit * imag(dsp.MulConj(r.moments[k], reference))
		weights[k] *= fit * fit / (2*refineLag + 1)
	}
	normalise(r.misses, weights)
	slidingSum(r.misses, reach, &r.scratch)
	slidingSum(weights, reach, &r.scratch)
	for k, weight := range weights {
		if weight > leastWeight {
			strobes[k] -= oversampling * float64(clamp(r.misses[k]/weight, largestStep))
		}
	}
}

// normalise scales numerators and denominators alike, so that the largest of the latter is 1.
func normalise(top, bottom []float32) {
	largest := slices.Max(bottom)
	if largest <= 0 {
		return
	}
	for k := range top {
		top[k] /= largest
		bottom[k] /= largest
	}
}

// correctFrequencies compares the phase after each place with that before it. An error in
// frequency shows everywhere, and one in the index in step with the data. It returns the
// ratio of the true index to the one that was assumed.
func (r *refiner) correctFrequencies(frequencies []float32, wander int) (ratio float64) {
	const largestStep = 0.2 // of the index, beyond which the error is not in proportion
	n := len(r.residues)
	r.turns = zeroed(r.turns, n)
	var top, bottom float64
	for k := refineLag; k+refineLag <= n; k++ {
		before := r.residues[k-refineLag:][:refineLag]
		after := r.residues[k:][:refineLag]
		phases := r.phases[k-refineLag:][:2*refineLag]
		var sumBefore, sumAfter complex64
		var swing float64 // of the decided phase
		for i := range refineLag {
			sumBefore += before[i]
			sumAfter += after[i]
			swing += phases[refineLag+i] - phases[i]
		}
		swing *= 1.0 / refineLag
		turn := dsp.MulConj(sumAfter, sumBefore)
		r.turns[k] = turn
		top += float64(imag(turn)) * swing
		bottom += float64(real(turn)) * swing * swing
	}
	slidingSum(r.turns, wander, &r.complexScratch)
	for k, turn := range r.turns {
		frequencies[k] += dsp.Angle(turn) / refineLag
	}
	if !(bottom > 0) {
		return 1
	}
	return 1 + clamp(top/bottom, largestStep)
}
