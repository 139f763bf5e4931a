package dsp

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// settling is how many outputs may still see the silence before the first input.
const settling = 50

func TestResamplerKeepsAToneAndItsTiming(t *testing.T) {
	const tolerance = math.Pi / 2 / 64 // what the tone turns by in 1/64 of a sample
	for _, c := range []struct{ from, to float64 }{
		{48000, 48000}, {48000, 38400}, {44100, 39064}, {8000, 19201}, {2400000, 48000},
	} {
		t.Run(fmt.Sprint(c.from, " to ", c.to), func(t *testing.T) {
			lower := min(c.from, c.to)
			got := NewResampler(c.from, c.to, LowPass(0.45*lower, 4)).Append(nil, cosine(lower/4, c.from, int(c.from/10)))
			testkit.Near(t, float64(len(got)), c.to/10, settling)
			want := cosine(lower/4, c.to, len(got))
			for n := settling; n < len(got); n++ {
				testkit.Near(t, float64(got[n]), float64(want[n]), tolerance)
			}
		})
	}
}

func TestResamplerUndoesAClockError(t *testing.T) {
	const rate = 48000
	sent := cosine(1200, rate, 5000)
	fast := channel.Channel{Rate: rate, ClockError: 0.01}.Apply(sent)
	got := NewResampler(rate/1.01, rate, LowPass(rate/4, 4)).Append(nil, fast)
	testkit.Near(t, float64(len(got)), float64(len(sent)), settling)
	for n := settling; n < len(got)-settling; n++ {
		testkit.Near(t, float64(got[n]), float64(sent[n]), 0.005)
	}
}

func TestResamplerPassesDCAndStopsAnAlias(t *testing.T) {
	for hertz, want := range map[float64]float64{0: 1, 7000: 0} {
		got := NewResampler(48000, 8001, LowPass(3600, 3)).Append(nil, cosine(hertz, 48000, 4800))
		for _, x := range got[settling:] {
			testkit.Near(t, float64(x), want, 1e-3)
		}
	}
}

func TestResamplerGivesTheSameHoweverItsInputIsCut(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		to := float64(rapid.IntRange(1, 300).Draw(t, "to"))
		whole := NewResampler(100, to, LowPass(float64(rapid.IntRange(2, 50).Draw(t, "cutoff")), 2))
		cut, input := whole.Clone(), noise(1, 500)
		var got []float32
		for piece := range slices.Chunk(input, rapid.IntRange(1, 200).Draw(t, "piece")) {
			got = cut.Append(got, piece)
		}
		sameBits(t, got, whole.Append(nil, input))
	})
}
