package ax100_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/linktest"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func Example() {
	bits, _ := ax100.Encode([]byte("\x82\xf3\x9d\x00ping"))
	fmt.Printf("%x\n", bits)
	bits[0], bits[5], bits[12] = bits[0]^0x11, bits[5]^0x0F, bits[12]^0xFF
	var d ax100.Deframer
	for _, f := range d.PushBits(bits) {
		fmt.Printf("%s, %d corrections\n", f.Data[4:], f.Corrections)
	}
	// Output:
	// 930b51de65a0287dbb93c0ea641edb547d0ffe4cc7d56ddde02ba9890efd5c2ee53e03115ca9f0175ac6819472abee
	// ping, 14 corrections
}

var link = linktest.Link{New: func() fec.Deframer { return new(ax100.Deframer) }, Encode: ax100.Encode, MinSize: 1, MaxSize: 223}

func TestLink(t *testing.T)     { link.Run(t) }
func TestNoise(t *testing.T)    { link.RejectsNoise(t) }
func FuzzDeframer(f *testing.F) { link.Fuzz(f) }

func TestRecordings(t *testing.T) {
	for _, name := range []string{"1kuns", "aistechsat3", "lume1", "suomi_100", "ty_2"} {
		for _, further := range link.Finds(t, "symbols/ax100/"+name) {
			_, proven := csp.V1.FindCRC(further)
			t.Logf("%s has a further frame of %d bytes", name, len(further))
			if !proven {
				t.Fatalf("the further frame %x has no sound CRC", further)
			}
		}
	}
}

func TestErasures(t *testing.T) {
	frame := testkit.Random(testkit.Rand(1), 167)
	for weak, want := range map[int][][]byte{12: {frame}, 13: nil} {
		symbols := link.Symbols(frame)
		for i := range weak + 10 {
			for at := 56 + 40*i; at < 58+40*i; at++ { // two bits a byte, which no flip mends
				if symbols[at] *= -1; i < weak {
					symbols[at] /= 10
				}
			}
		}
		testkit.Equal(t, testkit.Must(link.Deframe(symbols, 999)), want)
	}
}

func TestFlips(t *testing.T) {
	frame := testkit.Random(testkit.Rand(1), 167)
	symbols := link.Symbols(frame)
	for i := range 21 {
		if symbols[56+41*i] *= -1; i < 5 {
			symbols[56+41*i] /= 10
		}
	}
	testkit.Equal(t, new(ax100.Deframer).Push(symbols), []fec.Frame{{Data: frame, Corrections: 21}})
}

func withLengthWord(bits []byte, field uint16) []byte {
	word := testkit.Must(fec.GolayEncode(field))
	return slices.Concat(bits[:4], []byte{byte(word >> 16), byte(word >> 8), byte(word)}, bits[7:], testkit.Random(testkit.Rand(2), 300))
}

func TestLengthWords(t *testing.T) {
	frame := testkit.Random(testkit.Rand(1), 60)
	bits := testkit.Must(ax100.Encode(frame))
	for field, want := range map[uint16][][]byte{0: nil, 32: nil, 91: nil, 255: nil, 0xF00 | 92: {frame}, 100: {frame}} {
		got, _ := link.Deframe(fec.AppendSymbols(nil, withLengthWord(bits, field)), 999)
		testkit.Equal(t, got, want)
	}
}

func TestShiftedLongFrameIsNoFrame(t *testing.T) {
	frame := testkit.Random(testkit.Rand(1), 223)
	bits := testkit.Must(ax100.Encode(frame))
	early := bytes.Clone(bits[:7])
	early[0] ^= 1
	got, _ := link.Deframe(fec.AppendSymbols(nil, slices.Concat(early, bits)), 999)
	testkit.Equal(t, got, [][]byte{frame})
}
