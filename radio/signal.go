package radio

import (
	"cmp"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/radio/audio"
)

// CommonSignals returns signals that many satellites send, beyond those of the five.
func CommonSignals() []satcodec.Signal {
	var signals []satcodec.Signal
	add := func(modulation satcodec.Modulation, link satcodec.Format, bauds ...float64) {
		for _, baud := range bauds {
			signals = append(signals, satcodec.Signal{Modulation: modulation, Baud: baud, Link: link})
		}
	}
	add(satcodec.FSK, ax100.Format, 9600, 4800, 1200)
	add(satcodec.FSK, hdlc.FormatG3RUH, 9600, 4800, 1200)
	add(satcodec.DBPSK, ao40.Format, 1200)
	add(satcodec.AFSK, hdlc.Format, 1200)
	add(satcodec.FSK, hdlc.Format, 1200)
	add(satcodec.BPSK, hdlc.FormatG3RUH, 1200, 9600)
	add(satcodec.BPSK, hdlc.Format, 1200, 9600)
	return signals
}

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
			unsupported := wanted.Modulation == "" && ValidateSignal(s) != nil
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

// UsualSignal fills in the modulation and the baud rate that a signal's link most often has.
func UsualSignal(s satcodec.Signal) satcodec.Signal {
	const usualWordsPerMinute, slow = 20, 1200
	usual := satcodec.Signal{Modulation: s.Modulation, Baud: slow}
	if s.Modulation == satcodec.CW {
		usual.Baud = usualWordsPerMinute
	} else if common := Narrow(CommonSignals(), satcodec.Signal{Modulation: s.Modulation, Link: s.Link}); len(common) > 0 {
		usual = common[0]
	}
	s.Modulation, s.Baud = usual.Modulation, cmp.Or(s.Baud, usual.Baud)
	return s
}

// ValidateSignal returns an error if a signal's modulation, baud rate or link is not supported.
func ValidateSignal(s satcodec.Signal) error {
	if s.Modulation != satcodec.CW {
		if _, err := LookupLink(s.Link); err != nil {
			return err
		}
	}
	return modemConfig(s, audio.MaxRate, false).Validate()
}

// isDifferential reports whether the symbols are changes of phase. Those of AO-40 always are.
func isDifferential(s satcodec.Signal) bool {
	return s.Modulation == satcodec.DBPSK || s.Modulation == satcodec.BPSK && s.Link == ao40.Format
}
