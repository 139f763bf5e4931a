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

// A plot's drawing is 1000 units wide, and this many high.
const plotHeight = 200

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
		y := int(math.Round(plotHeight * (high/2 - pt.value/2) / (high/2 - low/2)))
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
		join = 3 * steps[len(steps)/2]
	}
	// Thinning puts neighbours up to two buckets apart.
	return max(join, 2<<f.shift)
}

func (f *field) bands(points []point, x axis) (bands []band) {
	const colours = 8
	paths := map[float64]string{}
	gap := f.longestJoin(points)
	for i := 0; i < len(points); {
		start := points[i]
		end := start.at
		for i++; i < len(points) && points[i].at-end <= gap; i++ {
			end = points[i].at
			if points[i].value != start.value {
				break
			}
		}
		const narrowest = 5
		left := min(x.units(start.at), 1000-narrowest)
		paths[start.value] += fmt.Sprintf("M%d 1h%d", left, max(x.units(end)-left, narrowest))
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

func spellNumber(x float64) string { return spellApart(x, math.NaN()) }

// spellApart gives a whole number in full, and any other with five digits, or as many
// more as tell it from another.
func spellApart(x, other float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	digits := 5
	if magnitude := math.Abs(x); magnitude >= 1e5 && magnitude < 1e15 {
		digits = int(math.Log10(magnitude)) + 1
	}
	for digits < 17 && strconv.FormatFloat(x, 'g', digits, 64) == strconv.FormatFloat(other, 'g', digits, 64) {
		digits++
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

func spellReading(r *satcodec.Reading) string {
	s := satcodec.Text(r.Text).String()
	switch {
	case r.HasValue() && (r.Text == "" || r.Unit != ""):
		s = strings.TrimSpace(spellNumber(r.Value) + " " + string(r.Unit) + " " + s)
	case r.Text != "":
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
