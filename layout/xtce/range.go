package xtce

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/schema"
)

// An interval is a range of numbers. An end that is missing is infinite.
type interval struct {
	low, high                 float64
	excludesLow, excludesHigh bool
	isOfCounts                bool
}

func everything() interval { return interval{low: math.Inf(-1), high: math.Inf(1)} }

func intervalOf(e *element) interval {
	r := everything()
	end := func(limit *float64, attribute string) bool {
		x, ok := parseNumber(e.attribute(attribute))
		if ok {
			*limit = x
		}
		return ok
	}
	end(&r.low, "minInclusive")
	end(&r.high, "maxInclusive")
	r.excludesLow, r.excludesHigh = end(&r.low, "minExclusive"), end(&r.high, "maxExclusive")
	return r
}

func (r interval) has(x float64) bool {
	isExcluded := r.excludesLow && x == r.low || r.excludesHigh && x == r.high
	return r.low <= x && x <= r.high && !isExcluded
}

// within returns the part that lies in another interval too.
func (r interval) within(other interval) interval {
	if other.low > r.low {
		r.low, r.excludesLow = other.low, other.excludesLow
	}
	if other.high < r.high {
		r.high, r.excludesHigh = other.high, other.excludesHigh
	}
	return r
}

// wholeNumbers returns the interval from the first whole number in it to the last.
func (r interval) wholeNumbers() interval {
	whole := interval{low: math.Ceil(r.low), high: math.Floor(r.high)}
	if r.excludesLow && whole.low == r.low {
		whole.low++
	}
	if r.excludesHigh && whole.high == r.high {
		whole.high--
	}
	return whole
}

