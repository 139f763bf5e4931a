package modem

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

// tiny keeps a divisor from being zero, as it would be in silence.
const tiny = 1e-30

// zeroed returns a slice of n zeros, in the storage of s if that has room.
func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}

// resized returns a slice of n items of any value, in the storage of s if that has room.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// clamp limits a number's size.
func clamp[F float32 | float64](x, limit F) F { return min(max(x, -limit), limit) }

// larger is max without a branch, for finite numbers of similar size.
func larger(a, b float32) float32 { return (a + b + dsp.Abs(a-b)) / 2 }

func largestOf(a, b, c, d float32) float32 { return larger(larger(a, b), larger(c, d)) }

func sign(x float32) float32 {
	if x > 0 {
		return 1
	}
	return -1
}

// symbolOf returns a bit of a pattern as ±1.
func symbolOf(pattern, bit int) float32 { return float32(pattern>>bit&1)*2 - 1 }

// slidingSum replaces each number with a weighted sum of those within reach. Two plain
// sums in a row make the weights a triangle.
func slidingSum[N float32 | complex64](x []N, reach int, scratch *[]N) {
	half := max(reach/2, 1)
	for range 2 {
		*scratch = append((*scratch)[:0], x...)
		old := *scratch
		var sum N
		for _, v := range old[:min(half, len(old))] {
			sum += v
		}
		for i := range x {
			if i+half < len(old) {
				sum += old[i+half]
			}
			x[i] = sum
			if i >= half {
				sum -= old[i-half]
			}
		}
	}
}

// slidingMean replaces each number with the mean of those within reach. The numbers come
// multiplied by their weights, which it uses up.
func slidingMean(weighted, weights []float32, reach int, scratch *[]float32) {
	slidingSum(weighted, reach, scratch)
	slidingSum(weights, reach, scratch)
	for k, weight := range weights {
		weighted[k] /= weight
	}
}

func fill(x []float32, value float32) {
	for i := range x {
		x[i] = value
	}
}

// forgetHistory lets a long tape's items before a number go, and with them the memory
// that a long burst took.
func forgetHistory[T any](t *dsp.Tape[T], before int64) {
	n := int(min(before, t.End()) - t.Start)
	if n <= len(t.Items)/3 {
		return // too few to be worth moving the rest
	}
	kept := t.Items[n:]
	if cap(t.Items) > 3*len(kept) {
		t.Items = nil
	}
	t.Items = append(t.Items[:0], kept...)
	t.Start += int64(n)
}

// isPositive returns 1 or 0, without a branch. Zero counts by its sign.
func isPositive(x float32) int { return int(math.Float32bits(-x) >> 31) }

// extend lengthens a slice by n items of any value, and returns those.
func extend[T any](s *[]T, n int) []T {
	start := len(*s)
	*s = slices.Grow(*s, n)[:start+n]
	return (*s)[start:]
}
