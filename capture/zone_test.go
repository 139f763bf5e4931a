package capture_test

import (
	"fmt"
	"strings"
	"testing"
	"time"
	_ "time/tzdata" // so that the test runs on any machine

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleTimeInNameInZone() {
	fmt.Println(capture.TimeInNameInZone("pass_20260630_044206.wav", time.FixedZone("CEST", 2*60*60)))
	// Output: 2026-06-30 02:42:06 +0000 UTC false <nil>
}

const zonedFrame = "82f39d0170696e67a7fa26e5"

func readerInMadrid(name, file string) *capture.Reader {
	r := capture.NewReader(strings.NewReader(file))
	r.Name = name
	r.Zone = testkit.Must(time.LoadLocation("Europe/Madrid"))
	return r
}

func TestZoneAppliesToTimesThatStateNone(t *testing.T) {
	raw := string(testkit.Hex(zonedFrame))
	want := time.Date(2026, time.June, 30, 2, 42, 6, 0, time.UTC)
	for name, file := range map[string]string{
		"export":                  "2026-06-30 04:42:06|" + zonedFrame,
		"export with a zone":      "2026-06-30T02:42:06Z," + zonedFrame,
		"log":                     "[30 Jun 2026 4:42:06 AM] " + zonedFrame,
		"log with a zone":         "2026-06-30 02:42:06 UTC " + zonedFrame,
		"log with an offset":      "2026-06-30 03:42:06+01:00 " + zonedFrame,
		"Unix time":               "1782787326," + zonedFrame,
		"spreadsheet's days":      "46203.195902778," + zonedFrame,
		"table":                   "Date,Time,Frame\n2026-06-30,04:42:06," + zonedFrame,
		"table in UTC":            "Date,Time (UTC),Frame\n2026-06-30,02:42:06," + zonedFrame,
		"export in UTC":           "Time (UTC),Frame\n2026-06-30 02:42:06," + zonedFrame,
		"export in GMT":           "Time (GMT),Frame\n2026-06-30 02:42:06," + zonedFrame,
		"a column of offsets":     "time,frame,utc_offset\n2026-06-30 04:42:06," + zonedFrame + ",2",
		"table in both":           "Local time,UTC,Frame\n2026-06-30 04:42:06,2026-06-30 02:42:06," + zonedFrame,
		"JSON":                    `{"timestamp":"2026-06-30 04:42:06","frame":"` + zonedFrame + `"}`,
		"KISS":                    "\xC0\x092026-06-30 04:42:06\xC0\xC0\x00" + raw + "\xC0",
		"raw_2026-06-30T04-42-06": raw,
		"raw_20260630_024206Z":    raw,
	} {
		t.Run(name, func(t *testing.T) {
			record, err := readerInMadrid(name, file).Next()
			testkit.OK(t, err)
			testkit.Equal(t, record.Time, want)
			testkit.Equal(t, string(record.Data), raw)
		})
	}
}

func TestATimeThatCameTwiceCostsOnlyItsRow(t *testing.T) {
	records, errs := drain(t, readerInMadrid("", "2026-10-25 02:30:00|"+zonedFrame+"\n2026-10-25 03:30:00|"+zonedFrame))
	testkit.Equal(t, len(records), 1)
	testkit.Contains(t, strings.Join(errs, "\n"), "2026-10-25 02:30:00, which the clocks of Europe/Madrid showed twice")
}
