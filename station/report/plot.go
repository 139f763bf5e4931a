package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
)

// The size of a plot's drawing, in its own units.
const (
	plotWidth  = 1000
	plotHeight = 200
)

// A plot is a field that changes: a line, or bands if its values are states.
type plot struct {
	Name, Unit, Latest, Caption string
	Ticks                       []tick

	Line, Low, High string
	Bands           []band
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

func (f *field) plot(points []point, x axis) plot {
	p := plot{Name: f.name, Unit: string(f.latest.Unit), Latest: spellReading(&f.latest), Caption: x.caption(), Ticks: x.ticks()}
	if f.stored && f.timed {
		p.Caption = "stored samples, as taken " + p.Caption
	}
	if len(f.states) > 0 && len(f.states) <= mostStates {
		p.Bands = f.bands(points, x)
		return p
	}
	low, high := extremes(points)
	p.Low, p.High = spellApart(low, high), spellApart(high, low)
	var line []byte
	gap := f.longestJoin(points)
	for i, pt := range points {
		// The halves keep the difference of two huge values finite.
		belowTop := high/2 - pt.value/2
		span := high/2 - low/2
		y := int(math.Round(plotHeight * belowTop / span))
		if i == 0 || pt.at-points[i-1].at > gap {
			line = fmt.Appendf(line, "M%d %dh0", x.units(pt.at), y) // h0 shows a lone point as a dot
		} else {
			line = fmt.Appendf(line, "L%d %d", x.units(pt.at), y)
		}
	}
	p.Line = string(line)
	return p
}

// longestJoin returns the longest step that a line may bridge. A longer one is a gap,
// such as that between two passes.
func (f *field) longestJoin(points []point) int64 {
	const longestPass = 20 * time.Minute
	if !f.timed {
		return math.MaxInt64
	}
	join := longestPass.Milliseconds()
	if f.stored {
		var steps []int64
		for i := 1; i < len(points); i++ {
			steps = append(steps, points[i].at-points[i-1].at)
		}
		slices.Sort(steps)
		median := steps[len(steps)/2]
		join = 3 * median
	}
	// Thinning puts neighbours up to two buckets apart.
	bucket := int64(1) << f.shift
	return max(join, 2*bucket)
}

func (f *field) bands(points []point, x axis) (bands []band) {
	const colours = 8
	paths := map[float64]string{}
	gap := f.longestJoin(points)
	for len(points) > 0 {
		start := points[0]
		var end int64
		end, points = firstSpan(points, gap)
		const narrowest = 5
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
