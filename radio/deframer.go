package radio

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/dsp"
)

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

// longestSymbols returns how many symbols a link's longest frame may take.
func longestSymbols(name satcodec.Format) int {
	link, _ := LookupLink(name) // the receiver has checked it
	symbols := symbolsIn(name, make([]byte, link.MaxSize))
	if link.CarriesAX25() {
		return symbols * 6 / 5 // with the most stuffing
	}
	return symbols
}
