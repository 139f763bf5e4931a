// Package jsonscan reads JSON where encoding/json will not do. A [Stream] finds the
// objects of a file, and goes on after damage. A [Scanner] gives the tokens of one
// object without allocating: with encoding/json in its place, encoding a file would
// take several times as long as docs/performance.md states.
package jsonscan

import (
	"bytes"
	"encoding/json"
	"strconv"

	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "json"

// maxDepth bounds the nesting of a value that is skipped.
const maxDepth = 1000

// A Scanner reads one JSON text.
type Scanner struct {
	data []byte
	at   int
}

// New returns a Scanner of data.
func New(data []byte) Scanner { return Scanner{data: data} }

// Peek returns the first byte of the next token, or 0 at the end.
func (s *Scanner) Peek() byte {
	for ; s.at < len(s.data); s.at++ {
		if c := s.data[s.at]; c > ' ' || c != ' ' && c != '\t' && c != '\r' && c != '\n' {
			return c
		}
	}
	return 0
}

// take passes over c if that is the next token.
func (s *Scanner) take(c byte) bool {
	if s.Peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *Scanner) unexpected(want string) error {
	if s.at >= len(s.data) {
		return layer.Syntax("", len(s.data), "the end", want)
	}
	return layer.Syntax("", s.at, fault.Quote(s.data[s.at:s.at+1]), want)
}

// End returns an error unless only white space is left.
func (s *Scanner) End() error {
	if s.Peek(); s.at < len(s.data) {
		return layer.Syntax("", s.at, "more after the value", "the end")
	}
	return nil
}

// Object reads an object. It calls member with each key, to read the value.
func (s *Scanner) Object(member func(key []byte) error) error {
	return s.list('{', '}', func() error {
		key, err := s.String()
		if err != nil {
			return err
		}
		if !s.take(':') {
			return s.unexpected("a colon")
		}
		return member(key)
	})
}

// Array reads an array. It calls element to read each value.
func (s *Scanner) Array(element func() error) error { return s.list('[', ']', element) }

func (s *Scanner) list(opening, closing byte, element func() error) error {
	if !s.take(opening) {
		return s.unexpected(string(opening))
	}
	if s.take(closing) {
		return nil
	}
	for {
		if err := element(); err != nil {
			return err
		}
		if s.take(closing) {
			return nil
		}
		if !s.take(',') {
			return s.unexpected("a comma or " + string(closing))
		}
	}
}

// String reads a string, and returns its content.
func (s *Scanner) String() ([]byte, error) {
	if !s.take('"') {
		return nil, s.unexpected("a string")
	}
	start, escaped := s.at, false
	for at := start; at < len(s.data) && s.data[at] >= ' '; at++ {
		switch s.data[at] {
		case '\\':
			escaped = true
			at++
		case '"':
			s.at = at + 1
			if escaped {
				return s.unescape(start - 1)
			}
			return s.data[start:at], nil
		}
	}
	return nil, layer.Syntax("", start-1, "a string that does not end", "a closing quote")
}

func (s *Scanner) unescape(start int) ([]byte, error) {
	var text string
	if json.Unmarshal(s.data[start:s.at], &text) != nil {
		return nil, layer.Syntax("", start, fault.Quote(s.data[start:s.at]), "a string with valid escapes")
	}
	return []byte(text), nil
}

// Word reads a number, true, false or null, and returns its text.
func (s *Scanner) Word() ([]byte, error) {
	s.Peek()
	rest := s.data[s.at:]
	size := numberSize(rest)
	if size == 0 {
		for _, word := range [...]string{"true", "false", "null"} {
			if bytes.HasPrefix(rest, []byte(word)) {
				size = len(word)
			}
		}
	}
	if size == 0 {
		return nil, s.unexpected("a JSON value")
	}
	s.at += size
	return rest[:size], nil
}

// numberSize returns the length of the number that b begins with, or 0.
func numberSize(b []byte) int {
	at := 0
	next := func(one, other byte) bool {
		found := at < len(b) && (b[at] == one || b[at] == other)
		if found {
			at++
		}
		return found
	}
	digits := func() bool {
		start := at
		for at < len(b) && b[at]-'0' < 10 {
			at++
		}
		return at > start
	}
	next('-', '-')
	if !next('0', '0') && !digits() {
		return 0
	}
	if next('.', '.') && !digits() {
		return 0
	}
	if next('e', 'E') {
		next('+', '-')
		if !digits() {
			return 0
		}
	}
	return at
}

// Skip passes over any value, and returns its text.
func (s *Scanner) Skip() ([]byte, error) {
	s.Peek()
	start := s.at
	err := s.skip(maxDepth)
	return s.data[start:s.at], err
}

func (s *Scanner) skip(levels int) (err error) {
	if levels == 0 {
		return s.unexpected("at most " + strconv.Itoa(maxDepth) + " levels")
	}
	switch s.Peek() {
	case '{':
		return s.Object(func([]byte) error { return s.skip(levels - 1) })
	case '[':
		return s.Array(func() error { return s.skip(levels - 1) })
	case '"':
		_, err = s.String()
	default:
		_, err = s.Word()
	}
	return err
}
