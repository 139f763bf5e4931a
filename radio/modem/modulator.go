package modem

import (
	"cmp"
	"fmt"
	"iter"
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/fault"
)

// mskIndex is the modulation index of minimum-shift keying, which most satellites send.
const mskIndex = 0.5

// A Modulator turns symbols into samples, one burst at a time. The samples reach about ±1.
type Modulator struct{ config Config }

// NewModulator returns a Modulator of any modulation.
func NewModulator(c Config) (*Modulator, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	c.Index = cmp.Or(c.Index, mskIndex)
	tonesApart := c.Index * c.Baud
	if c.Modulation == satcodec.FSK && c.IQ && tonesApart >= float64(c.Rate) {
		wanted := fmt.Sprintf("more than the %.0f Hz between the tones", tonesApart)
		return nil, layer.Unfit("Rate", fault.None, fmt.Sprint(c.Rate, " Hz"), wanted)
	}
	return &Modulator{c}, nil
}

// Append appends a burst of bits, which are packed most significant first. For FSK a 1
// is the higher frequency, for AFSK the mark tone, and for DBPSK no change of phase.
// For CW each bit is the length of a dot, and a 1 is key down.
func (m *Modulator) Append(dst []float32, bits []byte) []float32 {
	symbols := fec.AppendSymbols(nil, bits)
	switch m.config.Modulation {
	case satcodec.FSK:
		return m.appendFSK(dst, symbols)
	case satcodec.AFSK:
		return m.appendAFSK(dst, symbols)
	case satcodec.CW:
		return m.appendCW(dst, symbols)
	case satcodec.DBPSK:
		for i := 1; i < len(symbols); i++ {
			symbols[i] *= symbols[i-1]
		}
	}
	return m.appendBPSK(dst, symbols)
}

// shaped yields the sum of the symbols' pulses at each sample. A pulse takes its time in
// symbols from the symbol's middle, and is zero beyond reach.
func (m *Modulator) shaped(symbols []float32, baud float64, reach int, pulse func(float64) float64) iter.Seq[float64] {
	const steps = 256 // of the pulse's table, a symbol
	table := make([]float64, (2*reach+1)*steps+1)
	for i := range table {
		table[i] = pulse(float64(i)/steps - float64(reach) - 0.5)
	}
	return func(yield func(float64) bool) {
		for n := 0; ; n++ {
			t := float64(n) * baud / float64(m.config.Rate)
			current := int(t)
			if current >= len(symbols) {
				return
			}
			sum := 0.0
			for k := max(current-reach, 0); k <= min(current+reach, len(symbols)-1); k++ {
				sinceStart := t - float64(k-reach) // of the symbol's pulse
				sum += float64(symbols[k]) * table[int(sinceStart*steps+0.5)]
			}
			if !yield(sum) {
				return
			}
		}
	}
}

// appendCarrier appends one sample of a carrier.
func (m *Modulator) appendCarrier(dst []float32, size, phase float64) []float32 {
	sin, cos := math.Sincos(phase)
	if m.config.IQ {
		return append(dst, float32(size*cos), float32(size*sin))
	}
	return append(dst, float32(size*cos))
}

// turn returns how far a frequency turns the phase in one sample.
func (m *Modulator) turn(frequency float64) float64 {
	return 2 * math.Pi * frequency / float64(m.config.Rate)
}

// frequencyPulse gives each sample the mean frequency since the last one, so that the phase is exact.
func (m *Modulator) frequencyPulse(gaussian bool) func(float64) float64 {
	step := m.config.Baud / float64(m.config.Rate)
	return func(t float64) float64 {
		return (phasePulse(t+0.5+step/2, gaussian) - phasePulse(t+0.5-step/2, gaussian)) / step
	}
}

func (m *Modulator) appendFSK(dst, symbols []float32) []float32 {
	c := m.config
	deviation, phase := c.Index*c.Baud/2, 0.0
	for level := range m.shaped(symbols, c.Baud, 2, m.frequencyPulse(true)) {
		if c.IQ {
			phase += m.turn(c.Offset + level*deviation)
			dst = m.appendCarrier(dst, 1, phase)
		} else {
			dst = append(dst, float32(level+c.Offset/deviation))
		}
	}
	return dst
}

// afskDeviation is that of the FM carrier which sends AFSK, in Hz: the usual one for voice.
const afskDeviation = 3000

func (m *Modulator) appendAFSK(dst, symbols []float32) []float32 {
	c := m.config
	centre, shift := c.tones()
	deviation := min(afskDeviation, float64(c.Rate)/8) // so that the FM signal fits the rate
	var tone, phase float64
	for level := range m.shaped(symbols, c.Baud, 1, m.frequencyPulse(false)) {
		tone += m.turn(centre + shift*level)
		if c.IQ {
			phase += m.turn(c.Offset + deviation*math.Sin(tone))
			dst = m.appendCarrier(dst, 1, phase)
		} else {
			dst = append(dst, float32(math.Sin(tone)))
		}
	}
	return dst
}

// appendOnCarrier appends an envelope on a carrier, which in audio has the pitch given.
func (m *Modulator) appendOnCarrier(dst []float32, envelope iter.Seq[float64], pitch float64) []float32 {
	if m.config.IQ {
		pitch = 0
	}
	phase := 0.0
	for size := range envelope {
		phase += m.turn(pitch + m.config.Offset)
		dst = m.appendCarrier(dst, size, phase)
	}
	return dst
}

func (m *Modulator) appendBPSK(dst, symbols []float32) []float32 {
	const usualPitch = 1500
	c, pulse := m.config, dsp.RootRaisedCosine(1)
	// The carrier keeps clear of 0 Hz, and of half the rate where that leaves room.
	pitch := max(usualPitch, min(1.25*c.Baud, float64(c.Rate)/4))
	return m.appendOnCarrier(dst, m.shaped(symbols, c.Baud, int(pulse.Reach), pulse.At), pitch)
}

// dotsASecond returns the speed of Morse code, whose standard word is 50 dots long.
func dotsASecond(wordsPerMinute float64) float64 { return wordsPerMinute * 50 / 60 }

func (m *Modulator) appendCW(dst, symbols []float32) []float32 {
	const pitch, edge = 700, 0.08 // the edges take this part of a dot, so the key does not click
	for i, x := range symbols {
		symbols[i] = max(x, 0)
	}
	pulse := func(t float64) float64 {
		inside := (0.5 - math.Abs(t)) / edge
		return (1 + math.Sin(math.Pi*clamp(inside, 0.5))) / 2
	}
	return m.appendOnCarrier(dst, m.shaped(symbols, dotsASecond(m.config.Baud), 1, pulse), pitch)
}
