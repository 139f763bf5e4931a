package soft

import (
	"math"
	"slices"
)

// ScaleToBytes fills dst with clean symbols as a Viterbi decoder takes them, the right way up. The median
// of a sample sets the scale, so that spikes do not. It reports false if half of the sample is
// silent, which no code here makes up for.
func ScaleToBytes(dst []int8, symbols []float32, inverted bool) bool {
	const sampleSize, medianSize = 126, 28
	var sample [sampleSize]float32
	count := min(sampleSize, len(symbols))
	stride := len(symbols) / max(count, 1)
	sizes := sample[:0]
	for i := range count {
		if x := symbols[stride*i]; x != 0 {
			sizes = append(sizes, max(x, -x))
		}
	}
	if len(sizes) < max(count/2, 1) {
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
		dst[i] = int8(math.Floor(Clamp(float64(x) * scale)))
	}
	return true
}

// Clamp limits a symbol to what a signed byte holds with either sign.
func Clamp(x float64) float64 {
	if x > math.MaxInt8 {
		return math.MaxInt8
	} else if x < -math.MaxInt8 {
		return -math.MaxInt8
	}
	return x
}
