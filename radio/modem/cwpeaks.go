package modem

import (
	"cmp"
	"math"
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// windowDots is about the length of a spectrum's window. It holds most of a dash, and
	// fits into the gap between two characters, which tells keying from a carrier.
	windowDots = 2
	// In audio, a tone is sought between these pitches.
	lowestPitch, highestPitch = 200, 3400

	// A peak is compared with sideBins to each side of it, beyond the skirt of its window.
	skirtBins, sideBins = 2, 24
	// A peak has leastPeak times the median power beside it. Noise does that in one bin of
	// some thousands, and the weakest dot that can be copied does it more often than not.
	leastPeak = 14
	// mostPeaks bounds the work on a frame. The strongest are kept.
	mostPeaks = 4

	// A line is a carrier if it lasts steadyDots, with its power within a factor of
	// steadyRatio. No character lasts as long.
	steadyDots, steadyRatio = 26, 4
)

// A spectrumGrid places the frames and the bins of a spectrogram. The windows overlap by half,
// so that no dot falls between them.
type spectrumGrid struct {
	size        int
	rate        float64
	dotsASecond float64
}

func newSpectrumGrid(rate, dotsASecond float64) spectrumGrid {
	return spectrumGrid{size: dsp.PowerOfTwo(windowDots * rate / dotsASecond), rate: rate, dotsASecond: dotsASecond}
}

func (g spectrumGrid) hop() int64            { return int64(g.size / 2) }
func (g spectrumGrid) binWidth() float64     { return g.rate / float64(g.size) }
func (g spectrumGrid) frameSeconds() float64 { return float64(g.hop()) / g.rate }

// frames returns how many frames last as long as some dots.
func (g spectrumGrid) frames(dots float64) int64 {
	return int64(math.Round(dots / g.dotsASecond / g.frameSeconds()))
}

// middleOf returns the sample in the middle of a frame.
func (g spectrumGrid) middleOf(frame int64) int64 { return (frame + 1) * g.hop() }

// A keyedPeak is a line in one spectrum that is no steady carrier.
type keyedPeak struct {
	pitch float64 // in Hz
	power float64
	snr   float64 // the power over that of the noise beside it
}

// A peakFinder finds the keyed tones in a spectrogram.
type peakFinder struct {
	grid      spectrumGrid
	low, high int // the bins that are searched
	spectrum  *dsp.Spectrum
	steady    int64       // steadyDots, in frames
	powers    [][]float32 // a ring of the frames within steady of the one that is searched
	measured  int64       // frames

	groupMeans []float32
	side       []float32
	peaks      []keyedPeak
}

func newPeakFinder(grid spectrumGrid, iq bool) *peakFinder {
	f := &peakFinder{grid: grid, high: grid.size, spectrum: dsp.NewSpectrum(grid.size), steady: grid.frames(steadyDots)}
	if !iq {
		f.low = grid.size/2 + int(lowestPitch/grid.binWidth())
		f.high = grid.size/2 + int(highestPitch/grid.binWidth()) + 2
	}
	for range 2*f.steady + 1 {
		f.powers = append(f.powers, make([]float32, grid.size))
	}
	return f
}

// frame returns the powers of a recent frame. They are zero before the first one.
func (f *peakFinder) frame(number int64) []float32 {
	ring := int64(len(f.powers))
	return f.powers[(number+ring)%ring]
}

// wrap brings a bin into the spectrum, whose ends meet.
func (f *peakFinder) wrap(bin int) int { return bin & (f.grid.size - 1) }

// measure takes the next spectrum, and reports false if there are too few samples for it.
func (f *peakFinder) measure(samples *dsp.Tape[complex64]) bool {
	start := f.measured * f.grid.hop()
	end := start + int64(f.grid.size)
	if end > samples.End() {
		return false
	}
	power := f.frame(f.measured)
	clear(power)
	f.spectrum.Add(power, samples.Between(start, end))
	f.measured++
	return true
}

