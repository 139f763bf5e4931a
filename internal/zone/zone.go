// Package zone reads the zones that users name, and turns what a clock in one showed into UTC.
package zone

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
)

// Parse reads a zone's name, an offset such as +02:00, or "local".
func Parse(text string) (*time.Location, error) {
	switch strings.ToLower(text) {
	case "local":
		return time.Local, nil
	case "utc", "z":
		return time.UTC, nil
	}
	for _, layout := range []string{"-07:00", "-0700", "-07"} {
		if t, err := time.Parse(layout, text); err == nil {
			_, offset := t.Zone()
			return time.FixedZone(text, offset), nil
		}
	}
	zone, err := time.LoadLocation(text)
	if err != nil || text == "" {
		return nil, errors.New("want a zone such as Europe/Madrid, +02:00 or local")
	}
	return zone, nil
}

// ToUTC returns when the clocks of a zone showed a time, which was parsed as if it were UTC.
// A nil zone is UTC. Unlike [time.Date], it refuses a time that the clocks skipped or showed
// twice. That error is one of the given layer.
func ToUTC(layer fault.Layer, shown time.Time, zone *time.Location) (time.Time, error) {
	if zone == nil {
		return shown, nil
	}
	const day = 24 * time.Hour // more than any offset, and less than lies between two changes
	before := offsetAt(shown.Add(-day), zone)
	after := offsetAt(shown.Add(day), zone)
	if before == after {
		return shown.Add(-before), nil
	}
	fitsBefore := offsetAt(shown.Add(-before), zone) == before
	fitsAfter := offsetAt(shown.Add(-after), zone) == after
	fate := "skipped"
	switch {
	case fitsBefore && fitsAfter:
		fate = "showed twice"
	case fitsBefore:
		return shown.Add(-before), nil
	case fitsAfter:
		return shown.Add(-after), nil
	}
	found := fmt.Sprintf("%s, which the clocks of %s %s", shown.Format(time.DateTime), zone, fate)
	return time.Time{}, layer.Syntax("time", fault.None, found, "the zone given as an offset, such as +01:00")
}

func offsetAt(t time.Time, zone *time.Location) time.Duration {
	_, seconds := t.In(zone).Zone()
	return time.Duration(seconds) * time.Second
}
