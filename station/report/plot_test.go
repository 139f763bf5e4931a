package report

import (
	"math"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// A damaged float can have any size, and its line must stay within the plot.
func TestValuesOfAnySizeStayInThePlot(t *testing.T) {
	const tiny, huge = math.SmallestNonzeroFloat64, math.MaxFloat64
	for name, c := range map[string]struct{ low, middle, high float64 }{
		"ordinary":      {7, 7.5, 8},
		"tiny":          {0, tiny, 2 * tiny},
		"tiny, signed":  {-tiny, 0, tiny},
		"huge":          {0, huge / 2, huge},
		"huge, signed":  {-huge, 0, huge},
		"huge, below 0": {-huge, -huge / 2, 0},
		"neighbours":    {1<<53 - 2, 1<<53 - 1, 1 << 53},
	} {
		t.Run(name, func(t *testing.T) {
			testkit.Equal(t, unitsBelowTop(c.high, c.low, c.high), 0)
			testkit.Equal(t, unitsBelowTop(c.middle, c.low, c.high), plotHeight/2)
			testkit.Equal(t, unitsBelowTop(c.low, c.low, c.high), plotHeight)
		})
	}
}
