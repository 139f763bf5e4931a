package painani

import (
	"bytes"
	"io"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
)

// Satellite returns Painani-2, for the packages that work on any satellite.
//
// Its radio is not published. The downlink is that of Painani-1: AX.25 UI frames
// as FSK at 9600 baud. The call signs are placeholders.
func Satellite() satcodec.Satellite {
	return satcodec.Satellite{
		Format:      Format,
		Messages:    Messages,
		Decode:      Decode,
		Meanings:    Meanings,
		Commands:    describeCommands,
		Resembles:   func(b []byte) bool { return bytes.HasPrefix(b, []byte(magic)) },
		Seal:        seal,
		Checksummed: true,
		Repeats:     true,
		ScanStream:  func(r io.Reader) satcodec.StreamScanner { return NewScanner(r) },
		Downlinks: []satcodec.Signal{
			{Modulation: satcodec.FSK, Baud: 9600, Link: hdlc.FormatG3RUH, Index: 2.0 / 3, Addresses: "N0CALL>CQ"},
		},
	}
}

func seal(b []byte) []byte {
	if isOverstatedOrbit(b) {
		return uncountedFraming.Seal(b)
	}
	return framing.Seal(b)
}

// Taken returns the sample's date. Every reading is stored.
func (IntermediateTelemetry) Taken(r *satcodec.Reading, _ time.Time) (t time.Time, stored bool) {
	return r.Time, true
}

// Taken returns the time of the reading's sample. Every reading is stored.
func (*Orbit) Taken(r *satcodec.Reading, _ time.Time) (t time.Time, stored bool) {
	return r.Time, true
}
