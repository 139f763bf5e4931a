package survey

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// The finest look averages so many bins, and each further one twice as many.
	finestWindow = 8
	// The window moves on by a quarter of its width.
	stridesInWindow = 4
	// A hill must rise by so many standard deviations of the noise in its window, and by this
	// much in any case, as natural logarithms. The second is for the ripple of a receiver's filters.
	hillSigmas, leastRise = 6.5, 0.2
	// The foot of a hill is the lowest point before the level has not fallen for so many strides.
	patience      = 3 * stridesInWindow
	narrowestHill = 2.5 // strides
	// edgeDepth is how far below its top a strong signal's edges are taken: 15 dB.
	edgeDepth = 30
	// dynamicRange is how far below the densest signal another is still seen: 50 dB.
	dynamicRange = 1e5
	// mostBands bounds the work on a spectrum that is full of hills.
	mostBands = 128
)

// A hillFinder finds signals by their topographic prominence: how far the smoothed spectrum
// rises above the higher of its two feet. That needs no noise floor, so it works on the slopes
// and in the passband of any receiver. It looks through ever wider windows, since a narrow
// signal needs a fine look, and a weak wide one a coarse look.
type hillFinder struct {
	sums   []float32 // the power in each stride
	cells  []float32 // the same, after any padding
	levels []float32 // the power in the window that starts there
	lows   []float32 // the least level in each stretch
}

// A look is the spectrum through a window of one width.
type look struct {
	*hillFinder
	axis   axis
	stride int     // in bins
	rise   float32 // the least ratio of a top to its foot
}

// appendBands takes the sum of so many transforms.
func (f *hillFinder) appendBands(bands []Band, power []float32, axis axis, transforms int) []Band {
	f.sums = appendPairSums(f.sums[:0], power)
	// A recording with no noise has hills in its rounding errors.
	dsp.AddConstant(f.sums, largest(f.sums)/dynamicRange)
	// Audio has nothing below 0 Hz, so a window may reach out there.
	padding := 0
	if axis.lowest == 0 {
		padding = stridesInWindow
	}
	for window := finestWindow; window <= len(power)/2; window *= 2 {
		stride := window / stridesInWindow
		f.cells = append(f.cells[:0], make([]float32, padding)...)
		f.cells = append(f.cells, f.sums...)
		f.levels = slices.Grow(f.levels[:0], len(f.cells))[:len(f.cells)-stridesInWindow+1]
		for i := range f.levels {
			cells := f.cells[i : i+stridesInWindow]
			f.levels[i] = cells[0] + cells[1] + cells[2] + cells[3]
		}
		l := look{hillFinder: f, axis: axis, stride: stride, rise: leastRatio(window * transforms)}
		l.axis.lowest -= float64(padding*stride) * axis.binWidth
		bands = l.addHills(bands)
		f.sums = appendPairSums(f.sums[:0], f.sums)
	}
	return dropSidelobes(addTwins(dropSidelobes(bands)))
}

func largest(powers []float32) (most float32) {
	for _, power := range powers {
		if power > most {
			most = power
		}
	}
	return most
}

func smallest(powers []float32) float32 {
	// Powers are not negative, so their bits have their order, and compare with no branch.
	least := math.Float32bits(powers[0])
	for _, power := range powers {
		least = min(least, math.Float32bits(power))
	}
	return math.Float32frombits(least)
}

// appendPairSums appends the sum of each two numbers. dst may start where they do.
func appendPairSums(dst, numbers []float32) []float32 {
	for i := 0; i+1 < len(numbers); i += 2 {
		dst = append(dst, numbers[i]+numbers[i+1])
	}
	return dst
}

// leastRatio returns the rise that noise does not reach, in a sum of so many bins.
func leastRatio(bins int) float32 {
	// Under a Hann window, two neighbouring bins count as about one.
	independent := float64(bins) / 2
	return float32(math.Exp(max(hillSigmas/math.Sqrt(independent), leastRise)))
}

func (l look) addHills(bands []Band) []Band {
	// A top must stand out of the stretch around it, which rules out nearly all of noise at
	// once. A hill that is far wider than the stretch is left to a coarser look.
	const stretch = 32
	l.lows = l.lows[:0]
	for levels := range slices.Chunk(l.levels, stretch) {
		l.lows = append(l.lows, smallest(levels))
	}
	for i := range l.lows {
		least := l.rise * smallest(l.lows[max(i-1, 0):min(i+2, len(l.lows))])
		for at, level := range l.levels[i*stretch : min((i+1)*stretch, len(l.levels))] {
			if level > least && l.isSummit(i*stretch+at) {
				bands = l.addIfHill(bands, i*stretch+at)
			}
		}
	}
	return bands
}

func (l look) addIfHill(bands []Band, top int) []Band {
	base := max(l.foot(top, -1), l.foot(top, 1))
	if l.levels[top] <= l.rise*base {
		return bands
	}
	// A window makes any signal about as wide as itself. A narrower top is where it spans two.
	hill := l.measure(top, base)
	if hill.Width() <= narrowestHill*float64(l.stride)*l.axis.binWidth {
		return bands
	}
	bands = addHill(bands, hill)
	if len(bands) > mostBands {
		bands = dropSidelobes(bands)
		bands = bands[:min(len(bands), mostBands/2)]
	}
	return bands
}

func (l look) isSummit(top int) bool {
	aboveLast := top == 0 || l.levels[top] > l.levels[top-1]
	aboveNext := top == len(l.levels)-1 || l.levels[top] >= l.levels[top+1]
	return aboveLast && aboveNext
}

// foot returns the lowest level in one direction, before a higher top or a plain.
func (l look) foot(top, direction int) float32 {
	lowest, lowestAt := l.levels[top], top
	for i := top + direction; (i-lowestAt)*direction <= patience; i += direction {
		if i < 0 || i >= len(l.levels) || l.levels[i] > l.levels[top] {
			break
		}
		if l.levels[i] < lowest {
			lowest, lowestAt = l.levels[i], i
		}
	}
	return lowest
}

// measure returns the band of the hill that rises from base to a top.
func (l look) measure(top int, base float32) Band {
	excess := l.levels[top] - base
	// A strong signal ends edgeDepth below its top, and a weak one at a quarter of its height.
	// Between those, it ends where it is as strong as the noise.
	edge := base + max(excess/edgeDepth, min(excess/4, base))
	first, last := top, top
	for first > 0 && l.levels[first-1] > edge {
		first--
	}
	for last < len(l.levels)-1 && l.levels[last+1] > edge {
		last++
	}
	var power float64
	for _, cell := range l.cells[first : last+stridesInWindow] {
		power += float64(cell - base/stridesInWindow)
	}
	// The windows at the edges reach out beyond the signal, by about a stride and a half.
	const overhang = 1.5
	low := l.axis.frequency((float64(first) + overhang) * float64(l.stride))
	high := l.axis.frequency((float64(last+stridesInWindow) - overhang) * float64(l.stride))
	power = max(power, float64(excess))
	window := float64(l.stride * stridesInWindow)
	return Band{Low: low, High: high, Power: power, Lobe: high - low, LobePower: power, base: float64(base) / window}
}
