package dsp

import (
	"fmt"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// Run these with and without -tags purego to compare the two paths.

const benchItems = 4096

// perItem benchmarks op, and also reports the time for each of its items.
func perItem(b *testing.B, name string, items int, op func()) {
	b.Run(name, func(b *testing.B) {
		testkit.Repeat(b, op)
		b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(items), "ns/item")
	})
}

func BenchmarkFFT(b *testing.B) {
	for _, size := range []int{16, 256, 2048, 1 << 14, 1 << 16, 1 << 18} {
		fft, src, dst := NewFFT(size), complexNoise(1, size), make([]complex64, size)
		perItem(b, fmt.Sprint(size), size, func() { fft.Transform(dst, src) })
	}
}

func BenchmarkSpectrum(b *testing.B) {
	for _, size := range []int{2048, 1 << 16} {
		spectrum, samples, power := NewSpectrum(size), complexNoise(1, size), make([]float32, size)
		perItem(b, fmt.Sprint(size), size, func() { spectrum.Add(power, samples) })
	}
}

func BenchmarkResampler(b *testing.B) {
	input := noise(1, benchItems)
	var out []float32
	for _, taps := range []float64{8, 24, 64} {
		r := NewResampler(48000, 47000, LowPass(12000, (taps-2)/8))
		perItem(b, fmt.Sprint(taps, "taps"), benchItems, func() { out = r.Append(out[:0], input) })
	}
}

func BenchmarkMixer(b *testing.B) {
	input := complexNoise(1, benchItems)
	var out []complex64
	for _, from := range []float64{48000, 2400000} {
		m := NewMixer(from, 38400, LowPass(12480, 3))
		perItem(b, fmt.Sprint(from/1000, "kHz"), benchItems, func() { out = m.Append(out[:0], input, 1234) })
	}
}

func BenchmarkLineTracker(b *testing.B) {
	tape := &Tape[complex64]{Items: complexNoise(1, benchItems)}
	for _, c := range []struct{ reach, slopes int }{{4, 1}, {12, 25}, {28, 61}} {
		tracker := NewLineTracker(c.reach, float64(c.slopes/2)/float64(c.reach))
		var block int64
		perItem(b, fmt.Sprintf("%dblocks%dslopes", 2*c.reach+1, c.slopes), 1, func() {
			block = (block + 1) % benchItems
			tracker.At(tape, block)
		})
	}
}

func BenchmarkVectors(b *testing.B) {
	x, y := noise(1, benchItems), noise(2, benchItems)
	z, w := complexNoise(3, benchItems), complexNoise(4, benchItems)
	var fm Discriminator
	perItem(b, "Discriminator", benchItems, func() { fm.Append(y[:0], z) })
	perItem(b, "AppendComplexAudio", benchItems, func() { AppendComplex(w[:0], x, false) })
	perItem(b, "AppendComplexIQ", benchItems/2, func() { AppendComplex(w[:0], x, true) })
	perItem(b, "Window", benchItems, func() { Window(w, z, x) })
	perItem(b, "AddPower", benchItems, func() { AddPower(y, z) })
	perItem(b, "ClippedSquares", benchItems, func() { ClippedSquares(y, x, 2, 1) })
	perItem(b, "Dot", benchItems, func() { Dot(x, y) })
	perItem(b, "Sum", benchItems, func() { Sum(x) })
	perItem(b, "AddConstant", benchItems, func() { AddConstant(y, 1) })
	perItem(b, "ZeroOutliers", benchItems, func() { ZeroOutliers(x) })
}

func BenchmarkNew(b *testing.B) {
	filter := LowPass(12480, 3)
	perItem(b, "FFT", 1, func() { NewFFT(2048) })
	perItem(b, "MixerRoundRate", 1, func() { NewMixer(48000, 38400, filter) })
	perItem(b, "MixerOddRate", 1, func() { NewMixer(48000, 39064, filter) })
	perItem(b, "LineTracker", 1, func() { NewLineTracker(28, 1) })
	perItem(b, "Spectrum", 1, func() { NewSpectrum(2048) })
}
