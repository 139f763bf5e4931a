package dsp

import (
	"math"
	"math/cmplx"
	"sync"
)

const (
	// Each bit of phase lowers a Mixer's spurs by 6 dB. Twelve put them at -72 dB, with a
	// table of 32 KB.
	circleBits  = 12
	circleSteps = 1 << circleBits
)

// A Circle has points all round the unit circle.
type Circle [circleSteps]complex64

var circle struct {
	once   sync.Once
	points Circle
}

// UnitCircle returns the shared table, which is built on first use.
func UnitCircle() *Circle {
	circle.once.Do(func() {
		for i := range circle.points {
			circle.points[i] = complex64(cmplx.Rect(1, 2*math.Pi*float64(i)/circleSteps))
		}
	})
	return &circle.points
}

// At returns the point at an angle in radians, to within 0.002.
func (c *Circle) At(angle float64) complex64 {
	const stepsPerRadian = circleSteps / (2 * math.Pi)
	steps := int64(angle * stepsPerRadian)
	return c[steps&(circleSteps-1)]
}
