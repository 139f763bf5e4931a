package painani

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout"
)

// A Date is a time to the minute, in binary-coded decimal as it is sent:
// 0x22 is 22. Years count from 2000.
type Date struct {
	Minute uint8 `unit:"raw"` // minute
	Hour   uint8 `unit:"raw"` // hour
	Day    uint8 `unit:"raw"` // day
	Month  uint8 `unit:"raw"` // month
	Year   uint8 `unit:"raw"` // year
}

// Time returns the date, taken as UTC. It reports false if the bytes are not
// BCD, or not a date.
func (d Date) Time() (time.Time, bool) { return d.at(0) }

// SetTime sets the date, to the minute. It returns a range error for a year
// outside 2000 to 2099.
func (d *Date) SetTime(t time.Time) error {
	if t = t.UTC(); t.Year() < 2000 || t.Year() > 2099 {
		return layer.Range("Date.Year", satcodec.NoOffset, int64(t.Year()), 2000, 2099)
	}
	*d = Date{toBCD(t.Minute()), toBCD(t.Hour()), toBCD(t.Day()), toBCD(int(t.Month())), toBCD(t.Year() - 2000)}
	return nil
}

func (d Date) at(second uint8) (time.Time, bool) {
	t := time.Date(2000+fromBCD(d.Year), time.Month(fromBCD(d.Month)), fromBCD(d.Day),
		fromBCD(d.Hour), fromBCD(d.Minute), fromBCD(second), 0, time.UTC)
	// What is not BCD, or not a date, comes back as something else.
	var again Date
	if again.SetTime(t) != nil || again != d || toBCD(t.Second()) != second {
		return time.Time{}, false
	}
	return t, true
}

func toBCD(n int) uint8   { return uint8(n/10<<4 | n%10) }
func fromBCD(b uint8) int { return int(b>>4)*10 + int(b&15) }

// dated replaces the readings of a date's bytes, from dst[at] on, with one that
// spells it. A date that is none keeps its raw bytes.
func dated(dst []satcodec.Reading, at, bytes int, t time.Time) []satcodec.Reading {
	if t.IsZero() {
		return dst
	}
	dst[at] = layout.Blank(&satcodec.Field{Name: "Date", Alias: "Date"}, t.Format(time.RFC3339))
	return append(dst[:at+1], dst[at+bytes:]...)
}
