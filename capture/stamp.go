package capture

import (
	"bytes"
	"regexp"
	"strings"
)

// A stamp is a time as it was spelt, cut into its parts. Its numbers have not been checked.
type stamp struct {
	text             string // all of it
	date, clock      string
	zoneName, offset string
	unix             string // seconds or milliseconds
	serial           string // a spreadsheet's days
}

func (s *stamp) isCounted() bool  { return s.unix != "" || s.serial != "" }
func (s *stamp) statesZone() bool { return s.zoneName != "" || s.offset != "" }
func (s *stamp) hasDate() bool    { return s.date != "" || s.isCounted() }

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
	monthAndDay = month + dateGap + dayOfMonth

	fraction   = `(?:\.\d+|,\d{1,6})?` // after a comma, more digits are the next cell
	colonClock = `\d\d?:\d\d(?::\d\d` + fraction + `)?`
	anyClock   = `(?:\d\d?(?::\d\d:|\.\d\d\.|-\d\d-)\d\d|\d{6})` + fraction + `|\d\d?[-.:]\d\d|\d{4}`

	ambiguousZone = `CST|CDT|BST|IST|AST`
	knownZone     = `(?i:z|utc|gmt)|UT|WES?T|CES?T|MES?Z|EES?T|MSK|JST|KST|AE[SD]T|NZ[SD]T|[EMP][SD]T`
	zoneName      = knownZone + `|(?i:` + ambiguousZone + `|LT|local)`
	zoneHour      = `[-+](?:1[0-4]|0?\d)`
	// Hours that stand apart are an offset only at the end, since they may be a level in dB.
	zoneOffset     = `(?P<offset> *` + zoneHour + `:?\d\d|` + zoneHour + `| +` + zoneHour + `$)`
	clockEnd       = `(?: *(?P<meridiem>(?i:am|pm)))?(?: *(?P<zone>` + zoneName + `))?(?:` + zoneOffset + `(?: *(?:` + zoneName + `))?)?`
	clockAfterDate = `(?:(?:[Tt_]|,? +)(?P<clock>` + anyClock + `)` + clockEnd + `)?`
)

// stampPatterns are apart, since one large pattern would be ten times as slow.
var stampPatterns = []func() *regexp.Regexp{
	opening(weekday + `(?P<date>` + numericDate + `)` + clockAfterDate),
	opening(`(?P<clock>` + colonClock + `)` + clockEnd),
	opening(`(?P<unix>1\d{9}(?:\d{3})?` + fraction + `)|(?P<serial>[345]\d{4}[.,]\d+)`), // 2001 to 2033; 1982 to 2064
	// With only a space after them, eight digits are more likely hex.
	opening(`(?P<date>\d{8})(?:(?:[Tt_]|, +)(?P<clock>` + anyClock + `)| +(?P<clock>` + colonClock + `))` + clockEnd),
	// Jun 30 02:42:06 2026. Syslog has no year, and so no date.
	opening(weekday + `(?P<monthDay>` + monthAndDay + `)[.,]? +(?P<clock>` + colonClock + `)` + clockEnd + `(?: +(?P<year>(?:19|20)\d\d))?`),
	opening(weekday + `(?P<date>` + monthAndDay + dateGap + year + `)` + clockAfterDate),
	opening(weekday + `(?P<date>(?:` + dayOfMonth + `|\d{4})` + dateGap + month + dateGap + `(?:\d{4}|` + dayOfMonth + `))` + clockAfterDate),
}

func opening(expression string) func() *regexp.Regexp { return pattern(`^(?:` + expression + `)\b`) }

// openDatePattern finds the dates whose numbers may show the order of a file's.
var openDatePattern = pattern(`(?:^|[^-/\d])(\d\d?(?:-\d\d?-|/\d\d?/)` + year + `)(?:\b|[T_])`)

// scanStamp returns the time that text begins with, or the zero stamp.
func scanStamp(text []byte) stamp {
	const longestStamp = 80
	text = text[:min(len(text), longestStamp)]
	if !mayBeStamp(text) {
		return stamp{}
	}
	for _, kind := range stampPatterns {
		if s := findStamp(kind(), string(text)); s.text != "" {
			return s
		}
	}
	return stamp{}
}

// mayBeStamp spares most text the patterns. A time opens with a number and a mark, with
// a long number, or with a name after a number or none.
func mayBeStamp(text []byte) bool {
	const shortestCount, longestCount = 5, 13 // digits
	digits := digitPrefix(text)
	rest := text[digits:]
	if digits >= shortestCount {
		return digits <= longestCount && hexPrefix(rest) == 0
	}
	hasMark := digits > 0 && hasPrefix(rest, "-", "/", ".", ":") && digitPrefix(rest[1:]) > 0
	name := bytes.TrimLeft(rest, "-/., ")
	return hasMark || len(name) >= len("May 1") && isLetter(name[0]) && isLetter(name[1])
}

// wholeStamp reads text that is a time and nothing else.
func wholeStamp(text []byte) (stamp, bool) {
	s := scanStamp(text)
	return s, s.text != "" && len(s.text) == len(text)
}

func findStamp(in *regexp.Regexp, text string) stamp {
	match := in.FindStringSubmatch(text)
	if match == nil {
		return stamp{}
	}
	part := func(name string) string {
		for i, group := range in.SubexpNames() {
			if group == name && match[i] != "" {
				return match[i]
			}
		}
		return ""
	}
	s := stamp{
		text:     match[0],
		date:     part("date"),
		clock:    part("clock") + strings.ToUpper(part("meridiem")),
		zoneName: strings.ToUpper(part("zone")),
		offset:   strings.TrimSpace(part("offset")),
		unix:     strings.Replace(part("unix"), ",", ".", 1),
		serial:   strings.Replace(part("serial"), ",", ".", 1),
	}
	if part("year") != "" {
		s.date = part("monthDay") + " " + part("year")
	}
	return s
}
