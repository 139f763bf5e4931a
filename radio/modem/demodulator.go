package modem

import (
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Symbols are a stretch of demodulated symbols. The slices have one length.
type Symbols struct {
	// Soft is positive for one value and negative for the other, and larger where it is
	// more certain. Which sign is a 1 is for the link to find. For BPSK and DBPSK it is
	// the log-likelihood ratio of the carrier's phase, before any differential decoding.
	Soft []float32
	// Times has the middle of each symbol, in seconds from the first sample.
	Times []float64
	// Present says where a signal at this baud rate seems to be.
	Present []bool
}

func (s *Symbols) reset() {
	s.Soft = s.Soft[:0]
	s.Times = s.Times[:0]
	s.Present = s.Present[:0]
}

// A front turns samples into a level at [oversampling] times the baud rate, whose sign
// is the symbol.
type front interface {
	appendLevels(dst, samples []float32) []float32
	lookahead() float64 // in seconds
	carrier(seconds float64) float64
}

// A Demodulator turns a stream of samples into symbols, in bounded memory. It follows
// a clock that is up to 1.2% off.
type Demodulator struct {
	config  Config
	intake  intake
	front   front
	clock   *clock
	retrier *retrier // nil for BPSK
	out     Symbols
}

// NewDemodulator returns a Demodulator of any modulation but CW.
func NewDemodulator(c Config) (*Demodulator, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	d := &Demodulator{config: c, intake: newIntake(c)}
	switch c.Modulation {
	case satcodec.CW:
		return nil, layer.Unfit("Modulation", fault.None, "cw", "another: CW has a demodulator of its own")
	case satcodec.FSK, satcodec.AFSK:
		front := newFSKFront(c)
		d.front = front
		d.clock = newClock(c.Baud, fskClock)
		d.retrier = &retrier{front: front, clock: d.clock, gaussian: c.Modulation == satcodec.FSK, attempts: front.attempts()}
	default:
		d.front = newPSKFront(c)
		d.clock = newClock(c.Baud, pskClock)
	}
	return d, nil
}

// Push takes samples in chunks of any size, and returns the symbols that are ready.
// They lag by up to 1,650 symbols and 1/32 s, and are valid until the next call.
func (d *Demodulator) Push(samples []float32) Symbols {
	d.out.reset()
	d.intake.push(samples, d.take)
	return d.out
}

// Close ends the stream, and returns the last symbols. Some silence follows them.
func (d *Demodulator) Close() Symbols {
	d.out.reset()
	d.intake.drain(d.config, d.front.lookahead()+d.clock.lookahead(), d.take)
	return d.out
}

func (d *Demodulator) take(block []float32) {
	d.clock.levels.Items = d.front.appendLevels(d.clock.levels.Items, block)
	d.clock.advance(&d.out)
	if d.retrier != nil {
		d.retrier.forget()
		return
	}
	const keptBlocks = 64 // more than the clock's lag, so that the tapes seldom move
	d.clock.forget(d.clock.block - keptBlocks)
}

// Carrier returns the carrier's frequency at a recent time, in Hz. It is 0 for FSK in
// an FM receiver's audio, which does not show it.
func (d *Demodulator) Carrier(seconds float64) float64 { return d.front.carrier(seconds) }

// How far back [Demodulator.Retries] reaches, from the last symbol that was returned.
const (
	// RetrySymbols is how far it always reaches.
	RetrySymbols = 12_000
	// MaxRetrySymbols is how far it reaches back to the start of a signal that was present
	// within the last RetrySymbols.
	MaxRetrySymbols = 60_000
)

// Retries yields the symbols between two times again, from each of the stronger
// detectors in turn. These cost far more than Push, so ask only where a signal was
// present and no frame came of it.
//
// Leave the loop when a frame decodes. The detector that gave it is then tried first
// the next time. The loop ends early once two detectors agree on every symbol. BPSK has
// no further detectors.
func (d *Demodulator) Retries(from, to float64) iter.Seq[Symbols] {
	return func(yield func(Symbols) bool) {
		if d.retrier != nil {
			d.retrier.retry(from, to, yield)
		}
	}
}
