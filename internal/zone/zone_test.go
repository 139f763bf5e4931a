package zone

import (
	"fmt"
	"testing"
	"time"
	_ "time/tzdata" // so that the test runs on any machine

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func toUTC(zone, shown string) (string, error) {
	t, err := ToUTC("test", testkit.Must(time.Parse(time.DateTime, shown)), testkit.Must(Parse(zone)))
	return t.Format(time.DateTime), err
}

// In 2026, Spain's clocks change at 01:00 UTC on 29 March and on 25 October.
func TestToUTC(t *testing.T) {
	localNoon := time.Date(2026, time.June, 30, 12, 0, 0, 0, time.Local)
	for _, c := range []struct{ zone, shown, want string }{
		{"Europe/Madrid", "2026-06-30 12:00:00", "2026-06-30 10:00:00"},
		{"Europe/Madrid", "2026-03-29 01:59:59", "2026-03-29 00:59:59"},
		{"Europe/Madrid", "2026-03-29 03:00:00", "2026-03-29 01:00:00"},
		{"Europe/Madrid", "2026-10-25 01:59:59", "2026-10-24 23:59:59"},
		{"Europe/Madrid", "2026-10-25 03:00:00", "2026-10-25 02:00:00"},
		{"+05:30", "2026-06-30 12:00:00", "2026-06-30 06:30:00"},
		{"-0300", "2026-06-30 12:00:00", "2026-06-30 15:00:00"},
		{"+13", "2026-06-30 12:00:00", "2026-06-29 23:00:00"},
		{"utc", "2026-06-30 12:00:00", "2026-06-30 12:00:00"},
		{"local", "2026-06-30 12:00:00", localNoon.UTC().Format(time.DateTime)},
	} {
		t.Run(c.zone+" "+c.shown, func(t *testing.T) {
			testkit.Equal(t, testkit.Must(toUTC(c.zone, c.shown)), c.want)
		})
	}
}

func TestAChangeOfTheClocksIsNotGuessed(t *testing.T) {
	testkit.Fails(t, testkit.Err(toUTC("Europe/Madrid", "2026-03-29 02:00:00")), satcodec.ErrSyntax, "Europe/Madrid skipped")
	testkit.Fails(t, testkit.Err(toUTC("Europe/Madrid", "2026-10-25 02:59:59")), satcodec.ErrSyntax, "showed twice")
}

func TestUnknownZones(t *testing.T) {
	for _, text := range []string{"", "Europe/Madird", "+25:00", "2"} {
		t.Run(text, func(t *testing.T) {
			testkit.Contains(t, fmt.Sprint(testkit.Err(Parse(text))), "want a zone")
		})
	}
}
