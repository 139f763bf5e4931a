package capture_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleTimeInName() {
	const name = "pass_20260630T044206+0200.wav"
	fmt.Println(capture.TimeInName(name))
	// Output: 2026-06-30 02:42:06 +0000 UTC
}

func TestTimesInNames(t *testing.T) {
	const noon = 12 * time.Hour
	for _, c := range []struct {
		name    string
		want    time.Time
		hasZone bool
	}{
		{"satnogs_123_2026-06-30T02-42-06.ogg", heard, false},
		{"gqrx_20260630_024206_436730000.wav", heard, false},
		{"SDRSharp_20260630_024206Z_436730000Hz_IQ.wav", heard, true},
		{"20260630T044206+0200.wav", heard, true},
		{"20260630T044206.250+02.wav", heard, true},
		{"2026-06-30T08:12:06+05:30", heard, true},
		{"2026-06-30T08-27-06+05_45.ogg", heard, true},
		{"2026-06-29T21-42-06-05-00.ogg", heard, true},
		{"20260629T231206-0330.wav", heard, true},
		{"2026-06-29 21-42-06 UTC-5.wav", heard, true},
		{"20260630_114206_JST.wav", heard, true},
		{"2026-06-30 02-42-06 PM.wav", heard.Add(noon), false},
		{"2026-06-30 14-42-06 PM.wav", heard.Add(noon), false},
		{"2026-06-30_12-42-06am.wav", heard.Add(-2 * time.Hour), false},
		{"2026-06-29 09-42-06 PM -0500.wav", heard, true},
		{"20260630_024206_PMR.wav", heard, false},
		{"20260630_024206_ZHUHAI.wav", heard, false},
		{"20260630_024206-1200.wav", heard, false},
		{"20260630_024206-01.wav", heard, false},
		{"20260630_024206+12kHz.wav", heard, false},
		{"20260630_024206_CST.wav", time.Time{}, true},
		{"20260631_024206.wav", time.Time{}, false},
		{"20260630_024206/pass.wav", time.Time{}, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			testkit.Equal(t, capture.TimeInName(c.name), c.want)
			_, statesZone, _ := capture.TimeInNameInZone(c.name, nil)
			testkit.Equal(t, statesZone, c.hasZone)
		})
	}
}

// The layout changes from row to row, so the one that matched last must not mislead.
func TestAnyTimeInAnyLayout(t *testing.T) {
	dates := []string{"2006-01-02", "2006/1/2", "02.01.2006", "2.1.06", "2 January 2006", "Mon, 02-Jan-06", "Jan 2, 2006"}
	clocks := []string{" 15:04:05", "T15-04-05", "_150405", ", 3:04:05 PM", " 03.04.05pm"}
	zones := []string{"Z07:00", " -0700"}
	testkit.Check(t, func(t *rapid.T) {
		var file string
		var want []capture.Record
		for range 5 {
			at := time.Unix(rapid.Int64Range(1e9, 3e9).Draw(t, "time"), 0)
			zone := time.FixedZone("", 1800*rapid.IntRange(-24, 28).Draw(t, "half hours"))
			layout := rapid.SampledFrom(dates).Draw(t, "date") + rapid.SampledFrom(clocks).Draw(t, "clock") + rapid.SampledFrom(zones).Draw(t, "zone")
			file += fmt.Sprintf("%s|%X\n", at.In(zone).Format(layout), frames[0])
			want = append(want, capture.Record{Data: frames[0], Time: at})
		}
		expectFrames(t, file, want, 0)
	})
}

func TestALeapSecondIsTheNextMinute(t *testing.T) {
	want := capture.Record{Data: frames[0], Time: time.Date(2017, 1, 1, 0, 0, 0, 0, time.UTC)}
	expectFrames(t, fmt.Sprintf("2016-12-31 23:59:60|%X\n", frames[0]), []capture.Record{want}, 0)
}

func TestTimesThatAreRefused(t *testing.T) {
	for spelling, want := range map[string]string{
		"2026-06-30 02:42:06 CST": "zone is ambiguous",
		"26-03-14 09:26:10":       "year and day are ambiguous",
		"2026-13-01 02:42:06":     "want one such as",
		"2026-06-30 24:42:06":     "want one such as",
	} {
		t.Run(spelling, func(t *testing.T) {
			got, errs := read(t, fmt.Appendf(nil, "%s|%X\n", spelling, frames[0]))
			testkit.Equal(t, got, nil)
			testkit.Contains(t, strings.Join(errs, "\n"), spelling, want)
		})
	}
}
