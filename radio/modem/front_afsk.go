package modem

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

// An afskFront takes AFSK from audio, as FSK around the middle of its tones.
type afskFront struct {
	baud, index float64
	tuner       *fixedTuner
	complexes   []complex64
	baseband
}

// newToneFront returns the front for AFSK in audio at a rate.
func newToneFront(c Config, rate float64) fskFront {
	if c.toneIndex() > widestNarrowIndex {
		return newWideToneReceiver(c, rate)
	}
	// The phase detector wants all of the signal, which reaches so many baud rates beyond the tones.
	const wholeMargin = 0.7
	centre, shift := c.tones()
	shift = math.Abs(shift)
	filter := dsp.LowPass(shift+wholeMargin*c.Baud, steepCycles)
	return &afskFront{
		baud:     c.Baud,
		index:    c.toneIndex(),
		tuner:    &fixedTuner{mixer: dsp.NewMixer(rate, oversampling*c.Baud, filter), frequency: centre},
		baseband: newBaseband(c.Baud, shift+toneMargin*c.Baud, midpointOf),
	}
}

func (f *afskFront) appendLevels(dst, samples []float32) []float32 {
	f.complexes = dsp.AppendComplex(f.complexes[:0], samples, false)
	f.signal.Items = f.tuner.Append(f.signal.Items, f.complexes)
	return f.appendDiscriminated(dst)
}

func (f *afskFront) lookahead() float64       { return offsetLookahead / f.baud }
func (f *afskFront) carrier(float64) float64  { return f.tuner.frequency }
func (f *afskFront) tuningAt(float64) float64 { return 0 }

func (f *afskFront) attempts() []attempt {
	const (
		// Many transmitters keep the phase from tone to tone, and some do not.
		steady, unsteady = 0.88, 0.55
		// This raises one of the usual tones by 6 dB against the other, which is about what
		// pre-emphasis or de-emphasis alone does to them.
		emphasis = 0.3
		wander   = 200
	)
	var attempts []attempt
	for _, memory := range []float32{steady, unsteady} {
		for _, tilt := range []float32{0, emphasis, -emphasis} {
			attempts = append(attempts, attempt{index: f.index, memory: memory, tilt: tilt, wander: wander, onFrequency: true})
		}
		// Tones that are not where they should be.
		attempts = append(attempts, attempt{index: f.index, memory: memory, wander: wander})
	}
	return attempts
}
