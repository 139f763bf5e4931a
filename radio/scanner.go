package radio

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/survey"
)

// MaxChannels is how many parts of the spectrum a [Receiver] follows at once in IQ. A signal takes
// one, and up to three if it has two separate tones. The strongest come first.
const MaxChannels = 16

const (
	// Most ridges are sidebands, so one gets a channel only while fewer than ridgeChannels are open.
	ridgeChannels = 6
	// audioChannels is the limit in audio, which seldom holds two signals. Speech would fill any number.
	audioChannels = 5
	// A band of audio that lies audioRange times below the strongest, 15 dB, is only its distortion.
	audioRange = 30
	// mostMorseChannels is how many keyed carriers are followed in wide IQ.
	mostMorseChannels = 2
	// frequencySlack is how far outside a signal's band the frequency that was named may lie, in Hz.
	frequencySlack = 1000
)

// A scanner surveys a stream, and opens a channel for each signal that it finds.
type scanner struct {
	search search
	iq     bool
	rate   int
	morse  []satcodec.Signal // those that the scanner must find too
	survey *survey.Survey

	channels      []*channel
	ending        []*channel // at the next run
	morseChannels []*morseChannel
	parts         branches

	lastSeen float64 // when the survey last saw anything, in seconds
}

func newScanner(s search, rate int, iq bool) *scanner {
	const binsInSlowest = 11 // with fewer, a signal looks like a line
	slowest, _ := s.baudRange()
	resolution := min(survey.UsualResolution, slowest/binsInSlowest)
	return &scanner{search: s, iq: iq, rate: rate, survey: survey.New(rate, iq, resolution), lastSeen: math.Inf(-1)}
}

func (s *scanner) push(out *findings, samples []float32) {
	s.survey.Push(samples, func(view *survey.View) { s.step(out, view) })
	s.parts.run(out)
	for _, b := range s.parts {
		b.input = b.input[:0]
	}
	s.sightEnded(out)
}

// sightEnded notes what the channels that have closed saw. Audio is full of bands that are
// only noise, speech or distortion, so one counts there only if it led and had a baud rate.
func (s *scanner) sightEnded(out *findings) {
	const shortest = 0.1 // seconds: noise can make a band for a step or two
	for _, c := range s.ending {
		sighting := c.sighting()
		hasRate := sighting.votes.winner() > 0
		lasted := c.to-c.from >= shortest
		if s.iq && lasted || hasRate && c.led {
			out.sightings = append(out.sightings, sighting)
		}
	}
	s.ending = nil
}

func (s *scanner) close(out *findings) {
	count := int(s.survey.Lag()*float64(s.rate)) + 1
	if s.iq {
		count *= 2
	}
	s.survey.Stop()
	s.push(out, make([]float32, count))
	s.parts.close(out)
	s.ending = append(s.ending, s.channels...)
	s.sightEnded(out)
}

// state counts a signal as settled once its channel has it. The survey's own lag is less
// than any demodulator's.
func (s *scanner) state() state { return s.parts.state() }

// step follows one view of the spectrum, and gives each channel its samples.
func (s *scanner) step(out *findings, view *survey.View) {
	now := s.survey.TapTime()
	isKeyed := func(line survey.Line) bool { return line.Keyed }
	if len(view.Bands) > 0 || slices.ContainsFunc(view.Lines, isKeyed) {
		s.lastSeen = now
	}
	for _, ridges := range []bool{false, true} {
		for _, band := range view.Bands {
			isFaint := !s.iq && audioRange*band.Density() < view.Bands[0].Density()
			if band.Ridge == ridges && !isFaint {
				s.follow(out, band, now)
			}
		}
	}
	for _, c := range s.channels {
		c.led = c.led || len(view.Bands) > 0 && c.latest() == view.Bands[0] && !c.latest().Baseband
		c.read(view, now)
		if c.branch.closing {
			s.ending = append(s.ending, c)
		}
	}
	s.channels = slices.DeleteFunc(s.channels, func(c *channel) bool { return c.branch.closing })
	if len(s.morse) > 0 {
		s.followMorse(view, now)
	}
}

