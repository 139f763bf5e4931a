package survey_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/survey"
	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio/modem"
)

const rate = 48000

func randomSymbols(c modem.Config, seconds float64) []float32 {
	c.Rate = rate
	return testkit.Must(modem.NewModulator(c)).Append(nil, testkit.Random(testkit.Rand(1), int(seconds*c.Baud/8)))
}

func lastView(samples []float32, iq bool) (last survey.View) {
	survey.New(rate, iq, survey.UsualResolution).Push(samples, func(v *survey.View) {
		last = survey.View{Bands: slices.Clone(v.Bands), Lines: slices.Clone(v.Lines)}
	})
	return last
}

func TestASignalIsToldFromCarriers(t *testing.T) {
	air := channel.Channel{
		Rate: rate, IQ: true, Offset: 5000, Noise: channel.EbN0(6, 4800),
		Carriers: []channel.Carrier{{Level: channel.DB(20), Frequency: -12345}, {Level: channel.DB(-10), Frequency: 15000}},
	}
	view := lastView(air.Apply(randomSymbols(modem.Config{Modulation: satcodec.FSK, Baud: 4800, IQ: true}, 1)), true)
	testkit.Equal(t, len(view.Bands), 1)
	testkit.Near(t, view.Bands[0].Centre(), 5000, 300)
	testkit.Near(t, view.Bands[0].Width(), 4800, 1200)
	testkit.Equal(t, len(view.Lines), 2)
	testkit.Near(t, view.Lines[0].Frequency, -12345, 3)
	testkit.Near(t, view.Lines[1].Frequency, 15000, 3)
	testkit.Near(t, 10*math.Log10(view.Lines[0].Power/view.Bands[0].Power), 20, 1)
}

func TestNoiseHasNoBands(t *testing.T) {
	air := channel.Channel{Rate: rate, IQ: true, Reference: 1, Noise: 1}
	seen := 0
	survey.New(rate, true, survey.UsualResolution).Push(air.Apply(air.Silence(20)), func(v *survey.View) { seen += len(v.Bands) + len(v.Lines) })
	testkit.AtMost(t, seen, 1)
}

// The tones of FSK lie half of the index times the baud rate to each side.
func TestTwoTonesAreAlsoOneBand(t *testing.T) {
	air := channel.Channel{Rate: rate, IQ: true, Noise: channel.EbN0(20, 1200)}
	view := lastView(air.Apply(randomSymbols(modem.Config{Modulation: satcodec.FSK, Baud: 1200, Index: 7.3, IQ: true}, 1)), true)
	const tone = 7.3 * 1200 / 2
	if !slices.ContainsFunc(view.Bands, func(b survey.Band) bool { return b.Low < -tone && b.High > tone && b.Width() < 3*tone }) {
		t.Errorf("none of %v spans both tones", view.Bands)
	}
}

func TestBasebandHasNoCarrier(t *testing.T) {
	for modulation, want := range map[satcodec.Modulation]bool{satcodec.FSK: true, satcodec.BPSK: false} {
		air := channel.Channel{Rate: rate, Noise: channel.EbN0(20, 4800)}
		view := lastView(air.Apply(randomSymbols(modem.Config{Modulation: modulation, Baud: 4800}, 1)), false)
		if view.Bands[0].Baseband != want {
			t.Errorf("%s: Baseband is %v", modulation, !want)
		}
	}
}

