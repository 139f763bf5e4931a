package origami

import (
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/layout"
)

// missed stands for a character that was heard and not understood.
const missed = '?'

func hexValue(c byte) int { return strings.IndexByte("0123456789ABCDEF", c) }

// A run is words of hex digits with no other word between them.
type run struct {
	digits    digits
	announced bool // it follows the call sign or the name
}

// An alignment says where a beacon's groups lie in a run.
type alignment struct {
	wide   bool
	groups [groupCount]digits // nil where that is not certain
	size   int                // digits taken
}

// boundary reports whether a word or line ends before digit i.
func (ds digits) boundary(i int) bool { return i == 0 || i == len(ds) || ds[i].before != noGap }

// wordEnd returns the end of the word that has digit i.
func (ds digits) wordEnd(i int) int {
	for !ds.boundary(i + 1) {
		i++
	}
	return i + 1
}

// dropTrailingDE removes the "from" that operators put before a call sign,
// unless it is a beacon's last group.
func (r *run) dropTrailingDE() {
	n := len(r.digits) - 2
	if n >= 0 && r.digits.boundary(n) && r.digits[n:].String() == "DE" && !r.isOneGroupedBeacon() {
		r.digits = r.digits[:n]
	}
}

func (r *run) isOneGroupedBeacon() bool {
	a, ok := r.digits.grouped()
	return ok && a.size == len(r.digits)
}

// parse appends the run's beacons to found and drops their digits. Unless the
// run has ended, it leaves enough for the beacon that may be under way.
func (r *run) parse(found []finding, d Decoder, ended bool) []finding {
	const mostDigits = 2 * (beaconSize + 1)
	rest, expected := r.digits, r.announced
	rest.markUnbroken(2*beaconSize + 2*int(layout.Bit(d.Wide)))
	for len(rest) > 0 && (ended || len(rest) > 4*mostDigits) {
		a, ok := rest.whole(d.Wide, expected)
		if !ok {
			// A broken beacon ends where a whole one starts.
			end := rest.wordEnd(0)
			for ; end < min(len(rest), 2*mostDigits); end = rest.wordEnd(end) {
				if _, ok := rest[end:].grouped(); ok {
					break
				}
			}
			a, ok = rest[:end].broken(d.Wide, expected)
		}
		if ok {
			found = append(found, a.finding(rest[0], d))
		} else {
			a.size = rest.wordEnd(0)
		}
		rest, expected = rest[a.size:], false
	}
	r.digits, r.announced = append(r.digits[:0], rest...), expected
	return found
}

// markUnbroken puts line breaks between ungrouped beacons that were run together.
func (ds digits) markUnbroken(size int) {
	if len(ds) <= size || len(ds)%size != 0 || slices.ContainsFunc(ds[1:], func(d digit) bool { return d.before == wordGap }) {
		return
	}
	for i := size; i < len(ds); i += size {
		ds[i].before = lineGap
	}
}

func (ds digits) cut(wide bool) alignment {
	starts := groupStarts(wide)
	a := alignment{wide: wide, size: min(len(ds), starts[groupCount])}
	for i := 0; i < groupCount && starts[i+1] <= len(ds); i++ {
		a.groups[i] = ds[starts[i]:starts[i+1]]
	}
	return a
}

// fits reports whether every word gap among the first n digits falls between
// two groups, and how many group boundaries have no gap at all.
func (ds digits) fits(wide bool, n int) (ok bool, unmarked int) {
	starts := groupStarts(wide)
	for i, next := 1, 1; i < n; i++ {
		if i == starts[next] {
			next++
			if !ds.boundary(i) {
				unmarked++
			}
		} else if ds[i].before == wordGap {
			return false, 0
		}
	}
	return true, unmarked
}

// grouped finds a beacon whose 17 groups all stand apart, which shows its layout.
func (ds digits) grouped() (alignment, bool) {
	for _, wide := range [...]bool{false, true} {
		if size := groupStarts(wide)[groupCount]; size <= len(ds) && ds.boundary(size) {
			if ok, unmarked := ds.fits(wide, size); ok && unmarked == 0 {
				return ds.cut(wide), true
			}
		}
	}
	return alignment{}, false
}

// whole finds a beacon that has all of its digits at the start of ds.
func (ds digits) whole(wide, expected bool) (alignment, bool) {
	if a, ok := ds.grouped(); ok {
		return a, true
	}
	size := groupStarts(wide)[groupCount]
	if size > len(ds) || !ds.boundary(size) {
		return alignment{}, false
	}
	a := ds.cut(wide)
	// With no grouping to go by, the count must be right from one line break to another.
	onOwnLines := (expected || ds[0].before != wordGap) && (size == len(ds) || ds[size].before == lineGap)
	fits, unmarked := ds.fits(wide, size)
	// Two digits apart from the rest are more likely a "73" than the last group.
	fits = fits && (ds[size-2].before != wordGap || ds.boundary(size-4))
	sound := fits && (unmarked > groupCount/2 || onOwnLines) || ds[:size].inEvenBlocks() && (onOwnLines || size == len(ds))
	return a, sound && (expected || a.beacon().Plausible())
}

