// Package modem turns samples into soft symbols, and symbols into samples. It knows
// no link.
//
// A [Demodulator] takes FSK and GFSK, AFSK, BPSK and DBPSK. It finds the carrier,
// the clock and the level itself, and follows Doppler drift. A [CWDemodulator] copies
// Morse code, and a [Modulator] sends all of these.
//
// Samples are float32 of any level. FSK is an FM receiver's audio, and AFSK, BPSK and
// CW are the audio of an FM or SSB receiver. Any of them may be IQ instead.
package modem

import (
	"fmt"
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "modem"

// A Config describes a signal and its samples.
type Config struct {
	Modulation satcodec.Modulation
	Baud       float64 // for CW, words a minute
	Rate       int     // samples a second
	IQ         bool    // the samples are I and Q in turns

	// Index is the modulation index of FSK, for a [Modulator]. Zero means 0.5.
	Index float64
	// Mark and Space are the tones of AFSK for a 1 and for a 0, in Hz. If both are zero,
	// they are 1,200 and 2,200 Hz.
	Mark, Space float64
	// Offset moves a Modulator's carrier, in Hz. Without it, IQ is centred on 0 Hz, CW sounds
	// at 700 Hz, and BPSK at 1,500 Hz or 1.25 times its baud rate, whichever is more.
	Offset float64
}

// The limits of a signal's speed.
const (
	MinBaud           = 100
	MaxBaud           = 500_000
	MinWordsPerMinute = 5
	MaxWordsPerMinute = 60
)

// The tones of AFSK lie to each side of a centre.
const afskCentre, afskShift = 1700, 500

// minRate returns the least sample rate that can hold the signal.
func (c Config) minRate() int {
	const lowest = 8000
	perSymbol := 1.6
	switch {
	case c.Modulation == satcodec.CW || c.Modulation == satcodec.AFSK:
		return lowest
	case c.Modulation != satcodec.FSK && !c.IQ:
		perSymbol = 4 // the carrier must fit below half the rate too
	}
	return max(int(math.Ceil(perSymbol*c.Baud)), lowest)
}

// Validate returns an error that names what is wrong with the configuration.
func (c Config) Validate() error {
	const highestRate, fastestAFSK = 10_000_000, 2400
	low, high := float64(MinBaud), float64(MaxBaud)
	switch c.Modulation {
	case satcodec.FSK, satcodec.BPSK, satcodec.DBPSK:
	case satcodec.AFSK:
		high = fastestAFSK
	case satcodec.CW:
		low, high = MinWordsPerMinute, MaxWordsPerMinute
	default:
		return layer.New(satcodec.ErrUnknown, "Modulation", fault.None, fault.Quote(c.Modulation), "fsk, afsk, bpsk, dbpsk or cw")
	}
	switch {
	case !(low <= c.Baud && c.Baud <= high):
		return layer.Unfit("Baud", fault.None, fmt.Sprint(c.Baud), fmt.Sprintf("%v to %v for %s", low, high, c.Modulation))
	case c.Rate < c.minRate() || c.Rate > highestRate:
		return layer.Unfit("Rate", fault.None, fmt.Sprint(c.Rate, " Hz"), fmt.Sprintf("%d Hz to 10 MHz for %s at %v baud", c.minRate(), c.Modulation, c.Baud))
	case !(c.Index >= 0 && c.Index <= 8) || !(math.Abs(c.Offset) < float64(c.Rate)/2):
		return layer.Unfit("Index and Offset", fault.None, fmt.Sprint(c.Index, " and ", c.Offset), "an index up to 8, and less than half the rate")
	}
	return nil
}

func (c Config) channels() int {
	if c.IQ {
		return 2
	}
	return 1
}

// An intake cuts a stream into blocks of one size, so that results do not depend on
// how the stream was split. It also takes out what is not a number.
type intake struct {
	size  int
	block []float32
}

func newIntake(c Config) intake {
	const blocksASecond = 32
	return intake{size: c.Rate / blocksASecond * c.channels()}
}

func (in *intake) push(samples []float32, take func(block []float32)) {
	const loudest = 1e6 // whose fourth power still fits in 32 bits
	for len(samples) > 0 {
		n := min(len(samples), in.size-len(in.block))
		in.block, samples = append(in.block, samples[:n]...), samples[n:]
		if len(in.block) < in.size {
			return
		}
		for i, x := range in.block {
			if !(dsp.Abs(x) <= loudest) {
				in.block[i] = 0
			}
		}
		take(in.block)
		in.block = in.block[:0]
	}
}

// drain pushes so many seconds of silence, and a little more.
func (in *intake) drain(c Config, seconds float64, take func(block []float32)) {
	silence := make([]float32, in.size)
	for range int(seconds*float64(c.Rate*c.channels()))/in.size + 2 {
		in.push(silence, take)
	}
}
