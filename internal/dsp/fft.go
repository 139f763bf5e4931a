package dsp

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// An FFT is the discrete Fourier transform of one size, a power of two.
type FFT struct {
	// twiddles has, from index n on, the n factors of the stage that joins blocks of n.
	twiddles []complex64
	reversed []uint32
}

// PowerOfTwo returns the power of two that is nearest to x, and at least 16.
func PowerOfTwo(x float64) int { return 1 << int(math.Round(math.Log2(max(x, 16)))) }

// NewFFT returns the transform of a size, which is at least 4.
func NewFFT(size int) *FFT {
	f := &FFT{twiddles: make([]complex64, size), reversed: make([]uint32, size)}
	for half := 1; half < size; half *= 2 {
		for i := range half {
			f.twiddles[half+i] = complex64(cmplx.Rect(1, -math.Pi*float64(i)/float64(half)))
		}
	}
	for i := range f.reversed {
		f.reversed[i] = bits.Reverse32(uint32(i)) >> (32 - bits.TrailingZeros(uint(size)))
	}
	return f
}

// Size returns the transform's size.
func (f *FFT) Size() int { return len(f.reversed) }

// Transform sets dst to the spectrum of src, which must be another slice.
func (f *FFT) Transform(dst, src []complex64) {
	size := f.Size()
	dst, src = dst[:size], src[:size]
	// The first two stages have only the factors 1 and -i.
	for i := 0; i < size; i += 4 {
		from, out := f.reversed[i:i+4], dst[i:i+4]
		a, b, c, d := src[from[0]], src[from[1]], src[from[2]], src[from[3]]
		turned := complex(imag(c-d), -real(c-d))
		out[0], out[1], out[2], out[3] = a+b+(c+d), a-b+turned, a+b-(c+d), a-b-turned
	}
	for half := 4; half < size; half *= 2 {
		twiddles := f.twiddles[half : 2*half]
		for start := 0; start < size; start += 2 * half {
			low, high := dst[start:][:len(twiddles)], dst[start+half:][:len(twiddles)]
			for i, w := range twiddles {
				turned := Mul(high[i], w)
				low[i], high[i] = low[i]+turned, low[i]-turned
			}
		}
	}
}

// A Spectrum measures the power at each frequency, through a Hann window.
type Spectrum struct {
	fft      *FFT
	window   []float32
	in, bins []complex64
}

// NewSpectrum returns a Spectrum of so many bins.
func NewSpectrum(size int) *Spectrum {
	s := &Spectrum{fft: NewFFT(size), window: make([]float32, size), in: make([]complex64, size), bins: make([]complex64, size)}
	// The scale gives white noise its power a sample in every bin.
	scale := math.Sqrt(8 / (3 * float64(size)))
	for i := range s.window {
		s.window[i] = float32(scale * math.Pow(math.Sin(math.Pi*(float64(i)+0.5)/float64(size)), 2))
	}
	return s
}

// Add adds the power in the first samples to each bin. The bins run from minus half
// the rate upwards, so 0 Hz is in the middle.
func (s *Spectrum) Add(power []float32, samples []complex64) {
	for i, w := range s.window {
		s.in[i] = Scale(samples[i], w)
	}
	s.fft.Transform(s.bins, s.in)
	for i, z := range s.bins {
		power[i^len(s.bins)/2] += Power(z)
	}
}