// keyedPeaks searches the latest frame that has enough after it to know a carrier by.
func (f *peakFinder) keyedPeaks() (frame int64, peaks []keyedPeak) {
	frame = f.measured - 1 - f.steady
	if frame < 0 {
		return frame, nil
	}
	power := f.frame(frame)
	f.averageGroups(power)
	f.peaks = f.peaks[:0]
	for group := f.low / groupBins; group*groupBins < f.high; group++ {
		threshold := f.roughThreshold(group)
		from, to := max(group*groupBins, f.low), min((group+1)*groupBins, f.high)
		for i, p := range power[from:to] {
			if p > threshold {
				f.consider(frame, from+i)
			}
		}
	}
	slices.SortFunc(f.peaks, func(a, b keyedPeak) int { return cmp.Compare(b.power, a.power) })
	return frame, f.peaks[:min(len(f.peaks), mostPeaks)]
}

// groupBins is how many bins share a rough threshold.
const groupBins = 16

func (f *peakFinder) averageGroups(power []float32) {
	f.groupMeans = f.groupMeans[:0]
	for group := range slices.Chunk(power, groupBins) {
		f.groupMeans = append(f.groupMeans, dsp.Sum(group)/groupBins)
	}
}

// roughThreshold spares nearly all bins of noise a closer look. It goes by the quieter of the
// groups to each side, since the other may hold a carrier.
func (f *peakFinder) roughThreshold(group int) float32 {
	const timesMean = 9 // a little less than leastPeak times the median
	groups := len(f.groupMeans)
	below, above := f.groupMeans[(group+groups-1)%groups], f.groupMeans[(group+1)%groups]
	return timesMean * min(below, above)
}

// consider adds a bin to the peaks if it is one.
//
// This is a detector of constant false alarm rate by order statistics (Rohling, 1983). The
// noise is that of the louder side, so the edge of a receiver's filter is no peak.
func (f *peakFinder) consider(frame int64, bin int) {
	power := f.frame(frame)
	before, at, after := power[f.wrap(bin-1)], power[bin], power[f.wrap(bin+1)]
	if at <= before || at < after {
		return
	}
	if !f.standsOut(power, bin, -1) || !f.standsOut(power, bin, +1) || f.isCarrier(frame, bin) {
		return
	}
	median := max(f.sideMedian(power, bin, -1), f.sideMedian(power, bin, +1))
	const clearest = 1e6 // in digital silence there is no noise to divide by
	noise := max(float64(median)/math.Ln2, float64(at)/clearest)
	offset := dsp.PeakOffset(dsp.Sqrt(before), dsp.Sqrt(at), dsp.Sqrt(after))
	f.peaks = append(f.peaks, keyedPeak{
		pitch: (float64(bin-f.grid.size/2) + offset) * f.grid.binWidth(),
		power: float64(at),
		snr:   float64(at) / noise,
	})
}

// standsOut reports whether a bin has leastPeak times the median of one side. Counting is
// quicker than sorting.
func (f *peakFinder) standsOut(power []float32, bin, direction int) bool {
	limit := power[bin] / leastPeak
	weaker := 0
	for i := skirtBins + 1; i <= skirtBins+sideBins; i++ {
		if power[f.wrap(bin+direction*i)] < limit {
			weaker++
		}
	}
	return weaker > sideBins/2
}

func (f *peakFinder) sideMedian(power []float32, bin, direction int) float32 {
	f.side = f.side[:0]
	for i := skirtBins + 1; i <= skirtBins+sideBins; i++ {
		f.side = append(f.side, power[f.wrap(bin+direction*i)])
	}
	slices.Sort(f.side)
	return f.side[sideBins/2]
}

// isCarrier reports whether a peak is part of a long, steady line: a spur, hum or a DC spike.
func (f *peakFinder) isCarrier(frame int64, bin int) bool {
	return f.steadyFrames(frame, bin, -1)+f.steadyFrames(frame, bin, +1) >= f.steady
}

// steadyFrames counts the frames, back or forth in time, for which a line keeps its power.
// It may drift by a bin in each.
func (f *peakFinder) steadyFrames(frame int64, bin int, direction int64) int64 {
	level := f.frame(frame)[bin]
	for count := range f.steady {
		power := f.frame(frame + direction*(count+1))
		for _, neighbour := range [...]int{f.wrap(bin - 1), f.wrap(bin + 1)} {
			if power[neighbour] > power[bin] {
				bin = neighbour
			}
		}
		if power[bin] < level/steadyRatio || power[bin] > level*steadyRatio {
			return count
		}
	}
	return f.steady
}
