package xtce

import (
	"math"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/schema"
)

// A clock counts seconds from an epoch.
type clock struct {
	epoch time.Time
	// isAtomic says that it counts leap seconds too, of which there had been so many at its epoch.
	isAtomic     bool
	leapsAtEpoch float64
}

func inJanuary(year, day int) time.Time {
	return time.Date(year, time.January, day, 0, 0, 0, 0, time.UTC)
}

// clockOf returns nil for an epoch that it does not know.
func clockOf(epoch string) *clock {
	const gpsLeaps, j2000Leaps, terrestrialLead = 19, 32, 32.184
	switch epoch {
	case "UNIX":
		return &clock{epoch: inJanuary(1970, 1)}
	case "TAI":
		return &clock{epoch: inJanuary(1958, 1), isAtomic: true}
	case "GPS":
		return &clock{epoch: inJanuary(1980, 6), isAtomic: true, leapsAtEpoch: gpsLeaps}
	case "J2000":
		noon := inJanuary(2000, 1).Add(12 * time.Hour)
		return &clock{epoch: noon.Add(-time.Duration((j2000Leaps + terrestrialLead) * float64(time.Second))), isAtomic: true, leapsAtEpoch: j2000Leaps}
	}
	if t, ok := parseTime(epoch); ok {
		return &clock{epoch: t}
	}
	return nil
}

// parseTime takes a time with no zone as UTC.
func parseTime(text string) (t time.Time, ok bool) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}

// leapsAt returns how far TAI is ahead of UTC, as the IERS's Bulletin C has it since 1972.
func leapsAt(t time.Time) float64 {
	// Each is the year and the month that began after a leap second.
	months := [...]int{
		197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307, 198507, 198801,
		199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901, 201207, 201507, 201701,
	}
	leaps := 10.0
	for _, month := range months {
		if 100*t.Year()+int(t.Month()) >= month {
			leaps++
		}
	}
	return leaps
}

func (c *clock) leapsUpTo(t time.Time) float64 {
	if !c.isAtomic {
		return 0
	}
	return leapsAt(t.UTC()) - c.leapsAtEpoch
}

// parse returns the seconds of a time. A nil clock takes none.
func (c *clock) parse(text string) (seconds float64, ok bool) {
	t, ok := parseTime(text)
	if c == nil || !ok {
		return 0, false
	}
	fraction := float64(t.Nanosecond()-c.epoch.Nanosecond()) / float64(time.Second)
	return float64(t.Unix()-c.epoch.Unix()) + fraction + c.leapsUpTo(t), true
}

// spell gives a time to the microsecond, or nothing if its year would not have four digits.
func (c *clock) spell(seconds float64) string {
	const tenThousandYears = 3.2e11
	if math.Abs(seconds) > tenThousandYears {
		return ""
	}
	t := c.after(seconds)
	t = c.after(seconds - c.leapsUpTo(c.after(seconds-c.leapsUpTo(t))))
	if t.Year() < 0 || t.Year() > 9999 {
		return ""
	}
	return t.Round(time.Microsecond).Format(time.RFC3339Nano)
}

func (c *clock) after(seconds float64) time.Time {
	whole, fraction := math.Modf(seconds)
	return time.Unix(c.epoch.Unix()+int64(whole), int64(c.epoch.Nanosecond())+int64(fraction*float64(time.Second))).UTC()
}

// readTime makes a time's value its seconds. One from a known epoch has the time as its text.
func (b *builder) readTime(t *dataType) {
	if t.content == nil || t.content.Kind == schema.Text || t.content.Kind == schema.Bytes {
		return
	}
	encoding := t.child("Encoding", "Encodings")
	unit, isKnown := map[string]float64{
		"": 1, "seconds": 1, "milliseconds": 1e-3, "microseconds": 1e-6, "nanoseconds": 1e-9, "picoSeconds": 1e-12, "days": 86400,
	}[encoding.attribute("units")]
	meaning := t.ownMeaning()
	meaning.Uncalibrated = meaning.Uncalibrated || !isKnown
	scale, offset := unit*b.real(encoding, "scale", 1), unit*b.real(encoding, "offset", 0)
	if scale != 1 || offset != 0 {
		earlier, _ := meaning.Equation.(*equation)
		meaning.Equation = earlier.then(polynomialOf(offset, scale))
	}
	t.unit = satcodec.Second
	t.clock = clockOf(t.child("ReferenceTime").child("Epoch").content())
	if t.clock != nil {
		meaning.Describe = t.clock.spell
	}
}
