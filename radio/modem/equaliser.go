package modem

import (
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// The equaliser's filter has two taps a symbol, and reaches this many to each side.
	filterReach = 6
	filterTaps  = 2*filterReach + 1
	// tail is how many earlier symbols the filter may leave in its output. The sequence
	// detector takes them out, which adds less noise than filtering them would.
	tail     = 2
	unknowns = filterTaps + tail

	// weightReach is the symbols to each side over which the errors are averaged.
	weightReach = 64
	// noiseWeight is what a symbol outside the signal counts in a mean. It gives the mean a
	// value where no signal is near.
	noiseWeight = 0.05
)

// An equaliser undoes whatever filters a recording has passed through. It learns them
// by least squares from the burst's own decisions, so it needs no known preamble and no
// model of the transmitter. Its filter only shortens the channel's response for a sequence
// detector, as in Falconer and Magee (1973).
type equaliser struct {
	// soft has the detector's output, and decisions its signs as ±1.
	soft, decisions []float32
	// weights are 1 where the signal is, and 0 in the noise around it.
	weights []float32
	// teaches is false where the equaliser must not learn, however well the levels fit.
	teaches []bool
	// alternation is high in a preamble.
	alternation []float32

	halves   [2][]float32 // the levels at and between the strobes, padded at both ends
	columns  [unknowns + 1][]float32
	filtered []float32
	misses   []float32 // of the filtered levels, from what the decisions say they should be
	drift    []float32 // what is left of the carrier's offset
	noise    []float32 // the power of the errors around each symbol, against the signal's
	sizes    []float32
	counts   []float32
	scratch  []float32
	forward  [][1 << tail]float32
}

// equaliserTaps are those of the filter, and then those of the tail.
type equaliserTaps [unknowns]float32

// run reports false if give does.
func (e *equaliser) run(c *clock, strobes []float64, give func([]float32) bool) bool {
	// Each round learns from the decisions of the one before. Every second one is worth a try.
	const rounds = 4
	e.read(c, strobes)
	e.findData(c, strobes)
	e.measureSpread()
	e.weigh()
	for round := range rounds {
		taps, ok := e.solve()
		if !ok {
			return true
		}
		e.applyTaps(&taps)
		e.removeDrift()
		e.meanSquaredError()
		e.weigh()
		e.detect(taps[filterTaps], taps[filterTaps+1])
		if round%2 == 1 && !give(e.soft) {
			return false
		}
	}
	return true
}

// column returns the levels that one tap of the filter sees.
func (e *equaliser) column(tap int) []float32 {
	half, delay := tap%2, tap/2
	return e.halves[half][delay : delay+len(e.soft)]
}

// levels returns those at the strobes.
func (e *equaliser) levels() []float32 { return e.column(filterReach) }

// read takes the levels, and their signs as the first decisions.
func (e *equaliser) read(c *clock, strobes []float64) {
	n := len(strobes)
	for half := range e.halves {
		e.halves[half] = zeroed(e.halves[half], n+filterReach+1)
		c.interpolate(e.halves[half][filterReach/2:], strobes, float64(half)*oversampling/2)
	}
	for _, s := range []*[]float32{&e.soft, &e.decisions, &e.weights, &e.alternation, &e.filtered, &e.misses, &e.drift, &e.noise, &e.sizes, &e.counts} {
		*s = zeroed(*s, n)
	}
	for k, x := range e.levels() {
		e.decisions[k] = sign(x)
	}
}

// average replaces each number with the mean of those within [weightReach].
func (e *equaliser) average(x []float32) {
	fill(e.counts, 1)
	slidingMean(x, e.counts, weightReach, &e.scratch)
}

// measureSpread takes the first measure of the noise: how far the levels stray from their
// own mean size.
func (e *equaliser) measureSpread() {
	for k, x := range e.levels() {
		e.sizes[k] = dsp.Abs(x)
		e.noise[k] = x * x
	}
	e.average(e.sizes)
	e.average(e.noise)
	for k, size := range e.sizes {
		if size == 0 {
			e.noise[k] = 1 // silence is no signal
			continue
		}
		meanSquare := e.noise[k]
		e.noise[k] = meanSquare/(size*size+tiny) - 1
	}
}

