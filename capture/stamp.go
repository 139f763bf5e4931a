package capture

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// A stamp is a time as it was spelt. Its numbers have not been checked.
type stamp struct {
	date      [3]datePart // zero if it has none
	separator byte

	hasClock                         bool
	hour, minute, second, nanosecond int
	zone                             time.Duration
	unknownZone                      bool

	counted  time.Time // of Unix seconds and the like
	isSerial bool      // it counts a spreadsheet's days
}

// A datePart is a number of so many digits, or the name of a month.
type datePart struct {
	value, digits int
	isName        bool
}

func (s *stamp) hasDate() bool { return s.date[0] != datePart{} || !s.counted.IsZero() }

// isWhole reports whether the stamp has a date and a time of day.
func (s *stamp) isWhole() bool { return s.hasDate() && s.hasClock }

// A cursor reads through the spelling of a time.
type cursor struct {
	text []byte
	at   int
}

func (c *cursor) peek() byte {
	if c.at < len(c.text) {
		return c.text[c.at]
	}
	return 0
}

// take passes over the next byte if it is one of some.
func (c *cursor) take(oneOf string) bool {
	for i := range len(oneOf) {
		if c.peek() == oneOf[i] {
			c.at++
			return true
		}
	}
	return false
}

func (c *cursor) spaces() bool {
	start := c.at
	for c.take(" ") {
		continue
	}
	return c.at > start
}

func (c *cursor) digitsAhead() int { return digitPrefix(c.text[c.at:min(c.at+32, len(c.text))]) }

func (c *cursor) number(digits int) (n int) {
	for range digits {
		n = 10*n + int(c.text[c.at]-'0')
		c.at++
	}
	return n
}

func (c *cursor) lettersAhead() []byte {
	const longestName = len("September") + 1
	end := c.at
	for end < min(len(c.text), c.at+longestName) && isLetter(c.text[end]) {
		end++
	}
	return c.text[c.at:end]
}

// name passes over one of some names, or its first three or more letters, and
// returns its place from 1, or 0.
func (c *cursor) name(names []string) int {
	word := c.lettersAhead()
	for i := 0; i < len(names) && len(word) >= 3; i++ {
		if word[0]|0x20 == names[i][0] && len(word) <= len(names[i]) && strings.EqualFold(string(word), names[i][:len(word)]) {
			c.at += len(word)
			return i + 1
		}
	}
	return 0
}

// word passes over the next word if it is one of some, in any case.
func (c *cursor) word(words ...string) bool {
	ahead := c.lettersAhead()
	for _, w := range words {
		if len(ahead) == len(w) && strings.EqualFold(string(ahead), w) {
			c.at += len(w)
			return true
		}
	}
	return false
}

var (
	weekdays = [...]string{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}
	months   = [...]string{"january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"}
)

// scanStamp reads the time that text begins with, and returns its length, or 0.
func scanStamp(text []byte) (stamp, int) {
	if len(text) < len("9:26") {
		return stamp{}, 0
	}
	if s, c := (stamp{}), (cursor{text: text}); s.scanDated(&c) {
		return s, c.at
	}
	if s, c := (stamp{}), (cursor{text: text}); s.scanColonClock(&c) {
		return s, c.at
	}
	if s, c := (stamp{}), (cursor{text: text}); s.scanCounted(&c) {
		return s, c.at
	}
	return stamp{}, 0
}

// wholeStamp reads text that is a time and nothing else.
func wholeStamp(text []byte) (stamp, bool) {
	s, size := scanStamp(text)
	return s, size > 0 && size == len(text)
}

func (c *cursor) datePart() (p datePart, ok bool) {
	if month := c.name(months[:]); month > 0 {
		return datePart{value: month, isName: true}, true
	}
	p.digits = c.digitsAhead()
	if p.digits < 1 || p.digits > 4 || p.digits == 3 {
		return p, false
	}
	p.value = c.number(p.digits)
	c.word("st", "nd", "rd", "th")
	return p, true
}

