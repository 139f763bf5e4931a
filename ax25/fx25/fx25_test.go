package fx25_test

import (
	"bytes"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/fx25"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/linecode"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
)

// Where the parts of an encoding start, in symbols.
const tagAt, blockAt = 64, 128

var ping = testkit.Hex("86a240404040609c60868298986103f070696e67")

// blocks has the data and parity bytes of each tag, from 1 on.
var blocks = []struct{ data, parity int }{
	{239, 16}, {128, 16}, {64, 16}, {32, 16}, {223, 32}, {128, 32}, {64, 32}, {32, 32}, {191, 64}, {128, 64}, {64, 64},
}

func receive(l link.Link, symbols []float32) []fec.Frame {
	return l.NewDeframer(link.Options{Strict: true}).Push(symbols)
}

func symbolsOf(e fx25.Encoder, frame []byte) []float32 {
	return fec.AppendSymbols(nil, testkit.Must(e.Encode(frame)))
}

func TestLink(t *testing.T)      { linktest.Run(t, fx25.Link()) }
func TestG3RUHLink(t *testing.T) { linktest.Run(t, fx25.G3RUHLink()) }
func FuzzLink(f *testing.F)      { linktest.Fuzz(f, fx25.Link()) }
func FuzzG3RUHLink(f *testing.F) { linktest.Fuzz(f, fx25.G3RUHLink()) }

func TestCheckValue(t *testing.T) {
	want := testkit.Hex(`7706696c2d76a0f1 7e6145020202020639066141191986c00f0e9676e6f1277e7e7e7e7e7e7e7e7e
		19dd4d2ccad041e9e6b31c81e06ad210`)
	var line linecode.Decoder
	var bits linecode.Bits
	for _, x := range symbolsOf(fx25.Encoder{}, ping) {
		bits = append(bits, line.Next(byte(max(x, 0))))
	}
	testkit.Equal(t, linecode.PackHighestFirst(bits[tagAt:len(bits)-16]), want)
}

func TestTheSmallestBlockIsTaken(t *testing.T) {
	// With flags and FCS, a frame that needs no stuffing is 4 bytes longer.
	for size, tag := range map[int]int{15: 4, 27: 4, 29: 3, 59: 3, 61: 2, 123: 2, 125: 9, 186: 9, 188: 5, 218: 5, 220: 1, 234: 1} {
		frame := make([]byte, size)
		testkit.Equal(t, testkit.Must(fx25.Link().Encode(frame)), testkit.Must(fx25.Encoder{Tag: tag}.Encode(frame)))
	}
}

func TestEachTagRepairsAllThatItsParityAllows(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		tag := rapid.IntRange(1, len(blocks)).Draw(t, "tag")
		b := blocks[tag-1]
		symbols := symbolsOf(fx25.Encoder{Tag: tag}, ping)
		testkit.Equal(t, len(symbols), blockAt+8*(b.data+b.parity+2))
		const withinFrame = 5
		spoilt := rapid.SliceOfNDistinct(rapid.IntRange(withinFrame+1, b.data+b.parity-1), b.parity/2-1, b.parity/2-1, rapid.ID).Draw(t, "bytes")
		for _, at := range append(spoilt, withinFrame) {
			symbols[blockAt+8*at+3] *= -1
		}
		testkit.Equal(t, receive(fx25.Link(), symbols), []fec.Frame{{Data: ping, Position: tagAt, Corrections: b.parity / 2}})
	})
}

func TestWeakBytesAreErased(t *testing.T) {
	symbols := symbolsOf(fx25.Encoder{}, ping)
	const spoilt = 12 // of which 8 could be corrected
	for i := range spoilt {
		symbols[blockAt+24*i+3] *= -0.2
	}
	testkit.Equal(t, receive(fx25.Link(), symbols), []fec.Frame{{Data: ping, Position: tagAt, Corrections: spoilt}})
}

func TestAWrongSymbolAnywhereIsRepaired(t *testing.T) {
	for _, l := range []link.Link{fx25.Link(), fx25.G3RUHLink()} {
		symbols := fec.AppendSymbols(nil, testkit.Must(l.Encode(ping)))
		for i := range symbols {
			symbols[i] *= -1
			if got := receive(l, symbols); len(got) != 1 || !bytes.Equal(got[0].Data, ping) {
				t.Errorf("%s with symbol %d wrong gave %v", l.Name, i, got)
			}
			symbols[i] *= -1
		}
	}
}

// A receiver relies on this to give a transmission once.
func TestAFrameComesWithPlainHDLCs(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		frame := testkit.Bytes(t, fx25.MinFrameSize, 195)
		l, plain := fx25.Link(), hdlc.Link()
		if rapid.Bool().Draw(t, "scrambled") {
			l, plain = fx25.G3RUHLink(), hdlc.G3RUHLink()
		}
		ours, theirs := l.NewDeframer(link.Options{}), plain.NewDeframer(link.Options{})
		given := 0
		for _, x := range fec.AppendSymbols(nil, testkit.Must(l.Encode(frame))) {
			found := len(ours.Push([]float32{x}))
			testkit.Equal(t, found, len(theirs.Push([]float32{x})))
			given += found
		}
		testkit.Equal(t, given, 1)
		testkit.Equal(t, ours.PushBits(testkit.Must(plain.Encode(frame))), nil)
	})
}

func TestACutBlockIsReported(t *testing.T) {
	d := fx25.Link().NewDeframer(link.Options{})
	d.Push(symbolsOf(fx25.Encoder{}, ping)[:blockAt+80])
	testkit.Fails(t, d.Close(), satcodec.ErrLength, "offset 64", "after 10 bytes", "48 bytes")
}

func TestRefusals(t *testing.T) {
	for words, err := range map[string]error{
		"Tag":         testkit.Err(fx25.Encoder{Tag: 12}.Encode(ping)),
		"32 at most":  testkit.Err(fx25.Encoder{Tag: 4}.Encode(make([]byte, 29))),
		"239 at most": testkit.Err(fx25.Link().Encode(bytes.Repeat([]byte{0xFF}, 200))),
	} {
		t.Run(words, func(t *testing.T) { testkit.Fails(t, err, satcodec.ErrRange, words) })
	}
}

func ExampleLink() {
	sent, _ := ax25.ParseMonitor("N0CALL>CQ:ping")
	frame, _ := ax25.Encode(sent)
	bits, _ := fx25.Link().Encode(frame)
	bits[20] ^= 0x10 // plain HDLC would lose the frame

	for _, found := range fx25.Link().NewDeframer(link.Options{}).PushBits(bits) {
		received, _ := ax25.Decode(found.Data)
		fmt.Println(received, found.Corrections)
	}
	// Output: N0CALL>CQ:ping 1
}
