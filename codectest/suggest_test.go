package codectest_test

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// renamed gives each field of each type a name that says nothing.
func renamed(format satcodec.Format, decoder codectest.Decoder) codectest.Decoder {
	random, names := testkit.Rand(1), map[string]string{}
	return func(frame []byte) (codectest.Values, error) {
		values, err := decoder(frame)
		if err != nil {
			return nil, err
		}
		typeName, out := testkit.Must(decode(format, frame)).Type(), codectest.Values{}
		for key, value := range values {
			if names[typeName+key] == "" {
				names[typeName+key] = fmt.Sprintf("k%x", random.Uint64())
			}
			out[names[typeName+key]] = value
		}
		return out, nil
	}
}

func suggested(c codectest.Checker, decoder codectest.Decoder) map[string]string {
	c.Suggest = true
	return testkit.Must(codectest.ReadNames(strings.NewReader(testkit.Must(c.Run(decoder)).Mapping())))
}

func TestSuggestionsLeadToThePlantedFault(t *testing.T) {
	for format, field := range map[satcodec.Format]string{
		"aistech": "LastRSSI", "eseo": "TankPressure", "origami": "Battery1", "painani": "GyroX#2", "uosat": "BatteryVoltage",
	} {
		t.Run(string(format), func(t *testing.T) {
			testkit.InSweep(t, 4)
			t.Parallel()
			decoder := renamed(format, reference(format, misread(field, field, func(frame []byte, f, _ satcodec.Field) satcodec.Reading {
				f.Encoding = satcodec.Signed + satcodec.Unsigned - f.Encoding
				return get(frame, f)
			})))
			c := codectest.Checker{Suite: codectest.Suite{Format: format}}
			c.Names = suggested(c, decoder)
			report, faults := check(c, decoder)
			testkit.Equal(t, faults, []string{"sign " + field})
			t.Log(report.FieldsCompared, "of", report.Fields, report.Unreported)
			testkit.AtLeast(t, report.FieldsCompared, report.Fields*9/10+1)
		})
	}
}

func TestNoConfidentSuggestionForUselessKeys(t *testing.T) {
	c := codectest.Checker{Suite: codectest.Suite{Format: "origami"}}
	testkit.Equal(t, suggested(c, func(b []byte) (codectest.Values, error) {
		if len(b) != 23 {
			return nil, errors.New("not a beacon")
		}
		values := codectest.Values{
			"constant": codectest.Number(1), "one": codectest.Number(b[4]), "twin": codectest.Number(2 * int(b[4])),
			"TXCommandID": codectest.Number(b[13]), "sum": codectest.Number(b[19] + b[20]), "null": {},
			"mixed": codectest.Number(256*int(b[1]) + int(b[14])), "good": codectest.Number(-3 * int(b[12])),
		}
		if b[21]%8 == 1 {
			values["seldom"] = codectest.Number(b[21])
		}
		return values, nil
	}), map[string]string{"good": "Battery2"})
}

func TestOneNameForTwoTypes(t *testing.T) {
	c := codectest.Checker{Suite: codectest.Suite{Format: "aistech", Types: []string{"EPS", "TTC"}}}
	decoder := func(frame []byte) (codectest.Values, error) {
		values, err := reference("aistech", nil)(frame)
		return codectest.Values{"x": cmp.Or(values["Battery"], values["LastRSSI"])}, err
	}
	c.Names = suggested(c, decoder)
	testkit.Equal(t, c.Names, map[string]string{"EPS:x": "Battery", "TTC:x": "LastRSSI"})
	testkit.OK(t, c.Test(decoder))
	c.Strict = true
	testkit.Contains(t, c.Test(decoder).Error(), "2 of ", "strict")
}

func TestWrongHeaderFieldsAreNamed(t *testing.T) {
	report, faults := check(codectest.Checker{Suite: codectest.Suite{Format: "csp"}}, func(frame []byte) (codectest.Values, error) {
		p, err := csp.Decode(frame)
		if err != nil {
			return nil, err
		}
		wrong := codectest.Number(99)
		return codectest.Values{"data": codectest.Bytes(p.Data), "priority": wrong, "source": wrong, "destination_port": wrong, "dport": wrong}, nil
	})
	testkit.Equal(t, faults[:3], []string{"wrong value Header.Priority", "wrong value Header.Source", "wrong value Header.DestinationPort"})
	testkit.Contains(t, report.Error(), "always 99", "-suggest")
	testkit.Contains(t, string(testkit.Must(report.AppendJSON(nil))), `"passed":false`, `"field":"Header.Priority"`, `"unmatched":["dport"]`)
}

func TestMissingValuesAreOneFinding(t *testing.T) {
	report := testkit.Must(codectest.Checker{Suite: codectest.Suite{Format: "origami"}}.Run(func(frame []byte) (codectest.Values, error) {
		values, err := reference("origami", nil)(frame)
		if err == nil && frame[4] == 0xFF {
			return codectest.Values{}, nil
		}
		return values, err
	}))
	testkit.AtLeast(t, len(report.Faults), 21)
	testkit.Contains(t, report.Error(), " 1 fault\n", "the same in")
	testkit.Contains(t, string(testkit.Must(report.AppendJSON(nil))), `"alike":[`)
}

func TestMalformedMapFiles(t *testing.T) {
	for file, want := range map[string]string{
		"a=b\n\nwords\n": "line 3", "=b": "line 1", "# x\na=b=c": "line 2", "{\n\n\"a\": 1}": "line 3", "{\"a\":\"b\",\n}": "line 2",
	} {
		testkit.Contains(t, testkit.Err(codectest.ReadNames(strings.NewReader(file))).Error(), want)
	}
	testkit.Equal(t, testkit.Must(codectest.ReadNames(strings.NewReader("\uFEFF\"gyro[0]\";Gyro.X\r\nskip=\r\n"))), map[string]string{"gyro[0]": "Gyro.X", "skip": ""})
}

// FuzzMapFile checks that the names survive being written and read again.
func FuzzMapFile(f *testing.F) {
	f.Add(`"gyro[0]"; Gyro.X`)
	f.Add(`{"a=b": "c"}`)
	f.Fuzz(func(t *testing.T, file string) {
		names, _ := codectest.ReadNames(strings.NewReader(file)) // none after an error
		var report codectest.Report
		for theirs, ours := range names {
			report.Suggestions = append(report.Suggestions, codectest.Suggestion{Theirs: theirs, Ours: ours})
		}
		for theirs, ours := range testkit.Must(codectest.ReadNames(strings.NewReader(report.Mapping()))) {
			testkit.Equal(t, ours, names[theirs])
		}
	})
}
