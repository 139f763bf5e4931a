package report_test

import (
	"context"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

func ExampleNewInflux() {
	w := report.NewInflux(os.Stdout, report.InfluxOptions{})
	options := station.Options{Fields: []string{"BatteryVoltage", "Downlink"}}
	for result, err := range options.Files(context.Background(), "../../examples/uosat3.hex") {
		if err == nil {
			_ = w.Write(result)
		}
	}
	// Output: uosat,type=Packet BatteryVoltage=13.5397928,Downlink=0,Downlink_text="Off" 641259214000000000
}

func influxOf(t testkit.T, results ...*station.Result) string {
	var out strings.Builder
	w := report.NewInflux(&out, report.InfluxOptions{})
	for _, r := range results {
		testkit.OK(t, w.Write(r))
	}
	return out.String()
}

// noonInNanoseconds is 2026-03-14T12:00:00Z.
const noonInNanoseconds = "1773489600000000000"

func TestInfluxFields(t *testing.T) {
	count := func(n uint64) satcodec.Raw { return satcodec.Raw{Encoding: satcodec.Unsigned, Bits: n} }
	none := math.NaN()
	for want, reading := range map[string]satcodec.Reading{
		`V=7.4`:                          {Name: "V", Raw: count(74), Value: 7.4},
		`V_raw=1023`:                     {Name: "V", Raw: count(1023), Value: none},
		`V_text="7.4"`:                   {Name: "V", Value: none, Text: "7.4"},
		`V_text_=1`:                      {Name: "V_text", Raw: count(1), Value: 1},
		`time_=1`:                        {Name: "time", Raw: count(1), Value: 1},
		`a\ b\,c\=d%0A%5C%22é=1`:         {Name: "a b,c=d\n\\\"é", Raw: count(1), Value: 1},
		`V_text="\"x\" y=1,\\ \\n\\xff"`: {Name: "V", Value: none, Text: "\"x\" y=1,\\ \n\xff\x00"},
		`N=9007199254740993,N_text="9007199254740993"`: {Name: "N", Raw: count(1<<53 + 1), Value: 1 << 53},
	} {
		t.Run(want, func(t *testing.T) {
			got := influxOf(t, result(testkit.Said{Readings: []satcodec.Reading{reading}}, noon))
			testkit.Equal(t, got, "said,type=_ "+want+" "+noonInNanoseconds+"\n")
		})
	}
	infinite := satcodec.Reading{Name: "F", Raw: satcodec.Raw{Encoding: satcodec.Double, Bits: math.Float64bits(math.Inf(1))}, Value: math.Inf(1)}
	testkit.Equal(t, influxOf(t, result(testkit.Said{Readings: []satcodec.Reading{infinite}}, noon)), "")
}

func TestInfluxPointsDoNotReplaceOneAnother(t *testing.T) {
	said := func(readings ...satcodec.Reading) *station.Result {
		return result(testkit.Said{Name: "T", Readings: readings}, noon)
	}
	one, two := satcodec.Reading{Name: "V", Value: 1}, satcodec.Reading{Name: "V", Value: 2}
	got := influxOf(t, said(one), said(one), said(two),
		said(satcodec.Reading{Name: "V", Value: 3, Sample: 1}, satcodec.Reading{Name: "V", Value: 4, Sample: 2, Stale: true}))
	testkit.Equal(t, got, `said,type=T V=1 1773489600000000000
said,type=T V=1 1773489600000000000
said,type=T V=2 1773489600000000001
said,sample=1,type=T V=3 1773489600000000000
said,sample=2,stale=true,type=T V=4 1773489600000000000
`)
}

func TestInfluxPointsOutOfOrderDoNotReplaceOneAnother(t *testing.T) {
	said := func(value float64, seconds int64) *station.Result {
		return result(testkit.Said{Name: "T", Readings: []satcodec.Reading{{Name: "V", Value: value}}}, time.Unix(seconds, 0))
	}
	testkit.Equal(t, influxOf(t, said(1, 1), said(2, 2), said(3, 1), said(1, 1), said(4, 1)), `said,type=T V=1 1000000000
said,type=T V=2 2000000000
said,type=T V=3 1000000001
said,type=T V=1 1000000000
said,type=T V=4 1000000002
`)
}

func TestInfluxNamesDoNotMeet(t *testing.T) {
	readings := []satcodec.Reading{{Name: "x", Raw: satcodec.Raw{Encoding: satcodec.Unsigned, Bits: 2}, Value: math.NaN()}}
	for _, name := range []string{"x_raw", "time", "time_", "m_text", "m_text_"} {
		readings = append(readings, satcodec.Reading{Name: name, Value: 1})
	}
	got := influxOf(t, result(testkit.Said{Name: "T", Readings: readings}, time.Time{}))
	testkit.Equal(t, got, "said,type=T x_raw_raw=2,x_raw=1,time_=1,time__=1,m_text_=1,m_text__=1\n")
}

func TestInfluxTimes(t *testing.T) {
	stored := influxOf(t, result(storedSample(noon, 0), noon.Add(time.Hour)))
	testkit.Contains(t, stored, " "+noonInNanoseconds+"\n")

	var out strings.Builder
	var warnings []string
	w := report.NewInflux(&out, report.InfluxOptions{Warn: func(text string) { warnings = append(warnings, text) }})
	m := testkit.Said{Name: "T", Readings: []satcodec.Reading{{Name: "V", Value: 1}}}
	testkit.OK(t, w.Write(result(m, time.Time{})))
	testkit.OK(t, w.Write(result(m, time.Time{})))
	testkit.Fails(t, w.Write(result(m, noon.AddDate(300, 0, 0))), satcodec.ErrRange, "1678 to 2261")
	testkit.Equal(t, out.String(), "said,type=T V=1\nsaid,type=T V=1\n")
	testkit.Equal(t, len(warnings), 1)
}

func TestAnyNameAndTextStayInTheirPlaceInALine(t *testing.T) {
	const name, text = `(?:[^ ,="\\]|\\[ ,=])+`, `"((?:[^"\\]|\\["\\])*)"`
	line := regexp.MustCompile(`^said,type=` + name + ` ` + name + `=` + text + ` \d+\n$`)
	hostile := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]byte("a ,=\"\\\n\r\t#\xff\xc3\xa9")), 1, 12), func(b []byte) string { return string(b) })
	testkit.Check(t, func(t *rapid.T) {
		reading := satcodec.Reading{Name: hostile.Draw(t, "name"), Text: hostile.Draw(t, "text"), Value: math.NaN()}
		got := influxOf(t, result(testkit.Said{Name: hostile.Draw(t, "type"), Readings: []satcodec.Reading{reading}}, noon))
		match := line.FindStringSubmatch(got)
		if match == nil || strings.ContainsFunc(strings.TrimSuffix(got, "\n"), unicode.IsControl) {
			t.Fatalf("%q is not one line of one field", got)
		}
		if utf8.ValidString(reading.Text) && !strings.ContainsFunc(reading.Text, unicode.IsControl) {
			testkit.Equal(t, strings.NewReplacer(`\\`, `\`, `\"`, `"`).Replace(match[1]), reading.Text)
		}
	})
}
