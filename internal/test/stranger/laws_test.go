package stranger

import (
	"bytes"
	"encoding"
	"encoding/hex"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/codectest/gen"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// An example is a frame that was worked out by hand, and what it says.
type example struct {
	name, typeName string
	frame          []byte
	lines          []string
}

// testExamples takes each frame through the codec, and through the command's detection and JSON.
func testExamples(t *testing.T, s satcodec.Satellite, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			m := testkit.Must(s.Decode(e.frame))
			testkit.Equal(t, m.Type(), e.typeName)
			testkit.Equal(t, testkit.Lines(m), e.lines)
			testkit.RoundTrips(t, m, e.frame)
			testkit.Equal(t, s.Seal(bytes.Clone(e.frame)), e.frame)

			var out []byte
			testkit.NoAllocs(t, func() {
				testkit.OK(t, m.(encoding.BinaryUnmarshaler).UnmarshalBinary(e.frame))
				out = testkit.Must(m.AppendBinary(out[:0]))
			})

			digits := hex.EncodeToString(e.frame)
			line := firstLine(command(s, digits, "decode", "-format", "json"))
			testkit.Contains(t, line, `"satellite":"stranger","type":"`+e.typeName+`"`)
			testkit.Equal(t, firstLine(command(s, line, "encode")), digits)
		})
	}
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// testLaws checks random messages, and that the satellite's decoder does what its vectors ask.
func testLaws(t *testing.T, s satcodec.Satellite) {
	t.Run("round trip", func(t *testing.T) {
		messages := gen.For(s)
		testkit.Check(t, func(t *rapid.T) {
			m := messages.Draw(t, "message")
			testkit.RoundTrips(t, m, testkit.Must(m.AppendBinary(nil)))
		})
	})
	t.Run("vectors", func(t *testing.T) {
		accepted := map[string]bool{}
		for v := range testkit.Must(codectest.Suite{Satellite: &s}.Vectors()) {
			if v.Case == codectest.Random && v.Verdict == codectest.Reject {
				t.Errorf("random values spoil the frame: %s", v.Reason)
			}
			if v.Verdict == codectest.Accept {
				accepted[v.Type] = true
			}
		}
		testkit.Equal(t, len(accepted), len(s.Messages()))
		report := check(s)
		testkit.Equal(t, report.Faults, nil)
		testkit.AtLeast(t, report.FieldsCompared, 3)
	})
}

// check runs the checker on the satellite's own decoder.
func check(s satcodec.Satellite) *codectest.Report {
	checker := codectest.Checker{Suite: codectest.Suite{Satellite: &s}}
	return testkit.Must(checker.Run(func(frame []byte) (codectest.Values, error) {
		m, err := s.Decode(frame)
		if err != nil {
			return nil, err
		}
		values := codectest.Values{}
		for r := range satcodec.Readings(m) {
			if r.HasValue() {
				values[r.Key()] = codectest.Number(r.Value)
			} else {
				values[r.Key()] = codectest.Text(r.Text)
			}
		}
		return values, nil
	}))
}

func fuzzDecode(f *testing.F, s satcodec.Satellite, examples []example) {
	for _, e := range examples {
		f.Add(e.frame)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, frame := range [][]byte{data, s.Seal(bytes.Clone(data))} {
			if m, err := s.Decode(frame); !testkit.Refused(t, err) {
				testkit.RoundTrips(t, m, frame)
			}
		}
	})
}