func TestATapGivesItsPassbandAlone(t *testing.T) {
	const wanted, stopped, outside = 1234.5, 2500, -9000
	var samples []float32
	for i := range 2 * rate {
		z := complex(3, -4) // an offset
		for _, frequency := range []float64{wanted, stopped, outside} {
			z += cmplx.Rect(1, 2*math.Pi*frequency*float64(i)/rate)
		}
		samples = append(samples, float32(real(z)), float32(imag(z)))
	}
	s := survey.New(rate, true, survey.UsualResolution)
	var tap *survey.Tap
	var origin float64
	var got []float32
	s.Push(samples, func(*survey.View) {
		if tap == nil {
			tap, origin = s.NewTap(1000, 10000), max(s.TapTime(), 0)
		}
		got = tap.Append(got, survey.Passband{Low: -1000, High: 3000, Stop: []survey.Line{{Frequency: stopped, Reach: 150}}})
	})
	testkit.Equal(t, tap.Rate(), 12000)
	for i := 12000; i < len(got)/2; i++ {
		seconds := origin + float64(i)/tap.Rate()
		want := cmplx.Rect(1, 2*math.Pi*(wanted-tap.Centre())*seconds)
		testkit.Near(t, cmplx.Abs(complex128(complex(got[2*i], got[2*i+1]))-want), 0, 0.02)
	}
}

func strongest(t *testing.T, m *survey.RateMeter, samples []float32) float64 {
	best := survey.Rate{}
	for _, r := range m.Close(m.Append(nil, samples)) {
		if r.Strength > best.Strength {
			best = r
		}
	}
	t.Log(best)
	return best.Baud
}

func TestRateMeters(t *testing.T) {
	noisy := func(c modem.Config) []float32 {
		return channel.Channel{Rate: rate, IQ: c.IQ, Noise: channel.EbN0(14, c.Baud)}.Apply(randomSymbols(c, 1500/c.Baud))
	}
	for _, baud := range []float64{300, 849, 1700, 9766, 13600, 19200} {
		t.Run(fmt.Sprint("FSK at ", baud), func(t *testing.T) {
			m := survey.NewRateMeter(rate, survey.SlowestRate, survey.FastestRate)
			testkit.Near(t, strongest(t, m, noisy(modem.Config{Modulation: satcodec.FSK, Baud: baud})), baud, baud/1000)
		})
	}
	t.Run("AFSK", func(t *testing.T) {
		m := survey.NewToneMeter(rate, 1200, 2200, 1200)
		testkit.Near(t, strongest(t, m, noisy(modem.Config{Modulation: satcodec.AFSK, Baud: 1145})), 1145, 1)
	})
	t.Run("BPSK", func(t *testing.T) {
		m := survey.NewEnvelopeMeter(rate, 12000)
		testkit.Near(t, strongest(t, m, noisy(modem.Config{Modulation: satcodec.BPSK, Baud: 9100, IQ: true})), 9100, 9)
	})
	t.Run("a tone has none", func(t *testing.T) {
		air := channel.Channel{Rate: rate, Reference: 1, Noise: channel.SNR(30, 3000), Carriers: []channel.Carrier{{Level: 1, Frequency: 700}}}
		m := survey.NewRateMeter(rate, 1000, 3000)
		testkit.Equal(t, strongest(t, m, air.Apply(air.Silence(2))), 0)
	})
}

func TestHumFilter(t *testing.T) {
	clean := randomSymbols(modem.Config{Modulation: satcodec.FSK, Baud: 9600}, 3)
	filter := func(samples []float32) (out []float32) {
		f := survey.NewHumFilter(rate)
		for part := range slices.Chunk(samples, 1000) {
			out = f.Append(out, part)
		}
		return f.Close(out)
	}
	t.Run("leaves other audio alone", func(t *testing.T) {
		testkit.Equal(t, slices.Compare(filter(clean), clean), 0)
	})
	for _, mains := range []float64{49.8, 50, 60.1} {
		t.Run(fmt.Sprint(mains, " Hz"), func(t *testing.T) {
			left := filter(channel.Channel{Rate: rate, Hum: channel.Hum{Level: 1, Frequency: mains}}.Apply(clean))
			for i := range left {
				left[i] -= clean[i]
			}
			testkit.AtMost(t, 10*math.Log10(channel.Power(left, false)/channel.Power(clean, false)), -20)
		})
	}
}
