package ao40

import (
	"math"
	"slices"
)

// quantise fills dst with a frame's symbols as the Viterbi decoder takes them, the right way up.
// The median of a sample sets the scale, so that spikes do not. It reports false if half of the
// sample is silent: the code's rate is 0.4, so it needs about half of the symbols.
func quantise(dst []int8, symbols []float32, inverted bool) bool {
	const sampleSize, medianSize = 126, 28
	var sample [sampleSize]float32
	stride := len(symbols) / sampleSize
	sizes := sample[:0]
	for i := range sampleSize {
		if x := symbols[stride*i]; x != 0 {
			sizes = append(sizes, max(x, -x))
		}
	}
	if len(sizes) < sampleSize/2 {
		return false
	}
	slices.Sort(sizes)
	scale := medianSize / float64(sizes[len(sizes)/2])
	if inverted {
		scale = -scale
	}
	for i, x := range symbols {
		// Rounding down keeps the sign of a small symbol; the half that it loses is
		// far below the noise.
		dst[i] = int8(math.Floor(clamp(float64(x) * scale)))
	}
	return true
}

// clamp limits a symbol to what a signed byte holds with either sign.
func clamp(x float64) float64 {
	if x > math.MaxInt8 {
		return math.MaxInt8
	} else if x < -math.MaxInt8 {
		return -math.MaxInt8
	}
	return x
}
