package eseo_test

import (
	"bytes"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
)

var platformPing = testkit.Hex("86a240404040609c60868298986103f070696e67")

func platformDeframer() fec.Deframer { return eseo.PlatformLink().NewDeframer(link.Options{}) }

func TestPlatformLink(t *testing.T) { linktest.Run(t, eseo.PlatformLink()) }
func FuzzPlatformLink(f *testing.F) { linktest.Fuzz(f, eseo.PlatformLink()) }

func TestPlatformCheckValue(t *testing.T) {
	bits := testkit.Hex("7e7ed74476870e8ca8b13e3e69e5f0251e87653ae9a4a844005591a9534fce93e7acf6f38ebb80e5287e7e")
	testkit.Equal(t, testkit.Must(eseo.PlatformLink().Encode(platformPing)), bits)
	testkit.Equal(t, platformDeframer().PushBits(bits), []fec.Frame{{Data: platformPing}})
}

func TestPlatformCorrects(t *testing.T) {
	l := eseo.PlatformLink()
	for name, test := range map[string]struct {
		bytes int
		size  float32
	}{
		"8 bytes":       {bytes: 8, size: 1},
		"12 weak bytes": {bytes: 12, size: 0.2},
	} {
		t.Run(name, func(t *testing.T) {
			testkit.Check(t, func(t *rapid.T) {
				frame := l.Fit(testkit.Bytes(t, 0, 100))
				symbols := fec.AppendSymbols(nil, testkit.Must(l.Encode(frame)))
				word := rapid.IntRange(2, len(symbols)/8-3)
				for _, at := range rapid.SliceOfNDistinct(word, test.bytes, test.bytes, rapid.ID).Draw(t, "bytes") {
					symbols[8*at+at%8] *= -test.size
				}
				symbols[len(symbols)-1] *= -1
				testkit.Equal(t, platformDeframer().Push(symbols), []fec.Frame{{Data: frame, Corrections: test.bytes + 1}})
			})
		})
	}
}

func TestPlatformParityMayHoldFlags(t *testing.T) {
	l := eseo.PlatformLink()
	for random := testkit.Rand(1); ; {
		frame := testkit.Random(random, 20)
		bits := testkit.Must(l.Encode(frame))
		if bytes.Contains(bits[len(bits)-8:len(bits)-2], []byte{0x7E, 0x7E}) {
			testkit.Equal(t, platformDeframer().PushBits(bits), []fec.Frame{{Data: frame}})
			return
		}
	}
}

func TestPlatformHearsNoHDLC(t *testing.T) {
	for _, l := range []link.Link{hdlc.Link(), hdlc.G3RUHLink()} {
		testkit.Equal(t, platformDeframer().PushBits(testkit.Must(l.Transmission(platformPing, 40, 300))), nil)
	}
}

func TestPlatformRefusesWhatStuffingOverfills(t *testing.T) {
	_, err := eseo.PlatformLink().Encode(testkit.Random(testkit.Rand(1), 237))
	testkit.Fails(t, err, satcodec.ErrRange, "stuffing", "239 at most")
}

func ExamplePlatformLink() {
	sent, _ := ax25.ParseMonitor("N0CALL>CQ:ping")
	frame, _ := ax25.Encode(sent)
	bits, _ := eseo.PlatformLink().Encode(frame)
	bits[10] ^= 0xFF

	for _, found := range eseo.PlatformLink().NewDeframer(link.Options{}).PushBits(bits) {
		received, _ := ax25.Decode(found.Data)
		fmt.Println(received, found.Corrections)
	}
	// Output: N0CALL>CQ:ping 8
}
