package station

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

var noon = time.Date(2026, time.March, 1, 12, 0, 0, 0, time.UTC)

func TestTheClockFollowsASoundCardForDays(t *testing.T) {
	const block, days = time.Second / 4, 3
	for name, pace := range map[string]float64{"fast": 0.999, "slow": 1.001} {
		t.Run(name, func(t *testing.T) {
			truth := func(offset time.Duration) time.Time { return noon.Add(time.Duration(float64(offset) * pace)) }
			var c sampleClock
			var worst time.Duration
			for end := block; end < days*24*time.Hour; end += block {
				c.arrived(end, truth(end))
				offset := max(end-time.Second, 0)
				worst = max(worst, c.at(offset).Sub(truth(offset)).Abs())
			}
			testkit.AtMost(t, worst, 2*clockTolerance)
			testkit.AtMost(t, len(c.stretches), mostStretches)
		})
	}
}

func TestTheClockStaysWithinASecondThroughGapsAndBursts(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		const block = 100 * time.Millisecond
		var c sampleClock
		var taken []time.Time // when each block began
		now := noon
		for range rapid.IntRange(1, 20).Draw(t, "bursts") {
			now = now.Add(time.Duration(rapid.IntRange(0, 3).Draw(t, "gap")) * time.Minute)
			first := len(taken)
			for range rapid.IntRange(1, 14).Draw(t, "blocks") {
				taken = append(taken, now)
				now = now.Add(block)
			}
			for i := first; i < len(taken); i++ {
				c.arrived(time.Duration(i+1)*block, now)
			}
		}
		for i, want := range taken {
			testkit.AtMost(t, c.at(time.Duration(i)*block).Sub(want).Abs(), time.Second)
		}
	})
}

func TestTheClockForgetsOldStretches(t *testing.T) {
	for length, want := range map[time.Duration]int{time.Second: 601, time.Millisecond: mostStretches} {
		var c sampleClock
		for i := range 3 * mostStretches {
			c.arrived(time.Duration(i+1)*length, noon.Add(time.Duration(i)*time.Minute))
		}
		testkit.Equal(t, len(c.stretches), want)
	}
}
