package dsp

import (
	"fmt"
	"math"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// ramp returns 1, 2, 3 and so on, with which the arithmetic here is exact.
func ramp(n int) []float32 { return each(n, func(k float32) float32 { return k }) }

// each returns f of 1, 2, 3 and so on.
func each[T any](n int, f func(k float32) T) (values []T) {
	for k := range n {
		values = append(values, f(float32(k+1)))
	}
	return values
}

func TestVectorOperationsTakeAnyLength(t *testing.T) {
	for _, n := range []int{0, 1, 7, 8, 9, 16, 29} {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			testkit.Equal(t, Sum(ramp(n)), float32(n*(n+1)/2))
			padded := append(ramp(n), make([]float32, Padded(n)-n)...)
			testkit.Equal(t, Dot(padded, padded), float32(n*(n+1)*(2*n+1)/6))

			samples := each(n, func(k float32) complex64 { return complex(3*k, -4*k) })
			x := ramp(n)
			AddPower(x, samples)
			testkit.Equal(t, x, each(n, func(k float32) float32 { return k + 25*k*k }))

			Window(samples, samples, ramp(n))
			testkit.Equal(t, samples, each(n, func(k float32) complex64 { return complex(3*k*k, -4*k*k) }))

			x = ramp(n)
			AddConstant(x, -10)
			testkit.Equal(t, x, each(n, func(k float32) float32 { return k - 10 }))

			ClippedSquares(x, x, 2, 50)
			testkit.Equal(t, x, each(n, func(k float32) float32 { return min(2*(k-10)*(k-10), 50) }))

			audio := AppendComplex([]complex64{1i}, ramp(n), false)
			testkit.Equal(t, audio[0], 1i)
			testkit.Equal(t, audio[1:], each(n, func(k float32) complex64 { return complex(k, 0) }))

			iq := AppendComplex(nil, ramp(2*n+1), true)
			testkit.Equal(t, iq, each(n, func(k float32) complex64 { return complex(2*k-1, 2*k) }))
		})
	}
}

func TestZeroOutliersKeepsOnlyBelievableSamples(t *testing.T) {
	nan, infinity := float32(math.NaN()), float32(math.Inf(1))
	samples := []float32{1, nan, -1e6, infinity, 1e6, -infinity, -2e6, 1e-40, nan, -3, 2e6}
	ZeroOutliers(samples)
	testkit.Equal(t, samples, []float32{1, 0, -1e6, 0, 1e6, 0, 0, 1e-40, 0, -3, 0})
}

func TestComplexArithmetic(t *testing.T) {
	const a, b = 3 - 4i, 2 + 5i
	testkit.Equal(t, Mul(a, b), a*b)
	testkit.Equal(t, MulConj(a, b), a*(2-5i))
	testkit.Equal(t, Sqrt(Power(a)), 5)
}
