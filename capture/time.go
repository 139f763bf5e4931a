package capture

import (
	"bufio"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/zone"
)

// A DateOrder says how to read a date such as 01/02/2026 or 26-03-14.
type DateOrder uint8

// The orders. Without one, a date that could be read in two ways is an error,
// unless others in the file show the order.
const (
	DayFirst DateOrder = iota + 1
	MonthFirst
	YearFirst
)

// The layouts. Those of dates are for the spelling that plainDate gives.
var (
	fixedDates   = []string{"2006 1 2", "20060102", "2 Jan 2006", "2 Jan 06", "Jan 2 2006", "Jan 2 06", "2006 Jan 2"}
	orderedDates = [...][]string{DayFirst: {"2 1 2006", "2 1 06"}, MonthFirst: {"1 2 2006", "1 2 06"}, YearFirst: {"06 1 2"}}
	clocks       = []string{
		"15:04:05", "15:04", "15.04.05", "15.04", "15-04-05", "15-04", "150405", "1504",
		"15:04:05PM", "15:04PM", "15.04.05PM", "15.04PM", "15-04-05PM", "15-04PM", "150405PM", "1504PM",
		"", // a date alone is its midnight
	}
	offsets = []string{"15:04", "1504", "15", "15-04", "15_04"}
)

// zoneHours has the zones whose abbreviation means one thing.
var zoneHours = map[string]int{
	"": 0, "Z": 0, "UT": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3,
	"JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
}

// A lastMatch is the index of the layout that matched last, since a file keeps to one.
type lastMatch int

func (last *lastMatch) parse(layouts []string, text string) (time.Time, bool) {
	for step := range layouts {
		i := (int(*last) + step) % len(layouts)
		if t, err := time.Parse(layouts[i], text); err == nil {
			*last = lastMatch(i)
			return t, true
		}
	}
	return time.Time{}, false
}

// A clock reads the times of one file.
type clock struct {
	order DateOrder
	local *time.Location // of the times that state no zone; nil for UTC
	ahead *bufio.Reader  // the rest of the file, which may show the order

	lastFixed, lastOrdered, lastClock, lastOffset lastMatch
	lastDate                                      string // which the next rows will mostly share
	lastDays                                      []time.Time
}

// parse returns a time in UTC, or the zero time if text has no date.
func (c *clock) parse(text []byte) (time.Time, error) {
	// The SatNOGS API writes millions of times in this one way.
	if len(text) == len("2026-06-30T02:42:06Z") {
		if t, err := time.Parse(time.RFC3339, string(text)); err == nil {
			return t, nil
		}
	}
	s, ok := wholeStamp(text)
	if !ok {
		return time.Time{}, badTime(string(text))
	}
	return c.time(&s)
}

func badTime(text string) error {
	return layer.Syntax("time", fault.None, fault.Quote(text), "one such as 2026-06-30 02:42:06")
}

// time returns a stamp's time in UTC, or the zero time if it has no date.
func (c *clock) time(s *stamp) (time.Time, error) {
	switch {
	case s.serial != "":
		return zone.ToUTC(layer, s.countedTime(), c.local)
	case s.isCounted():
		return s.countedTime(), nil
	case s.date == "":
		return time.Time{}, nil
	}
	offset, known := c.zone(s)
	if !known {
		return time.Time{}, layer.Syntax("time", fault.None, fault.Quote(s.text)+", whose zone is ambiguous", "UTC, or an offset such as +01:00")
	}
	if s.date != c.lastDate {
		c.lastDate, c.lastDays = s.date, c.days(s.date)
	}
	if len(c.lastDays) > 1 && c.ahead != nil {
		c.learnAhead()
		c.lastDays = c.days(s.date)
	}
	days := c.lastDays
	sinceMidnight, valid := c.sinceMidnight(s.clock)
	if len(days) == 0 || !valid {
		return time.Time{}, badTime(s.text)
	}
	for _, other := range days[1:] {
		if !other.Equal(days[0]) {
			return time.Time{}, ambiguousDate(s.text, days[0], other)
		}
	}
	if s.statesZone() {
		return days[0].Add(sinceMidnight - offset), nil
	}
	return zone.ToUTC(layer, days[0].Add(sinceMidnight), c.local)
}

