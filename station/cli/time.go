package cli

import (
	"errors"
	"strings"
	"time"

	"github.com/satcodec/satcodec/internal/zone"
)

// parseStart reads the value of -start. A time that states no zone is in the given one, which may be nil.
func parseStart(text string, local *time.Location) (time.Time, error) {
	text = strings.Replace(text, " ", "T", 1)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04Z07:00"} {
		if t, err := time.Parse(layout, text); err == nil {
			return t.UTC(), nil
		}
	}
	for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04"} {
		if t, err := time.Parse(layout, text); err == nil {
			return zone.ToUTC("-start", t, local)
		}
	}
	return time.Time{}, errors.New("want a time such as 2026-03-01T12:00:00Z, or now")
}
