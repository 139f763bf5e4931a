package station

import (
	"bytes"
	"math"
	"strconv"
	"time"

	"github.com/satcodec/satcodec/origami/morse"
	"github.com/satcodec/satcodec/radio"
)

const (
	// longestPause is more than any pause inside a beacon.
	longestPause = 4 * time.Second
	// Between two phrases, a sender's pitch may drift by fastestDrift, in Hz a second, and the
	// receiver may be retuned by largestStep. Both are a little more than the 50 that the
	// demodulator follows.
	fastestDrift, largestStep = 55, 65
	// speedTolerance is the factor by which the speeds of one sender's phrases may differ.
	speedTolerance = 1.2
	// longestQuote is the most characters of Morse code that are quoted.
	longestQuote = 200
)

// A morseReader joins the phrases of Morse code in a recording into copies of beacons.
type morseReader struct {
	finder  copyFinder
	phrases int
	sender  *morseSender // nil if none is sending
	clear   []byte       // the start of what was heard clearly
}

func newMorseReader(in *input) *morseReader {
	return &morseReader{finder: copyFinder{in: in, scanners: in.loop.textScanners()}}
}

// take is given a phrase, and the place and time of a beacon that starts with it.
func (m *morseReader) take(phrase radio.Frame, base Result) {
	m.remember(phrase.Data)
	if m.sender != nil && !m.sender.mayHaveSent(&phrase) {
		// Another station may get a word in while the sender pauses.
		if m.finder.isCopying() && m.sender.mayGoOnAfter(&phrase) {
			return
		}
		m.flush()
	}
	var pause float64
	if m.sender == nil {
		m.sender = new(morseSender)
	} else {
		pause = m.sender.dotsBefore(&phrase)
	}
	m.sender.add(&phrase)
	m.phrases++
	m.finder.scanPhrase(phrase.Data, &heldLine{number: m.phrases, base: base}, pause)
}

// wait is told how long it has been since the last character.
func (m *morseReader) wait(silence time.Duration) {
	if silence > longestPause {
		m.flush()
	}
}

// flush ends any copy that is under way.
func (m *morseReader) flush() {
	m.finder.flush()
	m.sender = nil
}

// remember keeps a phrase for [morseReader.quote], unless it may be speech or data. Those give
// mostly doubtful characters, and those of one element.
func (m *morseReader) remember(text []byte) {
	var likely, strays int
	for _, c := range text {
		switch c {
		case ' ':
		case '?', 'E', 'T':
			strays++
		default:
			likely++
		}
	}
	isClear := likely > strays
	if !isClear || len(m.clear) > longestQuote {
		return
	}
	if len(m.clear) > 0 {
		m.clear = append(m.clear, ' ')
	}
	m.clear = append(m.clear, text...)
}

// quote returns the start of the Morse code that was heard, escaped and in quotation marks.
// It returns "" if there was none.
func (m *morseReader) quote() string {
	switch {
	case len(m.clear) == 0:
		return ""
	case len(m.clear) > longestQuote:
		return strconv.Quote(string(m.clear[:longestQuote])) + "…"
	}
	return strconv.Quote(string(m.clear))
}

// A morseSender is what the phrases of one sender have shown of its pitch and its timing.
type morseSender struct {
	end     time.Duration // of the last phrase
	pitch   float64       // there
	seconds float64       // of all its phrases
	dots    float64       // the same, in dots
}

func (s *morseSender) add(phrase *radio.Frame) {
	s.end = phrase.Offset + phrase.Duration
	s.pitch = phrase.Carrier
	s.seconds += phrase.Duration.Seconds()
	s.dots += dotsIn(phrase.Data)
}

// dot returns the length of the sender's dot, in seconds.
func (s *morseSender) dot() float64 { return s.seconds / s.dots }

// dotsBefore returns the length of the pause before a phrase.
func (s *morseSender) dotsBefore(phrase *radio.Frame) float64 {
	return (phrase.Offset - s.end).Seconds() / s.dot()
}

// mayGoOnAfter reports whether a phrase fits into a pause of the sender's.
func (s *morseSender) mayGoOnAfter(phrase *radio.Frame) bool {
	return phrase.Offset+phrase.Duration-s.end < longestPause
}

func (s *morseSender) mayHaveSent(phrase *radio.Frame) bool {
	pause := phrase.Offset - s.end
	return 0 < pause && pause <= longestPause && s.hasPitchOf(phrase) && s.hasSpeedOf(phrase)
}

// hasPitchOf reports whether a phrase starts where drift and one retuning may have taken the pitch.
func (s *morseSender) hasPitchOf(phrase *radio.Frame) bool {
	start := phrase.Carrier - phrase.Drift*phrase.Duration.Seconds()
	// Audio that is taken as IQ has each tone on both sides.
	change := math.Abs(start) - math.Abs(s.pitch)
	pause := phrase.Offset - s.end
	return math.Abs(change) <= largestStep+fastestDrift*pause.Seconds()
}

func (s *morseSender) hasSpeedOf(phrase *radio.Frame) bool {
	if bytes.ContainsRune(phrase.Data, '?') {
		return true // its length in dots is not known
	}
	ratio := phrase.Duration.Seconds() / dotsIn(phrase.Data) / s.dot()
	return 1/speedTolerance < ratio && ratio < speedTolerance
}

// dotsIn returns how many dots a phrase lasts. A doubtful character counts as a question
// mark, whose 15 dots are near the mean of a digit.
func dotsIn(text []byte) float64 {
	const wordsPerMinute, dot = 20, 60 * time.Millisecond
	pulses, _ := morse.EncodeTimes(string(text), wordsPerMinute) // it came from Morse code
	var length time.Duration
	for i, p := range pulses {
		length += p.Down
		if i < len(pulses)-1 {
			length += p.Up
		}
	}
	return max(float64(length)/float64(dot), 1)
}