func ambiguousDate(text string, one, other time.Time) error {
	parts := "day and month"
	if one.Year() != other.Year() {
		parts = "year and day"
	}
	found := fault.Quote(text) + ", whose " + parts + " are ambiguous (" + one.Format(time.DateOnly) + " or " + other.Format(time.DateOnly) + ")"
	return layer.Syntax("time", fault.None, found, "a year of four digits first, or the order of dates given")
}

// countedTime cannot fail, since the pattern lets only numbers through.
func (s *stamp) countedTime() time.Time {
	if s.serial != "" {
		const secondsInDay = 24 * 60 * 60
		days, _ := strconv.ParseFloat(s.serial, 64)
		dayZero := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
		return dayZero.Add(time.Duration(math.Round(days*secondsInDay)) * time.Second)
	}
	count, _, _ := strings.Cut(s.unix, ".")
	elapsed, _ := time.ParseDuration(s.unix + "s")
	if len(count) > len("1782787326") {
		elapsed, _ = time.ParseDuration(count + "ms")
	}
	return time.Unix(0, 0).Add(elapsed).Round(time.Microsecond).UTC()
}

// serialDate reads a spreadsheet's whole days, which only a header row can tell from another number.
func serialDate(cell []byte) (stamp, bool) {
	s, _ := wholeStamp(fmt.Appendf(nil, "%s.0", cell))
	return stamp{text: string(cell), date: s.countedTime().Format(time.DateOnly)}, s.serial != ""
}

// dayOfClocks is the day that time.Parse gives to a time with no date.
var dayOfClocks = time.Date(0, time.January, 1, 0, 0, 0, 0, time.UTC)

func (c *clock) sinceMidnight(text string) (time.Duration, bool) {
	// time.Parse knows no leap second.
	var leap time.Duration
	if strings.Contains(text, ":59:60") {
		text, leap = strings.Replace(text, ":59:60", ":59:59", 1), time.Second
	}
	t, ok := c.lastClock.parse(clocks, text)
	return t.Sub(dayOfClocks) + leap, ok
}

// zone returns how far a stamp is ahead of UTC.
func (c *clock) zone(s *stamp) (time.Duration, bool) {
	if s.offset == "" {
		hours, known := zoneHours[s.zoneName]
		return time.Duration(hours) * time.Hour, known
	}
	t, ok := c.lastOffset.parse(offsets, s.offset[1:])
	if s.offset[0] == '-' {
		return dayOfClocks.Sub(t), ok
	}
	return t.Sub(dayOfClocks), ok
}

// plainDate spells "June 30th, 2026" as "Jun 30 2026", and "30.06.26" as "30 06 26".
func plainDate(date string) string {
	parts := strings.FieldsFunc(date, func(r rune) bool { return strings.ContainsRune("-/., ", r) })
	for i, part := range parts {
		if isLetter(part[0]) {
			parts[i] = part[:len("Jan")]
		} else {
			parts[i] = part[:digitPrefix([]byte(part))]
		}
	}
	return strings.Join(parts, " ")
}

// days returns the days that a date can mean. If its numbers leave only one order,
// that becomes the file's.
func (c *clock) days(date string) (days []time.Time) {
	text := plainDate(date)
	if day, ok := c.lastFixed.parse(fixedDates, text); ok {
		return []time.Time{day}
	}
	orders := c.ordersOf(date)
	var fitting DateOrder
	for _, order := range orders {
		if day, ok := c.lastOrdered.parse(orderedDates[order], text); ok {
			days, fitting = append(days, day), order
		}
	}
	if len(orders) > 1 && len(days) == 1 && c.order == 0 {
		c.order = fitting
	}
	return days
}

// ordersOf returns the orders in which a date of three numbers may be meant.
func (c *clock) ordersOf(date string) []DateOrder {
	const lastMonth = 12
	all := []DateOrder{DayFirst, MonthFirst, YearFirst}
	endsInYear := len(date)-strings.LastIndexAny(date, "-/.") == len("/2026")
	if slices.Contains(all, c.order) && (c.order != YearFirst || !endsInYear) {
		return []DateOrder{c.order}
	}
	if dotted := strings.Split(date, "."); len(dotted) > 1 && smallNumber([]byte(dotted[1])) <= lastMonth {
		return []DateOrder{DayFirst}
	}
	return all
}

// learnAhead looks for a later date that shows the order. Once is enough, since
// dates beyond the buffer are learnt as they come.
func (c *clock) learnAhead() {
	for _, date := range openDatePattern().FindAllSubmatch(buffered(c.ahead), -1) {
		c.days(string(date[1]))
	}
	c.ahead = nil
}
