package modem_test

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami/morse"
	"github.com/satcodec/satcodec/radio/modem"
)

const (
	cwText = "JS1YAX 5A 00 0120 E6 B8"
	cwDot  = 0.06 // seconds, at 20 words a minute
	cwLead = 2    // seconds of silence before the text, and after it
)

// cwAir returns a channel whose noise, in 2,500 Hz, is so many decibels below the tone.
func cwAir(rate float64, iq bool, decibels float64) channel.Channel {
	return channel.Channel{Rate: rate, IQ: iq, Seed: 1, Noise: channel.SNR(decibels, 2500)}
}

// cwKeyed returns the samples of a text, of the kind that a channel takes.
func cwKeyed(air channel.Channel, text string, wordsPerMinute, pitch float64) (samples []float32) {
	count := 0
	hold := func(level, seconds float64) {
		for range int(seconds * air.Rate) {
			z := cmplx.Rect(level, 2*math.Pi*pitch*float64(count)/air.Rate)
			samples = append(samples, float32(real(z)))
			if air.IQ {
				samples = append(samples, float32(imag(z)))
			}
			count++
		}
	}
	hold(0, cwLead)
	for _, pulse := range testkit.Must(morse.EncodeTimes(text, wordsPerMinute)) {
		hold(1, pulse.Down.Seconds())
		hold(0, pulse.Up.Seconds())
	}
	hold(0, cwLead)
	return samples
}

func cwPhrases(air channel.Channel, wordsPerMinute float64, samples []float32) []modem.Phrase {
	d := testkit.Must(modem.NewCWDemodulator(modem.Config{Baud: wordsPerMinute, Rate: int(air.Rate), IQ: air.IQ}))
	return append(slices.Clone(d.Push(samples)), d.Close()...)
}

// cwCopy returns the phrases in what a channel makes of samples, with a bar between them.
func cwCopy(air channel.Channel, samples []float32) string {
	var texts []string
	for _, phrase := range cwPhrases(air, 20, air.Apply(samples)) {
		texts = append(texts, phrase.Text)
	}
	return strings.Join(texts, "|")
}

func cwSteps(by float64) (steps []channel.Step) {
	for at := 0.0; at < 20; at += 1.13 {
		steps = append(steps, channel.Step{At: at, By: by})
	}
	return steps
}

func TestCWOnRealAirwaves(t *testing.T) {
	strong := channel.DB(20)
	for name, impair := range map[string]func(*channel.Channel){
		"drift up":          func(c *channel.Channel) { c.Drift = 50 },
		"drift down":        func(c *channel.Channel) { c.Drift = -50 },
		"steps":             func(c *channel.Channel) { c.Steps = cwSteps(50) },
		"drift and steps":   func(c *channel.Channel) { c.Drift, c.Steps = 50, cwSteps(-50) },
		"slow fading":       func(c *channel.Channel) { c.Fading = channel.Fading{Period: 9, Depth: 10} },
		"DC":                func(c *channel.Channel) { c.DC = strong },
		"hum":               func(c *channel.Channel) { c.Hum = channel.Hum{Level: strong} },
		"a near carrier":    func(c *channel.Channel) { c.Carriers = []channel.Carrier{{Level: strong, Frequency: 1650}} },
		"a drifting spur":   func(c *channel.Channel) { c.Carriers = []channel.Carrier{{Level: strong, Frequency: 2000, Drift: 30}} },
		"a carrier as weak": func(c *channel.Channel) { c.Carriers = []channel.Carrier{{Level: 1, Frequency: 900}} },
	} {
		for kind, air := range map[string]channel.Channel{"audio": cwAir(8000, false, 10), "IQ": cwAir(12000, true, 10)} {
			t.Run(name+" in "+kind, func(t *testing.T) {
				impair(&air)
				testkit.Equal(t, cwCopy(air, cwKeyed(air, cwText, 20, 1500)), cwText)
			})
		}
	}
}

func TestCWRetunedAtAnyMoment(t *testing.T) {
	// The drift undoes each step, so the pitch is soon back where it was.
	for part := range 8 {
		air := cwAir(8000, false, 10)
		air.Drift = 50
		air.Steps = []channel.Step{{At: cwLead + (16+float64(part)/2)*cwDot, By: -50}} // in the last dash
		testkit.Equal(t, cwCopy(air, cwKeyed(air, "0 0", 20, 700)), "0 0")
	}
}

func TestWeakCWBesideACarrierThatComesAndGoes(t *testing.T) {
	air := cwAir(8000, false, -3)
	air.Reference = 0.5
	samples := cwKeyed(air, cwText, 20, 700)
	for i := 5 * 8000; i < 9*8000; i++ {
		samples[i] += float32(10 * math.Sin(2*math.Pi*2000*float64(i)/8000))
	}
	testkit.Equal(t, cwCopy(air, samples), cwText)
}

func TestCWAtEachSpeed(t *testing.T) {
	for _, c := range []struct{ expected, sent float64 }{{20, 14}, {20, 28}, {5, 5}, {60, 60}} {
		air := cwAir(8000, false, 10)
		phrases := cwPhrases(air, c.expected, air.Apply(cwKeyed(air, "JS1YAX 5A", c.sent, 800)))
		testkit.Equal(t, len(phrases), 1)
		testkit.Equal(t, phrases[0].Text, "JS1YAX 5A")
	}
}

