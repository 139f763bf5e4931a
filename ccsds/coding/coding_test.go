package coding_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/coding"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
)

func ExampleConfig() {
	l := coding.Config{Name: "mysat", FrameSize: 9, Basis: coding.Dual, Convolutional: coding.NASADSN}.Link()
	bits, _ := l.Transmission([]byte("telemetry"), 8, 8)
	bits[20] ^= 0b0100_0001
	for _, f := range l.NewDeframer(link.Options{}).PushBits(bits) {
		fmt.Printf("%s at symbol %d, %d corrections\n", f.Data, f.Position, f.Corrections)
	}
	// Output: telemetry at symbol 64, 2 corrections
}

func reedSolomon() link.Link  { return coding.Presets()[0] }
func concatenated() link.Link { return coding.Presets()[1] }

func by701() link.Link {
	return coding.Config{Name: "by70-1", FrameSize: 114, Basis: coding.Conventional, Convolutional: coding.CCSDS, Differential: true}.Link()
}

func eirsat() link.Link {
	return coding.Config{Name: "eirsat-1", Interleaving: 4, Basis: coding.Dual, Convolutional: coding.CCSDSUninverted}.Link()
}

func strict(l link.Link) fec.Deframer { return l.NewDeframer(link.Options{Strict: true}) }

func dataOf(frames []fec.Frame) (data [][]byte) {
	for _, f := range frames {
		data = append(data, f.Data)
	}
	return data
}

func TestLinks(t *testing.T) {
	links := append(coding.Presets(), by701(), eirsat(),
		coding.Config{Name: "astrocast", Interleaving: 5, Basis: coding.Dual}.Link(),
		coding.Config{Name: "bare", FrameSize: 40, Basis: coding.Conventional, Differential: true, NoRandomizer: true}.Link())
	for _, l := range links {
		t.Run(string(l.Name), func(t *testing.T) { linktest.Run(t, l) })
	}
}

func FuzzReedSolomon(f *testing.F)  { linktest.Fuzz(f, reedSolomon()) }
func FuzzConcatenated(f *testing.F) { linktest.Fuzz(f, by701()) }

func TestCheckValues(t *testing.T) {
	const uncoded = "1acffc1d7dbb93c0ea641edb"
	ping := testkit.Hex("82f39d0070696e67")
	for _, c := range []struct {
		config coding.Config
		bits   string
	}{
		{coding.Config{Name: "uncoded"}, uncoded},
		{
			coding.Config{Name: "conventional", Basis: coding.Conventional},
			uncoded + "547d0ffe4cc7d56ddde02ba9890efd5c2ee53e03115ca9f0175ac6819472abee",
		},
		{
			coding.Config{Name: "dual", Basis: coding.Dual},
			uncoded + "bcc8337603cf462171890dd528b70c17bdf67e214eb8fafe51c6d8d6ddf90585",
		},
		{
			coding.Config{Name: "interleaved", Basis: coding.Dual, Interleaving: 2},
			uncoded + `d0acd93e4a7e9109bfc13716bd2d8979b3528da84590fc5a2d3796c9142e91f3
			c9f2fa02348758e645a0e395a3c8d21c9ef44c4794c0bfb217198963e22267cb`,
		},
		{
			coding.Config{Name: "concatenated", Basis: coding.Dual, Convolutional: coding.CCSDS},
			`56081c971aa73d3e747860965848bc3e8f9e4d985133d8109660ea6144159e5ad398cce7f8176d671facb6d5
			f5f2e57a503b6b326f318ddf4d635b86e5c5c16712389d2b2022d1d9f7ed4dcbb41dee07c4259b5f451dc101`,
		},
		{
			coding.Config{Name: "precoded", Basis: coding.Conventional, Convolutional: coding.CCSDS, Differential: true},
			`56e45e57a6687523d4243b03f14e747648f6b5a4052df1041e6a011b1374599a2b16a6711b2698bec0ff0ee2
			5816c094a6008088c354d9b37bdc3f176d861da4580cc5b3a2ab618769f702885e8db4e6ea7601fa2a590900`,
		},
		{coding.Config{Name: "unrandomized", NoRandomizer: true}, "1acffc1d82f39d0070696e67"},
	} {
		t.Run(string(c.config.Name), func(t *testing.T) {
			c.config.FrameSize = len(ping)
			l, bits := c.config.Link(), testkit.Hex(c.bits)
			testkit.Equal(t, testkit.Must(l.Encode(ping)), bits)
			testkit.Equal(t, strict(l).PushBits(bits), []fec.Frame{{Data: ping}})
		})
	}
	t.Run("five words", func(t *testing.T) {
		frame := make([]byte, 1115)
		for i := range frame {
			frame[i] = byte(i)
		}
		l := coding.Config{Name: "five", Basis: coding.Dual, Interleaving: 5}.Link()
		digest := sha256.Sum256(testkit.Must(l.Encode(frame)))
		testkit.Equal(t, digest[:], testkit.Hex("a98cc162d48d74714ce88a3b4f0ea8eb80c9a12426d27a108eab871a3bbdbfe6"))
	})
	for form, marker := range map[coding.Convolutional]string{
		coding.NASADSN: "a9042c6b255b3e3d", coding.CCSDSUninverted: "035d49c24ff2686b", coding.NASADSNUninverted: "03ae86c18ff19497",
	} {
		t.Run(marker, func(t *testing.T) {
			l := coding.Config{Name: "form", FrameSize: len(ping), Convolutional: form}.Link()
			testkit.Equal(t, testkit.Must(l.Encode(ping))[:8], testkit.Hex(marker))
		})
	}
}

