package capture

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A stamp is a time as it was spelt, cut into its parts. Its numbers have not been checked.
type stamp struct {
	text             string // all of it
	date, clock      string
	zoneName, offset string
	unix             string // seconds or milliseconds
	serial           string // a spreadsheet's days
}

func (s *stamp) isCounted() bool { return s.unix != "" || s.serial != "" }
func (s *stamp) hasDate() bool   { return s.date != "" || s.isCounted() }

// isWhole reports whether the stamp has a date and a time of day.
func (s *stamp) isWhole() bool { return s.date != "" && s.clock != "" || s.isCounted() }

// These patterns say where in a line a time ends, which time.Parse cannot. Each named
// group is a part of a stamp.
const (
	weekday = `(?:(?i:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?i:day)?[.,]? +)?`
	month   = `(?i:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|` +
		`sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)`
	dayOfMonth = `\d\d?(?i:st|nd|rd|th)?`
	year       = `\d\d(?:\d\d)?`
	dateGap    = `(?:[-/.]|[.,]? +)`

	numericDate = `\d{4}(?:-\d\d?-|/\d\d?/|\.\d\d?\.)\d\d?|\d\d?(?:-\d\d?-|/\d\d?/|\.\d\d?\.)` + year
	namedDate   = `(?:` + month + dateGap + dayOfMonth + `|` + dayOfMonth + dateGap + month + `)` + dateGap + year +
		`|\d{4}` + dateGap + month + dateGap + dayOfMonth

	fraction   = `(?:\.\d+|,\d{1,6})?` // after a comma, more digits are the next cell
	colonClock = `\d\d?:\d\d(?::\d\d` + fraction + `)?`
	anyClock   = `(?:\d\d?[-.:]\d\d[-.:]\d\d|\d{6})` + fraction + `|\d\d?[-.:]\d\d|\d{4}`

	ambiguousZone = `CST|CDT|BST|IST|AST`
	knownZone     = `(?i:z|utc|gmt)|UT|WES?T|CES?T|MES?Z|EES?T|MSK|JST|KST|AE[SD]T|NZ[SD]T|[EMP][SD]T`
	zoneName      = knownZone + `|(?i:` + ambiguousZone + `|LT|local)`
	zoneHour      = `[-+](?:1[0-4]|0?\d)`
	// Hours that stand apart are an offset only at the end, since they may be a level in dB.
	zoneOffset = `(?P<offset> *` + zoneHour + `:?\d\d|` + zoneHour + `| +` + zoneHour + `$)`
	clockEnd   = `(?: *(?P<meridiem>(?i:am|pm)))?(?: *(?P<zone>` + zoneName + `))?(?:` + zoneOffset + `(?: *(?:` + zoneName + `))?)?`
)

var stampPattern = sync.OnceValue(func() *regexp.Regexp {
	kinds := []string{
		// Jun 30 02:42:06 2026. Syslog has no year, and so no date.
		weekday + `(?P<monthDay>` + month + dateGap + dayOfMonth + `)[.,]? +(?P<clock>` + colonClock + `)` + clockEnd + `(?: +(?P<year>(?:19|20)\d\d))?`,
		weekday + `(?P<date>` + numericDate + `|` + namedDate + `)(?:(?:[Tt_]|,? +)(?P<clock>` + anyClock + `)` + clockEnd + `)?`,
		// With only a space after them, eight digits are more likely hex.
		`(?P<date>\d{8})(?:(?:[Tt_]|, +)(?P<clock>` + anyClock + `)| (?P<clock>` + colonClock + `))` + clockEnd,
		`(?P<clock>` + colonClock + `)` + clockEnd,
		`(?P<unix>1\d{9}(?:\d{3})?` + fraction + `)`, // 2001 to 2033
		`(?P<serial>[345]\d{4}[.,]\d+)`,              // 1982 to 2064
	}
	return regexp.MustCompile(`^(?:` + strings.Join(kinds, "|") + `)\b`)
})

// openDatePattern finds the dates whose numbers may show the order of a file's.
var openDatePattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:^|[^-/\d])(\d\d?(?:-\d\d?-|/\d\d?/)` + year + `)(?:\b|[T_])`)
})

// scanStamp returns the time that text begins with, or the zero stamp.
func scanStamp(text []byte) stamp {
	const longestStamp = 80
	text = text[:min(len(text), longestStamp)]
	if !mayBeStamp(text) {
		return stamp{}
	}
	return findStamp(stampPattern(), string(text))
}

// mayBeStamp spares most lines of hex the pattern, which is slow.
func mayBeStamp(text []byte) bool {
	const unixSeconds, unixMilliseconds = 10, 13 // digits
	digits := digitPrefix(text)
	if digits == unixSeconds || digits == unixMilliseconds {
		return true
	}
	isHex := hexPrefix(text) > len("20260630") || !slices.ContainsFunc(text, func(c byte) bool { return !isHexDigit(c) && c != ' ' })
	return len(text) >= len("9:26") && !isHex
}

// wholeStamp reads text that is a time and nothing else.
func wholeStamp(text []byte) (stamp, bool) {
	s := scanStamp(text)
	return s, s.text != "" && len(s.text) == len(text)
}

func findStamp(pattern *regexp.Regexp, text string) (s stamp) {
	var monthDay string
	for i, part := range pattern.FindStringSubmatch(text) {
		if part == "" {
			continue
		}
		switch pattern.SubexpNames()[i] {
		case "":
			s.text = part
		case "date":
			s.date = part
		case "monthDay":
			monthDay = part
		case "year":
			s.date = monthDay + " " + part
		case "clock":
			s.clock = part
		case "meridiem":
			s.clock += strings.ToUpper(part)
		case "zone":
			s.zoneName = strings.ToUpper(part)
		case "offset":
			s.offset = strings.TrimSpace(part)
		case "unix":
			s.unix = strings.Replace(part, ",", ".", 1)
		case "serial":
			s.serial = strings.Replace(part, ",", ".", 1)
		}
	}
	return s
}
