package modem

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
)

// widestNarrowIndex is the highest modulation index that [oversampling] complex samples a
// symbol serve well. Wider signals pass through an [fmReceiver].
const widestNarrowIndex = 1.3

// An fskFront makes levels of FSK or AFSK, and keeps the signal for the [phaseDetector].
// A place is a time, counted in levels.
type fskFront interface {
	front
	// forget lets the signal before a place go.
	forget(place int64)
	// showsIndex reports whether the levels are in radians a symbol. Audio may have any gain.
	showsIndex() bool
	// offsetAt returns what was subtracted from the levels at a place.
	offsetAt(place float64) float32
	// tuningAt returns what was moved to 0 Hz at a place, in radians a symbol.
	tuningAt(place float64) float64
	// integrate sums the signal as complex samples, corrected by some estimates.
	integrate(sum *integral, e *estimates)
	// attempts returns the ways to run the phase detector, the likeliest first.
	attempts() []attempt
}

func newFSKFront(c Config) fskFront {
	rate := float64(c.Rate)
	switch {
	case c.Modulation == satcodec.AFSK && c.IQ:
		return newAFSKReceiver(c)
	case c.Modulation == satcodec.AFSK:
		return newToneFront(c, rate)
	case !c.IQ:
		return newFMAudioFront(rate, c.Baud, c.Index)
	case c.Index > widestNarrowIndex:
		return newWideFSKReceiver(c)
	}
	return newIQFront(c)
}

// newSmoother returns the filter before the clock. It is as narrow as it can be before
// the symbols blur into one another.
func newSmoother(rate, baud float64) *dsp.Resampler {
	const cutoff, cycles = 0.62, 1.4 // the cutoff is in baud rates
	return dsp.NewResampler(rate, oversampling*baud, dsp.LowPass(cutoff*baud, cycles))
}
