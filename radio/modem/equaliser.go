package modem

import (
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// The equaliser's filter has two taps a symbol, and reaches this many to each side.
	filterReach = 6
	filterTaps  = 2*filterReach + 1
	// tail is how many earlier symbols the filter may leave in its output. The Viterbi
	// detector takes them out, which adds less noise than filtering them would.
	tail     = 2
	unknowns = filterTaps + tail
)

// An equaliser undoes whatever filters a recording has passed through. It learns them
// by least squares from the burst's own decisions, so it needs no known preamble and no
// model of the transmitter.
type equaliser struct {
	// soft has the detector's output, and decisions its signs as ±1.
	soft, decisions []float32
	// weights are 1 where the signal is, and 0 in the noise around it.
	weights []float32
	changes []float32

	halves   [2][]float32 // the levels at and between the strobes, padded at both ends
	columns  [unknowns + 1][]float32
	filtered []float32
	errors   []float32
	drift    []float32 // what is left of the carrier's offset
	sums     []float32
	scratch  []float32
	forward  [][1 << tail]float32
}

// run reports false if give does.
func (e *equaliser) run(c *clock, strobes []float64, give func([]float32) bool) bool {
	const rounds = 4
	n := len(strobes)
	e.read(c, strobes)
	for round := range rounds {
		taps, ok := e.solve()
		if !ok {
			return true
		}
		e.filter(&taps)
		e.detect(taps[filterTaps], taps[filterTaps+1])
		if round%2 == 1 && !give(e.soft[:n]) {
			return false
		}
	}
	return true
}

// column returns the levels that one tap of the filter sees.
func (e *equaliser) column(tap int) []float32 { return e.halves[tap%2][tap/2:][:len(e.soft)] }

// read takes the levels, and their signs as the first decisions.
func (e *equaliser) read(c *clock, strobes []float64) {
	n := len(strobes)
	for half := range e.halves {
		e.halves[half] = zeroed(e.halves[half], n+filterReach+1)
		for k, strobe := range strobes {
			e.halves[half][k+filterReach/2] = c.levelAt(strobe + float64(half)*oversampling/2)
		}
	}
	e.soft, e.decisions, e.weights = zeroed(e.soft, n), zeroed(e.decisions, n), zeroed(e.weights, n)
	e.filtered, e.errors, e.drift = zeroed(e.filtered, n), zeroed(e.errors, n), zeroed(e.drift, n)
	copy(e.soft, e.column(filterReach))
	// The signal is where the levels keep closest to their own mean size.
	e.sums = zeroed(e.sums, n)
	for k, x := range e.soft {
		e.decisions[k] = sign(x)
		e.sums[k], e.errors[k] = dsp.Abs(x), x*x
	}
	slidingSum(e.sums, weightReach, &e.scratch)
	slidingSum(e.errors, weightReach, &e.scratch)
	for k := range e.errors {
		e.weights[k] = 1
	}
	slidingSum(e.weights, weightReach, &e.scratch)
	for k, size := range e.sums {
		e.errors[k] = e.errors[k]*e.weights[k]/(size*size+1e-30) - 1
		if size == 0 {
			e.errors[k] = 1
		}
	}
	e.findPreamble()
	e.weigh()
}

func sign(x float32) float32 {
	if x > 0 {
		return 1
	}
	return -1
}

// weightReach is the symbols to each side over which the errors are averaged.
const weightReach = 64

// weigh keeps the symbols whose mean error is near the least that occurs.
func (e *equaliser) weigh() {
	e.scratch = e.scratch[:0]
	for k := 0; k < len(e.errors); k += weightReach / 4 {
		if !e.inPreamble(k) {
			e.scratch = append(e.scratch, e.errors[k])
		}
	}
	clear(e.weights)
	if len(e.scratch) == 0 {
		return
	}
	slices.Sort(e.scratch)
	limit := 1.6*e.scratch[len(e.scratch)/5] + 0.01
	for k, size := range e.errors {
		if size <= limit && !e.inPreamble(k) {
			e.weights[k] = 1
		}
	}
}

// findPreamble measures how often the decisions alternate. A preamble of 1010 is one
// tone. A filter that is learnt from it passes little else, so it must not count.
func (e *equaliser) findPreamble() {
	e.changes = zeroed(e.changes, len(e.decisions))
	for k := 1; k < len(e.decisions); k++ {
		e.changes[k] = -e.decisions[k] * e.decisions[k-1]
	}
	slidingSum(e.changes, weightReach, &e.scratch)
}

func (e *equaliser) inPreamble(k int) bool {
	// The sum spans (weightReach+1)² terms, and is near 0 for data and for noise.
	const threshold = 0.45 * (weightReach + 1) * (weightReach + 1)
	return e.changes[k] > threshold
}

