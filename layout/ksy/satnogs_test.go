package ksy_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/ksy"
)

func satNOGS(t testing.TB) []satcodec.Satellite {
	t.Helper()
	all, err := ksy.LoadFolder(os.DirFS(testkit.Capture(t, "definitions/ksy")), ".")
	testkit.OK(t, err)
	testkit.Equal(t, len(all), 108)
	return all
}

// framesOf returns a satellite's received frames, if it has any.
func framesOf(t testing.TB, s satcodec.Satellite) [][]byte {
	name := "definitions/frames/" + string(s.Format) + ".hex"
	if _, err := os.Stat(testkit.Capture(t, name)); err != nil {
		return nil
	}
	return testkit.Frames(t, name)
}

// flatten adds what Kaitai's runtime gave for a name, under the names of our readings.
func flatten(values map[string]any, name string, v any) {
	switch v := v.(type) {
	case []any:
		for i, item := range v {
			flatten(values, fmt.Sprintf("%s[%d]", name, i), item)
		}
	case map[string]any:
		if digits, isBytes := v["hex"]; isBytes {
			values[name] = digits
		} else if spelling, isFloat := v["float"]; isFloat {
			values[name] = testkit.Must(strconv.ParseFloat(spelling.(string), 64))
		}
	case nil:
	default:
		values[name] = v
	}
}

func agrees(r satcodec.Reading, want any) bool {
	switch want := want.(type) {
	case string:
		return r.Text == want
	case bool:
		return r.Value == map[bool]float64{true: 1, false: 0}[want]
	case float64:
		return r.Raw.Float64() == want || math.IsNaN(want) && math.IsNaN(r.Raw.Float64())
	case json.Number:
		if r.Raw.Encoding.IsFloat() {
			return r.Value == testkit.Must(want.Float64())
		}
		return r.Raw.String() == want.String()
	}
	return false
}

// compareWithKaitai checks a frame against a line of JSON from Kaitai's own runtime.
func compareWithKaitai(t *testing.T, s satcodec.Satellite, frame, line []byte) {
	t.Helper()
	var object map[string]any
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.UseNumber()
	testkit.OK(t, decoder.Decode(&object))
	if _, isRefusal := object["error"].(string); isRefusal {
		testkit.MustRefuse(t, testkit.Err(s.Decode(frame)))
		return
	}
	want := map[string]any{}
	for name, v := range object {
		flatten(want, name, v)
	}
	m := decode(t, s, frame)
	for name, r := range testkit.Readings(t, m) {
		if !agrees(r, want[name]) {
			t.Errorf("%x: got %v, want %v", frame, r, want[name])
		}
		delete(want, name)
	}
	if len(want) > 0 {
		t.Errorf("%x: no readings for %v", frame, want)
	}
	roundTrips(t, s, m, frame)
}

func TestReceivedFramesGiveWhatKaitaiGives(t *testing.T) {
	compared := 0
	for _, s := range satNOGS(t) {
		for i, frame := range framesOf(t, s) {
			path := testkit.Capture(t, filepath.Join("definitions/frames", string(s.Format)+".jsonl"))
			lines := bytes.Split(testkit.Must(os.ReadFile(path)), []byte("\n"))
			t.Run(fmt.Sprint(s.Format, " ", i+1), func(t *testing.T) { compareWithKaitai(t, s, frame, lines[i]) })
			compared++
		}
	}
	testkit.Equal(t, compared, 199)
}

// listedNames returns the names that a satellite's types list, with the starts of their patterns.
func listedNames(t satcodec.MessageType) (names map[string]bool, starts []string) {
	names = map[string]bool{}
	for _, r := range t.Readings {
		names[r.Name] = true
	}
	for _, r := range t.Further {
		starts = append(starts, strings.TrimSuffix(r.Name, "*"))
	}
	return names, starts
}

// typeListsReadings checks that a message gives nothing that its type does not list.
func typeListsReadings(t testkit.T, s satcodec.Satellite, m satcodec.Message) {
	t.Helper()
	var names map[string]bool
	var starts []string
	for _, one := range s.Types() {
		if one.Name == m.Type() {
			names, starts = listedNames(one)
		}
	}
	for r := range satcodec.Readings(m) {
		isListed := names[r.Name]
		for _, start := range starts {
			isListed = isListed || strings.HasPrefix(r.Name, start)
		}
		if !isListed {
			t.Fatalf("the type %s of %s does not list %s", m.Type(), s.Format, r.Name)
		}
	}
}

func TestSamplesReachTheNamedFields(t *testing.T) {
	var withSamples, listed, reached int
	for _, s := range satNOGS(t) {
		samples, unreached := s.Definition.SampleFrames()
		missed := map[string]bool{}
		for _, one := range s.Types() {
			for _, r := range one.Readings {
				missed[r.Name] = true
			}
		}
		all := len(missed)
		for _, sample := range samples {
			m := decode(t, s, sample.Frame)
			roundTrips(t, s, m, sample.Frame)
			typeListsReadings(t, s, m)
			for r := range satcodec.Readings(m) {
				delete(missed, r.Name)
			}
		}
		if len(missed)+len(unreached) > 0 {
			t.Logf("%s: %d samples miss %d of %d readings, and %q", s.Format, len(samples), len(missed), all, unreached)
		}
		withSamples += min(len(samples), 1)
		listed += all
		reached += all - len(missed)
	}
	t.Logf("%d definitions have samples, which reach %d of %d readings", withSamples, reached, listed)
	testkit.AtLeast(t, withSamples, 90)
}
