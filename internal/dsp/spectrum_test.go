package dsp

import (
	"slices"
	"testing"

	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestSpectrum(t *testing.T) {
	const size, middle = 256, 128 // at a rate of 256, so a bin is a hertz
	// A Hann window's noise bandwidth is 1.5 bins.
	const tonePower = size / 1.5
	measure := func(samples []complex64) []float32 {
		spectrum, power := NewSpectrum(size), make([]float32, size)
		for block := range slices.Chunk(samples, size) {
			spectrum.Add(power, block)
		}
		return power
	}
	t.Run("a tone lies in its bin, and 6 dB down in the next", func(t *testing.T) {
		for _, hertz := range []int{-100, 0, 37} {
			power := measure(complexTone(float64(hertz), size, size))
			testkit.Near(t, float64(power[middle+hertz]), tonePower, 0.01)
			testkit.Near(t, float64(power[middle+hertz+1]), tonePower/4, 0.01)
		}
	})
	t.Run("a tone between bins loses 1.42 dB", func(t *testing.T) {
		power := measure(complexTone(10.5, size, size))
		testkit.Near(t, float64(power[middle+10]), tonePower*float64(channel.DB(-1.42)), 0.2)
	})
	t.Run("a carrier 40 dB stronger leaves a tone 20 bins away alone", func(t *testing.T) {
		air := channel.Channel{Rate: size, IQ: true, Carriers: []channel.Carrier{{Level: channel.DB(40), Frequency: 30.5}}}
		power := measure(through(air, complexTone(10, size, size)))
		testkit.Near(t, float64(power[middle+10]), tonePower, 0.01*tonePower)
	})
	t.Run("white noise shows its power in every bin", func(t *testing.T) {
		const blocks = 400
		for _, sum := range measure(complexNoise(1, blocks*size)) {
			testkit.Near(t, float64(sum)/blocks, 1, 0.2)
		}
	})
}
