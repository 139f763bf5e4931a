package codectest

import (
	"math"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/calib"
)

// A span is the values that a working satellite gives a field.
type span struct{ low, high float64 }

// dateSpans are valid BCD throughout, and not valid as binary.
var dateSpans = map[string]span{
	"Second":      {low: 0x40, high: 0x49},
	"Date.Minute": {low: 0x50, high: 0x59},
	"Date.Hour":   {low: 0x20, high: 0x23},
	"Date.Day":    {low: 0x20, high: 0x28},
	"Date.Month":  {low: 0x10, high: 0x12},
	"Date.Year":   {low: 0x16, high: 0x19},
}

// usualSpans gives the first entry whose unit matches, and whose name is part of
// the field's own or of the data sheet's.
var usualSpans = []struct {
	unit      satcodec.Unit
	name      string
	low, high float64
}{
	{unit: satcodec.Volt, name: "Battery Voltage", low: 12, high: 14},
	{unit: satcodec.Volt, name: "S Band", low: 3.2, high: 3.4},
	{name: "Errors", low: 0, high: 3},
	{unit: satcodec.Volt, name: "Cell", low: 1.2, high: 1.4},
	{unit: satcodec.Volt, name: "3V3", low: 3.2, high: 3.4},
	{unit: satcodec.Volt, name: "OBC", low: 3.2, high: 3.4},
	{unit: satcodec.Volt, name: "5V", low: 4.9, high: 5.1},
	{unit: satcodec.Volt, name: "7V4", low: 7.2, high: 7.6},
	{unit: satcodec.Volt, name: "9V", low: 8.8, high: 9.2},
	{unit: satcodec.Volt, name: "Minus10V", low: -10.2, high: -9.8},
	{unit: satcodec.Volt, name: "10V", low: 9.8, high: 10.2},
	{unit: satcodec.Volt, name: "Battery", low: 6.8, high: 8.4},
	{unit: satcodec.Volt, low: 1, high: 5},
	{unit: satcodec.Millivolt, low: 18000, high: 25000},
	{unit: satcodec.Ampere, low: 0.01, high: 0.9},
	{unit: satcodec.Milliampere, low: 5, high: 400},
	{unit: satcodec.Celsius, low: -20, high: 40},
	{unit: satcodec.Percent, low: 40, high: 100},
	{unit: satcodec.DBm, low: -120, high: -70},
	{unit: satcodec.Hertz, low: -2000, high: 2000},
	{unit: satcodec.Kilohertz, low: -5, high: 5},
	{unit: satcodec.Kilometre, low: -4000, high: 4000},
	{unit: satcodec.Degree, low: -80, high: 80},
	{unit: satcodec.DegreePerSecond, low: -3, high: 3},
	{unit: satcodec.Microtesla, low: -45, high: 45},
	{unit: satcodec.Milligauss, low: -450, high: 450},
	{unit: satcodec.Microgauss, low: -45e4, high: 45e4},
	{unit: satcodec.Second, name: "Clock", low: 1.55e9, high: 1.78e9},
	{unit: satcodec.Second, low: 1e3, high: 1e6},
	{unit: satcodec.Byte, low: 1e3, high: 6e7},
	{unit: satcodec.Day, low: 17900, high: 20600},
	{unit: satcodec.Millisecond, name: "Millisecond", low: 0, high: 86399999},
	{name: "Altitude", low: 450, high: 650},
	{name: "Magnetometer.", low: -450, high: 450},
	{name: "Valid", low: 0, high: 1},
	{name: "Mode", low: 0, high: 3},
	{name: "State", low: 0, high: 3},
	{name: "Count", low: 10, high: 50},
	{name: "Index", low: 0, high: 183},
}

// floatSteps is how finely a realistic float is drawn. A power of two keeps the
// arithmetic exact, and so alike on every platform.
const floatSteps = 1024

// A variable is a numeric field, and the counts that are realistic for it.
type variable struct {
	satcodec.Field
	low, high int64
	// keepRealistic is true of times and enumerations, for which a decoder may refuse most
	// counts. They stay realistic while other fields are tried.
	keepRealistic bool
	isKnown       bool // from another template, which varies it alone
}

func spanOf(f *satcodec.Field) span {
	if s, isDate := dateSpans[f.Name]; isDate {
		return s
	}
	for _, usual := range usualSpans {
		named := strings.Contains(f.Name, usual.name) || strings.Contains(f.Alias, usual.name)
		if named && usual.unit == f.Unit {
			return span{low: usual.low, high: usual.high}
		}
	}
	return span{low: 0, high: 200}
}

func variableOf(f satcodec.Field) variable {
	_, isDate := dateSpans[f.Name]
	isTime := isDate || f.Name == "Millisecond"
	isEnumeration := f.Bits > 1 && f.States != nil
	v := variable{Field: f, keepRealistic: isTime || isEnumeration}
	v.low, v.high = realisticCounts(&f)
	return v
}

// realisticCounts returns a range of counts, or for a float a range of steps.
func realisticCounts(f *satcodec.Field) (least, greatest int64) {
	s := spanOf(f)
	if f.Encoding.IsFloat() {
		return int64(s.low * floatSteps), int64(s.high * floatSteps)
	}
	low, high := limits(f)
	if f.Equation == nil {
		least = max(low, int64(s.low))
		greatest = min(high, int64(s.high))
	} else {
		least, greatest = countsWithin(f.Equation, s, low, high)
	}
	if least > greatest {
		// No count is realistic, so the middle half of the positive ones must do.
		return high / 4, high / 4 * 3
	}
	return least, greatest
}

// countsWithin returns the least and the greatest count whose value lies in a span.
// They are in the wrong order if there is none.
func countsWithin(e satcodec.Equation, s span, low, high int64) (least, greatest int64) {
	const mostTried = 1 << 16
	if uint64(high-low) >= mostTried {
		// An equation over so many counts is taken to only rise or only fall.
		scale := calib.Scale{Equation: e, Min: low, Max: high}
		first, _ := e.Value(low)
		last, _ := e.Value(high)
		from, errFrom := scale.Count(max(s.low, min(first, last)))
		to, errTo := scale.Count(min(s.high, max(first, last)))
		if errFrom != nil || errTo != nil {
			return high, low
		}
		return min(from, to), max(from, to)
	}
	least, greatest = high, low
	for count := low; count <= high; count++ {
		value, ok := e.Value(count)
		if ok && s.low <= value && value <= s.high {
			least = min(least, count)
			greatest = max(greatest, count)
		}
	}
	return least, greatest
}

func (v *variable) realistic(r *random) uint64 {
	if v.States != nil {
		return uint64(oneOf(r, v.States).Raw)
	}
	n := r.between(v.low, v.high)
	switch v.Encoding {
	case satcodec.Float:
		return uint64(math.Float32bits(float32(n) / floatSteps))
	case satcodec.Double:
		return math.Float64bits(float64(n) / floatSteps)
	}
	return uint64(n)
}
