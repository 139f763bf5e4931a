package origami

import (
	"bufio"
	"io"
	"strings"
)

// A Scanner finds beacons in text, as people and Morse decoders copy it: in any
// case, grouped or not, wrapped over lines, with or without the call sign and
// name, and among other words. Each ?, * or _ stands for one missed character.
//
// There is no checksum, so a field is given only where the grouping or the count
// of digits shows its place; docs/origami.md has the rules. Memory is constant.
type Scanner struct {
	decoder Decoder
	r       *bufio.Reader
	err     error

	line     int
	position int64
	gap      gap    // before the next character
	word     digits // being read
	run      run
	found    []finding
	last     finding
}

// A gap is what lies between two characters.
type gap uint8

const (
	noGap   gap = iota
	lineGap     // a line break, which may be wrapping and fall inside a group
	wordGap
)

// A digit is a character in capitals, with its place.
type digit struct {
	char     byte
	before   gap
	line     int
	position int64
}

type digits []digit

func (ds digits) String() string {
	b := make([]byte, len(ds))
	for i, d := range ds {
		b[i] = d.char
	}
	return string(b)
}

// A finding is a beacon, or the reason that some digits are none.
type finding struct {
	at     digit
	beacon *Beacon
	err    error
}

// maxRun bounds a word, and the digits that wait for the end of their run.
const maxRun = 1 << 14

// NewScanner returns a Scanner of r that takes whole beacons only.
func NewScanner(r io.Reader) *Scanner { return Decoder{}.NewScanner(r) }

// NewScanner returns a Scanner of r with the decoder's options.
func (d Decoder) NewScanner(r io.Reader) *Scanner {
	return &Scanner{decoder: d, r: bufio.NewReader(r), line: 1}
}

// Line returns the line, from 1, on which the data of the last beacon begins.
func (s *Scanner) Line() int { return s.last.at.line }

// Offset returns the byte at which the data of the last beacon begins.
func (s *Scanner) Offset() int64 { return s.last.at.position }

// Next returns the next beacon, or io.EOF. After a [*satcodec.Error], for a
// beacon that is incomplete, it goes on with the text that follows.
func (s *Scanner) Next() (*Beacon, error) {
	for len(s.found) == 0 {
		if s.err != nil {
			return nil, s.err
		}
		var c byte
		if c, s.err = s.r.ReadByte(); s.err != nil {
			s.endWord()
			s.endRun()
		} else {
			s.take(c)
		}
	}
	s.last, s.found = s.found[0], s.found[1:]
	return s.last.beacon, s.last.err
}

func (s *Scanner) take(c byte) {
	s.position++
	if 'a' <= c && c <= 'z' {
		c -= 'a' - 'A'
	}
	switch {
	case c == '\n' || c == '\r':
		s.endWord()
		s.gap = lineGap
		if c == '\n' {
			s.line++
		}
		if s.run.isOneGroupedBeacon() {
			s.endRun() // at once, for a listener who is still typing
		}
	case c <= ' ' || c >= 0x7F || strings.IndexByte(`,;|"'()[]<>=/`, c) >= 0:
		s.endWord()
		if s.gap == noGap {
			s.gap = wordGap
		}
	default:
		if len(s.word) == maxRun {
			s.endWord()
		}
		if c == '*' || c == '_' {
			c = missed
		}
		s.word = append(s.word, digit{c, s.gap, s.line, s.position - 1})
		s.gap = noGap
	}
}

func (s *Scanner) endWord() {
	word := s.word
	s.word = s.word[:0]
	// The call sign and name may be run together with the data around them.
	start := 0
	for i := 0; i < len(word); i++ {
		if n := markerAt(word[i:]); n > 0 {
			s.add(word[start:i])
			s.run.dropTrailingDE()
			s.endRun()
			s.run.announced = true
			start, i = i+n, i+n-1
		}
	}
	s.add(word[start:])
}

// markerAt returns the length of the call sign or name that word begins with,
// with at most two characters missed, or 0.
func markerAt(word digits) int {
markers:
	for _, marker := range [...]string{callSign, satelliteName} {
		if len(word) < len(marker) {
			continue
		}
		misses := 0
		for i := range len(marker) {
			if word[i].char == missed && misses < 2 {
				misses++
			} else if word[i].char != marker[i] {
				continue markers
			}
		}
		return len(marker)
	}
	return 0
}

// add extends the run with a word of hex digits, and ends it at any other.
func (s *Scanner) add(word digits) {
	for len(word) > 0 && strings.IndexByte(".:!-+", word[len(word)-1].char) >= 0 {
		word = word[:len(word)-1]
	}
	for _, d := range word {
		if d.char != missed && hexValue(d.char) < 0 {
			s.endRun()
			return
		}
	}
	if s.run.digits = append(s.run.digits, word...); len(s.run.digits) > maxRun {
		s.found = s.run.parse(s.found, s.decoder, false)
	}
}

func (s *Scanner) endRun() {
	s.found = s.run.parse(s.found, s.decoder, true)
	s.run.announced = false
}
