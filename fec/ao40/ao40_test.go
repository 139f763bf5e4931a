package ao40_test

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/test/linktest"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleDeframer() {
	frame := make([]byte, ao40.FrameSize)
	copy(frame, "hello")
	bits, _ := ao40.Encode(frame)
	for i := range 40 {
		bits[i] ^= 0xFF // a burst of 320 wrong symbols
	}
	var d ao40.Deframer
	for _, f := range d.PushBits(bits) {
		fmt.Printf("%s, %d corrections\n", f.Data[:5], f.Corrections)
	}
	// Output: hello, 320 corrections
}

var link = linktest.Link{New: func() fec.Deframer { return new(ao40.Deframer) }, Encode: ao40.Encode, MinSize: 256, MaxSize: 256}

func TestLink(t *testing.T)      { link.Run(t) }
func TestNoise(t *testing.T)     { link.RejectsNoise(t) }
func TestRecording(t *testing.T) { testkit.Equal(t, link.Finds(t, "symbols/ao40/ao73"), nil) }
func FuzzDeframer(f *testing.F)  { link.Fuzz(f) }

func counting() []byte {
	frame := make([]byte, 256)
	for i := range frame {
		frame[i] = byte(i)
	}
	return frame
}

func TestCheckValue(t *testing.T) {
	bits := testkit.Must(ao40.Encode(counting()))
	sum := sha256.Sum256(bits)
	testkit.Equal(t, bits[:16], testkit.Hex("e392fd1cdc8b6edfd64cb028b857fabd"))
	testkit.Equal(t, sum[:], testkit.Hex("08532c24b97866f695dd1c4a837020cb0c5c4861b8b94c2c7a8135493d28e1ae"))
}

func TestLostSyncAfterAFrameAndSpikes(t *testing.T) {
	first := linktest.Scaled(link.Symbols(counting()), -1)
	second := slices.Clone(first)
	for i := 0; i < len(second); i += 160 {
		second[i] *= -1
		first[i+7] *= -1e9
	}
	testkit.Equal(t, new(ao40.Deframer).Push(slices.Concat(make([]float32, 9), first, second)), []fec.Frame{
		{Data: counting(), Position: 9, Corrections: 33, Inverted: true},
		{Data: counting(), Position: 5209, Corrections: 33, Inverted: true},
	})
}

func TestRetriesHearMore(t *testing.T) {
	const sigma, tries = 0.8949, 100 // Eb/N0 of 2.0 dB, at which one pass gives about half
	sent, heard := link.Symbols(counting()), 0
	for seed := range uint64(tries) {
		received := linktest.Scaled(linktest.Noise(seed, len(sent)), sigma)
		for i, x := range sent {
			received[i] += x
		}
		for _, f := range new(ao40.Deframer).Push(received) {
			testkit.Equal(t, f.Data, counting())
			heard++
		}
	}
	if heard < 75 {
		t.Errorf("heard %d of %d frames, want at least 75", heard, tries)
	}
}

func decoding() func() {
	var symbols []int8
	for _, x := range link.Symbols(counting()) {
		symbols = append(symbols, int8(30*x))
	}
	d, frame := new(ao40.Decoder), new([256]byte)
	return func() { testkit.Must(d.Decode(frame, symbols)) }
}

func TestDecoder(t *testing.T) {
	testkit.NoAllocs(t, decoding())
	var d ao40.Decoder
	testkit.Fails(t, testkit.Err(d.Decode(new([256]byte), nil)), satcodec.ErrLength)
	testkit.Fails(t, testkit.Err(d.Decode(new([256]byte), make([]int8, 5200))), satcodec.ErrUncorrectable)
}

func BenchmarkDecode(b *testing.B) { testkit.Repeat(b, decoding()) }
