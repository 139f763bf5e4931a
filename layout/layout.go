// Package layout is the runtime of the code that satcodec-gen writes. It also
// serves messages that are written by hand.
//
// Most satellites need only [Framing], which describes what surrounds a
// message's fields and builds the satellite's value. The functions work on a
// table of fields. docs/adding-a-satellite.md is the guide.
package layout

import (
	"math"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
)

// AppendReadings appends the readings of a record. raws has the bits of each
// numeric field, in the table's order. A text field's reading is left blank, for
// the caller to fill.
func AppendReadings(dst []satcodec.Reading, fields []satcodec.Field, raws []uint64) []satcodec.Reading {
	for i := range fields {
		switch f := &fields[i]; {
		case f.Spare || f.Encoding == satcodec.Opaque:
		case f.Encoding == satcodec.Characters:
			dst = append(dst, Blank(f, ""))
		default:
			dst = append(dst, f.Reading(raws[i]))
		}
	}
	return dst
}

// Blank returns a reading of f that has a text and no number.
func Blank(f *satcodec.Field, text string) satcodec.Reading {
	return satcodec.Reading{Name: f.Name, Alias: f.Alias, Sample: f.Sample, Unit: f.Unit, Value: math.NaN(), Text: text}
}

// Count returns the reading of a plain number that no table lists.
func Count(name string, n uint64) satcodec.Reading {
	f := satcodec.Field{Name: name, Encoding: satcodec.Unsigned}
	return f.Reading(n)
}

// Stamp gives readings their sample number and on-board time.
func Stamp(readings []satcodec.Reading, sample int, t time.Time) {
	for i := range readings {
		readings[i].Sample, readings[i].Time = sample, t
	}
}

// Place appends the fields of a record that starts offset bytes into its frame.
func Place(dst, fields []satcodec.Field, offset, sample int) []satcodec.Field {
	for _, f := range fields {
		f.Offset += 8 * offset
		f.Sample = sample
		dst = append(dst, f)
	}
	return dst
}

// PlaceSamples appends the fields of count records of size bytes each, which
// follow one another from offset on.
func PlaceSamples(dst, fields []satcodec.Field, offset, size, count int) []satcodec.Field {
	for i := range count {
		dst = Place(dst, fields, offset+i*size, i+1)
	}
	return dst
}

// Stretch gives a record's text of any length its size in bytes, and moves the
// fields after it.
func Stretch(fields []satcodec.Field, size int) {
	shift := 0
	for i := range fields {
		fields[i].Offset += shift
		if fields[i].Bits == 0 {
			shift = 8 * size
			fields[i].Bits = shift
		}
	}
}

// Name returns the name of a state, or else the type and the number.
func Name(states []satcodec.State, typeName string, raw int64) string {
	for _, s := range states {
		if s.Raw == raw {
			return s.Name
		}
	}
	return typeName + "(" + strconv.FormatInt(raw, 10) + ")"
}
