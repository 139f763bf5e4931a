package radio

import (
	"slices"

	"github.com/satcodec/satcodec/radio/modem"
)

const (
	// retryEvery is how long a signal may go on before the stronger detectors try what has come.
	retryEvery = 0.6 // seconds
	// usualFrame is the longest frame that each such retry finds whole, in symbols. It covers
	// AX100, and AX.25 with 330 bytes. Longer ones are looked for less often.
	usualFrame = 3300
	// A signal has ended when it has been absent for so many symbols. A retry starts and
	// ends that far outside it.
	signalMargin = 320
	// shortestRetry is the fewest symbols of signal that may hold a frame, with its preamble.
	shortestRetry = 160
)

// followBursts runs the stronger detectors when a signal ends, and now and then while it lasts.
func (p *path) followBursts(out *findings, symbols modem.Symbols) {
	for i, present := range symbols.Present {
		t := symbols.Times[i]
		switch {
		case present && !p.inBurst:
			p.inBurst, p.signal = true, span{from: t, to: t}
		case present:
			p.signal.to = t
		case p.inBurst && t > p.signal.to+p.seconds(signalMargin):
			p.endBurst(out, t)
		}
	}
	if !p.inBurst {
		return
	}
	if p.now-max(p.tried, p.signal.from) > min(retryEvery, p.seconds(modem.RetrySymbols/2)) {
		p.retry(out, p.now)
	}
	if p.now-max(p.triedLong, p.signal.from) > p.seconds(max(p.longest/2, modem.RetrySymbols/2)) {
		p.retryLong(out, p.now)
	}
}

func (p *path) endBurst(out *findings, at float64) {
	wasTried := p.tried > p.signal.from
	p.retry(out, at)
	if wasTried {
		p.retryLong(out, at)
	}
	p.inBurst = false
}

// retry tries the signal since the last retry, and a usual frame's length before that.
func (p *path) retry(out *findings, to float64) {
	from := max(p.signal.from-p.seconds(signalMargin), p.tried-p.seconds(usualFrame))
	p.tried = to
	p.retryGaps(out, span{from, to}, shortestRetry)
}

// retryLong tries the stretches with no frame that are too long for [path.retry].
func (p *path) retryLong(out *findings, to float64) {
	from := max(p.signal.from-p.seconds(signalMargin), p.triedLong-p.seconds(p.longest))
	p.triedLong = to
	if p.longest > usualFrame {
		p.retryGaps(out, span{from, to}, usualFrame)
	}
}

// retryGaps tries each part of a span that no frame covers, if it has so many symbols of signal.
func (p *path) retryGaps(out *findings, whole span, least int) {
	if isPSK(p.listeners[0].signal) {
		return // it has no further detectors
	}
	from := whole.from
	for _, d := range append(slices.Clone(p.decoded), decodedSpan{span: span{whole.to, whole.to}}) {
		gap := span{from, min(d.from, whole.to)}
		if p.signalIn(gap, whole) >= least && p.retryOne(out, gap) {
			p.retryGaps(out, gap, least) // it may hold more
		}
		from = max(from, d.to)
	}
}

// signalIn counts the symbols of a gap that have a signal. The tail of a frame before it and
// the preamble of a frame after it do not count, unless the signal never stops.
func (p *path) signalIn(gap, whole span) (count int) {
	const tail, preamble = 160, 288 // as far as they seem to reach
	from, _ := slices.BinarySearch(p.times.Items, gap.from)
	to, _ := slices.BinarySearch(p.times.Items, gap.to)
	for _, present := range p.present.Between(p.times.Start+int64(from), p.times.Start+int64(to)) {
		if present {
			count++
		}
	}
	stops := count < to-from
	if stops && gap.from > whole.from {
		count -= tail
	}
	if stops && gap.to < whole.to {
		count -= preamble
	}
	return count
}

// retryOne reports whether a detector found a new frame in a gap.
func (p *path) retryOne(out *findings, gap span) bool {
	// A descrambler needs the symbols before a frame, which may be the last one's.
	const leadSymbols = 48
	lead := p.seconds(leadSymbols)
	before, count := p.frames, 0
	for symbols := range p.demodulator.Retries(gap.from-lead, gap.to+lead) {
		for i := range p.listeners {
			p.listenAgain(out, &p.listeners[i], symbols)
		}
		if p.frames > before {
			return true
		}
		count++
		if count == p.mostRetries {
			break
		}
	}
	return false
}

func (p *path) listenAgain(out *findings, l *listener, symbols modem.Symbols) {
	if l.again == nil {
		l.again = newDeframer(l.signal, &l.link)
	}
	for _, f := range l.again.Push(symbols.Soft) {
		start := min(max(int(f.Position), 0), len(symbols.Soft))
		p.accept(out, l, f, modem.Symbols{Soft: symbols.Soft[start:], Times: symbols.Times[start:]})
	}
	_ = l.again.Close() // a retry often ends inside a frame
}
