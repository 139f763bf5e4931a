package link_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
)

var toySync = link.Sync{Word: 0xD391D391, Bits: 32, Tolerance: 2}

// toy has a length byte and that many bytes, and takes anything.
func toy() link.Link {
	decode := func(body []float32) (fec.Frame, int) {
		b := link.AppendBytes(nil, body)
		if need := 8 * (1 + int(b[0])); len(body) < need {
			return fec.Frame{}, need
		}
		return fec.Frame{Data: b[1:]}, 0
	}
	return link.Link{
		Name: "toy", MinSize: 1, MaxSize: 255, Usual: []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 9600}},
		Encode: func(frame []byte) ([]byte, error) {
			return slices.Concat(toySync.Bytes(), []byte{byte(len(frame))}, frame), nil
		},
		Symbols: func(size int) int { return 8 * (5 + size) },
		NewDeframer: func(o link.Options) fec.Deframer {
			framing := link.Framing{Name: "toy", Sync: toySync, Shortest: 8, Longest: 8 * 256, Decode: decode}
			if o.Strict {
				framing.Sync.Preamble = 16
			}
			return framing.NewDeframer()
		},
	}
}

func ExampleSequence_Whiten() {
	b := make([]byte, 4)
	link.PN9.Whiten(b)
	fmt.Printf("%x\n", b)
	// Output: ffe11d9a
}

func ExampleFraming() {
	// A sync word, and then four bytes.
	framing := link.Framing{Sync: link.Sync{Word: 0xD391D391, Bits: 32, Tolerance: 2}, Shortest: 32, Longest: 32}
	framing.Decode = func(body []float32) (fec.Frame, int) { return fec.Frame{Data: link.AppendBytes(nil, body)}, 0 }
	for _, frame := range framing.NewDeframer().PushBits([]byte("\xAA\xD3\x91\xD3\x90ping")) {
		fmt.Printf("%s at symbol %d, with %d wrong\n", frame.Data, frame.Position, frame.Corrections)
	}
	// Output: ping at symbol 8, with 1 wrong
}

// The first bytes are those that each sequence's users publish.
func TestSequences(t *testing.T) {
	for s, want := range map[link.Sequence]string{
		link.CCSDS: "ff480ec09a0d70bc", link.PN9: "ffe11d9aed853324", link.PN9Semtech: "ff87b859b7a1cc24", link.PN9SiLabs: "87b859b7a1cc2457",
		link.PN9Grizu: "0088c8ead8e2546c", link.Mobitex: "ff83df1732094ed1", 0: "0000000000000000",
	} {
		t.Run(s.String(), func(t *testing.T) {
			b := make([]byte, 255*511+8) // both periods divide it
			s.Whiten(b)
			testkit.Equal(t, hex.EncodeToString(b[:8]), want)
			testkit.Equal(t, b[255*511:], b[:8])
		})
	}
}

func TestFramingFindsEitherPolarityBehindAFalseStart(t *testing.T) {
	falseStart := append(toySync.Bytes(), 200)
	symbols := fec.AppendSymbols(nil, slices.Concat(falseStart, testkit.Must(toy().Encode([]byte("ping")))))
	for _, inverted := range []bool{false, true} {
		d := toy().NewDeframer(link.Options{})
		testkit.Equal(t, d.Push(symbols), []fec.Frame{{Data: []byte("ping"), Position: 40, Inverted: inverted}})
		testkit.OK(t, d.Close())
		testkit.Equal(t, d.Push(symbols[:60]), nil)
		testkit.Fails(t, d.Close(), satcodec.ErrLength, "end of the stream")
		for i := range symbols {
			symbols[i] = -symbols[i]
		}
	}
}

func TestAStrictFramingWantsItsPreamble(t *testing.T) {
	for lead, frames := range map[string]int{"": 0, "\x00\x00": 0, "\xAA\xAA": 1, "\x55\x54": 1} {
		bits := append([]byte(lead), testkit.Must(toy().Encode([]byte("ping")))...)
		testkit.Equal(t, len(toy().NewDeframer(link.Options{Strict: true}).PushBits(bits)), frames)
	}
}

