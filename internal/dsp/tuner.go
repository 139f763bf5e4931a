package dsp

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A Tuner decides once in so many cycles of its width.
	tunerBlock = 256
	// mostSpectra is how many spectra of a block are measured.
	mostSpectra = 16
	// kernelReach is how far to each side a band's power is summed, in widths. The weights fall
	// as a cosine, which is about the shape of FSK's spectrum.
	kernelReach = 0.7
)

// A Tuner finds the strongest band of some width in IQ samples, follows it, and
// moves it to 0 Hz.
type Tuner struct {
	// Tolerance, if set, is how far off the band may be before the Tuner moves. If it is
	// zero, the Tuner follows the band in small steps.
	Tolerance float64

	rate, width float64
	mixer       *Mixer
	spectrum    *Spectrum
	block       int // samples
	stride      int // from one spectrum of a block to the next
	kernel      []float32

	input     Tape[complex64]
	powers    [3][]float32 // of the blocks before, at and after the next to be mixed
	sum, band []float32
	sorted    []float32
	measured  int64 // blocks
	tuned     Tape[float64]
	frequency float64
}

// NewTuner returns a Tuner from one rate to another.
func NewTuner(from, to, width float64, filter Pulse) *Tuner {
	const binsInWidth = 16
	size := PowerOfTwo(binsInWidth * from / width)
	t := &Tuner{rate: from, width: width, mixer: NewMixer(from, to, filter), spectrum: NewSpectrum(size)}
	t.block = max(int(tunerBlock*from/width), size)
	t.stride = max(t.block/mostSpectra, size)
	reach := int(kernelReach * width / from * float64(size))
	for i := -reach; i <= reach; i++ {
		t.kernel = append(t.kernel, float32(math.Cos(math.Pi/2*float64(i)/float64(reach+1))))
	}
	for _, bins := range []*[]float32{&t.powers[0], &t.powers[1], &t.powers[2], &t.sum, &t.band, &t.sorted} {
		*bins = make([]float32, size)
	}
	return t
}

// Dwell makes the Tuner decide no more often than once in some time. That suits a signal
// which takes long to visit all of its band. It must come before the first Append.
func (t *Tuner) Dwell(seconds float64) { t.block = max(t.block, int(seconds*t.rate)) }

// Lookahead returns how many seconds of input the Tuner may hold back.
func (t *Tuner) Lookahead() float64 { return 2 * float64(t.block) / t.rate }

// Frequency returns what was moved to 0 Hz at a recent time.
func (t *Tuner) Frequency(seconds float64) float64 {
	block := int64(seconds * t.rate / float64(t.block))
	return t.tuned.At(min(max(block, t.tuned.Start), t.tuned.End()-1))
}

// Append appends the outputs that some more input completes.
func (t *Tuner) Append(dst, input []complex64) []complex64 {
	t.input.Add(input...)
	block := int64(t.block)
	for ; (t.measured+1)*block <= t.input.End(); t.measured++ {
		t.measure(t.input.Between(t.measured*block, (t.measured+1)*block))
		if t.measured > 0 {
			t.steer()
			t.tuned.Add(t.frequency)
			dst = t.mixer.Append(dst, t.input.Between((t.measured-1)*block, t.measured*block), t.frequency)
		}
	}
	const keptBlocks = 1024
	t.input.Forget((t.measured - 1) * block)
	t.tuned.Forget(t.measured - keptBlocks)
	return dst
}

func (t *Tuner) measure(block []complex64) {
	t.powers = [3][]float32{t.powers[1], t.powers[2], t.powers[0]}
	power := t.powers[2]
	clear(power)
	size := len(power)
	for start := 0; start+size <= len(block); start += t.stride {
		t.spectrum.Add(power, block[start:])
	}
	removeSpike(power)
}

// removeSpike flattens the line that many receivers have at 0 Hz, which is no signal.
func removeSpike(power []float32) {
	const tallest = 1.5 // times the bins beside it, which noise alone seldom exceeds
	middle := len(power) / 2
	beside := max(power[middle-2], power[middle+2])
	for i := middle - 1; i <= middle+1; i++ {
		power[i] = min(power[i], tallest*beside)
	}
}

// strongestBand returns the band's frequency, or false if none stands out of the noise.
func (t *Tuner) strongestBand() (frequency float64, ok bool) {
	size, reach := len(t.sum), len(t.kernel)/2
	for i := range t.sum {
		t.sum[i] = t.powers[0][i] + 2*t.powers[1][i] + t.powers[2][i]
	}
	best := 0
	for i := range t.band {
		t.band[i] = 0
		for j, weight := range t.kernel {
			t.band[i] += weight * t.sum[(i+j-reach+size)&(size-1)]
		}
		if t.band[i] > t.band[best] {
			best = i
		}
	}
	// Noise alone varies by about a twentieth from band to band.
	const significant = 1.3
	copy(t.sorted, t.band)
	slices.Sort(t.sorted)
	noise := t.sorted[size/3]
	if t.band[best] <= significant*noise {
		return 0, false
	}
	below, above := t.band[(best-1+size)%size], t.band[(best+1)%size]
	bin := float64(best-size/2) + PeakOffset(below, t.band[best], above)
	return bin * t.rate / float64(size), true
}

// steer jumps to a band that is far off, and creeps towards one that is near.
func (t *Tuner) steer() {
	const (
		near  = 0.25    // widths
		creep = 1.0 / 3 // of the way, which averages out the error of each measurement
	)
	frequency, ok := t.strongestBand()
	if !ok {
		return
	}
	miss := frequency - t.frequency
	switch {
	case math.Abs(miss) > cmp.Or(t.Tolerance, near*t.width):
		t.frequency += miss
	case t.Tolerance == 0:
		t.frequency += creep * miss
	}
}

// PeakOffset returns how far a peak lies from the middle of three points, by a parabola.
func PeakOffset(before, at, after float32) float64 {
	curvature := 2*at - before - after
	if !(curvature > 0) {
		return 0
	}
	return float64((after - before) / (2 * curvature))
}
