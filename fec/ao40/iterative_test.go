package ao40_test

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// At 3.5 dB, differential detection before a plain Deframer recovers nothing.
func TestIterativeDeframer(t *testing.T) {
	random := testkit.Rand(1)
	variance := float64(ao40.FrameSymbols) / (2 * 8 * ao40.FrameSize * math.Pow(10, 0.35))
	var d ao40.IterativeDeframer
	var sent, found [][]byte
	phase := float32(1)
	for range 4 {
		sent = append(sent, testkit.Random(random, ao40.FrameSize))
		symbols := fec.AppendSymbols(nil, slices.Concat(testkit.Random(random, 30), testkit.Must(ao40.Encode(sent[len(sent)-1])), testkit.Random(random, 30)))
		for i, x := range symbols {
			phase *= x
			symbols[i] = float32(2 / variance * (float64(phase) + math.Sqrt(variance)*random.NormFloat64()))
		}
		for _, f := range d.Push(symbols) {
			found = append(found, bytes.Clone(f.Data))
		}
	}
	testkit.Equal(t, found, sent)
	testkit.Equal(t, len(d.PushBits(testkit.Random(random, 3000))), 0)
	testkit.OK(t, d.Close())
}
