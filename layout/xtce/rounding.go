package xtce

import (
	"math"
	"strconv"

	"github.com/satcodec/satcodec/internal/schema"
)

// roundInside returns the raw number to send for a valid value. That is the nearest one, unless
// its own value lies outside the valid range. It reports false if the range holds none.
func (t *dataType) roundInside(x float64, nearest string) (raw string, ok bool) {
	count, _ := parseNumber(nearest)
	ranges := t.validRanges()
	if ranges == nil || t.isValid(t.valueOf(count), count) {
		return nearest, true
	}
	for _, r := range ranges {
		switch {
		case r.isOfCounts || !r.has(x):
		case t.content.Kind == schema.Float:
			return t.floatInside(r, count)
		default:
			return t.countInside(r, x, count)
		}
	}
	return "", false
}

// valueOf returns the value of a raw number, or NaN. It drops the last digits of a calibrated one,
// in which 3 × 0.1 is above 0.3.
func (t *dataType) valueOf(raw float64) float64 {
	if !t.isCalibrated() {
		return t.asSent(raw)
	}
	value, ok := t.meaning.Equation.FloatValue(t.asSent(raw))
	if !ok {
		return math.NaN()
	}
	const trustedDigits = 15
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', trustedDigits, 64), 64)
	return value
}

func (t *dataType) asSent(raw float64) float64 {
	if t.content.Kind == schema.Float && t.content.Bits == 32 {
		return float64(float32(raw))
	}
	return raw
}

// countInside looks beyond the two neighbours of a count, since in BCD 0x0100 follows 0x0099.
func (t *dataType) countInside(r interval, x, nearest float64) (raw string, ok bool) {
	reach := 1
	if t.decode != nil {
		reach = 1 << 16
	}
	counts, best := t.countRange(), math.Inf(1)
	for step := -reach; step <= reach; step++ {
		count := nearest + float64(step)
		if !counts.has(count) {
			continue
		}
		value := t.valueOf(count)
		if distance := math.Abs(value - x); r.has(value) && distance < best {
			raw, best = strconv.FormatFloat(count, 'f', 0, 64), distance
		}
	}
	return raw, raw != ""
}

// floatInside steps off an end that is excluded. The float nearest to an end that is included, such as 0.1, stands for it.
func (t *dataType) floatInside(r interval, nearest float64) (raw string, ok bool) {
	if !r.excludesLow {
		r.low = math.Inf(-1)
	}
	if !r.excludesHigh {
		r.high = math.Inf(1)
	}
	below, above := math.Nextafter(nearest, math.Inf(-1)), math.Nextafter(nearest, math.Inf(1))
	if t.content.Bits == 32 {
		below = float64(math.Nextafter32(float32(nearest), -math.MaxFloat32))
		above = float64(math.Nextafter32(float32(nearest), math.MaxFloat32))
	}
	for _, candidate := range []float64{nearest, below, above} {
		if r.has(t.valueOf(candidate)) {
			return strconv.FormatFloat(candidate, 'g', -1, 64), true
		}
	}
	return "", false
}
