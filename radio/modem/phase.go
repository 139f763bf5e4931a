package modem

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

// A burst is a stretch of FSK that is tried again, with the equaliser's view of it.
type burst struct {
	front     fskFront
	gaussian  bool
	strobes   []float64
	equaliser *equaliser
	deviation float32 // in the unit of the levels
}

// mayFit reports whether an attempt's index is near enough to what the levels show.
func (b *burst) mayFit(a attempt) bool {
	// Noise and the discriminator's filter make the deviation seem smaller than it is.
	const least, most = 0.7, 1.9
	if !b.front.showsIndex() || !b.gaussian {
		return true
	}
	shown := float64(b.deviation) / math.Pi
	return within(a.index, least*shown, most*shown)
}

// estimates are what the phase detector believes of a burst.
type estimates struct {
	index       float64
	gain        float64 // from the unit of the levels to radians a symbol
	tilt        float32
	strobes     []float64 // the middle of each symbol, among the levels
	frequencies []float32 // the carrier's offset at each symbol, in radians a symbol
}

// A phaseDetector decides on FSK from its phase, not from its frequency. The phase
// remembers every earlier symbol, so this comes close to coherent detection.
//
// It starts from the equaliser's view of the burst. After each pass, its own decisions
// show what is left of the errors in frequency, timing and modulation index.
type phaseDetector struct {
	estimates
	shape    phaseShape
	trellis  phaseTrellis
	refiner  refiner
	integral integral
	samples  [][oversampling]complex64

	tunings, weights, scratch []float32
}

// run reports false if give does.
func (p *phaseDetector) run(b *burst, a attempt, give func([]float32) bool) bool {
	// The first passes only serve to correct the estimates.
	const passes, firstGiven = 5, 2
	p.start(b, a)
	for pass := range passes {
		p.shape.set(p.index, b.gaussian)
		p.sample(b.front)
		soft := p.trellis.detect(&p.shape, p.samples, memoryAt(pass, a.memory))
		if pass >= firstGiven && !give(soft) {
			return false
		}
		if pass < passes-1 {
			p.refine(soft, a.wander, b.front.showsIndex())
		}
	}
	return true
}

// memoryAt lengthens the memory over the first passes. A long one needs the frequency to
// be right, which at first it is not.
func memoryAt(pass int, final float32) float32 {
	const forgiving = 0.7
	first := min(final, forgiving)
	switch pass {
	case 0:
		return first
	case 1:
		return (first + final) / 2
	}
	return final
}

func (p *phaseDetector) start(b *burst, a attempt) {
	p.index = a.index
	p.tilt = a.tilt
	p.strobes = append(p.strobes[:0], b.strobes...)
	p.gain = 1
	if !b.front.showsIndex() {
		p.gain = math.Pi * a.index / float64(b.deviation)
	}
	p.frequencies = zeroed(p.frequencies, len(b.strobes))
	if !a.onFrequency {
		p.measureFrequencies(b, a.wander)
	}
}

// measureFrequencies averages what the equaliser's decisions leave of the levels.
func (p *phaseDetector) measureFrequencies(b *burst, wander int) {
	const leastReach = 100 // symbols, since the levels are far noisier than the phase
	e, n := b.equaliser, len(b.strobes)
	levels := e.levels()
	p.weights = resized(p.weights, n)
	p.tunings = resized(p.tunings, n)
	firstTuning := b.front.tuningAt(b.strobes[0])
	for k, strobe := range b.strobes {
		// The tuner's steps are known exactly, so they are kept out of the smoothing.
		p.tunings[k] = float32(b.front.tuningAt(strobe) - firstTuning)
		offset := b.front.offsetAt(strobe) + levels[k] - b.deviation*e.decisions[k]
		p.weights[k] = e.weights[k] + noiseWeight
		p.frequencies[k] = p.weights[k] * (float32(p.gain)*offset + p.tunings[k])
	}
	slidingMean(p.frequencies, p.weights, max(wander, leastReach), &p.scratch)
	for k, tuning := range p.tunings {
		p.frequencies[k] -= tuning
	}
}

// sample takes the signal's sum over each quarter of each symbol, with the carrier's
// offset turned out.
func (p *phaseDetector) sample(front fskFront) {
	front.integrate(&p.integral, &p.estimates)
	p.samples = resized(p.samples, len(p.strobes))
	for k, strobe := range p.strobes {
		start := strobe - oversampling/2
		before := p.integral.at(start)
		for i := range oversampling {
			after := p.integral.at(start + float64(i+1))
			p.samples[k][i] = after - before
			before = after
		}
	}
}

// refine corrects the estimates by what the decisions leave unexplained.
func (p *phaseDetector) refine(soft []float32, wander int, showsIndex bool) {
	p.refiner.removeData(&p.shape, p.samples, soft)
	p.refiner.correctTiming(p.strobes)
	ratio := p.refiner.correctFrequencies(p.frequencies, wander)
	if showsIndex {
		p.index *= ratio
		return
	}
	// In audio the index is the attempt's premise, so it is the gain that is wrong.
	p.gain /= ratio
	for k := range p.frequencies {
		p.frequencies[k] /= float32(ratio)
	}
}

// An integral is the running sum of a signal. The sum over any stretch of time is then
// the difference of two of its values.
type integral struct {
	sums     []complex64
	perLevel float64 // samples
	origin   float64 // the sample at which the sum is zero
}

// restart begins a sum a symbol before a strobe, or else at the earliest sample that there
// is. It returns the first sample to add. lead is how early a sample's time begins.
func (s *integral) restart(strobe, perLevel float64, earliest int64, lead float64) int64 {
	first := max(int64((strobe-oversampling)*perLevel), earliest)
	s.sums = append(s.sums[:0], 0)
	s.perLevel = perLevel
	s.origin = float64(first) - lead
	return first
}

// endOfSymbol returns the first sample after the symbol at a strobe.
func (s *integral) endOfSymbol(strobe float64) int64 {
	return int64((strobe+oversampling/2)*s.perLevel) + 1
}

// at interpolates the sum at a place among the levels.
func (s *integral) at(place float64) complex64 {
	place = place*s.perLevel - s.origin
	i := int(place)
	switch {
	case place < 0:
		return 0
	case i+1 >= len(s.sums):
		return s.sums[len(s.sums)-1]
	}
	return s.sums[i] + dsp.Scale(s.sums[i+1]-s.sums[i], float32(place-float64(i)))
}
