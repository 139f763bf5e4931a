package radio

import (
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/survey"
)

// A hearing is the stage that carries out a channel's plan. Some of its branches take the
// channel's IQ, and the others what an FM demodulator makes of a tighter cut of it.
type hearing struct {
	parts  group
	takeFM []*branch

	// The channel sets these before each run.
	tight   []float32
	carrier float64

	discriminator dsp.Discriminator
	complexes     []complex64
	audio         []float32
}

func newHearing(p plan, band survey.Band, rate int) *hearing {
	h := new(hearing)
	width := band.Width()
	iq := newBank(stream{rate: rate, iq: true, links: p.links}, p.known)
	iqBranch := h.parts.add(iq, 0)
	fm := newBank(stream{rate: rate, links: p.links}, p.fm.known)
	fmBranch := h.parts.add(fm, rankChannel)
	h.takeFM = append(h.takeFM, fmBranch)

	if len(p.anyFSK) > 0 {
		slowest := width / widestFSK
		if len(p.fm.anyFSK) > 0 {
			slowest = width / widestFM
		}
		m := h.parts.addMeter(survey.NewRateMeter(float64(rate), slowest, width/narrowestFSK))
		m.feed(iqBranch, iq, p.anyFSK, width/widestFSK, width/narrowestFSK)
		m.feed(fmBranch, fm, p.fm.anyFSK, width/widestFM, width/narrowestFM)
		h.takeFM = append(h.takeFM, m.branch)
	}
	if len(p.anyPSK) > 0 {
		m := h.parts.addMeter(survey.NewEnvelopeMeter(float64(rate), width))
		m.feed(iqBranch, iq, p.anyPSK, width/widestPSK, width/narrowestPSK)
	}
	h.takeFM = append(h.takeFM, h.parts.addToneMeters(fmBranch, fm, p.fm.anyAFSK)...)
	for _, b := range h.takeFM {
		b.carrier = &h.carrier
	}
	return h
}

func (h *hearing) push(out *findings, samples []float32) {
	h.complexes = dsp.AppendComplex(h.complexes[:0], h.tight, true)
	h.audio = h.discriminator.Append(h.audio[:0], h.complexes)
	h.tight = h.tight[:0]
	for _, b := range h.parts.branches {
		b.input = samples
		if slices.Contains(h.takeFM, b) {
			b.input = h.audio
		}
	}
	h.parts.run(out)
}

func (h *hearing) close(out *findings) { h.parts.close(out) }

func (h *hearing) state() state { return h.parts.state() }

// votes returns the rates that were measured.
func (h *hearing) votes() (all ballot) {
	for _, m := range h.parts.meters {
		all = append(all, m.votes...)
	}
	return all
}
