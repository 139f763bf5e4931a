package fec

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// The kernels in use, AVX2 where there is that, and the portable ones must both
// agree with the plainest way to write them.

func TestCombineKernels(t *testing.T) {
	c := CCSDS()
	testkit.Check(t, func(t *rapid.T) {
		vector := testkit.Bytes(t, 0, 223)
		strips := c.parityOf[0][:len(vector)]
		var want, inUse, portable [lanes]byte
		for i, v := range vector {
			for j := range want {
				want[j] ^= c.field.mul(v, strips[i].low[j]|strips[i].high[j]<<4)
			}
		}
		c.field.combine(&inUse, vector, strips)
		c.field.combinePortable(&portable, vector, strips)
		testkit.Equal(t, [2][lanes]byte{inUse, portable}, [2][lanes]byte{want, want})
	})
}

func TestAdvanceKernels(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		forward, backward := Convolutional(rapid.IntRange(0, forms-1).Draw(t, "code")).trellises()
		trellis := rapid.SampledFrom([]*trellis{forward, backward}).Draw(t, "trellis")
		symbol := rapid.SampledFrom([]*rapid.Generator[int8]{
			rapid.Int8(), rapid.Just[int8](127), rapid.Just[int8](-128), rapid.SampledFrom([]int8{-128, 0, 127}),
		}).Draw(t, "symbols")
		steps := rapid.IntRange(0, 300).Draw(t, "steps")
		soft := rapid.SliceOfN(symbol, 2*steps, 2*steps).Draw(t, "soft")
		var start metrics
		start.start(rapid.Byte().Draw(t, "state"))

		want, wantDecisions, wantPortable := start, make([]uint64, steps), make([]uint64, steps)
		for step := range steps {
			score := func(sent [2]byte) int16 {
				return int16(sent[0])*int16(soft[2*step]) + int16(sent[1])*int16(soft[2*step+1])
			}
			var next metrics
			for s := range next {
				a, b := score(trellis.straight[s/2]), score(trellis.crossing[s/2])
				if s%2 == 1 {
					a, b = b, a
				}
				lower, upper := want[s/2]+a, want[s/2+32]+b
				if next[s] = max(lower, upper); upper > lower {
					wantDecisions[step] |= 1 << s
					wantPortable[step] |= 1 << decisionBit(s, step)
				}
			}
			for s := range next {
				want[s] = next[s] - next[0]
			}
		}
		inUse, portable := start, start
		decisions, portableDecisions := make([]uint64, steps), make([]uint64, steps)
		inUse.advance(trellis, soft, decisions)
		portable.advancePortable(trellis, soft, portableDecisions)
		testkit.Equal(t, portableDecisions, wantPortable)
		if !slices.Equal(decisions, wantDecisions) && !slices.Equal(decisions, wantPortable) {
			t.Fatalf("got the decisions %x, want %x, or %x in the portable order", decisions, wantDecisions, wantPortable)
		}
		if steps > 0 {
			testkit.Equal(t, [2]metrics{inUse, portable}, [2]metrics{want, want})
		}

		last := rapid.ByteRange(0, states-1).Draw(t, "last state")
		wantData, data, portableData := make([]byte, steps/8), make([]byte, steps/8), make([]byte, steps/8)
		traceBackInOrder(wantData, wantDecisions, last)
		trellis.traceBack(data, decisions, last)
		trellis.traceBackPortable(portableData, portableDecisions, last)
		testkit.Equal(t, [2][]byte{data, portableData}, [2][]byte{wantData, wantData})
	})
}
