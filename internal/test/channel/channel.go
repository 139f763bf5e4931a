// Package channel simulates what the air and a station's receiver do to a signal.
//
// Samples are audio, or I and Q in turns. Levels are against the wanted signal's power
// while it is on. The same seed gives the same result. The package shares no code with
// the modem, since it is the independent side of the modem's tests.
package channel

import (
	"math"
	"math/rand/v2"
)

// A Channel is a set of impairments, which act in the order of the fields. A field that
// is left out does nothing.
type Channel struct {
	Rate float64 // samples a second
	IQ   bool
	Seed uint64

	// ClockError is how fast the sender's clock runs: 0.01 makes the signal 1% shorter,
	// and its tones 1% higher.
	ClockError float64
	// Offset moves the signal by so many hertz at the first sample, and Drift by so many
	// more each second. Audio moves as in a mistuned SSB receiver, if it lies above 200 Hz.
	Offset, Drift float64
	Steps         []Step
	Fading        Fading
	// Deemphasis is the time constant of a low-pass filter with one pole, in seconds, such
	// as 750e-6. The signal keeps its power, so only the tilt remains.
	Deemphasis float64

	DC       Level
	Hum      Hum
	Carriers []Carrier
	Speech   Speech
	Noise    Noise

	// Reference, if set, is the power that levels are against, in place of the signal's.
	// Silence and a [Channel.Sum] have no one wanted signal to measure.
	Reference float64
}

// A Level is a power as a multiple of the wanted signal's. Zero is none.
type Level float64

// DB returns the level that is so many decibels above the wanted signal.
func DB(decibels float64) Level { return Level(math.Pow(10, decibels/10)) }

// Noise is white noise's power in each hertz, as a multiple of the wanted signal's power.
type Noise float64

// SNR returns the noise that is so many decibels below the signal, within a bandwidth in hertz.
func SNR(decibels, bandwidth float64) Noise { return Noise(float64(DB(-decibels)) / bandwidth) }

// EbN0 returns the noise whose density is so many decibels below the energy of a bit.
func EbN0(decibels, bitRate float64) Noise { return SNR(decibels, bitRate) }

// Apply returns the samples as they are received, and leaves its argument alone.
func (c Channel) Apply(samples []float32) []float32 {
	power := c.Reference
	if power == 0 {
		power = Power(samples, c.IQ)
	}
	signal := toComplex(samples, c.IQ)
	signal = c.changeClock(signal)
	c.move(signal)
	c.fade(signal)
	c.deemphasise(signal)

	c.addDC(signal, power)
	c.addHum(signal, power)
	c.addCarriers(signal, power)
	c.addSpeech(signal, power)
	c.addNoise(signal, power)
	return toSamples(signal, c.IQ)
}

// Silence returns so many seconds of zeros.
func (c Channel) Silence(seconds float64) []float32 {
	return make([]float32, c.index(seconds))
}

// index returns where a time lies in a slice of samples.
func (c Channel) index(seconds float64) int {
	n := int(math.Round(seconds * c.Rate))
	if c.IQ {
		return 2 * n
	}
	return n
}

// A Source is one of several signals in a recording.
type Source struct {
	Samples   []float32
	Start     float64 // seconds
	Frequency float64 // how far it is moved, in hertz
	DB        float64 // its gain
}

// Sum returns the sources added together, until the last one ends. It uses only the
// channel's Rate and IQ.
func (c Channel) Sum(sources ...Source) []float32 {
	var sum []float32
	for _, source := range sources {
		moved := Channel{Rate: c.Rate, IQ: c.IQ, Offset: source.Frequency}.Apply(source.Samples)
		start := c.index(source.Start)
		missing := max(start+len(moved)-len(sum), 0)
		sum = append(sum, make([]float32, missing)...)
		gain := float32(math.Sqrt(float64(DB(source.DB))))
		for i, x := range moved {
			sum[start+i] += gain * x
		}
	}
	return sum
}

// Power returns a signal's mean power while it is on, or 0 for silence.
func Power(samples []float32, iq bool) float64 {
	const (
		quiet        = 1e-4 // of the peak power
		longestCross = 16   // samples: a longer quiet run is a pause, and no zero crossing
	)
	signal := toComplex(samples, iq)
	var peak float64
	for _, z := range signal {
		peak = max(peak, squared(z))
	}
	var energy float64
	var on, quietRun int
	for _, z := range signal {
		if squared(z) <= quiet*peak {
			quietRun++
			continue
		}
		if quietRun <= longestCross {
			on += quietRun
		}
		quietRun = 0
		on++
		energy += squared(z)
	}
	return energy / float64(max(on, 1))
}

// Each random impairment has a stream of its own, so adding one leaves the others as they were.
const (
	carrierStream = iota
	speechStream
	noiseStream
)

func (c Channel) random(stream uint64) *rand.Rand { return rand.New(rand.NewPCG(c.Seed, stream)) }

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

// toComplex puts audio into the real parts.
func toComplex(samples []float32, iq bool) []complex128 {
	if iq {
		signal := make([]complex128, len(samples)/2)
		for i := range signal {
			signal[i] = complex(float64(samples[2*i]), float64(samples[2*i+1]))
		}
		return signal
	}
	signal := make([]complex128, len(samples))
	for i, x := range samples {
		signal[i] = complex(float64(x), 0)
	}
	return signal
}

// toSamples takes audio from the real parts, and ignores the imaginary ones.
func toSamples(signal []complex128, iq bool) []float32 {
	if iq {
		samples := make([]float32, 2*len(signal))
		for i, z := range signal {
			samples[2*i], samples[2*i+1] = float32(real(z)), float32(imag(z))
		}
		return samples
	}
	samples := make([]float32, len(signal))
	for i, z := range signal {
		samples[i] = float32(real(z))
	}
	return samples
}
