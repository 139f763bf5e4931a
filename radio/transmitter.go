package radio

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/origami/morse"
	"github.com/satcodec/satcodec/radio/modem"
)

const (
	// A burst has a preamble of this length or more, for a receiver's loops to lock on.
	preambleSeconds, preambleBytes = 0.1, 32
	tailBytes                      = 8
	// longestFiller is the limit of a lead and of a tail.
	longestFiller = 10 * time.Second
	// pauseSeconds of silence lie before and after a burst.
	pauseSeconds = 0.1
	// level is the size of a signal with no noise, and noisyLevel the RMS of one with noise.
	level, noisyLevel = 0.5, 0.15
)

// A TransmitterConfig describes the samples that a [Transmitter] makes.
type TransmitterConfig struct {
	Rate int
	IQ   bool // I and Q in turns; otherwise the audio that a radio is fed, or gives
	// Offset moves the carrier, in Hz: see [modem.Config].
	Offset float64
	// Links has the links that signals may name. If it is nil, they are [DefaultLinks].
	Links *link.Set
	// Lead and Tail are how long filler is sent before and after each frame, which gives a
	// radio that is keyed the time to switch. Each is at least 8 bytes, and at most 10 s.
	// Zero means a lead of 100 ms or 32 bytes, and a tail of 8 bytes. Morse code has neither.
	Lead, Tail time.Duration

	// Noise adds white noise, to test a receiver. EbN0 is then the energy of a channel bit
	// over the noise's density, in dB. For a link with a CodeRate it counts each data bit, and for CW it is
	// the power of the tone over that of the noise in 2,500 Hz.
	//
	// FSK as audio is put on a carrier first, and passes through an FM receiver with the noise.
	Noise bool
	EbN0  float64
	Seed  uint64
}

func (c TransmitterConfig) validate() error {
	const mostEbN0 = 100
	switch {
	case c.Noise && !(math.Abs(c.EbN0) <= mostEbN0):
		return layer.Unfit("EbN0", fault.None, fmt.Sprint(c.EbN0), "-100 to 100 dB")
	case c.Lead < 0 || c.Lead > longestFiller:
		return layer.Unfit("Lead", fault.None, c.Lead.String(), "0 to "+longestFiller.String())
	case c.Tail < 0 || c.Tail > longestFiller:
		return layer.Unfit("Tail", fault.None, c.Tail.String(), "0 to "+longestFiller.String())
	}
	return nil
}

// fillerBytes returns the sizes of the lead and the tail on a signal.
func (c TransmitterConfig) fillerBytes(s satcodec.Signal) (lead, tail int) {
	bytesIn := func(d time.Duration) int {
		return max(int(math.Round(d.Seconds()*s.Baud/8)), tailBytes)
	}
	lead = max(int(preambleSeconds*s.Baud/8), preambleBytes)
	tail = tailBytes
	if s.Idle > 0 {
		// Half of the idle comes before the frame, and is its preamble.
		lead = bytesIn(min(s.Idle, time.Minute) / 2)
		tail = lead
	}
	if c.Lead > 0 {
		lead = bytesIn(c.Lead)
	}
	if c.Tail > 0 {
		tail = bytesIn(c.Tail)
	}
	return lead, tail
}

// A Transmitter turns frames into samples.
type Transmitter struct {
	config TransmitterConfig
	random *rand.Rand
}

// NewTransmitter returns a Transmitter.
func NewTransmitter(c TransmitterConfig) *Transmitter {
	return &Transmitter{config: c, random: rand.New(rand.NewPCG(c.Seed, 0))}
}

