package codectest

import (
	"maps"
	"math"
	"math/bits"
	"slices"
)

// A Suggestion pairs one of a decoder's names with the field that it follows.
type Suggestion struct {
	// Theirs and Ours are a key and a value for [Checker.Names].
	Theirs, Ours string
	// Doubt says why the pair may be wrong. It is empty for a confident one.
	Doubt string
}

// mostTracedVectors bounds the memory of a long run. It lies above any default suite.
const mostTracedVectors = 1 << 16

// A trace records in which vectors a value changed, with one bit for each vector.
//
// The vectors move one field at a time. So a decoder's value that is some function of
// one field, whatever its unit, sign or byte order, changes only when that field does.
type trace struct {
	present []uint64 // it had a value here and in the vector before
	changed []uint64
	last    Value
	lastRow int
}

// add reports whether the value changed.
func (t *trace) add(row int, v Value) bool {
	for len(t.present) <= row/64 {
		t.present, t.changed = append(t.present, 0), append(t.changed, 0)
	}
	if math.IsNaN(v.number) {
		v.number, v.isNumber = 0, false // so that it equals itself
	}
	if t.lastRow == row-1 {
		t.present[row/64] |= 1 << (row % 64)
		if v != t.last {
			t.changed[row/64] |= 1 << (row % 64)
		}
	}
	t.last, t.lastRow = v, row
	return t.changed[row/64]>>(row%64)&1 == 1
}

// A likeness counts the vectors in which one of their values and one of ours were both present.
type likeness struct {
	shared                 int
	both, onlyTheirs, ours int // of those, in how many each changed
	alone                  int // both changed, and hardly any other field did
}

func (t *traces) likenessOf(theirs, ours *trace) (l likeness) {
	for i := range min(len(theirs.present), len(ours.present)) {
		shared := theirs.present[i] & ours.present[i]
		l.shared += bits.OnesCount64(shared)
		l.both += bits.OnesCount64(shared & theirs.changed[i] & ours.changed[i])
		l.onlyTheirs += bits.OnesCount64(shared & theirs.changed[i] &^ ours.changed[i])
		l.alone += bits.OnesCount64(shared & theirs.changed[i] & ours.changed[i] & t.quiet[i])
		l.ours += bits.OnesCount64(shared & ours.changed[i])
	}
	return l
}

// traces are those of one type's vectors.
type traces struct {
	rows         int
	theirs, ours map[string]*trace
	quiet        []uint64 // the vectors in which few of our fields changed
}

func traceOf(all map[string]*trace, name string) *trace {
	if all[name] == nil {
		all[name] = &trace{lastRow: -1}
	}
	return all[name]
}

func (t *traces) add(v *Vector, values Values) {
	if t.rows == 0 {
		t.theirs, t.ours = map[string]*trace{}, map[string]*trace{}
	}
	if t.rows == mostTracedVectors {
		return
	}
	t.rows++
	changes := 0
	for i := range v.Readings {
		r := &v.Readings[i]
		if traceOf(t.ours, r.Key()).add(t.rows, Value{number: r.Raw.Float64(), isNumber: true, text: r.Text}) {
			changes++
		}
	}
	if t.rows/64 == len(t.quiet) {
		t.quiet = append(t.quiet, 0)
	}
	// One field goes back as the next is set, and a reading may be derived from them.
	const fewChanges = 3
	if changes <= fewChanges {
		t.quiet[t.rows/64] |= 1 << (t.rows % 64)
	}
	for name, value := range values {
		if (value.isNumber || value.isText) && (len(t.theirs) < mostNames || t.theirs[name] != nil) {
			traceOf(t.theirs, name).add(t.rows, value)
		}
	}
}

// follow returns the field that one of their values follows, or no pair at all.
func (t *traces) follow(name string) Suggestion {
	const fewestChanges = 2 // away from a value, and back
	theirs := t.theirs[name]
	own := t.likenessOf(theirs, theirs)
	var best likeness
	var keys []string
	for key, ours := range t.ours {
		l := t.likenessOf(theirs, ours)
		switch {
		case l.onlyTheirs > 0 || l.both < fewestChanges || l.alone == 0 || 2*l.shared < own.shared:
		case keys == nil || l.both > best.both || l.both == best.both && l.ours < best.ours:
			best, keys = l, []string{key}
		case l.both == best.both && l.ours == best.ours:
			keys = append(keys, key)
		}
	}
	if keys == nil {
		keys = t.withText(theirs.last.text)
	}
	if keys == nil {
		return Suggestion{}
	}
	slices.Sort(keys)
	s := Suggestion{Theirs: name, Ours: keys[0]}
	switch {
	case len(keys) > 1:
		s.Doubt = "it follows " + keys[1] + " just as well"
	case 2*best.both < best.ours:
		s.Doubt = "it misses most of the field's changes"
	case 2*own.shared < t.likenessOf(t.ours[s.Ours], t.ours[s.Ours]).shared:
		s.Doubt = "it is missing from most answers"
	}
	return s
}

// withText returns the text fields that last had some words. The vectors do not vary such
// fields, but equal words are evidence enough.
func (t *traces) withText(text string) (keys []string) {
	const fewestLetters = 6
	for key, ours := range t.ours {
		if !ours.last.isNumber && len(ours.last.text) >= fewestLetters && sameText(text, ours.last.text) {
			keys = append(keys, key)
		}
	}
	return keys
}

// suggestFor returns the pairs of one type that the names alone do not give.
func (t *trial) suggestFor(l *typeLog) (pairs []Suggestion) {
	followers := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(l.traces.theirs)) {
		if s := l.traces.follow(name); s.Ours != "" && !l.names.find(name).ignored {
			pairs = append(pairs, s)
			followers[s.Ours] = append(followers[s.Ours], name)
		}
	}
	pairs = slices.DeleteFunc(pairs, func(s Suggestion) bool { return l.names.find(s.Theirs).key == s.Ours })
	for i := range pairs {
		s := &pairs[i]
		rivals := followers[s.Ours]
		if named := l.names.find(s.Theirs).key; named != "" {
			// To map it would hide a fault, if the decoder has swapped two fields.
			s.Doubt = "its name says " + named
		} else if len(rivals) > 1 {
			s.Doubt = rivals[(slices.Index(rivals, s.Theirs)+1)%len(rivals)] + " follows that field too"
		}
	}
	return pairs
}

// suggest joins the types' pairs. A name that means different fields in different
// types gets a pair for each, with the type before it.
func (t *trial) suggest() (all []Suggestion) {
	byType := make([][]Suggestion, len(t.types))
	for i, l := range t.types {
		byType[i] = t.suggestFor(l)
	}
	listed := map[Suggestion]bool{}
	for i, pairs := range byType {
		for _, s := range pairs {
			if t.meansAnother(s, byType) {
				s.Theirs = t.types[i].name + typeMark + s.Theirs
			}
			if !listed[s] {
				all, listed[s] = append(all, s), true
			}
		}
	}
	return all
}

func (t *trial) meansAnother(s Suggestion, byType [][]Suggestion) bool {
	for i, l := range t.types {
		if l.traces.theirs[s.Theirs] == nil {
			continue
		}
		meaning := l.names.find(s.Theirs).key
		if at := slices.IndexFunc(byType[i], func(other Suggestion) bool { return other.Theirs == s.Theirs }); at >= 0 {
			meaning = byType[i][at].Ours
		}
		// Where it follows nothing, it must not be taken for a field that the type has.
		if meaning != s.Ours && (meaning != "" || l.byKey[s.Ours] != nil) {
			return true
		}
	}
	return false
}
