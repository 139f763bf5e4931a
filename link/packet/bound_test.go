package packet

import (
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
)

func TestPresetsKeepTheBound(t *testing.T) {
	for _, c := range presets() {
		t.Run(string(c.Name), func(t *testing.T) {
			c = c.withDefaults()
			strict := c.caution(c.strictPreamble())
			t.Logf("%+v: %.1g frames a symbol", strict, c.falseFrameRate(strict))
			testkit.AtMost(t, c.falseFrameRate(strict), 1e-13)
			testkit.AtMost(t, strict.preamble, 32) // what the radios send by default
		})
	}
}

func TestTheWeakestConfigKeepsTheBound(t *testing.T) {
	c := Config{Sync: 0x7E, SyncSize: 1, Tolerance: 2, Sizes: make([]int, mostSizes)}
	testkit.AtMost(t, c.falseFrameRate(c.caution(c.strictPreamble())), 1e-13)
}

func TestAShortPreambleCostsFlips(t *testing.T) {
	// 2 × 33 / 2³² for the sync word, 2 × 9 / 2⁸ for the preamble and 2⁻¹⁶ leave room for 6 tries.
	c := Config{Sync: 0xD391D391, Tolerance: 1, Preamble: 8}.withDefaults()
	testkit.Equal(t, c.caution(c.strictPreamble()).flips, 2)
}

func TestNoiseGivesTheComputedRate(t *testing.T) {
	const size = 400_000
	c := Config{Name: "weak", Sync: 0x2D, Tolerance: 2, Sizes: []int{1}, CRC: CMS()}.withDefaults()
	frames := c.Link().NewDeframer(link.Options{}).PushBits(testkit.Random(testkit.Rand(1), size))
	want := 8 * size * c.falseFrameRate(caution{}) // 14
	testkit.Near(t, float64(len(frames)), want, want/2)
}
