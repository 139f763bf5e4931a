package radio

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio/modem"
)

// A search is what a stage looks for.
type search struct {
	signals   []satcodec.Signal // in the order of their links
	links     *link.Set
	anyBaud   bool
	frequency *float64
}

func newSearch(c ReceiverConfig) search {
	s := search{signals: slices.Clone(c.Signals), links: orDefault(c.Links), anyBaud: c.AnyBaud, frequency: c.Frequency}
	if s.anyBaud {
		s.shareDemodulators()
	}
	names := s.links.Names()
	slices.SortStableFunc(s.signals, func(a, b satcodec.Signal) int {
		return slices.Index(names, a.Link) - slices.Index(names, b.Link)
	})
	return s
}

// shareDemodulators lets each link listen to every demodulator of its modulation. Or else a
// second one would be started for it, when such a rate is measured.
func (s *search) shareDemodulators() {
	for _, sharing := range byDemodulator(s.signals) {
		for _, other := range s.signals {
			other.Baud = sharing[0].Baud
			if !isMorse(other) && sharesDemodulator(other, sharing[0]) && !hasSignal(s.signals, other) {
				s.signals = append(s.signals, other)
			}
		}
	}
}

// where returns the signals that pass a test.
func (s search) where(test func(satcodec.Signal) bool) []satcodec.Signal {
	return slices.DeleteFunc(slices.Clone(s.signals), func(signal satcodec.Signal) bool { return !test(signal) })
}

// baudRange returns the slowest and the fastest rate that the search may meet.
func (s search) baudRange() (slowest, fastest float64) {
	slowest = math.Inf(1)
	for _, signal := range s.signals {
		if !isMorse(signal) {
			slowest, fastest = min(slowest, signal.Baud), max(fastest, signal.Baud)
		}
	}
	return slowest, fastest
}

func isMorse(s satcodec.Signal) bool { return s.Modulation == satcodec.CW }
func isFSK(s satcodec.Signal) bool   { return s.Modulation == satcodec.FSK }
func isAFSK(s satcodec.Signal) bool  { return s.Modulation == satcodec.AFSK }
func isPSK(s satcodec.Signal) bool   { return family(s.Modulation) == satcodec.BPSK }

func modemConfig(s satcodec.Signal, rate int, iq bool) modem.Config {
	return modem.Config{Modulation: s.Modulation, Baud: s.Baud, Rate: rate, IQ: iq, Index: s.Index, Mark: s.Mark, Space: s.Space}
}
