package modem

import "github.com/satcodec/satcodec/internal/dsp"

// An fmAudioFront takes FSK from an FM receiver's audio, which is the frequency already.
type fmAudioFront struct {
	baud, index float64
	thinner     *dsp.Resampler // nil if the audio is kept at its own rate
	perLevel    float64        // samples of the audio that is kept
	audio       dsp.Tape[float32]
	smoother    *dsp.Resampler
	offsetRemover
}

func newFMAudioFront(rate, baud, index float64) *fmAudioFront {
	// Eight samples a symbol keep the receiver's clicks whole. Thinning pays from twelve on.
	const enoughPerSymbol, mostPerSymbol = 8, 12
	f := &fmAudioFront{baud: baud, index: index, offsetRemover: offsetRemover{measure: meanOf}}
	if rate > mostPerSymbol*baud {
		const cutoff, cycles = 0.45, 1.5 // the cutoff is a part of the lower rate
		thinRate := enoughPerSymbol * baud
		f.thinner = dsp.NewResampler(rate, thinRate, dsp.LowPass(cutoff*thinRate, cycles))
		rate = thinRate
	}
	f.perLevel = rate / (oversampling * baud)
	f.smoother = newSmoother(rate, baud)
	return f
}

func (f *fmAudioFront) appendLevels(dst, samples []float32) []float32 {
	start := f.audio.End()
	if f.thinner == nil {
		f.audio.Add(samples...)
	} else {
		f.audio.Items = f.thinner.Append(f.audio.Items, samples)
	}
	f.levels.Items = f.smoother.Append(f.levels.Items, f.audio.Between(start, f.audio.End()))
	return f.appendCentred(dst)
}

func (f *fmAudioFront) lookahead() float64       { return offsetLookahead / f.baud }
func (f *fmAudioFront) carrier(float64) float64  { return 0 }
func (f *fmAudioFront) tuningAt(float64) float64 { return 0 }
func (f *fmAudioFront) showsIndex() bool         { return false }

func (f *fmAudioFront) forget(place int64) {
	forgetHistory(&f.audio, int64(float64(place)*f.perLevel))
}

// integrate turns the audio back into phase. That also undoes the receiver's clicks, each
// of which is one whole turn.
func (f *fmAudioFront) integrate(sum *integral, e *estimates) {
	// A sample of audio is the change of phase up to half a sample later.
	n := sum.restart(e.strobes[0], f.perLevel, f.audio.Start, 0)
	perSymbol := oversampling * f.perLevel
	gain := e.gain / perSymbol
	circle := dsp.UnitCircle()
	var phase float64
	var total complex64
	sums := sum.sums
	for k, strobe := range e.strobes {
		turn := float64(e.frequencies[k]) / perSymbol
		audio := f.audio.Between(n, sum.endOfSymbol(strobe))
		for _, x := range audio {
			phase += gain*float64(x) - turn
			total += circle.At(phase)
			sums = append(sums, total)
		}
		n += int64(len(audio))
	}
	sum.sums = append(sums, total)
}

// The clicks are undone only if the index is about right, and nothing in the audio shows it.
func (f *fmAudioFront) attempts() []attempt {
	return withStatedIndex(f.index, []attempt{
		// The two usual indexes, from a steady transmitter.
		{index: 0.5, memory: 0.85, wander: 120},
		{index: 0.667, memory: 0.85, wander: 120},
		// The same through a receiver that clips, or cuts the lowest frequencies.
		{index: 0.5, memory: 0.72, wander: 30},
		{index: 0.667, memory: 0.72, wander: 30},
		// The indexes between and around those.
		{index: 0.58, memory: 0.8, wander: 60},
		{index: 0.44, memory: 0.8, wander: 60},
		{index: 0.78, memory: 0.8, wander: 60},
		{index: 1, memory: 0.8, wander: 60},
	})
}
