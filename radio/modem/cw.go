package modem

import (
	"cmp"
	"math"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// stepsADot is how finely the keying is timed, at the speed that is expected.
	stepsADot = 6
	// cwAudioRate is enough for any pitch.
	cwAudioRate = 8000
	// phraseGap is the dots of silence that end a phrase. Words are 7 apart.
	phraseGap = 11
	// doubt is the most chance of being wrong with which a character is still given. After
	// a run of sure characters it is rareDoubt: the signal is then good, so such a
	// character comes too seldom to add much to the errors.
	doubt, rareDoubt = 2e-4, 4e-3
	sureRun          = 10
)

// A Phrase is Morse code up to a pause.
type Phrase struct {
	// Text is in capitals. A character that is in doubt is a question mark.
	Text       string
	Start, End float64 // in seconds from the first sample
	Pitch      float64 // in Hz
	Quality    float64 // the ratio of a dot's energy to the noise, in dB
}

// A CWDemodulator copies Morse code. It finds the pitch, the level and the timing itself,
// and the speed from 0.7 to 1.4 times that of its configuration.
type CWDemodulator struct {
	config    Config
	intake    intake
	thinner   *dsp.Resampler // nil for IQ
	finder    *pitchFinder
	mixer     *dsp.Mixer
	stepRate  float64
	reals     []float32
	complexes []complex64

	steps    dsp.Tape[complex64]
	tone     tone
	quiet    int   // blocks since the tone was present
	decided  int64 // the steps before this have been copied
	lastMark int64
	speeds   []speed
	paced    int64 // when the speeds were last compared
	keying   keying

	text    []byte
	phrase  Phrase
	lastEnd int64
	sure    int // characters in a row that were not in doubt
	out     []Phrase
}

// A speed is a length of a dot in steps, and how well it has explained the keying lately.
type speed struct {
	dot   float64
	score float64
}

// NewCWDemodulator returns a CWDemodulator.
func NewCWDemodulator(c Config) (*CWDemodulator, error) {
	c.Modulation = satcodec.CW
	if err := c.Validate(); err != nil {
		return nil, err
	}
	d := &CWDemodulator{config: c, intake: newIntake(c), stepRate: stepsADot * dotsASecond(c.Baud), quiet: math.MaxInt32}
	rate := float64(c.Rate)
	if !c.IQ {
		d.thinner, rate = dsp.NewResampler(rate, cwAudioRate, dsp.LowPass(0.47*cwAudioRate, 3)), cwAudioRate
	}
	d.finder = newPitchFinder(rate, c.IQ)
	d.mixer = dsp.NewMixer(rate, d.stepRate, dsp.LowPass(d.stepRate/2, 2))
	for _, dot := range []float64{stepsADot, 5.3, 6.7, 4.7, 7.5, 4.2, 8.5} {
		d.speeds = append(d.speeds, speed{dot: dot})
	}
	return d, nil
}

// Push takes samples in chunks of any size, and returns the phrases that have ended.
// They are valid until the next call.
func (d *CWDemodulator) Push(samples []float32) []Phrase {
	d.out = d.out[:0]
	d.intake.push(samples, d.take)
	return d.out
}

// Close ends the stream, and returns the last phrase.
func (d *CWDemodulator) Close() []Phrase {
	d.out = d.out[:0]
	d.intake.drain(d.config, 4*pitchSeconds+2*phraseGap/dotsASecond(d.config.Baud), d.take)
	d.endPhrase()
	return d.out
}

// Silence returns how many seconds have passed since the last character.
func (d *CWDemodulator) Silence() float64 { return float64(d.steps.End()-d.lastEnd) / d.stepRate }

func (d *CWDemodulator) take(block []float32) {
	if d.thinner != nil {
		d.reals = d.thinner.Append(d.reals[:0], block)
		block = d.reals
	}
	d.complexes = dsp.AppendComplex(d.complexes[:0], block, d.config.IQ)
	d.finder.push(d.complexes, func(block []complex64, t tone) {
		const keptDots, lingering = 120, 3
		d.steps.Forget(d.steps.End() - keptDots*stepsADot)
		d.steps.Items = d.mixer.Append(d.steps.Items, block, t.pitch)
		d.quiet = min(d.quiet+1, math.MaxInt32-1)
		if t.present {
			d.tone, d.quiet = t, 0
		}
		if d.quiet <= lingering {
			d.copyCharacters()
		} else {
			d.decided = d.steps.End() - 4*stepsADot
			d.endPhrase()
		}
	})
}

