package modem

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// oversampling is the levels a symbol. At four, the line at the baud rate turns by a
	// quarter from one level to the next.
	oversampling = 4
	// The clock sets its timing once in a block of so many symbols.
	clockBlock  = 32
	blockLevels = oversampling * clockBlock
	// It measures the line in each half of a block. Over a whole one, the line of a clock
	// that is 1% off would turn so far as to lose 1.5 dB.
	halfLevels = blockLevels / 2
)

// The strengths of the clock's line are powers, in units of what noise gives on average.
// Noise exceeds a strength s with a chance of exp(-s) at each baud rate that is tried.
const (
	// Over the short reach alone, this shows a signal.
	presentInShort = 12
	// So does this over the long reach. That sees a signal well beyond its ends, so the
	// short one must agree.
	presentInLong, agreesInShort = 11, 3
	// With this, the short reach gives the timing to a fiftieth of a symbol.
	enoughInShort = 50
)

// A clockStyle suits the clock to a modulation.
type clockStyle struct {
	// short and long are the blocks to each side that the clock looks at. It uses the short
	// reach where the signal is strong enough, so that close bursts do not disturb one another.
	short, long int
	// ahead cuts the long reach into the future, which holds frames up.
	ahead int
	// ceiling limits a level's square, in mean squares. In FSK the timing shows where the
	// level crosses zero, and the peaks are mostly clicks.
	ceiling float32
	// noise is the power of a block's line where there is only noise, as measured.
	noise float32
}

var (
	fskClock = clockStyle{short: 4, long: 12, ahead: 12, ceiling: 0.6, noise: 0.00031}
	// Coded BPSK is copied far deeper in noise.
	pskClock = clockStyle{short: 6, long: 36, ahead: 22, ceiling: 2.5, noise: 0.0025}
)

// A clock finds the middle of each symbol, from the levels before and after it. It
// needs no time to lock, so a recording may start right before a frame.
//
// It is Oerder and Meyr's estimator ("Digital filter and square timing recovery", 1988).
// The square of the level peaks in the middle of a symbol. So it has a spectral line at the
// baud rate, whose phase is the timing.
type clock struct {
	baud        float64
	style       clockStyle
	short, long lineWindow
	search      *slopeSearch
	slope       float64 // of the line's phase, in radians a half block
	believed    bool    // the slope is a signal's, and not the best that noise offered

	levels  dsp.Tape[float32]
	squares [blockLevels]float32
	lines   dsp.Tape[complex64] // one for each half block
	block   int64               // the next to be read
	strobe  float64             // the last symbol's place among the levels
	strobes dsp.Tape[float64]
	present dsp.Tape[bool] // for each block

	// The first and the last block of the latest signal, over its gaps of up to [RetrySymbols].
	signalStart, signalEnd int64
}

func newClock(baud float64, style clockStyle) *clock {
	c := &clock{baud: baud, style: style, strobe: -oversampling / 2, signalEnd: math.MinInt32}
	c.short = newLineWindow(style.short, style.short, style.noise)
	c.long = newLineWindow(style.long, style.ahead, style.noise)
	c.search = newSlopeSearch(&c.long)
	return c
}

func (c *clock) lookahead() float64 {
	const spareBlocks = 3 // the one that is read, and those that are not yet whole
	return float64((c.style.ahead+spareBlocks)*clockBlock) / c.baud
}

// levelSeconds returns the time from one level to the next.
func (c *clock) levelSeconds() float64 { return 1 / (oversampling * c.baud) }

// advance appends the symbols that the levels on the tape complete.
func (c *clock) advance(out *Symbols) {
	for start := c.lines.End() * halfLevels; start+blockLevels <= c.levels.End(); start += blockLevels {
		c.measureLines(c.levels.Between(start, start+blockLevels))
	}
	for ; 2*(c.block+int64(c.style.ahead)) < c.lines.End(); c.block++ {
		c.readBlock(out)
	}
	c.lines.Forget(2 * (c.block - int64(c.style.long)))
}

// oldestWanted returns the first block that a retry may ask for.
func (c *clock) oldestWanted() int64 {
	const (
		least = RetrySymbols / clockBlock
		most  = MaxRetrySymbols / clockBlock
		lead  = 2048 / clockBlock // a weak signal may begin well before it shows
	)
	if c.block-c.signalEnd > least {
		return c.block - least
	}
	return min(max(c.signalStart-lead, c.block-most), c.block-least)
}

// forget lets all before a block go.
func (c *clock) forget(block int64) {
	forgetHistory(&c.levels, block*blockLevels)
	forgetHistory(&c.strobes, c.strobes.End()-(c.block-block)*clockBlock)
	c.present.Forget(block)
}

