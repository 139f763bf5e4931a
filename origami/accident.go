package origami

import (
	"slices"
	"sort"
)

const (
	// longestFade is the most digits that one fade takes.
	longestFade = 12
	// mostOtherWords is how many words of hex digits may follow a copy, beyond those
	// that are known as an operator's.
	mostOtherWords = 3
	// fewestUnannounced is how many groups show a beacon that has no call sign.
	fewestUnannounced = 5
)

// An explanation says how a text came from a beacon. Its first digits are the
// beacon's first, and those from resume on are the beacon's last. A cut has no
// such digits.
type explanation struct {
	text         digits
	kept, resume int
	cut          bool
}

// group returns the digits that the explanation puts in a group, or nil.
func (e *explanation) group(s *shape, i int) digits {
	from, to := s[i], s[i+1]
	shift := len(e.text) - s.size()
	switch {
	case to <= e.kept:
		return e.text[from:to]
	case e.cut:
		return nil
	case from+shift >= e.resume:
		return e.text[from+shift : to+shift]
	case shift > 0:
		return slices.Concat(e.text[from:e.kept], e.text[e.resume:to+shift])
	}
	return nil
}

// An alignment is what all explanations of a text agree on.
type alignment struct {
	wide       bool
	groups     [groupCount]digits // nil where that is not certain
	size       int                // digits that belong to the beacon
	considered int                // explanations
	matched    int                // groups that stand apart, at the start
	whole      bool               // it needs no accident
	start      Beacon             // the text taken as the start of a beacon
}

func (a *alignment) consider(e explanation) {
	for i := range a.groups {
		if a.considered > 0 && a.groups[i] == nil {
			continue
		}
		group := e.group(shapeOf(a.wide), i)
		if a.considered > 0 && !slices.EqualFunc(a.groups[i], group, func(x, y digit) bool { return x.char == y.char }) {
			group = nil
		}
		a.groups[i] = group
	}
	a.considered++
	a.size = max(a.size, len(e.text))
}

// align finds the groups that are certain in the copy of one beacon.
func (ds digits) align(wide bool) alignment {
	var a alignment
	a.wide, a.whole = ds.wholeLayout(wide)
	s := shapeOf(a.wide)
	body := ds.withoutChatter()
	if a.whole {
		a.consider(explanation{text: ds[:s.size()], kept: s.size()})
		a.start = a.beacon()
		// A further word on the line may be the last group, after one that was added.
		if body > s.size() && !ds.startsLine(s.size()) {
			a.considerAdditions(ds[:ds.wordEnd(s.size())])
		}
		return a
	}
	a.start = ds.asStart(wide)
	a.matched = sort.SearchInts(s[1:], ds.fitting(grouped, s)+1)
	for _, end := range ds.ends() {
		a.considerFades(ds[:end])
		a.considerAdditions(ds[:end])
	}
	a.considerCuts(ds)
	if a.considered == 0 {
		a.considerSeveralAccidents(ds)
	}
	return a
}

// ends returns each place at which the beacon's text may end, and other words begin.
func (ds digits) ends() []int {
	ends := []int{len(ds)}
	body := ds.withoutChatter()
	for end, words := len(ds), 0; end > 0; {
		if end <= body {
			words++
		}
		end = ds.wordStart(end)
		if end == 0 || words > mostOtherWords {
			break
		}
		if words == 0 || ds.startsLine(end) {
			ends = append(ends, end)
		}
	}
	return ends
}

// fitsEnd returns the first digit from which the text fits the end of a beacon.
func (ds digits) fitsEnd(sp spacing, s *shape) int {
	shift := s.size() - len(ds)
	from := len(ds) - 1
	for from > 0 && from+shift > 0 && sp.allows(ds[from].before, s, from+shift) {
		from--
	}
	return from
}

// considerFades tries each place for the missing digits. A lost character or
// group is a short fade.
func (a *alignment) considerFades(text digits) {
	s, sp := shapeOf(a.wide), text.spacing()
	if lost := s.size() - len(text); lost < 1 || lost > longestFade {
		return
	}
	for at, last := text.fitsEnd(sp, s), text.fitting(sp, s); at <= last; at++ {
		a.consider(explanation{text: text, kept: at, resume: at})
	}
}

