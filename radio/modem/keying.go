package modem

import (
	"math"
	"math/bits"
	"slices"

	"github.com/satcodec/satcodec/origami/morse"
)

const (
	// The codes form a tree. The root is 1, and a dot or a dash doubles a node and adds 0 or 1.
	longestCode = 5
	nodes       = 2 << longestCode
	impossible  = -1e30
)

// letterAt returns the character of a node, or ? for a code that has none.
func letterAt(node int) byte {
	code := make([]byte, bits.Len(uint(node))-1)
	for i := range code {
		code[i] = ".-"[node>>(len(code)-1-i)&1]
	}
	text, _ := morse.Decode(string(code)) // it has only dots and dashes
	if text == "*" {
		return '?'
	}
	return text[0]
}

// dotsAt returns the length of a node's code.
func dotsAt(node int) int {
	elements, dashes := bits.Len(uint(node))-1, bits.OnesCount(uint(node))-1
	return 2*elements - 1 + 2*dashes
}

// A duration is a length in steps, and the logarithm of its chance.
type duration struct {
	steps  int
	chance float64
}

// durations spreads the chance over the lengths around a mean.
func durations(mean, spread float64) (all []duration) {
	for steps := int(math.Ceil(mean - 2.2*spread)); float64(steps) <= mean+2.2*spread; steps++ {
		miss := (float64(steps) - mean) / spread
		all = append(all, duration{steps, -miss*miss/2 - math.Log(spread*math.Sqrt(2*math.Pi))})
	}
	return all
}

// A keying weighs every way to read a stretch of steps as Morse code. So each character
// comes with its probability, and one that is in doubt can be left out.
//
// All scores are logarithms of likelihood, against the key being up throughout.
type keying struct {
	dot          float64
	lengths      [2][]duration // of a dot and of a dash
	gaps         []duration    // inside a character
	characterGap int           // the least after one

	// marks has the score of a dot or a dash of each length, by where it ends.
	marks [2][][]float64
	// ended has the score of the steps before each place, if a node's last element ends
	// there. opened is the same if its next element starts there, and node 1 is a pause.
	ended, opened [][nodes]float64
	// The same for the steps after each place.
	afterEnded, afterOpened [][nodes]float64
	sums                    []complex128
	logs                    *logTable
}

// The logarithms of the chances that a pause goes on for a step, that it ends, and that a
// character goes on in one of its three ways.
const pauseGoesOn, pauseEnds, oneOfThree = -0.05, -3.0, -1.1

// weigh scores each possible mark, for a tone of some level in noise of some power.
func (k *keying) weigh(steps []complex64, level, noise, dot float64) {
	// Real keying is not exact, so a strong signal is trusted no more than this.
	const strongest = 36 // a dot's energy over the noise
	noise = max(noise, level*level*stepsADot/strongest, 1e-30)
	k.logs = sharedLogTable()
	k.dot, k.characterGap = dot, int(2.2*dot)
	k.lengths = [2][]duration{durations(dot, 0.12*dot), durations(3*dot, 0.2*dot)}
	k.gaps = durations(dot, 0.12*dot)
	k.sums = append(k.sums[:0], 0)
	for i, z := range steps {
		k.sums = append(k.sums, k.sums[i]+complex128(z))
	}
	// part scores steps in which the tone's phase is steady but unknown.
	part := func(from, to int) float64 {
		sum := k.sums[to] - k.sums[from]
		size := math.Sqrt(real(sum)*real(sum) + imag(sum)*imag(sum))
		return logBessel(2*level*size/noise) - float64(to-from)*level*level/noise
	}
	for element, lengths := range k.lengths {
		k.marks[element] = slices.Grow(k.marks[element][:0], len(lengths))[:len(lengths)]
		for i, length := range lengths {
			scores := zeroed(k.marks[element][i], len(k.sums))
			// A dash is taken in three parts, so that its pitch may be a little off.
			parts := 1 + 2*element
			for end := length.steps; end < len(scores); end++ {
				start := end - length.steps
				scores[end] = length.chance
				for p := range parts {
					scores[end] += part(start+p*length.steps/parts, start+(p+1)*length.steps/parts)
				}
			}
			k.marks[element][i] = scores
		}
	}
}

func impossibles(table [][nodes]float64, n int) [][nodes]float64 {
	table = slices.Grow(table[:0], n)[:n]
	for t := range table {
		for node := range table[t] {
			table[t][node] = impossible
		}
	}
	return table
}

// forward returns the score of all ways together, up to the last step.
func (k *keying) forward() float64 {
	// A way that is so far behind the best one cannot catch up.
	const hopeless = 120
	n := len(k.sums)
	k.ended, k.opened = impossibles(k.ended, n), impossibles(k.opened, n)
	k.opened[0][1] = 0
	best := 0.0
	for t := range n {
		best = max(best, slices.Max(k.opened[t][:]), slices.Max(k.ended[t][:]))
		for node := 1; node < nodes; node++ {
			if score := k.ended[t][node]; score > best-hopeless {
				k.endElement(t, node, score+oneOfThree)
			}
			if score := k.opened[t][node]; score > best-hopeless || node == 1 {
				k.startElement(t, node, score)
			}
		}
	}
	total := k.opened[n-1][1]
	for t := max(n-k.unfinished(), 0); t < n; t++ {
		for _, score := range k.ended[t] {
			total = k.logs.add(total, score+oneOfThree)
		}
	}
	return total
}

