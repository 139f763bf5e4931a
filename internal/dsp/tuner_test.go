package dsp_test

import (
	"math"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

const tunerRate, tunerWidth = 24_000, 1200

// tuneTo passes four seconds of a carrier through a channel and a tuner.
func tuneTo(tuner *dsp.Tuner, ch channel.Channel) []complex64 {
	ch.Rate, ch.IQ = tunerRate, true
	samples := ch.Apply(slices.Repeat([]float32{1, 0}, 4*tunerRate))
	return tuner.Append(nil, dsp.AppendComplex(nil, samples, true))
}

func newTestTuner() *dsp.Tuner {
	return dsp.NewTuner(tunerRate, 4*tunerWidth, tunerWidth, dsp.LowPass(tunerWidth, 3))
}

func TestTunerFollowsASignal(t *testing.T) {
	noise := channel.SNR(6, tunerWidth)
	for name, ch := range map[string]channel.Channel{
		"still":            {Offset: -7000, Noise: noise},
		"drifting":         {Offset: 10_000, Drift: -200, Noise: noise},
		"beside a DC line": {Offset: 3000, Noise: noise, DC: channel.DB(6)},
	} {
		t.Run(name, func(t *testing.T) {
			tuner := newTestTuner()
			tuned := tuneTo(tuner, ch)
			for _, seconds := range []float64{0, 1, 3} {
				testkit.Near(t, tuner.Frequency(seconds), ch.Offset+ch.Drift*seconds, tunerWidth/8)
			}
			var power float64
			for _, z := range tuned {
				power += float64(dsp.Power(z)) / float64(len(tuned))
			}
			testkit.AtLeast(t, power, 1)
		})
	}
}

func TestTunerStaysInNoise(t *testing.T) {
	tuner := newTestTuner()
	tuneTo(tuner, channel.Channel{Offset: 5000, Noise: channel.SNR(-30, tunerWidth)})
	testkit.Equal(t, tuner.Frequency(3), 0)
}

func TestTunerMovesOnlyBeyondItsTolerance(t *testing.T) {
	tuner := newTestTuner()
	tuner.Tolerance = 2000
	tuneTo(tuner, channel.Channel{Offset: 1000, Steps: []channel.Step{{At: 2, By: 4000}}})
	testkit.Equal(t, tuner.Frequency(1), 0)
	testkit.Near(t, tuner.Frequency(3), 5000, tunerWidth/8)
}

func TestTunerDwells(t *testing.T) {
	tuner := newTestTuner()
	tuner.Dwell(1)
	tuneTo(tuner, channel.Channel{Offset: 2000, Drift: 500})
	testkit.Equal(t, tuner.Frequency(1.1), tuner.Frequency(1.9))
	testkit.AtLeast(t, math.Abs(tuner.Frequency(2.1)-tuner.Frequency(1.9)), 100)
	testkit.Near(t, tuner.Lookahead(), 2, 0)
}

func TestPeakOffset(t *testing.T) {
	parabola := func(x float32) float32 { return 5 - (x-0.25)*(x-0.25) }
	testkit.Near(t, dsp.PeakOffset(parabola(-1), parabola(0), parabola(1)), 0.25, 1e-6)
	testkit.Equal(t, dsp.PeakOffset(1, 1, 1), 0)
}