func (r interval) String() string {
	spell := func(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
	low, high := "at least ", "at most "
	if r.excludesLow {
		low = "above "
	}
	if r.excludesHigh {
		high = "below "
	}
	switch {
	case math.IsInf(r.low, 0) && math.IsInf(r.high, 0):
		return "any number"
	case math.IsInf(r.low, 0):
		return high + spell(r.high)
	case math.IsInf(r.high, 0):
		return low + spell(r.low)
	case r.excludesLow || r.excludesHigh:
		return low + spell(r.low) + " and " + high + spell(r.high)
	}
	return spell(r.low) + " to " + spell(r.high)
}

// validRanges returns those of which a value must lie in one, if there are any.
func (t *dataType) validRanges() (ranges []interval) {
	set := t.child("ValidRangeSet", "ValidRange")
	if set == nil {
		return nil
	}
	elements := set.each("ValidRange")
	if set.tag == "ValidRange" {
		elements = []*element{set}
	}
	for _, e := range elements {
		r := intervalOf(e)
		r.isOfCounts = !set.flag("validRangeAppliesToCalibrated", true) || !e.flag("validRangeAppliesToCalibrated", true)
		ranges = append(ranges, r)
	}
	return ranges
}

func (t *dataType) isValid(value, count float64) bool {
	ranges := t.validRanges()
	isInside := func(r interval) bool {
		if r.isOfCounts {
			return r.has(count)
		}
		return r.has(value)
	}
	return ranges == nil || slices.ContainsFunc(ranges, isInside)
}

func (t *dataType) checkRange(path string, value, count float64) error {
	if t.isValid(value, count) {
		return nil
	}
	if t.clock != nil {
		return unfit(path, t.clock.spell(value), t.allowed())
	}
	return unfit(path, strconv.FormatFloat(value, 'g', -1, 64), t.allowed())
}

// sizeRange returns the sizes that a text or some bytes may have. Yamcs states those of bytes as ancillary data.
func (t *dataType) sizeRange() interval {
	r := intervalOf(t.child("SizeRangeInCharacters"))
	for _, e := range slices.Backward(t.line) {
		for _, setting := range e.ancillary("Yamcs") {
			key, text, _ := strings.Cut(setting, "=")
			x, ok := parseNumber(text)
			if ok && key == "minLength" {
				r.low = x
			}
			if ok && key == "maxLength" {
				r.high = x
			}
		}
	}
	return r
}

// countRange returns the counts that an integer's bits can hold.
func (t *dataType) countRange() interval {
	low, high := t.content.Limits()
	r := interval{low: float64(low), high: float64(high)}
	if t.content.Bits == 64 && !t.content.Signed {
		r.high = math.MaxUint64
	}
	return r
}

// fieldRange returns the values that a number's bits can hold, as far as that is known.
func (t *dataType) fieldRange() interval {
	if t.content.Kind != schema.Integer {
		return everything()
	}
	return t.valuesOf(t.countRange())
}

func (t *dataType) valuesOf(raw interval) interval {
	if !t.isCalibrated() {
		raw.isOfCounts = false
		return raw
	}
	return t.meaning.Equation.(*equation).spanOf(raw)
}

// allowedRanges returns the values that are valid and fit the bits. A range stays one of counts if its values are not known.
func (t *dataType) allowedRanges() []interval {
	ranges := t.validRanges()
	if ranges == nil {
		return []interval{t.fieldRange()}
	}
	for i, r := range ranges {
		if !r.isOfCounts {
			ranges[i] = r.within(t.fieldRange())
			continue
		}
		if t.content.Kind == schema.Integer {
			r = r.wholeNumbers().within(t.countRange())
		}
		if values := t.valuesOf(r); t.decode == nil && values != everything() {
			ranges[i] = values
		}
	}
	return ranges
}

// allowedSpan returns the one interval that holds all that is allowed.
func (t *dataType) allowedSpan() interval {
	ranges := t.allowedRanges()
	if slices.ContainsFunc(ranges, func(r interval) bool { return r.isOfCounts }) {
		return t.fieldRange()
	}
	span := slices.MinFunc(ranges, func(a, b interval) int { return cmp.Compare(a.low, b.low) })
	last := slices.MaxFunc(ranges, func(a, b interval) int { return cmp.Compare(a.high, b.high) })
	span.high, span.excludesHigh = last.high, last.excludesHigh
	return span
}

// describe returns an argument of the type, with no name. Its summary has what its range cannot say.
func (t *dataType) describe() satcodec.Argument {
	a := satcodec.Argument{Kind: t.argumentKind(), Unit: t.unit}
	r := everything()
	switch a.Kind {
	case satcodec.StateArgument:
		a.States = t.labels.States
	case satcodec.TextArgument, satcodec.BytesArgument:
		r = t.sizeRange().wholeNumbers()
		if t.bits != unknown {
			r.high = min(r.high, float64((t.bits+7)/8))
		}
		if a.Kind == satcodec.BytesArgument && t.content.Bits > 0 {
			r.low = r.high
		}
	case satcodec.IntegerArgument:
		r = t.allowedSpan().wholeNumbers()
	case satcodec.NumberArgument:
		r = t.allowedSpan()
	}
	isNumber := a.Kind == satcodec.IntegerArgument || a.Kind == satcodec.NumberArgument
	if isNumber && (len(t.allowedRanges()) > 1 || t.allowedRanges()[0].isOfCounts) {
		a.Summary = "only " + t.allowed()
	}
	a.Min, a.Max = r.low, r.high
	a.ExcludesMin, a.ExcludesMax = r.excludesLow, r.excludesHigh
	return a
}

func (t *dataType) argumentKind() satcodec.ArgumentKind {
	switch {
	case t.kind == "Aggregate":
		return satcodec.StructureArgument
	case t.kind == "Array":
		return satcodec.ArrayArgument
	case t.kind == "Boolean":
		return satcodec.FlagArgument
	case t.labels != nil:
		return satcodec.StateArgument
	case t.clock != nil:
		return satcodec.TimeArgument
	case t.kind == "String":
		return satcodec.TextArgument
	case t.content.Kind == schema.Bytes:
		return satcodec.BytesArgument
	case t.content.Kind == schema.Integer && !t.isCalibrated():
		return satcodec.IntegerArgument
	}
	return satcodec.NumberArgument
}

// allowed says what values an argument of the type takes.
func (t *dataType) allowed() string {
	var words []string
	switch t.argumentKind() {
	case satcodec.StructureArgument:
		for _, m := range t.members {
			words = append(words, printable(m.name()))
		}
		return "a JSON object of " + strings.Join(words, ", ")
	case satcodec.ArrayArgument:
		return "a JSON array, each item " + t.item.allowed()
	case satcodec.StateArgument, satcodec.FlagArgument:
		for _, s := range t.labels.States {
			words = append(words, printable(s.Name))
		}
		return "one of " + strings.Join(words, ", ")
	case satcodec.TimeArgument:
		return t.allowedTimes()
	case satcodec.TextArgument:
		return "a text"
	case satcodec.BytesArgument:
		return "bytes in hex"
	}
	for _, r := range t.allowedRanges() {
		words = append(words, r.String()+t.unitOf(r))
	}
	return strings.Join(words, " or ")
}

func (t *dataType) allowedTimes() string {
	r := t.allowedSpan()
	first, last := t.clock.spell(r.low), t.clock.spell(r.high)
	switch {
	case first == "":
		return "a time that fits, such as 2026-03-14T09:26:53Z"
	case last == "":
		return "a time from " + first + " on"
	}
	return "a time from " + first + " to " + last
}

func (t *dataType) unitOf(r interval) string {
	switch {
	case r.isOfCounts && t.isCalibrated():
		return " as a count"
	case t.unit == "":
		return ""
	}
	return " " + string(t.unit)
}
