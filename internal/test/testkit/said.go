package testkit

import (
	"errors"

	"github.com/satcodec/satcodec"
)

// Said is a message of the satellite "said", with whatever type and readings a test needs.
type Said struct {
	Name     string
	Readings []satcodec.Reading
}

// Format returns "said".
func (Said) Format() satcodec.Format { return "said" }

// Type returns the Name.
func (s Said) Type() string { return s.Name }

// AppendReadings appends the Readings.
func (s Said) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	return append(dst, s.Readings...)
}

// Fields returns none.
func (Said) Fields() []satcodec.Field { return nil }

// AppendBinary fails.
func (Said) AppendBinary(b []byte) ([]byte, error) { return b, errors.ErrUnsupported }
