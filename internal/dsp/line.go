package dsp

import (
	"math"
	"math/cmplx"
)

// levelPreference is how much stronger a sloping line must be than the level one, since each
// slope that is tried is a chance for noise.
const levelPreference = 1.3

// A LineTracker follows the phase of a weak spectral line, such as that of a symbol
// clock. Its input is the line's sum over each of a row of blocks. It is safe for
// concurrent use.
//
// It takes the peak of a windowed periodogram, which without the window is the likeliest
// frequency and phase of a tone in white noise (Rife and Boorstyn, 1974). The window is
// even, so the blocks at one distance are taken as a pair, and so are a slope and its opposite.
type LineTracker struct {
	reach  int
	slopes int     // how many are tried from 0 upwards
	step   float64 // between them
	// weights has a row for each group of Lanes slopes, with an item for each distance.
	weights [][]slopeWeights
	gain    float32 // the sum of the window
	noise   float32 // the sum of its squares
}

// slopeWeights are the window at one distance, times the cosine and the sine of the
// angle that each slope of a group reaches there.
type slopeWeights struct{ cos, sin [Lanes]float32 }

// A blockPair is made of the blocks that lie equally far after and before the middle.
type blockPair struct{ sum, difference complex64 }

// slopeSums have, for each slope of a group, the total of the pairs' sums times the cosines,
// and that of their differences times the sines.
type slopeSums struct{ cosReal, cosImag, sinReal, sinImag [Lanes]float32 }

// A Line is what a tracker finds at one block.
type Line struct {
	Mean  complex64 // of the sums around the block
	Slope float32   // in radians a block
	// Strength is the power of the line, where blocks of noise with a power of 1 give 1.
	Strength float32
}

// NewLineTracker returns a tracker that looks at reach blocks to each side, and tries
// slopes of up to steepest radians a block.
func NewLineTracker(reach int, steepest float64) *LineTracker {
	// A slope that is half a step off loses about 0.2 dB.
	t := &LineTracker{reach: reach, step: 1 / float64(max(reach, 1))}
	t.slopes = 1 + int(math.Round(max(steepest, 0)*float64(reach)))
	t.weights = make([][]slopeWeights, Padded(t.slopes)/Lanes)
	for group := range t.weights {
		t.weights[group] = make([]slopeWeights, reach+1)
	}
	for distance := range reach + 1 {
		window := math.Cos(math.Pi / 2 * float64(distance) / float64(reach+1))
		blocks := min(distance+1, 2) // the middle block has no partner
		t.gain += float32(float64(blocks) * window)
		t.noise += float32(float64(blocks) * window * window)

		weight, turn := complex(window, 0), cmplx.Rect(1, t.step*float64(distance))
		for slope := range t.slopes {
			w := &t.weights[slope/Lanes][distance]
			w.cos[slope%Lanes], w.sin[slope%Lanes] = float32(real(weight)), float32(imag(weight))
			weight *= turn
		}
	}
	return t
}

// Reach returns how many blocks the tracker looks ahead.
func (t *LineTracker) Reach() int64 { return int64(t.reach) }

// At returns the line at a block. Blocks that are not on the tape count as zero.
func (t *LineTracker) At(sums *Tape[complex64], block int64) Line {
	const usualPairs = 32 // which stay on the stack
	pairs := appendPairs(make([]blockPair, 0, usualPairs), sums, block, t.Reach())

	var best peak
	var totals slopeSums
	for group, weights := range t.weights {
		first := group * Lanes
		lanes := min(t.slopes-first, Lanes)
		if hasAVX2() {
			correlateAVX2(&totals, pairs, weights)
		} else {
			correlatePortable(&totals, pairs, weights, lanes)
		}
		for lane := range lanes {
			cos := complex(totals.cosReal[lane], totals.cosImag[lane])
			sin := timesMinusI(complex(totals.sinReal[lane], totals.sinImag[lane]))
			slope := first + lane
			if slope == 0 {
				best.offer(cos, levelPreference*Power(cos), 0)
				continue
			}
			rising, falling := cos+sin, cos-sin
			best.offer(rising, Power(rising), slope)
			best.offer(falling, Power(falling), -slope)
		}
	}
	return Line{
		Mean:     Scale(best.sum, 1/t.gain),
		Slope:    float32(float64(best.slope) * t.step),
		Strength: Power(best.sum) / t.noise,
	}
}

// A peak is the best of the slopes that were offered.
type peak struct {
	sum   complex64
	score float32
	slope int // in steps
}

func (p *peak) offer(sum complex64, score float32, slope int) {
	if score > p.score {
		*p = peak{sum: sum, score: score, slope: slope}
	}
}

func appendPairs(pairs []blockPair, sums *Tape[complex64], middle, reach int64) []blockPair {
	pairs = append(pairs, blockPair{sum: sums.At(middle)})
	for distance := int64(1); distance <= reach; distance++ {
		after, before := sums.At(middle+distance), sums.At(middle-distance)
		pairs = append(pairs, blockPair{sum: after + before, difference: after - before})
	}
	return pairs
}

func correlatePortable(sums *slopeSums, pairs []blockPair, weights []slopeWeights, lanes int) {
	weights = weights[:len(pairs)]
	for lane := range min(lanes, Lanes) {
		var cos, sin complex64
		for i := range pairs {
			cos += Scale(pairs[i].sum, weights[i].cos[lane])
			sin += Scale(pairs[i].difference, weights[i].sin[lane])
		}
		sums.cosReal[lane], sums.cosImag[lane] = real(cos), imag(cos)
		sums.sinReal[lane], sums.sinImag[lane] = real(sin), imag(sin)
	}
}
