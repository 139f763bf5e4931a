// Package linktest has the tests that every deframer must pass.
package linktest

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// A Link is a link layer under test.
type Link struct {
	New              func() fec.Deframer
	Encode           func([]byte) ([]byte, error)
	MinSize, MaxSize int
}

// Symbols returns the symbols of a frame.
func (l Link) Symbols(frame []byte) []float32 {
	return fec.AppendSymbols(nil, testkit.Must(l.Encode(frame)))
}

// Scaled returns a copy of symbols, multiplied by a factor.
func Scaled(symbols []float32, factor float32) []float32 {
	scaled := slices.Clone(symbols)
	for i := range scaled {
		scaled[i] *= factor
	}
	return scaled
}

// Noise returns n symbols of white noise.
func Noise(seed uint64, n int) []float32 {
	random, symbols := testkit.Rand(seed), make([]float32, n)
	for i := range symbols {
		symbols[i] = float32(random.NormFloat64())
	}
	return symbols
}

// Deframe returns the data of the frames in symbols, pushed in chunks.
func (l Link) Deframe(symbols []float32, chunk int) (data [][]byte, err error) {
	d := l.New()
	for piece := range slices.Chunk(symbols, chunk) {
		for _, f := range d.Push(piece) {
			data = append(data, f.Data)
		}
	}
	return data, d.Close()
}

// Run runs the tests that need no capture.
func (l Link) Run(t *testing.T) {
	t.Run("laws", func(t *testing.T) { testkit.Check(t, l.laws) })
	t.Run("no signal", l.noSignal)
	t.Run("cut frames", l.cutFrames)
	t.Run("sizes", func(t *testing.T) {
		for _, size := range []int{l.MinSize - 1, l.MaxSize + 1} {
			testkit.Fails(t, testkit.Err(l.Encode(make([]byte, size))), satcodec.ErrRange, "Frame")
		}
	})
}

func (l Link) laws(t *rapid.T) {
	var symbols []float32
	var want [][]byte
	for range rapid.IntRange(1, 3).Draw(t, "frames") {
		size := rapid.IntRange(l.MinSize, l.MaxSize).Draw(t, "size")
		frame := testkit.Random(testkit.Rand(rapid.Uint64().Draw(t, "seed")), size)
		if rapid.Bool().Draw(t, "constant") {
			frame = slices.Repeat([]byte{rapid.SampledFrom([]byte{0, 0x7E, 0xFF}).Draw(t, "byte")}, size)
		}
		gap := rapid.SampledFrom([]int{0, 0, 1, 333}).Draw(t, "gap")
		want, symbols = append(want, frame), slices.Concat(symbols, Noise(uint64(size), gap), l.Symbols(frame))

		found := l.New().PushBits(testkit.Must(l.Encode(frame)))
		testkit.Equal(t, len(found), 1)
		testkit.Equal(t, found[0].Data, frame)
		testkit.Equal(t, found[0].Corrections, 0)
	}
	scale := rapid.SampledFrom([]float32{1, -1, 1e-30, -1e30, 127}).Draw(t, "scale")
	got, err := l.Deframe(Scaled(symbols, scale), rapid.IntRange(1, 9000).Draw(t, "chunk"))
	testkit.OK(t, err)
	testkit.Equal(t, slices.Concat(got...), slices.Concat(want...))
	testkit.Equal(t, len(got), len(want))
}

func (l Link) noSignal(t *testing.T) {
	frame := l.Symbols(make([]byte, l.MaxSize))
	for _, x := range []float64{0, math.NaN(), math.Inf(1), math.Inf(-1)} {
		nothing := slices.Repeat([]float32{float32(x)}, 12000)
		got, _ := l.Deframe(slices.Concat(nothing, frame[:100], nothing, frame, nothing), 999)
		testkit.Equal(t, len(got), 1)
	}
}

func (l Link) cutFrames(t *testing.T) {
	frame := make([]byte, min(l.MaxSize, 256))
	symbols := l.Symbols(frame)
	for _, n := range []int{len(symbols) / 4, len(symbols) * 3 / 4} {
		got, err := l.Deframe(slices.Concat(symbols, symbols[:n]), 999)
		testkit.Equal(t, got, [][]byte{frame})
		testkit.Fails(t, err, satcodec.ErrLength, "end of the stream")
	}
	// The start of one frame must not hide the next.
	for _, n := range []int{32, 56, 200, len(symbols) / 4} {
		got, _ := l.Deframe(slices.Concat(symbols[:n], symbols), 999)
		testkit.Equal(t, got, [][]byte{frame})
	}
}

// RejectsNoise checks that ten million random symbols give no frame.
func (l Link) RejectsNoise(t *testing.T) {
	d := l.New()
	for seed := range uint64(100) {
		testkit.Equal(t, d.Push(Noise(seed, 100_000)), nil)
	}
	testkit.OK(t, d.Close())
}

// Finds checks that a recording gives its listed frames in order, whole or a
// symbol at a time and with either sign. It returns any further ones.
func (l Link) Finds(t *testing.T, recording string) (further [][]byte) {
	symbols, listed := testkit.Symbols(t, recording+".f32"), testkit.Frames(t, recording+".hex")
	all, _ := l.Deframe(symbols, len(symbols))
	singly, _ := l.Deframe(Scaled(symbols, -1), 1)
	testkit.Equal(t, singly, all)
	for _, frame := range all {
		if len(listed) > 0 && slices.Equal(frame, listed[0]) {
			listed = listed[1:]
		} else {
			further = append(further, frame)
		}
	}
	testkit.Equal(t, listed, nil)
	return further
}

// Fuzz checks that, whatever comes before a frame, the frame is found, and that
// any frame that is found survives the link.
func (l Link) Fuzz(f *testing.F) {
	frame := testkit.Random(testkit.Rand(1), l.MinSize)
	sent := testkit.Must(l.Encode(frame))
	f.Add(sent)
	f.Fuzz(func(t *testing.T, bits []byte) {
		d := l.New()
		found := d.PushBits(slices.Concat(bits, sent))
		if !slices.ContainsFunc(found, func(f fec.Frame) bool { return slices.Equal(f.Data, frame) }) {
			t.Fatalf("the frame %x is not among the %d found after the bits %x", frame, len(found), bits)
		}
		testkit.Refused(t, d.Close())
		for _, f := range found {
			testkit.Equal(t, testkit.Must(l.Deframe(l.Symbols(f.Data), 999)), [][]byte{f.Data})
		}
	})
}
