package radio

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"
)

// A Sighting is a signal that a [Receiver] saw, and that gave no frame.
type Sighting struct {
	Offset, Duration time.Duration
	// Carrier and Width are in Hz: within the audio, or from the middle of IQ. Both are 0 for
	// FSK in an FM receiver's audio.
	Carrier, Width float64
	// Baud is 0 if no rate could be measured.
	Baud float64
}

// String describes the signal, as in "at 12.3 s for 0.4 s, 5200 Hz wide at -3000 Hz, about 4800 baud".
func (s Sighting) String() string {
	text := fmt.Sprintf("at %.1f s for %.1f s", s.Offset.Seconds(), s.Duration.Seconds())
	if s.Width > 0 {
		const step = 100 // Hz
		text += fmt.Sprintf(", %.0f Hz wide at %d Hz", step*math.Ceil(s.Width/step), step*int(math.Round(s.Carrier/step)))
	}
	if s.Baud > 0 {
		text += fmt.Sprintf(", about %.0f baud", nominalBaud(s.Baud, nil))
	}
	return text
}

// Sightings returns the longest few of the signals that were seen and gave no frame, in the
// order of their times. Rates are measured only with [ReceiverConfig.AnyBaud]. A signal
// is known when it has ended, so call this after Close.
func (r *Receiver) Sightings() []Sighting {
	const most = 5
	var sightings []Sighting
	for _, g := range r.log.longest(most) {
		g.Baud = g.votes.winner()
		sightings = append(sightings, g.Sighting)
	}
	slices.SortFunc(sightings, func(a, b Sighting) int { return cmp.Compare(a.Offset, b.Offset) })
	return sightings
}

// Crowded reports whether there have been more signals at once than [MaxChannels] allows,
// so that the weakest were not followed.
func (r *Receiver) Crowded() bool { return r.found.crowded }

func (s Sighting) end() time.Duration { return s.Offset + s.Duration }

// meets reports whether a sighting has a time and a frequency in common with something else.
// What has no carrier may be any carrier's echo in the audio.
func (s Sighting) meets(other Sighting) bool {
	const slack = 500 * time.Millisecond
	if other.Offset > s.end()+slack || s.Offset > other.end()+slack {
		return false
	}
	return s.Width == 0 || other.Width == 0 || math.Abs(s.Carrier-other.Carrier) < (s.Width+other.Width)/2
}

// A glimpse is a sighting whose rate is still open.
type glimpse struct {
	Sighting
	votes ballot
}

// join returns one glimpse for two of a signal. The narrower saw only one lobe of it, or
// only the audio, where a carrier passes for a rate.
func (g glimpse) join(other glimpse) glimpse {
	joined := g
	switch {
	case g.Width == 0 && other.Width == 0 || within(g.Width, other.Width, 1/leastWidthShare):
		joined.votes = slices.Clone(g.votes)
		for _, v := range other.votes {
			joined.votes.cast(v)
		}
	case other.Width > g.Width:
		joined = other
	}
	joined.Offset = min(g.Offset, other.Offset)
	joined.Duration = max(g.end(), other.end()) - joined.Offset
	return joined
}

func within(a, b, ratio float64) bool { return a < ratio*b && b < ratio*a }

// A sightingLog keeps the sightings that no frame explains.
type sightingLog struct{ sightings []glimpse }

func placeOf(f Frame) Sighting {
	place := Sighting{Offset: f.Offset, Duration: f.Duration, Carrier: f.Carrier}
	if f.Carrier != 0 {
		place.Width = f.Signal.Baud
	}
	return place
}

// add takes the new sightings out of the findings.
func (l *sightingLog) add(found *findings, given []Frame) {
	const kept = 64
	for _, s := range found.sightings {
		if slices.ContainsFunc(given, func(f Frame) bool { return s.meets(placeOf(f)) }) {
			continue
		}
		l.sightings = slices.DeleteFunc(l.sightings, func(earlier glimpse) bool {
			if !s.meets(earlier.Sighting) {
				return false
			}
			s = earlier.join(s)
			return true
		})
		if len(l.sightings) == kept {
			l.sightings = l.longest(kept / 2)
		}
		l.sightings = append(l.sightings, s)
	}
	found.sightings = found.sightings[:0]
}

// explain drops the sightings of a frame's signal.
func (l *sightingLog) explain(f Frame) {
	l.sightings = slices.DeleteFunc(l.sightings, func(g glimpse) bool { return g.meets(placeOf(f)) })
}

func (l *sightingLog) longest(most int) []glimpse {
	sorted := slices.Clone(l.sightings)
	slices.SortStableFunc(sorted, func(a, b glimpse) int { return cmp.Compare(b.Duration, a.Duration) })
	return sorted[:min(len(sorted), most)]
}
