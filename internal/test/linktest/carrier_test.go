package linktest_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
)

// A filler is what a receiver gives when no data comes.
type filler func(r *rand.Rand, n int) []float32

func repeating(r *rand.Rand, period, n int, noise float64) []float32 {
	pattern := fec.AppendSymbols(nil, testkit.Random(r, period))[:period]
	symbols := make([]float32, n)
	for i := range symbols {
		symbols[i] = pattern[i%period]
		if noise > 0 {
			symbols[i] += float32(noise * r.NormFloat64())
		}
	}
	return symbols
}

var fillers = []filler{
	func(r *rand.Rand, n int) []float32 { return repeating(r, 1, n, 0) },
	func(r *rand.Rand, n int) []float32 { return repeating(r, 1, n, 0.3) },
	func(r *rand.Rand, n int) []float32 {
		return repeating(r, []int{2, 8, 24, 40, 120, 136}[r.IntN(6)], n, 0)
	},
	func(_ *rand.Rand, n int) []float32 { return make([]float32, n) },
}

// falseFrames counts the frames that nobody sent, over changes from noise or from
// the start of a frame to a filler.
func falseFrames(name satcodec.Format, changes int, fillers []filler) (count int) {
	link, r := testkit.Must(radio.LookupLink(name)), testkit.Rand(1)
	d := link.NewDeframer()
	for i := range changes {
		sent := testkit.Random(r, min(link.MaxSize, 256)-r.IntN(min(link.MaxSize-link.MinSize, 12)+1))
		symbols := fec.AppendSymbols(nil, testkit.Must(link.Encode(sent)))
		length := len(symbols)
		before := symbols[:r.IntN([]int{200, length}[i/2%2])]
		if i%2 == 0 {
			before = symbols[:300]
			for j := range before {
				before[j] = float32(r.NormFloat64())
			}
		}
		for _, f := range append(d.Push(before), d.Push(fillers[r.IntN(len(fillers))](r, length+100))...) {
			if !bytes.Equal(f.Data, sent) {
				count++
			}
		}
	}
	return count
}

func TestNoFrameComesOfAChangeToAFiller(t *testing.T) {
	for _, link := range radio.Links() {
		testkit.Equal(t, fmt.Sprint(link.Name, " ", falseFrames(link.Name, 600, fillers)), string(link.Name)+" 0")
	}
}

func BenchmarkChangesToACarrier(b *testing.B) {
	for _, name := range []satcodec.Format{"ax100", "ao40"} {
		b.Run(string(name), func(b *testing.B) {
			b.ReportMetric(float64(falseFrames(name, b.N, fillers[:2])), "false-frames")
		})
	}
}
