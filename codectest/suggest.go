package codectest

import (
	"maps"
	"slices"
)

// A Suggestion pairs one of a decoder's names with the field that it follows.
type Suggestion struct {
	// Theirs and Ours are a key and a value for [Checker.Names].
	Theirs, Ours string
	// Doubt says why the pair may be wrong. It is empty for a confident one.
	Doubt string
}

// follow returns the field that one of their values follows, or no pair at all.
func (t *traces) follow(name string) Suggestion {
	theirs := t.theirs[name]
	keys, best := t.closestFields(theirs)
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
	case underHalf(best.bothChanged, best.oursChanged):
		s.Doubt = "it misses most of the field's changes"
	case underHalf(theirs.presence(), t.ours[s.Ours].presence()):
		s.Doubt = "it is missing from most answers"
	}
	return s
}

func underHalf(part, whole int) bool { return 2*part < whole }

// closestFields returns the fields that one of their values follows best, and how well.
func (t *traces) closestFields(theirs *trace) (keys []string, best overlap) {
	presence := theirs.presence()
	for key, ours := range t.ours {
		o := t.overlapOf(theirs, ours)
		if !o.follows() || underHalf(o.shared, presence) {
			continue
		}
		if keys == nil || o.compare(best) > 0 {
			best = o
			keys = []string{key}
		} else if o.compare(best) == 0 {
			keys = append(keys, key)
		}
	}
	return keys, best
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
		s := l.traces.follow(name)
		if s.Ours != "" && !l.names.find(name).ignored {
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
			next := (slices.Index(rivals, s.Theirs) + 1) % len(rivals)
			s.Doubt = rivals[next] + " follows that field too"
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
				listed[s] = true
				all = append(all, s)
			}
		}
	}
	return all
}

// meansAnother reports whether the pair would be wrong in some type.
func (t *trial) meansAnother(s Suggestion, byType [][]Suggestion) bool {
	for i, l := range t.types {
		if l.traces.theirs[s.Theirs] == nil {
			continue
		}
		meaning := l.names.find(s.Theirs).key
		at := slices.IndexFunc(byType[i], func(other Suggestion) bool { return other.Theirs == s.Theirs })
		if at >= 0 {
			meaning = byType[i][at].Ours
		}
		if meaning == s.Ours {
			continue
		}
		// Where it follows nothing, it must not be taken for a field that the type has.
		if meaning != "" || l.byKey[s.Ours] != nil {
			return true
		}
	}
	return false
}
