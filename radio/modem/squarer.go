package modem

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

// sweepStep is the bins a block from one sweep that is undone to the next. A line whose
// sweep lies between two loses about 0.5 dB.
const sweepStep = 3

// A squarer measures the spectrum of the square of BPSK. Squaring all of the samples' band
// would bury the line in noise. So it first finds where the power is, and squares only
// what lies there.
type squarer struct {
	iq          bool
	wide, small *dsp.FFT
	baudBins    float64
	reach       int // bins to each side that are squared
	fastest     int // sweep, in bins a block

	bins                    []complex64
	power                   []float32 // by bin, over the last few blocks
	square, swept, spectrum []complex64
}

// squaredSpectra are those of one block's square, around twice the centre of its band.
// Their mean power is 1.
type squaredSpectra struct {
	first int       // the bin at which each begins
	level []float32 // with no sweep undone
	// swept has a spectrum for each multiple of sweepStep, from the most negative up. It is
	// empty if the block shows no sign of a sweep.
	swept [][]float32
	// sharpest is the sweep that gives the highest line, if any stands out.
	sharpest int
	hasLine  bool
}

// favours reports whether the block's line is sharpest near a sweep.
func (s *squaredSpectra) favours(sweep int) bool {
	return s.hasLine && s.sharpest-sweepStep < sweep && sweep < s.sharpest+sweepStep
}

// addExcess adds what exceeds the noise, from a bin on, with a sweep undone.
func (s *squaredSpectra) addExcess(sums []float32, first, sweep int, weight float32) {
	power := s.level
	if len(s.swept) > 0 {
		power = s.swept[len(s.swept)/2+stepsOf(sweep)]
	}
	shift := first - s.first
	for i := max(-shift, 0); i < min(len(sums), len(power)-shift); i++ {
		sums[i] += weight * (power[i+shift] - 1)
	}
}

func stepsOf(sweep int) int { return int(math.Round(float64(sweep) / sweepStep)) }

// newSquarer returns a squarer of blocks of a size, which hold so many symbols.
func newSquarer(size int, symbols float64, iq bool, fastest int) *squarer {
	const (
		// The band's centre may be off by half a baud rate where the noise is not white.
		reachInBauds = 1.1
		// The square is twice as wide, but only its middle must be free of aliases.
		rateInBauds = 4.8
	)
	small := dsp.PowerOfTwo(rateInBauds * symbols)
	return &squarer{
		iq:       iq,
		wide:     dsp.NewFFT(size),
		small:    dsp.NewFFT(small),
		baudBins: symbols,
		reach:    int(reachInBauds * symbols),
		fastest:  fastest,
		bins:     make([]complex64, size),
		power:    make([]float32, size),
		square:   make([]complex64, small),
		swept:    make([]complex64, small),
		spectrum: make([]complex64, small),
	}
}

// width returns the bins of each spectrum.
func (s *squarer) width() int { return 2*s.reach + 1 }

// measure sets the spectra of a block. lastSweep is that of the carrier so far.
func (s *squarer) measure(out *squaredSpectra, block []complex64, lastSweep int) {
	// Noise seldom gives a peak of this height, and a signal that a code can serve mostly does.
	const significant = 15
	s.wide.Transform(s.bins, block)
	centre := s.centre()
	s.squareBand(centre)
	out.first = 2*centre - s.reach
	out.level = s.powerOf(out.level, s.square)
	out.swept = out.swept[:0]
	out.sharpest = 0
	_, highest := peakOf(out.level)
	if stepsOf(lastSweep) != 0 || s.isSmeared(out.level, highest) {
		steps := stepsOf(s.fastest)
		out.swept = resized(out.swept, 2*steps+1)
		for i := range out.swept {
			sweep := (i - steps) * sweepStep
			out.swept[i] = s.powerOf(out.swept[i], s.unswept(sweep))
			_, height := peakOf(out.swept[i])
			if height > highest {
				out.sharpest, highest = sweep, height
			}
		}
	}
	out.hasLine = highest > significant
}

// centre returns the bin in the middle of the strongest band that is a baud rate wide.
func (s *squarer) centre() int {
	const memory = 0.6 // from block to block, so that a new burst takes over at once
	for i := range s.power {
		s.power[i] *= memory
	}
	dsp.AddPower(s.power, s.bins)

	size, half := len(s.power), int(s.baudBins/2)
	powerAt := func(bin int) float64 { return float64(s.power[bin&(size-1)]) }
	low, high := -size/2, size/2
	if !s.iq {
		low, high = half, size/2-half
	}
	var sum, most float64
	for bin := low - half; bin < low+half; bin++ {
		sum += powerAt(bin)
	}
	best := low
	for bin := low; bin < high; bin++ {
		sum += powerAt(bin + half)
		if sum > most {
			best, most = bin, sum
		}
		sum -= powerAt(bin - half)
	}
	return best
}

// squareBand sets the square of the band around a bin. It takes a forward transform for
// the inverse one, so the square runs backwards in time.
func (s *squarer) squareBand(centre int) {
	size, small := s.wide.Size(), s.small.Size()
	clear(s.spectrum)
	var total float32
	for i := -s.reach; i <= s.reach; i++ {
		bin := centre + i
		isMirror := !s.iq && (bin <= 0 || bin >= size/2)
		if isMirror {
			continue
		}
		// A parabola is near enough to the matched filter.
		edge := float32(i) / float32(s.reach+1)
		z := dsp.Scale(s.bins[bin&(size-1)], 1-edge*edge)
		s.spectrum[i&(small-1)] = z
		total += dsp.Power(z)
	}
	s.small.Transform(s.square, s.spectrum)
	scale := 1 / (total + tiny) // which keeps the fourth powers in range
	for i, z := range s.square {
		s.square[i] = dsp.Scale(dsp.Mul(z, z), scale)
	}
}

// unswept returns the square, with a sweep about the block's middle undone.
func (s *squarer) unswept(sweep int) []complex64 {
	circle := dsp.UnitCircle()
	step := 1 / float64(len(s.square))
	for i, z := range s.square {
		fromMiddle := float64(i)*step - 0.5
		s.swept[i] = dsp.MulConj(z, circle.At(math.Pi*float64(sweep)*fromMiddle*fromMiddle))
	}
	return s.swept
}

// powerOf returns the spectrum of a square, with a mean of 1, in the storage of dst.
func (s *squarer) powerOf(dst []float32, square []complex64) []float32 {
	s.small.Transform(s.spectrum, square)
	dst = resized(dst, s.width())
	var sum float32
	for i := range dst {
		// Time runs backwards, so the spectrum is mirrored.
		dst[i] = dsp.Power(s.spectrum[(s.reach-i)&(len(s.spectrum)-1)])
		sum += dst[i]
	}
	scale := float32(len(dst)) / (sum + tiny)
	for i := range dst {
		dst[i] *= scale
	}
	return dst
}

// isSmeared reports whether some stretch of a spectrum has more power than noise gives,
// and more than its highest peak explains.
func (s *squarer) isSmeared(power []float32, peak float32) bool {
	const (
		noise      = 1.7 // in the middle of the spectrum, where it is highest
		deviations = 3.5 // of the noise's sum, which it seldom exceeds
		peakShare  = 0.6 // of a line that is sharp, at the least
	)
	width := s.fastest
	var sum, most float32
	for i, p := range power {
		sum += p
		if i >= width {
			sum -= power[i-width]
		}
		if sum > most {
			most = sum
		}
	}
	excess := most - noise*float32(width)
	return excess > deviations*noise*dsp.Sqrt(float32(width)) && peak < peakShare*excess
}
