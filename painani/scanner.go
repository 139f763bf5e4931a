package painani

import (
	"bytes"
	"io"

	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Scanner finds frames in a stream of bytes with noise between them. It
// takes time in proportion to the stream, and constant memory.
type Scanner struct {
	r        io.Reader
	err      error
	buf      []byte
	at       int   // in buf, where the search goes on
	base     int64 // of buf, in the stream
	reported int64
	imageEnd int64 // what ends by here is pixels
	space    [4096]byte
}

// NewScanner returns a Scanner of r.
func NewScanner(r io.Reader) *Scanner { return &Scanner{r: r} }

// Offset returns where in the stream the last frame that Next found begins.
func (s *Scanner) Offset() int64 { return s.reported }

// Next returns the next frame whose CRC holds, for [Decode] or [DecodeReply].
// It is valid until the next call. At the end, Next returns the source's error
// or io.EOF. After a read deadline, it goes on where it was.
//
// A frame is returned as soon as it is whole, even while a false header before
// it still claims more bytes. Only the header of an [ImagePacket], whose pixels
// may look like a frame, is waited for.
func (s *Scanner) Next() ([]byte, error) {
	for idle := 0; ; {
		if frame := s.search(); frame != nil {
			return frame, nil
		} else if s.err != nil {
			return nil, s.err
		}
		kept := copy(s.space[:], s.buf[s.at:])
		s.base, s.at = s.base+int64(s.at), 0
		n, err := s.r.Read(s.space[kept:])
		s.buf = s.space[:kept+n]
		if !fault.IsTimeout(err) {
			s.err = err
		} else if n == 0 {
			return nil, err
		}
		idle++
		if n > 0 {
			idle = 0
		} else if idle == 100 && s.err == nil {
			s.err = io.ErrNoProgress
		}
	}
}

// search returns the first whole frame in the buffer. If there is none, it
// leaves s.at at the first header that more bytes may complete.
func (s *Scanner) search() []byte {
	waiting := max(len(s.buf)-1, s.at)
	for i := s.at; ; i++ {
		next := bytes.Index(s.buf[i:], []byte(magic))
		if next < 0 {
			break
		}
		i += next
		rest := s.buf[i:]
		if frame := leadingFrame(rest); frame != nil && s.base+int64(i+len(frame)) > s.imageEnd {
			// One false header in 65,536 passes the CRC, so the search goes on
			// inside the frame.
			s.reported, s.at = s.base+int64(i), i+1
			if opensImagePacket(frame) {
				s.imageEnd = s.reported + int64(len(frame))
			}
			return frame
		}
		if s.err == nil && (len(rest) < headerSize || len(rest) < int(rest[lengthOffset])) {
			waiting = min(waiting, i)
			if opensImagePacket(rest) {
				break
			}
		}
	}
	s.at = waiting
	return nil
}

func opensImagePacket(b []byte) bool {
	return len(b) > headerSize && int(b[lengthOffset]) == overhead+1+imagePacketSize && b[headerSize] == imageMark
}

// leadingFrame returns the sound frame that b begins with, or nil.
func leadingFrame(b []byte) []byte {
	if len(b) < overhead {
		return nil
	}
	sound := func(size int) bool {
		found, want := checksum.TrailingX25(b[:size])
		return found == want
	}
	if size := int(b[lengthOffset]); overhead <= size && size <= len(b) && sound(size) {
		return b[:size:size]
	}
	if size := overhead + orbitSize; size <= len(b) && isOverstatedOrbit(b[:size]) && sound(size) {
		return b[:size:size]
	}
	return nil
}
