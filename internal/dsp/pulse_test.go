package dsp

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// gainAt returns a pulse's gain at a frequency, against that at 0 Hz.
func gainAt(pulse Pulse, hertz float64) float64 {
	const steps = 1000 // to each side
	var sum, atZero complex128
	for i := -steps; i <= steps; i++ {
		tap := complex(pulse.At(pulse.Reach*float64(i)/steps), 0)
		sum += tap * phasor(hertz, steps/pulse.Reach, i)
		atZero += tap
	}
	return cmplx.Abs(sum / atZero)
}

func TestLowPassHasItsEdgeAtTheCutoff(t *testing.T) {
	for hertz, want := range map[float64]float64{300: 1, 700: 1, 1000: 0.5, 1300: 0, 5000: 0} {
		testkit.Near(t, gainAt(LowPass(1000, 3), hertz), want, 0.01)
	}
}

func TestRootRaisedCosineHasTheSpectrumOfItsName(t *testing.T) {
	const baud, flatUntil, zeroFrom = 1200, 300, 900
	for _, hertz := range []float64{100, 450, 600, 750, 1200} {
		edge := min(max((hertz-flatUntil)/(zeroFrom-flatUntil), 0), 1)
		testkit.Near(t, gainAt(RootRaisedCosine(baud), hertz), math.Cos(math.Pi/2*edge), 0.02)
	}
}
