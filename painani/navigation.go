package painani

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout"
)

// A Position is a place from the GPS receiver. The data sheet gives the
// altitude no unit.
type Position struct {
	Latitude  float32 `unit:"°"` // latitude
	Longitude float32 `unit:"°"` // longitude
	Altitude  float32 // altitude
}

// A NavigationSample is a position, the magnetic field and the body rates.
//
//satcodec:record 24
type NavigationSample struct {
	Position
	MagnetometerX ADCSField // MAG X
	MagnetometerY ADCSField // MAG Y
	MagnetometerZ ADCSField // MAG Z
	GyroX         Rate      // Gyros X
	GyroY         Rate      // Gyros Y
	GyroZ         Rate      // Gyros Z
}

// Empty reports whether nothing was ever stored here: every byte is 0xFF.
func (s *NavigationSample) Empty() bool {
	var space [navigationSampleSize]byte
	return allOnes(s.encode(space[:0]))
}

// SetEmpty makes the sample empty.
func (s *NavigationSample) SetEmpty() { s.decode(ones(navigationSampleSize)) }

// Navigation is the reply to [GetNavigation].
//
//satcodec:message
type Navigation struct {
	Samples [4]NavigationSample
}

const navigationSize = len(Navigation{}.Samples) * navigationSampleSize

// Type returns "Navigation".
func (*Navigation) Type() string { return "Navigation" }

// Fields lists the fields of each sample.
func (m *Navigation) Fields() []satcodec.Field {
	return layout.PlaceSamples(nil, navigationSampleFields[:], headerSize, navigationSampleSize, len(m.Samples))
}

// AppendReadings appends the readings of each sample that is not empty.
func (m *Navigation) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	for i := range m.Samples {
		if start := len(dst); !m.Samples[i].Empty() {
			dst = m.Samples[i].appendReadings(dst)
			layout.Stamp(dst[start:], i+1, time.Time{})
		}
	}
	return dst
}

// AppendBinary appends the whole frame.
func (m *Navigation) AppendBinary(b []byte) (out []byte, err error) {
	out = framing.Begin(b)
	for i := 0; i < len(m.Samples) && err == nil; i++ {
		out, err = m.Samples[i].encode(out)
	}
	return closeFrame(b, out, err)
}

// UnmarshalBinary decodes a whole frame of this type.
func (m *Navigation) UnmarshalBinary(b []byte) error {
	body, err := frameBody(b, m.Type(), navigationSize)
	for i := 0; i < len(m.Samples) && err == nil; i++ {
		m.Samples[i].decode(body[i*navigationSampleSize:])
	}
	return err
}
