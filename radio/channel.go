package radio

import (
	"math"

	"github.com/satcodec/satcodec/internal/survey"
)

const (
	// A channel's rate is so many widths of its band, and so many Hz more for it to drift in.
	channelWidths, driftRoom = 4, 4000
	leastChannelRate         = 8000
	// A band is the same signal while its width stays between these shares of the first.
	leastWidthShare, mostWidthShare = 0.45, 1.7
	// Its plan is good for a band of up to this share.
	plannedWidthShare = 1.3
	// A channel's passband spans the bands of its last steps, so that one poor view does not cut the signal.
	recentBands = 6
	// Demodulators have filters of their own, so they get so many widths to each side of the centre.
	generousReach = 1.3
	// An FM demodulator has none, so it gets the band and this share of a lobe to each side.
	tightMargin = 0.15
	// A channel stays open for so many symbols after its band has gone, which bridges the fades
	// that a code can repair. A band that was only glimpsed earns at most so many times as long.
	patienceSymbols, patienceShare = 2500, 3
)

// A channel follows one band. It cuts the band out of the spectrum, without the carriers and
// the signals beside it, and runs the demodulators of its plan on that. Its middle never
// moves, since a step would disturb them. When the band drifts near its edge, the scanner
// opens another.
type channel struct {
	branch   *branch
	hearing  *hearing
	generous *survey.Tap
	tight    *survey.Tap // nil unless the plan has an FM demodulator

	first, strongest survey.Band
	led              bool // its band has been the strongest of all
	recent           []survey.Band
	power            float64 // of the band, and 0 once all of that has passed the tap
	from, to         float64 // the times of the tap at which the band was first and last seen
	lag              float64 // of the tap, behind the view
	stop             []survey.Line
}

func openChannel(s *survey.Survey, band survey.Band, p plan) *channel {
	leastRate := max(channelWidths*band.Width()+driftRoom, leastChannelRate)
	now := s.TapTime()
	c := &channel{generous: s.NewTap(band.Centre(), leastRate), first: band, from: now, lag: s.Lag()}
	if p.needsFM() {
		c.tight = s.NewTap(band.Centre(), leastRate)
	}
	c.hearing = newHearing(p, band, int(math.Round(c.generous.Rate())))
	c.branch = &branch{stage: c.hearing, origin: max(now, 0), frequency: c.generous.Centre()}
	if band.Nested {
		c.branch.rank = rankNested
	}
	c.follow(band, now)
	return c
}

func (c *channel) latest() survey.Band { return c.recent[len(c.recent)-1] }

// continuesWith reports whether a band is this channel's signal, a step later.
func (c *channel) continuesWith(band survey.Band) bool {
	share := band.Width() / c.first.Width()
	if share < leastWidthShare || share > mostWidthShare {
		return false
	}
	moved := math.Abs(band.Centre() - c.latest().Centre())
	return moved < max(band.Width(), c.first.Width())/2 && c.offCentre(band) < c.generous.Rate()/2
}

func (c *channel) offCentre(band survey.Band) float64 {
	return math.Abs(band.Centre() - c.generous.Centre())
}

// hasRoomFor reports whether a band still fits the channel's plan, and is far from its edges.
func (c *channel) hasRoomFor(band survey.Band) bool {
	const leastRoom = 0.15 // of the rate, for a band that fills the stream
	if band.Width() > plannedWidthShare*c.first.Width() {
		return false
	}
	rate := c.generous.Rate()
	return c.offCentre(band) <= max(rate/2-generousReach*band.Width(), leastRoom*rate)
}

func (c *channel) follow(band survey.Band, now float64) {
	c.recent = append(c.recent[max(len(c.recent)-recentBands+1, 0):], band)
	c.power, c.to = band.LobePower, now
	if band.Power > c.strongest.Power {
		c.strongest = band
	}
}

// read takes one step's samples for the next run, and ends the channel if its band has long gone.
func (c *channel) read(view *survey.View, now float64) {
	core := c.latest()
	for _, band := range c.recent {
		core = core.Join(band)
	}
	core.Power = c.latest().Power

	reach := generousReach * core.Width()
	generous := survey.Passband{Low: core.Centre() - reach, High: core.Centre() + reach, Stop: c.linesBeside(core, view)}
	keepOut(&generous, core, view.Bands)
	c.branch.input = c.generous.Append(c.branch.input, generous)
	if c.tight != nil {
		margin := tightMargin * core.Lobe
		tight := survey.Passband{Low: core.Low - margin, High: core.High + margin, Stop: generous.Stop}
		c.hearing.tight = c.tight.Append(c.hearing.tight, tight)
	}
	c.hearing.carrier = c.latest().Centre() - c.generous.Centre()

	if now > c.to+c.lag {
		c.power = 0
	}
	patience := min(patienceSymbols/core.Lobe, patienceShare*(c.to-c.from))
	c.branch.closing = now-c.to > c.lag+patience
}

// linesBeside returns the lines that would disturb a signal. Those within its band may be its
// own, unless they are steady, far stronger than it and well off its centre.
func (c *channel) linesBeside(core survey.Band, view *survey.View) []survey.Line {
	const harmless, foreign = 0.02, 10 // in powers of the signal
	margin := tightMargin * core.Lobe
	c.stop = c.stop[:0]
	for _, line := range view.Lines {
		isBeside := line.Frequency < core.Low-margin || line.Frequency > core.High+margin
		isOffCentre := math.Abs(line.Frequency-core.Centre()) > core.Width()/4
		isForeign := isOffCentre && !line.Keyed && line.Power > foreign*c.strongest.Power
		if isForeign || isBeside && line.Power > harmless*core.Power {
			c.stop = append(c.stop, line)
		}
	}
	return c.stop
}

// keepOut narrows a passband to halfway between a signal and each neighbour that a
// demodulator could take for it.
func keepOut(passband *survey.Passband, core survey.Band, bands []survey.Band) {
	const harmless = 0.4 // of the signal's density
	for _, other := range bands {
		if other.Overlaps(core) || other.Density() < harmless*core.Density() {
			continue
		}
		if other.Centre() < core.Centre() {
			passband.Low = max(passband.Low, (other.High+core.Low)/2)
		} else {
			passband.High = min(passband.High, (core.High+other.Low)/2)
		}
	}
}

func (c *channel) sighting() glimpse {
	// A signal is first seen at the front of the view, and last at its back.
	const front, back = 0.7, 0.35 // of the lag
	from := max(c.from+front*c.lag, 0)
	to := max(c.to+back*c.lag, from+back*c.lag)
	place := Sighting{Offset: duration(from), Duration: duration(to - from), Carrier: c.strongest.Centre(), Width: c.strongest.Width()}
	return glimpse{Sighting: place, votes: c.hearing.votes()}
}
