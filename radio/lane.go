package radio

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/survey"
)

// Above wideRate, samples are too many for each demodulator to take them all.
const wideRate = 200_000

// Frames that several demodulators find are named by the most direct one. These add up.
const (
	rankMeasured = 1  // its baud rate was measured, and not known
	rankChannel  = 2  // it was cut out of the spectrum first
	rankNested   = 4  // its band may be one sideband of a signal
	rankSecond   = 16 // its samples were taken in the less likely of two ways
)

// An audioLane hears a receiver's audio. FSK and AFSK lie at a known place there, so their
// demodulators take it as it is. Whatever has a carrier in the audio is found by a survey.
type audioLane struct {
	thinner *dsp.Resampler // nil unless the rate is above wideRate
	hum     *survey.HumFilter
	parts   group

	thinned, clean []float32
}

func newAudioLane(s search, rate int) *audioLane {
	l := new(audioLane)
	rate = l.thin(s, rate)
	l.hum = survey.NewHumFilter(rate)

	direct := newBank(stream{rate: rate, links: s.links, mostlyNoise: true}, slices.Concat(s.where(isFSK), s.where(isAFSK)))
	directBranch := l.parts.add(direct, 0)
	if s.anyBaud && len(s.where(isFSK)) > 0 {
		m := l.parts.addMeter(survey.NewRateMeter(float64(rate), survey.SlowestRate, survey.FastestRate))
		m.feed(directBranch, direct, s.where(isFSK), 0, math.Inf(1))
	}
	if s.anyBaud {
		l.parts.addToneMeters(directBranch, direct, s.where(isAFSK))
	}
	l.parts.branches = appendMorse(l.parts.branches, s, rate, false)
	if s.mayHaveCarrierInAudio() {
		l.parts.add(newScanner(s, rate, false), rankChannel)
	}
	return l
}

// thin sets up the first stage if the rate needs one, and returns the rate after it.
func (l *audioLane) thin(s search, rate int) int {
	const narrowRate, perSymbol = 96_000, 8
	_, fastest := s.baudRange()
	from, to := float64(rate), math.Ceil(max(narrowRate, perSymbol*fastest))
	if from <= wideRate || from < 2*to {
		return rate
	}
	l.thinner = dsp.NewResampler(from, to, dsp.LowPass(0.45*to, 3))
	return int(to)
}

// mayHaveCarrierInAudio reports whether audio is worth a survey.
func (s search) mayHaveCarrierInAudio() bool {
	return slices.ContainsFunc(s.signals, func(signal satcodec.Signal) bool {
		return isPSK(signal) || fitsInSSB(signal) || s.anyBaud && isFSK(signal)
	})
}

// fitsInSSB reports whether a signal is FSK that an SSB receiver's audio can hold.
func fitsInSSB(s satcodec.Signal) bool {
	const fastest = 2500
	return isFSK(s) && s.Baud <= fastest
}

func (l *audioLane) push(out *findings, samples []float32) {
	if l.thinner != nil {
		l.thinned = l.thinner.Append(l.thinned[:0], samples)
		samples = l.thinned
	}
	l.clean = l.hum.Append(l.clean[:0], samples)
	l.parts.push(out, l.clean)
	l.sight(out)
}

func (l *audioLane) close(out *findings) {
	l.parts.push(out, l.hum.Close(l.clean[:0]))
	l.parts.close(out)
	l.sight(out)
}

// sight notes the rates that were clearly seen in the audio itself.
func (l *audioLane) sight(out *findings) {
	for _, m := range l.parts.meters {
		for _, rate := range m.rates {
			if rate.Strength >= clearStrength {
				seen := glimpse{Sighting: Sighting{Offset: duration(rate.From), Duration: duration(rate.To - rate.From)}}
				seen.votes.add(rate)
				out.sightings = append(out.sightings, seen)
			}
		}
	}
}

func (l *audioLane) state() state { return l.parts.state() }

// An iqLane hears IQ. Nothing but Morse code is demodulated until the survey finds a signal.
type iqLane struct {
	branches
	scanner *scanner
}

func newIQLane(s search, rate int) *iqLane {
	l := &iqLane{scanner: newScanner(s, rate, true)}
	l.branches = branches{{stage: l.scanner}}
	if rate <= wideRate && s.frequency == nil {
		l.branches = appendMorse(l.branches, s, rate, true)
	} else {
		l.scanner.morse = s.where(isMorse)
	}
	return l
}
