package soft

import (
	"cmp"
	"slices"

	"github.com/satcodec/satcodec/fec"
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

// DecodeErasing corrects a CCSDS Reed-Solomon word with the first 2, 4, … of its
// weakest bytes erased, and reports whether any try worked.
func DecodeErasing(word []byte, weakest []int) bool {
	for n := 2; n <= len(weakest); n += 2 {
		if _, err := fec.CCSDS().Decode(word, weakest[:n]); err == nil {
			return true
		}
	}
	return false
}
