package capture

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// A lineReader splits text at LF, CRLF or CR.
type lineReader struct {
	in       *bufio.Reader
	number   int
	line     []byte
	afterCR  bool
	skipping bool // the rest of a line that is too long
}

// next returns a line without its end. It is valid until the next call.
func (l *lineReader) next() ([]byte, error) {
	l.line = l.line[:0]
	for {
		b, err := fill(l.rest())
		if errors.Is(err, io.EOF) && len(l.line) > 0 {
			break
		} else if err != nil {
			return nil, err
		}
		// A piece at a time, so that a file of CRs is not searched far for an LF.
		b = b[:min(len(b), 2048)]
		end := lineEnd(b)
		if !l.skipping {
			l.line = append(l.line, b[:end]...)
		}
		ended := end < len(b)
		l.afterCR = ended && b[end] == '\r'
		discard(l.in, min(end+1, len(b)))
		if len(l.line) > MaxLine {
			l.number++
			l.skipping = !ended
			return nil, tooLong("line", MaxLine)
		}
		if ended && !l.skipping {
			break
		}
		l.skipping = l.skipping && !ended
	}
	l.number++
	return l.line, nil
}

// rest returns the text from the start of the next line. The LF of a CRLF is
// dropped only now, so that a live line does not wait for it.
func (l *lineReader) rest() *bufio.Reader {
	if l.afterCR && startsWith(l.in, "\n") {
		discard(l.in, 1)
	}
	l.afterCR = false
	return l.in
}

func lineEnd(b []byte) int {
	for _, c := range [...]byte{'\n', '\r'} {
		if i := bytes.IndexByte(b, c); i >= 0 {
			b = b[:i]
		}
	}
	return len(b)
}

// trim drops white space, and the marks that come of joining files or of DOS.
func trim(b []byte) []byte {
	if n := len(b); n > 0 && b[0]-'!' < 94 && b[n-1]-'!' < 94 {
		return b
	}
	return bytes.Trim(b, " \t\f\x1A\uFEFF\u00A0\u200B")
}
