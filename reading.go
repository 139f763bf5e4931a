package satcodec

import (
	"encoding/json"
	"math"
	"strconv"
	"time"
)

// A Reading is what one field of a message says.
type Reading struct {
	Name  string // as in [Field]
	Alias string // the data sheet's name
	Raw   Raw    // the number on the wire
	// Value is the engineering value, in Unit. It is NaN, never 0, where there
	// is none: for text, a thermistor at its rail, or a field that was cut off.
	Value float64
	Unit  Unit
	// Text is the value's name, or the content of a text field. Convert it to
	// [Text] before printing it to a terminal.
	Text string

	Sample int       // which of a frame's several samples, from 1; else 0
	Time   time.Time // the on-board time, where known
	Stale  bool      // the satellite repeats an old value
}

// HasValue reports whether Value is a number.
func (r Reading) HasValue() bool { return !math.IsNaN(r.Value) }

// Key is unique within a message: the name, followed by # and the sample's
// number where the frame has several, as in "Latitude#2".
func (r Reading) Key() string { return key(r.Name, r.Sample) }

func key(name string, sample int) string {
	if sample == 0 {
		return name
	}
	return name + "#" + strconv.Itoa(sample)
}

// String gives the key, value, unit and text, escaped for a terminal.
func (r Reading) String() string {
	s := r.Key()
	switch {
	case r.HasValue():
		s += " " + r.FormatValue()
		if r.Unit != "" {
			s += " " + string(r.Unit)
		}
	case r.Raw.Encoding != 0:
		s += " raw " + r.Raw.String()
	}
	if r.Text != "" {
		s += " " + Text(r.Text).String()
	}
	if r.Stale {
		s += " (stale)"
	}
	return s
}

// FormatValue spells the value for people: a count in full, a 32-bit float
// with the digits that it has, and nothing where there is no value.
func (r Reading) FormatValue() string {
	var space [32]byte
	return string(r.AppendValue(space[:0]))
}

// AppendValue appends the text of [Reading.FormatValue] to b.
func (r Reading) AppendValue(b []byte) []byte {
	switch {
	case !r.HasValue():
		return b
	case r.Value == r.Raw.Float64():
		return r.Raw.appendTo(b)
	}
	return strconv.AppendFloat(b, r.Value, 'f', -1, 64)
}

// plainReading is a Reading without its methods.
type plainReading Reading

// readingJSON replaces the value with one that can be null.
type readingJSON struct {
	*plainReading
	Value *float64
}

// MarshalJSON writes the reading under its Go field names, with a Value of null
// where it has none.
func (r Reading) MarshalJSON() ([]byte, error) {
	spelt := readingJSON{plainReading: (*plainReading)(&r)}
	if r.HasValue() && !math.IsInf(r.Value, 0) {
		spelt.Value = &r.Value
	}
	return json.Marshal(spelt)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (r *Reading) UnmarshalJSON(data []byte) error {
	spelt := readingJSON{(*plainReading)(r), &r.Value}
	err := json.Unmarshal(data, &spelt)
	if spelt.Value == nil {
		r.Value = math.NaN()
	}
	return err
}

// Raw is a number as it was on the wire. The zero Raw is no number.
type Raw struct {
	Encoding Encoding
	Bits     uint64 // sign-extended if Signed; the bits of a Float or a Double
}

// Float64 converts the number, rounding a count beyond 2⁵³. It returns NaN for
// no number.
func (r Raw) Float64() float64 {
	switch r.Encoding {
	case Unsigned:
		return float64(r.Bits)
	case Signed:
		return float64(int64(r.Bits))
	case Float:
		return float64(math.Float32frombits(uint32(r.Bits)))
	case Double:
		return math.Float64frombits(r.Bits)
	}
	return math.NaN()
}

// String spells the number in decimal, and no number as "".
func (r Raw) String() string {
	var space [32]byte
	return string(r.appendTo(space[:0]))
}

func (r Raw) appendTo(b []byte) []byte {
	switch r.Encoding {
	case Unsigned:
		return strconv.AppendUint(b, r.Bits, 10)
	case Signed:
		return strconv.AppendInt(b, int64(r.Bits), 10)
	case Float:
		return strconv.AppendFloat(b, r.Float64(), 'g', -1, 32)
	case Double:
		return strconv.AppendFloat(b, r.Float64(), 'g', -1, 64)
	}
	return b
}