// Append appends the samples of one frame, with its preamble, its tail and the pauses
// around them. For CW, the frame is text in which a line break is a pause of a second.
func (t *Transmitter) Append(dst []float32, s satcodec.Signal, frame []byte) ([]float32, error) {
	if err := ValidateSignalIn(t.config.Links, s); err != nil {
		return dst, err
	}
	l, _ := orDefault(t.config.Links).Lookup(s.Link) // Morse code has none
	if err := t.config.validate(); err != nil {
		return dst, err
	}
	throughFM := t.config.Noise && !t.config.IQ && s.Modulation == satcodec.FSK
	config := modem.Config{Modulation: s.Modulation, Baud: s.Baud, Rate: t.config.Rate, IQ: t.config.IQ || throughFM, Index: s.Index, Mark: s.Mark, Space: s.Space, Offset: t.config.Offset}
	if isDifferential(s, &l) {
		config.Modulation = satcodec.DBPSK
	}
	modulator, err := modem.NewModulator(config)
	if err != nil {
		return dst, err
	}
	bits, err := t.burstOf(s, &l, frame)
	if err != nil {
		return dst, err
	}
	pause := make([]float32, int(pauseSeconds*float64(config.Rate)))
	switch {
	case s.Idle > 0:
		pause = nil // the carrier stays on from one frame to the next
	case config.IQ:
		pause = append(pause, pause...)
	}
	samples := append(modulator.Append(slices.Clone(pause), bits), pause...)
	scale := float32(level)
	if t.config.Noise {
		scale = t.addNoise(samples, noiseBand(s, &l), config.IQ)
	}
	if throughFM {
		samples, scale = t.receiveFM(samples, s), 1
	}
	for _, x := range samples {
		dst = append(dst, scale*x)
	}
	return dst, nil
}

// burstOf returns the bits that are modulated.
func (t *Transmitter) burstOf(s satcodec.Signal, l *link.Link, frame []byte) ([]byte, error) {
	if s.Modulation == satcodec.CW {
		return keyed(string(frame), s.Baud)
	}
	lead, tail := t.config.fillerBytes(s)
	return l.Transmission(frame, lead, tail)
}

// keyed returns a bit for each dot's time, which is 1 where the key is down.
func keyed(text string, wordsPerMinute float64) ([]byte, error) {
	pause := time.Second
	dot := duration(1.2 / wordsPerMinute)
	var bits []byte
	count := 0
	hold := func(down byte, length time.Duration) {
		for range (length + dot/2) / dot {
			if count%8 == 0 {
				bits = append(bits, 0)
			}
			bits[count/8] |= down << (7 - count%8)
			count++
		}
	}
	hold(0, pause)
	for _, line := range strings.Split(text, "\n") {
		pulses, err := morse.EncodeTimes(line, wordsPerMinute)
		if err != nil {
			return nil, err
		}
		for _, p := range pulses {
			hold(1, p.Down)
			hold(0, p.Up)
		}
		hold(0, pause)
	}
	return bits, nil
}

// noiseBand returns the bit rate that Eb/N0 counts, or the bandwidth that stands for it.
func noiseBand(s satcodec.Signal, l *link.Link) float64 {
	const morseBand = 2500
	if s.Modulation == satcodec.CW {
		return morseBand
	}
	return s.Baud * cmp.Or(l.CodeRate, 1)
}

// addNoise returns the scale that brings the samples to [noisyLevel].
func (t *Transmitter) addNoise(samples []float32, bitRate float64, iq bool) float32 {
	power := 0.5 // of a tone of size 1
	if iq {
		power = 1
	}
	variance := power * float64(t.config.Rate) / (2 * bitRate * math.Pow(10, t.config.EbN0/10))
	for i := range samples {
		samples[i] += float32(math.Sqrt(variance) * t.random.NormFloat64())
	}
	return float32(noisyLevel / math.Sqrt(0.5+variance))
}

// receiveFM is a receiver of 15 kHz, or a wider one if the signal needs that.
func (t *Transmitter) receiveFM(samples []float32, s satcodec.Signal) []float32 {
	const halfWidth = 7500
	rate := float64(t.config.Rate)
	cutoff := min(max(halfWidth, s.Baud*(0.45+s.Index/2)), rate/2)
	filtered := dsp.NewMixer(rate, rate, dsp.LowPass(cutoff, 8)).Append(nil, dsp.AppendComplex(nil, samples, true), 0)
	return new(dsp.Discriminator).Append(nil, filtered)
}
