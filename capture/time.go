package capture

import (
	"bufio"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"sync"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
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

// A clock reads the times of one file.
type clock struct {
	order DateOrder
	ahead *bufio.Reader // the rest of the file, which may show the order
}

// parse returns a time in UTC, or the zero time if text is empty or has no date.
func (c *clock) parse(text []byte) (time.Time, error) {
	if len(text) == 0 {
		return time.Time{}, nil
	}
	// The SatNOGS API writes millions of times in this one way.
	var usual time.Time
	if len(text) == len("2026-06-30T02:42:06Z") && hasPrefix(text, "20") && usual.UnmarshalText(text) == nil {
		return usual, nil
	}
	s, ok := wholeStamp(text)
	if !ok {
		return time.Time{}, badTime(text)
	}
	return c.time(&s, text)
}

func badTime(text []byte) error {
	return layer.Syntax("time", fault.None, fault.Quote(text), "one such as 2026-06-30 02:42:06")
}

// time checks a stamp, which was spelt as text.
func (c *clock) time(s *stamp, text []byte) (time.Time, error) {
	if !s.hasDate() || !s.counted.IsZero() {
		return s.counted.UTC(), nil
	}
	if s.unknownZone {
		return time.Time{}, layer.Syntax("time", fault.None, fault.Quote(text)+", whose zone is ambiguous", "UTC, or an offset such as +01:00")
	}
	orders := c.ordersOf(s)
	if len(orders) > 1 && c.order == 0 {
		c.learnAhead()
		orders = c.ordersOf(s)
	}
	if len(orders) == 0 {
		return time.Time{}, badTime(text)
	}
	day, _ := s.day(orders[0])
	for _, order := range orders[1:] {
		if other, _ := s.day(order); !other.Equal(day) {
			return time.Time{}, ambiguousDate(text, order, day, other)
		}
	}
	if s.hour > 23 || s.minute > 59 || s.second > 60 {
		return time.Time{}, badTime(text)
	}
	sinceMidnight := time.Duration(s.hour*3600+s.minute*60+s.second)*time.Second + time.Duration(s.nanosecond)
	return day.Add(sinceMidnight - s.zone), nil
}

func ambiguousDate(text []byte, order DateOrder, one, other time.Time) error {
	parts := "day and month"
	if order == YearFirst {
		parts = "year and day"
	}
	found := fmt.Sprintf("%s, whose %s are ambiguous (%s or %s)", fault.Quote(text), parts, one.Format(time.DateOnly), other.Format(time.DateOnly))
	return layer.Syntax("time", fault.None, found, "a year of four digits first, or the order of dates given")
}

// ordersOf returns the orders in which a date can be read. If its numbers leave
// only one, that becomes the file's.
func (c *clock) ordersOf(s *stamp) []DateOrder {
	candidates := []DateOrder{DayFirst, MonthFirst, YearFirst}
	switch {
	case s.date[0].digits == 4:
		candidates = candidates[2:]
	case s.date[0].isName:
		candidates = candidates[1:2]
	case s.date[1].isName:
		candidates = candidates[:1]
	case c.order != 0 && (c.order != YearFirst || s.date[2].digits != 4) && c.order <= YearFirst:
		candidates = candidates[c.order-1 : c.order]
	case s.separator == '.' && s.date[1].value <= 12:
		candidates = candidates[:1]
	}
	open := len(candidates) > 1
	candidates = slices.DeleteFunc(candidates, func(order DateOrder) bool {
		_, valid := s.day(order)
		return !valid
	})
	if open && len(candidates) == 1 && c.order == 0 {
		c.order = candidates[0]
	}
	return candidates
}

// learnAhead looks for a later date that shows the order. Once is enough, since
// dates beyond the buffer are learnt as they come.
func (c *clock) learnAhead() {
	if c.ahead == nil {
		return
	}
	rest := buffered(c.ahead)
	c.ahead = nil
	for at := 0; at < len(rest) && c.order == 0; at++ {
		if isDigit(rest[at]) && (at == 0 || !isDigit(rest[at-1])) {
			if s, size := scanStamp(rest[at:]); size > 0 && (s.separator == '/' || s.separator == '-') && s.hasDate() {
				c.ordersOf(&s)
				at += size
			}
		}
	}
}

// day returns the stamp's midnight if its date is in the order given.
func (s *stamp) day(order DateOrder) (t time.Time, valid bool) {
	day, month, year := s.date[0], s.date[1], s.date[2]
	switch order {
	case MonthFirst:
		day, month = month, day
	case YearFirst:
		day, year = year, day
	}
	if year.digits == 2 {
		year.value = 1969 + (year.value+31)%100 // as POSIX has it
	}
	t = time.Date(year.value, time.Month(month.value), day.value, 0, 0, 0, 0, time.UTC)
	return t, year.digits >= 2 && day.digits <= 2 && t.Day() == day.value && int(t.Month()) == month.value
}

var nameTime struct {
	once    sync.Once
	pattern *regexp.Regexp
}

// TimeInName returns the time in a file's name, in UTC, or the zero time. It knows
// 2026-06-30T02-42-06 as SatNOGS writes it, and 20260630_024206 as gqrx and SDR# do.
func TimeInName(name string) time.Time {
	nameTime.once.Do(func() {
		nameTime.pattern = regexp.MustCompile(`(?:^|\D)(\d{4}-\d\d-\d\d[T_ ]\d\d[-:]\d\d[-:]\d\d|(?:19|20)\d{6}[T_]\d{6})(?:\D|$)`)
	})
	match := nameTime.pattern.FindStringSubmatch(filepath.Base(name))
	if match == nil {
		return time.Time{}
	}
	t, _ := new(clock).parse([]byte(match[1])) // a name with no valid time has none
	return t
}