func TestEveryConfigRoundTrips(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		c := coding.Config{
			Name: "any", Interleaving: 1,
			Basis:         coding.Basis(rapid.IntRange(0, 2).Draw(t, "basis")),
			Convolutional: coding.Convolutional(rapid.IntRange(0, 4).Draw(t, "convolutional")),
			Differential:  rapid.Bool().Draw(t, "differential"),
			NoRandomizer:  rapid.Bool().Draw(t, "no randomizer"),
		}
		if c.Basis != coding.Uncoded {
			c.Interleaving = rapid.IntRange(1, 8).Draw(t, "interleaving")
		}
		c.FrameSize = c.Interleaving * rapid.IntRange(1, 223).Draw(t, "word")
		l := c.Link()
		frame := testkit.Random(testkit.Rand(rapid.Uint64().Draw(t, "seed")), c.FrameSize)
		bits := testkit.Must(l.Transmission(frame, rapid.IntRange(0, 40).Draw(t, "lead"), 0))
		if rapid.Bool().Draw(t, "inverted") {
			for i := range bits {
				bits[i] = ^bits[i]
			}
		}
		testkit.Equal(t, dataOf(l.NewDeframer(link.Options{}).PushBits(bits)), [][]byte{frame})
	})
}

func TestAnInvalidConfigNamesItsField(t *testing.T) {
	for _, c := range []struct {
		field  string
		config coding.Config
	}{
		{"Basis", coding.Config{Basis: 3}},
		{"Convolutional", coding.Config{Convolutional: 5}},
		{"Interleaving", coding.Config{Basis: coding.Dual, Interleaving: 9}},
		{"Interleaving", coding.Config{Basis: coding.Dual, Interleaving: -1}},
		{"Interleaving", coding.Config{Interleaving: 2}},
		{"FrameSize", coding.Config{FrameSize: -1}},
		{"FrameSize", coding.Config{FrameSize: 1<<15 + 1}},
		{"FrameSize", coding.Config{Basis: coding.Dual, FrameSize: 224}},
		{"FrameSize", coding.Config{Basis: coding.Dual, FrameSize: 223, Interleaving: 2}},
	} {
		t.Run(c.field, func(t *testing.T) {
			c.config.Name = "bad"
			l := c.config.Link()
			testkit.Fails(t, l.Validate(), satcodec.ErrRange, c.field)
			testkit.Equal(t, strict(l).PushBits(testkit.Must(reedSolomon().Encode(make([]byte, 223)))), nil)
		})
	}
}

func TestFramesInOneRunOfTheCode(t *testing.T) {
	random := testkit.Rand(1)
	frames := [][]byte{testkit.Random(random, 223), testkit.Random(random, 223), testkit.Random(random, 223)}
	for _, gap := range []int{0, 1, 2} {
		t.Run(fmt.Sprint(gap, " symbols between"), func(t *testing.T) {
			var symbols []float32
			var previous byte
			for _, frame := range frames {
				stream := testkit.Must(reedSolomon().Encode(frame))
				symbols = fec.AppendSymbols(symbols, fec.ConvolutionalCCSDS.AppendStream(nil, stream, previous))
				symbols = append(symbols, slices.Repeat([]float32{1}, gap)...)
				previous = stream[len(stream)-1]
			}
			testkit.Equal(t, dataOf(strict(concatenated()).Push(symbols)), frames)
		})
	}
}

func TestAFalseMarkerJustBeforeAFrame(t *testing.T) {
	frame := testkit.Random(testkit.Rand(1), 223)
	for between := range 12 {
		stream := slices.Concat(testkit.Hex("1acffc1d"), make([]byte, between), testkit.Must(reedSolomon().Encode(frame)))
		testkit.Equal(t, dataOf(strict(reedSolomon()).PushBits(stream)), [][]byte{frame})
		coded := fec.AppendConvolutional(nil, stream)
		testkit.Equal(t, dataOf(strict(concatenated()).PushBits(coded)), [][]byte{frame})
	}
}