// 32 parity bytes correct 16 wrong ones, or twice as many whose places are known.
func TestCorrector(t *testing.T) {
	sent := testkit.Random(testkit.Rand(1), 100)
	testkit.OK(t, fec.CCSDS().Encode(sent))
	for name, c := range map[string]struct {
		corrector link.Corrector
		mends     int
	}{"plain": {link.Corrector{}, 16}, "flips": {link.Corrector{Flips: 3}, 19}, "erasures": {link.Corrector{Erasures: 12}, 22}} {
		t.Run(name, func(t *testing.T) {
			c.corrector.Code = fec.CCSDS()
			for _, wrong := range []int{c.mends, c.mends + 1} {
				symbols := fec.AppendSymbols(nil, sent)
				for i := range wrong {
					symbols[8*3*i+i%8] *= -0.1
				}
				word := link.AppendBytes(nil, symbols)
				want, wantBits := slices.Clone(word), 0
				if wrong == c.mends {
					want, wantBits = sent, wrong
				}
				wrongBits, _ := c.corrector.Correct(word, symbols)
				testkit.Equal(t, word, want)
				testkit.Equal(t, wrongBits, wantBits)
			}
		})
	}
	t.Run("bytes with a confidence", func(t *testing.T) {
		word, confidence := slices.Clone(sent), slices.Repeat([]float32{1}, len(sent))
		for i := range 22 {
			word[i], confidence[i] = ^word[i], 0
		}
		corrector := link.Corrector{Code: fec.CCSDS(), Erasures: 12}
		corrector.CorrectBytes(word, confidence)
		testkit.Equal(t, word, sent)
	})
	t.Run("silence", func(t *testing.T) {
		corrector := link.Corrector{Code: fec.CCSDS()}
		if _, ok := corrector.Correct(make([]byte, 100), make([]float32, 800)); ok {
			t.Error("unknown symbols decode")
		}
	})
}

func TestIsPattern(t *testing.T) {
	if !link.IsPattern(bytes.Repeat([]byte{1, 2, 3}, 40)) || link.IsPattern(testkit.Random(testkit.Rand(1), 120)) {
		t.Error("want a pattern in repeated bytes, and none in random ones")
	}
}

func TestAnIncompleteLinkIsRefused(t *testing.T) {
	for field, spoil := range map[string]func(*link.Link){
		"Name": func(l *link.Link) { l.Name = "a b" }, "Encode": func(l *link.Link) { l.Encode = nil },
		"NewDeframer": func(l *link.Link) { l.NewDeframer = nil }, "Symbols": func(l *link.Link) { l.Symbols = nil },
		"MaxSize": func(l *link.Link) { l.MaxSize = 0 }, "Usual": func(l *link.Link) { l.Usual = nil },
		"Usual[0]":    func(l *link.Link) { l.Usual[0].Baud = 0 },
		"returns nil": func(l *link.Link) { l.NewDeframer = func(link.Options) fec.Deframer { return nil } },
	} {
		l := toy()
		spoil(&l)
		testkit.Fails(t, testkit.Err(link.NewSet(l)), satcodec.ErrSyntax, field, string(l.Name))
	}
}

func TestSet(t *testing.T) {
	other, replacement := toy(), toy()
	other.Name, replacement.Preamble = "other", 0xCC
	first := testkit.Must(link.NewSet(toy(), other))
	second := testkit.Must(first.With(replacement))
	testkit.Equal(t, second.Names(), []satcodec.Format{"toy", "other"})
	testkit.Equal(t, testkit.Must(first.Links()[0].Transmission([]byte{7}, 2, 1)), testkit.Hex("aaaa d391d391 0107 aa"))
	testkit.Equal(t, testkit.Must(testkit.Must(second.Lookup("toy")).Transmission([]byte{7}, 1, 0)), testkit.Hex("cc d391d391 0107"))
	testkit.Fails(t, testkit.Err(second.Lookup("x")), satcodec.ErrUnknown, "toy other")
	testkit.Equal(t, other.Signals()[0].String(), "fsk 9600 other")
}

func TestAnIncompleteFramingIsRefused(t *testing.T) {
	for field, spoil := range map[string]func(*link.Framing){
		"Sync.Bits":      func(f *link.Framing) { f.Sync.Bits = 0 },
		"Sync.Tolerance": func(f *link.Framing) { f.Sync.Tolerance = 8 },
		"Sync.Preamble":  func(f *link.Framing) { f.Sync.Preamble = -1 },
		"Longest":        func(f *link.Framing) { f.Longest = 0 },
		"Decode":         func(f *link.Framing) { f.Decode = nil },
	} {
		f := link.Framing{Name: "mine", Sync: link.Sync{Word: 0xD391, Bits: 16}, Shortest: 8, Longest: 8}
		f.Decode = func([]float32) (fec.Frame, int) { return fec.Frame{Data: []byte{1}}, 0 }
		spoil(&f)
		deframer := f.NewDeframer()
		testkit.Equal(t, deframer.PushBits([]byte{0xD3, 0x91, 0}), nil)
		l := toy()
		l.NewDeframer = func(link.Options) fec.Deframer { return deframer }
		testkit.Fails(t, l.Validate(), satcodec.ErrSyntax, "Framing."+field)
	}
}