func TestAPhraseHasItsTimeAndPitch(t *testing.T) {
	const length = 43 * cwDot // of PARIS
	air := cwAir(8000, false, 10)
	air.Drift = 30
	phrase := cwPhrases(air, 20, air.Apply(cwKeyed(air, "PARIS", 20, 600)))[0]
	testkit.Near(t, phrase.Start, cwLead, 0.02)
	testkit.Near(t, phrase.End, cwLead+length, 0.02)
	testkit.Near(t, phrase.Pitch, 600+30*(cwLead+length), 4)
	testkit.Near(t, phrase.Drift, 30, 3)
}

func TestACharacterThatMayBeCutIsDoubtful(t *testing.T) {
	air := cwAir(8000, false, 15)
	at := func(dots float64) int { return int((cwLead + dots*cwDot) * air.Rate) }
	// The first 7 lies from 0 to 13 dots, and the 6s from 42 to 53 and from 82 to 93.
	keyed := func() []float32 { return cwKeyed(air, "70 60 6", 20, 700) }
	t.Run("whole", func(t *testing.T) { testkit.Equal(t, cwCopy(air, keyed()[at(-3):at(96)]), "70 60 6") })
	t.Run("by the start", func(t *testing.T) { testkit.Equal(t, cwCopy(air, keyed()[at(3.5):]), "?0 60 6") })
	t.Run("by the end", func(t *testing.T) { testkit.Equal(t, cwCopy(air, keyed()[:at(91.5)]), "70 60 ?") })
	t.Run("by a dropout", func(t *testing.T) {
		samples := keyed()
		clear(samples[at(51.5):at(53.5)])
		testkit.Equal(t, strings.ReplaceAll(cwCopy(air, samples), " ", ""), "70??6")
	})
	t.Run("by a fade", func(t *testing.T) {
		samples := keyed()
		for i := at(86); i < len(samples); i++ {
			samples[i] *= max(float32(at(92)-i)/float32(at(92)-at(86)), 0)
		}
		testkit.Equal(t, cwCopy(air, samples), "70 60 ?")
	})
}

func TestAnotherPitchIsAnotherPhrase(t *testing.T) {
	air := cwAir(8000, false, 15)
	first, second := cwKeyed(air, "JS1YAX 5A", 20, 700), cwKeyed(air, "73 73", 20, 1000)
	const lead = cwLead * 8000
	testkit.Equal(t, cwCopy(air, slices.Concat(first[:len(first)-lead], second[lead:])), "JS1YAX 5A|73 73")
}

// keepBand leaves only what lies within 400 Hz of a frequency in IQ, by a windowed sinc.
func keepBand(samples []float32, rate, middle float64) []float32 {
	const reach, halfWidth = 100, 400
	var taps [2 * reach]complex128
	for i := range taps {
		n := float64(i-reach) + 0.5
		lowPass := math.Sin(2*math.Pi*halfWidth*n/rate) / (math.Pi * n)
		window := math.Pow(math.Cos(math.Pi*n/(2*reach)), 2)
		taps[i] = cmplx.Rect(lowPass*window, -2*math.Pi*middle*n/rate)
	}
	var kept []float32
	for ; len(samples) >= 2*len(taps); samples = samples[2:] {
		var sum complex128
		for i, tap := range taps {
			sum += tap * complex(float64(samples[2*i]), float64(samples[2*i+1]))
		}
		kept = append(kept, float32(real(sum)), float32(imag(sum)))
	}
	return kept
}

func TestCWInANarrowBand(t *testing.T) {
	air := cwAir(8000, true, -3)
	// The noise alone comes first, and must give nothing.
	samples := append(air.Silence(30), cwKeyed(air, cwText, 20, 1250)...)
	phrases := cwPhrases(air, 20, keepBand(air.Apply(samples), air.Rate, 1000))
	testkit.Equal(t, len(phrases), 1)
	testkit.Equal(t, phrases[0].Text, cwText)
}

func TestNoCWFromNoiseAndCarriers(t *testing.T) {
	air := cwAir(8000, false, 0)
	air.Reference = 1
	air.DC, air.Hum = 1, channel.Hum{Level: 1}
	air.Carriers = []channel.Carrier{{Level: 100, Frequency: 1000}, {Level: 1, Frequency: 2000, Drift: 5}}
	d := testkit.Must(modem.NewCWDemodulator(modem.Config{Baud: 20, Rate: 8000}))
	testkit.Equal(t, len(d.Push(air.Apply(air.Silence(120)))), 0)
	testkit.AtLeast(t, d.Silence(), 115)
	testkit.Equal(t, len(d.Close()), 0)
}

// BenchmarkCWOnNoise takes ten minutes in each round.
func BenchmarkCWOnNoise(b *testing.B) {
	for name, air := range map[string]channel.Channel{
		"audio at 48 kHz": cwAir(48000, false, 0), "IQ at 48 kHz": cwAir(48000, true, 0), "IQ at 192 kHz": cwAir(192000, true, 0),
	} {
		b.Run(name, func(b *testing.B) {
			air.Reference = 1
			noise := air.Apply(air.Silence(10))
			d := testkit.Must(modem.NewCWDemodulator(modem.Config{Baud: 20, Rate: int(air.Rate), IQ: air.IQ}))
			b.ResetTimer()
			for range 60 * b.N {
				d.Push(noise)
			}
		})
	}
}
