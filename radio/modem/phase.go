package modem

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
)

// A phaseDetector decides on FSK from its phase, not from its frequency. The phase
// remembers every earlier symbol, so this comes close to coherent detection.
//
// An FM receiver's audio is first integrated back to phase. That also undoes the
// receiver's clicks, each of which is one whole turn.
//
// It starts from the equaliser's view of the burst. After each pass, its own decisions
// show what is left of the errors in frequency, timing and modulation index.
type phaseDetector struct {
	front   *fskFront
	attempt attempt
	shape   phaseShape
	trellis phaseTrellis

	gain        float64   // from audio to radians
	strobes     []float64 // with the timing corrected
	frequencies []float32 // the carrier's offset at each symbol, in radians a symbol
	integral    []complex64
	samples     [][oversampling]complex64

	residues, sums, scratch []complex64
	phases                  []float64
	misses, slopes, spare   []float32
}

// run reports false if give does.
func (p *phaseDetector) run(a attempt, strobes []float64, e *equaliser, give func([]float32) bool) bool {
	const passes, firstMemory = 5, 0.7
	p.attempt, p.strobes = a, append(p.strobes[:0], strobes...)
	if !p.start(e) {
		return true
	}
	for pass := range passes {
		p.shape.set(p.attempt.index, p.front.config.Modulation == satcodec.FSK)
		p.sample()
		// A long memory needs the frequency to be right, which at first it is not.
		memory := a.memory
		switch pass {
		case 0:
			memory = min(memory, firstMemory)
		case 1:
			memory = (memory + min(memory, firstMemory)) / 2
		}
		soft := p.trellis.detect(&p.shape, p.samples, memory)
		if pass >= 2 && !give(soft) {
			return false
		}
		if pass < passes-1 {
			p.refine(soft)
		}
	}
	return true
}

func (p *phaseDetector) isAudio() bool { return p.front.narrower == nil }

// start estimates the frequencies and the gain. It reports false if there is no signal.
func (p *phaseDetector) start(e *equaliser) bool {
	n, levels := len(p.strobes), e.column(filterReach)
	// The deviation shows in the middle of three equal symbols.
	var deviation, count float32
	for k := 1; k+1 < n; k++ {
		if a := e.decisions[k]; a == e.decisions[k-1] && a == e.decisions[k+1] {
			deviation += e.weights[k] * a * levels[k]
			count += e.weights[k]
		}
	}
	if !(deviation > 0) {
		return false
	}
	deviation /= count
	p.gain = 1 // a discriminator's levels are in radians a symbol
	if p.isAudio() {
		p.gain = math.Pi * p.attempt.index / float64(deviation)
	}
	p.frequencies, p.misses = zeroed(p.frequencies, n), zeroed(p.misses, n)
	if p.front.mixer != nil {
		return true
	}
	for k, strobe := range p.strobes {
		offset := p.front.offsets.removed.At(int64(strobe) / blockLevels)
		p.misses[k] = e.weights[k] + 0.05
		p.frequencies[k] = p.misses[k] * (float32(p.gain)*(offset+levels[k]-deviation*e.decisions[k]) + p.tuned(k))
	}
	reach := max(p.attempt.wander, 100)
	slidingSum(p.frequencies, reach, &p.spare)
	slidingSum(p.misses, reach, &p.spare)
	for k := range p.frequencies {
		p.frequencies[k] = p.frequencies[k]/p.misses[k] - p.tuned(k)
	}
	return true
}

// tuned returns how far the tuner has moved since the first symbol, in radians a symbol.
// Its steps are known exactly, so they are kept out of the smoothing.
func (p *phaseDetector) tuned(k int) float32 {
	if p.front.tuner == nil {
		return 0
	}
	baud := p.front.config.Baud
	at := func(k int) float64 { return p.front.tuner.Frequency(p.strobes[k] / (oversampling * baud)) }
	return float32(2 * math.Pi * (at(k) - at(0)) / baud)
}

// sample takes the signal's mean over each quarter of each symbol, with the carrier's
// offset turned out. It sums the signal once, so that a mean is a difference of two sums.
func (p *phaseDetector) sample() {
	perLevel, origin := p.integrate()
	last := float64(len(p.integral) - 2)
	at := func(place float64) complex64 {
		place = min(max(place*perLevel-origin, 0), last)
		i := int(place)
		return p.integral[i] + dsp.Scale(p.integral[i+1]-p.integral[i], float32(place-float64(i)))
	}
	p.samples = zeroed(p.samples, len(p.strobes))
	for k, strobe := range p.strobes {
		before := at(strobe - oversampling/2)
		for i := range oversampling {
			after := at(strobe - oversampling/2 + float64(i+1))
			p.samples[k][i], before = after-before, after
		}
	}
}

