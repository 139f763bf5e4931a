package ngham_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
	"github.com/satcodec/satcodec/link/ngham"
)

// The offsets of the tag and the word, in bytes.
const tagAt, wordAt = 4, 7

// vector is the payload TEST, as the link's author published it.
const vector = "5de62a7e3b49cde71c4b93ce5968bc8e2c93ada7b746ce5a977dcc32a2bf3e0a10f18894cdeae0f7f92426d158630b25683caf9794d5"

const vectorFrame = "\x18TEST"

func deframe(bits []byte) []fec.Frame { return ngham.Link().NewDeframer(link.Options{}).PushBits(bits) }

func TestLink(t *testing.T) { linktest.Run(t, ngham.Link()) }

func FuzzLink(f *testing.F) { linktest.Fuzz(f, ngham.Link()) }

func TestCheckValue(t *testing.T) {
	testkit.Equal(t, testkit.Must(ngham.Link().Encode([]byte(vectorFrame))), testkit.Hex(vector))
	testkit.Equal(t, deframe(testkit.Hex(vector)), []fec.Frame{{Data: []byte(vectorFrame)}})
}

func TestEachPayloadTakesTheSmallestWord(t *testing.T) {
	l, payload := ngham.Link(), 1
	for _, c := range []struct {
		tag           string
		largest, word int
	}{
		{"3b49cd", 28, 47}, {"4dda57", 60, 79}, {"76939a", 92, 111},
		{"9bb4ae", 124, 159}, {"a0fd63", 156, 191}, {"d66ef9", 188, 223}, {"ed2734", 220, 255},
	} {
		for ; payload <= c.largest; payload++ {
			frame := l.Fit(testkit.Random(testkit.Rand(1), 1+payload))
			bits := testkit.Must(l.Encode(frame))
			testkit.Equal(t, fmt.Sprintf("%x", bits[tagAt:wordAt]), c.tag)
			testkit.Equal(t, len(bits), wordAt+c.word)
			testkit.Equal(t, deframe(bits), []fec.Frame{{Data: frame}})
		}
	}
}

func TestAWrongHeaderIsRefused(t *testing.T) {
	testkit.Fails(t, testkit.Err(ngham.Link().Encode([]byte("\x00TEST"))), satcodec.ErrRange, "Padding", "24")
}

func TestEightWrongBytesAreCorrected(t *testing.T) {
	l := ngham.Link()
	testkit.Check(t, func(t *rapid.T) {
		frame := l.Fit(testkit.Bytes(t, l.MinSize, l.MaxSize))
		bits := testkit.Must(l.Encode(frame))
		for _, i := range rapid.SliceOfNDistinct(rapid.IntRange(wordAt, len(bits)-1), 8, 8, rapid.ID).Draw(t, "places") {
			bits[i] ^= 0x81
		}
		testkit.Equal(t, deframe(bits), []fec.Frame{{Data: frame, Corrections: 16}})
	})
}

func TestWeakBitsAreCorrectedBeyondTheCode(t *testing.T) {
	symbols := fec.AppendSymbols(nil, testkit.Hex(vector))
	for i := range 12 {
		symbols[8*(wordAt+i)] *= -0.1
	}
	frames := ngham.Link().NewDeframer(link.Options{}).Push(symbols)
	testkit.Equal(t, frames, []fec.Frame{{Data: []byte(vectorFrame), Corrections: 12}})
}

func TestWrongTagsAndParity(t *testing.T) {
	for _, c := range []struct {
		name        string
		tagErrors   byte
		wrongParity bool
		dataErrors  byte
		frames      int
	}{
		{name: "six bits of the tag", tagErrors: 0x3F, frames: 1},
		{name: "seven bits of the tag", tagErrors: 0x7F},
		{name: "the parity", wrongParity: true, frames: 1},
		{name: "the parity and two bits of the tag", wrongParity: true, tagErrors: 0x03, frames: 1},
		{name: "the parity and three bits of the tag", wrongParity: true, tagErrors: 0x07},
		{name: "the parity and a bit of the data", wrongParity: true, dataErrors: 0x01},
	} {
		t.Run(c.name, func(t *testing.T) {
			bits := testkit.Hex(vector)
			bits[tagAt] ^= c.tagErrors
			bits[wordAt+1] ^= c.dataErrors
			if c.wrongParity {
				clear(bits[len(bits)-16:])
			}
			testkit.Equal(t, len(deframe(bits)), c.frames)
		})
	}
}
