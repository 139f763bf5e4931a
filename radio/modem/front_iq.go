package modem

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// A filter that selects a band reaches so many cycles of its cutoff to each side.
	steepCycles = 3
	// One that only holds back noise reaches fewer, and so rings less.
	gentleCycles = 1.5
	// toneMargin is how far the filter before a discriminator reaches beyond the tones, in baud rates.
	toneMargin = 0.25
	// tunerSymbols is how many symbols a tuner looks at, to see both tones alike.
	tunerSymbols = 256
)

// An iqFront takes narrow FSK from IQ. It finds the signal, and follows it.
type iqFront struct {
	baud, index float64
	tuner       *dsp.Tuner
	complexes   []complex64
	baseband
}

func newIQFront(c Config) *iqFront {
	// These are in baud rates.
	const (
		// The phase detector wants all of the signal.
		wholeCutoff = 1.3
		// A discriminator wants the least noise that leaves it the tones.
		narrowCutoff = 0.62
		// From an index of 1 on, the spectrum has a hump at each tone. A tuner that looked
		// at a narrower band would settle on one of them.
		searchedWidth = 1.4
	)
	rate := float64(c.Rate)
	filter := dsp.LowPass(min(wholeCutoff*c.Baud, rate/2), steepCycles)
	tuner := dsp.NewTuner(rate, oversampling*c.Baud, min(searchedWidth*c.Baud, rate/2), filter)
	tuner.Dwell(tunerSymbols / c.Baud)
	cutoff := max(narrowCutoff, c.Index/2+toneMargin) * c.Baud
	return &iqFront{baud: c.Baud, index: c.Index, tuner: tuner, baseband: newBaseband(c.Baud, cutoff, meanOf)}
}

func (f *iqFront) appendLevels(dst, samples []float32) []float32 {
	f.complexes = dsp.AppendComplex(f.complexes[:0], samples, true)
	f.signal.Items = f.tuner.Append(f.signal.Items, f.complexes)
	return f.appendDiscriminated(dst)
}

func (f *iqFront) lookahead() float64              { return offsetLookahead/f.baud + f.tuner.Lookahead() }
func (f *iqFront) carrier(seconds float64) float64 { return f.tuner.Frequency(seconds) }

func (f *iqFront) tuningAt(place float64) float64 {
	return 2 * math.Pi * f.carrier(place/(oversampling*f.baud)) / f.baud
}

// The detector corrects an index that is up to about a fifth off.
func (f *iqFront) attempts() []attempt {
	return withStatedIndex(f.index, []attempt{
		// The usual indexes, from a steady transmitter.
		{index: 0.5, memory: 0.92, wander: 200},
		{index: 0.67, memory: 0.92, wander: 200},
		{index: 0.9, memory: 0.88, wander: 200},
		// A carrier that is unsteady, or drifts fast.
		{index: 0.6, memory: 0.7, wander: 60},
		// The ends of the range.
		{index: 0.3, memory: 0.92, wander: 200},
		{index: 1.15, memory: 0.85, wander: 200},
	})
}

// A baseband is FSK around 0 Hz, at [oversampling] complex samples a symbol. It is what
// the fronts of IQ and of AFSK have in common.
type baseband struct {
	signal   dsp.Tape[complex64]
	read     int64 // the next sample to be discriminated
	narrower *dsp.Mixer
	narrow   []complex64 // with two from the block before
	turns    []float32
	smoother *dsp.Resampler
	offsetRemover
}

func newBaseband(baud, cutoff float64, measure func([]float32) blockOffset) baseband {
	rate := oversampling * baud
	return baseband{
		narrower:      dsp.NewMixer(rate, rate, dsp.LowPass(cutoff, gentleCycles)),
		narrow:        make([]complex64, 1),
		smoother:      newSmoother(rate, baud),
		offsetRemover: offsetRemover{measure: measure},
	}
}

// appendDiscriminated appends the levels of what is new in the signal: its frequency, in
// radians a symbol.
func (b *baseband) appendDiscriminated(dst []float32) []float32 {
	b.narrow = b.narrower.Append(b.narrow, b.signal.Between(b.read, b.signal.End()), 0)
	b.read = b.signal.End()
	b.turns = resized(b.turns, max(len(b.narrow)-2, 0))
	if len(b.turns) > 0 {
		// The turn over two samples belongs to the one between them, so it adds no delay.
		const symbolsApart = 2.0 / oversampling
		dsp.PhaseChanges(b.turns, b.narrow[2:], b.narrow[:len(b.turns)], symbolsApart)
	}
	b.narrow = append(b.narrow[:0], b.narrow[len(b.turns):]...)
	b.levels.Items = b.smoother.Append(b.levels.Items, b.turns)
	return b.appendCentred(dst)
}

func (b *baseband) showsIndex() bool   { return true }
func (b *baseband) forget(place int64) { forgetHistory(&b.signal, place) }

func (b *baseband) integrate(sum *integral, e *estimates) {
	// A sample stands for the time from half a sample before it.
	n := sum.restart(e.strobes[0], 1, b.signal.Start, 0.5)
	circle := dsp.UnitCircle()
	var phase float64
	var total complex64
	sums := sum.sums
	for k, strobe := range e.strobes {
		turn := float64(e.frequencies[k]) / oversampling
		for end := sum.endOfSymbol(strobe); n < end; n++ {
			z := b.signal.At(n)
			if e.tilt != 0 {
				// The signal's slope, turned by a quarter, grows with its frequency.
				slope := b.signal.At(n-1) - b.signal.At(n+1)
				z += dsp.Mul(slope, complex(0, e.tilt))
			}
			phase -= turn
			total += dsp.Mul(z, circle.At(phase))
			sums = append(sums, total)
		}
	}
	sum.sums = append(sums, total)
}
