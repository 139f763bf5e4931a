package main

import (
	"flag"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
)

// A selection is the types and fields to print. None means all.
type selection struct{ types, fields []string }

func (s *selection) declare(flags *flag.FlagSet) {
	listFlag(flags, &s.types, "type", "print only frames of these `types`, such as EPS,OBC")
	listFlag(flags, &s.fields, "field", "print only these `fields`, by our name or the data sheet's; Gyro selects Gyro.X too")
}

// occasionalReadings are those that a new message does not give.
var occasionalReadings = []string{"SpacecraftID", "CellVoltage", "Second"}

// checkNames refuses a name that selects nothing.
func (s *selection) checkNames(satellite satcodec.Format) error {
	var types, fields []string
	readings := make([]satcodec.Reading, len(occasionalReadings))
	for i, name := range occasionalReadings {
		readings[i].Name = name
	}
	for _, format := range detect.Formats() {
		for _, m := range detect.Messages(format) {
			if satellite != "" && satellite != format {
				break
			}
			if types = append(types, m.Type()); s.wantsType(m) {
				readings = m.AppendReadings(readings)
			}
		}
	}
	for _, r := range readings {
		fields = append(fields, r.Name[:strings.IndexAny(r.Name+".", ".[")])
	}
	lookUp := func(what, name string, names []string) error {
		slices.Sort(names)
		_, err := choose(what, name, slices.Compact(slices.Clone(names)), func(n string) string { return n })
		return err
	}
	for _, name := range s.types {
		if err := lookUp("type", name, types); err != nil {
			return err
		}
	}
	for _, name := range s.fields {
		if !slices.ContainsFunc(readings, func(r satcodec.Reading) bool { return selects(name, &r) }) && !strings.HasPrefix(name, "Channel") {
			return lookUp("field", name, fields)
		}
	}
	return nil
}

func (s *selection) wantsType(m satcodec.Message) bool {
	return len(s.types) == 0 || slices.ContainsFunc(s.types, func(name string) bool { return strings.EqualFold(name, m.Type()) })
}

func selects(name string, r *satcodec.Reading) bool {
	n := len(name)
	return n <= len(r.Name) && strings.EqualFold(name, r.Name[:n]) && (n == len(r.Name) || r.Name[n] == '.' || r.Name[n] == '[') ||
		n > 0 && strings.EqualFold(name, r.Alias) || strings.Contains(name, "#") && strings.EqualFold(name, r.Key())
}

func (s *selection) keepFields(readings []satcodec.Reading) []satcodec.Reading {
	if len(s.fields) == 0 {
		return readings
	}
	return slices.DeleteFunc(readings, func(r satcodec.Reading) bool {
		return !slices.ContainsFunc(s.fields, func(name string) bool { return selects(name, &r) })
	})
}
