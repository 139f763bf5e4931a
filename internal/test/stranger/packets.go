package stranger

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/layout"
)

// The CRC is that of the packet behind the AX.25 header.
var packetFraming = layout.Framing{Checksum: layout.CCITT, ChecksumAfterAX25: true, Addresses: "UOSAT3-11>TLM"}

// Power is a CSP packet inside AX.25, which is told by its port and an opcode.
//
//satcodec:record 2
//satcodec:framed packetFraming 01
type Power struct {
	Link    ax25.Frame `header:"ax25"`
	CSP     csp.Header `header:"csp" port:"10"`
	Battery uint16     `unit:"mV"`
}

// Attitude is a space packet inside AX.25, which is told by its APID.
//
//satcodec:record 2
//satcodec:framed packetFraming
type Attitude struct {
	Link   ax25.Frame   `header:"ax25"`
	Packet ccsds.Header `header:"ccsds" apid:"0x123"`
	Roll   int16
}

// Event is a space packet of any length, behind both other headers.
//
//satcodec:record 0
//satcodec:framed packetFraming
type Event struct {
	Link   ax25.Frame    `header:"ax25"`
	CSP    csp.Header    `header:"csp" port:"11"`
	Packet ccsds.Header  `header:"ccsds" apid:"5"`
	Line   satcodec.Text `bytes:"rest"`
}

// InPackets returns a satellite whose messages have several headers.
func InPackets() satcodec.Satellite {
	return packetFraming.Satellite(func() []satcodec.Message {
		return []satcodec.Message{new(Power), new(Attitude), new(Event)}
	})
}
