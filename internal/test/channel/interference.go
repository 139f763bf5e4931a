package channel

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// Hum is that of the mains. The level is that of the fundamental and its harmonics together.
type Hum struct {
	Level     Level
	Frequency float64 // hertz, or 0 for 50
}

// A Carrier is a tone that is on all the time.
type Carrier struct {
	Level     Level
	Frequency float64 // hertz
	Drift     float64 // hertz a second
}

// Speech is a voice as an SSB transmitter sends it. The level is its mean, with the pauses.
type Speech struct {
	Level     Level
	Frequency float64 // of the suppressed carrier: the voice takes the 3 kHz above it
}

func (c Channel) addDC(signal []complex128, power float64) {
	size := math.Sqrt(power * float64(c.DC))
	offset := complex(size, 0)
	if c.IQ {
		offset = cmplx.Rect(size, math.Pi/4) // I and Q are off alike
	}
	for n := range signal {
		signal[n] += offset
	}
}

func (c Channel) addHum(signal []complex128, power float64) {
	if c.Hum.Level == 0 {
		return
	}
	fundamental := c.Hum.Frequency
	if fundamental == 0 {
		fundamental = 50
	}
	shares := []float64{0.6, 0.15, 0.2, 0.01, 0.04} // of the power: the odd harmonics stand out
	for i, share := range shares {
		c.addTone(signal, c.amplitude(power*float64(c.Hum.Level)*share), Carrier{Frequency: fundamental * float64(i+1)})
	}
}

func (c Channel) addCarriers(signal []complex128, power float64) {
	random := c.random(carrierStream)
	for _, carrier := range c.Carriers {
		c.addTone(signal, c.amplitude(power*float64(carrier.Level))*turn(random.Float64()), carrier)
	}
}

// amplitude returns that of a tone with some power. Audio keeps only the real half of it.
func (c Channel) amplitude(power float64) complex128 {
	if !c.IQ {
		power *= 2
	}
	return complex(math.Sqrt(power), 0)
}

// addTone adds a tone whose first sample is z.
func (c Channel) addTone(signal []complex128, z complex128, tone Carrier) {
	step := turn(tone.Frequency / c.Rate)
	bend := turn(tone.Drift / (c.Rate * c.Rate))
	for n := range signal {
		signal[n] += z
		z *= step
		step *= bend
	}
}

func (c Channel) addSpeech(signal []complex128, power float64) {
	if c.Speech.Level == 0 {
		return
	}
	random := c.random(speechStream)
	voice := make([]complex128, len(signal))
	for start := 0; start < len(voice); {
		length := int(between(random, 0.08, 0.35) * c.Rate)
		pause := int(between(random, 0, 0.25) * c.Rate)
		c.saySyllable(voice[start:min(start+length, len(voice))], random)
		start += length + pause + 1
	}
	var energy float64
	for _, z := range voice {
		energy += squared(z)
	}
	if energy == 0 {
		return
	}
	gain := c.amplitude(power * float64(c.Speech.Level) * float64(len(voice)) / energy)
	step := turn(c.Speech.Frequency / c.Rate)
	for n, z := range voice {
		signal[n] += z * gain
		gain *= step
	}
}

// saySyllable makes a vowel: the harmonics of a gliding pitch, which are strong near three formants.
func (c Channel) saySyllable(voice []complex128, random *rand.Rand) {
	const highest, formantWidth = 2700, 120 // hertz
	pitch := between(random, 90, 240)
	glide := between(random, -0.1, 0.1) * pitch * c.Rate / float64(len(voice))
	formants := []float64{between(random, 300, 800), between(random, 900, 2000), between(random, 2200, highest)}
	for harmonic := 2.0; harmonic*pitch < highest; harmonic++ {
		var size float64
		for i, formant := range formants {
			distance := (harmonic*pitch - formant) / formantWidth
			size += 1 / (1 + distance*distance) / float64(i+1)
		}
		c.addTone(voice, scale(turn(random.Float64()), size), Carrier{Frequency: harmonic * pitch, Drift: harmonic * glide})
	}
	for n, z := range voice {
		part := float64(n) / float64(len(voice))
		voice[n] = scale(z, part*(1-part))
	}
}

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

func (c Channel) addNoise(signal []complex128, power float64) {
	if c.Noise == 0 {
		return
	}
	// Audio spans half of its rate in hertz. IQ spans all of it, with half of the power in each part.
	deviation := math.Sqrt(power * float64(c.Noise) * c.Rate / 2)
	random := c.random(noiseStream)
	for n := range signal {
		noise := complex(random.NormFloat64(), 0)
		if c.IQ {
			noise += complex(0, random.NormFloat64())
		}
		signal[n] += scale(noise, deviation)
	}
}
