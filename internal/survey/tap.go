package survey

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

// slopeBins is the width of a passband's edges. Steeper ones would ring past the window.
const slopeBins = 6

// A Passband says what a [Tap] lets through.
type Passband struct {
	Low, High float64
	Stop      []Line // taken out
	KeepDC    bool   // a steady offset is not taken out
}

// A Tap turns part of a [Survey]'s spectrum back into IQ samples, at a lower rate. It is a
// channel of an overlap-add filter bank (Allen, 1977), so its passband may change at any step.
type Tap struct {
	survey *Survey
	centre int // the bin that becomes 0 Hz
	fft    *dsp.FFT

	gains      []float32 // from the lowest frequency up
	bins, part []complex64
	overlap    []complex64
}

// NewTap returns a Tap around a frequency, with at least the rate given if the stream has that.
func (s *Survey) NewTap(frequency, leastRate float64) *Tap {
	size := s.size()
	for float64(size/2)*s.binWidth >= leastRate {
		size /= 2
	}
	t := &Tap{survey: s, fft: dsp.NewFFT(size), gains: make([]float32, size)}
	t.bins, t.part, t.overlap = make([]complex64, size), make([]complex64, size), make([]complex64, size/2)
	// An even bin turns a whole number of times in a hop, so the phase runs on.
	t.centre = 2 * int(math.Round(frequency/s.binWidth/2))
	return t
}

// Rate returns the rate of the samples.
func (t *Tap) Rate() float64 { return float64(t.fft.Size()) * t.survey.binWidth }

// Centre returns the frequency that becomes 0 Hz.
func (t *Tap) Centre() float64 { return float64(t.centre) * t.survey.binWidth }

// Append appends the samples of one step, as I and Q in turns.
func (t *Tap) Append(dst []float32, passband Passband) []float32 {
	s, size := t.survey, t.fft.Size()
	first, end := t.setGains(passband)
	var offset complex64
	if !passband.KeepDC {
		offset = s.dc.offset()
	}
	clear(t.bins)
	for hop := max(s.oldestHop(), 0); hop < s.oldestHop()+hopsInStep; hop++ {
		t.pick(s.spectrum(hop), first, end, offset)
		t.fft.Transform(t.part, t.bins)
		// The first half of the first transform lies before the stream.
		for i := 0; hop > 0 && i < len(t.overlap); i++ {
			z := t.overlap[i] + t.part[i]
			dst = append(dst, real(z), imag(z))
		}
		copy(t.overlap, t.part[size/2:])
	}
	return dst
}

// pick sets the bins in reverse order, which makes the forward transform an inverse one.
func (t *Tap) pick(spectrum []complex64, first, end int, offset complex64) {
	size := t.fft.Size()
	for i := first; i < end; i++ {
		bin := t.centre + i - size/2
		z := spectrum[bin&(len(spectrum)-1)]
		// A Hann window spreads an offset over three bins.
		switch bin {
		case 0:
			z -= offset
		case -1, 1:
			z += dsp.Scale(offset, 0.5)
		}
		t.bins[(size/2-i)&(size-1)] = dsp.Scale(z, t.gains[i])
	}
}

// setGains returns the indexes between which the gains are set. The others count as zero.
func (t *Tap) setGains(p Passband) (first, end int) {
	s, size := t.survey, t.fft.Size()
	index := func(frequency float64) float64 { return frequency/s.binWidth - float64(t.centre-size/2) }
	lowest := -s.rate / 2
	if !s.iq {
		lowest = 0
	}
	// The slopes lie outside the passband, where the stream and the tap leave room.
	low := max(index(p.Low)-slopeBins, index(lowest), 0)
	high := min(index(p.High)+slopeBins, index(s.rate/2), float64(size))
	first = min(int(math.Ceil(low)), size)
	end = max(int(high), first)
	for i := first; i < end; i++ {
		t.gains[i] = slope(float64(i)-low) * slope(high-float64(i)) / float32(s.size())
	}
	for _, line := range p.Stop {
		middle, reach := index(line.Frequency), line.Reach/s.binWidth
		from, to := max(int(middle-reach-slopeBins), first), min(int(middle+reach+slopeBins)+1, end)
		for i := from; i < to; i++ {
			t.gains[i] *= slope(math.Abs(float64(i)-middle) - reach)
		}
	}
	return first, end
}

// slope rises from 0 to 1 over slopeBins, as a raised cosine.
func slope(bins float64) float32 {
	switch {
	case bins <= 0:
		return 0
	case bins >= slopeBins:
		return 1
	}
	return float32(1-math.Cos(math.Pi*bins/slopeBins)) / 2
}
