package calib

import (
	"cmp"
	"math"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A FloatScale is an equation over the raw floats from -Max to Max.
type FloatScale struct {
	Equation satcodec.FloatEquation
	Unit     satcodec.Unit
	Max      float64 // such as math.MaxFloat32
}

// Value returns the value of a raw float. It reports false for one that is outside the
// scale, or has no value.
func (s FloatScale) Value(raw float64) (float64, bool) {
	if s.Equation == nil || !isFinite(raw) || math.Abs(raw) > s.Max {
		return 0, false
	}
	value, ok := s.Equation.FloatValue(raw)
	return value, ok && isFinite(value)
}

// Raw returns a raw float whose value is x, or an [satcodec.ErrRange] error.
//
// A [Linear] is solved outright. Any other equation must be continuous, and is searched,
// positive floats first. The search may miss a value near a point where the equation turns.
func (s FloatScale) Raw(x float64) (float64, error) {
	find := s.search
	if _, straight := s.Equation.(Linear); straight {
		find = s.solveLinear
	}
	raw, found := find(x)
	if !found {
		return 0, layer.Unfit("", fault.None, spell(x, s.Unit), "a value that the equation gives")
	}
	return raw, nil
}

func (s FloatScale) solveLinear(x float64) (raw float64, found bool) {
	e := s.Equation.(Linear)
	numerator := float64(x*float64(cmp.Or(e.Divisor, 1))) - float64(e.Offset)
	if numerator != 0 {
		raw = numerator / float64(e.Gain)
	}
	_, found = s.Value(raw)
	return raw, found
}

// A sample is a raw float and its value.
type sample struct{ raw, value float64 }

func (s FloatScale) search(x float64) (raw float64, found bool) {
	for _, sign := range []float64{1, -1} {
		samples := s.samples(sign)
		for i, at := range samples {
			if at.value == x {
				return at.raw, true
			}
			if i > 0 && liesBetween(x, samples[i-1], at) {
				return s.bisect(x, samples[i-1], at)
			}
		}
	}
	return 0, false
}

func liesBetween(x float64, a, b sample) bool {
	return min(a.value, b.value) <= x && x <= max(a.value, b.value)
}

// samples returns the values on one side of zero, going outwards: at zero, at each power of
// two, and at the ends of the scale and of the equation.
func (s FloatScale) samples(sign float64) (samples []sample) {
	const smallest = 0x1p-32
	distances := []float64{0, s.Max}
	for distance := smallest; distance < s.Max; distance *= 2 {
		distances = append(distances, distance)
	}
	if d, ok := s.Equation.(bounded); ok {
		low, high := d.domain()
		distances = append(distances, math.Abs(float64(low)), math.Abs(float64(high)))
	}
	slices.Sort(distances)
	for _, distance := range distances {
		if value, ok := s.Value(sign * distance); ok {
			samples = append(samples, sample{sign * distance, value})
		}
	}
	return samples
}

// bisect closes in on x from two samples on either side of it.
func (s FloatScale) bisect(x float64, a, b sample) (raw float64, found bool) {
	for {
		middle := sample{raw: a.raw + (b.raw-a.raw)/2}
		if middle.raw == a.raw || middle.raw == b.raw {
			break
		}
		middle.value, found = s.Value(middle.raw)
		switch {
		case !found:
			return 0, false
		case middle.value == x:
			return middle.raw, true
		case liesBetween(x, a, middle):
			b = middle
		default:
			a = middle
		}
	}
	if math.Abs(a.value-x) < math.Abs(b.value-x) {
		return a.raw, true
	}
	return b.raw, true
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
