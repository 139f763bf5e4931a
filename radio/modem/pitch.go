package modem

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// pitchSeconds is about the length of the blocks in which a tone is sought.
	pitchSeconds = 0.25
	pitchBehind  = 4 // blocks; there is one ahead
	// In audio, a tone is sought between these pitches.
	lowestPitch, highestPitch = 200, 3400
)

// A pitchFinder finds the tone of Morse code, and follows its drift.
type pitchFinder struct {
	rate      float64
	low, high int // bins
	spectrum  *dsp.Spectrum
	input     dsp.Tape[complex64]
	powers    [pitchBehind + 2][]float32 // the newest last
	measured  int64
	scores    []float32
	sorted    []float32
	tone      tone
}

// A tone is what a block holds.
type tone struct {
	pitch   float64
	noise   float32 // beside the tone, as power a sample
	present bool
}

func newPitchFinder(rate float64, iq bool) *pitchFinder {
	size := dsp.PowerOfTwo(pitchSeconds * rate)
	f := &pitchFinder{rate: rate, spectrum: dsp.NewSpectrum(size), low: 2, high: size - 2, scores: make([]float32, size)}
	if !iq {
		f.low, f.high = size/2+int(lowestPitch/rate*float64(size)), size/2+int(highestPitch/rate*float64(size))
	}
	for i := range f.powers {
		f.powers[i] = make([]float32, size)
	}
	return f
}

// push calls mix with each block whose tone is settled.
func (f *pitchFinder) push(samples []complex64, mix func(block []complex64, t tone)) {
	size := int64(len(f.scores))
	f.input.Forget((f.measured - 1) * size)
	f.input.Add(samples...)
	for ; (f.measured+1)*size <= f.input.End(); f.measured++ {
		newest := f.powers[0]
		copy(f.powers[:], f.powers[1:])
		f.powers[len(f.powers)-1] = newest
		clear(newest)
		// Two windows overlap by half, so that no dot falls between them.
		f.spectrum.Add(newest, f.input.Between(f.measured*size, f.input.End()))
		f.spectrum.Add(newest, f.input.Between(max(f.measured*size-size/2, 0), f.input.End()))
		if f.measured > 0 {
			f.decide()
			mix(f.input.Between((f.measured-1)*size, f.measured*size), f.tone)
		}
	}
}

func (f *pitchFinder) decide() {
	windows := 2 * min(int(f.measured)+1, len(f.powers))
	// What is there all the time is no keyed signal, so each bin's least power is taken off.
	best := f.low
	for bin := f.low - 1; bin <= f.high; bin++ {
		sum, least := float32(0), float32(math.MaxFloat32)
		for _, power := range f.powers {
			sum, least = sum+power[bin], min(least, power[bin])
		}
		f.scores[bin] = sum - float32(len(f.powers))*least
		if bin >= f.low && bin < f.high && f.scores[bin] > f.scores[best] {
			best = bin
		}
	}
	const significant = 3.5 // times the noise
	noise := f.noiseAround(best) / float32(windows)
	f.tone.present = f.scores[best] > significant*noise*float32(windows)
	if f.tone.present {
		bin := float64(best-len(f.scores)/2) + dsp.PeakOffset(f.scores[best-1], f.scores[best], f.scores[best+1])
		f.tone.pitch, f.tone.noise = bin*f.rate/float64(len(f.scores)), noise
	}
}

// noiseAround returns the median power of the bins near one.
func (f *pitchFinder) noiseAround(bin int) float32 {
	const reach = 40
	f.sorted = f.sorted[:0]
	for i := max(bin-reach, f.low); i < min(bin+reach, f.high); i++ {
		var sum float32
		for _, power := range f.powers {
			sum += power[i]
		}
		f.sorted = append(f.sorted, sum)
	}
	slices.Sort(f.sorted)
	return f.sorted[len(f.sorted)/2]
}
