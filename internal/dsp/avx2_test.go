package dsp

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

var awkwardNumbers = []float32{
	0, float32(math.Copysign(0, -1)), 1, -1, 1e-42, loudest, -loudest, 2 * loudest, math.MaxFloat32,
	float32(math.Inf(1)), float32(math.Inf(-1)), float32(math.NaN()),
}

// drawNumbers draws noise with a few awkward numbers in it, at any alignment.
func drawNumbers(t *rapid.T, n int) []float32 {
	skipped := rapid.IntRange(0, Lanes).Draw(t, "skipped")
	numbers := noise(rapid.Uint64().Draw(t, "seed"), skipped+n)[skipped:]
	for range rapid.IntRange(0, min(n, 3)).Draw(t, "awkward runs") {
		start := rapid.IntRange(0, n-1).Draw(t, "start")
		copy(numbers[start:], rapid.SliceOfN(rapid.SampledFrom(awkwardNumbers), 1, 4).Draw(t, "run"))
	}
	return numbers
}

func drawSamples(t *rapid.T, n int) []complex64 {
	return AppendComplex(nil, drawNumbers(t, 2*n), true)
}

// Each of these runs a kernel and the portable code on n items. Outputs that are longer
// than n show a kernel that writes too far.
var bothPaths = map[string]func(t *rapid.T, n int) (kernel, portable []float32){
	"Dot": func(t *rapid.T, n int) (_, _ []float32) {
		a, b := drawNumbers(t, Padded(n)), drawNumbers(t, Padded(n))
		return []float32{Dot(a, b)}, []float32{dotPortable(a, b)}
	},
	"Sum": func(t *rapid.T, n int) (_, _ []float32) {
		x := drawNumbers(t, Padded(n))
		return []float32{Sum(x)}, []float32{sumPortable(x)}
	},
	"Window in place": func(t *rapid.T, n int) (_, _ []float32) {
		got, weights := drawSamples(t, n+Lanes), drawNumbers(t, n)
		want := slices.Clone(got)
		Window(got, got, weights)
		windowPortable(want, want, weights)
		return partsOf(got), partsOf(want)
	},
	"AddPower": func(t *rapid.T, n int) (got, want []float32) {
		got, want = drawTwice(t, n+Lanes)
		bins := drawSamples(t, n)
		AddPower(got, bins)
		addPowerPortable(want, bins)
		return got, want
	},
	"ClippedSquares in place": func(t *rapid.T, n int) (got, want []float32) {
		got, want = drawTwice(t, n+Lanes)
		settings := drawNumbers(t, 2)
		ClippedSquares(got, got[:n], settings[0], settings[1])
		clippedSquaresPortable(want, want[:n], settings[0], settings[1])
		return got, want
	},
	"AddConstant": func(t *rapid.T, n int) (got, want []float32) {
		got, want = drawTwice(t, n+Lanes)
		c := drawNumbers(t, 1)[0]
		AddConstant(got[:n], c)
		addConstantPortable(want[:n], c)
		return got, want
	},
	"ZeroOutliers": func(t *rapid.T, n int) (got, want []float32) {
		got, want = drawTwice(t, n+Lanes)
		ZeroOutliers(got[:n])
		zeroOutliersPortable(want[:n], loudest)
		return got, want
	},
	"PhaseChanges": func(t *rapid.T, n int) (got, want []float32) {
		got, want = drawTwice(t, n+Lanes)
		later, earlier := drawSamples(t, n), drawSamples(t, n)
		PhaseChanges(got[:n], later, earlier, math.Pi)
		phaseChangesPortable(want[:n], later, earlier, math.Pi)
		return got, want
	},
	"rotate": func(t *rapid.T, n int) (got, want []float32) {
		got, want = drawTwice(t, 2*n+Lanes)
		input := drawSamples(t, n)
		phase, step := rapid.Uint32().Draw(t, "phase"), bitsOfNoise(t)
		rotate(got, got[n:], input, phase, step)
		rotatePortable(want, want[n:], input, UnitCircle(), phase, step)
		return got, want
	},
	"FFT": func(t *rapid.T, _ int) (_, _ []float32) {
		size := 1 << rapid.IntRange(2, 13).Draw(t, "bits")
		src := drawSamples(t, size)
		got, want := make([]complex64, size+Lanes), make([]complex64, size+Lanes)
		NewFFT(size).Transform(got, src)
		NewFFT(size).transform(want, src, false)
		return partsOf(got), partsOf(want)
	},
	"Resampler": func(t *rapid.T, n int) (got, want []float32) {
		to := float64(rapid.IntRange(10, 300).Draw(t, "to"))
		r := NewResampler(100, to, LowPass(min(to, 100)/2, float64(rapid.IntRange(1, 8).Draw(t, "cycles"))))
		input := drawNumbers(t, 4*n)
		all := slices.Concat(r.input, input)
		for p := r.position; int(p/oneSample)+r.bank.length <= len(all); p += r.bank.step {
			want = append(want, dotPortable(r.bank.tapsAt(p), all[p/oneSample:]))
		}
		return r.Append(nil, input), want
	},
	"LineTracker": func(t *rapid.T, n int) (_, _ []float32) {
		pairs := appendPairs(nil, &Tape[complex64]{Items: drawSamples(t, 2*n+1)}, int64(n), int64(n))
		weights := NewLineTracker(n, 1).weights[0]
		var got, want slopeSums
		correlateAVX2(&got, pairs, weights)
		correlatePortable(&want, pairs, weights, Lanes)
		flat := func(s slopeSums) []float32 {
			return slices.Concat(s.cosReal[:], s.cosImag[:], s.sinReal[:], s.sinImag[:])
		}
		return flat(got), flat(want)
	},
}

func drawTwice(t *rapid.T, n int) (numbers, same []float32) {
	numbers = drawNumbers(t, n)
	return numbers, slices.Clone(numbers)
}

// bitsOfNoise draws 32 bits that are all alike in chance. Rapid's own numbers are mostly small.
func bitsOfNoise(t *rapid.T) uint32 { return testkit.Rand(rapid.Uint64().Draw(t, "seed")).Uint32() }

func TestKernelsGiveTheBitsOfThePortableCode(t *testing.T) {
	if !hasAVX2() {
		t.Skip("there is only the portable path")
	}
	for name, run := range bothPaths {
		t.Run(name, func(t *testing.T) {
			testkit.Check(t, func(t *rapid.T) {
				kernel, portable := run(t, int(bitsOfNoise(t)%100))
				sameBits(t, kernel, portable)
			})
		})
	}
}
