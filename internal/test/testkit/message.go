package testkit

import (
	"encoding"
	"encoding/json"
	"reflect"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/lossless"
)

// Readings returns a message's readings by key, and stops the test if two
// share one.
func Readings(t T, m satcodec.Message) map[string]satcodec.Reading {
	t.Helper()
	byKey := map[string]satcodec.Reading{}
	for r := range satcodec.Readings(m) {
		if _, taken := byKey[r.Key()]; taken {
			t.Fatalf("two readings are called %s", r.Key())
		}
		byKey[r.Key()] = r
	}
	return byKey
}

// Lines returns a message's readings as they print.
func Lines(m satcodec.Message) (lines []string) {
	for r := range satcodec.Readings(m) {
		lines = append(lines, r.String())
	}
	return lines
}

// RoundTrips checks that m, a pointer, encodes to frame, that it survives JSON,
// and that its fields lie within the frame.
func RoundTrips(t T, m satcodec.Message, frame []byte) {
	t.Helper()
	encoded, err := m.AppendBinary([]byte{0xEE})
	OK(t, err)
	Equal(t, encoded, append([]byte{0xEE}, frame...))

	text, err := json.Marshal(m)
	OK(t, err)
	again := reflect.New(reflect.TypeOf(m).Elem()).Interface().(satcodec.Message)
	OK(t, json.Unmarshal(text, again))
	encoded, err = again.AppendBinary(nil)
	OK(t, err)
	Equal(t, encoded, frame)
	if !lossless.Equal(m, again) {
		t.Fatalf("%s came back from JSON as %s", text, lossless.Append(nil, again))
	}

	Readings(t, m)
	for _, f := range m.Fields() {
		if f.Offset+f.Bits > 8*len(frame) {
			t.Fatalf("%s ends at bit %d of %d", f.Name, f.Offset+f.Bits, 8*len(frame))
		}
	}
}

// NoAllocsOnAStream checks that one reused value takes the messages' frames in
// turn, and encodes them again, without allocating.
func NoAllocsOnAStream(t *testing.T, messages []satcodec.Message, reused interface {
	satcodec.Message
	encoding.BinaryUnmarshaler
}) {
	t.Helper()
	var frames [][]byte
	for _, m := range messages {
		frames = append(frames, Must(m.AppendBinary(nil)))
	}
	var out []byte
	NoAllocs(t, func() {
		for _, b := range frames {
			OK(t, reused.UnmarshalBinary(b))
			out = Must(reused.AppendBinary(out[:0]))
		}
	})
}
