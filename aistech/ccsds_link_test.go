package aistech_test

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/ccsds/coding"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
)

func ExampleCCSDSLink() {
	l := aistech.CCSDSLink()
	bits, _ := l.Encode(l.Fit([]byte("hello")))
	for _, f := range l.NewDeframer(link.Options{}).PushBits(bits) {
		fmt.Printf("%d bytes: %s\n", len(f.Data), f.Data[:5])
	}
	// Output: 83 bytes: hello
}

func TestCCSDSLink(t *testing.T) { linktest.Run(t, aistech.CCSDSLink()) }
func FuzzCCSDSLink(f *testing.F) { linktest.Fuzz(f, aistech.CCSDSLink()) }

func TestCCSDSLinkCheckValue(t *testing.T) {
	frame := make([]byte, 83)
	for i := range frame {
		frame[i] = byte(i)
	}
	digest := sha256.Sum256(testkit.Must(aistech.CCSDSLink().Encode(frame)))
	testkit.Equal(t, digest[:], testkit.Hex("e827e2be94a89fa2f2196612d0ccfb117d73995786ccca0bdc25a2bf45d476ba"))
}

func TestCCSDSLinkIgnoresTenBytesAndCorrectsSixteen(t *testing.T) {
	l := aistech.CCSDSLink()
	testkit.Check(t, func(t *rapid.T) {
		frame := testkit.Bytes(t, 83, 83)
		bits := testkit.Must(l.Encode(frame))
		copy(bits[4:], testkit.Bytes(t, 10, 10))
		for _, at := range testkit.Rand(rapid.Uint64().Draw(t, "seed")).Perm(115)[:16] {
			bits[14+at] ^= 1
		}
		testkit.Equal(t, l.NewDeframer(link.Options{}).PushBits(bits), []fec.Frame{{Data: frame, Corrections: 16}})
	})
}

func TestLinksWithTheSameMarkerAreToldApart(t *testing.T) {
	ours, standard := aistech.CCSDSLink(), coding.Config{Name: "standard", Basis: coding.Dual}.Link()
	crossed := func(sender, receiver link.Link) []fec.Frame {
		bits := testkit.Must(sender.Transmission(testkit.Random(testkit.Rand(1), sender.MaxSize), 8, 8))
		return receiver.NewDeframer(link.Options{}).PushBits(slices.Repeat(bits, 4))
	}
	testkit.Equal(t, crossed(ours, standard), nil)
	testkit.Equal(t, crossed(standard, ours), nil)
}

func TestAPaddedCCSDSFrameIsNotOurs(t *testing.T) {
	standard := coding.Config{Name: "standard", Basis: coding.Dual}.Link()
	for used := range 40 {
		bits := testkit.Must(standard.Encode(standard.Fit(testkit.Random(testkit.Rand(1), used))))
		testkit.Equal(t, aistech.CCSDSLink().NewDeframer(link.Options{}).PushBits(bits), nil)
	}
}
