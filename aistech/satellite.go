package aistech

import (
	"bytes"
	"encoding/binary"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/variant"
)

// Satellite returns Aistechsat-2, for the packages that work on any satellite.
func Satellite() satcodec.Satellite {
	return satcodec.Satellite{
		Format:        Format,
		Messages:      Messages,
		Decode:        variant.Decoder(Decode),
		DecodeDamaged: variant.Decoder(Decoder{AllowDamaged: true}.Decode),
		Resembles:     resembles,
		Seal:          seal,
		Checksummed:   true,
		OptionalCRC:   true,
		Occasional:    []string{"SpacecraftID"},
		Downlinks: []satcodec.Signal{
			{Modulation: satcodec.FSK, Baud: 9600, Link: ax100.Format},
			{Modulation: satcodec.FSK, Baud: 4800, Link: ax100.Format, Index: 2.0 / 3},
			{Modulation: satcodec.FSK, Baud: 1200, Link: ax100.Format},
			{Modulation: satcodec.FSK, Baud: 9600, Link: FormatCCSDS},
			{Modulation: satcodec.FSK, Baud: 4800, Link: FormatCCSDS, Index: 2.0 / 3},
			{Modulation: satcodec.FSK, Baud: 1200, Link: FormatCCSDS},
		},
	}
}

const (
	// usualAddresses opens a CSP header from node 1 to node 15.
	usualAddresses = "\x82\xF3"
	lengthOffset   = dataOffset - 2
	// uncounted is the bytes that the packet's length field leaves out. It holds
	// the size of the data less one.
	uncounted = dataOffset + trailerSize + 1
)

// resembles looks for the usual addresses, or a length field that fits.
func resembles(b []byte) bool {
	if bytes.HasPrefix(b, []byte(usualAddresses)) {
		return true
	}
	return len(b) > uncounted && int(binary.BigEndian.Uint16(b[lengthOffset:])) == len(b)-uncounted
}

func seal(content []byte) []byte {
	const shortest = dataOffset + checkSize + trailerSize
	const longest = dataOffset + ccsds.MaxData + trailerSize
	b := make([]byte, min(max(len(content), shortest), longest))
	copy(b, content)
	binary.BigEndian.PutUint16(b[lengthOffset:], uint16(len(b)-uncounted))
	checksum.PutISO(b[packetOffset : len(b)-trailerSize])
	checksum.PutISO(b[tmOffset:])
	return b
}

// Spacecraft returns "Aistechsat-2", "LUME-1", or else the spacecraft ID.
func (f *Frame) Spacecraft() string {
	switch f.TM.SpacecraftID {
	case Aistechsat2:
		return "Aistechsat-2"
	case LUME1:
		return "LUME-1"
	}
	return "spacecraft " + strconv.Itoa(int(f.TM.SpacecraftID))
}
