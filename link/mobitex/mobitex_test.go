package mobitex_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
	"github.com/satcodec/satcodec/link/mobitex"
)

// Where the parts of an NX frame start, in symbols.
const (
	controlAt    = 16
	callSignAt   = 40
	blocksAt     = 104
	blockSymbols = 240
)

// nxFrame returns a frame from DP0TBA, whose data counts up.
func nxFrame(blocks int) []byte {
	frame := append([]byte{0x20 + byte(blocks-1), 0x0E}, "DP0TBA\xE4\x2F"...)
	for i := range 18 * blocks {
		frame = append(frame, byte(i))
	}
	return frame
}

func symbolsOf(l link.Link, frame []byte) []float32 {
	return fec.AppendSymbols(nil, testkit.Must(l.Encode(frame)))
}

// receive puts a preamble before some symbols, and counts positions from its end.
func receive(l link.Link, symbols []float32) []fec.Frame {
	preamble := fec.AppendSymbols(nil, []byte{l.Preamble, l.Preamble})
	frames := l.NewDeframer(link.Options{Strict: true}).Push(slices.Concat(preamble, symbols))
	for i := range frames {
		frames[i].Position -= int64(len(preamble))
	}
	return frames
}

func receiveOne(t testkit.T, l link.Link, symbols []float32) fec.Frame {
	t.Helper()
	frames := receive(l, symbols)
	if len(frames) != 1 {
		t.Fatalf("got %d frames, want 1", len(frames))
	}
	return frames[0]
}

// spoil gives some symbols the wrong sign, and a size.
func spoil(symbols []float32, size float32, places ...int) {
	for _, at := range places {
		symbols[at] *= -size
	}
}

func wipeBlock(symbols []float32, number int) {
	noise := testkit.Random(testkit.Rand(uint64(number)), blockSymbols/8)
	copy(symbols[blocksAt+(number-1)*blockSymbols:], fec.AppendSymbols(nil, noise))
}

func TestLinks(t *testing.T) {
	beesat9 := mobitex.NX{Name: "beesat-9", CallSign: "DP0BEM", Blocks: 32}.Link()
	for _, l := range append(mobitex.Presets(), beesat9) {
		t.Run(string(l.Name), func(t *testing.T) { linktest.Run(t, l) })
	}
}

func FuzzMobitex(f *testing.F) { linktest.Fuzz(f, mobitex.Link()) }
func FuzzNX(f *testing.F)      { linktest.Fuzz(f, mobitex.NX{}.Link()) }
func FuzzBEESAT1(f *testing.F) { linktest.Fuzz(f, mobitex.NX{NoCallSign: true}.Link()) }

func TestCheckValue(t *testing.T) {
	bits := testkit.Hex("0ef0200eb5445030544241e42fff83ff1733094ed1e7c18a6ec62537f773044d195a76f2bae0266b293776")
	l := mobitex.NX{}.Link()
	testkit.Equal(t, testkit.Must(l.Encode(nxFrame(1))), bits)
	testkit.Equal(t, receive(l, fec.AppendSymbols(nil, bits)), []fec.Frame{{Data: nxFrame(1)}})
}

// D-STAR ONE sends this header before six blocks. By NX's rule it would announce 18.
func TestPlainMobitexHasSixBlocks(t *testing.T) {
	frame := append([]byte{0x71, 0x06}, make([]byte, 6*18)...)
	bits := testkit.Must(mobitex.Link().Encode(frame))
	testkit.Equal(t, receive(mobitex.Link(), fec.AppendSymbols(nil, bits)), []fec.Frame{{Data: frame}})
	testkit.Equal(t, bits[:5], testkit.Hex("5765 7106 4f"))
	testkit.Equal(t, len(bits), 5+6*30)
}

func TestTwoWeakBitsInAWordAreMended(t *testing.T) {
	l := mobitex.NX{}.Link()
	testkit.Check(t, func(t *rapid.T) {
		frame := l.Fit(testkit.Bytes(t, 28, 28))
		symbols := symbolsOf(l, frame)
		const damaged = 8 // more would leave too few clean words to trust one block alone
		for _, column := range rapid.SliceOfNDistinct(rapid.IntRange(0, 19), damaged, damaged, rapid.ID).Draw(t, "columns") {
			for _, row := range rapid.SliceOfNDistinct(rapid.IntRange(0, 11), 2, 2, rapid.ID).Draw(t, "rows") {
				spoil(symbols, 0.3, blocksAt+20*row+column)
			}
		}
		testkit.Equal(t, receive(l, symbols), []fec.Frame{{Data: frame, Corrections: 2 * damaged}})
	})
}

func TestABurstOfTwentyBitsIsMended(t *testing.T) {
	l := mobitex.NX{}.Link()
	symbols := symbolsOf(l, nxFrame(2))
	for i := range 20 {
		spoil(symbols, 1, blocksAt+33+i)
	}
	testkit.Equal(t, receive(l, symbols), []fec.Frame{{Data: nxFrame(2), Corrections: 20}})
}

