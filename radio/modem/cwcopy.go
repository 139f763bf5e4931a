package modem

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

// Lengths, in dots.
const (
	longestCharacter = 19 // a zero
	// Characters are 3 apart, and words 7. A gap of more than wordGap parts two words, and
	// one of more than phraseGap ends a phrase.
	wordGap, phraseGap = 5, 12
	// A character is whole if the key is up for clearGap to each side of it. A further dot
	// would lie within that.
	clearGap = 2
	// keyingEvery is how often the keying is read. It is too costly to do for each step.
	keyingEvery = 6
	// keptDots is how far back the noise is measured and the speeds are compared.
	keptDots = 80
)

const (
	// stepsADot is how finely the keying is timed, at the speed that is expected.
	stepsADot = 6
	// The mixer's filter reaches so few cycles that it rings for less than a dot. Until it has
	// settled, a carrier nearby sounds like a click.
	filterCycles  = 2
	settlingSteps = 2 * filterCycles
	// doubt is the most chance of being wrong with which a character is still given. After
	// a run of sure characters it is rareDoubt: the signal is then good, so such a
	// character comes too seldom to add much to the errors.
	doubt, rareDoubt = 2e-4, 4e-3
	sureRun          = 10
	doubtful         = '?'
	// A phrase of longestPhrase characters ends with its word, and at the latest at twice that.
	longestPhrase = 400
)

// A toneCopier copies the keying of one sender, for as long as the tone is tracked. It mixes
// the tone down to 0 Hz, and counts time in the steps that come of that.
type toneCopier struct {
	mixer    *dsp.Mixer
	stepRate float64
	origin   float64 // the time of the first step, in seconds

	steps   dsp.Tape[complex64]
	pitches dsp.Tape[float64] // of each step
	end     int64             // of the steps that were heard, once the tone is lost
	level   toneLevel
	keying  keying
	speeds  []keyingSpeed
	rhythm  rhythm

	read     int64 // when the keying was last read
	compared int64 // when the speeds were last compared
	decided  int64 // the steps before this have been copied
	lastEnd  int64 // of a character
	lastMark int64 // when the key was last down

	sure       int // characters in a row that were not in doubt
	text       []byte
	phrase     Phrase
	firstPitch float64
}

// A keyingSpeed is a length of a dot in steps, and how well it has explained the keying lately.
type keyingSpeed struct {
	dot   float64
	score float64
}

func newToneCopier(rate, dotsASecond, origin float64) *toneCopier {
	t := &toneCopier{stepRate: stepsADot * dotsASecond, origin: origin, decided: settlingSteps, end: math.MaxInt64}
	t.mixer = dsp.NewMixer(rate, t.stepRate, dsp.LowPass(t.stepRate/2, filterCycles))
	// The expected speed comes first. The others are 12% apart, which is as far as the
	// lengths of the elements may be off.
	for _, dot := range []float64{stepsADot, 5.3, 6.7, 4.7, 7.5, 4.2, 8.5} {
		t.speeds = append(t.speeds, keyingSpeed{dot: dot})
	}
	return t
}

// push takes samples in which the tone has one pitch, and appends the phrases that have ended.
func (t *toneCopier) push(phrases []Phrase, samples []complex64, pitch float64) []Phrase {
	oldest := t.steps.End() - keptDots*stepsADot
	t.steps.Forget(oldest)
	t.pitches.Forget(oldest)
	t.steps.Items = t.mixer.Append(t.steps.Items, samples, pitch)
	for t.pitches.End() < t.steps.End() {
		t.pitches.Add(pitch)
	}
	if t.steps.End()-t.read < keyingEvery*stepsADot {
		return phrases
	}
	t.followSender()
	return t.readKeying(phrases)
}

// close appends the last phrases.
func (t *toneCopier) close(phrases []Phrase) []Phrase {
	t.end = t.steps.End()
	t.followSender()
	silence := int(levelReach*t.dot()) + 1
	t.steps.Add(make([]complex64, silence)...)
	return t.endPhrase(t.readKeying(phrases))
}

// lastHeard returns when the key was last down, in seconds, or 0.
func (t *toneCopier) lastHeard() float64 {
	if t.lastMark == 0 {
		return 0
	}
	return t.seconds(t.lastMark)
}

func (t *toneCopier) seconds(step int64) float64 { return t.origin + float64(step)/t.stepRate }

// dot returns the length of a dot at the best speed, in steps.
func (t *toneCopier) dot() float64 {
	best := t.speeds[0]
	for _, speed := range t.speeds {
		if speed.score > best.score {
			best = speed
		}
	}
	return best.dot
}

// followSender measures the noise, and now and then the speed.
func (t *toneCopier) followSender() {
	now := t.steps.End()
	steps := t.steps.Between(now-keptDots*stepsADot, now)
	t.level.measureNoise(steps)
	if now-t.compared >= t.compareEvery()*stepsADot {
		t.compared = now
		t.compareSpeeds(steps)
	}
}

