package detect

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/variant"
)

// A Result is a decoded frame, and all that is known about it. It marshals to
// the JSON that the command prints, which docs/json.md describes.
type Result struct {
	Message  satcodec.Message
	Envelope Envelope
	Also     []satcodec.Message // other meanings of the same bytes

	// Decode leaves the remaining fields zero. The caller may fill in what the file, the
	// link or the modem knows.
	Received    time.Time
	Link        satcodec.Format
	Corrections int           // symbols that the link corrected
	Signal      string        // how it was found in a recording, as "fsk 9600 ax100"
	Offset      time.Duration // where it begins in that recording
}

// Damaged reports whether the message failed a checksum and was let through.
func (r *Result) Damaged() bool {
	m, ok := r.Message.(satcodec.Damageable)
	return ok && !variant.IsNil(m) && m.Damaged()
}

// Spacecraft returns the name of the spacecraft if the message says which of
// several it is, and else "".
func (r *Result) Spacecraft() string {
	if m, ok := r.Message.(satcodec.Identified); ok && !variant.IsNil(m) {
		return m.Spacecraft()
	}
	return ""
}

// Encode encodes a result's message within its envelope.
func Encode(r *Result) ([]byte, error) { return r.AppendBinary(nil) }

// AppendBinary is [Encode] onto the end of b.
func (r *Result) AppendBinary(b []byte) ([]byte, error) {
	if r == nil || variant.IsNil(r.Message) {
		return b, layer.Unfit("Message", fault.None, "nil", "a message")
	}
	return r.Envelope.append(b, r.Message)
}
