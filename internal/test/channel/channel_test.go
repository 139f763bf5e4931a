package channel

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

const rate = 8000

// tone returns a second with a power of 1, whose phase follows a function of time, in turns.
func tone(iq bool, turns func(t float64) float64) (samples []float32) {
	for n := range rate {
		sin, cos := math.Sincos(2 * math.Pi * turns(float64(n)/rate))
		if iq {
			samples = append(samples, float32(cos), float32(sin))
		} else {
			samples = append(samples, float32(math.Sqrt2*cos))
		}
	}
	return samples
}

func steady(hertz float64) func(float64) float64 {
	return func(t float64) float64 { return hertz * t }
}

// powerAlong returns the power of the part of the samples whose phase follows a function.
func powerAlong(samples []float32, iq bool, turns func(t float64) float64) float64 {
	signal := toComplex(samples, iq)
	var sum complex128
	for n, z := range signal {
		sum += z * cmplx.Rect(1/float64(len(signal)), -2*math.Pi*turns(float64(n)/rate))
	}
	if iq {
		return squared(sum)
	}
	return 2 * squared(sum)
}

func TestImpairmentsHaveTheirStatedSize(t *testing.T) {
	cases := []struct {
		name    string
		channel Channel
		turns   func(t float64) float64
		along   float64 // the power that follows turns
		total   float64
	}{
		{"none", Channel{}, steady(1000), 1, 1},
		{"clock", Channel{ClockError: 0.01}, steady(1010), 1, 1},
		{"offset", Channel{Offset: -300}, steady(700), 1, 1},
		{"drift", Channel{Drift: 200}, func(t float64) float64 { return 1000*t + 100*t*t }, 1, 1},
		{"step", Channel{Steps: []Step{{At: 0.5, By: 50}}}, steady(1050), 0.25, 1},
		{"fading", Channel{Fading: Fading{Period: 0.5, Depth: math.Inf(1)}}, steady(1000), 4 / (math.Pi * math.Pi), 0.5},
		{"hum", Channel{Hum: Hum{Level: DB(0)}}, steady(150), 0.2, 2},
		{"DC", Channel{DC: DB(10)}, steady(1000), 1, 11},
		{"carrier", Channel{Carriers: []Carrier{{Level: DB(20), Frequency: 2000}}}, steady(2000), 100, 101},
		{"speech", Channel{Speech: Speech{Level: DB(0), Frequency: 1000}}, steady(1000), 1, 2},
	}
	for _, iq := range []bool{false, true} {
		for _, c := range cases {
			t.Run(fmt.Sprintf("%s, IQ %v", c.name, iq), func(t *testing.T) {
				c.channel.Rate, c.channel.IQ = rate, iq
				got := c.channel.Apply(tone(iq, steady(1000)))
				testkit.Near(t, powerAlong(got, iq, c.turns), c.along, 0.02*c.along)
				testkit.Near(t, Power(got, iq), c.total, 0.02*c.total)
			})
		}
	}
}

func TestNoiseIsAgainstTheSignalWhileItIsOn(t *testing.T) {
	for iq, hertz := range map[bool]float64{false: rate / 2, true: rate} {
		c := Channel{Rate: rate, IQ: iq, Noise: EbN0(10, 1000)}
		burst := tone(iq, steady(1000))
		sent := slices.Concat(burst, c.Silence(3))
		got := c.Apply(sent)
		testkit.Near(t, Power(got[len(burst):], iq), 0.1*hertz/1000, 0.02)
		testkit.Equal(t, c.Apply(sent)[:100], got[:100])
	}
}

func TestDeemphasisFallsBySixDecibelsAnOctave(t *testing.T) {
	c := Channel{Rate: rate, Deemphasis: 0.01}
	got := c.Apply(c.Sum(Source{Samples: tone(false, steady(200))}, Source{Samples: tone(false, steady(400))}))
	testkit.Near(t, powerAlong(got, false, steady(200)), 1.6, 0.03)
	testkit.Near(t, powerAlong(got, false, steady(400)), 0.4, 0.03)
}

func TestSumPlacesEachSource(t *testing.T) {
	carrier := tone(true, steady(0))
	got := Channel{Rate: rate, IQ: true}.Sum(Source{Samples: carrier, Start: 1, Frequency: -500, DB: 20}, Source{Samples: carrier, Frequency: 700})
	testkit.Near(t, powerAlong(got[:len(carrier)], true, steady(700)), 1, 0.001)
	testkit.Near(t, powerAlong(got[len(carrier):], true, steady(-500)), 100, 0.1)
}

func TestFMReceiverGivesTheDeviationWithinItsBand(t *testing.T) {
	iq := Channel{Rate: rate, IQ: true, Carriers: []Carrier{{Level: DB(10), Frequency: 3000}}}.Apply(tone(true, steady(400)))
	audio := FMReceiver{Rate: rate, Bandwidth: 2000, AudioCutoff: 1000}.Receive(iq)
	testkit.Near(t, float64(audio[rate/2]), 0.1, 0.001)
}