// weigh takes the signal to be where the noise is near the least that occurs.
func (e *equaliser) weigh() {
	const (
		quietShare = 5    // the quietest fifth of the burst is surely signal
		tolerance  = 1.6  // the noise of a steady signal varies by less than this ratio
		negligible = 0.01 // noise 20 dB down is no reason to leave a symbol out
	)
	samples := e.scratch[:0]
	for k := 0; k < len(e.noise); k += weightReach / 4 {
		if e.teaches[k] {
			samples = append(samples, e.noise[k])
		}
	}
	clear(e.weights)
	if len(samples) == 0 {
		return
	}
	slices.Sort(samples)
	limit := tolerance*samples[len(samples)/quietShare] + negligible
	for k, noise := range e.noise {
		if noise <= limit && e.teaches[k] {
			e.weights[k] = 1
		}
	}
}

// findData leaves out a preamble of 1010, which is one tone: a filter that is learnt from
// it passes little else. It also leaves out where the clock saw no signal, since noise may
// fit as well as a signal of a low index does.
func (e *equaliser) findData(c *clock, strobes []float64) {
	// The sum spans (weightReach+1)² terms, and is near 0 for data and for noise.
	const ofPreamble = 0.45 * (weightReach + 1) * (weightReach + 1)
	for k := 1; k < len(e.decisions); k++ {
		e.alternation[k] = -e.decisions[k] * e.decisions[k-1]
	}
	slidingSum(e.alternation, weightReach, &e.scratch)

	// The clock of a very weak signal shows only here and there, and is no guide.
	const leastShare = 4 // a quarter
	clockIsGuide := c.countPresent(strobes) >= len(strobes)/leastShare
	e.teaches = resized(e.teaches, len(strobes))
	for k, strobe := range strobes {
		isAbsent := clockIsGuide && !c.isPresent(strobe)
		e.teaches[k] = !isAbsent && e.alternation[k] <= ofPreamble
	}
}

// deviation returns the size of the levels in the middle of three equal symbols, where
// the neighbours take nothing from it. It is 0 if there are none.
func (e *equaliser) deviation() float32 {
	levels := e.levels()
	var sum, count float32
	for k := 1; k+1 < len(levels); k++ {
		decision := e.decisions[k]
		if decision == e.decisions[k-1] && decision == e.decisions[k+1] {
			sum += e.weights[k] * decision * levels[k]
			count += e.weights[k]
		}
	}
	return sum / (count + tiny)
}

// fillColumns sets a column for each unknown, and a last one with what they should sum to.
func (e *equaliser) fillColumns() {
	weights := e.weights
	for i := range e.columns {
		e.columns[i] = zeroed(e.columns[i], dsp.Padded(len(weights)))
	}
	for tap := range filterTaps {
		column, levels := e.columns[tap][:len(weights)], e.column(tap)[:len(weights)]
		for k, weight := range weights {
			column[k] = weight * levels[k]
		}
	}
	for age := 1; age <= tail; age++ {
		column := e.columns[filterTaps+age-1]
		for k := age; k < len(weights); k++ {
			column[k] = -weights[k] * e.decisions[k-age]
		}
	}
	for k, weight := range weights {
		e.columns[unknowns][k] = weight * (e.decisions[k] + e.drift[k])
	}
}

// solve finds the filter and the tail for which the output is closest to each decision
// plus the tail of those before it, from the normal equations.
func (e *equaliser) solve() (taps equaliserTaps, ok bool) {
	// Neighbouring taps see nearly the same. Loading the diagonal keeps them small.
	const loading = 1.0005
	e.fillColumns()
	var system [unknowns][unknowns + 1]float64
	for i := range system {
		for j := i; j <= unknowns; j++ {
			system[i][j] = float64(dsp.Dot(e.columns[i], e.columns[j]))
			if j < unknowns {
				system[j][i] = system[i][j]
			}
		}
		system[i][i] *= loading
	}
	return solveLinear(&system)
}