// solve finds the filter and the tail for which the output is closest to each decision
// plus the tail of those before it.
func (e *equaliser) solve() (taps [unknowns]float32, ok bool) {
	n := len(e.soft)
	for i := range e.columns {
		e.columns[i] = zeroed(e.columns[i], dsp.Padded(n))
		column := e.columns[i]
		switch {
		case i < filterTaps:
			copy(column, e.column(i))
		case i < unknowns:
			for k, a := range e.decisions[:n-(i-filterTaps+1)] {
				column[k+i-filterTaps+1] = -a
			}
		default:
			for k, a := range e.decisions {
				column[k] = a + e.drift[k]
			}
		}
		for k, w := range e.weights {
			column[k] *= w
		}
	}
	var system [unknowns][unknowns + 1]float64
	for i := range system {
		for j := i; j <= unknowns; j++ {
			system[i][j] = float64(dsp.Dot(e.columns[i], e.columns[j]))
			if j < unknowns {
				system[j][i] = system[i][j]
			}
		}
		system[i][i] *= 1.0005 // neighbouring taps see nearly the same, and this keeps them small
	}
	return solveLinear(&system)
}

// solveLinear does Gaussian elimination. The system is positive definite, so it needs
// no search for pivots.
func solveLinear(system *[unknowns][unknowns + 1]float64) (x [unknowns]float32, ok bool) {
	for i := range system {
		if !(system[i][i] > 0) {
			return x, false
		}
		for j := range system {
			factor := system[j][i] / system[i][i]
			for k := i; j != i && k <= unknowns; k++ {
				system[j][k] -= factor * system[i][k]
			}
		}
	}
	for i := range x {
		x[i] = float32(system[i][unknowns] / system[i][i])
	}
	return x, true
}

// filter applies the taps. The errors that remain show the offset, and where the signal is.
func (e *equaliser) filter(taps *[unknowns]float32) {
	const driftReach = 96
	clear(e.filtered)
	for i, tap := range taps[:filterTaps] {
		for k, x := range e.column(i) {
			e.filtered[k] += tap * x
		}
	}
	var last, earlier float32
	for k, a := range e.decisions {
		e.errors[k] = e.filtered[k] - (a + taps[filterTaps]*last + taps[filterTaps+1]*earlier)
		e.sums[k] = e.weights[k] + 0.05
		e.drift[k] = e.errors[k] * e.sums[k]
		last, earlier = a, last
	}
	slidingSum(e.drift, driftReach, &e.scratch)
	slidingSum(e.sums, driftReach, &e.scratch)
	for k := range e.drift {
		e.drift[k] /= e.sums[k]
		e.filtered[k] -= e.drift[k]
		miss := e.errors[k] - e.drift[k]
		e.errors[k], e.sums[k] = miss*miss, 1
	}
	slidingSum(e.errors, weightReach, &e.scratch)
	slidingSum(e.sums, weightReach, &e.scratch)
	for k := range e.errors {
		e.errors[k] /= e.sums[k]
	}
	e.weigh()
}

// detect gives each symbol the difference between the best sequences with either value.
// A state is the last two symbols, and a branch is the last three, the newest lowest.
func (e *equaliser) detect(first, second float32) {
	const states = 1 << tail
	var expected [2 * states]float32
	for branch := range expected {
		expected[branch] = symbolOf(branch, 0) + first*symbolOf(branch, 1) + second*symbolOf(branch, 2)
	}
	e.forward = zeroed(e.forward, len(e.filtered))
	var scores [states]float32
	for k, y := range e.filtered {
		e.forward[k] = scores
		old := &e.forward[k]
		for s := range scores {
			low, high := y-expected[s], y-expected[s+states]
			scores[s] = larger(old[s>>1]-low*low, old[(s+states)>>1]-high*high) - old[0]
		}
	}
	scores = [states]float32{}
	for k := len(e.filtered) - 1; k >= 0; k-- {
		later := scores
		var through [2][states]float32
		for s := range scores {
			zero, one := e.filtered[k]-expected[2*s], e.filtered[k]-expected[2*s+1]
			zero, one = later[2*s%states]-zero*zero, later[(2*s+1)%states]-one*one
			scores[s] = larger(zero, one) - later[0]
			through[0][s], through[1][s] = e.forward[k][s]+zero, e.forward[k][s]+one
		}
		e.soft[k] = largest(&through[1]) - largest(&through[0])
		e.decisions[k] = sign(e.soft[k])
	}
}

// symbolOf returns a bit of a pattern as ±1.
func symbolOf(pattern, bit int) float32 { return float32(pattern>>bit&1)*2 - 1 }

func largest(x *[4]float32) float32 { return larger(larger(x[0], x[1]), larger(x[2], x[3])) }

// larger is max without a branch, for finite numbers of similar size.
func larger(a, b float32) float32 { return (a + b + dsp.Abs(a-b)) / 2 }
