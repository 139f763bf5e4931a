package dsp

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestDotAgreesWithThePortableOne(t *testing.T) {
	random := testkit.Rand(1)
	for n := 1; n < 200; n++ {
		a, b := make([]float32, Padded(n)), make([]float32, Padded(n))
		want := 0.0
		for i := range n {
			a[i], b[i] = float32(random.NormFloat64()), float32(random.NormFloat64())
			want += float64(a[i]) * float64(b[i])
		}
		testkit.Near(t, float64(Dot(a, b)), want, 1e-4)
		testkit.Near(t, float64(Dot(a, b)), float64(dotPortable(a, b)), 1e-5)
	}
}

func TestFFTFollowsTheDefinition(t *testing.T) {
	random := testkit.Rand(1)
	for size := 4; size <= 256; size *= 2 {
		x, got := make([]complex64, size), make([]complex64, size)
		for i := range x {
			x[i] = complex(random.Float32(), random.Float32())
		}
		NewFFT(size).Transform(got, x)
		for k := range got {
			var want complex128
			for i, z := range x {
				want += complex128(z) * cmplx.Rect(1, -2*math.Pi*float64(i*k)/float64(size))
			}
			testkit.Near(t, cmplx.Abs(complex128(got[k])-want), 0, 1e-4)
		}
	}
}
