package radio

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/survey"
	"github.com/satcodec/satcodec/link"
)

// The widths that a signal's band may seem to have, in baud rates. Noise hides its skirts,
// and a channel keeps its plan while the width varies a little, so the limits are generous.
const (
	narrowestFSK = 0.3 // with an index of 0.25
	widestFSK    = 3.5 // with an index of 1.2, beyond which an FM demodulator takes over
	narrowestFM  = 1.45
	widestFM     = 14 // with an index of 8
	narrowestPSK = 0.7
	widestPSK    = 4
)

const (
	// The least and the most width of a carrier with tones on it, in Hz.
	narrowestAFSK, widestAFSK = 1500, 30_000
	// widestSSB is the widest passband of an SSB receiver, in Hz.
	widestSSB = 4000
	// A band of audio that is wider than widestCarried is an FM receiver's noise, or BPSK, but no FSK.
	widestCarried = 8000
)

// A plan is what to try on a band.
type plan struct {
	links *link.Set
	// known are demodulated from the band's IQ.
	known []satcodec.Signal
	// anyFSK and anyPSK are too, at the rates that are measured.
	anyFSK, anyPSK []satcodec.Signal
	// fm is the same for what an FM demodulator makes of the band.
	fm struct {
		known, anyFSK, anyAFSK []satcodec.Signal
	}
}

func (p *plan) isEmpty() bool {
	return len(p.known)+len(p.anyPSK) == 0 && !p.needsFM()
}

// needsFM counts anyFSK too, since its rate is measured behind an FM demodulator.
func (p *plan) needsFM() bool {
	return len(p.anyFSK)+len(p.fm.known)+len(p.fm.anyFSK)+len(p.fm.anyAFSK) > 0
}

func (s *scanner) planFor(band survey.Band) plan {
	p := plan{links: s.search.links}
	if s.iq {
		return s.search.planInIQ(p, band)
	}
	return s.search.planInAudio(p, band)
}

func spans(band survey.Band, s satcodec.Signal, narrowest, widest float64) bool {
	return narrowest*s.Baud <= band.Width() && band.Width() <= widest*s.Baud
}

// mayHoldPSK takes an SSB receiver's whole passband too. Coded BPSK can be too weak to stand
// out of the noise there, and its demodulator then finds it.
func mayHoldPSK(band survey.Band, s satcodec.Signal) bool {
	return isPSK(s) && spans(band, s, narrowestPSK, max(widestPSK, widestSSB/s.Baud))
}

func (s search) planInIQ(p plan, band survey.Band) plan {
	p.known = s.where(func(signal satcodec.Signal) bool {
		return mayHoldPSK(band, signal) || isFSK(signal) && spans(band, signal, narrowestFSK, widestFSK)
	})
	mayHoldAFSK := narrowestAFSK <= band.Width() && band.Width() <= widestAFSK
	p.fm.known = s.where(func(signal satcodec.Signal) bool {
		return isAFSK(signal) && mayHoldAFSK || isFSK(signal) && spans(band, signal, narrowestFM, widestFM)
	})
	if !s.anyBaud || band.Lobe > widestFSK*survey.FastestRate {
		return p
	}
	if band.Width() <= widestFM*survey.FastestRate {
		p.anyFSK, p.fm.anyFSK = s.where(isFSK), s.where(isFSK)
	}
	if !band.HasLobes() {
		p.anyPSK = s.where(isPSK)
	}
	if mayHoldAFSK {
		p.fm.anyAFSK = s.where(isAFSK)
	}
	return p
}

func (s search) planInAudio(p plan, band survey.Band) plan {
	mayBePassband := !band.Nested && band.Width() <= widestSSB
	if band.Baseband && !mayBePassband {
		return p // it is an FM receiver's FSK, or its noise
	}
	p.known = s.where(func(signal satcodec.Signal) bool {
		isSSB := band.Width() <= widestSSB && fitsInSSB(signal)
		return mayHoldPSK(band, signal) || isSSB && spans(band, signal, narrowestFSK, widestFSK)
	})
	mayHoldFSK := band.Width() <= widestCarried
	mayHoldWideFSK := mayHoldFSK && band.HasLobes()
	p.fm.known = s.where(func(signal satcodec.Signal) bool {
		return mayHoldWideFSK && fitsInSSB(signal) && spans(band, signal, narrowestFM, widestFM)
	})
	if !s.anyBaud {
		return p
	}
	p.anyPSK = s.where(isPSK)
	if mayHoldFSK {
		p.anyFSK = s.where(isFSK)
	}
	if mayHoldWideFSK {
		p.fm.anyFSK = p.anyFSK
	}
	return p
}