// copyCharacters reads the steps that have come since the last character.
func (d *CWDemodulator) copyCharacters() {
	const levelDots, paceDots, paceEvery = 50, 80, 24
	now := d.steps.End()
	// The mixer passes as much noise as a band as wide as its rate.
	noise := float64(d.tone.noise) * d.stepRate / d.finder.rate
	level := keyDownLevel(d.steps.Between(now-levelDots*stepsADot, now), noise)
	// The first character of a phrase may be at a new speed, so it is not left to wait.
	if now-d.paced >= paceEvery*stepsADot || len(d.text) == 0 && now-d.paced >= paceEvery*stepsADot/4 {
		d.paced = now
		d.compareSpeeds(d.steps.Between(now-paceDots*stepsADot, now), level, noise)
	}
	dot := slices.MaxFunc(d.speeds, func(a, b speed) int { return cmp.Compare(a.score, b.score) }).dot
	// No character is longer than 19 dots, and whether it has ended shows 5 dots later.
	start := max(d.decided, now-int64(32*dot), d.steps.Start)
	d.keying.weigh(d.steps.Between(start, now), level, noise, dot)
	for _, c := range d.keying.characters() {
		if end := start + int64(c.end); end <= now-int64(5*dot) {
			d.add(c, end, dot)
			d.phrase.Pitch, d.phrase.Quality = d.tone.pitch, 10*math.Log10(min(level*level*dot/(noise+1e-30), 1e6))
			d.decided = end + int64(1.5*dot)
		}
	}
	d.lastMark = max(d.lastMark, d.lastEnd, start+int64(d.keying.lastMark()))
	if float64(now-d.lastMark) > phraseGap*dot || float64(now-d.lastEnd) > 40*dot {
		d.endPhrase()
	}
}

func (d *CWDemodulator) compareSpeeds(steps []complex64, level, noise float64) {
	const memory, preference = 0.6, 8 // which the expected speed gets
	for i := range d.speeds {
		s := &d.speeds[i]
		d.keying.weigh(steps, level, noise, s.dot)
		s.score = memory*s.score + d.keying.forward()
	}
	d.speeds[0].score += preference
}

func (d *CWDemodulator) add(c character, end int64, dot float64) {
	const wordGap, longestPhrase = 5, 400
	start := float64(end) - float64(c.dots)*dot
	gap := (start - float64(d.lastEnd)) / dot
	if gap > phraseGap+2 || gap > wordGap && len(d.text) > longestPhrase || len(d.text) > 2*longestPhrase {
		d.endPhrase()
	}
	if len(d.text) == 0 {
		d.phrase.Start = max(start, 0) / d.stepRate
	} else if gap > wordGap {
		d.text = append(d.text, ' ')
	}
	d.text = append(d.text, d.judge(c))
	d.phrase.End, d.lastEnd = float64(end)/d.stepRate, end
}

// judge returns a character's letter, or ? if that is in doubt.
func (d *CWDemodulator) judge(c character) byte {
	if c.risk <= doubt {
		d.sure = min(d.sure+1, sureRun)
		return c.letter
	}
	trusted := d.sure == sureRun && c.risk <= rareDoubt
	d.sure = 0
	if trusted {
		return c.letter
	}
	return '?'
}

func (d *CWDemodulator) endPhrase() {
	if len(d.text) > 0 {
		d.phrase.Text = string(d.text)
		d.out, d.text = append(d.out, d.phrase), d.text[:0]
	}
}

// keyDownLevel returns the size of the tone: the mean over the dots that are near the loudest.
func keyDownLevel(steps []complex64, noise float64) float64 {
	var powers []float64
	var sum complex64
	for i, z := range steps {
		sum += z
		if i >= stepsADot {
			sum -= steps[i-stepsADot]
		}
		powers = append(powers, float64(dsp.Power(sum))/(stepsADot*stepsADot))
	}
	threshold := slices.Max(append(powers, 0)) / 2
	var mean float64
	for range 3 {
		total, count := 0.0, 1e-9
		for _, p := range powers {
			if p >= threshold {
				total, count = total+p, count+1
			}
		}
		mean = total / count
		threshold = mean / 2
	}
	// Below this level a dot cannot be told from noise, so noise is not taken as dots.
	const weakest = 8 // a dot's energy over the noise
	return math.Sqrt(max(1.1*mean-noise/stepsADot, weakest*noise/stepsADot))
}
