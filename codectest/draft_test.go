package codectest_test

import (
	"strings"
	"testing"

	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestAUsersTextsAreCompared(t *testing.T) {
	satellite := stranger.Satellite()
	run := func(copyText func(string) string) *codectest.Report {
		checker := codectest.Checker{Suite: codectest.Suite{Satellite: &satellite, Types: []string{"Log"}}}
		return testkit.Must(checker.Run(func(frame []byte) (codectest.Values, error) {
			m, err := satellite.Decode(frame)
			if err != nil {
				return nil, err
			}
			log := m.(*stranger.Log)
			line := copyText(string(log.Line))
			call := copyText(strings.TrimRight(string(log.Call), "\x00"))
			return codectest.Values{"line": codectest.Text(line), "call": codectest.Text(call)}, nil
		}))
	}
	right := run(strings.Clone)
	testkit.Equal(t, right.FieldsCompared, 2)
	testkit.Equal(t, right.Faults, nil)
	// This decoder always leaves room for a NUL, as a careless one in C does.
	wrong := run(func(text string) string { return text[:min(len(text), 3)] })
	testkit.Equal(t, len(wrong.Faults), 2)
}

func TestAUsersAX25HeaderHasCallSigns(t *testing.T) {
	satellite := stranger.Satellite()
	for v := range testkit.Must(codectest.Suite{Satellite: &satellite, Count: 1}.Vectors()) {
		header := testkit.Must(satellite.Decode(v.Data)).(*stranger.Status).Header
		testkit.Equal(t, header.String(), "N0CALL>CQ:")
	}
}
