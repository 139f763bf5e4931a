package modem

import (
	"math"
	"math/bits"
	"slices"

	"github.com/satcodec/satcodec/origami/morse"
)

const (
	// The codes form a tree. A dot or a dash doubles a node and adds 0 or 1. The root is the
	// pause before a character.
	rootNode    = 1
	longestCode = 5
	codeNodes   = 2 << longestCode
)

// Logarithms of chances.
const (
	impossible = -1e30
	// A pause lasts 20 steps on average.
	pauseGoesOn, pauseEnds = -0.05, -3.0
	// After an element comes a dot, a dash or the end of the character.
	oneOfThree = -1.1
)

// letterAt returns the character of a node. A code that has none is doubtful.
func letterAt(node int) byte {
	var code []byte
	for ; node > rootNode; node /= 2 {
		code = append(code, ".-"[node%2])
	}
	slices.Reverse(code)
	text, _ := morse.Decode(string(code)) // it has only dots and dashes
	if text == "*" {
		return doubtful
	}
	return text[0]
}

// dotsAt returns the length of a node's code.
func dotsAt(node int) int {
	elements := bits.Len(uint(node)) - 1
	dashes := bits.OnesCount(uint(node)) - 1
	gaps := elements - 1
	return elements + 2*dashes + gaps
}

// nodeScores has a score for each node.
type nodeScores [codeNodes]float64

// A keying weighs every way to read a stretch of steps as Morse code. So each character
// comes with its probability, and one that is in doubt can be left out.
//
// It is the forward-backward algorithm on a hidden Markov model whose states have explicit
// lengths (Rabiner's tutorial, 1989). All scores are logarithms of likelihood, against the key
// being up throughout.
type keying struct {
	markScores

	// ended has the score of the steps before each place, if a node's last element ends
	// there. opened is the same if its next element starts there.
	ended, opened []nodeScores
	// The same for the steps after each place.
	afterEnded, afterOpened []nodeScores
	// chances has, for each place, the probability that each character ends there.
	chances []nodeScores
}

// characterGap returns the fewest steps between two characters. They are 3 dots apart, and
// the elements in one are 1 apart.
func (k *keying) characterGap() int { return int(2.2 * k.dot) }

// unfinished returns the steps at the end in which a gap and a dash may be under way.
func (k *keying) unfinished() int { return int(4.4 * k.dot) }

// impossibles returns a table of so many places, in which nothing has been reached.
func impossibles(table []nodeScores, places int) []nodeScores {
	var none nodeScores
	for node := range none {
		none[node] = impossible
	}
	table = table[:0]
	for range places {
		table = append(table, none)
	}
	return table
}

// forward returns the score of all ways together, up to the last step.
func (k *keying) forward() float64 {
	// A way that is so far behind the best one cannot catch up.
	const hopeless = 45
	places := k.places()
	k.ended, k.opened = impossibles(k.ended, places), impossibles(k.opened, places)
	k.opened[0][rootNode] = 0
	best := 0.0
	for t := range places {
		worst := best - hopeless
		for node := rootNode; node < codeNodes; node++ {
			ended, opened := k.ended[t][node], k.opened[t][node]
			if ended > worst {
				best = max(best, ended)
				k.endElement(t, node, ended+oneOfThree)
			}
			if opened > worst {
				k.startElement(t, node, opened, worst)
			}
		}
		if t+1 < places {
			k.accumulate(&k.opened[t+1][rootNode], k.opened[t][rootNode]+pauseGoesOn)
		}
	}
	total := k.opened[places-1][rootNode]
	for t := max(places-k.unfinished(), 0); t < places; t++ {
		for _, score := range k.ended[t] {
			k.accumulate(&total, score+oneOfThree)
		}
	}
	return total
}

// accumulate adds a further way to a score.
func (k *keying) accumulate(score *float64, way float64) { *score = k.logs.add(*score, way) }

// mayGoOn reports whether a node's code may have a further element.
func mayGoOn(node int) bool { return 2*node < codeNodes }

func (k *keying) endElement(t, node int, score float64) {
	if next := t + k.characterGap(); next < k.places() {
		k.accumulate(&k.opened[next][rootNode], score)
	}
	if !mayGoOn(node) {
		return
	}
	for _, gap := range k.gaps {
		if next := t + gap.steps; next < k.places() {
			k.accumulate(&k.opened[next][node], score+gap.chance)
		}
	}
}

// startElement adds each mark to a way, unless that leaves it below the worst score.
func (k *keying) startElement(t, node int, score, worst float64) {
	if node == rootNode {
		score += pauseEnds
	}
	for i := range k.marks {
		mark := &k.marks[i]
		if end := t + mark.steps; end < k.places() && score+mark.scores[end] > worst {
			k.accumulate(&k.ended[end][mark.after(node)], score+mark.scores[end])
		}
	}
}

