// Package detect finds which satellite sent some bytes, and decodes them.
//
// It goes by structure and checksum, and says "unknown" before it guesses. A
// frame gives the same message with or without the layers that tools leave on
// it, which are kept as its [Envelope]. docs/detection.md has the rules, and the
// rate of false detections.
package detect

import (
	"fmt"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/layout"
	"github.com/satcodec/satcodec/painani"
)

const layer fault.Layer = "detect"

// A Result is a decoded frame, and all that is known about it. It marshals to
// the JSON that the command prints, which docs/json.md describes.
type Result struct {
	Message  satcodec.Message
	Envelope Envelope
	Also     []satcodec.Message // other meanings of the same bytes

	// The caller may add what the file or the link knows.

	Received    time.Time
	Link        satcodec.Format
	Corrections int // symbols that the link corrected
}

// Damaged reports whether the message failed a checksum and was let through.
func (r *Result) Damaged() bool {
	f, ok := r.Message.(*aistech.Frame)
	return ok && f.Damaged()
}

// Encode encodes a result's message within its envelope.
func Encode(r *Result) ([]byte, error) { return r.AppendBinary(nil) }

// AppendBinary is [Encode] onto the end of b.
func (r *Result) AppendBinary(b []byte) ([]byte, error) {
	if r == nil || layout.IsNil(r.Message) {
		return b, layer.Unfit("Message", fault.None, "nil", "a message")
	}
	return r.Envelope.append(b, r.Message)
}

// Formats returns the formats of the five satellites, in order of name.
func Formats() (formats []satcodec.Format) {
	for i := range satellites {
		formats = append(formats, satellites[i].format)
	}
	slices.Sort(formats)
	return formats
}

// Messages returns a new message of each of a satellite's types, or nil if the
// format is not one of [Formats].
func Messages(format satcodec.Format) []satcodec.Message {
	if s, err := lookup(format); err == nil {
		return s[0].messages()
	}
	return nil
}

// lookup returns the satellite of a format, as a slice of one.
func lookup(format satcodec.Format) ([]satellite, error) {
	for i := range satellites {
		if satellites[i].format == format {
			return satellites[i : i+1], nil
		}
	}
	return nil, layer.New(satcodec.ErrUnknown, "satellite", fault.None, fault.Quote(format), fmt.Sprint("one of ", Formats()))
}

// Decode decodes a frame of any of the satellites. If it looks like a damaged
// frame of one, the error is that satellite's; else it is [satcodec.ErrUnknown].
func Decode(b []byte) (*Result, error) { return Decoder{}.Decode(b) }

// A Decoder decodes frames with options.
type Decoder struct {
	// Format, if set, is the satellite, and only the envelope is detected.
	Format satcodec.Format
	// ReplyTo, if set, is the Painani-2 command that was sent. A frame that can
	// answer it is taken as its reply.
	ReplyTo painani.Command
	// AllowDamaged is that of [aistech.Decoder].
	AllowDamaged bool
	// Wide takes OrigamiSat-1's beacons as 24 bytes.
	Wide bool
}

// Decode is the function [Decode], with the options.
func (d Decoder) Decode(b []byte) (*Result, error) {
	candidates := satellites[:]
	if d.Format != "" {
		var err error
		if candidates, err = lookup(d.Format); err != nil {
			return nil, err
		}
	}
	var peelings []peeling
	strict := d
	strict.AllowDamaged = false
	for i := range candidates {
		s := &candidates[i]
		if s.checked {
			// Most frames are bare, and this spares them the search for layers.
			if r := strict.try(s, peeling{payload: b}); r != nil {
				return r, nil
			}
		}
		if peelings == nil {
			peelings = peel(b)
		}
		for _, p := range peelings {
			if r := strict.try(s, p); r != nil {
				return r, nil
			}
		}
	}
	return d.diagnose(candidates, peelings)
}

func (d Decoder) try(s *satellite, p peeling) *Result {
	if d.Format == "" && !s.resembles(p) || !s.admits(p.envelope) {
		return nil
	}
	r, err := s.decode(d, p.payload)
	if err != nil || d.Format == "" && s.convinces != nil && !s.convinces(r.Message, p) {
		return nil
	}
	r.Envelope = p.envelope
	return r
}

// diagnose says what is wrong with a frame that is no satellite's as it stands.
func (d Decoder) diagnose(candidates []satellite, peelings []peeling) (*Result, error) {
	explain := func(s *satellite, p peeling) (*Result, error) {
		r, err := s.decode(d, p.payload)
		if err == nil && r.Damaged() {
			r.Envelope = p.envelope
			return r, nil
		}
		return nil, fault.Shift(err, p.offset)
	}
	for i := range candidates {
		for _, p := range peelings {
			if s := &candidates[i]; s.resembles(p) && s.admits(p.envelope) {
				if r, err := explain(s, p); r != nil || err != nil {
					return r, err
				}
			}
		}
	}
	likeliest := peelings[len(peelings)-1]
	if i := slices.IndexFunc(peelings, peeling.hasSoundHeader); i >= 0 {
		likeliest = peelings[i]
	}
	if d.Format != "" {
		if r, err := explain(&candidates[0], likeliest); r != nil || err != nil {
			return r, err
		}
	}
	found := fault.Bytes(len(likeliest.payload))
	if h := likeliest.envelope.AX25; h != nil {
		found += " in an AX.25 frame from " + h.Source.String()
	}
	return nil, layer.New(satcodec.ErrUnknown, "", fault.None, found, fmt.Sprint("a frame of one of ", Formats()))
}
