package codectest_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio"
)

const (
	toySync = "\x1A\xCF\xFC\x1D"
	toySize = 8
)

// toyLink sends a frame twice. The frame's first byte is its size.
func toyLink() link.Link {
	const bodySymbols = 8 * 2 * toySize
	framing := link.Framing{
		Name: "toy", Sync: link.Sync{Word: 0x1ACFFC1D, Bits: 32}, Shortest: bodySymbols, Longest: bodySymbols,
		Decode: func(symbols []float32) (frame fec.Frame, need int) {
			body := link.AppendBytes(nil, symbols)
			if bytes.Equal(body[:toySize], body[toySize:]) {
				frame.Data = body[:toySize]
			}
			return frame, 0
		},
	}
	return link.Link{
		Name: "toy", MinSize: toySize, MaxSize: toySize,
		Encode:      func(frame []byte) ([]byte, error) { return slices.Concat([]byte(toySync), frame, frame), nil },
		Seal:        func(frame []byte) []byte { return append([]byte{toySize}, frame[1:]...) },
		NewDeframer: func(link.Options) fec.Deframer { return framing.NewDeframer() },
		Symbols:     func(int) int { return 8*len(toySync) + bodySymbols },
		Usual:       []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 1200}},
	}
}

// decodeFirstCopy is a decoder of the toy link that never looks at the second copy.
func decodeFirstCopy(bits []byte) (codectest.Values, error) {
	_, body, _ := bytes.Cut(bits, []byte(toySync))
	if len(body) < toySize {
		return nil, errors.New("no frame")
	}
	return codectest.Values{"Data": codectest.Bytes(body[:toySize])}, nil
}

func ExampleSuite_link() {
	mine := toyLink()
	report, _ := codectest.Checker{Suite: codectest.Suite{Link: &mine}}.Run(decodeFirstCopy)
	for _, f := range report.Faults {
		fmt.Printf("%s: %s\n", f.Cause, f.Scope)
	}
	// Output: accepts damage: uncorrectable
}

func TestAnyLinkHasVectors(t *testing.T) {
	for name, change := range map[string]func(*link.Link){
		"as it is":             func(*link.Link) {},
		"named as one of ours": func(l *link.Link) { l.Name = "ax100" },
		"that refuses some bytes": func(l *link.Link) {
			l.Encode = func(frame []byte) ([]byte, error) {
				if frame[1] >= 0x80 {
					return nil, errors.New("not ASCII")
				}
				return toyLink().Encode(frame)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			l := toyLink()
			change(&l)
			suite := codectest.Suite{Link: &l}
			testkit.OK(t, codectest.Checker{Suite: suite}.Test(linkDecoder(radio.LinkOf(l))))
			first := slices.Collect(testkit.Must(suite.Vectors()))[0]
			testkit.Equal(t, first.Format, l.Name)
			testkit.Contains(t, string(first.Data), "\xAA"+toySync+"\x08")
		})
	}
}

func TestAnUncheckedLinkGetsNoWrongBits(t *testing.T) {
	l := toyLink()
	l.Unchecked = true
	testkit.OK(t, codectest.Checker{Suite: codectest.Suite{Link: &l}}.Test(decodeFirstCopy))
}

func TestRepairAndMutateServeAnyLink(t *testing.T) {
	l := toyLink()
	suite := codectest.Suite{Link: &l}
	filler := strings.Repeat("\xAA", 16)
	frame := testkit.Must(suite.Repair([]byte("?ping")))
	testkit.Equal(t, string(frame), filler+toySync+"\x08ping\x00\x00\x00\x08ping\x00\x00\x00"+filler)
	for seed := range uint64(100) {
		mutant := testkit.Must(suite.Mutate(frame, seed))
		testkit.Must(linkDecoder(radio.LinkOf(l))(mutant))
		if bytes.Equal(mutant, frame) {
			t.Errorf("seed %d changes nothing", seed)
		}
	}
}

func TestALinkThatGivesNoVectorsIsRefused(t *testing.T) {
	deaf, satellite := toyLink(), eseo.Satellite()
	deaf.Encode = func(frame []byte) ([]byte, error) { return frame, nil }
	testkit.Fails(t, testkit.Err(codectest.Suite{Link: &deaf}.Vectors()), satcodec.ErrSyntax, "does not give back")
	testkit.Fails(t, testkit.Err(codectest.Suite{Link: &link.Link{Name: "x"}}.Vectors()), satcodec.ErrSyntax, "Encode")
	testkit.Fails(t, testkit.Err(codectest.Suite{Link: &deaf, Satellite: &satellite}.Vectors()), satcodec.ErrRange, "both")
}

func TestALinkByValueHasTheVectorsOfItsName(t *testing.T) {
	for _, l := range radio.DefaultLinks().Links() {
		t.Run(string(l.Name), func(t *testing.T) {
			testkit.Equal(t, digestOf(codectest.Suite{Link: &l, Count: 20}), digestOf(codectest.Suite{Format: l.Name, Count: 20}))
		})
	}
}

// Each line has the digest of a link's vectors in version 1, and its name.
func TestLinkVectorsNeverChange(t *testing.T) {
	for _, line := range strings.Split(strings.TrimSpace(string(testkit.Must(os.ReadFile("testdata/digests-links.txt")))), "\n") {
		digest, name, _ := strings.Cut(line, "  ")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testkit.Equal(t, digestOf(codectest.Suite{Format: satcodec.Format(name), Seed: 1}), digest)
		})
	}
}
