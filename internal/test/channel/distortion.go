package channel

import (
	"math"
	"math/cmplx"
	"slices"
)

// A Step is a retuning: from a time in seconds on, the signal lies so many hertz higher.
type Step struct{ At, By float64 }

// Fading is that of a spinning satellite. The signal starts at its full strength, and is
// weakest after half a period.
type Fading struct {
	Period float64 // seconds
	Depth  float64 // decibels, which may be infinite
}

// changeClock resamples with a windowed sinc.
func (c Channel) changeClock(signal []complex128) []complex128 {
	if c.ClockError == 0 {
		return signal
	}
	const (
		reach     = 8   // samples to each side, which keeps 70% of the band flat
		fractions = 512 // of a sample, which keeps the error below -50 dB
	)
	var taps [fractions][2 * reach]float64
	for fraction := range taps {
		for i := range taps[fraction] {
			distance := float64(i-reach+1) - float64(fraction)/fractions
			taps[fraction][i] = sinc(distance) * hann(distance/reach)
		}
	}
	padded := slices.Concat(make([]complex128, reach-1), signal, make([]complex128, reach+1))
	speed := 1 + c.ClockError
	out := make([]complex128, int(float64(len(signal))/speed))
	for n := range out {
		whole, fraction := math.Modf(float64(n) * speed)
		around := padded[int(whole):]
		var sum complex128
		for i, tap := range &taps[int(fraction*fractions)] {
			sum += scale(around[i], tap)
		}
		out[n] = sum
	}
	return out
}

// move applies the offset, the drift and the steps, with no jump in phase.
func (c Channel) move(signal []complex128) {
	if c.Offset == 0 && c.Drift == 0 && len(c.Steps) == 0 {
		return
	}
	if !c.IQ {
		c.makeAnalytic(signal)
	}
	for n, z := range signal {
		if z == 0 {
			continue
		}
		t := float64(n) / c.Rate
		turns := c.Offset*t + c.Drift*t*t/2
		for _, step := range c.Steps {
			turns += step.By * max(t-step.At, 0)
		}
		signal[n] = z * turn(turns)
	}
}

// makeAnalytic sets the imaginary parts to the Hilbert transform of the real ones, which
// leaves only the positive frequencies.
func (c Channel) makeAnalytic(signal []complex128) {
	const lowest = 200 // hertz
	reach := int(c.Rate / lowest)
	var taps []float64 // at the odd distances: the others are zero
	for distance := 1.0; distance < float64(reach); distance += 2 {
		taps = append(taps, 2/(math.Pi*distance)*hann(distance/float64(reach)))
	}
	padded := make([]float64, len(signal)+2*reach)
	for n, z := range signal {
		padded[reach+n] = real(z)
	}
	for n, z := range signal {
		var sum float64
		for i, tap := range taps {
			distance := 2*i + 1
			sum += tap * (padded[reach+n-distance] - padded[reach+n+distance])
		}
		signal[n] = complex(real(z), sum)
	}
}

func (c Channel) fade(signal []complex128) {
	if c.Fading.Period == 0 {
		return
	}
	weakest := float64(DB(-c.Fading.Depth))
	for n, z := range signal {
		facing := math.Cos(math.Pi * float64(n) / c.Rate / c.Fading.Period)
		power := weakest + (1-weakest)*facing*facing
		signal[n] = scale(z, math.Sqrt(power))
	}
}

func (c Channel) deemphasise(signal []complex128) {
	if c.Deemphasis == 0 {
		return
	}
	share := 1 - math.Exp(-1/(c.Deemphasis*c.Rate))
	var level complex128
	var before, after float64
	for n, z := range signal {
		level += scale(z-level, share)
		signal[n] = level
		before += squared(z)
		after += squared(level)
	}
	if after == 0 {
		return
	}
	gain := math.Sqrt(before / after)
	for n, z := range signal {
		signal[n] = scale(z, gain)
	}
}

// turn returns the point on the unit circle after so many turns.
func turn(turns float64) complex128 { return cmplx.Rect(1, 2*math.Pi*(turns-math.Floor(turns))) }

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// hann is a window from -1 to 1.
func hann(x float64) float64 { return (1 + math.Cos(math.Pi*x)) / 2 }
