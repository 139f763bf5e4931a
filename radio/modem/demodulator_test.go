package modem_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio/modem"
)

// eachFront has a configuration for each way from samples to symbols.
var eachFront = map[string]modem.Config{
	"FSK in FM audio": inAudio(fsk(1200, 14400, 0)),
	"FSK in IQ":       fsk(1200, 8000, 0),
	"wide FSK in IQ":  fsk(1200, 16000, 4),
	"AFSK":            afsk(1200, 8000, 0, 0),
	"AFSK in IQ":      inIQ(afsk(1200, 24000, 0, 0)),
	"BPSK":            bpsk(1200, 9700),
	"BPSK in audio":   inAudio(bpsk(1200, 48000)),
}

func noise(c modem.Config, seconds float64) []float32 {
	ch := channel.Channel{Rate: float64(c.Rate), IQ: c.IQ, Reference: 1, Noise: channel.SNR(0, float64(c.Rate))}
	return ch.Apply(ch.Silence(seconds))
}

func allRetries(d *modem.Demodulator, from, to float64) (soft [][]float32) {
	for s := range d.Retries(from, to) {
		soft = append(soft, slices.Clone(s.Soft))
	}
	return soft
}

func TestSplittingChangesNothing(t *testing.T) {
	for name, c := range eachFront {
		t.Run(name, func(t *testing.T) {
			tr := trial{sent: c, ebN0: 8}
			_, samples := tr.record(1)
			whole, split := tr.newDemodulator(), tr.newDemodulator()
			testkit.Equal(t, demodulate(split, samples, 77), demodulate(whole, samples, len(samples)))

			want := allRetries(whole, 0.2, 1)
			allRetries(whole, 0, 2) // which leaves other numbers in the memory that they share
			testkit.Equal(t, allRetries(split, 0.2, 1), want)
		})
	}
}

func TestDelayAt1200Baud(t *testing.T) {
	const longest = 1.4 // seconds
	for name, c := range eachFront {
		t.Run(name, func(t *testing.T) {
			d := testkit.Must(modem.NewDemodulator(c))
			chunk := noise(c, 0.01)
			var pushed, given, delay float64
			for range 400 {
				times := d.Push(chunk).Times
				pushed += trial{sent: c}.seconds(chunk)
				if len(times) > 0 {
					given = times[len(times)-1]
				}
				delay = max(delay, pushed-given)
			}
			testkit.AtMost(t, delay, longest)
		})
	}
}

func presentShare(s modem.Symbols) float64 {
	var count float64
	for _, present := range s.Present {
		if present {
			count++
		}
	}
	return count / float64(len(s.Present))
}

func TestNoiseIsSeldomPresent(t *testing.T) {
	for _, c := range []modem.Config{inAudio(fsk(9600, 24000, 0)), fsk(4800, 16000, 0), afsk(2400, 8000, 0, 0), bpsk(4800, 12000)} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			samples := noise(c, 200_000/c.Baud)
			symbols := demodulate(testkit.Must(modem.NewDemodulator(c)), samples, len(samples))
			testkit.AtMost(t, presentShare(symbols), 0.003)
		})
	}
}

func TestRetriesReachTheStartOfALongSignal(t *testing.T) {
	const symbols = 48_000
	for _, c := range []modem.Config{inAudio(fsk(9600, 48000, 0)), fsk(9600, 48000, 0), afsk(1200, 8000, 0, 0)} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			bits := testkit.Random(testkit.Rand(1), (symbols+400)/8)
			pause := noise(c, 6000/c.Baud)
			d := testkit.Must(modem.NewDemodulator(c))
			d.Push(slices.Concat(pause, testkit.Must(modem.NewModulator(c)).Append(nil, bits), pause))
			retries := allRetries(d, 0, math.Inf(1))
			testkit.AtLeast(t, len(retries), 1)
			if !holds(retries[len(retries)-1], bits[25:][:symbols/8]) {
				t.Error("the last retry does not hold the bits that were sent")
			}
		})
	}
}

func heapSize() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func TestMemoryIsGivenBackAfterASignal(t *testing.T) {
	const most = 2e6                  // bytes
	c := inAudio(fsk(4000, 48000, 0)) // twelve samples a symbol are the most that are kept
	signal := testkit.Must(modem.NewModulator(c)).Append(nil, testkit.Random(testkit.Rand(1), modem.MaxRetrySymbols/8))
	samples := slices.Concat(signal, noise(c, 3*modem.RetrySymbols/c.Baud))
	d := testkit.Must(modem.NewDemodulator(c))
	for chunk := range slices.Chunk(samples, 4800) {
		d.Push(chunk)
	}
	with := heapSize()
	runtime.KeepAlive(d)
	testkit.AtMost(t, with-heapSize(), most)
	runtime.KeepAlive(samples)
}

func TestRetriesGiveUpOnAClearSignal(t *testing.T) {
	const ofEqualiser, ofOneAttempt = 2, 3
	tr := trial{sent: fsk(9600, 48000, 0.5), fmWidth: 15000, ebN0: 16, frameSize: 200}
	_, samples := tr.record(1)
	d := tr.newDemodulator()
	demodulate(d, samples, len(samples))
	testkit.Equal(t, len(allRetries(d, 0, tr.seconds(samples))), ofEqualiser+ofOneAttempt)
}

