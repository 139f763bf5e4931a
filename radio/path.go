package radio

import (
	"cmp"
	"math"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio/modem"
)

const (
	// In a stream that is mostly noise, links listen from so many symbols before a signal to as many after it.
	listenMargin = 1500
	// A path below promptBaud takes seconds over a frame, and holds no other path's frames back.
	promptBaud = 1100
)

// A path is one demodulator, and the links that listen to it. It runs the demodulator's
// stronger detectors wherever a signal was present and no frame came of it.
type path struct {
	demodulator *modem.Demodulator
	listeners   []listener
	longest     int // the symbols of their longest frame
	gated       bool
	// mostRetries, if set, is how many of the stronger detectors' results are tried.
	mostRetries int

	times   dsp.Tape[float64]
	soft    dsp.Tape[float32]
	present dsp.Tape[bool]
	now     float64 // the time of the last symbol

	// The links have had the symbols up to listened, but for so many that were skipped.
	listened, skipped, listenUntil int64

	signal    span // where it has been present, since the last retry that ended one
	inBurst   bool
	tried     float64       // the end of the last retry
	triedLong float64       // the same for a retry that looked for long frames
	decoded   []decodedSpan // of recent frames, in order
	frames    int           // in all
}

type span struct{ from, to float64 }

// A decodedSpan is that of a frame, with its link's place in the set.
type decodedSpan struct {
	span
	order int
}

type listener struct {
	signal   satcodec.Signal
	link     link.Link
	order    int // of the link, in its set
	deframer fec.Deframer
	again    fec.Deframer // for the retries, once there is one
}

// newPath returns the path of signals that share a demodulator.
func newPath(s stream, signals []satcodec.Signal) (*path, error) {
	demodulator, err := modem.NewDemodulator(modemConfig(signals[0], s.rate, s.iq))
	if err != nil {
		return nil, err
	}
	p := &path{demodulator: demodulator, gated: s.mostlyNoise}
	names := s.links.Names()
	for _, signal := range signals {
		l, _ := s.links.Lookup(signal.Link) // the receiver has checked it
		p.listeners = append(p.listeners, listener{signal: signal, link: l, order: slices.Index(names, l.Name), deframer: newDeframer(signal, &l)})
		// Stuffing can make a frame a fifth longer than its link says.
		p.longest = max(p.longest, l.Symbols(l.MaxSize)*6/5)
	}
	return p, nil
}

func (p *path) baud() float64 { return p.listeners[0].signal.Baud }

func (p *path) seconds(symbols int) float64 { return float64(symbols) / p.baud() }

func (p *path) push(out *findings, samples []float32) { p.take(out, p.demodulator.Push(samples)) }

func (p *path) close(out *findings) {
	p.take(out, p.demodulator.Close())
	if p.inBurst {
		p.endBurst(out, p.now)
	}
}

func (p *path) state() state {
	s := idle()
	switch {
	case p.baud() < promptBaud:
	case p.inBurst:
		s.settled = max(p.tried, p.signal.from)
	default:
		s.settled = p.now
	}
	return s
}

// take finds the frames in some more symbols.
func (p *path) take(out *findings, symbols modem.Symbols) {
	if len(symbols.Soft) == 0 {
		return
	}
	p.forget()
	p.present.Add(symbols.Present...)
	p.times.Add(symbols.Times...)
	p.soft.Add(symbols.Soft...)
	p.now = symbols.Times[len(symbols.Times)-1]
	p.listen(out, symbols.Present)
	p.followBursts(out, symbols)
}

// forget keeps the symbols of a frame that may be under way, and of a retry.
func (p *path) forget() {
	kept := int64(p.longest + p.longest/2 + listenMargin)
	if p.gated && p.listened >= p.listenUntil {
		kept = 2 * listenMargin
	}
	before := p.soft.End() - kept
	p.times.Forget(before)
	p.soft.Forget(before)
	p.present.Forget(before)
}

// listen gives the links the latest symbols, if a signal is near.
func (p *path) listen(out *findings, present []bool) {
	end := p.soft.End()
	first := slices.Index(present, true)
	if !p.gated || first >= 0 {
		p.listenUntil = end + listenMargin
	}
	if p.listened >= p.listenUntil {
		return
	}
	if p.gated && first >= 0 {
		start := end - int64(len(present)-first) - listenMargin
		p.skipped += max(start-p.listened, 0)
		p.listened = max(start, p.listened)
	}
	for i := range p.listeners {
		l := &p.listeners[i]
		for _, f := range l.deframer.Push(p.soft.Between(p.listened, end)) {
			position := f.Position + p.skipped
			p.accept(out, l, f, modem.Symbols{Soft: p.soft.Between(position, end), Times: p.times.Between(position, end)})
		}
	}
	p.listened = end
}

// accept adds a frame unless it has been found before. Its symbols start with its own.
func (p *path) accept(out *findings, l *listener, f fec.Frame, symbols modem.Symbols) {
	s := l.signal
	if len(symbols.Times) == 0 {
		return
	}
	length := min(max(l.link.Symbols(len(f.Data)), 1), len(symbols.Times))
	at := span{from: max(symbols.Times[0]-0.5/s.Baud, 0), to: symbols.Times[length-1]}
	middle := (at.from + at.to) / 2
	// A later link with the same sync word may have passed a weak check by chance.
	covers := func(d decodedSpan) bool { return d.from < middle && middle < d.to && d.order <= l.order }
	if slices.ContainsFunc(p.decoded, covers) {
		return
	}
	if f.Err == nil { // or else the stronger detectors may yet get all of it
		p.markDecoded(decodedSpan{span: at, order: l.order})
	}
	out.frames = append(out.frames, heardFrame{order: l.order, Frame: Frame{
		Data: f.Data, Signal: s, Offset: duration(at.from), Duration: duration(at.to - at.from),
		Carrier: p.demodulator.Carrier(middle), Quality: quality(symbols.Soft[:length]), Corrections: f.Corrections, Err: f.Err,
	}})
}

func (p *path) markDecoded(at decodedSpan) {
	tooOld := func(d decodedSpan) bool { return d.to < p.now-p.seconds(2*p.longest+modem.RetrySymbols) }
	p.decoded = append(slices.DeleteFunc(p.decoded, tooOld), at)
	slices.SortFunc(p.decoded, func(a, b decodedSpan) int { return cmp.Compare(a.from, b.from) })
	p.frames++
}

// quality compares the mean size of some symbols with their spread, in dB to one decimal.
func quality(soft []float32) float64 {
	const leastNoise = 1e-4 // 40 dB
	var sum, squares float64
	for _, x := range soft {
		sum += math.Abs(float64(x))
		squares += float64(x) * float64(x)
	}
	if sum == 0 {
		return 0
	}
	mean, meanSquare := sum/float64(len(soft)), squares/float64(len(soft))
	noise := meanSquare/(mean*mean) - 1
	decibels := -10 * math.Log10(max(noise, leastNoise))
	return math.Round(10*decibels) / 10
}
