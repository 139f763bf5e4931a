package modem

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// oversampling is the levels a symbol. At four, the line at the baud rate turns by a
	// quarter from one level to the next, so finding it takes no multiplication.
	oversampling = 4
	clockBlock   = 32 // symbols
	blockLevels  = oversampling * clockBlock
	// worstClock is how far a satellite's baud rate may be off. FUNcube-1's is 0.18% fast.
	worstClock = 0.003
)

// A clockStyle says how many blocks to each side the clock looks at. It uses the short
// reach where the signal is strong enough, so that close bursts do not disturb one another.
type clockStyle struct {
	short, long int
	// ceiling limits a level's square, in mean squares. In FSK the timing shows where the
	// level crosses zero, and the peaks are mostly clicks.
	ceiling float32
	// noise is the power of a block's line where there is only noise, as measured.
	noise float32
}

var (
	fskClock = clockStyle{short: 4, long: 12, ceiling: 0.6, noise: 0.00031}
	pskClock = clockStyle{short: 6, long: 28, ceiling: 2.5, noise: 0.0025}
)

// A clock finds the middle of each symbol, from the levels before and after it. It
// needs no time to lock, so a recording may start right before a frame.
//
// The square of the level peaks in the middle of a symbol. So it has a spectral line
// at the baud rate, whose phase is the timing.
type clock struct {
	baud           float64
	ceiling, noise float32
	short, long    *dsp.LineTracker

	levels  dsp.Tape[float32]
	lines   dsp.Tape[complex64] // one for each block
	block   int64               // the next to be read
	strobe  float64             // the last symbol's place among the levels
	strobes dsp.Tape[float64]
}

func newClock(baud float64, style clockStyle) *clock {
	steepest := 2 * math.Pi * worstClock * clockBlock
	return &clock{baud: baud, ceiling: style.ceiling, noise: style.noise, short: dsp.NewLineTracker(style.short, 0), long: dsp.NewLineTracker(style.long, steepest), strobe: -2}
}

func (c *clock) lookahead() float64 { return float64((c.long.Reach()+3)*clockBlock) / c.baud }

func (c *clock) seconds(strobe float64) float64 { return strobe / (oversampling * c.baud) }

func (c *clock) push(out *Symbols, levels []float32) {
	c.levels.Forget(c.block*blockLevels - oversampling*RetrySymbols)
	c.strobes.Forget(c.strobes.End() - RetrySymbols)
	c.lines.Forget(c.block - c.long.Reach())
	c.levels.Add(levels...)
	for start := c.lines.End() * blockLevels; start+blockLevels <= c.levels.End(); start += blockLevels {
		c.lines.Add(lineOf(c.levels.Between(start, start+blockLevels), c.ceiling))
	}
	for ; c.block+c.long.Reach() < c.lines.End(); c.block++ {
		c.readBlock(out)
	}
}

// lineOf measures the line in a block, against the block's own power. So the loud noise
// between bursts counts for no more than a signal does.
func lineOf(levels []float32, ceiling float32) complex64 {
	mean := dsp.Dot(levels, levels) / blockLevels
	if mean == 0 {
		return 0
	}
	most := ceiling * mean
	var sums [oversampling]float32
	for ; len(levels) >= oversampling; levels = levels[oversampling:] {
		for i := range sums {
			sums[i] -= larger(-levels[i]*levels[i], -most)
		}
	}
	return dsp.Scale(complex(sums[0]-sums[2], sums[3]-sums[1]), 1/(mean*blockLevels))
}

func (c *clock) readBlock(out *Symbols) {
	// Noise exceeds the first strength in fewer than 1 block of 1,000.
	present, strong := 10*c.noise, 50*c.noise
	line, long := c.short.At(&c.lines, c.block), c.long.At(&c.lines, c.block)
	// The long reach sees a signal well beyond its ends, so the short one must agree.
	isPresent := line.Strength > present+2*c.noise || long.Strength > present && line.Strength > 3*c.noise
	if line.Strength < strong {
		line = long
	}
	// The line's phase falls by a whole turn as the peak comes a symbol later.
	const toLevels = -oversampling / (2 * math.Pi)
	peak, drift := toLevels*float64(dsp.Angle(line.Mean)), toLevels*float64(line.Slope)/blockLevels
	middle, end := (float64(c.block)+0.5)*blockLevels, float64((c.block+1)*blockLevels)
	first := c.strobe + oversampling
	phase := peak + drift*(first-middle)
	first = phase + oversampling*math.Round((first-phase)/oversampling)
	for strobe := first; strobe < end; strobe += oversampling * (1 + drift) {
		c.strobe = strobe
		c.strobes.Add(strobe)
		out.Soft = append(out.Soft, c.levelAt(strobe))
		out.Times = append(out.Times, c.seconds(strobe))
		out.Present = append(out.Present, isPresent)
	}
}

// levelAt interpolates between the levels, by a cubic.
func (c *clock) levelAt(place float64) float32 {
	place -= float64(c.levels.Start)
	i := int(place)
	if i < 1 || i+2 >= len(c.levels.Items) {
		return 0
	}
	y, t := c.levels.Items[i-1:i+3], float32(place-float64(i))
	return y[1] + t/2*(y[2]-y[0]+t*(2*y[0]-5*y[1]+4*y[2]-y[3]+t*(3*(y[1]-y[2])+y[3]-y[0])))
}

// strobesBetween returns the places of the symbols between two times.
func (c *clock) strobesBetween(from, to float64) []float64 {
	first, _ := slices.BinarySearch(c.strobes.Items, from*oversampling*c.baud)
	end, _ := slices.BinarySearch(c.strobes.Items, to*oversampling*c.baud)
	return c.strobes.Items[first:max(first, end)]
}
