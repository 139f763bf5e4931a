package modem

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// A carrierFinder works on blocks of about so many symbols. Over these, the line of the
	// weakest signal that a code can serve just stands out.
	carrierBlock = 220
	// It weighs the blocks up to so far before the one that it decides on.
	carrierBehind = 3
	// It waits for two blocks after that one, or for one if they are longer than this.
	longCarrierBlock = 256 // symbols
	// fastestDoppler is the drift that it follows, in Hz a second. A low orbit gives up to 200 at 437 MHz.
	fastestDoppler = 250
	// That is so many bins a block at least, for higher bands, and at most, to bound the work.
	leastSweep, mostSweep = 15, 60
)

// A carrierFinder finds the carrier of BPSK anywhere in the samples' band. Squaring the
// signal takes off the data, and leaves a line at twice the carrier.
//
// The finder sums the line's power over a few blocks, along each straight track that a
// drifting carrier could take through their spectra, and takes the best track.
type carrierFinder struct {
	squarer      *squarer
	size         int64 // of a block
	blockSeconds float64
	ahead        int64 // blocks

	input   dsp.Tape[complex64]
	spectra [carrierBehind + 3]squaredSpectra // of the latest blocks, as a ring
	next    int64                             // the block to be measured
	scores  []float32
	track   track
	found   dsp.Tape[float64] // the frequency for each block
}

// A track is a course of the squared signal's line.
type track struct {
	bin   float64 // in the middle of the block
	sweep int     // in bins a block
	score float32
}

func newCarrierFinder(c Config) *carrierFinder {
	perSymbol := float64(c.Rate) / c.Baud
	size := dsp.PowerOfTwo(carrierBlock * perSymbol)
	f := &carrierFinder{size: int64(size), blockSeconds: float64(size) / float64(c.Rate), ahead: 2}
	symbols := float64(size) / perSymbol
	if symbols > longCarrierBlock {
		f.ahead = 1
	}
	sweep := fastestDoppler * f.blockSeconds / f.hertzABin()
	f.squarer = newSquarer(size, symbols, c.IQ, int(min(max(sweep, leastSweep), mostSweep)))
	return f
}

// hertzABin returns how far the carrier moves when its square's line moves by a bin.
func (f *carrierFinder) hertzABin() float64 { return 1 / (2 * f.blockSeconds) }

func (f *carrierFinder) lookahead() float64 { return float64(f.ahead+1) * f.blockSeconds }

func (f *carrierFinder) frequencyAt(seconds float64) float64 {
	block := int64(seconds / f.blockSeconds)
	return f.found.At(min(max(block, f.found.Start), f.found.End()-1))
}

func (f *carrierFinder) spectraOf(block int64) *squaredSpectra {
	return &f.spectra[block%int64(len(f.spectra))]
}

// advance calls mix with each stretch of the input whose carrier is settled.
func (f *carrierFinder) advance(mix func(samples []complex64, frequency float64)) {
	const keptBlocks = 512 // more than [MaxRetrySymbols]
	for (f.next+1)*f.size <= f.input.End() {
		f.squarer.measure(f.spectraOf(f.next), f.input.Between(f.next*f.size, f.input.End()), f.track.sweep)
		f.next++
		block := f.found.End()
		if block+f.ahead < f.next {
			f.decide(block)
			f.found.Add(f.track.bin * f.hertzABin())
			f.mixBlock(block, mix)
		}
	}
	f.input.Forget(f.found.End() * f.size)
	f.found.Forget(f.found.End() - keptBlocks)
}

// mixBlock follows the track in steps, which are too small for the phase to show.
func (f *carrierFinder) mixBlock(block int64, mix func(samples []complex64, frequency float64)) {
	parts := int64(16)
	if f.track.sweep == 0 {
		parts = 1
	}
	length := f.size / parts
	for part := range parts {
		fromMiddle := (float64(part)+0.5)/float64(parts) - 0.5
		bin := f.track.bin + float64(f.track.sweep)*fromMiddle
		start := block*f.size + part*length
		mix(f.input.Between(start, start+length), bin*f.hertzABin())
	}
}

// decide sets the track for a block. Where no line stands out, as in a fade, it keeps
// the last frequency.
func (f *carrierFinder) decide(block int64) {
	const (
		// The weakest signal nearly always reaches this score. Noise often does too, which
		// does no harm where there is no signal to lose.
		significant = 2.4
		// There are many more tracks that slope, so a new one needs more.
		significantSweep = 4.5
		// It must also be clearly better than the level one.
		preference = 1.1
	)
	last := f.track
	best := f.bestTrack(block, 0)
	toBeat := preference * best.score
	if best.score <= significant {
		best = track{bin: last.bin}
	}
	for sweep := -f.squarer.fastest; sweep <= f.squarer.fastest; sweep++ {
		if sweep == 0 || !f.showsLine(block, sweep) {
			continue
		}
		t := f.bestTrack(block, sweep)
		continuesLast := last.sweep != 0 && math.Abs(t.bin-last.bin-float64(sweep)) < sweepStep
		stands := t.score > significantSweep || continuesLast && t.score > significant
		if stands && t.score > toBeat {
			best, toBeat = t, t.score
		}
	}
	f.track = best
}

// showsLine reports whether a sweep is about the best for some block around one. Other
// sweeps are not worth a search.
func (f *carrierFinder) showsLine(block int64, sweep int) bool {
	for other := max(block-carrierBehind, 0); other <= block+f.ahead; other++ {
		if f.spectraOf(other).favours(sweep) {
			return true
		}
	}
	return false
}

// bestTrack returns the track of a sweep with the most power. Its score is the mean of
// what exceeds the noise in a block.
func (f *carrierFinder) bestTrack(block int64, sweep int) track {
	// A block counts less by this for each that it is away, as the track gets less certain.
	const fading = 0.22
	first := f.spectraOf(block).first
	f.scores = zeroed(f.scores, f.squarer.width())
	var total float32
	for distance := -carrierBehind; distance <= int(f.ahead); distance++ {
		weight := 1 - fading*dsp.Abs(float32(distance))
		total += weight
		other := block + int64(distance)
		if other >= 0 {
			f.spectraOf(other).addExcess(f.scores, first+sweep*distance, sweep, weight)
		}
	}
	bin, score := peakOf(f.scores)
	return track{bin: float64(first) + bin, sweep: sweep, score: score / total}
}

// peakOf returns the place of the highest peak. A line may fall between two bins, so its
// height takes in the neighbours.
func peakOf(scores []float32) (place float64, height float32) {
	const spread = 2 // bins to each side, over which a slow drift spreads a line
	best := spread
	for i := spread; i+spread < len(scores); i++ {
		score := scores[i] + (scores[i-1]+scores[i+1])/2
		if score > height {
			best, height = i, score
		}
	}
	var moment, mass float64
	for i := -spread; i <= spread; i++ {
		score := float64(max(scores[best+i], 0))
		moment += score * score * float64(i)
		mass += score * score
	}
	return float64(best) + moment/(mass+tiny), height
}
