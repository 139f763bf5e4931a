package station

import (
	"time"

	"github.com/satcodec/satcodec/radio"
)

// longestPause is more than any pause inside a beacon.
const longestPause = 4 * time.Second

// A morseReader joins the phrases of Morse code in a recording into copies of beacons.
type morseReader struct {
	finder  copyFinder
	phrases int
}

func newMorseReader(in *input) *morseReader {
	return &morseReader{finder: copyFinder{in: in, scanners: in.textScanners()}}
}

// take is given a phrase, and the place and time of a beacon that starts with it.
func (m *morseReader) take(phrase radio.Frame, base Result) {
	m.phrases++
	m.finder.scan(phrase.Data, &heldLine{number: m.phrases, base: base})
}

// wait is told how long it has been since the last character.
func (m *morseReader) wait(silence time.Duration) {
	if silence > longestPause {
		m.flush()
	}
}

// flush ends any copy that is under way.
func (m *morseReader) flush() { m.finder.flush() }
