package ax100_test

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec"
	deframertest "github.com/satcodec/satcodec/internal/test/linktest"
	"github.com/satcodec/satcodec/internal/test/testkit"
	links "github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
)

func ExampleConfig() {
	mine := ax100.Config{Name: "mysat", Marker: 0x1ACFFC1D, NoRandomizer: true}.Link()
	bits, _ := mine.Encode([]byte("ping"))
	fmt.Printf("%x, %s\n", bits[:4], bits[7:11])
	// Output: 1acffc1d, ping
}

func ExampleEncodeU482C() {
	bits, _ := ax100.EncodeU482C([]byte("ping"), ax100.Parity|ax100.Randomizer|ax100.Convolutional)
	bits[20] ^= 0x11
	for _, f := range ax100.U482CLink().NewDeframer(links.Options{}).PushBits(bits) {
		fmt.Printf("%s, %d corrections\n", f.Data, f.Corrections)
	}
	// Output: ping, 2 corrections
}

const allSteps = ax100.Parity | ax100.Randomizer | ax100.Convolutional

var ping = testkit.Hex("82f39d0070696e67")

func preset(name satcodec.Format) links.Link {
	return testkit.Must(testkit.Must(links.NewSet(ax100.Presets()...)).Lookup(name))
}

// heard returns the frames that a strict deframer finds.
func heard(name satcodec.Format, received []float32) (frames [][]byte) {
	for _, f := range preset(name).NewDeframer(links.Options{Strict: true}).Push(received) {
		frames = append(frames, f.Data)
	}
	return frames
}

func sent(name satcodec.Format, frame []byte) []float32 {
	return fec.AppendSymbols(nil, testkit.Must(preset(name).Transmission(frame, 8, 8)))
}

func TestPresets(t *testing.T) {
	for _, l := range ax100.Presets() {
		t.Run(string(l.Name), func(t *testing.T) { linktest.Run(t, l) })
	}
}

func FuzzNoRandomizer(f *testing.F) { linktest.Fuzz(f, preset("ax100-no-randomizer")) }
func FuzzReedSolomon(f *testing.F)  { linktest.Fuzz(f, ax100.ReedSolomonLink()) }
func FuzzU482C(f *testing.F)        { linktest.Fuzz(f, ax100.U482CLink()) }

func TestCheckValues(t *testing.T) {
	const (
		plainWord  = "82f39d0070696e67da519c53eb7093a387775665bbac426224f5cf8b85914341e9cadb00a0684a97"
		randomWord = "7dbb93c0ea641edb547d0ffe4cc7d56ddde02ba9890efd5c2ee53e03115ca9f0175ac6819472abee"
	)
	for name, want := range map[satcodec.Format]string{
		"ax100-no-randomizer": "930b51de65a028" + plainWord,
		"ax100-foresail":      "1acffc1d65a028" + randomWord,
		"ax100-rs":            "9302287dba6788d6497fda2c280ec5776626a1eaeddcdc75ccdd87f4de9373b1094d813d92ae296e82ff06c578",
		"u482c":               "c3aa6655434628" + randomWord,
	} {
		t.Run(string(name), func(t *testing.T) {
			testkit.Equal(t, testkit.Must(preset(name).Encode(ping)), testkit.Hex(want))
		})
	}
	t.Run("u482c with all steps", func(t *testing.T) {
		testkit.Equal(t, testkit.Must(ax100.EncodeU482C(ping, allSteps)), testkit.Hex(`c3aa6655a5c752
			39ae3ac30e2ed697e5c724ce08994e8a26f042aeeb568ffc52e30fdeaedf3d62b0c0cea5cd23b0724f405055f342dfef5a17
			30e179db65ce8d0ff8ef850276d97345c115861de6efa0d7424850cf8780d5c0`))
	})
}

func TestConfigNeedsAName(t *testing.T) {
	testkit.Fails(t, ax100.Config{}.Link().Validate(), satcodec.ErrSyntax, "Name")
}

func TestU482CCodings(t *testing.T) {
	longest := map[ax100.Coding]int{0x000: 255, 0x100: 126, 0x200: 255, 0x300: 126, 0x400: 223, 0x500: 94, 0x600: 223, 0x700: 94}
	for coding, most := range longest {
		t.Run(fmt.Sprintf("%#x", uint16(coding)), func(t *testing.T) {
			for _, size := range []int{1, 40, most} {
				frame := testkit.Random(testkit.Rand(1), size)
				bits := testkit.Must(ax100.EncodeU482C(frame, coding))
				bits[5] ^= 0x15 // as many as the Golay code corrects
				received := deframertest.Scaled(fec.AppendSymbols(nil, bits), -0.01)
				testkit.Equal(t, heard("u482c-unchecked", received), [][]byte{frame})
				if coding&ax100.Parity == 0 {
					testkit.Equal(t, heard("u482c", received), nil)
				} else {
					testkit.Equal(t, heard("u482c", received), [][]byte{frame})
				}
			}
			tooLong := testkit.Random(testkit.Rand(1), most+1)
			testkit.Fails(t, testkit.Err(ax100.EncodeU482C(tooLong, coding)), satcodec.ErrRange, "Frame")
		})
	}
	testkit.Fails(t, testkit.Err(ax100.EncodeU482C(ping, 0x800)), satcodec.ErrRange, "Coding")
}

