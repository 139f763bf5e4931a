package radio

import (
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/ax25/fx25"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/ccsds/coding"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/mobitex"
	"github.com/satcodec/satcodec/link/ngham"
	"github.com/satcodec/satcodec/link/packet"
	"github.com/satcodec/satcodec/link/usp"
)

// This is the only file of the package that names a link.

func telemetryLinks() []link.Link {
	return []link.Link{ax100.Link(), ao40.Link(), hdlc.G3RUHLink(), hdlc.Link()}
}

// ourLinks puts a link before any that finds a frame inside its own, or has its sync word and a weaker check.
func ourLinks() []link.Link {
	return slices.Concat(
		ax100.Presets(),
		[]link.Link{
			ao40.CRCLink(), ao40.Link(), ao40.ShortCRCLink(), ao40.ShortLink(),
			fx25.G3RUHLink(), hdlc.G3RUHLink(), fx25.Link(), hdlc.Link(),
			usp.Link(), ngham.Link(), eseo.PlatformLink(), aistech.CCSDSLink(),
		},
		coding.Presets(), mobitex.Presets(), packet.Presets(),
	)
}

// CommonSignals returns the signals that most satellites send, beyond those of the five.
// [link.Set.Signals] has those of every link.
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
	add(satcodec.BPSK, hdlc.FormatG3RUH, 1200, 9600)
	add(satcodec.BPSK, hdlc.Format, 1200, 9600)
	return signals
}
