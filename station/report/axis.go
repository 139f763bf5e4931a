package report

import (
	"math"
	"strconv"
	"time"
)

// mostTicks is how many labels fit under a plot on a phone.
const mostTicks = 4

// An axis runs across a plot: in Unix milliseconds if it is timed, and else in samples.
type axis struct {
	from, to int64
	timed    bool

	// passes is set if the gaps between them are shortened. scale is then the width of a millisecond.
	passes []pass
	scale  percent
}

// axisOf returns the axis that some series share.
func axisOf(timed bool, all []thinned, mostGaps int) axis {
	a := axis{from: math.MaxInt64, to: math.MinInt64, timed: timed}
	var times []int64
	var longestJoin int64
	for _, s := range all {
		for _, p := range s.points {
			times = append(times, p.at)
			a.from, a.to = min(a.from, p.at), max(a.to, p.at)
		}
		longestJoin = max(longestJoin, s.longestJoin)
	}
	a.shortenGaps(times, longestJoin, mostGaps)
	return a
}

// A percent is a position across a plot.
type percent float64

func (p percent) String() string { return strconv.FormatFloat(float64(p), 'f', 1, 64) + "%" }

// units returns the position in the units of a plot's drawing.
func (p percent) units() int {
	const unitsPerPercent = plotWidth / 100
	return int(math.Round(unitsPerPercent * float64(p)))
}

type tick struct {
	At    percent
	Label string
}

func (a axis) percent(at int64) percent {
	if a.passes != nil {
		return a.percentInPass(at)
	}
	if a.to == a.from {
		return 50
	}
	return percent(100 * float64(at-a.from) / float64(a.to-a.from))
}

func (a axis) units(at int64) int { return a.percent(at).units() }

func (a axis) label(at int64) string {
	if !a.timed {
		return "sample " + strconv.FormatInt(at, 10)
	}
	return utc(at).Format(time.DateTime)
}

// caption says what the ticks leave out.
func (a axis) caption() string {
	if !a.timed {
		return "samples in order; they have no time"
	}
	from := utc(a.from).Format(time.DateOnly)
	to := utc(a.to).Format(time.DateOnly)
	if from == to {
		return from + " UTC"
	}
	return from + " to " + to + " UTC"
}

// Spans of time on an axis, in milliseconds.
const (
	second int64 = 1000
	minute       = 60 * second
	hour         = 60 * minute
	day          = 24 * hour
	month        = 30 * day
)

func utc(milliseconds int64) time.Time { return time.UnixMilli(milliseconds).UTC() }

// firstMultiple returns the least multiple of step that is not below from.
func firstMultiple(from, step int64) int64 {
	multiple := from / step * step
	if multiple < from {
		multiple += step
	}
	return multiple
}

func (a axis) ticks() []tick {
	if !a.timed {
		return a.numberTicks(1, "")
	}
	if a.passes != nil {
		return a.passTicks(1)
	}
	steps := []int64{
		second, 2 * second, 5 * second, 15 * second, 30 * second,
		minute, 2 * minute, 5 * minute, 15 * minute, 30 * minute,
		hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour,
		day, 2 * day, 4 * day, 7 * day, 14 * day,
	}
	for _, step := range steps {
		if (a.to-a.from)/step < mostTicks {
			return a.clockTicks(step)
		}
	}
	return a.monthTicks()
}

func (a axis) clockTicks(step int64) (ticks []tick) {
	for at := firstMultiple(a.from, step); at <= a.to; at += step {
		layout := "15:04"
		if step < minute {
			layout = time.TimeOnly
		} else if at%day == 0 {
			layout = "Jan 2"
		}
		ticks = append(ticks, tick{a.percent(at), utc(at).Format(layout)})
	}
	return ticks
}

func (a axis) monthTicks() (ticks []tick) {
	const monthsInYear = 12
	months := (a.to-a.from)/month/mostTicks + 1 // from one tick to the next
	layout := "Jan 2006"
	if months > monthsInYear/2 {
		months = firstMultiple(months, monthsInYear)
		layout = "2006"
	}
	newYear := time.Date(utc(a.from).Year(), time.January, 1, 0, 0, 0, 0, time.UTC)
	for t := newYear; t.UnixMilli() <= a.to; t = t.AddDate(0, int(months), 0) {
		if t.UnixMilli() >= a.from {
			ticks = append(ticks, tick{a.percent(t.UnixMilli()), t.Format(layout)})
		}
	}
	return ticks
}

// numberTicks puts ticks at round numbers. A label is the position divided by scale.
func (a axis) numberTicks(scale float64, unit string) (ticks []tick) {
	step := roundStep(a.to - a.from)
	for at := firstMultiple(a.from, step); at <= a.to; at += step {
		label := strconv.FormatFloat(float64(at)/scale, 'f', -1, 64) + unit
		ticks = append(ticks, tick{a.percent(at), label})
	}
	return ticks
}

// roundStep returns the first of 1, 2, 5, 10, 20 and so on that gives a span few enough ticks.
func roundStep(span int64) int64 {
	for power := int64(1); ; power *= 10 {
		for _, step := range []int64{power, 2 * power, 5 * power} {
			if span/step <= mostTicks {
				return step
			}
		}
	}
}
