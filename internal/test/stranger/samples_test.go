package stranger

import (
	"encoding/hex"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

var (
	noSurveys  = sealed(direct + "05 90 03")
	twoSurveys = sealed(viaWIDE + "05 92 2ffe4142 30644300 03")
)

var sampleExamples = []example{
	{"counted", "History", twoSurveys, []string{
		"Page 9", "Left 1", "Full 1", "Mode#1 2 Safe", "Current#1 -2 mA", "Site#1 AB", "Mode#2 3 science", "Current#2 100 mA", "Site#2 C",
	}},
	{"a count of none", "History", noSurveys, []string{"Page 9", "Left 1", "Full 1"}},
	{"to the end", "Trace", sealed("0007 c000 0009 70170000 00000000"), []string{"Wheel#1 1 rad/s", "Wheel#2 -5 rad/s"}},
	{"none before the end", "Trace", sealed("0007 c000 0001"), nil},
}

func TestSamples(t *testing.T) {
	testExamples(t, WithSamples(), sampleExamples)
	testLaws(t, WithSamples())
}

func FuzzSamples(f *testing.F) { fuzzDecode(f, WithSamples(), sampleExamples) }

func TestAnyNumberOfSamplesRoundTrips(t *testing.T) {
	survey := rapid.Custom(func(t *rapid.T) Survey {
		return Survey{
			Mode:    Mode(rapid.Uint8Max(15).Draw(t, "mode")),
			Current: rapid.Int16Range(-2048, 2047).Draw(t, "current"),
			Site:    satcodec.Text(rapid.StringMatching("[A-Z]{0,2}").Draw(t, "site")),
		}
	})
	reused := new(History)
	testkit.Check(t, func(t *rapid.T) {
		m := &History{Link: addressed, Surveys: rapid.SliceOfN(survey, 0, 3).Draw(t, "surveys"), Left: rapid.Uint8Max(127).Draw(t, "left")}
		frame := testkit.Must(m.MarshalBinary())
		testkit.OK(t, reused.UnmarshalBinary(frame))
		testkit.Equal(t, reused, m)
		readings := testkit.Readings(t, m)
		for _, f := range m.Fields() {
			if f.Encoding != satcodec.Characters {
				testkit.Equal(t, f.Reading(layout.Get(frame, &f)), readings[f.Key()])
			}
		}
	})
	one := Survey{Site: satcodec.Text("AB")}
	stream := []satcodec.Message{History{Link: addressed, Surveys: []Survey{one, one, one}}, History{Link: addressed}}
	testkit.NoAllocsOnAStream(t, stream, reused)
}

func TestSamplesThatAreRefused(t *testing.T) {
	for want, content := range map[string]string{
		"Surveys at offset 25: wrong length: found 4 bytes, want 2 times 4 bytes, by the count": viaWIDE + "05 92 2ffe4142 03",
		"Surveys at offset 18: wrong length: found 16 bytes, want up to 3 samples of 4 bytes":   direct + "05 94" + strings.Repeat("2ffe4142", 4) + "03",
		"Wheel at offset 6: wrong length: found 3 bytes, want up to 40 samples of 4 bytes":      "0007 c000 0004 701700",
		"History at offset 0: wrong length: found 20 bytes, want at least 21":                   direct + "05 92",
	} {
		t.Run(want, func(t *testing.T) {
			testkit.Fails(t, testkit.Err(WithSamples().Decode(sealed(content))), satcodec.ErrLength, want)
		})
	}
	for want, m := range map[string]History{
		"len(Surveys) at offset 18: out of range: found 4, want 0 to 3": {Surveys: make([]Survey, 4)},
		"Current#2 at offset 22: out of range: found 2048":              {Surveys: []Survey{{}, {Current: 2048}}},
		"Left at offset 22: out of range":                               {Surveys: make([]Survey, 1), Left: 128},
	} {
		t.Run(want, func(t *testing.T) {
			m.Link = addressed
			testkit.Fails(t, testkit.Err(m.MarshalBinary()), satcodec.ErrRange, want)
		})
	}
}

func TestSamplesInTheCommand(t *testing.T) {
	frames := hex.EncodeToString(noSurveys) + "\n" + hex.EncodeToString(twoSurveys)
	for args, want := range map[string][]string{
		"decode -format csv -wide":                {"Site#2,Mode#3,", ",9,1,1,2,-2,AB,3,100,C,,,,"},
		"decode -format csv -wide -field Current": {"Current#1", "Current#3", "History,-2,100,,"},
		"decode -format json -field Current#2":    {`"readings":[{"name":"Current","raw":100,"value":100,"unit":"mA","sample":2}]`},
	} {
		t.Run(args, func(t *testing.T) {
			testkit.Contains(t, command(WithSamples(), frames, strings.Fields(args)...), want...)
		})
	}
	t.Run("JSON that leaves them out has none", func(t *testing.T) {
		line := `{"satellite":"stranger","type":"Trace","message":{"Packet":{"SequenceFlags":3}}}`
		testkit.Equal(t, firstLine(command(WithSamples(), line, "encode")), hex.EncodeToString(sealed("0007 c000 0001")))
	})
}

func TestVectorsHaveFewAndManySamples(t *testing.T) {
	s := WithSamples()
	samples := map[string]int{}
	for v := range testkit.Must(codectest.Suite{Satellite: &s, Types: []string{"Trace"}}.Vectors()) {
		if v.Case == codectest.Realistic {
			samples[v.Variant] = len(v.Readings)
		}
	}
	testkit.Equal(t, samples, map[string]int{"": 2, "with no samples": 0, "with its most samples": 40})
}
