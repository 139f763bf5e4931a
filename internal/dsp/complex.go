package dsp

import (
	"math"
	"math/cmplx"
	"sync"
)

// Mul multiplies in 32 bits. The operator would widen to 64 and back, which is slower.
func Mul(a, b complex64) complex64 {
	return complex(real(a)*real(b)-imag(a)*imag(b), real(a)*imag(b)+imag(a)*real(b))
}

// MulConj multiplies a by the conjugate of b.
func MulConj(a, b complex64) complex64 {
	return complex(real(a)*real(b)+imag(a)*imag(b), imag(a)*real(b)-real(a)*imag(b))
}

// Scale multiplies by a real number.
func Scale(z complex64, by float32) complex64 { return complex(real(z)*by, imag(z)*by) }

// Power returns the square of the size.
func Power(z complex64) float32 { return real(z)*real(z) + imag(z)*imag(z) }

// Sqrt is the square root in 32 bits.
func Sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// Abs is the size of a real number.
func Abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// Angle returns the angle in radians, to within 0.0002.
func Angle(z complex64) float32 {
	x, y := Abs(real(z)), Abs(imag(z))
	if x+y == 0 {
		return 0
	}
	// The tangent of the angle's distance from 45° lies within ±1, where a short
	// polynomial gives the arctangent.
	t := (y - x) / (y + x)
	square := t * t
	angle := math.Pi/4 + t*(0.9992150+square*(-0.3211819+square*(0.1462766-0.0389929*square)))
	if real(z) < 0 {
		angle = math.Pi - angle
	}
	if imag(z) < 0 {
		return -angle
	}
	return angle
}

const circleSteps = 1 << 12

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
	return c[int64(angle*(circleSteps/(2*math.Pi)))&(circleSteps-1)]
}
