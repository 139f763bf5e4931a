package xtce_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/xtce"
)

func mission(t testing.TB, name string) satcodec.Satellite {
	t.Helper()
	s, err := xtce.Load(os.DirFS(testkit.Capture(t, "definitions/xtce")), name)
	testkit.OK(t, err)
	return s
}

func jsonLines(t *testing.T, name string) [][]byte {
	return bytes.Split(bytes.TrimSpace(testkit.Must(os.ReadFile(testkit.Capture(t, name)))), []byte("\n"))
}

func unmarshal(t *testing.T, line []byte, v any) {
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.UseNumber()
	testkit.OK(t, decoder.Decode(v))
}

// agrees compares a reading with the raw and the engineering value of space_packet_parser.
func agrees(r satcodec.Reading, raw, value any) bool {
	if number, isNumber := raw.(json.Number); isNumber && r.Raw.String() != number.String() && r.Raw.Float64() != testkit.Must(number.Float64()) {
		return false
	}
	switch value := value.(type) {
	case json.Number:
		want := testkit.Must(value.Float64())
		return math.Abs(r.Value-want) <= 1e-9*max(math.Abs(want), 1)
	case string:
		return r.Text == strings.TrimRight(value, "\x00")
	case map[string]any:
		return r.Text == value["hex"] || value["float"] != nil && !r.HasValue()
	}
	return false
}

func TestPacketsOfRealMissions(t *testing.T) {
	compared := 0
	for _, name := range []string{"jpss", "ctim", "suda", "idex", "imap-swapi", "imap-swe", "imap-hi", "imap-mag", "imap-lo"} {
		t.Run(name, func(t *testing.T) {
			s, folder := mission(t, name), path.Join("definitions/xtce", name)
			lines := jsonLines(t, folder+"/packets.jsonl")
			for i, packet := range testkit.Frames(t, folder+"/packets.hex") {
				var want map[string][2]any
				unmarshal(t, lines[i], &want)
				if want == nil {
					testkit.Refused(t, testkit.Err(s.Decode(packet)))
					continue
				}
				m := decode(t, s, packet)
				got := map[string]satcodec.Reading{}
				for r := range satcodec.Readings(m) {
					got[r.Name] = r // of a parameter that comes twice, the peer keeps the last
				}
				testkit.Equal(t, len(got), len(want))
				for key, pair := range want {
					if !agrees(got[key], pair[0], pair[1]) {
						t.Fatalf("packet %d: %s is %.200v, want %.200v", i+1, key, got[key], pair)
					}
				}
				roundTrips(t, s, m, packet)
				compared++
			}
		})
	}
	t.Log(compared, "packets agree")
}

func TestEveryMissionLoadsAndGivesSamples(t *testing.T) {
	for _, entry := range testkit.Must(os.ReadDir(testkit.Capture(t, "definitions/xtce"))) {
		if !entry.IsDir() {
			continue
		}
		t.Run(entry.Name(), func(t *testing.T) {
			s := mission(t, entry.Name())
			samples, unreached := s.Definition.SampleFrames()
			t.Logf("%d types, %d samples; %d parts unreached: %.600q", len(s.Types()), len(samples), len(unreached), fmt.Sprint(unreached))
			for _, sample := range samples {
				roundTrips(t, s, decode(t, s, sample.Frame), sample.Frame)
			}
		})
	}
}

func TestYamcsCommands(t *testing.T) {
	for i, line := range jsonLines(t, "definitions/xtce/yamcs-tests/commands.jsonl") {
		var vector struct {
			File, Command string
			Args          map[string]json.RawMessage
			Hex           *string
		}
		unmarshal(t, line, &vector)
		t.Run(fmt.Sprint(i+1, vector.Command), func(t *testing.T) {
			s := mission(t, "yamcs-tests/"+vector.File)
			c := commandNamed(t, s, path.Base(vector.Command))
			arguments := map[string]string{}
			for _, a := range c.Arguments {
				// A state keeps its quotes, which tell a name from a number.
				if text, isGiven := vector.Args[a.Name]; isGiven && a.Kind == satcodec.StateArgument {
					arguments[a.Name] = string(text)
				} else if isGiven {
					arguments[a.Name] = strings.Trim(string(text), `"`)
				}
			}
			testkit.Equal(t, len(arguments), len(vector.Args))
			m, err := c.Build(arguments)
			if vector.Hex == nil {
				testkit.MustRefuse(t, err)
				t.Log(err)
				return
			}
			testkit.OK(t, err)
			testkit.Equal(t, hex.EncodeToString(encode(t, m)), *vector.Hex)
		})
	}
}
