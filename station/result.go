package station

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Result is a frame with its message and its place. It is the caller's to keep, unless
// [Options.ReuseResult] is set.
type Result struct {
	Message  satcodec.Message
	Envelope detect.Envelope    // the layers around the message
	Also     []satcodec.Message // other meanings of the same bytes
	// Frame is the bytes as the input had them. It is nil for a message that was copied
	// as text, or built from JSON.
	Frame    []byte
	Place    Place
	Received time.Time // zero if the input does not say

	// Link and Corrections are set for a frame from channel symbols or from a recording.
	Link        satcodec.Format
	Corrections int // symbols that the link corrected

	// Signal, Offset, Carrier and Quality are set for a frame from a recording.
	// [radio.Frame] describes them.
	Signal           string // such as "fsk 9600 ax100"
	Offset           time.Duration
	Carrier, Quality float64

	fields []string // that the options select
}

// Decoded returns the part of the result that is stored as JSON, and that
// [detect.Encode] turns back into a frame.
func (r *Result) Decoded() *detect.Result {
	return &detect.Result{
		Message: r.Message, Envelope: r.Envelope, Also: r.Also,
		Received: r.Received, Link: r.Link, Corrections: r.Corrections, Signal: r.Signal, Offset: r.Offset,
	}
}

func (r *Result) setDecoded(d *detect.Result) {
	r.Message, r.Envelope, r.Also = d.Message, d.Envelope, d.Also
	r.Received, r.Link, r.Corrections = d.Received, d.Link, d.Corrections
	r.Signal, r.Offset = d.Signal, d.Offset
}

// MarshalJSON returns the JSON of [Result.Decoded], with the readings that the options
// select. [detect.Decoder.DecodeJSON] reads it back.
func (r Result) MarshalJSON() ([]byte, error) {
	return r.Decoded().AppendJSON(nil, r.AppendReadings(nil))
}

// Damaged reports whether the message failed a checksum and was let through.
func (r *Result) Damaged() bool { return r.Decoded().Damaged() }

// Spacecraft returns the name of the spacecraft if the message says which of
// several it is, and else "".
func (r *Result) Spacecraft() string { return r.Decoded().Spacecraft() }

// AppendReadings appends those of the message's readings that the options select.
func (r *Result) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	if r.Message == nil {
		return dst
	}
	start := len(dst)
	dst = r.Message.AppendReadings(dst)
	selected := keepFields(r.fields, dst[start:])
	return dst[:start+len(selected)]
}

// Readings yields the readings that the options select.
func (r *Result) Readings() iter.Seq[satcodec.Reading] { return slices.Values(r.AppendReadings(nil)) }

// Taken returns when a reading was taken. For a sample from the satellite's memory,
// that is its own time. For any other reading it is the time of reception, or else
// the on-board time. It is the zero time if none of these is known.
func (r *Result) Taken(reading *satcodec.Reading) (t time.Time, stored bool) {
	if m, ok := r.Message.(satcodec.Stored); ok {
		if t, stored := m.Taken(reading, r.Received); stored {
			return t, true
		}
	}
	if r.Received.IsZero() {
		return reading.Time, false
	}
	return r.Received, false
}

// A Place is where in an input a frame or an error lies.
type Place struct {
	Input string // its name, escaped for a terminal
	Line  int    // from 1, in text
	Frame int    // from 1, in any other input
	// Offset counts from the start of the input, in the Unit: [satcodec.Byte],
	// [Symbol], or [satcodec.Millisecond] in a recording.
	Offset int64
	Unit   satcodec.Unit
}

// Symbol is the unit of an offset in a file of channel symbols.
const Symbol satcodec.Unit = "symbol"

// String spells the place, as in "pass.hex:12" or "pass.wav: frame 3 at 41.250 s".
func (p Place) String() string { return string(p.AppendTo(nil)) }

// AppendTo appends the text of [Place.String] to b.
func (p Place) AppendTo(b []byte) []byte {
	switch {
	case p.Unit == Symbol:
		return fmt.Appendf(b, "%s: frame %d at symbol %d", p.Input, p.Frame, p.Offset)
	case p.Unit == satcodec.Millisecond:
		return fmt.Appendf(b, "%s: frame %d at %.3f s", p.Input, p.Frame, float64(p.Offset)/1000)
	case p.Line > 0:
		b = append(b, p.Input...)
		b = append(b, ':')
		return strconv.AppendInt(b, int64(p.Line), 10)
	}
	return append(b, capture.Place{Frame: p.Frame, Offset: p.Offset}.In(p.Input)...)
}

// An Error is a failure of one frame, or of a whole input.
type Error struct {
	Place Place
	Err   error
	// OfInput is true if the whole input failed: it could not be read, or it held no frame.
	OfInput bool

	// Frame and Received are set where they are known.
	Frame    []byte
	Received time.Time
}

// Error gives the place and the cause.
func (e *Error) Error() string { return e.Place.String() + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Cause names the kind of failure in a few words, as in "aistech: bad checksum".
func (e *Error) Cause() string {
	if known := fault.As(e.Err); known != nil {
		return known.Layer + ": " + known.Kind.Error()
	}
	return "unreadable input"
}
