package dsp

import (
	"math"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestMixer(t *testing.T) {
	const from, to, length = 48000, 9601, 3 * mixerBatch
	newMixer := func() *Mixer { return NewMixer(from, to, LowPass(3000, 4)) }
	isTone := func(t *testing.T, got []complex64, hertz float64) {
		t.Helper()
		testkit.Near(t, float64(len(got)), float64(length*to)/from, settling)
		for n := settling; n < len(got); n++ {
			testkit.AtMost(t, distance(got[n], phasor(hertz, to, n)), 0.01)
		}
	}
	tone := complexTone(500, from, length)

	t.Run("takes out an offset", func(t *testing.T) {
		for _, offset := range []float64{-20000, -123.4, 0, 10000} {
			input := through(channel.Channel{Rate: from, IQ: true, Offset: offset}, tone)
			isTone(t, newMixer().Append(nil, input, offset), 500)
		}
	})
	t.Run("stops a carrier and DC that are 20 dB stronger", func(t *testing.T) {
		air := channel.Channel{
			Rate: from, IQ: true, Offset: 10000, DC: channel.DB(20),
			Carriers: []channel.Carrier{{Level: channel.DB(20), Frequency: 17000}},
		}
		isTone(t, newMixer().Append(nil, through(air, tone), 10000), 500)
	})
	t.Run("follows a retuning with no jump in phase", func(t *testing.T) {
		const retuned = 5003
		air := channel.Channel{Rate: from, IQ: true, Offset: 1000, Steps: []channel.Step{{At: float64(retuned) / from, By: 777}}}
		input, mixer := through(air, tone), newMixer()
		got := mixer.Append(nil, input[:retuned], 1000)
		isTone(t, mixer.Append(got, input[retuned:], 1777), 500)
	})
	t.Run("has spurs 72 dB down", func(t *testing.T) {
		const size, hertz = 4096, from * 1000.25 / circleSteps // which falls between points of the circle
		got := NewMixer(from, from, LowPass(from/2, 1)).Append(nil, complexTone(hertz, from, size+settling), hertz)
		bins := make([]complex64, size)
		NewFFT(size).Transform(bins, got)
		for _, spur := range bins[1:] {
			testkit.AtMost(t, 10*math.Log10(float64(Power(spur)/Power(bins[0]))), -71)
		}
	})
	t.Run("gives the same however its input is cut", func(t *testing.T) {
		input, mixer := complexNoise(1, length), newMixer()
		var got []complex64
		for piece := range slices.Chunk(input, 37) {
			got = mixer.Append(got, piece, 1234.5)
		}
		sameBits(t, partsOf(got), partsOf(newMixer().Append(nil, input, 1234.5)))
	})
	t.Run("allocates nothing once it is warm", func(t *testing.T) {
		mixer, out := newMixer(), make([]complex64, length)
		testkit.NoAllocs(t, func() { mixer.Append(out[:0], tone, 1000) })
	})
}
