package survey

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

// SlowestRate and FastestRate are the baud rates that a [RateMeter] is sure to cover.
const (
	SlowestRate = 300
	FastestRate = 38_400
)

const (
	// An octave has so many samples a symbol at its middle rate.
	octaveOversampling = 4
	// octaveReach is how far an octave reaches to each side. Neighbours overlap a little.
	octaveReach = 1.45
	// octaveCutoff is that of the filter before the square, in middle rates.
	octaveCutoff = 0.7
	// A frame is 512 symbols, which most transmissions outlast. Two that overlap are summed.
	frameSize = 2048
	pairSize  = frameSize + frameSize/2
	// Each so many samples are scaled alike, so that loud noise between bursts counts for no more than they do.
	levelBlock = 128
	// squareLimit, in mean squares, keeps an FM receiver's clicks from counting.
	squareLimit = 0.8
	// A line is held against the mean of the groups of so many bins around it.
	groupBins = 32
	// leastStrength is how far a line must rise above that mean. Noise gets there in about one
	// frame in a thousand.
	leastStrength = 8.5
)

// A Rate is a baud rate that was measured.
type Rate struct {
	Baud float64
	// Strength is the power of its line over that of the noise beside it.
	Strength float64
	From, To float64 // the samples that showed it, in seconds
}

// A RateMeter measures baud rates. The square of a signal of random symbols has a spectral
// line at their rate (Gardner, 1986). The line stands out only if little else is squared
// with the signal, so the meter filters and looks at one octave at a time.
type RateMeter struct {
	octaves []*octave // the fastest first
	fastest float64
	prepare func(dst, samples []float32) []float32 // nil if the samples are levels already
	fft     *dsp.FFT
	window  []float32

	packed, bins        []complex64
	power, both, groups []float32
	prepared            []float32
}

type octave struct {
	middle   float64
	filter   *dsp.Resampler
	squares  bool // its input is levels, and not yet a power
	fresh    []float32
	levels   dsp.Tape[float32]
	features dsp.Tape[float32]
	next     int64 // the first feature of the next frame
}

// NewRateMeter returns a meter of the levels of FSK, such as an FM receiver's audio, between two baud rates.
func NewRateMeter(rate, slowest, fastest float64) *RateMeter {
	const leastOversampling = 1.6
	m := newMeter()
	fastest = min(fastest, rate/leastOversampling)
	m.fastest = fastest * 1.02 // a clock may be fast
	for middle := float64(FastestRate); middle >= SlowestRate; middle /= 2 {
		if middle/math.Sqrt2 > fastest/1.15 || middle*math.Sqrt2 < slowest {
			continue
		}
		to := octaveOversampling * middle
		filter := dsp.LowPass(min(octaveCutoff*middle, rate/2), 1.4)
		m.octaves = append(m.octaves, &octave{middle: middle, squares: true, filter: dsp.NewResampler(rate, to, filter)})
		rate = to
	}
	return m
}

// NewEnvelopeMeter returns a meter of the IQ samples of BPSK whose band has a width. Its
// power dips at each change of phase.
func NewEnvelopeMeter(rate, width float64) *RateMeter {
	m := newMeter()
	// A band is 1 to 1.8 baud rates wide, by its pulse and by how far it stands out of the noise.
	middle := width / 1.35
	to := octaveOversampling * middle
	m.fastest = rate / 2
	m.prepare = appendPowers
	m.octaves = []*octave{{middle: middle, filter: dsp.NewResampler(rate, to, dsp.LowPass(min(to, rate)/2, 3))}}
	return m
}

// NewToneMeter returns a meter of the audio of AFSK with two tones, at about a baud rate.
func NewToneMeter(rate, mark, space, baud float64) *RateMeter {
	m := newMeter()
	to := octaveOversampling * baud
	m.fastest = to / 2
	m.octaves = []*octave{{middle: baud, squares: true, filter: dsp.NewResampler(to, to, dsp.LowPass(octaveCutoff*baud, 1.4))}}

	mixer := dsp.NewMixer(rate, to, dsp.LowPass(math.Abs(space-mark)/2+baud/2, 2))
	var discriminator dsp.Discriminator
	var audio, tones []complex64
	m.prepare = func(dst, samples []float32) []float32 {
		audio = dsp.AppendComplex(audio[:0], samples, false)
		tones = mixer.Append(tones[:0], audio, (mark+space)/2)
		return discriminator.Append(dst, tones)
	}
	return m
}

func newMeter() *RateMeter {
	m := &RateMeter{fft: dsp.NewFFT(frameSize), window: hann(frameSize)}
	m.packed, m.bins = make([]complex64, frameSize), make([]complex64, frameSize)
	m.power = make([]float32, frameSize)
	return m
}

// Append takes samples, and appends the rates that they complete a measurement of.
func (m *RateMeter) Append(rates []Rate, samples []float32) []Rate {
	if m.prepare != nil {
		m.prepared = m.prepare(m.prepared[:0], samples)
		samples = m.prepared
	}
	for _, o := range m.octaves {
		o.fresh = o.filter.Append(o.fresh[:0], samples)
		samples = o.fresh
		o.addFeatures()
		rates = m.appendFrames(rates, o)
	}
	return rates
}

