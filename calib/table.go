package calib

import (
	"fmt"
	"math"
	"sort"
)

// A Point is the value of one count.
type Point struct {
	Count int64
	Value float64
}

// A Table interpolates between points, which are in rising order of count.
// Beyond the first and the last it holds their values.
type Table []Point

// Value returns the value of a count. Only an empty table has none.
func (t Table) Value(count int64) (float64, bool) {
	if len(t) == 0 {
		return 0, false
	}
	i := sort.Search(len(t), func(i int) bool { return t[i].Count >= count })
	switch {
	case i == len(t):
		return t[i-1].Value, true
	case i == 0 || t[i].Count == count:
		return t[i].Value, true
	}
	a, b := t[i-1], t[i]
	return interpolate(a, b, float64(count-a.Count), float64(b.Count-count)), true
}

// FloatValue is [Table.Value] for a raw float. NaN has no value.
func (t Table) FloatValue(raw float64) (float64, bool) {
	if len(t) == 0 || math.IsNaN(raw) {
		return 0, false
	}
	above := sort.Search(len(t), func(i int) bool { return float64(t[i].Count) > raw })
	if above == 0 {
		return t[0].Value, true
	}
	a := t[above-1]
	if above == len(t) || float64(a.Count) == raw {
		return a.Value, true
	}
	b := t[above]
	return interpolate(a, b, raw-float64(a.Count), float64(b.Count)-raw), true
}

// interpolate returns the value at a place between two points, given its distance from each.
func interpolate(a, b Point, fromA, fromB float64) float64 {
	sum := float64(a.Value*fromB) + float64(b.Value*fromA)
	return sum / float64(b.Count-a.Count)
}

// String gives the table's size and ends.
func (t Table) String() string {
	if len(t) == 0 {
		return "empty table"
	}
	first, last := t[0], t[len(t)-1]
	return fmt.Sprintf("table of %d points, %d:%v to %d:%v", len(t), first.Count, first.Value, last.Count, last.Value)
}

// domain keeps Count off the flat ends, where many counts share a value.
func (t Table) domain() (low, high int64) {
	if len(t) == 0 {
		return 1, 0
	}
	return t[0].Count, t[len(t)-1].Count
}