func drawConfig(t *rapid.T) modem.Config {
	c := modem.Config{
		Modulation: rapid.SampledFrom([]satcodec.Modulation{satcodec.FSK, satcodec.AFSK, satcodec.BPSK}).Draw(t, "modulation"),
		Baud:       rapid.Float64Range(modem.MinBaud, 20_000).Draw(t, "baud"),
		Rate:       rapid.IntRange(8000, 50_000).Draw(t, "rate"),
		IQ:         rapid.Bool().Draw(t, "iq"),
		Index:      rapid.SampledFrom([]float64{0, 0.01, 0.5, 1.3, 2, 8}).Draw(t, "index"),
		Mark:       rapid.Float64Range(1, 10_000).Draw(t, "mark"),
	}
	c.Space = c.Mark + c.Baud*rapid.Float64Range(0.11, 9.9).Draw(t, "tones apart")
	for c.Validate() != nil {
		c.Rate *= 2
	}
	return c
}

func TestAnySamplesGiveFiniteSymbolsInOrder(t *testing.T) {
	testkit.CheckFew(t, 40, func(t *rapid.T) {
		c := drawConfig(t)
		samples := testkit.Must(modem.NewModulator(c)).Append(nil, testkit.Bytes(t, 0, 60))
		gain := rapid.SampledFrom([]float32{0, 1e-30, 1e-12, 1, 9e5, float32(math.Inf(1))}).Draw(t, "gain")
		for i := range samples {
			samples[i] *= gain
		}
		d := testkit.Must(modem.NewDemodulator(c))
		symbols := demodulate(d, samples, 1000)
		if !slices.IsSorted(symbols.Times) {
			t.Fatalf("the times are out of order: %v", symbols.Times)
		}
		for _, x := range slices.Concat(append(allRetries(d, 0, math.Inf(1)), symbols.Soft)...) {
			testkit.AtMost(t, math.Abs(float64(x)), math.MaxFloat32)
			if math.IsNaN(float64(x)) {
				t.Fatal("a symbol is no number")
			}
		}
	})
}

func TestBadTones(t *testing.T) {
	for name, bad := range map[string]struct {
		config modem.Config
		field  string
	}{
		"one tone":            {afsk(1200, 48000, 1200, 0), "Mark and Space"},
		"equal":               {afsk(1200, 48000, 1200, 1200), "Mark and Space"},
		"negative":            {afsk(1200, 48000, -1200, 2200), "Mark and Space"},
		"no number":           {afsk(1200, 48000, math.NaN(), 2200), "Mark and Space"},
		"infinite":            {afsk(1200, 48000, 1200, math.Inf(1)), "Mark and Space"},
		"too far apart":       {afsk(300, 48000, 1200, 9600), "Mark and Space"},
		"above half the rate": {afsk(4800, 8000, 2400, 4800), "Rate"},
		"usual, and too fast": {afsk(4800, 48000, 0, 0), "Baud"},
	} {
		t.Run(name, func(t *testing.T) {
			testkit.Fails(t, bad.config.Validate(), satcodec.ErrRange, bad.field)
		})
	}
}

func TestModulatorSendsTheStatedTones(t *testing.T) {
	const bytesASecond = 4800 / 8
	m := testkit.Must(modem.NewModulator(afsk(4800, 48000, 2400, 4800)))
	for bits, want := range map[byte]float64{0xFF: 2400, 0x00: 4800} {
		second := m.Append(nil, slices.Repeat([]byte{bits}, bytesASecond))
		var cycles float64
		for i := 1; i < len(second); i++ {
			if second[i-1] < 0 && second[i] >= 0 {
				cycles++
			}
		}
		testkit.Near(t, cycles, want, 2)
	}
}

// BenchmarkNoise takes ten seconds of what a demodulator mostly hears.
func BenchmarkNoise(b *testing.B) {
	for name, c := range map[string]modem.Config{
		"FSK 9600 in FM audio": inAudio(fsk(9600, 48000, 0)),
		"FSK 1200 in FM audio": inAudio(fsk(1200, 48000, 0)),
		"FSK 9600 in IQ":       fsk(9600, 48000, 0),
		"AFSK":                 afsk(1200, 48000, 0, 0),
		"BPSK 1200":            bpsk(1200, 8000),
		"BPSK 9600":            bpsk(9600, 48000),
	} {
		b.Run(name, func(b *testing.B) {
			samples := noise(c, 10)
			d := testkit.Must(modem.NewDemodulator(c))
			testkit.Repeat(b, func() {
				for chunk := range slices.Chunk(samples, c.Rate/16) {
					d.Push(chunk)
				}
			})
		})
	}
}

// BenchmarkRetries runs all the detectors on a frame that is too weak for any.
func BenchmarkRetries(b *testing.B) {
	tr := trial{sent: fsk(9600, 48000, 0.5), fmWidth: 15000, ebN0: 5, frameSize: 250}
	_, samples := tr.record(1)
	d := tr.newDemodulator()
	demodulate(d, samples, len(samples))
	testkit.Repeat(b, func() { allRetries(d, 0, tr.seconds(samples)) })
}

func BenchmarkNewDemodulator(b *testing.B) {
	for name, c := range eachFront {
		b.Run(name, func(b *testing.B) {
			testkit.Repeat(b, func() { testkit.Must(modem.NewDemodulator(c)) })
		})
	}
}
