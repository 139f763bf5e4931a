package origami

import (
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
)

// longestCopy is the most digits that are taken as one beacon with its accident
// and the words after it.
const longestCopy = 2 * 2 * beaconSize

// A run is words of hex digits with no other word between them.
type run struct {
	digits    digits
	announced bool // it follows the call sign or the name
	callLine  int
}

// A finding is a beacon, or the reason that some digits are none.
type finding struct {
	first              digit
	callLine, lastLine int
	beacon             *Beacon
	err                error
}

// onLine returns the digits at the end of the run that stand on a line.
func (r *run) onLine(line int) digits {
	start := len(r.digits)
	for start > 0 && r.digits[start-1].line == line {
		start--
	}
	return r.digits[start:]
}

// isOneBeacon reports whether the run is a whole beacon and nothing else.
func (r *run) isOneBeacon(d Decoder) bool {
	wide, whole := r.digits.wholeLayout(d.Wide)
	return whole && len(r.digits) == shapeOf(wide).size()
}

// dropHopelessWords drops the first words of a run that no call sign announced,
// as far as they cannot start a beacon.
func (r *run) dropHopelessWords() {
	start := 0
	for !r.announced && start < len(r.digits) && !r.digits[start:].opensBeacon() {
		start = r.digits.wordEnd(start)
	}
	if start > 0 {
		r.digits = append(r.digits[:0], r.digits[start:]...)
	}
}

// opensBeacon reports whether the digits are plausible as far as they go.
func (ds digits) opensBeacon() bool {
	// The battery's temperature has 10 bits, so its first digit is 0. A group
	// before it may have been lost or added.
	const from, to = 2, 9
	if !ds.mayStartBeacon() {
		return false
	}
	return len(ds) < to || slices.ContainsFunc(ds[from:to], func(d digit) bool { return d.char == '0' || d.char == missed })
}

// mayConvince is a quick test that any copy must pass if it has no call sign. It spares
// most words the search for accidents.
func (ds digits) mayConvince(wide bool) bool {
	s := shapeOf(wide)
	opening := s[fewestUnannounced]
	if len(ds) < opening || ds[0].char == missed || ds[1].char == missed {
		return false
	}
	if ds[:opening].fitting(grouped, s) == opening {
		start := ds[:opening].asStart(wide)
		return start.Plausible()
	}
	if len(ds) < s.size() || !ds.boundary(s.size()) {
		return false
	}
	if text := ds[:s.size()]; !text.inEvenBlocks() && text.fitting(sparse, s) < s.size() {
		return false
	}
	start := ds.asStart(wide)
	return start.Plausible()
}

// dropFrom drops the DE, for "from", that operators put before a call sign.
func (r *run) dropFrom(line int) {
	if last := r.onLine(line); len(last) > 0 && last[last.wordStart(len(last)):].is("DE") {
		r.digits = r.digits[:len(r.digits)-len("DE")]
	}
}

// dropWordsBeforeCall keeps the time or the number that opens a call sign's line
// from filling out a beacon on the lines above. The exception is the end of a
// wrapped beacon, which is known by its letters or its length.
func (r *run) dropWordsBeforeCall(line int, d Decoder) {
	const longestStamp = len("20190120143310")
	before := r.onLine(line)
	above := r.digits[:len(r.digits)-len(before)]
	if len(above) == 0 && r.callLine == line || len(before) > longestStamp {
		return
	}
	hasLetter := slices.ContainsFunc(before[:before.withoutChatter()], func(d digit) bool { return d.char >= 'A' })
	if _, whole := r.digits.wholeLayout(d.Wide); !whole || !hasLetter {
		r.digits = above
	}
}

// parse appends the run's beacons to found and drops their digits. Unless the
// run has ended, it leaves enough for the beacon that may be under way.
func (r *run) parse(found []finding, d Decoder, ended bool) []finding {
	rest := r.digits
	rest.markUnbroken(shapeOf(d.Wide).size())
	for len(rest) > 0 && (ended || len(rest) > 2*longestCopy) {
		taken := rest.wordEnd(0)
		// A year or a time after the name, as in a title, is no copy.
		r.announced = r.announced && (rest.mayStartBeacon() || len(rest) > len("20190120"))
		if r.announced || rest.opensBeacon() && rest.mayConvince(d.Wide) {
			text := rest[:rest.copyEnd(d.Wide)]
			if a := text.align(d.Wide); r.announced || a.isConvincing() {
				taken = max(a.size, taken)
				found = append(found, r.finding(&a, rest[:taken], d))
			}
		}
		rest, r.announced = rest[taken:], false
	}
	r.digits = append(r.digits[:0], rest...)
	return found
}

// markUnbroken puts gaps between ungrouped beacons that were run together.
func (ds digits) markUnbroken(size int) {
	if len(ds) <= size || len(ds)%size != 0 || slices.ContainsFunc(ds[1:], func(d digit) bool { return d.before == wordGap }) {
		return
	}
	for i := size; i < len(ds); i += size {
		ds[i].before = wordGap
	}
}

// copyEnd returns where the copy that opens the digits ends: at the next whole
// beacon, or at the latest after [longestCopy] digits.
func (ds digits) copyEnd(wide bool) int {
	const widestGroup = 4 // which may have been added in front
	end := ds.wordEnd(0)
	for ; end < min(len(ds), longestCopy); end = ds.wordEnd(end) {
		next := ds[end:]
		if end <= widestGroup || !next.opensBeacon() {
			continue
		}
		// Inside a copy in blocks, any word could start 46 further digits.
		standsOut := end >= shapeOf(wide).size() || next.wordEnd(0) > longestBlock || next.isGrouped(shapeOf(wide))
		if !standsOut {
			continue
		}
		if _, whole := next.wholeLayout(wide); whole {
			break
		}
	}
	return end
}

func (r *run) finding(a *alignment, text digits, d Decoder) finding {
	f := finding{first: text[0], callLine: text[0].line, lastLine: text[len(text)-1].line}
	if r.announced {
		f.callLine = r.callLine
	}
	b := a.beacon()
	if b.Absent == 0 || d.Partial && b.Absent != allGroups {
		f.beacon = new(Beacon)
		*f.beacon = b
		return f
	}
	first := slices.IndexFunc(beaconFields[:], func(f satcodec.Field) bool { return !b.Has(groupOf(&f)) })
	kind, found := satcodec.ErrLength, "no certain place for it among "+strconv.Itoa(len(text))+" digits"
	if !slices.ContainsFunc(a.groups[:], func(g digits) bool { return g == nil }) {
		kind, found = satcodec.ErrSyntax, "a missed character"
	}
	f.err = layer.At(kind, beaconFields[first].Name, f.first.position, found, "a whole beacon of 17 groups")
	return f
}
