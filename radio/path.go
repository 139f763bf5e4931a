package radio

import (
	"cmp"
	"math"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/radio/modem"
)

const (
	// retryEvery is how long a signal may go on before the stronger detectors try what has come.
	retryEvery = 0.6 // seconds
	// retryOverlap is the longest frame that they find whole, in symbols. It covers
	// AX100, and AX.25 with 330 bytes.
	retryOverlap = 3300
	// A signal has ended when it has been absent for so many symbols. A retry starts and
	// ends that far outside it.
	signalMargin = 320
	// shortestRetry is the fewest symbols of signal that may hold a frame, with its preamble.
	shortestRetry = 160
	// keptSymbols covers the longest frame of any link.
	keptSymbols = 10 * hdlc.MaxFrameSize
)

// A path is one demodulator, and the links that listen to it. It runs the demodulator's
// stronger detectors wherever a signal was present and no frame came of it.
type path struct {
	demodulator *modem.Demodulator
	listeners   []listener
	times       dsp.Tape[float64]
	soft        dsp.Tape[float32]
	present     dsp.Tape[bool]
	now         float64 // the time of the last symbol

	signal  span // where it has been present, since the last retry that ended one
	inBurst bool
	tried   float64 // the end of the last retry
	decoded []span  // of recent frames, in order
}

type span struct{ from, to float64 }

type listener struct {
	signal   satcodec.Signal
	deframer fec.Deframer
}

func (p *path) baud() float64 { return p.listeners[0].signal.Baud }

func (p *path) carries(s satcodec.Signal) bool {
	return p.baud() == s.Baud && family(p.listeners[0].signal.Modulation) == family(s.Modulation)
}

func (p *path) add(s satcodec.Signal) { p.listeners = append(p.listeners, listener{s, newDeframer(s)}) }

func (p *path) retries() bool { return family(p.listeners[0].signal.Modulation) != satcodec.BPSK }

func newDeframer(s satcodec.Signal) fec.Deframer {
	link, _ := LookupLink(s.Link) // the receiver has checked it
	deframer := link.NewDeframer()
	if link.CarriesAX25() {
		deframer = &hdlc.Deframer{G3RUH: s.Link == hdlc.FormatG3RUH, Strict: true}
	}
	switch {
	case !isDifferential(s):
		return deframer
	case s.Link == ao40.Format:
		return new(ao40.IterativeDeframer)
	}
	return &differential{Deframer: deframer}
}

// A differential deframer takes each symbol as 1 if it has the sign of the one before.
type differential struct {
	fec.Deframer
	last    float32
	changes []float32
}

func (d *differential) Push(symbols []float32) []fec.Frame {
	d.changes = d.changes[:0]
	for _, x := range symbols {
		d.changes = append(d.changes, x*d.last/(dsp.Abs(x)+dsp.Abs(d.last)+1e-30))
		d.last = x
	}
	return d.Deframer.Push(d.changes)
}

// settled returns the time before which no further frame can end.
func (p *path) settled() float64 {
	if p.inBurst {
		return max(p.tried, p.signal.from)
	}
	return p.now
}

// take appends the frames in some more symbols. last says that the stream has ended.
func (p *path) take(frames []Frame, symbols modem.Symbols, last bool) []Frame {
	p.times.Forget(p.times.End() - keptSymbols)
	p.soft.Forget(p.soft.End() - keptSymbols)
	p.present.Forget(p.present.End() - keptSymbols)
	p.present.Add(symbols.Present...)
	p.times.Add(symbols.Times...)
	p.soft.Add(symbols.Soft...)
	for _, l := range p.listeners {
		for _, f := range l.deframer.Push(symbols.Soft) {
			frames = p.accept(frames, l.signal, f, modem.Symbols{
				Soft: p.soft.Between(f.Position, p.soft.End()), Times: p.times.Between(f.Position, p.times.End()),
			})
		}
	}
	p.now = p.times.At(p.times.End() - 1)
	if !p.retries() {
		return frames
	}
	margin := signalMargin / p.baud()
	for i, present := range symbols.Present {
		switch t := symbols.Times[i]; {
		case present && !p.inBurst:
			p.inBurst, p.signal = true, span{t, t}
		case present:
			p.signal.to = t
		case p.inBurst && t > p.signal.to+margin:
			frames, p.inBurst = p.retry(frames, t), false
		}
	}
	if p.inBurst && (last || p.now-p.settled() > min(retryEvery, (modem.RetrySymbols/2)/p.baud())) {
		frames = p.retry(frames, p.now)
	}
	return frames
}

