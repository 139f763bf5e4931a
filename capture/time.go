package capture

import (
	"bufio"
	"bytes"
	"cmp"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
)

// A DateOrder says how to read a date such as 01/02/2026.
type DateOrder uint8

// The orders. Without one, a date that could be either is an error, unless
// others in the file show the order.
const (
	DayFirst DateOrder = iota + 1
	MonthFirst
)

var patterns struct {
	once                                       sync.Once
	dated, yearLast, timeOnly, slashed, inName *regexp.Regexp
}

func compilePatterns() {
	const (
		weekday = `(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?`
		date    = `(?:(\d{4})(\d\d)(\d\d)|(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/.]|\.? +)(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?(?:[-/.]|[.,]? +)(\d{1,4}))`
		clock   = `(\d\d?)[:.-]?(\d\d)(?:[:.-]?(\d\d)(?:[.,](\d+))?)? *([ap]m)? *(?:z|utc|gmt)? *(?:([-+]\d\d):?(\d\d)?(?: utc)?)?`
	)
	patterns.dated = regexp.MustCompile(`^` + weekday + date + `(?:(?:,? +|t|_)` + clock + `)?$`)
	patterns.yearLast = regexp.MustCompile(`^([a-z ]+\d\d?) (\d\d?:.*) (\d{4})$`)
	patterns.timeOnly = regexp.MustCompile(`(?i)^\d\d?:\d\d(:\d\d([.,]\d+)?)? *([ap]m|z|utc|[-+]\d\d:?\d\d)?$`)
	patterns.slashed = regexp.MustCompile(`\b(\d\d?)[-/](\d\d?)[-/](?:\d{4}|\d\d)\b`)
	patterns.inName = regexp.MustCompile(`\d{4}-\d\d-\d\dT\d\d[-:]\d\d[-:]\d\d`)
}

// A clock reads the times of one file.
type clock struct {
	order DateOrder
	ahead *bufio.Reader // the rest of the file, which may show the order
}

func isTimeOfDay(text []byte) bool {
	patterns.once.Do(compilePatterns)
	return bytes.IndexByte(text, ':') > 0 && patterns.timeOnly.Match(text)
}

func matchDate(text []byte) []string {
	if len(text) > 60 || !slices.ContainsFunc(text, isDigit) {
		return nil
	}
	patterns.once.Do(compilePatterns)
	spelling := strings.ToLower(strings.Join(strings.Fields(string(text)), " "))
	m := patterns.dated.FindStringSubmatch(patterns.yearLast.ReplaceAllString(spelling, "$1 $3 $2")) // as date(1) prints it
	// Eight digits alone, or three numbers with spaces, are more likely hex.
	if m == nil || m[1] != "" && m[8] == "" || strings.HasSuffix(m[5], " ") && month(m[4]) == 0 && month(m[6]) == 0 {
		return nil
	}
	return m
}

// resembles reports whether text is spelt like a time, whatever its numbers.
func (*clock) resembles(text []byte) bool {
	_, counted := countedTime(text)
	return counted || matchDate(text) != nil || isTimeOfDay(text)
}

// countedTime reads Unix seconds or milliseconds from 2001 to 2033, and a
// spreadsheet's days with a fraction.
func countedTime(text []byte) (time.Time, bool) {
	whole, fraction, _ := bytes.Cut(bytes.Replace(text[:min(len(text), 32)], []byte(","), []byte("."), 1), []byte("."))
	if len(whole) != 5 && len(whole) != 10 && len(whole) != 13 {
		return time.Time{}, false
	}
	n, err := strconv.ParseUint(string(whole), 10, 63)
	part, partErr := strconv.ParseFloat("0."+string(fraction), 64)
	switch {
	case err != nil || partErr != nil:
	case len(whole) == 10 && whole[0] == '1':
		return time.Unix(int64(n), int64(math.Round(part*1e6))*1e3).UTC(), true
	case len(whole) == 13 && whole[0] == '1':
		return time.UnixMilli(int64(n)).UTC(), true
	case 30000 <= n && n < 60000 && len(fraction) > 0:
		return time.Date(1899, 12, 30+int(n), 0, 0, int(math.Round(part*86400)), 0, time.UTC), true
	}
	return time.Time{}, false
}

