package station

import (
	"fmt"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/schema"
)

// A selection is the types and fields that the options name, and which of them the
// inputs have had.
type selection struct {
	types, fields               []string
	missingTypes, missingFields []string // those that have matched nothing so far
	seenTypes, seenFields       []string // what to suggest in their place
	readings                    []satcodec.Reading
}

func newSelection(types, fields []string) selection {
	return selection{types: types, fields: fields, missingTypes: sortedSet(types), missingFields: sortedSet(fields)}
}

func containsFold(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

func cutPrefixFold(s, prefix string) (rest string, found bool) {
	if len(s) < len(prefix) || !strings.EqualFold(s[:len(prefix)], prefix) {
		return s, false
	}
	return s[len(prefix):], true
}

func wantsType(types []string, m satcodec.Message) bool {
	return len(types) == 0 || containsFold(types, m.Type())
}

// selects reports whether a name stands for a reading: as its own name or that of its
// group, as the data sheet's name, or as its key.
func selects(name string, r *satcodec.Reading) bool {
	if isNameOrGroup(name, r.Name) {
		return true
	}
	if name != "" && strings.EqualFold(name, r.Alias) {
		return true
	}
	return strings.Contains(name, "#") && strings.EqualFold(name, r.Key())
}

// isNameOrGroup reports whether a name is the full one, or what comes before a dot or an index in it.
func isNameOrGroup(name, full string) bool {
	rest, found := cutPrefixFold(full, name)
	if !found {
		return false
	}
	return rest == "" || rest[0] == '.' || rest[0] == '['
}

func selectsAny(name string, readings []satcodec.Reading) bool {
	for i := range readings {
		if selects(name, &readings[i]) {
			return true
		}
	}
	return false
}

func keepFields(fields []string, readings []satcodec.Reading) []satcodec.Reading {
	if len(fields) == 0 {
		return readings
	}
	return slices.DeleteFunc(readings, func(r satcodec.Reading) bool {
		return !slices.ContainsFunc(fields, func(name string) bool { return selects(name, &r) })
	})
}

// Select returns the readings that Fields selects. It works in place.
func (o Options) Select(readings []satcodec.Reading) []satcodec.Reading {
	return keepFields(o.Fields, readings)
}

// appendFieldNames appends the names that are worth suggesting for a reading: for
// EPS.Cell[2], they are EPS and EPS.Cell.
func appendFieldNames(names []string, r *satcodec.Reading) []string {
	group := "" // the parts so far, each with its dot
	for _, part := range strings.Split(r.Name, ".") {
		member, _, _ := strings.Cut(part, "[")
		names = append(names, group+member)
		group += part + "."
	}
	return names
}

// wants reports whether a message is of a selected type, and has a selected field.
func (s *selection) wants(m satcodec.Message) bool {
	wanted := wantsType(s.types, m)
	s.readings = s.readings[:0]
	if wanted && len(s.fields) > 0 {
		s.readings = m.AppendReadings(s.readings)
	}
	if len(s.missingTypes)+len(s.missingFields) > 0 {
		s.notice(m)
	}
	if len(s.fields) == 0 {
		return wanted
	}
	return slices.ContainsFunc(s.fields, s.hasReading)
}

// hasReading reports whether a name selects a reading of the latest message.
func (s *selection) hasReading(name string) bool { return selectsAny(name, s.readings) }

// notice strikes off the names that a message matches, and remembers its own.
func (s *selection) notice(m satcodec.Message) {
	s.missingTypes = slices.DeleteFunc(s.missingTypes, func(name string) bool { return strings.EqualFold(name, m.Type()) })
	s.missingFields = slices.DeleteFunc(s.missingFields, s.hasReading)
	if slices.Contains(s.seenTypes, m.Type()) {
		return
	}
	s.seenTypes = append(s.seenTypes, m.Type())
	for i := range s.readings {
		s.seenFields = appendFieldNames(s.seenFields, &s.readings[i])
	}
}

// unmatched returns a sentence for each name that matched nothing, if any message came.
func (s *selection) unmatched() (notes []string) {
	if len(s.seenTypes) == 0 {
		return nil
	}
	for _, name := range s.missingFields {
		notes = append(notes, unmatchedNote("field", name, s.seenFields))
	}
	for _, name := range s.missingTypes {
		notes = append(notes, unmatchedNote("type", name, s.seenTypes))
	}
	return notes
}

func unmatchedNote(what, name string, seen []string) string {
	text := fmt.Sprintf("no frame had the %s %q", what, name)
	if len(seen) > 0 {
		text += "; the nearest that came: " + strings.Join(nearestNames(name, seen), ", ")
	}
	return text
}

// validateSelection refuses a name that no frame could match.
func (o Options) validateSelection() error {
	if len(o.Types)+len(o.Fields) == 0 {
		return nil
	}
	var types []string
	var readings []satcodec.Reading
	for _, s := range o.satellites() {
		for _, t := range s.Types() {
			types = append(types, t.Name)
			if len(o.Types) == 0 || containsFold(o.Types, t.Name) {
				readings = append(append(readings, t.Readings...), t.Further...)
			}
		}
	}
	for _, name := range o.Types {
		if !containsFold(types, name) {
			return unknownName("type", name, types)
		}
	}
	for _, name := range o.Fields {
		fits := func(r satcodec.Reading) bool { return selects(name, &r) || matchesPattern(r.Name, name) }
		if !slices.ContainsFunc(readings, fits) {
			return o.withUnreadable(unknownName("field", name, suggestedNames(readings)))
		}
	}
	return nil
}

// withUnreadable adds that a field may be unknown because a part of a definition cannot be read.
func (o Options) withUnreadable(unknown error) error {
	for _, s := range o.satellites() {
		if family, ok := s.Definition.(*schema.Family); ok && family.Unreadable() != "" {
			return fmt.Errorf("%w; it may lie in %s", unknown, family.Unreadable())
		}
	}
	return unknown
}

func suggestedNames(readings []satcodec.Reading) (names []string) {
	for i := range readings {
		if !strings.HasSuffix(readings[i].Name, "*") {
			names = appendFieldNames(names, &readings[i])
		}
	}
	return names
}

// matchesPattern reports whether a name fits a pattern, in which a final * stands for any ending.
func matchesPattern(pattern, name string) bool {
	start, anyEnding := strings.CutSuffix(pattern, "*")
	ending, found := cutPrefixFold(name, start)
	return found && (anyEnding || ending == "")
}
