package modem

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// usualClock is how far most satellites' baud rates may be off. FUNcube-1's is 0.18% fast.
	usualClock = 0.003
	// worstClock is how far any may be. UPMSat-2's is 0.5% fast.
	worstClock = 0.0125
)

// A clockLine is the line at the baud rate, around one block.
type clockLine struct {
	sum      complex64 // with the phase at the block's middle
	slope    float64   // of the phase, in radians a half block
	strength float32
}

// A lineWindow sums the clock's line over the half blocks around a block. The line of a
// clock that is off turns steadily, so the window turns it back by that slope.
type lineWindow struct {
	behind  int       // in blocks
	weights []float32 // a cosine
	noise   float32   // the power of the sum in noise
	slope   float64
	turned  []complex64 // the weights, for that slope
}

func newLineWindow(behind, ahead int, blockNoise float32) lineWindow {
	w := lineWindow{behind: behind}
	for block := -behind; block <= ahead; block++ {
		reach := behind
		if block > 0 {
			reach = ahead
		}
		weight := float32(math.Cos(math.Pi / 2 * float64(block) / float64(reach+1)))
		w.weights = append(w.weights, weight, weight)
		w.noise += weight * weight * blockNoise
	}
	w.turn(0)
	return w
}

func (w *lineWindow) turn(slope float64) {
	w.slope = slope
	w.turned = resized(w.turned, len(w.weights))
	circle := dsp.UnitCircle()
	middle := 2*float64(w.behind) + 0.5 // between the block's halves
	for i, weight := range w.weights {
		w.turned[i] = dsp.Scale(circle.At(slope*(middle-float64(i))), weight)
	}
}

// around returns the lines in the window, and how many it lacks at the stream's start.
func (w *lineWindow) around(lines *dsp.Tape[complex64], block int64) (inside []complex64, missing int) {
	first := 2 * (block - int64(w.behind))
	inside = lines.Between(first, first+int64(len(w.weights)))
	return inside, len(w.weights) - len(inside)
}

func (w *lineWindow) at(lines *dsp.Tape[complex64], block int64, slope float64) clockLine {
	if slope != w.slope {
		w.turn(slope)
	}
	inside, missing := w.around(lines, block)
	var sum complex64
	for i, weight := range w.turned[missing:] {
		sum += dsp.Mul(inside[i], weight)
	}
	return clockLine{sum: sum, slope: slope, strength: dsp.Power(sum) / w.noise}
}

// A slopeSearch finds how far the baud rate is off: the peak in the spectrum of the
// clock's line. Each slope that is tried is a chance for noise, so the less likely a slope
// is, the stronger its line must be.
type slopeSearch struct {
	window       *lineWindow
	fft          *dsp.FFT
	padded, bins []complex64
	usual, worst int // the bins of usualClock and worstClock
	// last is the bin of the last line that was beyond doubt. A satellite's clock stays off
	// by as much through fades, and from burst to burst.
	last int
}

func newSlopeSearch(window *lineWindow) *slopeSearch {
	// With this padding, a line between two bins loses about 0.3 dB.
	const padding = 2.5
	size := dsp.PowerOfTwo(padding * float64(len(window.weights)))
	binOf := func(clockError float64) int { return int(math.Round(clockError * clockBlock / 2 * float64(size))) }
	return &slopeSearch{
		window: window,
		fft:    dsp.NewFFT(size),
		padded: make([]complex64, size),
		bins:   make([]complex64, size),
		usual:  binOf(usualClock),
		worst:  binOf(worstClock),
	}
}

// at returns the slope around a block, in radians a half block, and whether its line
// stands out of the noise.
func (s *slopeSearch) at(lines *dsp.Tape[complex64], block int64) (slope float64, believed bool) {
	const (
		// Noise reaches this at some slope a hundred times less often than it reaches
		// presentInLong at a usual one.
		beyondDoubt = 17
		// A slope must be clearly better than none, and than the last.
		preference = 1.3
	)
	inside, missing := s.window.around(lines, block)
	clear(s.padded)
	dsp.Window(s.padded[:len(inside)], inside, s.window.weights[missing:])
	s.fft.Transform(s.bins, s.padded)

	size := len(s.bins)
	perNoise := 1 / s.window.noise
	var best int
	var bestScore, bestStrength float32
	for bin := -s.worst; bin <= s.worst; bin++ {
		strength := dsp.Power(s.bins[bin&(size-1)]) * perNoise
		if strength < beyondDoubt && !s.isLikely(bin) {
			continue
		}
		score := strength
		if bin == 0 || bin == s.last {
			score *= preference
		}
		if score > bestScore {
			best, bestScore, bestStrength = bin, score, strength
		}
	}
	if bestStrength >= beyondDoubt {
		s.last = best
	}
	return 2 * math.Pi * float64(best) / float64(size), bestStrength > presentInLong
}

func (s *slopeSearch) isLikely(bin int) bool {
	isUsual := -s.usual <= bin && bin <= s.usual
	isNearLast := s.last-1 <= bin && bin <= s.last+1
	return isUsual || isNearLast
}
