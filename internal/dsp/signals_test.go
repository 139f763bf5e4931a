package dsp

import (
	"math"
	"math/cmplx"

	"github.com/satcodec/satcodec/internal/test/channel"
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

// through returns IQ samples after a channel.
func through(air channel.Channel, samples []complex64) []complex64 {
	return AppendComplex(nil, air.Apply(partsOf(samples)), true)
}

// sameBits compares bit for bit, but takes any NaN for another.
func sameBits(t testkit.T, got, want []float32) {
	t.Helper()
	testkit.Equal(t, len(got), len(want))
	for i := range got {
		bothNaN := math.IsNaN(float64(got[i])) && math.IsNaN(float64(want[i]))
		if !bothNaN && math.Float32bits(got[i]) != math.Float32bits(want[i]) {
			t.Fatalf("number %d is %x, want %x", i, got[i], want[i])
		}
	}
}

func partsOf(samples []complex64) (parts []float32) {
	for _, z := range samples {
		parts = append(parts, real(z), imag(z))
	}
	return parts
}
