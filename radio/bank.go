package radio

import (
	"cmp"
	"math"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/survey"
	"github.com/satcodec/satcodec/link"
)

const (
	// sameRate is how far a measured rate may lie from a demodulator's, whose clock then follows it.
	sameRate = 0.008
	// mostMeasured is how many demodulators of measured rates a bank runs at once.
	mostMeasured = 4
	// Such a demodulator starts so many symbols before the first sign of its signal, and stops
	// so many after the last.
	measuredLead, measuredPatience = 1200, 1500
	// Most rates that are measured are false, so such a demodulator tries only so many of its
	// stronger detectors' results, until it has given a frame.
	guessRetries = 3
	// mostHistory bounds the samples that are kept for a demodulator that starts late.
	mostHistory = 1 << 19
)

// A bank is the demodulators of one stream. Those of the known signals run throughout. One
// of another baud rate is started when that rate is measured, on the samples that were kept.
type bank struct {
	branches
	stream   stream
	known    []satcodec.Signal
	measured []*measuredPath

	history       dsp.Tape[float32]
	historyLength int64 // 0 unless a meter feeds the bank
}

// A stream describes the samples that a demodulator gets.
type stream struct {
	rate  int
	iq    bool
	links *link.Set // that may be on it
	// mostlyNoise says that nothing has picked the samples, so links listen only where a signal is present.
	mostlyNoise bool
}

type measuredPath struct {
	*branch
	path     *path
	strength float64
	lastSeen float64
}

// newBank starts one demodulator for all the known signals that can share it.
func newBank(s stream, known []satcodec.Signal) *bank {
	b := &bank{stream: s, known: known}
	for _, sharing := range byDemodulator(known) {
		p, err := newPath(s, sharing)
		if err == nil { // or else the rate is too low for it
			b.branches = append(b.branches, &branch{stage: p})
		}
	}
	return b
}

// byDemodulator sorts signals into groups that can share one.
func byDemodulator(signals []satcodec.Signal) (groups [][]satcodec.Signal) {
	for _, s := range signals {
		at := slices.IndexFunc(groups, func(group []satcodec.Signal) bool { return sharesDemodulator(group[0], s) })
		if at < 0 {
			at = len(groups)
			groups = append(groups, nil)
		}
		groups[at] = append(groups[at], s)
	}
	return groups
}

func sharesDemodulator(a, b satcodec.Signal) bool {
	return family(a.Modulation) == family(b.Modulation) && a.Baud == b.Baud && a.Mark == b.Mark && a.Space == b.Space
}

func (b *bank) channels() int64 {
	if b.stream.iq {
		return 2
	}
	return 1
}

func (b *bank) seconds(position int64) float64 {
	return float64(position/b.channels()) / float64(b.stream.rate)
}

// keepHistory keeps the samples that a demodulator of some rate would be started on.
func (b *bank) keepHistory(slowest float64) {
	const (
		measuring = 1800 // symbols, until the meter gives a rate
		waiting   = 1.2  // seconds, until the bank is told of it
	)
	seconds := (measuredLead+measuring)/max(slowest, survey.SlowestRate) + waiting
	length := min(int64(seconds*float64(b.stream.rate))*b.channels(), mostHistory)
	b.historyLength = max(b.historyLength, length)
}

func (b *bank) push(out *findings, samples []float32) {
	b.branches.push(out, samples)
	if b.historyLength > 0 {
		b.history.Forget(b.history.End() - b.historyLength)
		b.history.Add(samples...)
		b.stopIdle()
	}
}

// tryRate makes sure that the signals are being tried at a rate.
func (b *bank) tryRate(out *findings, rate survey.Rate, signals []satcodec.Signal) {
	now := b.seconds(b.history.End())
	var wanted []satcodec.Signal
	for _, s := range signals {
		s.Baud = nominalBaud(rate.Baud, signals)
		s.Index = 0
		isKnown := slices.ContainsFunc(b.known, func(known satcodec.Signal) bool { return hearsAlike(known, s) })
		if !isKnown && !hasSignal(wanted, s) {
			wanted = append(wanted, s)
		}
	}
	if len(wanted) == 0 {
		return
	}
	for _, m := range b.measured {
		if hearsAlike(m.path.listeners[0].signal, wanted[0]) {
			m.strength, m.lastSeen = rate.Strength, now
			return
		}
	}
	if b.makeRoom(rate.Strength) {
		b.startMeasured(out, wanted, rate)
	}
}

// hearsAlike reports whether the demodulator and the link of one signal find another too.
func hearsAlike(a, b satcodec.Signal) bool {
	return a.Modulation == b.Modulation && a.Link == b.Link && math.Abs(a.Baud/b.Baud-1) < sameRate
}

// nominalBaud returns the rate of a signal near the one measured, or else a round one within
// the error of the measurement.
func nominalBaud(measured float64, signals []satcodec.Signal) float64 {
	const precision = 0.001
	for _, s := range signals {
		if math.Abs(measured/s.Baud-1) < sameRate/2 {
			return s.Baud
		}
	}
	for _, step := range []float64{100, 10} {
		round := step * math.Round(measured/step)
		if math.Abs(round/measured-1) < precision {
			return round
		}
	}
	return math.Round(measured)
}

// makeRoom stops the weakest measured path if there are too many. It reports false if the new one is weaker still.
func (b *bank) makeRoom(strength float64) bool {
	if len(b.measured) < mostMeasured {
		return true
	}
	weakest := slices.MinFunc(b.measured, func(a, b *measuredPath) int { return cmp.Compare(a.strength, b.strength) })
	if weakest.strength >= strength {
		return false
	}
	weakest.closing = true
	b.measured = slices.DeleteFunc(b.measured, func(m *measuredPath) bool { return m == weakest })
	return true
}

func (b *bank) startMeasured(out *findings, signals []satcodec.Signal, rate survey.Rate) {
	p, err := newPath(b.stream, signals)
	if err != nil {
		return // the rate of the samples is too low for it
	}
	p.mostRetries = guessRetries
	start := rate.From - p.seconds(measuredLead)
	from := max(int64(start*float64(b.stream.rate))*b.channels(), b.history.Start)
	late := &branch{stage: p, origin: b.seconds(from), rank: rankMeasured}
	late.input = b.history.Between(from, b.history.End())
	late.run()
	late.handOver(out)
	b.branches = append(b.branches, late)
	b.measured = append(b.measured, &measuredPath{branch: late, path: p, strength: rate.Strength, lastSeen: b.seconds(b.history.End())})
}

func (b *bank) stopIdle() {
	now := b.seconds(b.history.End())
	for _, m := range b.measured {
		// A signal that has given a frame is followed for as long as its own clock sees it.
		if m.path.frames > 0 {
			m.path.mostRetries = 0
			m.lastSeen = max(m.lastSeen, m.origin+m.path.signal.to)
		}
		m.closing = now-m.lastSeen > measuredPatience/m.path.baud()+1.0/blocksASecond
	}
	b.measured = slices.DeleteFunc(b.measured, func(m *measuredPath) bool { return m.closing })
}