// solveLinear does Gauss-Jordan elimination. The system is positive definite, so it needs
// no search for pivots.
func solveLinear(system *[unknowns][unknowns + 1]float64) (x equaliserTaps, ok bool) {
	for i := range system {
		if !(system[i][i] > 0) {
			return x, false
		}
		for j := range system {
			if j == i {
				continue
			}
			factor := system[j][i] / system[i][i]
			for k := i; k <= unknowns; k++ {
				system[j][k] -= factor * system[i][k]
			}
		}
	}
	for i := range x {
		x[i] = float32(system[i][unknowns] / system[i][i])
	}
	return x, true
}

// applyTaps filters the levels, and measures how far they miss the decisions.
func (e *equaliser) applyTaps(taps *equaliserTaps) {
	filtered := e.filtered
	clear(filtered)
	for i, tap := range taps[:filterTaps] {
		for k, x := range e.column(i)[:len(filtered)] {
			filtered[k] += tap * x
		}
	}
	var last, earlier float32
	for k, decision := range e.decisions {
		expected := decision + taps[filterTaps]*last + taps[filterTaps+1]*earlier
		e.misses[k] = filtered[k] - expected
		last, earlier = decision, last
	}
}

// removeDrift takes the mean of the misses as an offset, and subtracts it.
func (e *equaliser) removeDrift() {
	const reach = 96 // symbols, few enough to follow the sag of audio that lacks its lowest frequencies
	for k, miss := range e.misses {
		e.counts[k] = e.weights[k] + noiseWeight
		e.drift[k] = miss * e.counts[k]
	}
	slidingMean(e.drift, e.counts, reach, &e.scratch)
	for k, drift := range e.drift {
		e.filtered[k] -= drift
		e.misses[k] -= drift
	}
}

func (e *equaliser) meanSquaredError() {
	for k, miss := range e.misses {
		e.noise[k] = miss * miss
	}
	e.average(e.noise)
}

// detect gives each symbol the difference between the best sequences with either value. It
// is the max-log form of the BCJR algorithm (Bahl, Cocke, Jelinek and Raviv, 1974). A state
// is the last two symbols, and a branch is the last three, the newest lowest.
func (e *equaliser) detect(firstTail, secondTail float32) {
	const states = 1 << tail
	var expected [2 * states]float32
	for branch := range expected {
		expected[branch] = symbolOf(branch, 0) + firstTail*symbolOf(branch, 1) + secondTail*symbolOf(branch, 2)
	}
	cost := func(level float32, branch int) float32 {
		miss := level - expected[branch]
		return miss * miss
	}

	e.forward = resized(e.forward, len(e.filtered))
	var scores [states]float32
	for k, level := range e.filtered {
		e.forward[k] = scores
		earlier := &e.forward[k]
		for s := range scores {
			low := earlier[s/2] - cost(level, s)
			high := earlier[(s+states)/2] - cost(level, s+states)
			scores[s] = larger(low, high) - earlier[0] // which keeps the scores small
		}
	}

	scores = [states]float32{}
	for k := len(e.filtered) - 1; k >= 0; k-- {
		level, later := e.filtered[k], scores
		var zeros, ones [states]float32 // the best sequence through each state with that symbol
		for s := range scores {
			zero := later[2*s%states] - cost(level, 2*s)
			one := later[(2*s+1)%states] - cost(level, 2*s+1)
			scores[s] = larger(zero, one) - later[0]
			zeros[s] = e.forward[k][s] + zero
			ones[s] = e.forward[k][s] + one
		}
		asOne := largestOf(ones[0], ones[1], ones[2], ones[3])
		asZero := largestOf(zeros[0], zeros[1], zeros[2], zeros[3])
		e.soft[k] = asOne - asZero
		e.decisions[k] = sign(e.soft[k])
	}
}
