package capture

import (
	"bufio"
	"io"
)

const bufferSize = 2 * MaxFrame

// A stickyReader repeats its source's error, which a bufio.Reader gives only once.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(b []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(b)
	}
	return n, s.err
}

func buffer(r io.Reader) *bufio.Reader { return bufio.NewReaderSize(&stickyReader{r: r}, bufferSize) }

// buffered returns what can be read without waiting.
func buffered(in *bufio.Reader) []byte {
	b, _ := in.Peek(in.Buffered())
	return b
}

// fill waits until something can be read, and returns it.
func fill(in *bufio.Reader) ([]byte, error) {
	_, err := in.Peek(1)
	return buffered(in), err
}

// discard drops bytes that have been peeked at, which cannot fail.
func discard(in *bufio.Reader, n int) { _, _ = in.Discard(n) }

func startsWith(in *bufio.Reader, prefix string) bool {
	for n := 1; n <= len(prefix); n++ {
		if b, _ := in.Peek(n); string(b) != prefix[:n] {
			return false
		}
	}
	return true
}
