package codectest

import (
	"encoding/hex"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Values are what a decoder read from a frame, by name.
type Values map[string]Value

// A Value is a number or a text. The zero Value says that a field has none.
type Value struct {
	number           float64
	text             string
	isNumber, isText bool
}

// Number returns the value of a count, or of a calibrated number.
func Number[N ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~float32 | ~float64](n N) Value {
	return Value{number: float64(n), isNumber: true}
}

// Bool returns the value of a flag: 1 or 0.
func Bool(b bool) Value {
	if b {
		return Number(1)
	}
	return Number(0)
}

// Text returns the value of a text field, the name of a state, or a number
// spelt in decimal.
func Text(s string) Value {
	n, err := strconv.ParseFloat(s, 64)
	return Value{number: n, text: s, isNumber: err == nil, isText: true}
}

// Bytes returns the value of a layer's payload.
func Bytes(b []byte) Value { return Value{text: hex.EncodeToString(b), isText: true} }

func (v Value) exists() bool { return v.isNumber || v.isText }

// String spells the value, safely for a terminal.
func (v Value) String() string {
	switch {
	case v.isText:
		return fault.Quote(v.text)
	case v.isNumber:
		return formatNumber(v.number)
	}
	return "no value"
}

// spellDifference spells two texts. If they would be cut short before they differ, it leaves out their common start.
func spellDifference(got, want string) (gotText, wantText string) {
	const (
		quoted = 40 // as much as fault.Quote shows
		lead   = 8  // what is shown before the difference
	)
	same := 0
	for same < min(len(got), len(want)) && strings.EqualFold(got[same:same+1], want[same:same+1]) {
		same++
	}
	if same < quoted {
		return fault.Quote(got), fault.Quote(want)
	}
	from := (same - lead) &^ 1 // hex stays in whole bytes
	return "…" + fault.Quote(got[from:]), "…" + fault.Quote(want[from:]) + " from character " + strconv.Itoa(from+1) + " on"
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

// A Comparison says which of a field's numbers a decoder should give.
type Comparison uint8

// The comparisons.
const (
	RawOrCalibrated Comparison = iota // either, but for one field always the same
	Calibrated
	Raw
)

// wanted returns the number to expect of a reading, and reports false if any will do.
func (c Comparison) wanted(r *satcodec.Reading) (float64, bool) {
	switch {
	case c == Calibrated && r.HasValue():
		return r.Value, true
	case c == Calibrated && r.Unit != "" && !r.Raw.Encoding.IsFloat():
		return 0, false // at a thermistor's rail, the data sheet's equation gives anything
	}
	return r.Raw.Float64(), true
}

const defaultTolerance = 1e-5

func near(got, want, tolerance float64) bool {
	if math.IsNaN(want) {
		return math.IsNaN(got)
	}
	if math.IsInf(want, 0) {
		return got == want
	}
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}

// sameText forgives case, padding, and another spelling of a time.
func sameText(got, want string) bool {
	const padding = "\x00 "
	got = strings.TrimRight(got, padding)
	want = strings.TrimRight(want, padding)
	if wantTime, err := time.Parse(time.RFC3339, want); err == nil {
		if gotTime, ok := parseTime(got); ok {
			return gotTime.Equal(wantTime)
		}
	}
	return strings.EqualFold(got, want)
}

// parseTime takes a space for the T, and a time with no zone as UTC.
func parseTime(text string) (time.Time, bool) {
	text = strings.Replace(text, " ", "T", 1)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04"} {
		if t, err := time.Parse(layout, text); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}
