package dsp

import (
	"math"
	"math/cmplx"
)

// A LineTracker follows the phase of a weak spectral line, such as that of a symbol
// clock. Its input is the line's sum over each of a row of blocks.
type LineTracker struct {
	reach   int
	slopes  []float32
	weights [][]complex64 // for each slope: a window that turns back by it
	gain    float32       // the sum of a window
	noise   float32       // the sum of its squares
}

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
	t := &LineTracker{reach: reach, slopes: []float32{0}}
	// A slope that is half a step off loses about 0.2 dB.
	step := 1 / float64(reach)
	for slope := step; slope < steepest+step/2; slope += step {
		t.slopes = append(t.slopes, float32(slope), float32(-slope))
	}
	t.weights = make([][]complex64, len(t.slopes))
	for i := -reach; i <= reach; i++ {
		weight := math.Cos(math.Pi / 2 * float64(i) / float64(reach+1))
		t.gain += float32(weight)
		t.noise += float32(weight * weight)
		for s, slope := range t.slopes {
			t.weights[s] = append(t.weights[s], complex64(cmplx.Rect(weight, -float64(slope)*float64(i))))
		}
	}
	return t
}

// Reach returns how many blocks the tracker looks ahead.
func (t *LineTracker) Reach() int64 { return int64(t.reach) }

// At returns the line at a block. Blocks that are not on the tape count as zero.
func (t *LineTracker) At(sums *Tape[complex64], block int64) Line {
	// A slope must be clearly better than none, since each one tried is a chance for noise.
	const preference = 1.3
	first := max(block-t.Reach(), sums.Start)
	window := sums.Between(first, block+t.Reach()+1)
	var best Line
	var bestScore float32
	for s, weights := range t.weights {
		var sum complex64
		weights = weights[first-block+t.Reach():][:len(window)]
		for i, z := range window {
			sum += Mul(z, weights[i])
		}
		score := Power(sum)
		if s == 0 {
			score *= preference
		}
		if score > bestScore {
			best, bestScore = Line{Scale(sum, 1/t.gain), t.slopes[s], Power(sum) / t.noise}, score
		}
	}
	return best
}
