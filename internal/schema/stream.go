package schema

import (
	"bytes"

	"github.com/satcodec/satcodec"
)

// A stream is the frame, or a part of it that a record is read from.
type stream struct {
	start, size int // in the machine's data
	bitPosition     // from start

	// isInFrame says that the stream's bytes are the frame's own. If a process made them,
	// origin is where in the frame its input begins.
	isInFrame bool
	origin    int

	interrupted bool // an instance was read, after which Kaitai drops the rest of the byte

	node *node // of the record that the stream belongs to, in a trace
}

// position is the number of the next whole byte.
func (s *stream) position() int { return (s.at + 7) / 8 }

func (s *stream) isAtEnd() bool { return s.at >= 8*s.size }

func (s *stream) frameOffset() int {
	if s.isInFrame {
		return s.start + min(s.at/8, s.size)
	}
	return s.origin
}

// align goes on to the next whole byte, and returns the stream.
func (m *machine) align(c *Content) *stream {
	s := &m.streams[m.stream]
	if s.at%8 != 0 {
		if c.Strict {
			m.fail(failure{kind: satcodec.ErrUnknown, found: "a field that starts within a byte", want: "one of its kind only on a whole byte"})
		}
		if m.node != nil {
			m.node.aligns = true
			m.node.skipped = s.leftover(m.data[s.start:])
		}
		s.at = 8 * s.position()
	}
	s.interrupted = false
	return s
}

// has reports whether the stream has so many more bits, and fails if not.
func (m *machine) has(s *stream, bits int) bool {
	if bits <= 8*s.size-s.at {
		return true
	}
	have := max(s.size-s.at/8, 0)
	need := (s.at%8 + bits + 7) / 8
	m.fail(failure{cause: tooShort, kind: satcodec.ErrLength, have: have, need: need, end: s.at/8 + need})
	return false
}

// findTerminator looks only at multiples of the terminator's size, since a wider one ends text
// whose characters are as wide.
func findTerminator(b, terminator []byte) int {
	if len(terminator) == 1 {
		return bytes.IndexByte(b, terminator[0])
	}
	for i := 0; i+len(terminator) <= len(b); i += len(terminator) {
		if bytes.HasPrefix(b[i:], terminator) {
			return i
		}
	}
	return -1
}
