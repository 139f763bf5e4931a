package satcodec

import "math"

// An Encoding is the way a field's bits are read.
type Encoding uint8

// The encodings. The zero Encoding stands for no number at all.
const (
	Unsigned   Encoding = iota + 1
	Signed              // two's complement
	Float               // IEEE 754, 32 bits
	Characters          // text
	Opaque              // bytes whose meaning the format leaves open
	Double              // IEEE 754, 64 bits
)

// IsFloat reports whether the encoding is [Float] or [Double].
func (e Encoding) IsFloat() bool { return e == Float || e == Double }

// An Equation turns a field's count into an engineering value. Package calib
// has the usual ones.
type Equation interface {
	// Value reports false for a count that has no value.
	Value(count int64) (float64, bool)
	// String spells the equation, with x for the count.
	String() string
}

// A FloatEquation is an [Equation] that also takes a raw number that is not whole.
// The equation of a [Float] or a [Double] must be one, as all those of package calib are.
type FloatEquation interface {
	Equation
	// FloatValue reports false for a raw number that has no value.
	FloatValue(raw float64) (float64, bool)
}

// A State is the name of one value of a field.
type State struct {
	Raw  int64
	Name string
}

// A Field describes one field of a [Message].
type Field struct {
	Name   string // the Go name, such as "Gyro.X" or "Temperature[2]"
	Alias  string // the data sheet's name
	Sample int    // as in [Reading]

	// Offset and Bits place the field in the message's encoding, in bits. Bit 0
	// is the most significant bit of the first byte and the field's highest bit
	// comes first, unless LittleEndian turns both around.
	Offset, Bits int
	LittleEndian bool
	Encoding     Encoding

	Unit         Unit
	Equation     Equation // nil where the raw number is the value
	Uncalibrated bool     // no equation is known, so there is a count and no value
	Spare        bool     // kept on a round trip, but gives no reading
	States       []State  // shared between calls: do not modify
	Sync         bool     // other fields are found by it, so a test must not vary it
}

// Key is the field's name, made unique within its message as [Reading.Key] is.
func (f *Field) Key() string { return key(f.Name, f.Sample) }

// Reading gives the reading of a numeric field whose bits on the wire are the
// low bits of raw.
func (f *Field) Reading(raw uint64) Reading {
	if f.Encoding == Signed {
		unused := uint(64-f.Bits) & 63
		raw = uint64(int64(raw<<unused) >> unused)
	}
	r := Reading{Name: f.Name, Alias: f.Alias, Sample: f.Sample, Unit: f.Unit, Raw: Raw{f.Encoding, raw}}
	r.Value = r.Raw.Float64()
	known := !f.Uncalibrated && !math.IsInf(r.Value, 0)
	switch {
	case f.Equation == nil:
	case f.Encoding.IsFloat():
		r.Value, known = floatValue(f.Equation, r.Value)
	default:
		r.Value, known = f.Equation.Value(int64(raw))
	}
	if !known {
		r.Value = math.NaN()
	}
	for _, s := range f.States {
		if s.Raw == int64(raw) {
			r.Text = s.Name
			break
		}
	}
	return r
}

func floatValue(e Equation, raw float64) (float64, bool) {
	equation, takesFloats := e.(FloatEquation)
	if !takesFloats || math.IsNaN(raw) || math.IsInf(raw, 0) {
		return 0, false
	}
	value, ok := equation.FloatValue(raw)
	return value, ok && !math.IsInf(value, 0)
}
