// Package capture reads and writes the files that ground stations keep frames
// in. It recognises a file's form from its content, reads it as a stream in
// bounded memory, and knows no satellite. docs/files.md describes the forms.
package capture

import (
	"strconv"
	"time"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "capture"

// The limits of what is read. A line or frame past them is an error, and reading
// continues with the next.
const (
	MaxFrame = kiss.MaxData // bytes
	MaxLine  = 1 << 20      // bytes
	MaxDepth = 64           // levels of JSON
)

// A Form is a kind of file. Any of them may be gzipped.
type Form string

// The forms. [NewWriter] takes the first four.
const (
	Hex     Form = "hex"        // a frame a line
	KISS    Form = "kiss"       // with or without time stamps
	SatNOGS Form = "satnogs"    // rows of time|HEX, as SatNOGS DB exports them
	Pcap    Form = "pcap"       // pcap or pcapng, of link type 3, 202 or 113
	Dump    Form = "dump"       // hex dumps over several lines, in a log
	JSON    Form = "json"       // of the SatNOGS DB API, or satcodec's own lines
	Raw     Form = "raw"        // the whole file is one frame
	Text    Form = "text"       // anything else, passed on line by line
	FUNcube Form = "funcubebin" // frames of 256 bytes, end to end
	Packets Form = "packets"    // CCSDS space packets, end to end; it is never recognised, only named
)

// Forms returns all the forms.
func Forms() []Form { return []Form{Hex, KISS, SatNOGS, Pcap, Dump, JSON, Raw, Text, FUNcube, Packets} }

// A Record is a frame, or a line of text.
type Record struct {
	Data   []byte
	IsText bool      // Data is a line, without its end or colour codes
	Time   time.Time // of reception, in UTC; zero if the file does not give its date
}

// A Place is where in a file a record or an error lies.
type Place struct {
	Line   int   // from 1; 0 in a binary file
	Frame  int   // from 1, counting the damaged ones too
	Offset int64 // in a binary file, after any decompression
}

// In spells the place within the named file, as in "pass.hex:12" or
// "pass.kiss: frame 12 at byte 2040".
func (p Place) In(name string) string {
	switch {
	case p.Line > 0:
		return name + ":" + strconv.Itoa(p.Line)
	case p.Frame > 1 || p.Offset > 0:
		return name + ": frame " + strconv.Itoa(p.Frame) + " at byte " + strconv.FormatInt(p.Offset, 10)
	}
	return name
}
