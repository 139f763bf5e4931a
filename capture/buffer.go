package capture

import (
	"bufio"
	"errors"
	"io"
	"regexp"
	"sync"

	"github.com/satcodec/satcodec/internal/fault"
)

// A stickyReader repeats its source's error, which a bufio.Reader gives only once.
// A read deadline is not repeated.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(b []byte) (int, error) {
	if s.err != nil {
		return 0, s.err
	}
	n, err := s.r.Read(b)
	if !fault.IsTimeout(err) {
		s.err = err
	}
	return n, err
}

// A patientReader reads again after one deadline. It feeds gzip, which cannot go on
// after any error.
type patientReader struct{ r io.Reader }

func (p patientReader) Read(b []byte) (int, error) {
	n, err := p.r.Read(b)
	if n == 0 && fault.IsTimeout(err) {
		n, err = p.r.Read(b)
	}
	if fault.IsTimeout(err) {
		err = errors.New("capture: gzip cannot go on after a read deadline")
	}
	return n, err
}

func buffer(r io.Reader) *bufio.Reader { return bufio.NewReaderSize(&stickyReader{r: r}, 2*MaxFrame) }

// buffered returns what can be read without waiting.
func buffered(in *bufio.Reader) []byte {
	b, _ := in.Peek(in.Buffered())
	return b
}

// discard drops bytes that have been peeked at, which cannot fail.
func discard(in *bufio.Reader, n int) { _, _ = in.Discard(n) }

// pattern compiles a regular expression on first use.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

func hasPrefix(b []byte, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if len(b) >= len(prefix) && string(b[:len(prefix)]) == prefix {
			return true
		}
	}
	return false
}
