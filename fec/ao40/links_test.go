package ao40_test

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/ao40"
	deframertest "github.com/satcodec/satcodec/internal/test/linktest"
	"github.com/satcodec/satcodec/internal/test/testkit"
	links "github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
)

func ExampleShortCRCLink() {
	l := ao40.ShortCRCLink()
	frame := l.Fit([]byte("hello")) // pads it, and sets its CRC
	bits, _ := l.Encode(frame)
	bits[100] ^= 0xFF
	for _, f := range l.NewDeframer(links.Options{}).PushBits(bits) {
		fmt.Printf("%s, %d bytes, %d corrections\n", f.Data[:5], len(f.Data), f.Corrections)
	}
	// Output: hello, 128 bytes, 8 corrections
}

func forms() []links.Link {
	return []links.Link{ao40.Link(), ao40.ShortLink(), ao40.CRCLink(), ao40.ShortCRCLink()}
}

func strict(l links.Link) fec.Deframer { return l.NewDeframer(links.Options{Strict: true}) }

func TestForms(t *testing.T) {
	for _, l := range forms() {
		t.Run(string(l.Name), func(t *testing.T) { linktest.Run(t, l) })
	}
}

func FuzzShortCRC(f *testing.F) { linktest.Fuzz(f, ao40.ShortCRCLink()) }

func TestShortCheckValue(t *testing.T) {
	bits := testkit.Must(ao40.ShortLink().Encode(counting()[:128]))
	sum := sha256.Sum256(bits)
	testkit.Equal(t, len(bits), 332)
	testkit.Equal(t, bits[:16], testkit.Hex("f3172523bf939fbd69e9de9b3e490fa6"))
	testkit.Equal(t, sum[:], testkit.Hex("7099e56c8f7195c3f04bdf2030d221180bf235889c2db5e053d1f09380af193d"))
}

func TestCRC(t *testing.T) {
	for _, c := range []struct {
		checked, plain links.Link
		crc            string
	}{{ao40.CRCLink(), ao40.Link(), "3919"}, {ao40.ShortCRCLink(), ao40.ShortLink(), "0d63"}} {
		t.Run(string(c.checked.Name), func(t *testing.T) {
			wrong := counting()[:c.checked.MaxSize]
			right := slices.Concat(wrong[:len(wrong)-2], testkit.Hex(c.crc))
			testkit.Equal(t, c.checked.Fit(wrong), right)
			testkit.Equal(t, testkit.Must(c.checked.Encode(right)), testkit.Must(c.plain.Encode(right)))
			testkit.Fails(t, testkit.Err(c.checked.Encode(wrong)), satcodec.ErrRange, "CRC")
			testkit.Equal(t, strict(c.checked).PushBits(testkit.Must(c.plain.Encode(wrong))), nil)
		})
	}
}

func TestLongAndShortDoNotHearEachOther(t *testing.T) {
	long := testkit.Must(ao40.Link().Transmission(counting(), 700, 700))
	short := testkit.Must(ao40.ShortLink().Transmission(counting()[:128], 700, 700))
	testkit.Equal(t, strict(ao40.ShortLink()).PushBits(long), nil)
	testkit.Equal(t, strict(ao40.Link()).PushBits(short), nil)
}

func TestShortRetriesHearMore(t *testing.T) {
	const sigma, tries = 0.9038, 200 // Eb/N0 of 2.0 dB, at which one pass gives under half
	frame, heard := counting()[:128], 0
	sent := fec.AppendSymbols(nil, testkit.Must(ao40.ShortLink().Encode(frame)))
	for seed := range uint64(tries) {
		received := deframertest.Scaled(deframertest.Noise(seed, len(sent)), sigma)
		for i, x := range sent {
			received[i] += x
		}
		for _, f := range strict(ao40.ShortLink()).Push(received) {
			testkit.Equal(t, f.Data, frame)
			heard++
		}
	}
	testkit.AtLeast(t, heard, tries*55/100)
}

func TestCutShortFrame(t *testing.T) {
	d := strict(ao40.ShortLink())
	d.Push(deframertest.Noise(1, 1000))
	d.PushBits(testkit.Must(ao40.ShortLink().Encode(counting()[:128]))[:250])
	testkit.Fails(t, d.Close(), satcodec.ErrLength, "ao40-short", "after 2000 symbols")
}

// With 16 of 65 bits wrong, the sync stands 4.1 sigmas out.
func TestIterativeDeframerTakesAFaintSyncInASignal(t *testing.T) {
	changes := link.Symbols(counting())
	for i := range 16 {
		changes[320*i] *= -1
	}
	phases := []float32{4}
	for i, change := range changes {
		phases = append(phases, phases[i]*change)
	}
	testkit.Equal(t, new(ao40.IterativeDeframer).Push(phases), []fec.Frame{{Data: counting(), Position: 1, Corrections: 16}})
}

func TestIterativeDeframerKeepsItsMemory(t *testing.T) {
	noise := deframertest.Noise(1, 50_000)
	var d ao40.IterativeDeframer
	testkit.NoAllocs(t, func() {
		d.Push(noise)
		testkit.OK(t, d.Close())
	})
}

func BenchmarkNoise(b *testing.B) {
	noise := deframertest.Noise(1, 1_000_000)
	for name, d := range map[string]fec.Deframer{
		"long": strict(ao40.Link()), "short": strict(ao40.ShortLink()), "iterative": new(ao40.IterativeDeframer),
	} {
		b.Run(name, func(b *testing.B) { testkit.Repeat(b, func() { d.Push(noise) }) })
	}
}
