package ao40

import (
	"math"
	"math/bits"
	"slices"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/soft"
)

const (
	mostRounds = 16
	// A try on noise takes about a millisecond, so the sync must stand clearSigmas out of the noise.
	// Frames decode whose sync is weaker, so faintSigmas will do if the symbols look like a signal.
	clearSigmas, faintSigmas = 4.3, 3.7
	// mostIterativeWrong is how many signs of the sync's last 64 bits may be wrong.
	mostIterativeWrong = 23
)

// An IterativeDeframer finds frames in coherent symbols of DBPSK, before any differential
// detection. That gains about 2.5 dB on a [Deframer]. The zero IterativeDeframer is ready
// for use, as a [fec.Deframer].
//
// It takes the differential encoder as a code of its own, and passes soft decisions back
// and forth between that and the convolutional code. So its symbols must be
// log-likelihood ratios, to within a factor of about two. Their sign does not matter.
type IterativeDeframer struct {
	phases  soft.Window
	search  syncSearch // among the phases' differences
	last    float32
	settled int64             // the end of the last frame
	decoder *iterativeDecoder // made when it is first needed
}

// An iterativeDecoder is the working memory for one frame.
type iterativeDecoder struct {
	words  Decoder
	outer  bcjr
	priors [FrameSymbols]float32 // of each symbol on the channel, from the outer code
	inner  [FrameSymbols]float32 // the same, from the differential code
	behind [FrameSymbols]float32
	scaled [FrameSymbols]int8
}

// Push implements [fec.Deframer].
func (d *IterativeDeframer) Push(symbols []float32) (frames []fec.Frame) {
	word := long.syncWord()
	for _, x := range symbols {
		x = soft.Clean(x)
		d.phases.Push(x, FrameSymbols+1)
		same := 1 ^ soft.Bit(x) ^ soft.Bit(d.last)
		d.last = x
		if bits.OnesCount64(d.search.push(same, rows)^word) > mostIterativeWrong {
			continue
		}
		start := d.phases.End - FrameSymbols
		// A frame may overlap the last by a symbol or two, where the clock slipped.
		const slip = 4
		if start < 1 || start < d.settled-slip || !hasSync(d.phases.From(start-1)) {
			continue
		}
		if d.decoder == nil {
			d.decoder = new(iterativeDecoder)
		}
		if f, ok := d.decoder.decode(d.phases.From(start - 1)); ok {
			f.Position, d.settled = start, d.phases.End
			frames = append(frames, f)
		}
	}
	return frames
}

// agreement is about the log-likelihood ratio that two symbols have the same sign.
func agreement(a, b float32) float32 {
	sameSign := math.Float32frombits(math.Float32bits(1) | (math.Float32bits(a)^math.Float32bits(b))&(1<<31))
	return sameSign * min(max(a, -a), max(b, -b))
}

// hasSync takes a frame's phases, after the one before it.
func hasSync(phases []float32) bool {
	var correlation, energy float64
	for i := range columns {
		x := float64(agreement(phases[i*rows], phases[i*rows+1]))
		correlation += x * float64(syncSign(longSync[i]))
		energy += x * x
	}
	sigma := math.Sqrt(energy)
	return correlation > clearSigmas*sigma || correlation > faintSigmas*sigma && hasSteadySignal(phases)
}

// hasSteadySignal reports whether symbols are more alike in size than noise is. The square of
// their mean size is 0.64 of their mean square for noise, and 0.73 for the weakest frame that decodes.
func hasSteadySignal(phases []float32) bool {
	const leastRatio = 0.67
	var sum, squares float64
	for _, x := range phases {
		sum += math.Abs(float64(x))
		squares += float64(x) * float64(x)
	}
	return sum*sum > leastRatio*squares*float64(len(phases))
}

// decode takes a frame's phases, after the one before it.
func (d *iterativeDecoder) decode(phases []float32) (fec.Frame, bool) {
	clear(d.priors[:])
	for i := range columns {
		d.priors[i*rows] = certain * float32(syncSign(longSync[i]))
	}
	var data [FrameSize]byte
	var best float32
	for round, stalled := 0, 0; round < mostRounds && stalled < 2; round++ {
		d.undoDifferential(phases)
		if d.quantise() && d.words.decode(&long, data[:], d.scaled[:], true) {
			return fec.Frame{Data: slices.Clone(data[:]), Corrections: countWrongDifferences(d.words.encodeAgain(), phases)}, true
		}
		// Noise stops gaining certainty at once, and a frame goes on until it decodes.
		certainty := d.outer.improve(&d.priors, &d.inner)
		stalled++
		if certainty > 1.03*best {
			best, stalled = certainty, 0
		}
		if certainty < hopelessCertainty {
			break
		}
	}
	return fec.Frame{}, false
}

// combine is the log-likelihood ratio that two independent signs agree.
func combine(a, b float32) float32 {
	// correction approximates log(1 + exp(-x)) by a parabola.
	correction := func(x float32) float32 {
		x = max(3.6-max(x, -x), 0)
		return 0.0535 * x * x
	}
	return agreement(a, b) + correction(a+b) - correction(a-b)
}

// undoDifferential gives each symbol what the phases and the other symbols say about it.
// A symbol is 1 where the phases before and after it agree.
func (d *iterativeDecoder) undoDifferential(phases []float32) {
	belief := phases[0]
	for i := range d.behind {
		d.behind[i] = belief
		belief = phases[i+1] + combine(belief, d.priors[i])
	}
	belief = phases[FrameSymbols]
	for i := FrameSymbols - 1; i >= 0; i-- {
		d.inner[i] = combine(d.behind[i], belief)
		belief = phases[i] + combine(belief, d.priors[i])
	}
}

// quantise scales the symbols for the Viterbi decoder. It reports false for silence.
func (d *iterativeDecoder) quantise() bool {
	const meanSize = 32
	var sum float32
	for _, x := range &d.inner {
		sum += max(x, -x)
	}
	if !(sum > 0) {
		return false
	}
	for i, x := range &d.inner {
		d.scaled[i] = int8(math.Round(clamp(float64(x / sum * meanSize * FrameSymbols))))
	}
	return true
}

func countWrongDifferences(code []byte, phases []float32) (wrong int) {
	for k := range FrameSymbols {
		at := long.place(k)
		same := phases[at] > 0 == (phases[at+1] > 0)
		if same != (long.bit(code, k) == 1) {
			wrong++
		}
	}
	return wrong
}

// PushBits implements [fec.Deframer]. The bits are the phases.
func (d *IterativeDeframer) PushBits(bits []byte) []fec.Frame { return soft.PushBits(d, bits) }

// Close implements [fec.Deframer].
func (d *IterativeDeframer) Close() error {
	err := d.search.cutFrame(&long, d.settled, d.phases.End)
	d.phases.Reset()
	d.search, d.last, d.settled = syncSearch{}, 0, 0
	return err
}
