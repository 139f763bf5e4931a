package radio

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/soft"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/radio/modem"
)

const (
	// Samples at more than wideRate are first brought down to narrowRate, once for all the
	// demodulators. In IQ, that keeps the band around the strongest signal.
	wideRate, narrowRate = 200_000, 96_000
	wideBand             = 12_000
)

// A lane is all the demodulators of one channel, or of IQ.
type lane struct {
	iq      bool
	origin  float64 // the time of its first sample
	signals []satcodec.Signal
	paths   []*path
	morse   []morsePath

	tuner     *dsp.Tuner
	thinner   *dsp.Resampler
	padding   int // samples of silence that empty those two
	complexes [2][]complex64
	narrowed  []float32
}

type morsePath struct {
	signal      satcodec.Signal
	demodulator *modem.CWDemodulator
}

func newLane(c ReceiverConfig, iq bool, origin float64) (*lane, error) {
	l := &lane{iq: iq, origin: origin}
	rate := l.narrow(c)
	var tooLow error
	for _, s := range c.Signals {
		config := modem.Config{Modulation: s.Modulation, Baud: s.Baud, Rate: rate, IQ: iq}
		err := config.Validate()
		if err == nil {
			err = l.add(s, config)
		}
		tooLow = cmp.Or(tooLow, err)
	}
	if len(l.signals) == 0 {
		return nil, tooLow
	}
	return l, nil
}

// narrow sets up the first stage if the rate needs one, and returns the rate after it.
func (l *lane) narrow(c ReceiverConfig) int {
	const perSymbol = 8
	fastest := slices.MaxFunc(c.Signals, func(a, b satcodec.Signal) int { return cmp.Compare(a.Baud, b.Baud) }).Baud
	from, to := float64(c.Rate), math.Ceil(max(narrowRate, perSymbol*fastest))
	if from <= wideRate || from < 2*to || from > audio.MaxRate {
		return c.Rate
	}
	filter := dsp.LowPass(0.45*to, 3)
	l.padding = c.Rate / 8
	if l.iq {
		l.tuner = dsp.NewTuner(from, to, max(wideBand, fastest), filter)
		l.tuner.Tolerance = to / 4
	} else {
		l.thinner = dsp.NewResampler(from, to, filter)
	}
	return int(to)
}

func (l *lane) add(s satcodec.Signal, config modem.Config) error {
	if s.Modulation == satcodec.CW {
		d, err := modem.NewCWDemodulator(config)
		if err == nil {
			l.morse, l.signals = append(l.morse, morsePath{s, d}), append(l.signals, s)
		}
		return err
	}
	at := slices.IndexFunc(l.paths, func(p *path) bool { return p.carries(s) })
	if at < 0 {
		d, err := modem.NewDemodulator(config)
		if err != nil {
			return err
		}
		at, l.paths = len(l.paths), append(l.paths, &path{demodulator: d})
	}
	l.paths[at].add(s)
	l.signals = append(l.signals, s)
	return nil
}

func (l *lane) push(frames []Frame, samples []float32) []Frame {
	samples = l.firstStage(samples)
	start := len(frames)
	for _, p := range l.paths {
		frames = p.take(frames, p.demodulator.Push(samples), false)
	}
	for _, m := range l.morse {
		frames = m.appendPhrases(frames, m.demodulator.Push(samples))
	}
	l.place(frames[start:])
	return frames
}

func (l *lane) close(frames []Frame) []Frame {
	frames = l.push(frames, make([]float32, 2*l.padding))
	start := len(frames)
	for _, p := range l.paths {
		frames = p.take(frames, p.demodulator.Close(), true)
	}
	for _, m := range l.morse {
		frames = m.appendPhrases(frames, m.demodulator.Close())
	}
	l.place(frames[start:])
	return frames
}

func (l *lane) firstStage(samples []float32) []float32 {
	if l.tuner == nil && l.thinner == nil {
		return samples
	}
	// A sample that is no number would spread through the filter.
	l.narrowed = l.narrowed[:0]
	for _, x := range samples {
		l.narrowed = append(l.narrowed, soft.Clean(x))
	}
	if l.thinner != nil {
		return l.thinner.Append(nil, l.narrowed)
	}
	l.complexes[0] = dsp.AppendComplex(l.complexes[0][:0], l.narrowed, true)
	l.complexes[1] = l.tuner.Append(l.complexes[1][:0], l.complexes[0])
	l.narrowed = l.narrowed[:0]
	for _, z := range l.complexes[1] {
		l.narrowed = append(l.narrowed, real(z), imag(z))
	}
	return l.narrowed
}

// place moves frames from the lane's time and band to those of the stream.
func (l *lane) place(frames []Frame) {
	for i := range frames {
		f := &frames[i]
		if l.tuner != nil {
			f.Carrier += l.tuner.Frequency((f.Offset + f.Duration/2).Seconds())
		}
		f.Offset += duration(l.origin)
	}
}

// settled returns the time before which no further frame can end. Morse code does not
// count: it is far slower than the rest, and would hold them up.
func (l *lane) settled() float64 {
	seconds := math.Inf(1)
	for _, p := range l.paths {
		seconds = min(seconds, l.origin+p.settled())
	}
	return seconds
}

func (m morsePath) appendPhrases(frames []Frame, phrases []modem.Phrase) []Frame {
	for _, p := range phrases {
		// Noise, speech and bursts of data give stray characters. Most are in doubt, or are
		// the shortest ones.
		const fewestLetters = 2
		letters := len(p.Text) - strings.Count(p.Text, " ") - strings.Count(p.Text, "?")
		if letters >= fewestLetters && strings.Trim(p.Text, "ETI? ") != "" {
			frames = append(frames, Frame{
				Data: []byte(p.Text), Signal: m.signal, Offset: duration(p.Start), Duration: duration(p.End - p.Start), Carrier: p.Pitch, Quality: p.Quality,
			})
		}
	}
	return frames
}
