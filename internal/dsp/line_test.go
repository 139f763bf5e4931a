package dsp

import (
	"math"
	"math/cmplx"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// periodogram is the tracker's definition at one slope: its mean and its strength.
func periodogram(tape *Tape[complex64], block int64, reach int, slope float64) (complex128, float64) {
	var sum complex128
	var gain, squares float64
	for i := -reach; i <= reach; i++ {
		weight := math.Cos(math.Pi / 2 * float64(i) / float64(reach+1))
		sum += complex128(tape.At(block+int64(i))) * cmplx.Rect(weight, -slope*float64(i))
		gain += weight
		squares += weight * weight
	}
	return sum / complex(gain, 0), math.Pow(cmplx.Abs(sum), 2) / squares
}

func TestLineTrackerTakesThePeakOfThePeriodogram(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		reach, steps := rapid.IntRange(1, 40).Draw(t, "reach"), rapid.IntRange(0, 30).Draw(t, "steps")
		tape := &Tape[complex64]{Start: 100, Items: complexNoise(rapid.Uint64().Draw(t, "seed"), 100)}
		block := rapid.Int64Range(50, 250).Draw(t, "block") // on the tape, or off either end
		got := NewLineTracker(reach, float64(steps)/float64(reach)).At(tape, block)

		mean, strength := periodogram(tape, block, reach, float64(got.Slope))
		testkit.AtMost(t, distance(got.Mean, mean), 1e-4)
		testkit.Near(t, float64(got.Strength), strength, 1e-3)
		score := func(slope float64) float64 {
			_, strength := periodogram(tape, block, reach, slope)
			if slope == 0 {
				return levelPreference * strength
			}
			return strength
		}
		for step := -steps; step <= steps; step++ {
			testkit.AtMost(t, score(float64(step)/float64(reach)), score(float64(got.Slope))+1e-3)
		}
	})
}

func TestLineTrackerFollowsALine(t *testing.T) {
	const reach, length = 28, 400
	const radians = 1 / (2 * math.Pi) // a block, at a rate of one block a second
	for name, c := range map[string]struct {
		air       channel.Channel
		tolerance float64 // radians
	}{
		"level":               {channel.Channel{}, 0.001},
		"rate error":          {channel.Channel{Offset: -0.9 * radians}, 0.001},
		"drift":               {channel.Channel{Offset: 0.4 * radians, Drift: 0.001 * radians}, 0.1},
		"fading":              {channel.Channel{Offset: 0.5 * radians, Fading: channel.Fading{Period: 50, Depth: 30}}, 0.001},
		"noise of equal size": {channel.Channel{Offset: 0.3 * radians, Noise: channel.SNR(0, 1)}, 0.4},
	} {
		t.Run(name, func(t *testing.T) {
			c.air.Rate, c.air.IQ = 1, true
			tape := &Tape[complex64]{Items: through(c.air, complexTone(0, 1, length))}
			tracker := NewLineTracker(reach, 1)
			for block := tracker.Reach(); block < length-reach; block++ {
				line, time := tracker.At(tape, block), float64(block)
				phase := (c.air.Offset*time + c.air.Drift*time*time/2) / radians
				miss := math.Remainder(cmplx.Phase(complex128(line.Mean))-phase, 2*math.Pi)
				testkit.Near(t, miss, 0, c.tolerance)
				testkit.Near(t, float64(line.Slope), (c.air.Offset+c.air.Drift*time)/radians, 1.0/reach)
			}
		})
	}
}

func TestLineTrackerGivesNoiseAStrengthOfOne(t *testing.T) {
	const length = 20000
	tape, tracker := &Tape[complex64]{Items: complexNoise(1, length)}, NewLineTracker(4, 0)
	var sum float64
	for block := range tape.End() {
		sum += float64(tracker.At(tape, block).Strength)
	}
	testkit.Near(t, sum/length, 1, 0.06)
	testkit.NoAllocs(t, func() { tracker.At(tape, 100) })
}
