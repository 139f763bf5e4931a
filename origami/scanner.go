package origami

import (
	"bufio"
	"io"

	"github.com/satcodec/satcodec/internal/fault"
)

// A Scanner finds beacons in text, as people and Morse decoders copy it: in any
// case, grouped or not, wrapped over lines, with or without the call sign and
// name, and among other words. Each ?, * or _ stands for one missed character.
//
// The beacon has no checksum. So a field is given only if every single accident
// that could explain the text puts the same digits in it; docs/origami.md lists
// the accidents. Memory is constant.
type Scanner struct {
	r      *bufio.Reader
	err    error
	copier copier
	last   finding
}

// NewScanner returns a Scanner of r that takes whole beacons only.
func NewScanner(r io.Reader) *Scanner { return Decoder{}.NewScanner(r) }

// NewScanner returns a Scanner of r with the decoder's options.
func (d Decoder) NewScanner(r io.Reader) *Scanner {
	return &Scanner{r: bufio.NewReader(r), copier: copier{decoder: d, line: 1}}
}

// Line returns the line, from 1, on which the data of the last beacon begins.
func (s *Scanner) Line() int { return s.last.first.line }

// Offset returns the byte at which the data of the last beacon begins.
func (s *Scanner) Offset() int64 { return s.last.first.position }

// Next returns the next beacon, or io.EOF. A [*satcodec.Error] reports a beacon
// that is incomplete. After that, or after the source's read deadline, Next goes
// on with the text that follows.
func (s *Scanner) Next() (*Beacon, error) {
	for len(s.copier.found) == 0 {
		if s.err != nil {
			return nil, s.err
		}
		c, err := s.r.ReadByte()
		switch {
		case err == nil:
			s.copier.take(c)
		case fault.IsTimeout(err):
			return nil, err
		default:
			s.err = err
			s.copier.endText()
		}
	}
	s.last, s.copier.found = s.copier.found[0], s.copier.found[1:]
	return s.last.beacon, s.last.err
}
