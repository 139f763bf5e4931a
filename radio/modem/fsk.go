package modem

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// levelCutoff is that of the filter before the clock, in baud rates.
	levelCutoff = 0.62
	// offsetReach is the blocks to each side whose mean is taken as the carrier's offset.
	offsetReach = 6
	// fmWidth is the width of an FM receiver, which IQ of AFSK passes through first.
	fmWidth = 15_000
)

// An fskFront makes levels of FSK and AFSK. It also keeps the signal for the phase
// detector: as an FM receiver's audio, or else as complex samples around 0 Hz.
type fskFront struct {
	config Config

	// From an FM receiver's audio.
	thinner   *dsp.Resampler // nil if the audio is kept at its own rate
	audioRate float64
	audio     dsp.Tape[float32]

	// From IQ, or from the tones of AFSK.
	tuner    *dsp.Tuner
	fm       dsp.Discriminator
	mixer    *dsp.Mixer
	baseband dsp.Tape[complex64]
	narrower *dsp.Mixer
	narrow   []complex64 // with two from the block before

	smoother *dsp.Resampler
	offsets  offsetRemover

	complexes, tuned []complex64
	reals, raw       []float32
}

func newFSKFront(c Config) *fskFront {
	rate, levelRate := float64(c.Rate), oversampling*c.Baud
	f := &fskFront{config: c, narrow: make([]complex64, 1)}
	smooth := dsp.LowPass(levelCutoff*c.Baud, 1.4)
	if c.Modulation == satcodec.FSK && !c.IQ {
		const mostPerSymbol = 12
		f.audioRate = rate
		if rate > mostPerSymbol*c.Baud {
			f.audioRate = 8 * c.Baud
			f.thinner = dsp.NewResampler(rate, f.audioRate, dsp.LowPass(0.45*f.audioRate, 1.5))
		}
		f.smoother = dsp.NewResampler(f.audioRate, levelRate, smooth)
		return f
	}
	width := levelCutoff * c.Baud
	wide := dsp.LowPass(min(1.3*c.Baud, rate/2), 3)
	switch {
	case c.Modulation == satcodec.FSK:
		f.tuner = dsp.NewTuner(rate, levelRate, c.Baud, wide)
	case c.IQ:
		const audioRate = 24_000
		f.tuner = dsp.NewTuner(rate, audioRate, fmWidth/2, dsp.LowPass(min(fmWidth, rate)/2, 3))
		rate = audioRate
		fallthrough
	default:
		width = afskShift + c.Baud/4
		f.mixer = dsp.NewMixer(rate, levelRate, dsp.LowPass(afskShift+0.7*c.Baud, 3))
	}
	f.narrower = dsp.NewMixer(levelRate, levelRate, dsp.LowPass(width, 1.5))
	f.smoother = dsp.NewResampler(levelRate, levelRate, smooth)
	return f
}

func (f *fskFront) lookahead() float64 {
	seconds := (offsetReach + 2) * clockBlock / f.config.Baud
	if f.tuner != nil {
		seconds += f.tuner.Lookahead()
	}
	return seconds
}

func (f *fskFront) carrier(seconds float64) float64 {
	switch {
	case f.tuner != nil:
		return f.tuner.Frequency(seconds)
	case f.mixer != nil:
		return afskCentre
	}
	return 0
}

func (f *fskFront) appendLevels(dst, samples []float32) []float32 {
	const keptSymbols = RetrySymbols + 1500 // which covers the clock's lag
	if f.narrower == nil {
		if f.thinner != nil {
			f.reals = f.thinner.Append(f.reals[:0], samples)
			samples = f.reals
		}
		f.audio.Forget(f.audio.End() - int64(keptSymbols*f.audioRate/f.config.Baud))
		f.audio.Add(samples...)
	} else {
		f.baseband.Forget(f.baseband.End() - keptSymbols*oversampling)
		samples = f.discriminate(f.toBaseband(samples))
	}
	if f.mixer != nil {
		return f.smoother.Append(dst, samples) // the tones are where they should be
	}
	f.raw = f.smoother.Append(f.raw[:0], samples)
	return f.offsets.append(dst, f.raw)
}

// toBaseband adds samples to the baseband, and returns what is new there.
func (f *fskFront) toBaseband(samples []float32) []complex64 {
	f.complexes = dsp.AppendComplex(f.complexes[:0], samples, f.config.IQ)
	start := f.baseband.End()
	switch {
	case f.mixer == nil:
		f.baseband.Items = f.tuner.Append(f.baseband.Items, f.complexes)
	case f.tuner != nil:
		f.tuned = f.tuner.Append(f.tuned[:0], f.complexes)
		f.reals = f.fm.Append(f.reals[:0], f.tuned)
		f.complexes = dsp.AppendComplex(f.complexes[:0], f.reals, false)
		fallthrough
	default:
		f.baseband.Items = f.mixer.Append(f.baseband.Items, f.complexes, afskCentre)
	}
	return f.baseband.Between(start, f.baseband.End())
}

// discriminate returns the frequency at each sample, in radians a symbol.
func (f *fskFront) discriminate(baseband []complex64) []float32 {
	f.narrow = f.narrower.Append(f.narrow, baseband, 0)
	f.reals = f.reals[:0]
	for i := 1; i+1 < len(f.narrow); i++ {
		f.reals = append(f.reals, oversampling/2*dsp.Angle(dsp.MulConj(f.narrow[i+1], f.narrow[i-1])))
	}
	f.narrow = append(f.narrow[:0], f.narrow[len(f.reals):]...)
	return f.reals
}

// An offsetRemover takes the carrier's offset from the levels: the mean of the blocks
// around each one.
type offsetRemover struct {
	levels  dsp.Tape[float32]
	blocks  dsp.Tape[blockMean]
	next    int64
	removed dsp.Tape[float32] // the offset of each block
}

type blockMean struct{ mean, weight float32 }

func (o *offsetRemover) append(dst, levels []float32) []float32 {
	o.levels.Forget(o.next * blockLevels)
	o.blocks.Forget(o.next - offsetReach)
	o.removed.Forget(o.next - 2*RetrySymbols/clockBlock)
	o.levels.Add(levels...)
	for start := o.blocks.End() * blockLevels; start+blockLevels <= o.levels.End(); start += blockLevels {
		o.blocks.Add(meanOf(o.levels.Between(start, start+blockLevels)))
	}
	for ; o.next+offsetReach < o.blocks.End(); o.next++ {
		var sum, weight, offset float64
		for _, b := range o.blocks.Between(o.next-offsetReach, o.next+offsetReach+1) {
			sum += float64(b.mean) * float64(b.weight)
			weight += float64(b.weight)
		}
		if weight > 0 {
			offset = sum / weight
		}
		o.removed.Add(float32(offset))
		for _, x := range o.levels.Between(o.next*blockLevels, (o.next+1)*blockLevels) {
			dst = append(dst, x-float32(offset))
		}
	}
	return dst
}

// meanOf gives a block less weight the louder it is, since an FM receiver is loudest
// with no signal. Silence has no weight.
func meanOf(levels []float32) blockMean {
	var sum float32
	for _, x := range levels {
		sum += x
	}
	mean, power := sum/blockLevels, dsp.Dot(levels, levels)/blockLevels
	variance := power - mean*mean
	if variance <= 1e-3*power || variance < 1e-20 {
		return blockMean{}
	}
	return blockMean{mean, 1 / dsp.Sqrt(variance)}
}