// One symbol in ten is wrong here, which the convolutional code repairs only from soft symbols.
func TestU482CDecodesSoftly(t *testing.T) {
	const sigma, tries = 0.78, 50
	frame, found := testkit.Random(testkit.Rand(1), 94), 0
	clean := fec.AppendSymbols(nil, testkit.Must(ax100.EncodeU482C(frame, allSteps)))
	for seed := range uint64(tries) {
		received := deframertest.Scaled(deframertest.Noise(seed, len(clean)), sigma)
		for i, x := range clean {
			received[i] += x
		}
		for _, data := range heard("u482c", received) {
			testkit.Equal(t, data, frame)
			found++
		}
	}
	testkit.AtLeast(t, found, tries*8/10)
	testkit.Equal(t, heard("u482c", append(clean[:56], make([]float32, 3000)...)), nil)
}

func TestScrambledEncodingsMayFollowOneAnother(t *testing.T) {
	l := ax100.ReedSolomonLink()
	other := testkit.Random(testkit.Rand(1), 222)
	bits := slices.Concat(testkit.Must(l.Encode(ping)), testkit.Must(l.Encode(other)), testkit.Must(l.Encode(ping)))
	for _, sign := range []float32{1, -1} {
		testkit.Equal(t, heard(l.Name, deframertest.Scaled(fec.AppendSymbols(nil, bits), sign)), [][]byte{ping, other, ping})
	}
}

// A length that is too large decodes too, and must not put parity into the frame.
func TestScrambledLengthThatIsTooLarge(t *testing.T) {
	const length = 8*8 + 32 // where the byte starts, which is 41
	for _, bit := range []int{5, 6} {
		received := sent("ax100-rs", ping)
		received[length+bit] *= -1
		testkit.Equal(t, heard("ax100-rs", received), [][]byte{ping})
	}
}

func TestZerosWithNoRandomizer(t *testing.T) {
	for _, name := range []satcodec.Format{"ax100-no-randomizer", "ax100-rs"} {
		t.Run(string(name), func(t *testing.T) {
			padded := append(slices.Clone(ping), make([]byte, 200)...)
			testkit.Equal(t, heard(name, sent(name, padded)), [][]byte{padded})
			testkit.Fails(t, testkit.Err(preset(name).Encode(make([]byte, 200))), satcodec.ErrRange, "carrier")
		})
	}
}

func TestNoLinkHearsAnother(t *testing.T) {
	content := testkit.Random(testkit.Rand(1), 219)
	frames := [][]byte{
		ping, content, testkit.Random(testkit.Rand(1), 222),
		// Only their content tells which link sent frames of 223 bytes.
		binary.BigEndian.AppendUint32(content[:219:219], crc32.Checksum(content, crc32.MakeTable(crc32.Castagnoli))),
		slices.Concat(content[:211], make([]byte, 12)),
	}
	checked := slices.DeleteFunc(ax100.Presets(), func(l links.Link) bool { return l.Unchecked })
	for _, from := range checked {
		for _, to := range checked {
			t.Run(fmt.Sprint(from.Name, " to ", to.Name), func(t *testing.T) {
				for _, frame := range frames {
					frame = from.Fit(frame)
					var want [][]byte
					if from.Name == to.Name {
						want = [][]byte{frame}
					}
					testkit.Equal(t, heard(to.Name, sent(from.Name, frame)), want)
				}
			})
		}
	}
}

func TestForesailTakesNoCCSDSFrame(t *testing.T) {
	// The word's first three bytes are, on the channel, near the Golay word of 255.
	golay := testkit.Must(fec.GolayEncode(255)) ^ 0x010101
	word := testkit.Random(testkit.Rand(1), 255)
	word[0], word[1], word[2] = byte(golay>>16), byte(golay>>8), byte(golay)
	fec.Randomize(word)
	testkit.OK(t, fec.CCSDS().Encode(word))
	fec.Randomize(word)
	bits := slices.Concat(testkit.Hex("1acffc1d"), word, testkit.Hex("aaaaaaaa"))
	testkit.Equal(t, heard("ax100-foresail", fec.AppendSymbols(nil, bits)), nil)
}

func BenchmarkNoise(b *testing.B) {
	noise := deframertest.Noise(1, 1_000_000)
	for _, l := range ax100.Presets() {
		b.Run(string(l.Name), func(b *testing.B) {
			d := l.NewDeframer(links.Options{Strict: true})
			testkit.Repeat(b, func() { d.Push(noise) })
		})
	}
}
