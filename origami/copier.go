package origami

import (
	"slices"
	"strings"
)

const (
	// maxRun bounds a word, and the digits that wait for the end of their run.
	maxRun = 1 << 14
	// shortestWrapped is the least length of a line that was wrapped. A shorter
	// one ends where its writer ended it.
	shortestWrapped = 4
)

// A copier splits text into words, and gathers those of hex digits into runs.
type copier struct {
	decoder Decoder

	line     int
	column   int
	position int64
	gap      gap    // before the next character
	word     digits // being read
	run      run
	found    []finding
}

func isSeparator(c byte) bool {
	switch c {
	case ',', ';', '|', '"', '\'', '(', ')', '[', ']', '<', '>', '=', '/':
		return true
	}
	return c <= ' ' || c >= 0x7F
}

func (s *copier) take(c byte) {
	s.position++
	switch {
	case c == '\n' || c == '\r':
		s.endLine()
		if c == '\n' {
			s.line++
		}
		return
	case isSeparator(c):
		s.endWord()
		if s.gap == noGap {
			s.gap = wordGap
		}
	default:
		s.addCharacter(c)
	}
	s.column++
}

func (s *copier) addCharacter(c byte) {
	switch {
	case 'a' <= c && c <= 'z':
		c -= 'a' - 'A'
	case c == '*' || c == '_':
		c = missed
	}
	if len(s.word) == maxRun {
		s.endWord()
	}
	s.word = append(s.word, digit{c, s.gap, s.line, s.position - 1})
	s.gap = noGap
}

func (s *copier) endLine() {
	s.endWord()
	if s.column == 0 {
		return // a blank line, or the LF of a CRLF
	}
	s.gap = wrapGap
	if s.column < shortestWrapped {
		s.gap = wordGap
	}
	s.column = 0
	last := s.run.onLine(s.line)
	switch {
	case len(last) == 0:
	case last.is("73"):
		s.run.digits = s.run.digits[:len(s.run.digits)-len(last)]
		s.endRun()
	case s.run.isOneBeacon(s.decoder):
		s.endRun() // at once, for a listener who is still typing
	default:
		s.run.dropHopelessWords()
	}
}

func (s *copier) endText() {
	s.endLine()
	s.endRun()
}

func (s *copier) endWord() {
	word := s.word
	s.word = s.word[:0]
	// The call sign and the name may be run together with the data around them.
	start := 0
	for i := 0; i+len(callSign) <= len(word); i++ {
		if n := markerAt(word[i:]); n > 0 {
			s.add(word[start:i])
			s.announce()
			start = i + n
			i = start - 1
		}
	}
	s.add(word[start:])
}

// announce starts a new run after a call sign or a name.
func (s *copier) announce() {
	callLine := s.line
	if s.run.announced && len(s.run.digits) == 0 {
		callLine = s.run.callLine
	}
	s.run.dropFrom(s.line)
	s.run.dropWordsBeforeCall(s.line, s.decoder)
	s.endRun()
	s.run.announced, s.run.callLine = true, callLine
}

// markerAt returns the length of the call sign or name that word begins with,
// with at most two characters missed, or 0.
func markerAt(word digits) int {
	const mostMissed = 2
markers:
	for _, marker := range [...]string{callSign, satelliteName} {
		if len(word) < len(marker) {
			continue
		}
		misses := 0
		for i := range len(marker) {
			if word[i].char == missed && misses < mostMissed {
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
func (s *copier) add(word digits) {
	for len(word) > 0 && strings.IndexByte(".:!-+", word[len(word)-1].char) >= 0 {
		word = word[:len(word)-1]
	}
	for _, d := range word {
		if d.char != missed && hexValue(d.char) < 0 {
			if slices.ContainsFunc(word, func(d digit) bool { return '0' <= d.char && d.char <= '9' }) {
				s.run.dropFrom(s.line) // the word may be a call sign
			}
			s.endRun()
			return
		}
	}
	s.run.digits = append(s.run.digits, word...)
	if len(s.run.digits) > maxRun {
		s.found = s.run.parse(s.found, s.decoder, false)
	}
}

func (s *copier) endRun() {
	if len(s.run.digits) > 0 {
		s.found = s.run.parse(s.found, s.decoder, true)
	}
	s.run.announced = false
}