func TestBadBlocksAreNamed(t *testing.T) {
	l := mobitex.NX{}.Link()
	for want, bad := range map[string][]int{"block 1 of 4": {1}, "blocks 2, 4 of 4": {2, 4}, "blocks 1, 2, 3 of 4": {1, 2, 3}} {
		t.Run(want, func(t *testing.T) {
			symbols := symbolsOf(l, nxFrame(4))
			for _, number := range bad {
				wipeBlock(symbols, number)
			}
			got := receiveOne(t, l, symbols)
			testkit.Fails(t, got.Err, satcodec.ErrChecksum, want)
			for number := 1; number <= 4; number++ {
				if from := 10 + 18*(number-1); !slices.Contains(bad, number) {
					testkit.Equal(t, got.Data[from:from+18], nxFrame(4)[from:from+18])
				}
			}
		})
	}
	t.Run("none passes", func(t *testing.T) {
		symbols := symbolsOf(l, nxFrame(1))
		wipeBlock(symbols, 1)
		testkit.Equal(t, receive(l, symbols), nil)
	})
}

func TestDamagedHeaders(t *testing.T) {
	const c = callSignAt
	for _, test := range []struct {
		name     string
		expected string
		size     float32
		places   []int
		kind     satcodec.Kind // of the report, if there is one
		field    string
	}{
		{name: "a control bit", size: 1, places: []int{controlAt + 7}},
		{name: "two weak control bits", size: 0.1, places: []int{controlAt + 8, controlAt + 9}},
		{name: "a control byte in doubt", size: 0.5, places: []int{controlAt + 15, controlAt + 21}, kind: satcodec.ErrUncorrectable, field: "Control"},
		{name: "a call sign bit", size: 1, places: []int{c + 63}},
		{name: "two weak call sign bits", size: 0.4, places: []int{c, c + 30}},
		{name: "a lost call sign", size: 1, places: []int{c, c + 9, c + 20, c + 50}, kind: satcodec.ErrChecksum, field: "CallSign"},
		{name: "an expected call sign", expected: "DP0TBA", size: 1, places: []int{c, c + 9, c + 20, c + 50}},
		{name: "a sister's call sign", expected: "DP0TBN", size: 1, places: []int{c + 3}},
	} {
		t.Run(test.name, func(t *testing.T) {
			l := mobitex.NX{CallSign: test.expected}.Link()
			symbols := symbolsOf(l, nxFrame(2))
			spoil(symbols, test.size, test.places...)
			got := receiveOne(t, l, symbols)
			if test.kind != 0 {
				testkit.Fails(t, got.Err, test.kind, test.field)
				return
			}
			testkit.Equal(t, got, fec.Frame{Data: nxFrame(2), Corrections: len(test.places)})
		})
	}
}

func TestNoFormHearsAnother(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		content := testkit.Bytes(t, 0, 200)
		if rapid.Bool().Draw(t, "zeros") {
			clear(content)
		}
		for _, sender := range mobitex.Presets() {
			bits := testkit.Must(sender.Transmission(sender.Fit(content), 8, 1000))
			for _, l := range mobitex.Presets() {
				if l.Name != sender.Name {
					testkit.Equal(t, receive(l, fec.AppendSymbols(nil, bits)), nil)
				}
			}
		}
	})
}

func TestACutFrameIsReported(t *testing.T) {
	l := mobitex.NX{}.Link()
	d := l.NewDeframer(link.Options{})
	d.Push(symbolsOf(l, nxFrame(3))[:blocksAt+2*blockSymbols])
	testkit.Fails(t, d.Close(), satcodec.ErrLength, "mobitex-nx")
	testkit.OK(t, d.Close())
}

func TestRefusals(t *testing.T) {
	nx := mobitex.NX{}.Link()
	for words, err := range map[string]error{
		"CallSign":          mobitex.NX{CallSign: "DP0"}.Link().Validate(),
		"ASCII":             mobitex.NX{CallSign: "DP0Tä"}.Link().Validate(),
		"Blocks":            mobitex.NX{Blocks: 33}.Link().Validate(),
		"-1":                mobitex.NX{Blocks: -1}.Link().Validate(),
		"46, for 2 blocks":  testkit.Err(nx.Encode(nxFrame(2)[:28])),
		"found 0xE42F":      testkit.Err(nx.Encode(bytes.Replace(nxFrame(1), []byte("TBA"), []byte("TBN"), 1))),
		"110, for 6 blocks": testkit.Err(mobitex.Link().Encode(nxFrame(1))),
	} {
		t.Run(words, func(t *testing.T) { testkit.Fails(t, err, satcodec.ErrRange, words) })
	}
}

func ExampleNX() {
	l := mobitex.NX{NoCallSign: true}.Link()
	control := []byte{0x21, 0x00} // an ordinary frame, of two blocks
	bits, _ := l.Encode(append(control, "eighteen bytes, 1;eighteen bytes, 2."...))
	clear(bits[40:50]) // a fade

	for _, frame := range l.NewDeframer(link.Options{}).PushBits(bits) {
		fmt.Printf("%s\n%v\n", frame.Data[2:20], frame.Err)
	}
	// Output:
	// eighteen bytes, 1;
	// beesat-1: Blocks: bad checksum: found damage in block 2 of 2
}
