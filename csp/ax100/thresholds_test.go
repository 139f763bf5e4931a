package ax100_test

import (
	"testing"

	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// The marker may have 8 wrong bits, and the whole header 11.
func TestHeaderThresholds(t *testing.T) {
	for _, c := range []struct{ marker, length, frames int }{{8, 0, 1}, {9, 0, 0}, {8, 3, 1}, {8, 4, 0}} {
		symbols := fec.AppendSymbols(nil, testkit.Must(ax100.Encode(testkit.Random(testkit.Rand(1), 50))))
		for i := range c.marker {
			symbols[3*i] *= -1
		}
		for i := range c.length {
			symbols[32+i] *= -0.1
		}
		testkit.Equal(t, len(new(ax100.Deframer).Push(symbols)), c.frames)
	}
}

func TestSizesAndMarker(t *testing.T) {
	for size, fits := range map[int]bool{0: false, 1: true, 223: true, 224: false} {
		bits, err := ax100.Encode(make([]byte, size))
		if !fits {
			testkit.MustRefuse(t, err)
			continue
		}
		testkit.OK(t, err)
		testkit.Equal(t, bits[:4], testkit.Hex("930b51de"))
	}
}

// With 22 wrong bytes, a word decodes only if all 6 flips are right. Retries need a header
// with at most 6 errors.
func TestRetryThresholds(t *testing.T) {
	for headerErrors, frames := range map[int]int{6: 1, 7: 0} {
		symbols := fec.AppendSymbols(nil, testkit.Must(ax100.Encode(testkit.Random(testkit.Rand(1), 167))))
		for i := range headerErrors {
			symbols[3*i] *= -1
		}
		for i := range 22 {
			symbols[56+41*i] *= -1
			if i < 6 {
				symbols[56+41*i] /= 10
			}
		}
		testkit.Equal(t, len(new(ax100.Deframer).Push(symbols)), frames)
	}
}
