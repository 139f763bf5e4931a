package hdlc_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/linktest"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func Example() {
	frame, _ := ax25.ParseMonitor("UOSAT3-11>TLM:hello")
	b, _ := ax25.Encode(frame)
	bits, _ := hdlc.EncodeG3RUH(b)

	d := hdlc.Deframer{G3RUH: true}
	for _, f := range d.PushBits(bits) {
		frame, _ := ax25.Decode(f.Data)
		fmt.Println(f.Position, frame)
	}
	// Output: 56 UOSAT3-11>TLM:hello
}

var (
	plain = linktest.Link{New: func() fec.Deframer { return new(hdlc.Deframer) }, Encode: hdlc.Encode, MinSize: 15, MaxSize: 4096}
	g3ruh = linktest.Link{New: func() fec.Deframer { return &hdlc.Deframer{G3RUH: true} }, Encode: hdlc.EncodeG3RUH, MinSize: 15, MaxSize: 4096}
)

func TestPlain(t *testing.T)    { plain.Run(t) }
func TestG3RUH(t *testing.T)    { g3ruh.Run(t) }
func FuzzDeframer(f *testing.F) { g3ruh.Fuzz(f) }

func TestRecordings(t *testing.T) {
	for _, name := range []string{"irazu", "quetzal1", "se01", "tigrisat", "us04"} {
		for _, further := range g3ruh.Finds(t, "symbols/g3ruh/"+name) {
			t.Logf("%s has a further frame of %d bytes", name, len(further))
			testkit.OK(t, testkit.Err(ax25.Decode(further)))
		}
	}
}

func TestBitsOnTheWire(t *testing.T) {
	frame := append([]byte{0x01, 0xFF}, make([]byte, 13)...)
	for link, scrambled := range map[*linktest.Link]bool{&plain: false, &g3ruh: true} {
		in := append(make([]float32, 17), link.Symbols(frame)...)
		var text strings.Builder
		last := false
		for n := 17; n < len(in); n++ {
			level := in[n] > 0 != (scrambled && in[n-12] > 0 != (in[n-17] > 0))
			text.WriteString(map[bool]string{true: "1", false: "0"}[level == last])
			last = level
		}
		testkit.Contains(t, text.String(), "01111110"+"01111110"+"10000000"+"111110111"+"00000000")
	}
}
