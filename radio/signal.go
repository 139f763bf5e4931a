package radio

import (
	"cmp"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio/audio"
)

// Narrow returns the signals that have the wanted modulation, link and baud rate, without
// duplicates. A zero field of wanted matches anything, and BPSK matches DBPSK too. A signal
// that differs only in its baud rate is returned with the wanted rate.
func Narrow(signals []satcodec.Signal, wanted satcodec.Signal) (narrowed []satcodec.Signal) {
	for _, s := range signals {
		if wanted.Link != "" && wanted.Link != s.Link || wanted.Modulation != "" && family(wanted.Modulation) != family(s.Modulation) {
			continue
		}
		if wanted.Baud != 0 && wanted.Baud != s.Baud {
			// The speed of Morse code is no baud rate, unless CW was asked for.
			if s.Modulation == satcodec.CW && wanted.Modulation == "" {
				continue
			}
			s.Baud = wanted.Baud
			unsupported := wanted.Modulation == "" && validateModulation(s) != nil
			if unsupported || hasSignal(signals, s) {
				continue
			}
		}
		if !hasSignal(narrowed, s) {
			narrowed = append(narrowed, s)
		}
	}
	return narrowed
}

// family is the same for modulations that share a demodulator.
func family(m satcodec.Modulation) satcodec.Modulation {
	if m == satcodec.DBPSK {
		return satcodec.BPSK
	}
	return m
}

// hasSignal compares only what matters to a receiver.
func hasSignal(signals []satcodec.Signal, s satcodec.Signal) bool {
	return slices.ContainsFunc(signals, func(other satcodec.Signal) bool {
		return other.Modulation == s.Modulation && other.Baud == s.Baud && other.Link == s.Link && other.Mark == s.Mark && other.Space == s.Space
	})
}

// UsualSignal is [UsualSignalIn] the default links.
func UsualSignal(s satcodec.Signal) satcodec.Signal { return UsualSignalIn(nil, s) }

// UsualSignalIn fills in the modulation and the baud rate that a signal's link most often
// has, and the tones or the index that go with them.
func UsualSignalIn(links *link.Set, s satcodec.Signal) satcodec.Signal {
	const usualWordsPerMinute, slow = 20, 1200
	if s.Modulation == satcodec.CW {
		s.Baud = cmp.Or(s.Baud, usualWordsPerMinute)
		return s
	}
	candidates := CommonSignals()
	if l, err := orDefault(links).Lookup(s.Link); err == nil {
		candidates = l.Signals()
	}
	usual := satcodec.Signal{Modulation: s.Modulation, Baud: slow}
	if fitting := Narrow(candidates, satcodec.Signal{Modulation: s.Modulation, Link: s.Link}); len(fitting) > 0 {
		usual = fitting[0]
	}
	s.Modulation, s.Baud, s.Index = usual.Modulation, cmp.Or(s.Baud, usual.Baud), cmp.Or(s.Index, usual.Index)
	if s.Mark == 0 && s.Space == 0 {
		s.Mark, s.Space = usual.Mark, usual.Space
	}
	return s
}

// ValidateSignal is [ValidateSignalIn] the default links.
func ValidateSignal(s satcodec.Signal) error { return ValidateSignalIn(nil, s) }

// ValidateSignalIn returns an error if a signal's modulation or baud rate is not supported,
// or its link is not in a set.
func ValidateSignalIn(links *link.Set, s satcodec.Signal) error {
	if s.Modulation != satcodec.CW {
		if _, err := orDefault(links).Lookup(s.Link); err != nil {
			return err
		}
	}
	return validateModulation(s)
}

func validateModulation(s satcodec.Signal) error {
	return modemConfig(s, audio.MaxRate, false).Validate()
}

// isDifferential reports whether the symbols are changes of phase.
func isDifferential(s satcodec.Signal, l *link.Link) bool {
	return s.Modulation == satcodec.DBPSK || s.Modulation == satcodec.BPSK && l.NewPhaseDeframer != nil
}
