package soft

import (
	"cmp"
	"slices"
)

// Weakest returns the n positions of least confidence, the weakest first.
func Weakest[C cmp.Ordered](dst []int, confidence []C, n int) []int {
	dst = dst[:0]
	for i, c := range confidence {
		at := len(dst)
		for at > 0 && c < confidence[dst[at-1]] {
			at--
		}
		if at < n {
			dst = slices.Insert(dst[:min(len(dst), n-1)], at, i)
		}
	}
	return dst
}