// compareEvery returns how many dots may pass between comparisons of the speeds, which cost
// far more than the reading.
func (t *toneCopier) compareEvery() int64 {
	switch {
	case len(t.text) == 0 && t.lastMark > t.decided:
		return levelReach // a phrase may be at a new speed, which its first character needs
	case t.sure == sureRun:
		return 3 * keptDots
	}
	return keptDots / 2
}

func (t *toneCopier) compareSpeeds(steps []complex64) {
	// The expected speed gets a preference, or else a few characters that fit two speeds
	// would decide.
	const memory, preference = 0.6, 8
	t.level.measure(steps, t.dot())
	for i := range t.speeds {
		speed := &t.speeds[i]
		t.keying.weigh(steps, &t.level, speed.dot)
		speed.score = memory*speed.score + t.keying.forward()
	}
	t.speeds[0].score += preference
}

// readKeying copies the characters that have come since the last one, once the level after
// them is known.
func (t *toneCopier) readKeying(phrases []Phrase) []Phrase {
	const longestWait = clearGap + longestCharacter + levelReach + 2*keyingEvery
	now, dot := t.steps.End(), t.dot()
	t.read = now
	first := max(t.decided, now-int64(longestWait*dot), t.steps.Start)
	steps := t.steps.Between(first, now)
	withContext := t.steps.Between(first-int64(levelReach*dot), now)
	t.level.measure(withContext, dot)
	t.level.keepLast(len(steps))
	t.keying.weigh(steps, &t.level, dot)
	for _, c := range t.keying.characters() {
		if c.end <= len(steps)-int(levelReach*dot) {
			phrases = t.add(phrases, c, first, dot)
		}
	}
	if mark := t.keying.lastMark(); mark > 0 {
		t.lastMark = max(t.lastMark, first+int64(mark))
	}
	isSilent := float64(now-t.lastMark) > (phraseGap+clearGap)*dot
	isUnreadable := float64(now-t.lastEnd) > (phraseGap+longestWait)*dot
	if isSilent || isUnreadable {
		return t.endPhrase(phrases)
	}
	return phrases
}

// add takes a character, whose steps count from first.
func (t *toneCopier) add(phrases []Phrase, c morseCharacter, first int64, dot float64) []Phrase {
	start, end := first+int64(c.start), first+int64(c.end)
	gap := float64(start-t.lastEnd) / dot
	isFull := gap > wordGap && len(t.text) > longestPhrase || len(t.text) > 2*longestPhrase
	if gap > phraseGap || isFull {
		phrases = t.endPhrase(phrases)
	}
	if t.isAtEdge(start, end, dot) || t.level.sags(c, dot) {
		c.risk = 1
	}
	if len(t.text) == 0 {
		t.phrase.Start = t.seconds(start)
		t.firstPitch = t.pitches.At(start + stepsADot/2)
	} else {
		if t.rhythm.isBrokenBy(gap) {
			t.text[len(t.text)-1] = doubtful
			c.risk = 1
		}
		if gap > wordGap {
			t.text = append(t.text, ' ')
		}
	}
	t.text = append(t.text, t.judge(c))
	t.phrase.End = t.seconds(end)
	t.phrase.Pitch = t.pitches.At(min(end, t.end) - stepsADot/2)
	t.phrase.Quality = t.level.quality(c.end, dot)
	t.lastEnd, t.lastMark = end, max(t.lastMark, end)
	t.decided = end + int64(1.5*dot) // the middle of the gap after it
	return phrases
}

// isAtEdge reports whether a character may go on before the first step or after the last.
func (t *toneCopier) isAtEdge(start, end int64, dot float64) bool {
	margin := int64(clearGap * dot)
	return start-margin < settlingSteps || end+margin > t.end
}

// judge returns a character's letter, unless that is in doubt.
func (t *toneCopier) judge(c morseCharacter) byte {
	if c.risk <= doubt {
		t.sure = min(t.sure+1, sureRun)
		return c.letter
	}
	trusted := t.sure == sureRun && c.risk <= rareDoubt
	t.sure = 0
	if trusted {
		return c.letter
	}
	return doubtful
}

func (t *toneCopier) endPhrase(phrases []Phrase) []Phrase {
	if len(t.text) == 0 {
		return phrases
	}
	phrase := t.phrase
	phrase.Text = string(t.text)
	phrase.Drift = (phrase.Pitch - t.firstPitch) / (phrase.End - phrase.Start)
	t.text = t.text[:0]
	return append(phrases, phrase)
}

// A rhythm is above zero while a sender keeps to the standard gaps, as a machine does.
type rhythm int

// isBrokenBy takes the gap between two characters, in dots, and reports whether it shows that
// one of them has lost an element. A lost dot widens a gap by 2.
func (r *rhythm) isBrokenBy(gap float64) bool {
	const betweenCharacters, betweenWords, tolerance = 3, 7, 1.2
	const firmest = 6 // so many odd gaps in a row show a sender who has other habits
	if gap < betweenCharacters+tolerance {
		return false
	}
	if math.Abs(gap-betweenWords) < tolerance {
		*r = min(*r+1, firmest)
		return false
	}
	wasStandard := *r > 0
	*r = max(*r-1, -firmest)
	return wasStandard
}
