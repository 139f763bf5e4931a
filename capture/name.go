package capture

import (
	"path/filepath"
	"strings"
	"time"
)

const (
	dashedTime  = `(?P<date>\d{4}-\d\d-\d\d)[T_ ](?P<clock>\d\d[-:]\d\d[-:]\d\d)`
	compactTime = `(?P<date>(?:19|20)\d{6})[T_](?P<clock>\d{6})`
	nameGap     = `[-_ \x{202F}]?`
	// A number after a dash may count the file or give a baud rate, so few of those are offsets.
	nameOffset = `\+(?:1[0-4]|0?\d)(?:[-:_]?(?:00|30|45))?|-(?:1[01]|0\d)[-:_]?[03]0`
	nameZone   = `[_ ]?(?P<offset>` + nameOffset + `)` +
		`|` + nameGap + `(?:UTC|GMT)(?P<offset>` + nameOffset + `|` + zoneHour + `)` +
		`|` + nameGap + `(?P<zone>` + knownZone + `|` + ambiguousZone + `)`
	// What follows the time must end a word, unlike the AM of AMSAT.
	nameEnd = `(?:[.,]\d+)?(?:` + nameGap + `(?P<meridiem>(?i:am|pm)))?(?:` + nameZone + `)?(?:[^[:alnum:]]|$)`
)

var namePattern = pattern(`(?:^|\D)(?:` + dashedTime + `|` + compactTime + `)(?:` + nameEnd + `|\D)`)

// TimeInName returns the time in a file's name, in UTC, or the zero time. It knows
// 2026-06-30T02-42-06 as SatNOGS writes it, and 20260630_024206 as gqrx and SDR# do.
// It obeys an AM or PM and a zone after the time. A time with no zone is UTC.
func TimeInName(name string) time.Time { return (&Reader{Name: name}).timeInName() }

func (r *Reader) timeInName() time.Time {
	t, _, _ := TimeInNameInZone(r.Name, r.Zone) // a name with no valid time has none
	return t
}

// TimeInNameInZone is [TimeInName] with the zone of a time that states none; nil is UTC.
// Its error says why a time that the name seems to have cannot be used.
func TimeInNameInZone(name string, zone *time.Location) (t time.Time, statesZone bool, err error) {
	s := findStamp(namePattern(), filepath.Base(name))
	s.clock = strings.ReplaceAll(s.clock, ":", "-")
	c := clock{local: zone}
	t, err = c.time(&s)
	return t, s.statesZone(), err
}
