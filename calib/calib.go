// Package calib turns raw counts into engineering values, and back.
//
// [Linear], [Polynomial], [Thermistor] and [Table] are equations, and so is any
// other type that implements [satcodec.Equation]. A [Scale] adds the unit and
// the counts that a field can hold, and gives the way back. A [FloatScale] does
// that for a field that is a float.
package calib

import (
	"fmt"
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "calib"

// A Scale is an equation over the counts from Min to Max.
type Scale struct {
	Equation satcodec.Equation
	Unit     satcodec.Unit
	Min, Max int64
}

// Value returns the value of a count. It reports false for a count that is
// outside the scale, or has no value.
func (s Scale) Value(count int64) (float64, bool) {
	if s.Equation == nil || count < s.Min || count > s.Max {
		return 0, false
	}
	return s.Equation.Value(count)
}

// A bounded equation tells counts apart only from low to high.
type bounded interface {
	domain() (low, high int64)
}

// scanLimit is the most counts that Count tries one by one.
const scanLimit = 1 << 16

// Count returns the count whose value is nearest to x. It returns an
// [satcodec.ErrRange] error if x is more than half a step beyond the values of
// the scale.
//
// On a scale of more than 65,536 counts, the equation must only rise or only
// fall, and have a value throughout.
func (s Scale) Count(x float64) (int64, error) {
	if d, ok := s.Equation.(bounded); ok {
		low, high := d.domain()
		s.Min, s.Max = max(s.Min, low), min(s.Max, high)
	}
	near := s
	if _, straight := s.Equation.(Linear); straight || uint64(s.Max-s.Min) >= scanLimit {
		near = s.bisect(x)
	}
	count, low, high := near.scan(x)
	if low <= x && x <= high || s.withinHalfStep(count, x) {
		return count, nil
	}
	if near.Min != s.Min || near.Max != s.Max {
		first, _ := s.Value(s.Min)
		last, _ := s.Value(s.Max)
		low, high = min(first, last), max(first, last)
	}
	if low > high {
		return 0, layer.Unfit("Scale", fault.None, "no count with a value", "at least one")
	}
	return 0, layer.Unfit("", fault.None, spell(x, s.Unit), fmt.Sprint(low, " to ", spell(high, s.Unit)))
}

func spell(x float64, unit satcodec.Unit) string {
	if unit == "" {
		return fmt.Sprint(x)
	}
	return fmt.Sprint(x, " ", unit)
}

// bisect narrows a monotonic scale to the two counts around x.
func (s Scale) bisect(x float64) Scale {
	first, _ := s.Value(s.Min)
	last, _ := s.Value(s.Max)
	for s.Min < s.Max && uint64(s.Max-s.Min) > 1 {
		middle := s.Min + int64(uint64(s.Max-s.Min)/2)
		if v, _ := s.Value(middle); (v < x) == (first < last) {
			s.Min = middle
		} else {
			s.Max = middle
		}
	}
	return s
}

// scan returns the count nearest to x, and the span of the scale's values.
func (s Scale) scan(x float64) (nearest int64, low, high float64) {
	best := math.Inf(1)
	nearest, low, high = s.Min, best, -best
	for count := s.Min; count <= s.Max; count++ {
		if v, ok := s.Value(count); ok {
			low, high = min(low, v), max(high, v)
			if distance := math.Abs(v - x); distance < best {
				nearest, best = count, distance
			}
		}
		if count == math.MaxInt64 {
			break
		}
	}
	return nearest, low, high
}

func (s Scale) withinHalfStep(count int64, x float64) bool {
	v, ok := s.Value(count)
	if !ok {
		return false
	}
	step := math.Inf(1)
	for _, neighbour := range [...]int64{count - 1, count + 1} {
		if w, ok := s.Value(neighbour); ok {
			step = min(step, math.Abs(w-v))
		}
	}
	return !math.IsInf(step, 1) && math.Abs(x-v) <= step/2
}
