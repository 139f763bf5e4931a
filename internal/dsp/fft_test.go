package dsp

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestFFTFollowsTheDefinition(t *testing.T) {
	const mostBins = 64 // of a size, since the definition is slow
	for size := 4; size <= 2<<largestSharedBits; size *= 2 {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			x, got := complexNoise(1, size), make([]complex64, size)
			testkit.Equal(t, NewFFT(size).Size(), size)
			NewFFT(size).Transform(got, x)
			roots := make([]complex128, size)
			for i := range roots {
				roots[i] = phasor(-1, float64(size), i)
			}
			// An odd stride meets every bin of a small size, and all sorts of a large one.
			stride := size*5/13 | 1
			for n := range min(size, mostBins) {
				bin := n * stride % size
				var want complex128
				root := 0
				for _, z := range x {
					want += complex128(z) * roots[root]
					root = (root + bin) & (size - 1)
				}
				testkit.AtMost(t, distance(got[bin], want), 2e-6*math.Sqrt(float64(size)))
			}
		})
	}
}

func TestFFTOfAnImpulseIsAToneInEveryBin(t *testing.T) {
	for _, size := range []int{1 << 11, 1 << 16} {
		const delay = 1365
		x, got := make([]complex64, size), make([]complex64, size)
		x[delay] = 1
		NewFFT(size).Transform(got, x)
		for bin, z := range got {
			testkit.AtMost(t, distance(z, phasor(-delay, float64(size), bin)), 1e-6)
		}
	}
}

func TestFFTLeavesItsInputAloneAndAllocatesNothing(t *testing.T) {
	x, got := complexNoise(1, 4096), make([]complex64, 4096)
	testkit.NoAllocs(t, func() { NewFFT(len(x)).Transform(got, x) })
	if !slices.Equal(x, complexNoise(1, len(x))) {
		t.Error("the input changed")
	}
}

func TestPowerOfTwoIsTheNearestByRatio(t *testing.T) {
	for x, want := range map[float64]int{0: 16, 22: 16, 23: 32, 1448: 1024, 1449: 2048} {
		testkit.Equal(t, PowerOfTwo(x), want)
	}
}
