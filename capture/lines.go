package capture

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// A lineReader splits text at LF, CRLF or CR, and drops its colour codes. It gives a line
// that is longer than [MaxLine] in pieces.
type lineReader struct {
	in      *bufio.Reader
	number  int
	partial []byte // what has come of the line
	afterCR bool
	inLine  bool // a piece of the line has been given
}

// A piece is a line without its end, or part of one. It is valid until the next read.
type piece struct {
	data        []byte
	first, last bool // of its line
}

// step bounds a search, so that a file of CRs is not searched far for an LF.
const step = 2048

func (l *lineReader) next() (piece, error) {
	for len(l.partial) <= MaxLine {
		_, err := l.in.Peek(1)
		b := buffered(l.in)
		if errors.Is(err, io.EOF) && (len(l.partial) > 0 || l.inLine) {
			return l.take(true), nil
		} else if err != nil {
			return piece{}, err
		}
		// The LF of a CRLF is dropped only now, so that a live line does not wait for it.
		if l.afterCR && b[0] == '\n' {
			discard(l.in, 1)
			b = b[1:]
		}
		b = b[:min(len(b), step)]
		end := lineEnd(b)
		ended := end < len(b)
		l.afterCR = ended && b[end] == '\r'
		discard(l.in, min(end+1, len(b)))
		if ended && len(l.partial) == 0 {
			return l.give(b[:end], true), nil
		}
		l.partial = append(l.partial, b[:end]...)
		if ended {
			return l.take(true), nil
		}
	}
	return l.take(false), nil
}

// peek returns the next line that is not blank, as far as it has come.
func (l *lineReader) peek() []byte {
	b := buffered(l.in)
	b = bytes.TrimLeft(withoutColours(b[:min(len(b), step)]), " \t\r\n")
	return b[:lineEnd(b)]
}

// take returns what has come of the line.
func (l *lineReader) take(last bool) piece {
	data := l.partial
	l.partial = l.partial[:0]
	return l.give(data, last)
}

func (l *lineReader) give(data []byte, last bool) piece {
	p := piece{data: withoutColours(data), first: !l.inLine, last: last}
	if p.first {
		l.number++
	}
	l.inLine = !last
	return p
}

func lineEnd(b []byte) int {
	for _, c := range [...]byte{'\n', '\r'} {
		if i := bytes.IndexByte(b, c); i >= 0 {
			b = b[:i]
		}
	}
	return len(b)
}

func isVisible(c byte) bool { return '!' <= c && c <= '~' }
func isSpace(c byte) bool   { return c == ' ' || c == '\t' }

// trim drops white space, and the marks that come of joining files or of DOS.
func trim(b []byte) []byte {
	if len(b) == 0 || isVisible(b[0]) && isVisible(b[len(b)-1]) {
		return b
	}
	return bytes.Trim(b, " \t\f\x1A\uFEFF\u00A0\u200B")
}

func trimLeft(b []byte) []byte { return bytes.TrimLeft(b, " \t") }

// cutWord splits off the first word, and drops the spaces after it.
func cutWord(b []byte) (word, rest []byte) {
	end := 0
	for end < len(b) && !isSpace(b[end]) {
		end++
	}
	return b[:end], trimLeft(b[end:])
}
