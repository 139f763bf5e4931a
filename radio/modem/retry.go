package modem

import (
	"slices"
	"sync"
)

// An attempt is one way to run the phase detector. Each wins on different recordings.
type attempt struct {
	// index is the modulation index to start from.
	index float64
	// memory is how much of its phase reference the detector keeps from symbol to symbol.
	memory float32
	// tilt raises one tone of AFSK against the other, as de-emphasis would.
	tilt float32
	// wander is the symbols to each side over which the frequency is measured.
	wander int
	// onFrequency takes the signal to have no offset. Where AFSK's tones differ in level,
	// noise pulls the measured one towards the louder tone.
	onFrequency bool
}

// withStatedIndex puts an attempt at an index first, unless that is zero.
func withStatedIndex(index float64, usual []attempt) []attempt {
	// Above this, the phase turns too far in a quarter of a symbol for its mean to show it.
	const highest = 3
	if index == 0 || index > highest {
		return usual
	}
	stated := usual[0]
	stated.index = index
	others := slices.DeleteFunc(usual, func(a attempt) bool { return a == stated })
	return slices.Insert(others, 0, stated)
}

// A workspace has the memory of the stronger detectors, about 300 bytes a symbol. It keeps
// no meaning from one retry to the next, so all demodulators share a few.
type workspace struct {
	equaliser equaliser
	phase     phaseDetector
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// A retrier runs the stronger detectors of FSK and AFSK.
type retrier struct {
	front    fskFront
	clock    *clock
	gaussian bool      // the transmitter is taken to filter its symbols
	attempts []attempt // the last to succeed comes first
}

// forget lets go of what no retry can ask for.
func (r *retrier) forget() {
	block := r.clock.oldestWanted()
	r.clock.forget(block)
	r.front.forget(block * blockLevels)
}

func (r *retrier) retry(from, to float64, yield func(Symbols) bool) {
	const fewestSymbols = 128 // from which the equaliser can learn its taps
	strobes := r.clock.strobesBetween(from, to)
	if len(strobes) < fewestSymbols {
		return
	}
	// The caller may keep the last symbols, so they are not the workspace's.
	out := r.symbolsAt(strobes)
	give := func(soft []float32) bool {
		copy(out.Soft, soft)
		return yield(out)
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)

	if !w.equaliser.run(r.clock, strobes, give) {
		return
	}
	deviation := w.equaliser.deviation()
	if !(deviation > 0) {
		return // there is no signal
	}
	b := burst{front: r.front, gaussian: r.gaussian, strobes: strobes, equaliser: &w.equaliser, deviation: deviation}
	for i, a := range r.attempts {
		if !b.mayFit(a) {
			continue
		}
		if !w.phase.run(&b, a, give) {
			copy(r.attempts[1:], r.attempts[:i])
			r.attempts[0] = a
			return
		}
		if r.isSettled(&b, w.phase.trellis.soft) {
			return
		}
	}
}

func (r *retrier) symbolsAt(strobes []float64) Symbols {
	n := len(strobes)
	s := Symbols{Soft: make([]float32, n), Times: make([]float64, n), Present: make([]bool, n)}
	levelSeconds := r.clock.levelSeconds()
	for k, strobe := range strobes {
		s.Times[k] = strobe * levelSeconds
		s.Present[k] = true
	}
	return s
}

// isSettled reports whether the phase detector agrees with the equaliser on all of the
// signal. The two err in different places, so these are the symbols that were sent. If
// they gave no frame, they are another link's, and further attempts would only repeat them.
func (r *retrier) isSettled(b *burst, soft []float32) bool {
	// The clock sees a signal up to about 270 symbols beyond each of its ends.
	const overhang = 320
	e := b.equaliser
	first := slices.Index(e.weights, 1)
	if first < 0 {
		return false
	}
	agrees := func(k int) bool { return sign(soft[k]) == e.decisions[k] }
	end := first
	for end < len(soft) && agrees(end) {
		end++
	}
	for first > 0 && agrees(first-1) {
		first--
	}
	if slices.Contains(e.weights[end:], 1) {
		return false
	}
	return r.clock.countPresent(b.strobes[:first]) <= overhang && r.clock.countPresent(b.strobes[end:]) <= overhang
}
