package station

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout"
)

// A selection is the types and fields that the options name, and which of them the
// inputs have had.
type selection struct {
	types, fields []string
	missing       map[string]string // a name that has matched nothing, and whether it is a type or a field
	seen          map[string][]string
	readings      []satcodec.Reading
}

func newSelection(types, fields []string) selection {
	s := selection{types: types, fields: fields, missing: map[string]string{}, seen: map[string][]string{}}
	for _, name := range fields {
		s.missing[name] = "field"
	}
	for _, name := range types {
		s.missing[name] = "type"
	}
	return s
}

func wantsType(types []string, m satcodec.Message) bool {
	return len(types) == 0 || slices.ContainsFunc(types, func(name string) bool { return strings.EqualFold(name, m.Type()) })
}

// selects reports whether a name stands for a reading: as its own name or the start
// of that, as the data sheet's name, or as its key.
func selects(name string, r *satcodec.Reading) bool {
	n := len(name)
	if n <= len(r.Name) && strings.EqualFold(name, r.Name[:n]) && (n == len(r.Name) || r.Name[n] == '.' || r.Name[n] == '[') {
		return true
	}
	return n > 0 && strings.EqualFold(name, r.Alias) || strings.Contains(name, "#") && strings.EqualFold(name, r.Key())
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
	if len(s.missing) > 0 {
		s.notice(m)
	}
	return wanted && (len(s.fields) == 0 || slices.ContainsFunc(s.fields, func(name string) bool { return selectsAny(name, s.readings) }))
}

// notice strikes off the names that a message matches, and remembers its own.
func (s *selection) notice(m satcodec.Message) {
	maps.DeleteFunc(s.missing, func(name, what string) bool {
		return what == "type" && strings.EqualFold(name, m.Type()) || what == "field" && selectsAny(name, s.readings)
	})
	if slices.Contains(s.seen["type"], m.Type()) {
		return
	}
	s.seen["type"] = append(s.seen["type"], m.Type())
	for i := range s.readings {
		s.seen["field"] = appendFieldNames(s.seen["field"], &s.readings[i])
	}
}

// unmatched returns a sentence for each name that matched nothing in the inputs.
func (s *selection) unmatched() (notes []string) {
	for _, name := range slices.Sorted(maps.Keys(s.missing)) {
		what := s.missing[name]
		text := fmt.Sprintf("no frame had the %s %q", what, name)
		if near := nearestNames(name, s.seen[what]); len(near) > 0 {
			text += "; the nearest that came: " + strings.Join(near, ", ")
		}
		if len(s.seen["type"]) > 0 {
			notes = append(notes, text)
		}
	}
	return notes
}

// validateSelection refuses a name that no frame could match.
func (o Options) validateSelection() error {
	if len(o.Types)+len(o.Fields) == 0 {
		return nil
	}
	var types, fields, patterns []string
	var readings []satcodec.Reading
	for _, s := range o.satellites() {
		patterns = append(patterns, s.Occasional...)
		for _, m := range s.Messages() {
			types = append(types, m.Type())
			if wantsType(o.Types, m) {
				readings = appendPossibleReadings(readings, m)
			}
		}
	}
	for i := range readings {
		fields = appendFieldNames(fields, &readings[i])
	}
	for _, name := range o.Types {
		if !slices.ContainsFunc(types, func(t string) bool { return strings.EqualFold(t, name) }) {
			return unknownName("type", name, types)
		}
	}
	for _, name := range o.Fields {
		if !selectsAny(name, readings) && !slices.ContainsFunc(patterns, func(p string) bool { return matchesPattern(p, name) }) {
			return unknownName("field", name, fields)
		}
	}
	return nil
}

// appendPossibleReadings adds a message's fields to its readings, since some of them
// give a reading only for certain values.
func appendPossibleReadings(readings []satcodec.Reading, m satcodec.Message) []satcodec.Reading {
	readings = m.AppendReadings(readings)
	for _, f := range m.Fields() {
		if !f.Spare && f.Encoding != satcodec.Opaque {
			readings = append(readings, layout.Blank(&f, ""))
		}
	}
	return readings
}

func matchesPattern(pattern, name string) bool {
	start, open := strings.CutSuffix(pattern, "*")
	return strings.EqualFold(start, name) || open && len(name) > len(start) && strings.EqualFold(start, name[:len(start)])
}
