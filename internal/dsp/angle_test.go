package dsp

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestAngleIsWithinItsStatedError(t *testing.T) {
	for angle := -3.1415; angle < math.Pi; angle += 0.001 {
		for _, size := range []float64{1e-20, 1, 1e20} {
			testkit.Near(t, float64(Angle(complex64(cmplx.Rect(size, angle)))), angle, 0.0002)
		}
	}
	testkit.Equal(t, Angle(0), 0)
}

func TestCircleIsWithinItsStatedError(t *testing.T) {
	for angle := -100.0; angle < 100; angle += 0.0137 {
		testkit.AtMost(t, distance(UnitCircle().At(angle), cmplx.Rect(1, angle)), 0.002)
	}
}

func TestDiscriminatorGivesTheFrequency(t *testing.T) {
	const rate, length = 8000, 2000
	for name, air := range map[string]channel.Channel{
		"offset": {Offset: -3900},
		"drift":  {Offset: -1000, Drift: 8000},
		"fading": {Offset: 700, Fading: channel.Fading{Period: 0.1, Depth: 40}},
	} {
		t.Run(name, func(t *testing.T) {
			air.Rate, air.IQ = rate, true
			var fm Discriminator
			got := fm.Append(nil, nil)
			for piece := range slices.Chunk(through(air, complexTone(0, rate, length)), 100) {
				got = fm.Append(got, piece)
			}
			testkit.Equal(t, len(got), length)
			for n := 1; n < length; n++ {
				hertz := air.Offset + air.Drift*(float64(n)-0.5)/rate
				testkit.Near(t, float64(got[n])*rate/2, hertz, 0.3)
			}
		})
	}
}

func TestPhaseChangesSpanAnyLagInAnyUnit(t *testing.T) {
	const degree = math.Pi / 180
	tone, got := complexTone(-50, 360, 23), make([]float32, 20)
	PhaseChanges(got, tone[3:], tone, degree)
	for _, change := range got {
		testkit.Near(t, float64(change), -150, 0.02)
	}
}