// inEvenBlocks reports whether the words are of one length but for the last, as
// in pairs or the five-character groups of a log sheet.
func (ds digits) inEvenBlocks() bool {
	block := ds.wordEnd(0)
	for i := 1; i < len(ds); i++ {
		if i%block == 0 && ds[i].before == noGap || i%block != 0 && ds[i].before == wordGap {
			return false
		}
	}
	return true
}

// broken finds what is certain of a beacon that is cut short or miscopied.
func (ds digits) broken(wide, expected bool) (alignment, bool) {
	const fewestUnannounced, mostLost = 5, 4
	a, matched := ds.brokenGroups(wide)
	if other, n := ds.brokenGroups(!wide); n > matched+2 {
		a, matched = other, n
	}
	if full := groupStarts(wide)[groupCount]; matched == 0 && expected && len(ds) < full-mostLost {
		// Nearer its full length, ungrouped text may as well have lost characters anywhere.
		if fits, _ := ds.fits(wide, len(ds)); fits || ds.inEvenBlocks() {
			a = ds.cut(wide)
		}
	} else if matched == 2 && expected && ds.inEvenBlocks() && len(ds) < full-mostLost {
		a = ds.cut(wide)
	}
	a.size = len(ds)
	return a, expected || matched >= fewestUnannounced && a.groups[0] != nil && a.beacon().Plausible()
}

// brokenGroups matches words to groups, and returns how many matched.
//
// A word of odd length has lost or gained a character, and the groups after it
// hold if they all match up to the 17th. Any other mismatch may come from a
// group that was dropped or added earlier, so nothing holds from the last
// change of width on.
func (ds digits) brokenGroups(wide bool) (a alignment, matched int) {
	starts := groupStarts(wide)
	width := func(i int) int { return starts[i+1] - starts[i] }
	a.wide = wide
	at, firstOdd, i := 0, groupCount, 0
	for ; i < groupCount && at < len(ds); i++ {
		end := ds.wordEnd(at)
		if wrapped := at + width(i); end < wrapped && wrapped <= len(ds) && ds[end].before == lineGap && ds.wordEnd(end) == wrapped {
			end = wrapped
		}
		n := end - at
		if n == width(i) {
			a.groups[i] = ds[at:end]
			matched++
		} else if (n == width(i)-1 || n == width(i)+1) && (i == 0 || a.groups[i-1] != nil) {
			firstOdd = min(firstOdd, i)
		} else {
			if cutShort := end == len(ds) && n < width(i); !cutShort && (n == 2 || n == 4) {
				for j := i - 1; j >= 0 && width(j) == width(i-1); j-- {
					a.groups[j] = nil
				}
			}
			break
		}
		at = end
	}
	if i < groupCount || at < len(ds) && ds[at].before != lineGap {
		clear(a.groups[firstOdd:])
	}
	return a, matched
}

func (a *alignment) beacon() *Beacon {
	starts := groupStarts(a.wide)
	data := make([]byte, starts[groupCount]/2)
	var absent Groups
	for i, group := range a.groups {
		if group == nil || strings.ContainsRune(group.String(), missed) {
			absent |= 1 << i
			continue
		}
		for j, d := range group {
			data[(starts[i]+j)/2] |= byte(hexValue(d.char)) << (4 - j%2*4)
		}
	}
	b, _ := Decoder{Wide: a.wide}.Decode(data) // has the right length
	b.Absent = absent
	return b
}

func (a *alignment) finding(at digit, d Decoder) finding {
	b := a.beacon()
	if b.Absent == 0 || d.Partial && b.Absent != allGroups {
		return finding{at: at, beacon: b}
	}
	first := slices.IndexFunc(beaconFields[:], func(f satcodec.Field) bool { return !b.Has(groupOf(&f)) })
	kind, found := satcodec.ErrLength, "no certain place for it among "+strconv.Itoa(a.size)+" digits"
	if !slices.ContainsFunc(a.groups[:], func(g digits) bool { return g == nil }) {
		kind, found = satcodec.ErrSyntax, "a missed character"
	}
	return finding{at: at, err: layer.At(kind, beaconFields[first].Name, at.position, found, "a whole beacon of 17 groups")}
}