// unfinished is the steps at the end in which a further element may be under way.
func (k *keying) unfinished() int { return int(4.4 * k.dot) }

func (k *keying) endElement(t, node int, score float64) {
	if next := t + k.characterGap; next < len(k.opened) {
		k.opened[next][1] = k.logs.add(k.opened[next][1], score)
	}
	for _, gap := range k.gaps {
		if next := t + gap.steps; next < len(k.opened) && 2*node < nodes {
			k.opened[next][node] = k.logs.add(k.opened[next][node], score+gap.chance)
		}
	}
}

func (k *keying) startElement(t, node int, score float64) {
	if node == 1 {
		if t+1 < len(k.opened) {
			k.opened[t+1][1] = k.logs.add(k.opened[t+1][1], score+pauseGoesOn)
		}
		score += pauseEnds
	}
	for element, lengths := range k.lengths {
		for i, length := range lengths {
			if end := t + length.steps; end < len(k.ended) {
				child := &k.ended[end][2*node+element]
				*child = k.logs.add(*child, score+k.marks[element][i][end])
			}
		}
	}
}

// backward mirrors forward, for the ways that forward reached.
func (k *keying) backward() {
	n := len(k.sums)
	k.afterEnded, k.afterOpened = impossibles(k.afterEnded, n), impossibles(k.afterOpened, n)
	for t := n - 1; t >= 0; t-- {
		for node := 1; node < nodes; node++ {
			if k.opened[t][node] > impossible/2 {
				k.afterOpened[t][node] = k.afterOpening(t, node)
			}
			if k.ended[t][node] > impossible/2 {
				k.afterEnded[t][node] = k.afterEnding(t, node)
			}
		}
	}
}

func (k *keying) afterOpening(t, node int) float64 {
	score := impossible
	for element, lengths := range k.lengths {
		for i, length := range lengths {
			if end := t + length.steps; end < len(k.ended) {
				score = k.logs.add(score, k.marks[element][i][end]+k.afterEnded[end][2*node+element])
			}
		}
	}
	switch {
	case node != 1:
		return score
	case t == len(k.opened)-1:
		return 0
	}
	return k.logs.add(score+pauseEnds, k.afterOpened[t+1][1]+pauseGoesOn)
}

func (k *keying) afterEnding(t, node int) float64 {
	score := k.afterCharacter(t)
	if t >= len(k.ended)-k.unfinished() {
		score = k.logs.add(score, 0)
	}
	for _, gap := range k.gaps {
		if next := t + gap.steps; next < len(k.opened) && 2*node < nodes {
			score = k.logs.add(score, gap.chance+k.afterOpened[next][node])
		}
	}
	return score + oneOfThree
}

func (k *keying) afterCharacter(t int) float64 {
	if next := t + k.characterGap; next < len(k.opened) {
		return k.afterOpened[next][1]
	}
	return impossible
}

// A character is one that probably ends at some step.
type character struct {
	letter    byte
	dots, end int
	risk      float64 // the chance that the letter is wrong
}

// characters returns those that the steps hold.
func (k *keying) characters() (found []character) {
	total := k.forward()
	k.backward()
	// chances has, for each step, the probability that each character ends there.
	chances := make([][nodes]float64, len(k.ended))
	anyEnds := make([]float64, len(chances))
	for t := range chances {
		for node, score := range k.ended[t] {
			if score += oneOfThree + k.afterCharacter(t) - total; score > -30 {
				chances[t][node] = math.Exp(score)
				anyEnds[t] += chances[t][node]
			}
		}
	}
	reach := int(k.dot)
	for t := 0; t < len(chances); t++ {
		from, to := max(t-reach, 0), min(t+reach+1, len(chances))
		if anyEnds[t] < 0.05 || anyEnds[t] < slices.Max(anyEnds[from:min(to+2*reach, len(chances))]) {
			continue
		}
		var sums [nodes]float64
		var mass float64
		for _, row := range chances[from:to] {
			for node, chance := range row {
				sums[node] += chance
				mass += chance
			}
		}
		node := slices.Index(sums[:], slices.Max(sums[:]))
		c := character{letter: letterAt(node), dots: dotsAt(node), end: t, risk: 1 - sums[node]}
		// Noise in a pause looks like a lone dot.
		if mass < 0.3 || c.letter == 'E' && mass < 0.95 {
			continue
		}
		found = append(found, c)
		t += 3 * reach
	}
	return found
}

// lastMark returns the last step at which the key was probably down, or 0.
func (k *keying) lastMark() int {
	const probable = 3
	scores := k.marks[0][len(k.marks[0])/2]
	for t := len(scores) - 1; t > 0; t-- {
		if scores[t] > probable {
			return t
		}
	}
	return 0
}
