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
	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "modem"

// A Config describes a signal and its samples.
type Config struct {
	Modulation satcodec.Modulation
	Baud       float64 // for CW, words a minute
	Rate       int     // samples a second
	IQ         bool    // the samples are I and Q in turns

	// Index is the modulation index of FSK, up to 8. To a [Modulator], zero means 0.5. A
	// [Demodulator] tries it first. It needs it only in IQ, for an index above 1.2.
	Index float64
	// Mark and Space are the tones of AFSK for a 1 and for a 0, in Hz. If both are zero,
	// they are 1,200 and 2,200 Hz, at up to 2400 baud. Other modulations ignore them.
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

const (
	lowestRate, highestRate = 8000, 10_000_000
	highestIndex            = 8

	// The usual tones of AFSK are those of the Bell 202 modem. Above fastestOnUsualTones, a
	// symbol holds less than half a cycle of the lower one.
	usualMark, usualSpace = 1200, 2200
	fastestOnUsualTones   = 2400
	// Stated tones lie at least this many baud rates apart. Closer ones are a slip of the pen.
	closestTones = 0.1
	// They lie at most this many apart, which allows the usual tones at [MinBaud].
	farthestTones = 10
)

func (c Config) statesTones() bool { return c.Mark != 0 || c.Space != 0 }

// tones returns the middle of AFSK's tones, and how far above it the tone of a 1 lies.
func (c Config) tones() (centre, shift float64) {
	mark, space := c.Mark, c.Space
	if !c.statesTones() {
		mark, space = usualMark, usualSpace
	}
	return (mark + space) / 2, (mark - space) / 2
}

// toneIndex returns the modulation index of AFSK, taken as FSK around the middle of its tones.
func (c Config) toneIndex() float64 {
	_, shift := c.tones()
	return 2 * math.Abs(shift) / c.Baud
}

// highestAudio returns the upper edge of AFSK's band, in Hz.
func (c Config) highestAudio() float64 {
	centre, shift := c.tones()
	return centre + math.Abs(shift) + c.Baud/4
}

// minRate returns the least sample rate that can hold the signal.
func (c Config) minRate() float64 {
	const (
		perSymbol          = 1.6
		perSymbolOnCarrier = 4 // the carrier must fit below half the rate too
	)
	var rate float64
	switch {
	case c.Modulation == satcodec.CW:
	case c.Modulation == satcodec.AFSK:
		rate = 2 * c.highestAudio()
	case c.Modulation == satcodec.FSK || c.IQ:
		rate = perSymbol * c.Baud
	default:
		rate = perSymbolOnCarrier * c.Baud
	}
	return max(math.Ceil(rate), lowestRate)
}

// Validate returns an error that names what is wrong with the configuration.
func (c Config) Validate() error {
	if err := c.validateBaud(); err != nil {
		return err
	}
	if err := c.validateTones(); err != nil {
		return err
	}
	if float64(c.Rate) < c.minRate() || c.Rate > highestRate {
		wanted := fmt.Sprintf("%.0f Hz to 10 MHz for %s at %v baud", c.minRate(), c.Modulation, c.Baud)
		return layer.Unfit("Rate", fault.None, fmt.Sprint(c.Rate, " Hz"), wanted)
	}
	indexFits := within(c.Index, 0, highestIndex)
	offsetFits := math.Abs(c.Offset) < float64(c.Rate)/2
	if !indexFits || !offsetFits {
		return layer.Unfit("Index and Offset", fault.None, fmt.Sprint(c.Index, " and ", c.Offset), "an index up to 8, and less than half the rate")
	}
	return nil
}

func (c Config) validateBaud() error {
	low, high := float64(MinBaud), float64(MaxBaud)
	switch c.Modulation {
	case satcodec.FSK, satcodec.BPSK, satcodec.DBPSK:
	case satcodec.AFSK:
		if !c.statesTones() {
			high = fastestOnUsualTones
		}
	case satcodec.CW:
		low, high = MinWordsPerMinute, MaxWordsPerMinute
	default:
		return layer.New(satcodec.ErrUnknown, "Modulation", fault.None, fault.Quote(c.Modulation), "fsk, afsk, bpsk, dbpsk or cw")
	}
	if !within(c.Baud, low, high) {
		return layer.Unfit("Baud", fault.None, fmt.Sprint(c.Baud), fmt.Sprintf("%v to %v for %s", low, high, c.Modulation))
	}
	return nil
}

func (c Config) validateTones() error {
	if c.Modulation != satcodec.AFSK || !c.statesTones() {
		return nil
	}
	if c.Mark > 0 && c.Space > 0 && within(c.toneIndex(), closestTones, farthestTones) {
		return nil
	}
	wanted := fmt.Sprintf("two tones above 0 Hz that are %.6g to %.6g Hz apart at %v baud", closestTones*c.Baud, farthestTones*c.Baud, c.Baud)
	return layer.Unfit("Mark and Space", fault.None, fmt.Sprint(c.Mark, " and ", c.Space, " Hz"), wanted)
}

// within is false for what is no number.
func within(x, low, high float64) bool { return low <= x && x <= high }

func (c Config) channels() int {
	if c.IQ {
		return 2
	}
	return 1
}