// follow gives a band to the channels that it belongs to, and opens one if none has room for it.
func (s *scanner) follow(out *findings, band survey.Band, now float64) {
	followed, housed := false, false
	for _, c := range s.channels {
		if c.continuesWith(band) {
			c.follow(band, now)
			followed = true
			housed = housed || c.hasRoomFor(band)
		}
	}
	if housed || !followed && !s.isWanted(band.Centre(), placeTolerance(band)) {
		return
	}
	if band.Ridge && len(s.channels) >= ridgeChannels {
		return
	}
	plan := s.planFor(band)
	if plan.isEmpty() {
		return
	}
	if len(s.channels) >= s.mostChannels() {
		hasGone := func(c *channel) bool { return c.power == 0 }
		out.crowded = out.crowded || s.iq && !slices.ContainsFunc(s.channels, hasGone)
		if !s.closeWeakerThan(band) {
			return
		}
	}
	c := openChannel(s.survey, band, plan)
	s.channels = append(s.channels, c)
	s.parts = append(s.parts, c.branch)
}

func (s *scanner) mostChannels() int {
	if s.iq {
		return MaxChannels
	}
	return audioChannels
}

// isWanted reports whether the frequency that was named, if any, lies near a place.
func (s *scanner) isWanted(place, tolerance float64) bool {
	named := s.search.frequency
	return named == nil || math.Abs(*named-place) <= tolerance+frequencySlack
}

// placeTolerance is less for a band with lobes, since those may be two signals.
func placeTolerance(band survey.Band) float64 {
	if band.HasLobes() {
		return band.Width() / 8
	}
	return band.Width() / 2
}

// closeWeakerThan makes room for a band, if it is clearly stronger than another or that has gone.
func (s *scanner) closeWeakerThan(band survey.Band) bool {
	const clearly = 2
	weakest := 0
	for i, c := range s.channels {
		if c.power < s.channels[weakest].power {
			weakest = i
		}
	}
	c := s.channels[weakest]
	if band.LobePower < clearly*c.power {
		return false
	}
	c.branch.closing = true
	s.ending = append(s.ending, c)
	s.channels = slices.Delete(s.channels, weakest, weakest+1)
	return true
}

// A morseChannel is the surroundings of a keyed carrier.
type morseChannel struct {
	*branch
	tap       *survey.Tap
	frequency float64
	lastKeyed float64
}

const (
	// morseReach is how far to each side of its carrier such a channel lets through, in Hz.
	morseReach = 400
	// morsePatience, in seconds, outlasts the pauses within a beacon.
	morsePatience = 6
	morseRate     = 8000
)

func (s *scanner) followMorse(view *survey.View, now float64) {
	for _, line := range view.Lines {
		if line.Keyed {
			s.followKeyed(line.Frequency, now)
		}
	}
	for _, c := range s.morseChannels {
		passband := survey.Passband{Low: c.frequency - morseReach, High: c.frequency + morseReach, KeepDC: true}
		c.input = c.tap.Append(c.input, passband)
		c.closing = now-c.lastKeyed > morsePatience
	}
	s.morseChannels = slices.DeleteFunc(s.morseChannels, func(c *morseChannel) bool { return c.closing })
}

func (s *scanner) followKeyed(frequency, now float64) {
	for _, c := range s.morseChannels {
		hasRoom := math.Abs(frequency-c.tap.Centre()) < c.tap.Rate()/2-morseReach
		if hasRoom && math.Abs(frequency-c.frequency) < morseReach {
			c.frequency, c.lastKeyed = frequency, now
			return
		}
	}
	if len(s.morseChannels) == mostMorseChannels || !s.isWanted(frequency, 0) {
		return
	}
	tap := s.survey.NewTap(frequency, morseRate)
	copiers := appendMorse(nil, search{signals: s.morse}, int(math.Round(tap.Rate())), true)
	c := &morseChannel{branch: &branch{stage: &copiers, origin: max(now, 0), frequency: tap.Centre()}, tap: tap, frequency: frequency, lastKeyed: now}
	s.morseChannels = append(s.morseChannels, c)
	s.parts = append(s.parts, c.branch)
}