func month(name string) int {
	for m := time.January; len(name) >= 3 && m <= time.December; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), name) {
			return int(m)
		}
	}
	return 0
}

func number(s string) int {
	n, _ := strconv.Atoi(s) // 0 where it is missing, or a name
	return n
}

// parse returns a time in UTC, or the zero time if text has no date.
func (c *clock) parse(text []byte) (time.Time, error) {
	if t, err := time.Parse(time.RFC3339Nano, string(text)); err == nil {
		return t.UTC(), nil
	} else if t, ok := countedTime(text); ok || len(text) == 0 || isTimeOfDay(text) {
		return t, nil
	}
	bad := layer.Syntax("time", fault.None, fault.Quote(text), "one such as 2026-06-30 02:42:06")
	m := matchDate(text)
	if m == nil {
		return time.Time{}, bad
	}
	year, mon, day, ok := c.date(cmp.Or(m[1], m[4]), cmp.Or(m[2], m[6]), cmp.Or(m[3], m[7]), m[5])
	if !ok {
		return time.Time{}, layer.Syntax("time", fault.None, fault.Quote(text)+", whose day and month are ambiguous",
			"the year first, or the order of dates given")
	}
	hour, minute, second, nanosecond := number(m[8]), number(m[9]), number(m[10]), number((m[11] + "000000000")[:9])
	if m[12] != "" && hour <= 12 {
		if hour %= 12; m[12] == "pm" {
			hour += 12
		}
	}
	t := time.Date(year, time.Month(mon), day, hour, minute, 0, 0, time.UTC)
	if t.Day() != day || int(t.Month()) != mon || t.Hour() != hour || t.Minute() != minute || second > 60 {
		return time.Time{}, bad
	}
	zone := time.Duration(number(m[13]))*time.Hour + time.Duration(number((m[13] + "+")[:1]+m[14]))*time.Minute
	return t.Add(time.Duration(second)*time.Second + time.Duration(nanosecond) - zone), nil
}

// date puts a date's three parts in order. It reports false if that is open.
func (c *clock) date(first, second, third, separator string) (year, mon, day int, ok bool) {
	a, b := number(first), number(second)
	if len(first) == 4 && a > 0 {
		return a, b + month(second), number(third), true
	}
	if year = number(third); len(third) <= 2 {
		year = 1969 + (year+31)%100 // as POSIX has it
	}
	switch {
	case month(first) != 0:
		return year, month(first), b, true
	case month(second) != 0:
		return year, month(second), a, true
	case separator == "." && c.order == 0 && b <= 12:
		return year, b, a, true
	}
	c.learn(a, b)
	if c.order == 0 && a != b && c.ahead != nil {
		for _, m := range patterns.slashed.FindAllSubmatch(buffered(c.ahead), -1) {
			c.learn(number(string(m[1])), number(string(m[2])))
		}
		c.ahead = nil // once is enough: later dates are learnt as they come
	}
	if c.order == MonthFirst {
		a, b = b, a
	}
	return year, b, a, c.order != 0 || a == b
}

func (c *clock) learn(first, second int) {
	if c.order == 0 && first > 12 && second <= 12 {
		c.order = DayFirst
	} else if c.order == 0 && second > 12 && first <= 12 {
		c.order = MonthFirst
	}
}

// timeInName returns the time in a file's name, or the zero time.
func timeInName(name string) time.Time {
	patterns.once.Do(compilePatterns)
	t, _ := new(clock).parse([]byte(patterns.inName.FindString(filepath.Base(name))))
	return t
}
