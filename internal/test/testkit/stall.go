package testkit

import (
	"io"
	"os"

	"github.com/satcodec/satcodec/internal/fault"
)

type stallingReader struct {
	data    []byte
	stalled bool
}

// Stalling returns a reader that meets its deadline before each byte.
func Stalling(data []byte) io.Reader { return &stallingReader{data: data} }

func (s *stallingReader) Read(p []byte) (int, error) {
	s.stalled = !s.stalled
	switch {
	case s.stalled:
		return 0, os.ErrDeadlineExceeded
	case len(s.data) == 0:
		return 0, io.EOF
	}
	n := copy(p, s.data[:1])
	s.data = s.data[n:]
	return n, nil
}

// Patiently calls next until it gives something other than a deadline.
func Patiently[V any](next func() (V, error)) (V, error) {
	for {
		if v, err := next(); !fault.IsTimeout(err) {
			return v, err
		}
	}
}
