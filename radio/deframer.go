package radio

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/link"
)

func newDeframer(s satcodec.Signal, l *link.Link) fec.Deframer {
	if isDifferential(s, l) && l.NewPhaseDeframer != nil {
		return l.NewPhaseDeframer()
	}
	deframer := l.NewDeframer(link.Options{Strict: true})
	if isDifferential(s, l) {
		return &differential{Deframer: deframer}
	}
	return deframer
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
