package painani

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/layout"
)

const maxOrbitCount = 50

// OrbitCount is the first reply to [GetOrbit]: how many samples are stored, 50
// at most.
//
//satcodec:record 1
//satcodec:framed framing
type OrbitCount struct {
	Count uint8 // Number of packages
}

// An OrbitSample is a position and its time by the GPS receiver.
//
//satcodec:record 18
type OrbitSample struct {
	Position
	// Second is binary-coded decimal, as the date is.
	Second uint8 `unit:"raw"` // Date second
	Date   Date  // Date *
}

// Time returns the sample's time, as [Date.Time] does.
func (s *OrbitSample) Time() (time.Time, bool) { return s.Date.at(s.Second) }

// SetTime sets the time, to the second, as [Date.SetTime] does.
func (s *OrbitSample) SetTime(t time.Time) error {
	err := s.Date.SetTime(t)
	if err == nil {
		s.Second = toBCD(t.UTC().Second())
	}
	return err
}

// Empty reports whether nothing was ever stored here: every byte is 0xFF.
func (s *OrbitSample) Empty() bool {
	var space [orbitSampleSize]byte
	return allOnes(s.encode(space[:0]))
}

// SetEmpty makes the sample empty.
func (s *OrbitSample) SetEmpty() { s.decode(ones(orbitSampleSize)) }

// An OrbitForm is a reading of the data sheet, which gives an orbit frame 95
// bytes and a length byte of 101.
type OrbitForm uint8

// The forms. Only [DecodeReply] and [Orbit.UnmarshalBinary] take the last two.
const (
	Exact      OrbitForm = iota // 95 bytes, marked as 95
	Overstated                  // 95 bytes, marked as 101
	Padded                      // 101 bytes, with 6 after the samples
)

// Orbit is five of the samples that follow an [OrbitCount].
//
//satcodec:message
type Orbit struct {
	Samples [5]OrbitSample
	Form    OrbitForm `json:",omitempty"`
	Padding [6]byte   `json:",omitempty" bytes:"opaque"` // of the Padded form
}

const (
	orbitSize       = len(Orbit{}.Samples) * orbitSampleSize
	paddedOrbitSize = orbitSize + len(Orbit{}.Padding)
)

// Type returns "Orbit".
func (*Orbit) Type() string { return "Orbit" }

// Fields lists the fields of each sample.
func (m *Orbit) Fields() []satcodec.Field {
	return layout.PlaceSamples(nil, orbitSampleFields[:], headerSize, orbitSampleSize, len(m.Samples))
}

// AppendReadings appends the readings of each sample that is not empty, at its
// time.
func (m *Orbit) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	const dateBytes = 6
	for i := range m.Samples {
		if start, s := len(dst), &m.Samples[i]; !s.Empty() {
			t, _ := s.Time()
			dst = s.appendReadings(dst)
			dst = dated(dst, len(dst)-dateBytes, dateBytes, t)
			layout.Stamp(dst[start:], i+1, t)
		}
	}
	return dst
}

// AppendBinary appends the whole frame, in its form.
func (m *Orbit) AppendBinary(b []byte) (out []byte, err error) {
	if m.Form > Padded {
		return b, layer.Range("Form", lengthOffset, int64(m.Form), 0, int64(Padded))
	} else if m.Form != Padded && m.Padding != [6]byte{} {
		return b, layer.Unfit("Padding", headerSize+orbitSize, "bytes", "none outside the Padded form")
	}
	out = framing.Begin(b)
	for i := 0; i < len(m.Samples) && err == nil; i++ {
		out, err = m.Samples[i].encode(out)
	}
	if m.Form == Padded {
		out = append(out, m.Padding[:]...)
	} else if m.Form == Overstated && err == nil {
		out[len(b)+lengthOffset] = byte(overhead + paddedOrbitSize)
		return checksum.AppendX25(out, len(b)), nil
	}
	return closeFrame(b, out, err)
}

// UnmarshalBinary decodes a whole frame of this type, in any of its forms.
func (m *Orbit) UnmarshalBinary(b []byte) (err error) {
	*m = Orbit{}
	switch {
	case isOverstatedOrbit(b):
		m.Form, err = Overstated, checkOverstated(b)
	case len(b) == overhead+paddedOrbitSize:
		m.Form, err = Padded, checkFrame(b)
		copy(m.Padding[:], b[headerSize+orbitSize:])
	default:
		_, err = frameBody(b, m.Type(), orbitSize)
	}
	for i := 0; i < len(m.Samples) && err == nil; i++ {
		m.Samples[i].decode(b[headerSize+i*orbitSampleSize:])
	}
	return err
}

func isOverstatedOrbit(b []byte) bool {
	return len(b) == overhead+orbitSize && int(b[lengthOffset]) == overhead+paddedOrbitSize
}

// uncountedFraming takes the length byte as content.
var uncountedFraming = layout.Framing{Sync: magic, Checksum: layout.X25}

// checkOverstated checks all of a frame but its length byte.
func checkOverstated(b []byte) error {
	_, err := uncountedFraming.Open(Format, b)
	return err
}
