package origami

// A shape has the offset of each group and of the end, in hex digits.
type shape [groupCount + 1]int

func shapeOf(wide bool) *shape {
	if wide {
		return &wideShape
	}
	return &narrowShape
}

var (
	narrowShape = shape{0, 2, 4, 8, 10, 12, 16, 20, 24, 26, 28, 30, 34, 38, 40, 42, 44, 46}
	wideShape   = shape{0, 2, 4, 8, 10, 12, 16, 20, 24, 28, 30, 32, 36, 40, 42, 44, 46, 48}
)

func (s *shape) size() int { return s[groupCount] }

// isBoundary reports whether a group starts at a digit, or the beacon ends there.
func (s *shape) isBoundary(at int) bool {
	// A group has two or four digits, so none before this one can start there.
	for i := at / 4; i < len(s) && s[i] <= at; i++ {
		if s[i] == at {
			return true
		}
	}
	return false
}

// longestBlock is the most digits in a word of a copy that is written in groups or blocks.
const longestBlock = 5

// A spacing is what the gaps of a copy say about its groups.
type spacing uint8

const (
	grouped  spacing = iota // every group stands apart
	sparse                  // a gap falls between groups, but groups may run together
	unspaced                // the gaps say nothing: there are none, or they make even blocks
)

// spacing tells how the digits were written.
func (ds digits) spacing() spacing {
	const widestGroup = 4
	gaps := 0
	for i := 1; i < len(ds); i++ {
		if ds[i].before == wordGap || ds[i].before == wrapGap && ds.wordEnd(i)-i <= widestGroup {
			gaps++
		}
	}
	switch {
	case ds.inEvenBlocks():
		return unspaced
	case len(ds) <= (widestGroup+1)*(gaps+1):
		return grouped
	}
	return sparse
}

// allows reports whether a gap can stand before the digit at some place in a beacon.
func (sp spacing) allows(before gap, s *shape, at int) bool {
	switch {
	case sp == unspaced || before == wrapGap:
		return true
	case before == wordGap:
		return s.isBoundary(at)
	}
	return sp == sparse || !s.isBoundary(at)
}

// fitting returns how many of the first digits fit the start of a beacon.
func (ds digits) fitting(sp spacing, s *shape) int {
	n := 1
	for n < min(len(ds), s.size()) && sp.allows(ds[n].before, s, n) {
		n++
	}
	return n
}

// isGrouped reports whether the digits start with 17 groups that all stand apart.
func (ds digits) isGrouped(s *shape) bool {
	return len(ds) >= s.size() && ds.boundary(s.size()) && ds.fitting(grouped, s) == s.size()
}

// wholeLayout reports whether the digits start with a whole beacon, and in which
// layout. Only the grouping can show a layout that was not asked for.
func (ds digits) wholeLayout(wide bool) (isWide, whole bool) {
	for _, layout := range [...]bool{wide, !wide} {
		if ds.isGrouped(shapeOf(layout)) {
			return layout, true
		}
	}
	s := shapeOf(wide)
	if len(ds) < s.size() || !ds.boundary(s.size()) {
		return wide, false
	}
	text := ds[:s.size()]
	// With no grouping to go by, the count could be made up by the words after a cut.
	if text.inEvenBlocks() {
		return wide, text.wordEnd(0) <= 2 || text.withoutChatter() == len(text)
	}
	if text.spacing() == grouped && ds.withoutChatter() > len(text) {
		return wide, false // a group was added, and two short ones pass for a long one
	}
	return wide, text.fitting(sparse, s) == len(text) && text.withoutChatter() == len(text)
}
