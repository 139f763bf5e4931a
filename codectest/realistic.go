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
	"Second": {0x40, 0x49}, "Date.Minute": {0x50, 0x59}, "Date.Hour": {0x20, 0x23},
	"Date.Day": {0x20, 0x28}, "Date.Month": {0x10, 0x12}, "Date.Year": {0x16, 0x19},
}

// usualSpans gives the first entry whose unit matches, and whose name is part of
// the field's own or of the data sheet's.
var usualSpans = []struct {
	unit satcodec.Unit
	name string
	span
}{
	{satcodec.Volt, "Battery Voltage", span{12, 14}}, {satcodec.Volt, "S Band", span{3.2, 3.4}}, {"", "Errors", span{0, 3}},
	{satcodec.Volt, "Cell", span{1.2, 1.4}}, {satcodec.Volt, "3V3", span{3.2, 3.4}}, {satcodec.Volt, "OBC", span{3.2, 3.4}},
	{satcodec.Volt, "5V", span{4.9, 5.1}}, {satcodec.Volt, "7V4", span{7.2, 7.6}}, {satcodec.Volt, "9V", span{8.8, 9.2}},
	{satcodec.Volt, "Minus10V", span{-10.2, -9.8}}, {satcodec.Volt, "10V", span{9.8, 10.2}}, {satcodec.Volt, "Battery", span{6.8, 8.4}},
	{satcodec.Volt, "", span{1, 5}}, {satcodec.Millivolt, "", span{18000, 25000}}, {satcodec.Ampere, "", span{0.01, 0.9}},
	{satcodec.Milliampere, "", span{5, 400}}, {satcodec.Celsius, "", span{-20, 40}}, {satcodec.Percent, "", span{40, 100}},
	{satcodec.DBm, "", span{-120, -70}}, {satcodec.Hertz, "", span{-2000, 2000}}, {satcodec.Kilohertz, "", span{-5, 5}},
	{satcodec.Kilometre, "", span{-4000, 4000}}, {satcodec.Degree, "", span{-80, 80}}, {satcodec.DegreePerSecond, "", span{-3, 3}},
	{satcodec.Microtesla, "", span{-45, 45}}, {satcodec.Milligauss, "", span{-450, 450}}, {satcodec.Microgauss, "", span{-45e4, 45e4}},
	{satcodec.Second, "Clock", span{1.55e9, 1.78e9}}, {satcodec.Second, "", span{1e3, 1e6}}, {satcodec.Byte, "", span{1e3, 6e7}},
	{satcodec.Day, "", span{17900, 20600}}, {satcodec.Millisecond, "Millisecond", span{0, 86399999}},
	{"", "Altitude", span{450, 650}}, {"", "Magnetometer.", span{-450, 450}}, {"", "Valid", span{0, 1}}, {"", "Mode", span{0, 3}},
	{"", "State", span{0, 3}}, {"", "Count", span{10, 50}}, {"", "Index", span{0, 183}},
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
}

func limits(f *satcodec.Field) (low, high int64) {
	if f.Encoding == satcodec.Signed {
		return -1 << (f.Bits - 1), 1<<(f.Bits-1) - 1
	}
	return 0, 1<<min(f.Bits, 63) - 1
}

func variableOf(f satcodec.Field) variable {
	s, isDate := dateSpans[f.Name]
	if !isDate {
		s = span{0, 200}
		for _, usual := range usualSpans {
			if usual.unit == f.Unit && strings.Contains(f.Name+"|"+f.Alias, usual.name) {
				s = usual.span
				break
			}
		}
	}
	k := variable{Field: f, keepRealistic: isDate || f.Name == "Millisecond" || f.Bits > 1 && f.States != nil}
	low, high := limits(&f)
	switch {
	case f.Encoding.IsFloat():
		k.low, k.high = int64(s.low*floatSteps), int64(s.high*floatSteps)
		return k
	case f.Equation == nil:
		k.low, k.high = max(low, int64(s.low)), min(high, int64(s.high))
	default:
		k.low, k.high = countsWithin(f.Equation, s, low, high)
	}
	if k.low > k.high {
		k.low, k.high = high/4, high/4*3
	}
	return k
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
		if v, ok := e.Value(count); ok && s.low <= v && v <= s.high {
			least, greatest = min(least, count), max(greatest, count)
		}
	}
	return least, greatest
}

func (k *variable) realistic(r *random) uint64 {
	if k.States != nil {
		return uint64(oneOf(r, k.States).Raw)
	}
	n := r.between(k.low, k.high)
	switch k.Encoding {
	case satcodec.Float:
		return uint64(math.Float32bits(float32(n) / floatSteps))
	case satcodec.Double:
		return math.Float64bits(float64(n) / floatSteps)
	}
	return uint64(n)
}

// A boundary is a value that decoders get wrong.
type boundary struct {
	kind Case
	name string
	bits uint64
}

func boundaries(f *satcodec.Field) []boundary {
	top := uint64(1) << (f.Bits - 1)
	ones, pattern := top<<1-1, 0x123456789ABCDEF1>>(64-f.Bits)|uint64(1)
	switch f.Encoding {
	case satcodec.Float:
		return []boundary{
			{Minimum, "at its minimum", 0xFF7FFFFF}, {Maximum, "at its maximum", 0x7F7FFFFF}, {MinusOne, "at -1", 0xBF800000},
			{SignBoundary, "with only its top bit set", top}, {OneField, "set", 0x449A522B},
			{NonFinite, "NaN", 0x7FC00000}, {NonFinite, "+Inf", 0x7F800000}, {NonFinite, "-Inf", 0xFF800000},
		}
	case satcodec.Double:
		bits := math.Float64bits
		return []boundary{
			{Minimum, "at its minimum", bits(-math.MaxFloat64)}, {Maximum, "at its maximum", bits(math.MaxFloat64)}, {MinusOne, "at -1", bits(-1)},
			{SignBoundary, "with only its top bit set", top}, {OneField, "set", bits(1234.5678)},
			{NonFinite, "NaN", 0x7FF8 << 48}, {NonFinite, "+Inf", bits(math.Inf(1))}, {NonFinite, "-Inf", bits(math.Inf(-1))},
		}
	case satcodec.Signed:
		return []boundary{{Minimum, "at its minimum", top}, {Maximum, "at its maximum", top - 1}, {MinusOne, "at -1", ones}, {OneField, "set", pattern}}
	}
	return []boundary{
		{Minimum, "at its minimum", 0}, {Maximum, "at its maximum", ones},
		{SignBoundary, "with only its top bit set", top}, {SignBoundary, "with all but its top bit set", top - 1}, {OneField, "set", pattern},
	}
}
