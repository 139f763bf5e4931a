package dsp

import (
	"math"
	"math/cmplx"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// noise returns white noise with a power of 1.
func noise(seed uint64, n int) []float32 {
	random := testkit.Rand(seed)
	samples := make([]float32, n)
	for i := range samples {
		samples[i] = float32(random.NormFloat64())
	}
	return samples
}

// complexNoise returns white noise with a power of 1.
func complexNoise(seed uint64, n int) []complex64 {
	parts := noise(seed, 2*n)
	samples := make([]complex64, n)
	for i := range samples {
		samples[i] = complex(parts[2*i]/math.Sqrt2, parts[2*i+1]/math.Sqrt2)
	}
	return samples
}

// phasor returns sample n of a complex tone.
func phasor(hertz, rate float64, n int) complex128 {
	return cmplx.Rect(1, 2*math.Pi*hertz*float64(n)/rate)
}

func complexTone(hertz, rate float64, n int) []complex64 {
	samples := make([]complex64, n)
	for i := range samples {
		samples[i] = complex64(phasor(hertz, rate, i))
	}
	return samples
}

func cosine(hertz, rate float64, n int) []float32 {
	samples := make([]float32, n)
	for i := range samples {
		samples[i] = float32(real(phasor(hertz, rate, i)))
	}
	return samples
}

func distance(got complex64, want complex128) float64 { return cmplx.Abs(complex128(got) - want) }