// integrate sets the running sum. It returns how many of its samples a level spans, and
// where among those it begins.
func (p *phaseDetector) integrate() (perLevel, origin float64) {
	f, circle := p.front, dsp.UnitCircle()
	perLevel = 1
	earliest := f.baseband.Start
	if p.isAudio() {
		perLevel, earliest = f.audioRate/(oversampling*f.config.Baud), f.audio.Start
	}
	first := max(int64((p.strobes[0]-oversampling)*perLevel), earliest)
	perSymbol := oversampling * perLevel
	var sum complex64
	var phase float64
	p.integral = append(p.integral[:0], 0, 0)[:1]
	n := first
	for k, strobe := range p.strobes {
		turn := float64(p.frequencies[k]) / perSymbol
		for end := int64((strobe+oversampling/2)*perLevel) + 1; n < end; n++ {
			phase -= turn
			if p.isAudio() {
				phase += p.gain / perSymbol * float64(f.audio.At(n))
				sum += circle.At(phase)
			} else {
				sum += dsp.Mul(p.tilted(n), circle.At(phase))
			}
			p.integral = append(p.integral, sum)
		}
	}
	p.integral = append(p.integral, sum)
	if p.isAudio() {
		return perLevel, float64(first) // a sample of audio is the change of phase up to half a sample later
	}
	return perLevel, float64(first) - 0.5
}

// tilted returns a sample of the baseband, through a filter whose gain rises with frequency.
func (p *phaseDetector) tilted(n int64) complex64 {
	tape := &p.front.baseband
	if p.attempt.tilt == 0 {
		return tape.At(n)
	}
	return tape.At(n) + dsp.Mul(tape.At(n-1)-tape.At(n+1), complex(0, p.attempt.tilt))
}

// refineLag is the symbols whose phases are averaged, on each side of a place.
const refineLag = 6

// refine corrects the estimates by what the decisions leave unexplained.
func (p *phaseDetector) refine(soft []float32) {
	n, circle := len(soft), dsp.UnitCircle()
	patternAt := func(k int) int {
		pattern := 0
		for _, x := range [...]float32{soft[max(k-1, 0)], soft[k], soft[min(k+1, n-1)]} {
			pattern = pattern<<1 | int(math.Float32bits(-x)>>31)
		}
		return pattern
	}
	// With the decided phase taken off, a perfect signal would stand still.
	p.residues, p.phases = zeroed(p.residues, n), zeroed(p.phases, n)
	p.sums, p.slopes = zeroed(p.sums, n), zeroed(p.slopes, n)
	var phase float64
	for k := range soft {
		pattern := patternAt(k)
		back := circle.At(-phase)
		for i, z := range p.samples[k] {
			z = dsp.Mul(dsp.MulConj(z, p.shape.waves[pattern][i]), back)
			slope := p.shape.slopes[pattern][i]
			p.residues[k] += z
			p.sums[k] += dsp.Scale(z, slope)
			p.slopes[k] += slope * slope / oversampling
		}
		p.phases[k] = phase + float64(p.shape.advances[pattern])/2
		phase += float64(p.shape.advances[pattern])
	}
	p.refineTiming()
	p.refineFrequencyAndIndex()
}

// refineTiming uses that a signal which is early is ahead in phase where its frequency is
// high, and behind where it is low.
func (p *phaseDetector) refineTiming() {
	const timingReach = 300
	n := len(p.residues)
	p.misses = zeroed(p.misses, n)
	for k := range n {
		var reference complex64
		for _, z := range p.residues[max(k-refineLag, 0):min(k+refineLag+1, n)] {
			reference += z
		}
		// Squaring the reference's size keeps noise, which fits badly, from counting much.
		weight := dsp.Power(reference)
		p.misses[k] = weight * imag(dsp.MulConj(p.sums[k], reference))
		p.slopes[k] *= weight * weight / (2*refineLag + 1)
	}
	normalise(p.misses, p.slopes)
	slidingSum(p.misses, timingReach, &p.spare)
	slidingSum(p.slopes, timingReach, &p.spare)
	for k := range p.strobes {
		if p.slopes[k] > 1e-3 {
			p.strobes[k] -= oversampling * float64(min(max(p.misses[k]/p.slopes[k], -0.25), 0.25))
		}
	}
}

// normalise scales a numerator and a denominator alike, so that the largest of the latter is 1.
func normalise(top, bottom []float32) {
	if largest := slices.Max(bottom); largest > 0 {
		for k := range top {
			top[k] /= largest
			bottom[k] /= largest
		}
	}
}

// refineFrequencyAndIndex compares the phase after each place with that before it. An
// error in frequency shows everywhere, and one in the index in step with the data.
func (p *phaseDetector) refineFrequencyAndIndex() {
	n := len(p.residues)
	clear(p.sums)
	var top, bottom float64
	for k := refineLag; k+refineLag <= n; k++ {
		var before, after complex64
		var swing float64
		for i := range refineLag {
			before += p.residues[k-refineLag+i]
			after += p.residues[k+i]
			swing += (p.phases[k+i] - p.phases[k-refineLag+i]) / refineLag
		}
		p.sums[k] = dsp.MulConj(after, before)
		top += float64(imag(p.sums[k])) * swing
		bottom += float64(real(p.sums[k])) * swing * swing
	}
	slidingSum(p.sums, p.attempt.wander, &p.scratch)
	ratio := 1.0
	if bottom > 0 {
		ratio += min(max(top/bottom, -0.2), 0.2)
	}
	for k, z := range p.sums {
		p.frequencies[k] += dsp.Angle(z) / refineLag
	}
	if !p.isAudio() {
		p.attempt.index *= ratio
		return
	}
	p.gain /= ratio
	for k := range p.frequencies {
		p.frequencies[k] /= float32(ratio)
	}
}
