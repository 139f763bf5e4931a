package capture

import (
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"time"
)

var namePattern = sync.OnceValue(func() *regexp.Regexp {
	const (
		dashed  = `(?P<date>\d{4}-\d\d-\d\d)[T_ ](?P<clock>\d\d[-:]\d\d[-:]\d\d)`
		compact = `(?P<date>(?:19|20)\d{6})[T_](?P<clock>\d{6})`
		gap     = `[-_ \x{202F}]?`
		// A number after a dash may count the file or give a baud rate, so less is an offset there.
		east = `\+(?:1[0-4]|0?\d)(?:[-:_]?(?:00|30|45))?`
		west = `-(?:1[01]|0\d)[-:_]?[03]0`
		// After UTC, hours alone are an offset either way.
		offset = `[_ ]?(?P<offset>` + east + `|` + west + `)|` + gap + `(?:UTC|GMT)(?P<offset>` + east + `|` + west + `|-(?:1[0-2]|\d))`
		zone   = offset + `|` + gap + `(?P<zone>` + knownZone + `|` + ambiguousZone + `)`
		// These are words of their own, unlike the AM of AMSAT.
		remarks = `(?:[.,]\d+)?(?:` + gap + `(?P<meridiem>(?i:am|pm)))?(?:` + zone + `)?(?:[^[:alnum:]]|$)`
	)
	return regexp.MustCompile(`(?:^|\D)(?:` + dashed + `|` + compact + `)(?:` + remarks + `|\D)`)
})

// TimeInName returns the time in a file's name, in UTC, or the zero time. It knows
// 2026-06-30T02-42-06 as SatNOGS writes it, and 20260630_024206 as gqrx and SDR# do.
// It obeys an AM or PM and a zone after the time. A time with no zone is UTC.
func TimeInName(name string) time.Time {
	s := findStamp(namePattern(), filepath.Base(name))
	s.clock = strings.ReplaceAll(s.clock, ":", "-")
	t, _ := new(clock).time(&s) // a name with no valid time has none
	return t
}

// NameStatesZone reports whether the time in a file's name has a zone after it, as
// in 20260630_024206Z or 20260630T024206+0200.
func NameStatesZone(name string) bool {
	s := findStamp(namePattern(), filepath.Base(name))
	return s.zoneName != "" || s.offset != ""
}