// considerAdditions tries each place for an added character or group.
func (a *alignment) considerAdditions(text digits) {
	s, sp := shapeOf(a.wide), text.spacing()
	added := len(text) - s.size()
	if added != 1 && added != 2 && added != 4 {
		return
	}
	if a.whole && text[:s.size()].spacing() == unspaced && text.wordEnd(0) > 2 {
		return // the gap after it sets the word apart
	}
	for at, last := max(text.fitsEnd(sp, s)-added, 0), text.fitting(sp, s); at <= last; at++ {
		isGroup := s.isBoundary(at) && (sp != grouped || text.boundary(at) && text.wordEnd(at) == at+added)
		if added == 1 || isGroup {
			a.consider(explanation{text: text, kept: at, resume: at + added})
		}
	}
}

// considerCuts takes the text as the start of a beacon, with other words after it.
func (a *alignment) considerCuts(ds digits) {
	s := shapeOf(a.wide)
	body := ds.withoutChatter()
	ungrouped := ds.wordEnd(0) > longestBlock
	for end, words := body, 0; words <= mostOtherWords; words++ {
		text := ds[:end]
		if end == 0 {
			if body == 0 || !ds.mayStartBeacon() {
				a.consider(explanation{cut: true})
			}
			return
		}
		// Words on the same line that fit the groups are taken as the beacon's.
		fits := end < s.size() && text.fitting(text.spacing(), s) == end
		if fits && (a.isFirstCut(ds, end) || ds.startsLine(end) || ungrouped) {
			a.consider(explanation{text: text, kept: text.withoutChatter(), cut: true})
			// A group in the wrong place may also mean a second accident.
			if end < body && !ds.startsLine(end) && !ungrouped && s.isBoundary(end) && (ds.wordEnd(end)-end)%2 == 0 {
				a.considerSeveralAccidents(ds)
			}
		}
		end = ds.wordStart(end)
	}
}

// isFirstCut reports whether the word after end does not carry the beacon on.
func (a *alignment) isFirstCut(ds digits, end int) bool {
	if end >= ds.withoutChatter() {
		return true
	}
	longer := ds[:ds.wordEnd(end)]
	s := shapeOf(a.wide)
	return len(longer) >= s.size() || longer.fitting(longer.spacing(), s) < len(longer)
}

// considerSeveralAccidents keeps the first groups of a text that no single
// accident explains. A lost or added group shows only at the next change of width,
// so the groups of the width that comes last are dropped too.
func (a *alignment) considerSeveralAccidents(ds digits) {
	s := shapeOf(a.wide)
	width := func(i int) int { return s[i+1] - s[i] }
	kept := max(a.matched-1, 0)
	for kept > 0 && width(kept-1) == width(kept) {
		kept--
	}
	a.consider(explanation{text: ds, kept: s[kept], cut: true})
}

// isConvincing reports whether text with no call sign is a beacon.
func (a *alignment) isConvincing() bool {
	return (a.whole || a.matched >= fewestUnannounced) && a.start.Has(ModeGroup) && a.start.Plausible()
}

func (a *alignment) beacon() Beacon {
	return beaconOf(a.wide, func(i int) digits { return a.groups[i] })
}

// asStart takes the digits as the start of a beacon that had no accident.
func (ds digits) asStart(wide bool) Beacon {
	s := shapeOf(wide)
	return beaconOf(wide, func(i int) digits {
		if s[i+1] > len(ds) {
			return nil
		}
		return ds[s[i]:s[i+1]]
	})
}

// beaconOf builds a beacon from its groups. One that is nil, or has a missed character, is absent.
func beaconOf(wide bool, groupAt func(int) digits) Beacon {
	s := shapeOf(wide)
	var space [beaconSize + 1]byte
	data := space[:s.size()/2]
	var absent Groups
	for i := range groupCount {
		group := groupAt(i)
		if group == nil || slices.ContainsFunc(group, func(d digit) bool { return d.char == missed }) {
			absent |= 1 << i
			continue
		}
		for j, d := range group {
			data[(s[i]+j)/2] |= byte(hexValue(d.char)) << (4 - j%2*4)
		}
	}
	var b Beacon
	_ = Decoder{Wide: wide}.Unmarshal(data, &b) // it has the right length
	b.Absent = absent
	return b
}