// baudCosine and baudSine are a cycle a symbol, over half a block. The sine is negated, as
// in a Fourier transform.
var (
	baudCosine = slices.Repeat([]float32{1, 0, -1, 0}, halfLevels/oversampling)
	baudSine   = slices.Repeat([]float32{0, -1, 0, 1}, halfLevels/oversampling)
)

// measureLines measures the line in a block, against the block's own power. So the loud
// noise between bursts counts for no more than a signal does.
func (c *clock) measureLines(levels []float32) {
	power := dsp.Dot(levels, levels) / blockLevels
	dsp.ClippedSquares(c.squares[:], levels, 1/(power+tiny), c.style.ceiling)
	for start := 0; start < blockLevels; start += halfLevels {
		half := c.squares[start : start+halfLevels]
		line := complex(dsp.Dot(half, baudCosine), dsp.Dot(half, baudSine))
		c.lines.Add(dsp.Scale(line, 1.0/blockLevels))
	}
}

func (c *clock) readBlock(out *Symbols) {
	// The long reach changes little from one block to the next.
	const blocksASearch = 4
	if c.block%blocksASearch == 0 {
		c.slope, c.believed = c.search.at(&c.lines, c.block)
	}
	long := c.long.at(&c.lines, c.block, c.slope)
	shortSlope := 0.0
	if c.believed {
		shortSlope = c.slope
	}
	short := c.short.at(&c.lines, c.block, shortSlope)

	bothAgree := long.strength > presentInLong && short.strength > agreesInShort
	present := short.strength > presentInShort || bothAgree
	c.notePresence(present)
	if short.strength >= enoughInShort {
		c.placeStrobes(out, short, present)
	} else {
		c.placeStrobes(out, long, present)
	}
}

func (c *clock) notePresence(present bool) {
	c.present.Add(present)
	if !present {
		return
	}
	if c.block-c.signalEnd > RetrySymbols/clockBlock {
		c.signalStart = c.block
	}
	c.signalEnd = c.block
}

// placeStrobes appends the block's symbols, at the timing that a line gives.
func (c *clock) placeStrobes(out *Symbols, line clockLine, present bool) {
	// The line's phase falls by a whole turn as the peak comes a symbol later.
	const levelsARadian = -oversampling / (2 * math.Pi)
	peak := levelsARadian * float64(dsp.Angle(line.sum))
	drift := levelsARadian * line.slope / halfLevels
	middle := (float64(c.block) + 0.5) * blockLevels
	end := float64((c.block + 1) * blockLevels)

	// The first strobe is at the peak that is nearest to a symbol after the last one.
	expected := c.strobe + oversampling
	peak += drift * (expected - middle)
	first := peak + oversampling*math.Round((expected-peak)/oversampling)
	step := oversampling / (1 - drift)
	count := int(math.Ceil((end - first) / step))

	strobes := extend(&c.strobes.Items, count)
	soft := extend(&out.Soft, count)
	times := extend(&out.Times, count)
	presence := extend(&out.Present, count)
	levelSeconds := c.levelSeconds()
	strobe := first
	for i := range strobes {
		strobes[i] = strobe
		times[i] = strobe * levelSeconds
		presence[i] = present
		strobe += step
	}
	c.strobe = strobes[count-1]
	c.interpolate(soft, strobes, 0)
}

// interpolate sets dst to the level at each place plus a shift, by a Catmull-Rom spline.
func (c *clock) interpolate(dst []float32, places []float64, shift float64) {
	levels := c.levels.Items
	shift -= float64(c.levels.Start)
	dst = dst[:len(places)]
	for k, place := range places {
		place += shift
		i := int(place)
		if i < 1 || i+2 >= len(levels) {
			dst[k] = 0
			continue
		}
		y := levels[i-1 : i+3]
		t := float32(place - float64(i))
		linear := y[2] - y[0]
		cubic := 3*(y[1]-y[2]) + y[3] - y[0]
		square := y[0] + y[2] - 2*y[1] - cubic
		dst[k] = y[1] + t/2*(linear+t*(square+t*cubic))
	}
}

// strobesBetween returns the places of the symbols between two times.
func (c *clock) strobesBetween(from, to float64) []float64 {
	first, _ := slices.BinarySearch(c.strobes.Items, from*oversampling*c.baud)
	end, _ := slices.BinarySearch(c.strobes.Items, to*oversampling*c.baud)
	return c.strobes.Items[first:max(first, end)]
}

func (c *clock) isPresent(place float64) bool { return c.present.At(int64(place) / blockLevels) }

// countPresent returns at how many of some places a signal was present.
func (c *clock) countPresent(places []float64) (count int) {
	for _, place := range places {
		if c.isPresent(place) {
			count++
		}
	}
	return count
}
