// Package survey looks at a stream of samples once, for all the demodulators.
//
// A [Survey] keeps a running spectrum. It tells steady lines from signals, and gives each
// signal's place and width. A [Tap] cuts one signal out of that spectrum, and a [RateMeter]
// measures baud rates.
package survey

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// The transforms overlap by half, and a step is so many of them: 64 ms at the usual resolution.
	hopsInStep = 3
	// Signals are looked for in the sum of so many steps. A longer sum would bury the shortest frames.
	summedSteps = 3
	// Taps run so many steps behind, so that a signal is known before its start reaches them.
	keptSteps = summedSteps + 1
	// dcMemory is the transforms over which the DC offset is averaged: about 2 s.
	dcMemory = 100
)

// UsualResolution is in Hz. It tells a carrier from a signal of 300 baud.
const UsualResolution = 26

// A Survey finds the signals in IQ or in audio.
type Survey struct {
	iq       bool
	rate     float64
	binWidth float64
	fft      *dsp.FFT
	window   []float32

	input     dsp.Tape[complex64]
	windowed  []complex64
	hops      int64
	endHop    int64 // the first transform that has next to no samples
	lastLines []Line
	spectra   [keptSteps * hopsInStep][]complex64 // by hop, in a ring
	powers    [summedSteps][]float32              // by step, in a ring
	dc        dcMeter

	power []float32 // of the summed steps, from the lowest frequency up
	hills hillFinder
	view  View
}

// A View is what a [Survey] sees at one step. It is valid until the next.
type View struct {
	Bands []Band // the strongest first
	Lines []Line
}

// New returns a Survey whose bins are about resolution Hz apart.
func New(rate int, iq bool, resolution float64) *Survey {
	const largest = 1 << 18 // which bounds the memory
	size := min(dsp.PowerOfTwo(float64(rate)/resolution), largest)
	s := &Survey{iq: iq, rate: float64(rate), binWidth: float64(rate) / float64(size), fft: dsp.NewFFT(size), endHop: math.MaxInt64}
	s.window = hann(size)
	s.windowed = make([]complex64, size)
	for i := range s.spectra {
		s.spectra[i] = make([]complex64, size)
	}
	for i := range s.powers {
		s.powers[i] = make([]float32, size)
	}
	// The first transform is centred on the first sample.
	s.input.Add(make([]complex64, size/2)...)
	return s
}

// hann returns the window whose copies, half its length apart, add up to 1.
func hann(size int) []float32 {
	window := make([]float32, size)
	for i := range window {
		sine := math.Sin(math.Pi * float64(i) / float64(size))
		window[i] = float32(sine * sine)
	}
	return window
}

func (s *Survey) size() int { return s.fft.Size() }

func (s *Survey) hopSeconds() float64 { return float64(s.size()/2) / s.rate }

// Lag returns how many seconds of samples the taps may be behind.
func (s *Survey) Lag() float64 { return float64(len(s.spectra)+2) * s.hopSeconds() }

// TapTime returns the time of the samples that a tap gives next. It is negative at first, and
// a tap gives nothing before 0.
func (s *Survey) TapTime() float64 { return float64(s.oldestHop()-1) * s.hopSeconds() }

func (s *Survey) oldestHop() int64 { return s.hops - int64(len(s.spectra)) }

// Push takes samples, and calls step with what each step shows. Every tap must be read in that call.
func (s *Survey) Push(samples []float32, step func(*View)) {
	hop := int64(s.size() / 2)
	s.input.Forget(s.hops * hop)
	s.input.Items = dsp.AppendComplex(s.input.Items, samples, s.iq)
	for (s.hops+2)*hop <= s.input.End() {
		s.transform(s.input.Between(s.hops*hop, s.input.End()))
		s.hops++
		if s.hops%hopsInStep == 0 {
			if s.isTimeToLook() {
				s.look()
			}
			step(&s.view)
		}
	}
}

func (s *Survey) isTimeToLook() bool {
	// A spectrum of so many bins is looked at every other step. The taps' lag allows for that.
	const large = 1 << 15
	steps := s.hops / hopsInStep
	if steps < summedSteps {
		return false // the taps have nothing yet
	}
	return s.size() < large || (steps-summedSteps)%2 == 0
}

// Stop says that the stream has ended. Silence can then be pushed, to bring the last samples
// into view and to the taps.
func (s *Survey) Stop() {
	s.endHop = s.input.End() / int64(s.size()/2)
	// The end is a click, which blurs the lines.
	s.lastLines = slices.Clone(s.view.Lines)
}

// hopsInSum returns how many of the summed transforms have samples.
func (s *Survey) hopsInSum() int {
	first := max(s.hops-summedSteps*hopsInStep, 1)
	return int(max(min(s.hops, s.endHop)-first, 1))
}