// dateSeparator returns the mark between two parts of a date, a space for spaces, or 0.
func (c *cursor) dateSeparator() byte {
	mark := c.peek()
	if c.take("-/") {
		return mark
	}
	c.take(".,")
	switch {
	case c.spaces():
		return ' '
	case mark == '.':
		return mark
	}
	return 0
}

func (s *stamp) scanDated(c *cursor) bool {
	if c.name(weekdays[:]) > 0 && c.dateSeparator() != ' ' {
		return false
	}
	if c.digitsAhead() == len("20260630") {
		s.date = [3]datePart{{value: c.number(4), digits: 4}, {value: c.number(2), digits: 2}, {value: c.number(2), digits: 2}}
		// With only a space after them, eight digits are more likely hex.
		start := c.at
		return s.scanClockAfterDate(c) && (c.text[start] != ' ' || c.text[start+3] == ':')
	}
	var ok bool
	if s.date[0], ok = c.datePart(); !ok {
		return false
	}
	s.separator = c.dateSeparator()
	if s.date[1], ok = c.datePart(); !ok || s.separator == 0 {
		return false
	}
	separator := c.dateSeparator()
	if s.date[0].isName && separator == ' ' && s.scanColonClock(c) {
		s.scanYearAfterClock(c)
		return true
	}
	if s.date[2], ok = c.datePart(); !ok || separator == 0 || s.date[2].isName {
		return false
	}
	named := s.date[0].isName || s.date[1].isName
	if !named && (separator == ' ' || separator != s.separator || s.date[1].digits > 2) || s.date[0].digits != 4 && s.date[2].digits == 1 {
		return false
	}
	s.scanClockAfterDate(c)
	return true
}

// scanYearAfterClock reads the end of "Jun 30 02:42:06 2026". Syslog has no year,
// and then there is no date.
func (s *stamp) scanYearAfterClock(c *cursor) {
	ahead := *c
	if ahead.spaces() && ahead.digitsAhead() == 4 && hasPrefix(ahead.text[ahead.at:], "19", "20") {
		s.date[2] = datePart{value: ahead.number(4), digits: 4}
		*c = ahead
		return
	}
	s.date = [3]datePart{}
}

func (s *stamp) scanClockAfterDate(c *cursor) bool {
	ahead := *c
	if !ahead.take("Tt_") {
		ahead.take(",")
		if !ahead.spaces() {
			return false
		}
	}
	ok := s.scanClock(&ahead, ":.-") || s.scanCompactClock(&ahead)
	if ok {
		*c = ahead
	}
	return ok
}

func (s *stamp) scanColonClock(c *cursor) bool { return s.scanClock(c, ":") }

func (s *stamp) scanClock(c *cursor, separators string) bool {
	ahead := *c
	digits := ahead.digitsAhead()
	if digits < 1 || digits > 2 {
		return false
	}
	hour := ahead.number(digits)
	if !ahead.take(separators) || ahead.digitsAhead() != 2 {
		return false
	}
	s.hour, s.minute = hour, ahead.number(2)
	*c = ahead
	if ahead.take(separators) && ahead.digitsAhead() == 2 {
		s.second = ahead.number(2)
		*c = ahead
		s.scanFraction(c)
	}
	s.scanClockEnd(c)
	return true
}

func (s *stamp) scanCompactClock(c *cursor) bool {
	digits := c.digitsAhead()
	if digits != 4 && digits != 6 || hexPrefix(c.text[c.at:min(c.at+digits+1, len(c.text))]) > digits {
		return false
	}
	s.hour, s.minute = c.number(2), c.number(2)
	if digits == 6 {
		s.second = c.number(2)
		s.scanFraction(c)
	}
	s.scanClockEnd(c)
	return true
}

func (s *stamp) scanFraction(c *cursor) {
	const digitsKept = 9
	ahead := *c
	comma := ahead.peek() == ','
	if !ahead.take(".,") {
		return
	}
	digits := ahead.digitsAhead()
	// After a comma, more digits than microseconds have are the next cell.
	if digits == 0 || comma && (digits > 6 || hexPrefix(ahead.text[ahead.at:]) > digits) {
		return
	}
	kept := min(digits, digitsKept)
	s.nanosecond = ahead.number(kept) * int(math.Pow10(digitsKept-kept))
	c.at = ahead.at + digits - kept
}

