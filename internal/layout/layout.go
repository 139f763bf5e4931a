// Package layout is what generated record code, and the code around it, does
// with a field table.
package layout

import (
	"bytes"
	"math"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// AppendReadings appends the readings of a record's numeric fields, whose
// bits are in raws, in the table's order. A text field's reading is left
// blank, for the caller to fill.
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

// Blank is a reading of f with a text and no number.
func Blank(f *satcodec.Field, text string) satcodec.Reading {
	return satcodec.Reading{Name: f.Name, Alias: f.Alias, Sample: f.Sample, Unit: f.Unit, Value: math.NaN(), Text: text}
}

// Count is the reading of a plain number that no table lists.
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

// Place appends a record's fields as they lie in a frame, offset bytes in.
func Place(dst, fields []satcodec.Field, offset, sample int) []satcodec.Field {
	for _, f := range fields {
		f.Offset += 8 * offset
		f.Sample = sample
		dst = append(dst, f)
	}
	return dst
}

// Bit is 1 for true.
func Bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// Name returns the name of a state, or else the type and number.
func Name(states []satcodec.State, typeName string, raw int64) string {
	for _, s := range states {
		if s.Raw == raw {
			return s.Name
		}
	}
	return typeName + "(" + strconv.FormatInt(raw, 10) + ")"
}

// Unpad copies a fixed-size text field over dst, without the NULs that pad it.
func Unpad(dst satcodec.Text, field []byte) satcodec.Text {
	return append(dst[:0], bytes.TrimRight(field, "\x00")...)
}

// CheckText reports a text that a padded field of size bytes cannot give back.
func CheckText(layer fault.Layer, field string, offset int, t satcodec.Text, size int) error {
	switch {
	case len(t) > size:
		return layer.Unfit(field, offset, fault.Bytes(len(t)), "at most "+strconv.Itoa(size))
	case len(t) > 0 && t[len(t)-1] == 0:
		return layer.Unfit(field, offset, "a NUL at the end", "text without its padding")
	}
	return nil
}

// Get reads a numeric field's bits from an encoded frame.
func Get(frame []byte, f *satcodec.Field) uint64 {
	var v uint64
	for i := range f.Bits {
		index, shift, weight := locate(f, i)
		v |= uint64(frame[index]>>shift&1) << weight
	}
	return v
}

// Put writes the low bits of v to a numeric field of an encoded frame.
func Put(frame []byte, f *satcodec.Field, v uint64) {
	for i := range f.Bits {
		index, shift, weight := locate(f, i)
		frame[index] = frame[index]&^(1<<shift) | byte(v>>weight&1)<<shift
	}
}

// locate finds the field's ith bit on the wire, and its place in the number.
func locate(f *satcodec.Field, i int) (index, shift, weight int) {
	at := f.Offset + i
	if f.LittleEndian {
		return at / 8, at % 8, i
	}
	return at / 8, 7 - at%8, f.Bits - 1 - i
}

// UpToNUL returns the text of a C string.
func UpToNUL(t satcodec.Text) string {
	text, _, _ := bytes.Cut(t, []byte{0})
	return string(text)
}

// Stretch gives the field that takes the rest of a record its size in bytes,
// and moves the fields after it.
func Stretch(fields []satcodec.Field, size int) {
	shift := 0
	for i := range fields {
		if fields[i].Offset += shift; fields[i].Bits == 0 {
			fields[i].Bits, shift = 8*size, 8*size
		}
	}
}

// PlaceSamples appends the fields of count records of size bytes each, which
// follow one another from offset on.
func PlaceSamples(dst, fields []satcodec.Field, offset, size, count int) []satcodec.Field {
	for i := range count {
		dst = Place(dst, fields, offset+i*size, i+1)
	}
	return dst
}
