package origami

import (
	"iter"
	"math/bits"
	"slices"
	"strings"
)

// Lengths of keying, in dots.
const (
	betweenDigits, betweenGroups = 3, 7
	// shortestPause is a little less than the second that comes before the data, and again
	// before the selected data.
	shortestPause = 14
	// shortestDigit is the least mean length of the digits of a group, unless it is EE.
	shortestDigit = 3
)

// firstSelected is the group that follows the second pause.
const firstSelected = 15

// These digits are what is left of another that has lost its end or its start: 6 (-....)
// becomes B (-...), and 4 (....-) becomes 5 (.....) if its dash is cut short.
const (
	leftByCutEnd   = "ABDEF59"
	leftByCutStart = "ABDEF15"
)

// places is a set of places in a beacon: bit n is the one before digit n.
type places uint64

func placesBetween(first, last int) (set places) {
	for place := first; place <= last; place++ {
		set |= 1 << place
	}
	return set
}

func (set places) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; set != 0; set &= set - 1 {
			if !yield(bits.TrailingZeros64(uint64(set))) {
				return
			}
		}
	}
}

// A move gives the places to which a word, or a pause, may lead from a place.
type move func(from int) places

// forward returns where the move may lead from any of some places.
func (m move) forward(from places) (to places) {
	for place := range from.all() {
		to |= m(place)
	}
	return to
}

// backward returns those of some places from which the move may lead to any of others.
func (m move) backward(from, to places) (leading places) {
	for place := range from.all() {
		if m(place)&to != 0 {
			leading |= 1 << place
		}
	}
	return leading
}

// followsPause reports whether the satellite pauses before a place. It does so at the end too.
func (s *shape) followsPause(place int) bool {
	return place == 0 || place == s[firstSelected] || place == s.size()
}

// gapBefore returns the fewest dots of silence before a digit.
func (s *shape) gapBefore(place int) float64 {
	switch {
	case s.followsPause(place):
		return shortestPause
	case s.isBoundary(place):
		return betweenGroups
	}
	return betweenDigits
}

// pauseMove passes over as many digits as a pause of some dots could hide, or over fewer.
func (s *shape) pauseMove(pause float64) move {
	return func(from int) places {
		last, needed := from, s.gapBefore(from)
		for last < s.size() {
			needed += shortestDigit + s.gapBefore(last+1)
			if needed > pause {
				break
			}
			last++
		}
		return placesBetween(from, last)
	}
}

// spoiledMove passes over a word that is no data. Each of its doubtful characters may be
// noise, or one digit, or now and then two.
func (s *shape) spoiledMove(w heardWord) move {
	hex, _ := w.count()
	doubtful := len(w.digits) - hex
	least := hex - strings.Count(w.String(), "E") // noise makes a lone dot
	most := len(w.digits) + max((doubtful+1)/2, 1)
	return func(from int) places {
		to := placesBetween(min(from+least, s.size()), min(from+most, s.size()))
		if from == 0 {
			to |= 1 // it may be the name
		}
		return to
	}
}

// dataMove passes over a word of data. That starts and ends with a group, except at a pause,
// which may have taken a part of it.
func (s *shape) dataMove(width int, afterPause, beforePause bool) move {
	const widestGroup = 4
	return func(from int) places {
		if from == s.size() {
			return 1 << from // other words may follow the beacon
		}
		to := from + width
		fitsStart := afterPause || s.isBoundary(from)
		fitsEnd := to <= s.size() && (beforePause || s.isBoundary(to))
		if !fitsStart || !fitsEnd {
			return 0
		}
		for inside := from + 1; inside < to && width <= widestGroup; inside++ {
			if s.isBoundary(inside) {
				return 0
			}
		}
		return 1 << to
	}
}

func (ws heardWords) afterPause(i int) bool  { return ws[i].pause > 0 }
func (ws heardWords) beforePause(i int) bool { return i == len(ws)-1 || ws.afterPause(i+1) }

func (ws heardWords) wordMove(s *shape, i int) move {
	if !ws[i].isData() {
		return s.spoiledMove(ws[i])
	}
	return s.dataMove(len(ws[i].digits), ws.afterPause(i), ws.beforePause(i))
}

// place gives the groups of each word that has only one possible place in a beacon. It reports
// false if the words cannot be those of one beacon.
//
// A pass forward finds where each word may start, given those before it. A pass backward keeps
// the places from which the words after it fit too.
func (ws heardWords) place(wide bool) (a alignment, fits bool) {
	s := shapeOf(wide)
	a.wide = wide
	beforePause, starts := make([]places, len(ws)), make([]places, len(ws))
	reached := places(1)
	for i, w := range ws {
		beforePause[i] = reached
		starts[i] = s.pauseMove(w.pause).forward(reached)
		reached = ws.wordMove(s, i).forward(starts[i])
	}
	if reached == 0 {
		return a, false
	}
	for i, w := range slices.Backward(ws) {
		possible := ws.wordMove(s, i).backward(starts[i], reached)
		if w.isData() && bits.OnesCount64(uint64(possible)) == 1 {
			start := bits.TrailingZeros64(uint64(possible))
			a.setGroups(start, ws.sureDigits(s, i, start))
		}
		reached = s.pauseMove(w.pause).backward(beforePause[i], possible)
	}
	return a, true
}

// dropsOut reports whether the data has more pauses than the satellite's one.
func (ws heardWords) dropsOut() bool {
	pauses := 0
	for _, w := range ws[slices.IndexFunc(ws, heardWord.isData)+1:] {
		if w.pause > 0 && w.isData() {
			pauses++
		}
	}
	return pauses > 1
}

// sureDigits returns the digits of a word that starts at some place. One that stands beside a
// silence is missed if it may be the rest of another, unless that silence is the satellite's
// own pause, in a copy that has no other.
func (ws heardWords) sureDigits(s *shape, i, start int) digits {
	word := slices.Clone(ws[i].digits)
	first, last := &word[0], &word[len(word)-1]
	end := start + len(word)
	isSteady := !ws.dropsOut()
	startsWhole := start == 0 || isSteady && s.followsPause(start)
	startMayBeCut := ws.afterPause(i) && !startsWhole
	if startMayBeCut && strings.IndexByte(leftByCutStart, first.char) >= 0 {
		first.char = missed
	}
	stopsEarly := i == len(ws)-1 && end < s.size()
	endsWhole := isSteady && s.followsPause(end) && !stopsEarly
	endMayBeCut := ws.beforePause(i) && !endsWhole
	if endMayBeCut && strings.IndexByte(leftByCutEnd, last.char) >= 0 {
		last.char = missed
	}
	return word
}

// setGroups takes the groups that lie wholly in a word that starts at some place.
func (a *alignment) setGroups(start int, word digits) {
	s := shapeOf(a.wide)
	for group := range groupCount {
		from, to := s[group]-start, s[group+1]-start
		if from >= 0 && to <= len(word) {
			a.groups[group] = word[from:to]
		}
	}
}

// certainGroups returns what is certain in a copy that has ended.
func (ws heardWords) certainGroups(wide bool) alignment {
	all := ws.digits()
	if hex, _ := (heardWord{digits: all}).count(); hex == len(all) && hex == shapeOf(wide).size() && all.inEvenBlocks() {
		return all.align(wide) // it was keyed in blocks, not in groups
	}
	for len(ws) > 1 && ws[len(ws)-1].isOperatorWord() {
		ws = ws[:len(ws)-1]
	}
	a, fits := ws.place(wide)
	if !fits {
		// Something else has been mixed in, and that may have begun at any break.
		a, _ = ws.unbroken().place(wide)
	}
	return a
}
