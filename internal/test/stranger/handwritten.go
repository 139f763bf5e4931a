package stranger

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"

	"github.com/satcodec/satcodec"
)

// A Note is a message that is written by hand, with JSON of its own.
type Note struct{ Level float64 }

// Format names its satellite.
func (*Note) Format() satcodec.Format { return "by-hand" }

// Type returns "Note".
func (*Note) Type() string { return "Note" }

// Fields lists the level.
func (*Note) Fields() []satcodec.Field {
	return []satcodec.Field{{Name: "Level", Offset: 8, Bits: 64, Encoding: satcodec.Double}}
}

// AppendReadings appends the level.
func (n *Note) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	return append(dst, n.Fields()[0].Reading(math.Float64bits(n.Level)))
}

// AppendBinary appends N and the level.
func (n *Note) AppendBinary(b []byte) ([]byte, error) {
	return binary.BigEndian.AppendUint64(append(b, 'N'), math.Float64bits(n.Level)), nil
}

// MarshalJSON writes the level in a list, over several lines.
func (n *Note) MarshalJSON() ([]byte, error) { return json.MarshalIndent([]float64{n.Level}, "", " ") }

// UnmarshalJSON reads what MarshalJSON writes.
func (n *Note) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &[1]*float64{&n.Level}) }

// ByHand returns the satellite of [Note].
func ByHand() satcodec.Satellite {
	const size = 9
	resembles := func(b []byte) bool { return len(b) == size && b[0] == 'N' }
	return satcodec.Satellite{
		Format:    "by-hand",
		Messages:  func() []satcodec.Message { return []satcodec.Message{new(Note)} },
		Resembles: resembles,
		Seal:      func(b []byte) []byte { return append([]byte{'N'}, append(b, make([]byte, size)...)[1:size]...) },
		Decode: func(b []byte) (satcodec.Message, error) {
			if !resembles(b) {
				return nil, errors.New("not a note")
			}
			return &Note{math.Float64frombits(binary.BigEndian.Uint64(b[1:]))}, nil
		},
	}
}