// Close appends the rates that the last samples show.
func (m *RateMeter) Close(rates []Rate) []Rate {
	for _, o := range m.octaves {
		o.features.Add(make([]float32, frameSize)...)
		rates = m.appendFrames(rates, o)
	}
	return rates
}

func (m *RateMeter) appendFrames(rates []Rate, o *octave) []Rate {
	for ; o.next+pairSize <= o.features.End(); o.next += frameSize {
		m.transform(o.features.Between(o.next, o.features.End()))
		rate, found := m.strongestLine(o)
		if found && rate.Baud <= m.fastest && !o.isTone(rate.Baud) {
			rates = append(rates, rate)
		}
	}
	return rates
}

// isTone reports whether a line comes from a tone in the levels, whose clipped square has
// lines at twice and four times its frequency.
func (o *octave) isTone(baud float64) bool {
	const leastShare = 0.3 // of the power
	if !o.squares {
		return false
	}
	levels := o.levels.Between(o.next, o.next+pairSize)
	return toneShare(levels, baud/2/o.rate()) > leastShare || toneShare(levels, baud/4/o.rate()) > leastShare
}

// toneShare returns how much of the levels' power lies near a frequency, in cycles a sample.
func toneShare(levels []float32, frequency float64) float32 {
	const coherent = 2 * levelBlock // short enough for a tone that is keyed, or wanders
	circle := dsp.UnitCircle()
	var shares, count float32
	for ; len(levels) >= coherent; levels = levels[coherent:] {
		mean := dsp.Sum(levels[:coherent]) / coherent
		var sum complex64
		var power float32
		for i, x := range levels[:coherent] {
			x -= mean
			sum += dsp.Scale(circle.At(2*math.Pi*frequency*float64(i)), x)
			power += x * x
		}
		if power > 0 {
			shares += 2 * dsp.Power(sum) / (coherent * power)
			count++
		}
	}
	return shares / max(count, 1)
}

func (o *octave) rate() float64 { return octaveOversampling * o.middle }

func appendPowers(dst, iq []float32) []float32 {
	for i := 0; i+1 < len(iq); i += 2 {
		dst = append(dst, iq[i]*iq[i]+iq[i+1]*iq[i+1])
	}
	return dst
}

// addFeatures turns the fresh levels into what has the line, at a steady scale.
func (o *octave) addFeatures() {
	o.levels.Forget(o.next)
	o.features.Forget(o.next)
	o.levels.Add(o.fresh...)
	for start := o.features.End(); start+levelBlock <= o.levels.End(); start += levelBlock {
		var block [levelBlock]float32
		copy(block[:], o.levels.Between(start, start+levelBlock))
		mean := dsp.Sum(block[:]) / levelBlock
		dsp.AddConstant(block[:], -mean)
		if o.squares {
			meanSquare := dsp.Dot(block[:], block[:]) / levelBlock
			dsp.ClippedSquares(block[:], block[:], 1/(meanSquare+1e-30), squareLimit)
		} else {
			for i := range block {
				block[i] /= dsp.Abs(mean) + 1e-30
			}
		}
		o.features.Add(block[:]...)
	}
}

// transform sets the power of two frames that overlap by half. They are real, so they pass
// through one transform as its real and its imaginary part.
func (m *RateMeter) transform(features []float32) {
	earlier, later := (*[frameSize]float32)(features), (*[frameSize]float32)(features[frameSize/2:])
	packed := (*[frameSize]complex64)(m.packed)
	for i := range packed {
		packed[i] = complex(earlier[i], later[i])
	}
	dsp.Window(m.packed, m.packed, m.window)
	m.fft.Transform(m.bins, m.packed)
	clear(m.power)
	dsp.AddPower(m.power, m.bins)
}

// strongestLine returns the octave's strongest line, if it stands out.
func (m *RateMeter) strongestLine(o *octave) (Rate, bool) {
	const middleBin = frameSize / octaveOversampling
	lowest, highest := int(math.Floor(middleBin/octaveReach)), int(math.Floor(middleBin*octaveReach))
	first := lowest - groupBins
	m.both, m.groups = m.both[:0], m.groups[:0]
	for start := first; start < highest+2*groupBins; start += groupBins {
		var sum float32
		for bin := start; bin < start+groupBins; bin++ {
			power := m.power[bin] + m.power[frameSize-bin]
			m.both = append(m.both, power)
			sum += power
		}
		m.groups = append(m.groups, sum/groupBins)
	}
	best, bestStrength := 0, float32(leastStrength)
	for i := lowest - first; i <= highest-first; i++ {
		group := i / groupBins
		noise := (m.groups[group-1] + m.groups[group+1]) / 2
		if m.both[i] > bestStrength*noise && noise > 0 {
			best, bestStrength = i, m.both[i]/noise
		}
	}
	if best == 0 {
		return Rate{}, false
	}
	bin := float64(first+best) + dsp.PeakOffset(dsp.Sqrt(m.both[best-1]), dsp.Sqrt(m.both[best]), dsp.Sqrt(m.both[best+1]))
	from, to := float64(o.next)/o.rate(), float64(o.next+pairSize)/o.rate()
	return Rate{Baud: bin / middleBin * o.middle, Strength: float64(bestStrength), From: from, To: to}, true
}
