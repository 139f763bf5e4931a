package modem

import (
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
)

// Morse code is copied in four stages:
//
//	cwpeaks.go  finds the keyed tones in each spectrum
//	pitch.go    links them into the track of one sender
//	keying.go   weighs every way to read the tone as characters, at the level from cwlevel.go
//	cwcopy.go   decides which characters are sure, and gathers them into phrases
//
// The last two run only while there is a track, so noise costs little.

const (
	// Audio is brought down to cwAudioRate, which is enough for any pitch.
	cwAudioRate = 8000
	// cwLeadIn is how many dots before its first peak a tone is copied from. A weak tone may
	// open with dots that give no peak.
	cwLeadIn = 12
	// samePitch is how many Hz apart two tracks may be and still be copied as one.
	samePitch = 25
)

// A Phrase is Morse code up to a pause.
type Phrase struct {
	// Text is in capitals. A character that is in doubt is a question mark. So is one that
	// a fade, or the start or the end of the stream, may have cut.
	Text       string
	Start, End float64 // in seconds from the first sample
	Pitch      float64 // in Hz, at the end
	Drift      float64 // the mean change of the pitch from start to end, in Hz a second
	Quality    float64 // the ratio of a dot's energy to the noise, in dB
}

// A CWDemodulator copies Morse code. It finds the pitch, the level and the timing itself,
// and the speed from 0.7 to 1.4 times that of its configuration. It copies one sender at a
// time, and follows that one through drift of 50 Hz a second and steps of 50 Hz.
type CWDemodulator struct {
	config  Config
	intake  intake
	thinner *dsp.Resampler // nil for IQ
	thinned []float32
	rate    float64 // after the thinner

	received int64 // numbers that were pushed
	samples  dsp.Tape[complex64]
	end      int64 // of the stream, in samples, once it is closed
	copied   int64 // the samples before this have been dealt with

	finder  *peakFinder
	tracker *pitchTracker
	tone    trackedTone
	copier  *toneCopier // nil while there is no tone

	lastHeard float64 // in seconds
	out       []Phrase
}

// NewCWDemodulator returns a CWDemodulator.
func NewCWDemodulator(c Config) (*CWDemodulator, error) {
	c.Modulation = satcodec.CW
	if err := c.Validate(); err != nil {
		return nil, err
	}
	d := &CWDemodulator{config: c, intake: newIntake(c), rate: float64(c.Rate), end: math.MaxInt64}
	if !c.IQ {
		const cutoff, cycles = 0.47 * cwAudioRate, 3
		d.thinner = dsp.NewResampler(d.rate, cwAudioRate, dsp.LowPass(cutoff, cycles))
		d.rate = cwAudioRate
	}
	grid := newSpectrumGrid(d.rate, dotsASecond(c.Baud))
	d.finder = newPeakFinder(grid, c.IQ)
	d.tracker = newPitchTracker(grid)
	return d, nil
}

// Push takes samples in chunks of any size, and returns the phrases that have ended.
// They lag by about 65 dots, and are valid until the next call.
func (d *CWDemodulator) Push(samples []float32) []Phrase {
	d.out = d.out[:0]
	d.received += int64(len(samples))
	d.intake.push(samples, d.take)
	return d.out
}

// Close ends the stream, and returns the last phrases.
func (d *CWDemodulator) Close() []Phrase {
	d.out = d.out[:0]
	seconds := float64(d.received) / float64(d.config.Rate*d.config.channels())
	d.end = int64(seconds * d.rate)
	const heldDots = steadyDots + trackLag + 2*phraseGap
	d.intake.drain(d.config, heldDots/dotsASecond(d.config.Baud), d.take)
	d.dropTone()
	return d.out
}

// Silence returns how many seconds have passed since the last character.
func (d *CWDemodulator) Silence() float64 { return max(float64(d.copied)/d.rate-d.lastHeard, 0) }

func (d *CWDemodulator) take(block []float32) {
	if d.thinner != nil {
		d.thinned = d.thinner.Append(d.thinned[:0], block)
		block = d.thinned
	}
	d.samples.Items = dsp.AppendComplex(d.samples.Items, block, d.config.IQ)
	for d.finder.measure(&d.samples) {
		frame, peaks := d.finder.keyedPeaks()
		d.tracker.add(frame, peaks)
		settled := frame - d.tracker.lag
		if settled >= 0 {
			d.copyFrame(settled)
		}
	}
	d.samples.Forget(d.copied - d.leadIn())
}

func (d *CWDemodulator) leadIn() int64 { return int64(cwLeadIn / dotsASecond(d.config.Baud) * d.rate) }

// copyFrame copies the samples from the middle of the frame before to the middle of this one.
func (d *CWDemodulator) copyFrame(frame int64) {
	from, to := d.copied, d.finder.grid.middleOf(frame)
	d.copied = to
	tone, present := d.tracker.toneAt(frame)
	if !present || from >= d.end {
		d.dropTone()
		return
	}
	if tone.track != d.tone.track && math.Abs(tone.pitch-d.tone.pitch) > samePitch {
		d.dropTone()
	}
	// A step may lie anywhere between the two frames. Halfway, the tone is heard on both sides of it.
	pitch := (d.tone.pitch + tone.pitch) / 2
	d.tone = tone
	if d.copier == nil {
		pitch = tone.pitch
		from = max(from-d.leadIn(), 0)
		d.copier = newToneCopier(d.rate, dotsASecond(d.config.Baud), float64(from)/d.rate)
	}
	d.out = d.copier.push(d.out, d.samples.Between(from, min(to, d.end)), pitch)
	d.lastHeard = max(d.lastHeard, d.copier.lastHeard())
}

func (d *CWDemodulator) dropTone() {
	if d.copier == nil {
		return
	}
	d.out = d.copier.close(d.out)
	d.lastHeard = max(d.lastHeard, d.copier.lastHeard())
	d.copier = nil
}