func TestAShorterFrameIsNotTakenForALongOne(t *testing.T) {
	for _, code := range []coding.Convolutional{coding.None, coding.CCSDS} {
		long := coding.Config{Name: "long", Basis: coding.Dual, Convolutional: code}.Link()
		for size := 200; size < long.MaxSize; size++ {
			short := coding.Config{Name: "short", Basis: coding.Dual, Convolutional: code, FrameSize: size}.Link()
			bits := testkit.Must(short.Transmission(testkit.Random(testkit.Rand(uint64(size)), size), 8, 64))
			if frames := long.NewDeframer(link.Options{}).PushBits(bits); len(frames) > 0 {
				t.Errorf("%d bytes gave the frame %x", size, frames[0].Data)
			}
		}
	}
}

func TestThePaddingOfALongerFrameIsNoFrame(t *testing.T) {
	long := coding.Config{Name: "long", Basis: coding.Dual, Interleaving: 5}.Link()
	bits := testkit.Must(long.Encode(long.Fit([]byte("header"))))
	testkit.Equal(t, strict(reedSolomon()).PushBits(bits), nil)
}

func TestZerosTellWhetherAFrameIsRandomized(t *testing.T) {
	bare := coding.Config{Name: "bare", Basis: coding.Dual, NoRandomizer: true}.Link()
	frame := bare.Fit(testkit.Random(testkit.Rand(1), 200))
	for _, pair := range [][2]link.Link{{bare, reedSolomon()}, {reedSolomon(), bare}} {
		bits := testkit.Must(pair[0].Encode(frame))
		testkit.Equal(t, dataOf(strict(pair[0]).PushBits(bits)), [][]byte{frame})
		testkit.Equal(t, strict(pair[1]).PushBits(bits), nil)
	}
}

func TestAMarkerBeforeACarrierIsNoFrame(t *testing.T) {
	bare := coding.Config{Name: "bare", Basis: coding.Dual, NoRandomizer: true}.Link()
	for _, l := range []link.Link{reedSolomon(), concatenated(), bare} {
		t.Run(string(l.Name), func(t *testing.T) {
			bits := testkit.Must(l.Encode(make([]byte, l.MaxSize)))
			marker := bits[:4*len(bits)/259]
			for _, filler := range []byte{0x00, 0xFF, 0x55, 0xAA} {
				testkit.Equal(t, strict(l).PushBits(slices.Concat(marker, bytes.Repeat([]byte{filler}, 600))), nil)
			}
			silence := make([]float32, 5000)
			testkit.Equal(t, strict(l).Push(append(fec.AppendSymbols(nil, marker), silence...)), nil)
		})
	}
}

func TestACutFrameIsReported(t *testing.T) {
	d := strict(concatenated())
	d.PushBits(testkit.Must(concatenated().Transmission(make([]byte, 223), 8, 0))[:100])
	testkit.Fails(t, d.Close(), satcodec.ErrLength, "offset 64")
}

func TestSensitivity(t *testing.T) {
	for _, c := range []struct {
		link  link.Link
		noise float64
	}{
		{reedSolomon(), 0.405}, // an Eb/N0 of 5.4 dB
		{concatenated(), 0.83}, // 2.2 dB
		{by701(), 0.84},        // 2.6 dB
		{eirsat(), 0.86},       // 1.9 dB, which needs the words to help one another
	} {
		t.Run(string(c.link.Name), func(t *testing.T) {
			const sent = 50
			random, d, heard := testkit.Rand(1), strict(c.link), 0
			for range sent {
				frame := testkit.Random(random, c.link.MaxSize)
				symbols := fec.AppendSymbols(nil, testkit.Must(c.link.Transmission(frame, 8, 8)))
				for i := range symbols {
					symbols[i] += float32(c.noise * random.NormFloat64())
				}
				for _, f := range d.Push(symbols) {
					testkit.Equal(t, f.Data, frame)
					heard++
				}
			}
			testkit.AtLeast(t, heard, sent*8/10)
		})
	}
}

func BenchmarkNoise(b *testing.B) {
	random := testkit.Rand(1)
	noise := make([]float32, 1_000_000)
	for i := range noise {
		noise[i] = float32(random.NormFloat64())
	}
	for _, l := range coding.Presets() {
		d := strict(l)
		b.Run(string(l.Name), func(b *testing.B) { testkit.Repeat(b, func() { d.Push(noise) }) })
	}
}
