package station

import "github.com/satcodec/satcodec/capture"

// A FrameWriter takes frames with their times. A [*KISSServer] and a [*capture.Writer] are such.
type FrameWriter interface {
	// Write must not keep the record.
	Write(*capture.Record) error
}

// Bytes returns the result's frame. That of a message which was copied as text, or built from
// JSON, is the message's encoding.
func (r *Result) Bytes() ([]byte, error) {
	if r.Frame == nil && r.Message != nil {
		return r.Message.AppendBinary(nil)
	}
	return r.Frame, nil
}

// forward gives a frame to the writers of [Options.Forward].
func (s *session) forward(r *Result) {
	if len(s.Forward) == 0 {
		return
	}
	frame, err := r.Bytes()
	if err != nil || len(frame) == 0 {
		return // a partial beacon has no bytes
	}
	for _, w := range s.Forward {
		if err := w.Write(&capture.Record{Data: frame, Time: r.Received}); err != nil {
			s.give(nil, &Error{Place: r.Place, Err: err, Received: r.Received})
		}
	}
}
