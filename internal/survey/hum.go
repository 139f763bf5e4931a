package survey

import (
	"math"
	"math/cmplx"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// A tenth of a second holds whole cycles of both mains frequencies, so no tone leaks into another.
	humBlocksASecond = 10
	// Hum is measured over so many blocks. The first ones are held back until humFirstBlocks have come.
	humBlocks, humFirstBlocks = 32, 10
	// humHarmonics is how many multiples of the mains frequency are taken out.
	humHarmonics = 7
	// humShare is how much of the power at its frequency must be steady, for a tone to prove hum.
	humShare = 0.6
)

// A HumFilter takes mains hum out of audio. FSK has much of its power at such low
// frequencies, so a notch would harm it. The filter measures each tone's size, phase and exact
// frequency, and subtracts just that. Audio with no hum passes unchanged.
type HumFilter struct {
	size    int // of a block
	mains   [2][humHarmonics]humTone
	input   dsp.Tape[float32]
	weights dsp.Tape[float64] // of each block that has come
	given   int64
}

type humTone struct {
	turn     float64 // in radians a sample
	cos, sin []float32
	phasors  dsp.Tape[complex128] // one for each block
}

// NewHumFilter returns a HumFilter.
func NewHumFilter(rate int) *HumFilter {
	f := &HumFilter{size: rate / humBlocksASecond}
	for m, hertz := range []float64{50, 60} {
		for i := range humHarmonics {
			f.mains[m][i].turn = 2 * math.Pi * hertz * float64(i+1) / float64(rate)
		}
	}
	return f
}

func (f *HumFilter) block(n int64) []float32 {
	return f.input.Between(n*int64(f.size), (n+1)*int64(f.size))
}

// wholeLanes leaves out the last few samples of a block, as a dot product must.
func wholeLanes(block []float32) []float32 { return block[:len(block)/dsp.Lanes*dsp.Lanes] }

// Append takes samples, and appends those that are ready.
func (f *HumFilter) Append(dst, samples []float32) []float32 {
	f.input.Forget(f.oldest() * int64(f.size))
	f.weights.Forget(f.oldest())
	f.input.Add(samples...)
	for len(f.block(f.weights.End())) == f.size {
		// An FM receiver is far louder between signals, so those blocks count for less.
		block := wholeLanes(f.block(f.weights.End()))
		weight := 0.0
		if energy := dsp.Dot(block, block); energy > 0 {
			weight = 1 / float64(energy)
		}
		f.weights.Add(weight)
		for ; f.weights.End() >= humFirstBlocks && f.given < f.weights.End(); f.given++ {
			dst = f.appendClean(dst, f.given)
		}
	}
	return dst
}

// Close appends the samples that were held back.
func (f *HumFilter) Close(dst []float32) []float32 {
	for ; len(f.block(f.given)) > 0; f.given++ {
		dst = f.appendClean(dst, f.given)
	}
	return dst
}

// oldest returns the first of the blocks that are measured.
func (f *HumFilter) oldest() int64 { return max(f.weights.End()-humBlocks, 0) }

func (f *HumFilter) appendClean(dst []float32, block int64) []float32 {
	start := len(dst)
	dst = append(dst, f.block(block)...)
	for m := range f.mains {
		tones := &f.mains[m]
		drift, isHum := f.driftOf(tones)
		if !isHum {
			continue
		}
		for i := range tones {
			f.subtract(dst[start:], &tones[i], drift*float64(i+1), block)
		}
	}
	return dst
}

// driftOf returns by how many radians the mains' phase moves from block to block, if there is
// hum. A rectifier hums at twice the mains frequency alone. Higher tones prove nothing:
// 150 Hz is also that of HDLC's flags at 1200 baud.
func (f *HumFilter) driftOf(tones *[humHarmonics]humTone) (drift float64, isHum bool) {
	const fewest = 5 // fewer blocks of noise would look steady too often
	if f.weights.End() < fewest {
		return 0, false
	}
	for i := range 2 {
		phasors := f.measure(&tones[i])
		// The turn between neighbours is certain, and that over half of the blocks is precise.
		drift = cmplx.Phase(f.laggedProduct(phasors, 1))
		lag := len(phasors) / 2
		drift += math.Remainder(cmplx.Phase(f.laggedProduct(phasors, lag))-drift*float64(lag), 2*math.Pi) / float64(lag)
		fit := f.fit(phasors, drift)
		if fit.share > humShare && fit.blocks >= fewest {
			return drift / float64(i+1), true
		}
	}
	return 0, false
}

// measure returns a tone's phasor in each block from the oldest on.
func (f *HumFilter) measure(t *humTone) []complex128 {
	if t.cos == nil {
		length := f.size / dsp.Lanes * dsp.Lanes
		for i := range length {
			sin, cos := math.Sincos(t.turn * float64(i))
			t.cos = append(t.cos, float32(2*cos/float64(length)))
			t.sin = append(t.sin, float32(2*sin/float64(length)))
		}
	}
	if t.phasors.End() < f.oldest() {
		t.phasors = dsp.Tape[complex128]{Start: f.oldest()}
	}
	t.phasors.Forget(f.oldest())
	for t.phasors.End() < f.weights.End() {
		block := f.block(t.phasors.End())
		t.phasors.Add(complex(float64(dsp.Dot(t.cos, block)), -float64(dsp.Dot(t.sin, block))))
	}
	return t.phasors.Between(f.oldest(), f.weights.End())
}

func (f *HumFilter) laggedProduct(phasors []complex128, lag int) (sum complex128) {
	weights := f.weights.Between(f.oldest(), f.weights.End())
	for i, z := range phasors[lag:] {
		sum += z * cmplx.Conj(phasors[i]) * complex(weights[i]*weights[i+lag], 0)
	}
	return sum
}

// A humFit is the steady tone that explains some phasors best.
type humFit struct {
	phasor complex128 // at the oldest block
	share  float64    // of their power that it explains
	blocks float64    // how many of equal weight they are worth
}

func (f *HumFilter) fit(phasors []complex128, drift float64) humFit {
	var sum complex128
	var power, total, squares float64
	back, step := complex(1, 0), cmplx.Rect(1, -drift)
	for i, weight := range f.weights.Between(f.oldest(), f.weights.End()) {
		sum += phasors[i] * back * complex(weight, 0)
		back *= step
		power += weight * squaredSize(phasors[i])
		total += weight
		squares += weight * weight
	}
	if power == 0 {
		return humFit{}
	}
	mean := sum / complex(total, 0)
	return humFit{phasor: mean, share: squaredSize(mean) * total / power, blocks: total * total / squares}
}

func squaredSize(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func (f *HumFilter) subtract(samples []float32, t *humTone, drift float64, block int64) {
	fit := f.fit(f.measure(t), drift)
	// Noise alone explains about one block's worth.
	const leastBlocksWorth = 3
	if fit.share*fit.blocks < leastBlocksWorth {
		return
	}
	// A phasor is that of its block's middle.
	wave := fit.phasor * cmplx.Rect(1, drift*(float64(block-f.oldest())-0.5))
	step := cmplx.Rect(1, t.turn+drift/float64(f.size))
	for n := range samples {
		samples[n] -= float32(real(wave))
		wave *= step
	}
}
