package satcodec

import (
	"iter"
	"slices"
)

// A Format names a wire format: a satellite's, or a shared layer's. Each
// package has a constant Format, which is the package's name.
type Format string

// A Message is one frame or command of a satellite.
//
// Every message also marshals to and from JSON without loss, under its Go
// field names; docs/json.md has the rules.
type Message interface {
	// Format names the satellite.
	Format() Format
	// Type names the kind of message within its format, such as "EPS".
	Type() string
	// Fields lists the message's data fields and where they lie in its
	// encoding. Framing, lengths and checksums are not among them.
	Fields() []Field
	// AppendReadings appends a reading for each field that has something to say.
	AppendReadings(dst []Reading) []Reading
	// AppendBinary appends the message's encoding.
	AppendBinary(b []byte) ([]byte, error)
}

// Readings yields the readings of m.
func Readings(m Message) iter.Seq[Reading] {
	return slices.Values(m.AppendReadings(nil))
}
