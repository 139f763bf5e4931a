package modem_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami/morse"
	"github.com/satcodec/satcodec/radio/modem"
)

func Example() {
	config := modem.Config{Modulation: satcodec.CW, Baud: 20, Rate: 8000}
	modulator, _ := modem.NewModulator(config)
	// Each bit lasts one dot: C is -.-. and Q is --.-
	sound := modulator.Append(nil, []byte{0, 0, 0b11101011, 0b10100011, 0b10111010, 0b11100000, 0, 0, 0})

	demodulator, _ := modem.NewCWDemodulator(config)
	phrases := slices.Clone(demodulator.Push(sound))
	for _, phrase := range append(phrases, demodulator.Close()...) {
		fmt.Println(phrase.Text)
	}
	// Output: CQ
}

func signs(soft []float32, flip bool) string {
	var b strings.Builder
	for _, x := range soft {
		b.WriteByte(map[bool]byte{false: '0', true: '1'}[x > 0 != flip])
	}
	return b.String()
}

func holds(soft []float32, bits []byte) bool {
	want := signs(fec.AppendSymbols(nil, bits), false)
	return strings.Contains(signs(soft, false), want) || strings.Contains(signs(soft, true), want)
}

func TestBitsComeBack(t *testing.T) {
	for _, c := range []modem.Config{
		{Modulation: satcodec.FSK, Baud: 9600, Rate: 44100}, {Modulation: satcodec.FSK, Baud: 4800, Rate: 48000, Index: 2.0 / 3, Offset: 300},
		{Modulation: satcodec.FSK, Baud: 9600, Rate: 96000, IQ: true, Offset: 7000}, {Modulation: satcodec.FSK, Baud: 1200, Rate: 48000, IQ: true, Index: 1},
		{Modulation: satcodec.AFSK, Baud: 1200, Rate: 22050}, {Modulation: satcodec.AFSK, Baud: 1200, Rate: 48000, IQ: true, Offset: -2000},
		{Modulation: satcodec.BPSK, Baud: 1200, Rate: 48000, Offset: 200}, {Modulation: satcodec.BPSK, Baud: 9600, Rate: 48000, IQ: true, Offset: -3000},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			random := testkit.Rand(1)
			bits := testkit.Random(random, 300)
			samples := testkit.Must(modem.NewModulator(c)).Append(nil, bits)
			for i := range samples {
				samples[i] += 0.05 * float32(random.NormFloat64())
			}
			d := testkit.Must(modem.NewDemodulator(c))
			soft := slices.Clone(d.Push(samples).Soft)
			soft = append(soft, d.Close().Soft...)
			if !holds(soft, bits[40:280]) {
				t.Fatalf("the %d symbols do not hold the bits that were sent", len(soft))
			}
			length, right := 8*300/c.Baud, 0
			if c.IQ {
				testkit.Near(t, d.Carrier(length/2), c.Offset, c.Baud/10)
			}
			for symbols := range d.Retries(0, length) {
				if holds(symbols.Soft, bits[40:280]) {
					right++
				}
			}
			if c.Modulation == satcodec.BPSK {
				testkit.Equal(t, right, 0)
			} else {
				testkit.AtLeast(t, right, 1)
			}
		})
	}
}

func TestMorseInNoise(t *testing.T) {
	const text = "JS1YAX 5A 00 0120 FE"
	for _, c := range []modem.Config{{Baud: 17, Rate: 11025, Offset: 400}, {Baud: 24, Rate: 48000, IQ: true, Offset: -5000}} {
		c.Modulation = satcodec.CW
		dots := strings.Repeat("0", 24)
		for _, p := range testkit.Must(morse.EncodeTimes(text, 12)) { // at this speed a dot lasts 100 ms
			dots += strings.Repeat("1", int(p.Down.Milliseconds()/100)) + strings.Repeat("0", int(p.Up.Milliseconds()/100))
		}
		bits := make([]byte, len(dots)/8+6)
		for i := range dots {
			bits[i/8] |= dots[i] & 1 << (7 - i%8)
		}
		samples, random := testkit.Must(modem.NewModulator(c)).Append(nil, bits), testkit.Rand(1)
		for i := range samples {
			samples[i] += float32(random.NormFloat64())
		}
		c.Baud = 20
		d := testkit.Must(modem.NewCWDemodulator(c))
		phrases := append(slices.Clone(d.Push(samples)), d.Close()...)
		phrases = slices.DeleteFunc(phrases, func(p modem.Phrase) bool { return strings.Trim(p.Text, "?") == "" })
		testkit.Equal(t, len(phrases), 1)
		testkit.Equal(t, phrases[0].Text, text)
		if d.Silence() <= 1 {
			t.Fatalf("got %v s of silence, want over 1", d.Silence())
		}
	}
}

func TestBadConfigs(t *testing.T) {
	for _, c := range []modem.Config{
		{}, {Modulation: satcodec.FSK, Baud: 9600, Rate: 8000}, {Modulation: satcodec.FSK, Baud: math.NaN(), Rate: 8000}, {Modulation: satcodec.CW, Baud: 100, Rate: 8000},
		{Modulation: satcodec.FSK, Baud: 1200, Rate: 8000, Index: -1}, {Modulation: satcodec.BPSK, Baud: 1200, Rate: 8000, Offset: math.Inf(1)},
	} {
		for _, err := range []error{testkit.Err(modem.NewModulator(c)), testkit.Err(modem.NewDemodulator(c)), testkit.Err(modem.NewCWDemodulator(c))} {
			testkit.MustRefuse(t, err)
		}
	}
}
