package report

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

const (
	// mostGaps is how many gaps of an axis are shortened. More would leave a pass no room.
	mostGaps = 100
	// A gap takes widestGap of the axis, or less if all would take more than roomForGaps.
	widestGap, roomForGaps percent = 4, 25
)

// A pass is a part of an axis between two gaps.
type pass struct {
	from, to    int64
	left, right percent
}

func (p pass) middle() percent { return (p.left + p.right) / 2 }

// shortenGaps cuts an axis into passes, at those of the longest steps between some times that
// are longer than a line may bridge.
func (a *axis) shortenGaps(times []int64, longestJoin int64, most int) {
	slices.Sort(times)
	var starts []int // the index of each pass's first time, from the second pass on
	for i := 1; i < len(times); i++ {
		if times[i]-times[i-1] > longestJoin {
			starts = append(starts, i)
		}
	}
	if len(starts) == 0 {
		return
	}
	slices.SortStableFunc(starts, func(i, j int) int { return cmp.Compare(times[j]-times[j-1], times[i]-times[i-1]) })
	starts = starts[:min(len(starts), most, mostGaps)]
	slices.Sort(starts)

	first := 0
	for _, next := range append(starts, len(times)) {
		a.passes = append(a.passes, pass{from: times[first], to: times[next-1]})
		first = next
	}
	a.placePasses()
}

// placePasses gives the passes one scale, and the short ones a margin.
func (a *axis) placePasses() {
	var total int64
	for _, p := range a.passes {
		total += p.to - p.from
	}
	count := len(a.passes)
	shortest := max(total/int64(count)/2, 1)
	var padded int64
	for _, p := range a.passes {
		padded += max(p.to-p.from, shortest)
	}
	gaps := percent(count - 1)
	gap := min(widestGap, roomForGaps/gaps)
	a.scale = (100 - gap*gaps) / percent(padded)

	var left percent
	for i := range a.passes {
		p := &a.passes[i]
		p.left = left
		p.right = left + a.scale*percent(max(p.to-p.from, shortest))
		left = p.right + gap
	}
}

func (a axis) percentInPass(at int64) percent {
	i, _ := slices.BinarySearchFunc(a.passes, at, func(p pass, at int64) int { return cmp.Compare(p.to, at) })
	p := a.passes[min(i, len(a.passes)-1)]
	fromMiddle := percent(at-p.from) - percent(p.to-p.from)/2
	return p.middle() + a.scale*fromMiddle
}

// timeInPass is the reverse of percentInPass. A pass's margins have the times of its ends.
func (a axis) timeInPass(p pass, at percent) int64 {
	middle := p.from + (p.to-p.from)/2
	return max(p.from, middle+int64((at-p.middle())/a.scale))
}

// gapPath returns a stroke across each gap.
func (a axis) gapPath() string {
	var path []byte
	for i := 1; i < len(a.passes); i++ {
		path = fmt.Appendf(path, "M%d 1H%d", a.passes[i-1].right.units(), a.passes[i].left.units())
	}
	return string(path)
}

// passTicks labels as many passes as there is room for, in their middles. room is how many
// times wider than a plot the axis is drawn.
func (a axis) passTicks(room percent) (ticks []tick) {
	layout, width := "Jan 2 15:04", percent(33)
	from, to := utc(a.from), utc(a.to)
	switch {
	case from.Year() != to.Year():
		layout = time.DateOnly
	case from.YearDay() == to.YearDay():
		layout, width = "15:04", 20
	}
	lastPlace := 100 - 8/room // beyond which a label would run off the plot
	for _, p := range a.passes {
		at := min(p.middle(), lastPlace)
		isClear := len(ticks) == 0 || at-ticks[len(ticks)-1].At >= width/room
		if isClear && at >= p.left {
			ticks = append(ticks, tick{at, utc(a.timeInPass(p, at)).Format(layout)})
		}
	}
	return ticks
}
