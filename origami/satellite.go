package origami

import (
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/variant"
)

// Satellite returns OrigamiSat-1, for the packages that work on any satellite.
func Satellite() satcodec.Satellite { return Decoder{}.Satellite() }

// Satellite returns OrigamiSat-1, with the decoder's options.
func (d Decoder) Satellite() satcodec.Satellite {
	const wordsPerMinute = 20
	return satcodec.Satellite{
		Format:    Format,
		Messages:  Messages,
		Decode:    variant.Decoder(d.Decode),
		Resembles: resembles,
		Seal:      d.seal,
		Repeats:   true,
		Downlinks: []satcodec.Signal{{Modulation: satcodec.CW, Baud: wordsPerMinute}},
		ScanText: func(partial bool) satcodec.TextScanner {
			decoder := Decoder{Wide: d.Wide, Partial: d.Partial || partial}
			return &lineScanner{copier: copier{decoder: decoder}, heard: heardCopier{decoder: decoder}}
		},
	}
}

// seal only sets the size, since a beacon has no checksum.
func (d Decoder) seal(content []byte) []byte {
	b := make([]byte, d.size())
	copy(b, content)
	return b
}

// resembles asks for a plausible beacon of either size, since the size alone says
// too little.
func resembles(data []byte) bool {
	if len(data) != beaconSize && len(data) != beaconSize+1 {
		return false
	}
	var b Beacon
	b.decode(data)
	return b.Plausible()
}

// KeyedText returns the text of [EncodeText], with a line break at each of the
// two pauses: after the name, and before the selected data.
func (b *Beacon) KeyedText() (string, error) {
	text, err := EncodeText(b)
	if err != nil {
		return "", err
	}
	words := strings.Fields(text)
	name, data, selected := words[:2], words[2:len(words)-2], words[len(words)-2:]
	return strings.Join(name, " ") + "\n" + strings.Join(data, " ") + "\n" + strings.Join(selected, " "), nil
}

// A lineScanner is the [satcodec.TextScanner] of the beacon. It takes lines that were written
// down, or phrases that a demodulator heard.
type lineScanner struct {
	copier
	heard heardCopier
}

func (s *lineScanner) Scan(line []byte, number int) []satcodec.Copy {
	s.line = number
	for _, c := range line {
		s.take(c)
	}
	s.take('\n')
	return s.copies()
}

// ScanPhrase is Scan for a phrase of Morse code, which follows a pause of so many dots.
func (s *lineScanner) ScanPhrase(text []byte, number int, pause float64) []satcodec.Copy {
	s.heard.takePhrase(text, number, pause)
	return s.copies()
}

func (s *lineScanner) Pending() bool {
	return s.run.announced || len(s.run.digits) > 0 || s.heard.announced || len(s.heard.words) > 0
}

func (s *lineScanner) Flush() []satcodec.Copy {
	s.endText()
	s.heard.endCopy()
	return s.copies()
}

func (s *lineScanner) copies() (copies []satcodec.Copy) {
	for _, f := range slices.Concat(s.found, s.heard.found) {
		c := satcodec.Copy{Err: f.err, CallLine: f.callLine, FirstLine: f.first.line, LastLine: f.lastLine}
		if e := fault.As(f.err); e != nil {
			e.Offset = satcodec.NoOffset // the line says where
		} else {
			c.Message = f.beacon
		}
		copies = append(copies, c)
	}
	s.found, s.heard.found = s.found[:0], s.heard.found[:0]
	return copies
}
