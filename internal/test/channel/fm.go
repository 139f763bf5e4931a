package channel

import (
	"math"
	"math/cmplx"
	"slices"
)

// An FMReceiver turns IQ into audio at the same rate, with no delay. A filter that is
// left out passes everything. For de-emphasis or hum, pass the audio through a [Channel].
type FMReceiver struct {
	Rate        float64
	Bandwidth   float64 // of the filter before the discriminator, from edge to edge, such as 15000
	AudioCutoff float64 // of the filter after it
}

// Receive returns the audio, in which 1 is a deviation of half the rate.
func (r FMReceiver) Receive(iq []float32) []float32 {
	signal := lowPass(toComplex(iq, true), r.Bandwidth/2/r.Rate)
	var last complex128
	for n, z := range signal {
		change := z * cmplx.Conj(last)
		last = z
		signal[n] = 0
		if change != 0 {
			signal[n] = complex(cmplx.Phase(change)/math.Pi, 0)
		}
	}
	return toSamples(lowPass(signal, r.AudioCutoff/r.Rate), false)
}

// lowPass filters with a windowed sinc, whose cutoff is in cycles a sample.
func lowPass(signal []complex128, cutoff float64) []complex128 {
	if cutoff == 0 {
		return signal
	}
	const cycles = 6 // to each side, which makes the edge a third of the cutoff wide
	reach := int(cycles / cutoff)
	taps := make([]float64, 2*reach+1)
	for i := range taps {
		distance := float64(i - reach)
		taps[i] = 2 * cutoff * sinc(2*cutoff*distance) * hann(distance/float64(reach+1))
	}
	margin := make([]complex128, reach)
	padded := slices.Concat(margin, signal, margin)
	out := make([]complex128, len(signal))
	for n := range out {
		var sum complex128
		for i, z := range padded[n:][:len(taps)] {
			sum += scale(z, taps[i])
		}
		out[n] = sum
	}
	return out
}
