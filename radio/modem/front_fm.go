package modem

import (
	"github.com/satcodec/satcodec/internal/dsp"
)

// A tuner moves a band to 0 Hz. [dsp.Tuner] is one that looks for the band.
type tuner interface {
	Append(dst, input []complex64) []complex64
	Frequency(seconds float64) float64
	Lookahead() float64
}

// A fixedTuner is told where the band is.
type fixedTuner struct {
	mixer     *dsp.Mixer
	frequency float64
}

func (t *fixedTuner) Append(dst, input []complex64) []complex64 {
	return t.mixer.Append(dst, input, t.frequency)
}

func (t *fixedTuner) Frequency(float64) float64 { return t.frequency }
func (t *fixedTuner) Lookahead() float64        { return 0 }

// An fmReceiver demodulates FM, and hands the audio to another front.
type fmReceiver struct {
	fskFront
	iq            bool
	tuner         tuner
	discriminator dsp.Discriminator

	complexes, tuned []complex64
	audio            []float32
}

// carsonWidth returns the band of FM by Carson's rule: twice the sum of the deviation and
// the highest frequency that modulates it.
func carsonWidth(deviation, highest float64) float64 { return 2 * (deviation + highest) }

// newAFSKReceiver returns the front for AFSK in IQ.
func newAFSKReceiver(c Config) *fmReceiver {
	const (
		voiceWidth      = 15_000 // Hz, as in a receiver for speech
		samplesPerHertz = 1.6    // of the width, which leaves room for the filter's edges
	)
	rate := float64(c.Rate)
	width := max(voiceWidth, carsonWidth(afskDeviation, c.highestAudio()))
	audioRate := samplesPerHertz * width
	filter := dsp.LowPass(min(width, rate)/2, steepCycles)
	return &fmReceiver{fskFront: newToneFront(c, audioRate), iq: true, tuner: dsp.NewTuner(rate, audioRate, width/2, filter)}
}

// wideFSKBand returns the width of FSK, the filter that passes it with some error in
// tuning, and a rate for its audio.
func wideFSKBand(rate, baud, index float64) (width float64, filter dsp.Pulse, audioRate float64) {
	const spare, samplesPerHertz = 1.15, 2
	width = carsonWidth(index*baud/2, baud/2)
	filter = dsp.LowPass(min(spare*width, rate)/2, steepCycles)
	return width, filter, samplesPerHertz * width
}

// newWideFSKReceiver returns the front for FSK in IQ whose tones lie far apart.
func newWideFSKReceiver(c Config) *fmReceiver {
	// The tuner must look at more than the band, or it would settle on one of the tones.
	const searchedWidths = 1.5
	rate := float64(c.Rate)
	width, filter, audioRate := wideFSKBand(rate, c.Baud, c.Index)
	tuner := dsp.NewTuner(rate, audioRate, min(searchedWidths*width, rate/2), filter)
	tuner.Dwell(tunerSymbols / c.Baud)
	return &fmReceiver{fskFront: newFMAudioFront(audioRate, c.Baud, c.Index), iq: true, tuner: tuner}
}

// newWideToneReceiver returns the front for AFSK in audio whose tones lie far apart.
func newWideToneReceiver(c Config, rate float64) *fmReceiver {
	centre, _ := c.tones()
	_, filter, audioRate := wideFSKBand(rate, c.Baud, c.toneIndex())
	front := newFMAudioFront(audioRate, c.Baud, c.toneIndex())
	front.measure = midpointOf
	return &fmReceiver{fskFront: front, tuner: &fixedTuner{mixer: dsp.NewMixer(rate, audioRate, filter), frequency: centre}}
}

func (r *fmReceiver) appendLevels(dst, samples []float32) []float32 {
	r.complexes = dsp.AppendComplex(r.complexes[:0], samples, r.iq)
	r.tuned = r.tuner.Append(r.tuned[:0], r.complexes)
	r.audio = r.discriminator.Append(r.audio[:0], r.tuned)
	return r.fskFront.appendLevels(dst, r.audio)
}

func (r *fmReceiver) lookahead() float64              { return r.fskFront.lookahead() + r.tuner.Lookahead() }
func (r *fmReceiver) carrier(seconds float64) float64 { return r.tuner.Frequency(seconds) }
