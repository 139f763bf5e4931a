package usp_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
	"github.com/satcodec/satcodec/link/usp"
)

func ExampleLink() {
	l := usp.Link()
	bits, _ := l.Encode([]byte("an AX.25 frame"))
	bits[30] ^= 0b0100_0001
	for _, f := range l.NewDeframer(link.Options{}).PushBits(bits) {
		fmt.Printf("%s, %d corrections\n", f.Data, f.Corrections)
	}
	// Output: an AX.25 frame, 2 corrections
}

func TestLink(t *testing.T) { linktest.Run(t, usp.Link()) }
func FuzzLink(f *testing.F) { linktest.Fuzz(f, usp.Link()) }

func newDeframer() fec.Deframer { return usp.Link().NewDeframer(link.Options{Strict: true}) }

const shortHeader = "5072f64b2d90b1f5 719d83c953422dfa"

func TestCheckValues(t *testing.T) {
	t.Run("short", func(t *testing.T) {
		frame := testkit.Hex("86a240404040609c60868298986103f070696e67")
		bits := testkit.Hex(shortHeader + `
			8cf58d826cb81c4e563d1f610ea83c17ea544a7797cea5ab8dc8d2ab8dc5aa1bc7407d36e5c5c20c059c70acd381a1b285c4bb29fcc0
			b6d6a5ce3659e8ee9ac780692335263ead3ae453210812bc1f43464dc6c28be2277c4ffbf609505ede511c076238a6e23d9b0288b223
			e1fe633e05dbb5b0f2766495b45a1355a31ca217a03e55b731e8bd71cf1135612cedacc7ac328e3ec69cf963e954210827bc5b394220`)
		testkit.Equal(t, testkit.Must(usp.Link().Encode(frame)), bits)
		testkit.Equal(t, newDeframer().PushBits(bits), []fec.Frame{{Data: frame}})
	})
	t.Run("long", func(t *testing.T) {
		frame := make([]byte, 100)
		for i := range frame {
			frame[i] = byte(i)
		}
		digest := sha256.Sum256(testkit.Must(usp.Link().Encode(frame)))
		testkit.Equal(t, digest[:], testkit.Hex("ed5f00428e9a0bf0e92cd5250e957e96a8065360e23c43970e2152caf62ac305"))
	})
	t.Run("sizes", func(t *testing.T) {
		testkit.Equal(t, usp.Link().Symbols(44), 1424)
		testkit.Equal(t, usp.Link().Symbols(45), 4224)
	})
}

// shortBlock returns the bits of a block that starts with some bytes, and has junk as padding.
func shortBlock(start string) []byte {
	word := bytes.Repeat([]byte{0x5A}, 80)
	copy(word, testkit.Hex(start))
	_ = fec.CCSDSDual().Encode(word)
	fec.Randomize(word)
	return fec.AppendConvolutional(testkit.Hex(shortHeader), word)
}

func TestPaddingAndTailAreIgnored(t *testing.T) {
	bits := shortBlock("08ff 0200 6869")
	testkit.Equal(t, newDeframer().PushBits(bits[:len(bits)-2]), []fec.Frame{{Data: []byte("hi")}})
}

func TestABlockWithNoFrameIsReported(t *testing.T) {
	for start, kind := range map[string]satcodec.Kind{
		"0800 0200": satcodec.ErrUnknown, "08ff 2d00": satcodec.ErrRange, "08ff 0000": satcodec.ErrRange,
	} {
		t.Run(start, func(t *testing.T) {
			frames := newDeframer().PushBits(shortBlock(start))
			testkit.Equal(t, len(frames), 1)
			testkit.Equal(t, len(frames[0].Data), 48)
			testkit.Fails(t, frames[0].Err, kind)
		})
	}
}

func TestWrongSymbolsAreCorrectedAndCounted(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		frame := testkit.Bytes(t, 1, 219)
		symbols := fec.AppendSymbols(nil, testkit.Must(usp.Link().Encode(frame)))
		wrong := rapid.IntRange(0, 15).Draw(t, "wrong")
		for _, at := range testkit.Rand(rapid.Uint64().Draw(t, "seed")).Perm(1400)[:wrong] {
			symbols[at] = -symbols[at]
		}
		testkit.Equal(t, newDeframer().Push(symbols), []fec.Frame{{Data: frame, Corrections: wrong}})
	})
}

func TestErasuresRepairAFade(t *testing.T) {
	frame := testkit.Random(testkit.Rand(1), 200)
	symbols := fec.AppendSymbols(nil, testkit.Must(usp.Link().Encode(frame)))
	clear(symbols[1600:][:16*20]) // 20 bytes, where the parity alone corrects 16
	testkit.Equal(t, newDeframer().Push(symbols), []fec.Frame{{Data: frame}})
}

func TestSensitivity(t *testing.T) {
	const sent, noise = 100, 0.84 // an Eb/N0 of 2.1 dB
	random, d, heard := testkit.Rand(1), newDeframer(), 0
	for range sent {
		frame := testkit.Random(random, 200)
		symbols := fec.AppendSymbols(nil, testkit.Must(usp.Link().Encode(frame)))
		for i := range symbols {
			symbols[i] += float32(noise * random.NormFloat64())
		}
		for _, f := range d.Push(symbols) {
			testkit.Equal(t, f.Data, frame)
			heard++
		}
	}
	testkit.AtLeast(t, heard, 85)
}

func TestAHeaderBeforeACarrierIsNoFrame(t *testing.T) {
	header := testkit.Hex("5072f64b2d90b1f5 24c8d69c061778af")
	for _, filler := range []byte{0x00, 0xFF, 0x55, 0xAA, 0x33} {
		bits := slices.Concat(header, bytes.Repeat([]byte{filler}, 600))
		testkit.Equal(t, newDeframer().PushBits(bits), nil)
	}
}

func BenchmarkNoise(b *testing.B) {
	random, d := testkit.Rand(1), newDeframer()
	noise := make([]float32, 1_000_000)
	for i := range noise {
		noise[i] = float32(random.NormFloat64())
	}
	testkit.Repeat(b, func() { d.Push(noise) })
}
