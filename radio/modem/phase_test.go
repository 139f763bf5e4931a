package modem

import (
	"fmt"
	"math"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// The phase detector starts with a timing and an index that are off, and must end with those
// that were sent.
func TestPhaseDetectorRefinesItsEstimates(t *testing.T) {
	const symbols, index, assumedIndex = 2000, 0.6, 0.55
	c := Config{Modulation: satcodec.FSK, Baud: 4800, Rate: 48000, IQ: true, Index: index}
	sent := testkit.Must(NewModulator(c)).Append(nil, testkit.Random(testkit.Rand(1), symbols/8))
	d := testkit.Must(NewDemodulator(c))
	d.Push(channel.Channel{Rate: 48000, IQ: true, Noise: channel.EbN0(12, c.Baud)}.Apply(sent))
	d.Close()

	for _, late := range []float64{-0.2, 0.2} {
		t.Run(fmt.Sprint(late, " symbols late"), func(t *testing.T) {
			const first, count = 100, symbols - 200
			middleOf := func(k int) float64 { return oversampling * (float64(first+k) + 0.5) }
			strobes := make([]float64, count)
			for k := range strobes {
				strobes[k] = middleOf(k) + oversampling*late
			}
			goOn := func([]float32) bool { return true }
			var w workspace
			w.equaliser.run(d.clock, strobes, goOn)
			b := burst{front: d.retrier.front, gaussian: true, strobes: strobes, equaliser: &w.equaliser, deviation: w.equaliser.deviation()}
			w.phase.run(&b, attempt{index: assumedIndex, memory: 0.85, wander: 200}, goOn)

			var worst float64
			for k, strobe := range w.phase.strobes {
				worst = max(worst, math.Abs(strobe-middleOf(k))/oversampling)
			}
			testkit.AtMost(t, worst, 0.1)
			testkit.Near(t, w.phase.index, index, 0.01)
		})
	}
}