// accept appends a frame unless it has been found before. Its symbols start with its own.
func (p *path) accept(frames []Frame, s satcodec.Signal, f fec.Frame, symbols modem.Symbols) []Frame {
	if len(symbols.Times) == 0 {
		return frames
	}
	length := min(symbolsIn(s.Link, f.Data), len(symbols.Times))
	at := span{max(symbols.Times[0]-0.5/s.Baud, 0), symbols.Times[length-1]}
	middle := (at.from + at.to) / 2
	if slices.ContainsFunc(p.decoded, func(d span) bool { return d.from < middle && middle < d.to }) {
		return frames
	}
	p.decoded = slices.DeleteFunc(append(p.decoded, at), func(d span) bool { return d.to < p.now-modem.RetrySymbols/s.Baud })
	slices.SortFunc(p.decoded, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	return append(frames, Frame{
		Data: f.Data, Signal: s, Offset: duration(at.from), Duration: duration(at.to - at.from),
		Carrier: p.demodulator.Carrier(middle), Quality: quality(symbols.Soft[:length]), Corrections: f.Corrections,
	})
}

// symbolsIn returns about how many symbols a frame takes on a link, and never too many.
func symbolsIn(link satcodec.Format, frame []byte) int {
	const ax100Overhead, hdlcOverhead = 7 + 32, 1 + 2 // bytes
	switch link {
	case ao40.Format:
		return ao40.FrameSymbols
	case ax100.Format:
		return 8 * (len(frame) + ax100Overhead)
	}
	return 8 * (len(frame) + hdlcOverhead)
}

// quality compares the mean size of some symbols with their spread, in dB.
func quality(soft []float32) float64 {
	const best = 1e-4 // 40 dB
	var sum, squares float64
	for _, x := range soft {
		sum, squares = sum+math.Abs(float64(x)), squares+float64(x)*float64(x)
	}
	return math.Round(-100*math.Log10(max(squares*float64(len(soft))/(sum*sum+1e-300)-1, best))) / 10
}

// retry runs the stronger detectors on the signal up to a time.
func (p *path) retry(frames []Frame, to float64) []Frame {
	from := max(p.signal.from-signalMargin/p.baud(), p.tried-retryOverlap/p.baud())
	p.tried = to
	return p.retryGaps(frames, span{from, to})
}

// retryGaps tries each part of a span that no frame covers.
func (p *path) retryGaps(frames []Frame, whole span) []Frame {
	// A descrambler needs the symbols before a frame, which may be the last one's.
	lead := 48 / p.baud()
	from := whole.from
	for _, d := range append(slices.Clone(p.decoded), span{whole.to, whole.to}) {
		gap := span{from, min(d.from, whole.to)}
		if p.mayHoldFrame(gap, gap.from > whole.from, gap.to < whole.to) {
			frames = p.retryOne(frames, gap, lead)
		}
		from = max(from, d.to)
	}
	return frames
}

// mayHoldFrame reports whether enough of a gap has a signal. The tail of a frame before
// it and the preamble of a frame after it do not count, unless the signal never stops.
func (p *path) mayHoldFrame(gap span, followsFrame, precedesFrame bool) bool {
	const tail, preamble = 160, 288 // as far as they seem to reach
	from, _ := slices.BinarySearch(p.times.Items, gap.from)
	to, _ := slices.BinarySearch(p.times.Items, gap.to)
	count := 0
	for _, present := range p.present.Between(p.times.Start+int64(from), p.times.Start+int64(to)) {
		if present {
			count++
		}
	}
	stops := count < to-from
	if stops && followsFrame {
		count -= tail
	}
	if stops && precedesFrame {
		count -= preamble
	}
	return count >= shortestRetry
}

func (p *path) retryOne(frames []Frame, gap span, lead float64) []Frame {
	before := len(frames)
	for symbols := range p.demodulator.Retries(gap.from-lead, gap.to+lead) {
		for _, l := range p.listeners {
			for _, f := range newDeframer(l.signal).Push(symbols.Soft) {
				frames = p.accept(frames, l.signal, f, modem.Symbols{Soft: symbols.Soft[f.Position:], Times: symbols.Times[f.Position:]})
			}
		}
		if len(frames) > before {
			break
		}
	}
	if len(frames) > before {
		return p.retryGaps(frames, gap) // it may hold more
	}
	return frames
}
