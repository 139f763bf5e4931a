package report

import (
	"math"
	"slices"
	"strconv"
	"time"
)

// mostTicks is how many labels fit under a plot on a phone.
const mostTicks = 4

// An axis runs across a plot: in Unix milliseconds if it is timed, and else in samples.
type axis struct {
	from, to int64
	timed    bool
}

// A percent is a position across a plot.
type percent float64

func (p percent) String() string { return strconv.FormatFloat(float64(p), 'f', 1, 64) + "%" }

type tick struct {
	At    percent
	Label string
}

func (a axis) percent(at int64) percent {
	if a.to == a.from {
		return 50
	}
	return percent(100 * float64(at-a.from) / float64(a.to-a.from))
}

// units returns a position in the thousand units that a plot's drawing is wide.
func (a axis) units(at int64) int { return int(math.Round(10 * float64(a.percent(at)))) }

func (a axis) label(at int64) string {
	if !a.timed {
		return "sample " + strconv.FormatInt(at, 10)
	}
	return time.UnixMilli(at).UTC().Format(time.DateTime)
}

// caption says what the ticks leave out.
func (a axis) caption() string {
	if !a.timed {
		return "samples in order; they have no time"
	}
	from, to := time.UnixMilli(a.from).UTC().Format(time.DateOnly), time.UnixMilli(a.to).UTC().Format(time.DateOnly)
	if from == to {
		return from + " UTC"
	}
	return from + " to " + to + " UTC"
}

func (a axis) ticks() (ticks []tick) {
	if !a.timed {
		return a.numberTicks(1, "")
	}
	const second, minute, hour, day = 1000, 60_000, 3600_000, 86400_000
	steps := []int64{
		second, 2 * second, 5 * second, 15 * second, 30 * second, minute, 2 * minute, 5 * minute, 15 * minute, 30 * minute,
		hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 4 * day, 7 * day, 14 * day,
	}
	i := slices.IndexFunc(steps, func(step int64) bool { return (a.to-a.from)/step < mostTicks })
	if i < 0 {
		return a.monthTicks()
	}
	for at := a.from + (steps[i]-a.from%steps[i])%steps[i]; at <= a.to; at += steps[i] {
		layout := "15:04"
		if steps[i] < minute {
			layout = time.TimeOnly
		} else if at%day == 0 {
			layout = "Jan 2"
		}
		ticks = append(ticks, tick{a.percent(at), time.UnixMilli(at).UTC().Format(layout)})
	}
	return ticks
}

func (a axis) monthTicks() (ticks []tick) {
	const month = 30 * 86400_000
	step, layout := int((a.to-a.from)/month/mostTicks+1), "Jan 2006"
	if step > 6 {
		step, layout = (step+11)/12*12, "2006"
	}
	for t := time.Date(time.UnixMilli(a.from).UTC().Year(), 1, 1, 0, 0, 0, 0, time.UTC); t.UnixMilli() <= a.to; t = t.AddDate(0, step, 0) {
		if t.UnixMilli() >= a.from {
			ticks = append(ticks, tick{a.percent(t.UnixMilli()), t.Format(layout)})
		}
	}
	return ticks
}

// numberTicks puts ticks at round numbers. A label is the position divided by scale.
func (a axis) numberTicks(scale float64, unit string) (ticks []tick) {
	step := int64(1)
	for i := 0; (a.to-a.from)/step >= mostTicks+1; i++ {
		step = step * [...]int64{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10
	}
	for at := (a.from + step - 1) / step * step; at <= a.to; at += step {
		ticks = append(ticks, tick{a.percent(at), strconv.FormatFloat(float64(at)/scale, 'f', -1, 64) + unit})
	}
	return ticks
}
