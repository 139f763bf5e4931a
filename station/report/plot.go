package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
)

// The size of a plot's drawing, in its own units.
const (
	plotWidth  = 1000
	plotHeight = 200
)

// A plot is a field that changes: a line, or bands if its values are states.
type plot struct {
	Name, Unit, Latest, Caption, Gaps string
	Ticks                             []tick

	Line, Dots, Low, High string
	Bands                 []band
}

// A band is the spans of time in one state.
type band struct {
	Name, Path string
	Colour     int
}

func extremes(points []point) (low, high float64) {
	low, high = points[0].value, points[0].value
	for _, p := range points {
		low, high = min(low, p.value), max(high, p.value)
	}
	return low, high
}

func (f *field) kept() thinned {
	if !f.timed {
		return thinned{points: f.points(), longestJoin: math.MaxInt64}
	}
	return f.thinned(f.stored)
}

func (f *field) plot(kept thinned, x axis) plot {
	p := plot{Name: f.name, Unit: string(f.latest.Unit), Latest: spellReading(&f.latest)}
	p.Caption, p.Ticks, p.Gaps = x.caption(), x.ticks(), x.gapPath()
	if f.stored && f.timed {
		p.Caption = "stored samples, as taken " + p.Caption
	}
	if len(f.states) > 0 && len(f.states) <= mostStates {
		p.Bands = f.bands(kept, x)
		return p
	}
	low, high := extremes(kept.points)
	p.Low, p.High = spellApart(low, high), spellApart(high, low)
	p.Line, p.Dots = kept.paths(x, low, high)
	return p
}

// paths returns the line through the points, and a dot for each piece of it that is too short to see.
func (t thinned) paths(x axis, low, high float64) (line, dots string) {
	const shortestSeen = 10
	var lineText, dotText []byte
	var startX, startY, reach int // of the present piece
	for i, p := range t.points {
		px, py := x.units(p.at), unitsBelowTop(p.value, low, high)
		if i == 0 || t.hasGapAfter(i-1) {
			lineText = fmt.Appendf(lineText, "M%d %dh0", px, py)
			startX, startY, reach = px, py, 0
		} else {
			lineText = fmt.Appendf(lineText, "L%d %d", px, py)
			reach = max(reach, px-startX, py-startY, startY-py)
		}
		if t.hasGapAfter(i) && reach < shortestSeen {
			dotText = fmt.Appendf(dotText, "M%d %dh0", px, py)
		}
	}
	return string(lineText), string(dotText)
}

// unitsBelowTop places a value in a plot that reaches from low to high.
func unitsBelowTop(value, low, high float64) int {
	// Scaling first keeps the differences of huge values finite.
	scale := max(math.Abs(low), math.Abs(high))
	belowTop := high/scale - value/scale
	span := high/scale - low/scale
	return int(math.Round(plotHeight * belowTop / span))
}

// hasGapAfter is true of the last point too.
func (t thinned) hasGapAfter(i int) bool {
	return i == len(t.points)-1 || t.points[i+1].at-t.points[i].at > t.longestJoin
}

func (f *field) bands(kept thinned, x axis) (bands []band) {
	const colours = 8
	paths := map[float64]string{}
	for points := kept.points; len(points) > 0; {
		start := points[0]
		var end int64
		end, points = firstSpan(points, kept.longestJoin)
		const narrowest = 12
		left := min(x.units(start.at), plotWidth-narrowest)
		width := max(x.units(end)-left, narrowest)
		paths[start.value] += fmt.Sprintf("M%d 1h%d", left, width)
	}
	for _, value := range slices.Sorted(maps.Keys(paths)) {
		name := satcodec.Text(cmp.Or(f.states[value], spellNumber(value))).String()
		// Several values may have one name, as OrigamiSat-1's errors do.
		if i := slices.IndexFunc(bands, func(b band) bool { return b.Name == name }); i >= 0 {
			bands[i].Path += paths[value]
		} else {
			bands = append(bands, band{Name: name, Path: paths[value], Colour: len(bands) % colours})
		}
	}
	return bands
}

// firstSpan returns when the state of the first point ends, and the points that are left.
// It lasts until the next state begins, or until the last point before a gap.
func firstSpan(points []point, gap int64) (end int64, rest []point) {
	end = points[0].at
	for i := 1; i < len(points); i++ {
		if points[i].at-end > gap {
			return end, points[i:]
		}
		end = points[i].at
		if points[i].value != points[0].value {
			return end, points[i:]
		}
	}
	return end, nil
}

func spellNumber(x float64) string { return spellApart(x, math.NaN()) }

// spellApart gives a whole number in full, and any other with five digits, or as many
// more as tell it from another.
func spellApart(x, other float64) string {
	const (
		usualDigits  = 5
		mostDigits   = 17   // these tell any two float64 apart
		withExponent = 1e15 // from here on, even a whole number has one
	)
	magnitude := math.Abs(x)
	if x == math.Trunc(x) && magnitude < withExponent {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	digits := usualDigits
	if magnitude >= 1 && magnitude < withExponent {
		wholeDigits := int(math.Log10(magnitude)) + 1
		digits = max(digits, wholeDigits)
	}
	spell := func(v float64) string { return strconv.FormatFloat(v, 'g', digits, 64) }
	for digits < mostDigits && spell(x) == spell(other) {
		digits++
	}
	return spell(x)
}

func spellReading(r *satcodec.Reading) string {
	s := satcodec.Text(r.Text).String()
	isState := r.Text != "" && r.Unit == ""
	switch {
	case r.HasValue() && !isState:
		s = strings.TrimSpace(spellNumber(r.Value) + " " + string(r.Unit) + " " + s)
	case r.Text != "": // it says all
	case r.Raw.Encoding != 0:
		s = "raw " + r.Raw.String()
	default:
		s = "no value"
	}
	if r.Stale {
		s += " (stale)"
	}
	return s
}