// backward mirrors forward, for the ways that forward reached.
func (k *keying) backward() {
	const reached = impossible / 2
	k.afterEnded = impossibles(k.afterEnded, k.places())
	k.afterOpened = impossibles(k.afterOpened, k.places())
	for t := k.places() - 1; t >= 0; t-- {
		k.afterOpened[t][rootNode] = k.afterPause(t)
		for node := rootNode + 1; node < codeNodes; node++ {
			if k.opened[t][node] > reached {
				k.afterOpened[t][node] = k.afterStart(t, node)
			}
			if k.ended[t][node] > reached {
				k.afterEnded[t][node] = k.afterEnding(t, node)
			}
		}
	}
}

// afterStart scores the steps from a place on, if a node's next element starts there.
func (k *keying) afterStart(t, node int) float64 {
	score := impossible
	for i := range k.marks {
		mark := &k.marks[i]
		if end := t + mark.steps; end < k.places() {
			k.accumulate(&score, mark.scores[end]+k.afterEnded[end][mark.after(node)])
		}
	}
	return score
}

func (k *keying) afterPause(t int) float64 {
	if t == k.places()-1 {
		return 0
	}
	ends := pauseEnds + k.afterStart(t, rootNode)
	goesOn := pauseGoesOn + k.afterOpened[t+1][rootNode]
	return k.logs.add(ends, goesOn)
}

func (k *keying) afterEnding(t, node int) float64 {
	score := k.afterCharacter(t)
	if t >= k.places()-k.unfinished() {
		k.accumulate(&score, 0)
	}
	for _, gap := range k.gaps {
		if next := t + gap.steps; next < k.places() && mayGoOn(node) {
			k.accumulate(&score, gap.chance+k.afterOpened[next][node])
		}
	}
	return score + oneOfThree
}

func (k *keying) afterCharacter(t int) float64 {
	if next := t + k.characterGap(); next < k.places() {
		return k.afterOpened[next][rootNode]
	}
	return impossible
}

// A morseCharacter is one that probably lies between two places.
type morseCharacter struct {
	letter     byte
	start, end int
	risk       float64 // the chance that the letter is wrong
}

// characters returns those that the steps hold.
func (k *keying) characters() (found []morseCharacter) {
	// The chance of a character's end is spread over a few places, each of which has more
	// than this.
	const leastPeak = 0.05
	anyEnds := k.findEnds()
	dot := int(k.dot)
	nextEnd := 3 * dot // no other character ends so soon after one
	for t := 0; t < len(anyEnds); t++ {
		if anyEnds[t] < leastPeak || anyEnds[t] < slices.Max(clipped(anyEnds, t-dot, t+nextEnd+1)) {
			continue
		}
		if c, ok := k.characterAt(t); ok {
			found = append(found, c)
			t += nextEnd
		}
	}
	return found
}

// findEnds sets the chances, and returns their sum at each place.
func (k *keying) findEnds() []float64 {
	const negligibleChance = -30
	total := k.forward()
	k.backward()
	k.chances = zeroed(k.chances, k.places())
	anyEnds := make([]float64, k.places())
	for t := range k.chances {
		rest := oneOfThree + k.afterCharacter(t) - total
		for node, score := range k.ended[t] {
			if score+rest > negligibleChance {
				k.chances[t][node] = math.Exp(score + rest)
				anyEnds[t] += k.chances[t][node]
			}
		}
	}
	return anyEnds
}

// characterAt returns the likeliest character that ends within a dot of a place. It reports
// false if there is probably none.
func (k *keying) characterAt(end int) (morseCharacter, bool) {
	// Noise in a pause looks like a lone dot, so an E must be nearly certain.
	const leastChance, leastChanceOfE = 0.3, 0.99
	dot := int(k.dot)
	var byNode nodeScores
	var ofAny float64
	for _, chances := range clipped(k.chances, end-dot, end+dot+1) {
		for node, chance := range chances {
			byNode[node] += chance
			ofAny += chance
		}
	}
	node := slices.Index(byNode[:], slices.Max(byNode[:]))
	c := morseCharacter{letter: letterAt(node), start: k.startOf(node, end), end: end, risk: 1 - byNode[node]}
	if c.letter == 'E' {
		return c, ofAny >= leastChanceOfE
	}
	return c, ofAny >= leastChance
}

// startOf returns the likeliest start of a character, near where its code and the speed put it.
func (k *keying) startOf(node, end int) int {
	const slack = 0.15 // of its length: the speed is known no better
	length := float64(dotsAt(node)) * k.dot
	from := max(end-int(length*(1+slack)+k.dot/2), 0)
	to := end - int(length*(1-slack)-k.dot/2)
	start, best := from, impossible
	for t := from; t <= to; t++ {
		score := k.opened[t][rootNode] + k.afterStart(t, rootNode)
		if score > best {
			start, best = t, score
		}
	}
	return start
}