// scanClockEnd reads AM or PM, and the zone.
func (s *stamp) scanClockEnd(c *cursor) {
	s.hasClock = true
	ahead := *c
	ahead.spaces()
	if pm := ahead.word("pm"); (pm || ahead.word("am")) && s.hour <= 12 {
		s.hour %= 12
		if pm {
			s.hour += 12
		}
		*c = ahead
	}
	s.scanZoneName(c)
	if s.scanZoneOffset(c) {
		zone := s.zone
		s.scanZoneName(c)
		s.zone, s.unknownZone = zone, false
	}
}

// zoneHours has the zones whose abbreviation means one thing. The others are known
// only so that they are not taken as UTC.
var (
	zoneHours = map[string]int{
		"Z": 0, "UT": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3,
		"JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
	}
	ambiguousZones = [...]string{"CST", "CDT", "BST", "IST", "AST", "LT", "local"}
)

func (s *stamp) scanZoneName(c *cursor) {
	ahead := *c
	ahead.spaces()
	name := ahead.lettersAhead()
	if len(name) == 0 || len(name) > len("local") {
		return
	}
	hours, known := zoneHours[string(name)]
	switch {
	case known:
		ahead.at += len(name)
	case ahead.word("z", "utc", "gmt"):
	case ahead.word(ambiguousZones[:]...):
		s.unknownZone = true
	default:
		return
	}
	if !isDigit(ahead.peek()) { // or it starts a call sign
		s.zone = time.Duration(hours) * time.Hour
		*c = ahead
	}
}

func (s *stamp) scanZoneOffset(c *cursor) bool {
	ahead := *c
	spaced := ahead.spaces()
	isWest := ahead.peek() == '-'
	if !ahead.take("+-") {
		return false
	}
	digits := ahead.digitsAhead()
	if digits != 1 && digits != 2 && digits != 4 {
		return false
	}
	zone := time.Duration(ahead.number(min(digits, 2))) * time.Hour
	minutes := ahead
	if minutes.take(":"); minutes.digitsAhead() == 2 {
		zone += time.Duration(minutes.number(2)) * time.Minute
		ahead = minutes
	} else if spaced && ahead.at < len(ahead.text) {
		return false // such as a level in dB
	}
	const farthestZone = 14 * time.Hour
	if zone > farthestZone {
		return false
	}
	if isWest {
		zone = -zone
	}
	s.zone, *c = zone, ahead
	return true
}

// scanCounted reads Unix seconds or milliseconds from 2001 to 2033, and a
// spreadsheet's days with a fraction.
func (s *stamp) scanCounted(c *cursor) bool {
	const unixDigits, milliDigits, serialDigits = 10, 13, 5
	digits := c.digitsAhead()
	if digits != serialDigits && (digits != unixDigits && digits != milliDigits || c.peek() != '1') {
		return false
	}
	whole, _ := strconv.ParseInt(string(c.text[c.at:c.at+digits]), 10, 64) // they are digits
	c.at += digits
	start := c.at
	if digits == serialDigits && c.take(",") {
		c.at = start + 1 + c.digitsAhead()
		part, _ := strconv.ParseFloat("0."+string(c.text[start+1:c.at]), 64) // likewise
		s.nanosecond = int(part * 1e9)
	} else {
		s.scanFraction(c)
	}
	switch digits {
	case unixDigits:
		s.counted = time.Unix(whole, int64(s.nanosecond)).Round(time.Microsecond)
	case milliDigits:
		s.counted = time.UnixMilli(whole)
	default:
		const firstDay, lastDay = 30000, 60000 // 1982 to 2064
		if c.at <= start+1 || whole < firstDay || whole >= lastDay {
			return false
		}
		seconds := int(math.Round(float64(s.nanosecond) / 1e9 * 86400))
		s.counted, s.isSerial = time.Date(1899, 12, 30+int(whole), 0, 0, seconds, 0, time.UTC), true
	}
	s.hasClock = true
	return true
}
