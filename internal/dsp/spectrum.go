package dsp

import "math"

// A Spectrum measures the power at each frequency, through a Hann window. Adding up
// several is Welch's method (1967).
type Spectrum struct {
	fft            *FFT
	window         []float32
	windowed, bins []complex64
}

var sharedWindows sharedTables[[]float32]

// NewSpectrum returns a Spectrum of so many bins, a power of two.
func NewSpectrum(size int) *Spectrum {
	return &Spectrum{
		fft:      NewFFT(size),
		window:   sharedWindows.get(size, hannWindow),
		windowed: make([]complex64, size),
		bins:     make([]complex64, size),
	}
}

// hannWindow is scaled so that white noise shows its power a sample in every bin.
func hannWindow(size int) []float32 {
	const meanSquare = 3.0 / 8 // of the window before it is scaled
	scale := 1 / math.Sqrt(meanSquare*float64(size))
	window := make([]float32, size)
	for i := range window {
		sine := math.Sin(math.Pi * (float64(i) + 0.5) / float64(size))
		window[i] = float32(scale * sine * sine)
	}
	return window
}

// Add adds the power in the first samples to each bin. The bins run from minus half
// the rate upwards, so 0 Hz is in the middle.
func (s *Spectrum) Add(power []float32, samples []complex64) {
	Window(s.windowed, samples, s.window)
	s.fft.Transform(s.bins, s.windowed)
	// The FFT has the negative frequencies in its second half.
	half := len(s.bins) / 2
	AddPower(power[:half], s.bins[half:])
	AddPower(power[half:], s.bins[:half])
}
