package satcodec

import (
	"iter"
	"slices"
	"time"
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

// Damageable is implemented by messages that may have been decoded although a
// checksum was wrong.
type Damageable interface {
	Damaged() bool
}

// Identified is implemented by messages that say which spacecraft sent them,
// where several share a format.
type Identified interface {
	// Spacecraft returns a name such as "LUME-1".
	Spacecraft() string
}

// Keyed is implemented by messages that are sent in Morse code.
type Keyed interface {
	// KeyedText returns the text that is sent. A line break stands for a pause of
	// a second.
	KeyedText() (string, error)
}

// Stored is implemented by messages that carry samples from the satellite's
// memory, which may be days older than the frame.
type Stored interface {
	// Taken returns when one of the message's readings was taken, given when the
	// frame was received. It returns the zero time if that cannot be known, and
	// reports false for a reading that is live and not stored.
	Taken(r *Reading, received time.Time) (t time.Time, stored bool)
}