func (s *Survey) transform(samples []complex64) {
	spectrum := s.spectrum(s.hops)
	power := s.powers[s.hops/hopsInStep%summedSteps]
	if s.hops%hopsInStep == 0 {
		clear(power)
	}
	dsp.Window(s.windowed, samples, s.window)
	s.fft.Transform(spectrum, s.windowed)
	if s.hops == 0 {
		return // the start of the stream is a click
	}
	dsp.AddPower(power, spectrum)
	if s.hops < s.endHop-1 {
		s.dc.add(spectrum[0])
	}
}

// look sums the steps, and finds the lines and then the bands in what is left.
func (s *Survey) look() {
	half := s.size() / 2
	s.power = s.power[:0]
	lowest := 0.0
	if s.iq {
		s.power = s.appendSums(s.power, half, 2*half)
		lowest = -s.rate / 2
	}
	s.power = s.appendSums(s.power, 0, half)
	axis := axis{lowest: lowest, binWidth: s.binWidth}
	s.view.Lines = eraseLines(s.view.Lines[:0], s.power, axis)
	for i := range s.view.Lines {
		s.view.Lines[i].Keyed = s.isKeyed(s.view.Lines[i])
	}
	s.view.Lines = append(s.view.Lines, s.lastLines...)
	s.view.Bands = s.hills.appendBands(s.view.Bands[:0], s.power, axis, s.hopsInSum())
	markNested(s.view.Bands)
	s.view.Bands = slices.DeleteFunc(s.view.Bands, s.isFragment)
	for i, b := range s.view.Bands {
		s.view.Bands[i].Baseband = !s.iq && s.reachesZero(b)
	}
}

// reachesZero reports whether the lowest tenth of a band of audio is near 0 Hz, and about as strong as the rest.
func (s *Survey) reachesZero(b Band) bool {
	const (
		nearZero   = 250  // Hz
		leastShare = 0.04 // of the power, where a flat band has 0.1
	)
	if b.Low > max(nearZero, b.High/10) {
		return false
	}
	end := min(int(b.High/s.binWidth), len(s.power))
	return dsp.Sum(s.power[:end/10]) > leastShare*dsp.Sum(s.power[:end])
}

// isFragment reports whether chance has made a hill on a wider signal. That happens when only
// the signal's start or its end is in view, so that few transforms are averaged.
func (s *Survey) isFragment(b Band) bool {
	const fewestHops = 5
	return b.Nested && s.hopsWith(b) < fewestHops
}

// hopsWith returns in about how many of the summed transforms a band has its power.
func (s *Survey) hopsWith(b Band) float64 {
	const mostBins = 64
	first, end := int(b.Low/s.binWidth), int(b.High/s.binWidth)+1
	var sum, squares float64
	for hop := max(s.hops-summedSteps*hopsInStep, 0); hop < s.hops; hop++ {
		spectrum := s.spectrum(hop)
		var power float64
		for bin := first; bin < end; bin += (end-first)/mostBins + 1 {
			power += float64(dsp.Power(spectrum[bin&(len(spectrum)-1)]))
		}
		sum += power
		squares += power * power
	}
	return sum * sum / squares
}

func (s *Survey) spectrum(hop int64) []complex64 { return s.spectra[hop%int64(len(s.spectra))] }

func (s *Survey) appendSums(dst []float32, from, to int) []float32 {
	start := len(dst)
	dst = append(dst, s.powers[0][from:to]...)
	sums := dst[start:]
	second, third := s.powers[1][from:to], s.powers[2][from:to]
	for i := range sums {
		sums[i] += second[i] + third[i]
	}
	return dst
}

// isKeyed reports whether a line has both been on and off in the spectra that are kept.
func (s *Survey) isKeyed(line Line) bool {
	const (
		contrast = 12 // which the lines that noise makes in a wide spectrum do not have
		depth    = 20 // noise on a steady line of that contrast hardly ever moves it so far
	)
	if s.oldestHop() < 1 || line.Power < contrast*line.noise {
		return false
	}
	bin := int(math.Round(line.Frequency/s.binWidth)) & (s.size() - 1)
	weakest, strongest := float32(math.MaxFloat32), float32(0)
	for _, spectrum := range s.spectra {
		power := dsp.Power(spectrum[bin])
		weakest, strongest = min(weakest, power), max(strongest, power)
	}
	return strongest > depth*weakest
}

// An axis gives the frequencies of a spectrum's bins.
type axis struct{ lowest, binWidth float64 }

func (a axis) frequency(bin float64) float64 { return a.lowest + bin*a.binWidth }

// A dcMeter follows the offset that most SDRs add to their samples, in the bin of 0 Hz.
type dcMeter struct {
	count int
	mean  complex64
	power float32
}

func (m *dcMeter) add(bin complex64) {
	m.count = min(m.count+1, dcMemory)
	weight := 1 / float32(m.count)
	m.mean += dsp.Scale(bin-m.mean, weight)
	m.power += (dsp.Power(bin) - m.power) * weight
}

// offset is zero unless it makes up most of its bin. A signal's own carrier comes and goes.
func (m *dcMeter) offset() complex64 {
	const leastShare = 0.8
	if dsp.Power(m.mean) < leastShare*m.power {
		return 0
	}
	return m.mean
}
