package stranger

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/layout"
)

var summedFraming = layout.Framing{
	CustomChecksum: &layout.CustomChecksum{Size: 2, Sum: fletcher16},
	Addresses:      "UOSAT3-11>TLM",
}

func fletcher16(covered []byte) uint32 {
	var low, high uint32
	for _, c := range covered {
		low = (low + uint32(c)) % 255
		high = (high + low) % 255
	}
	return high<<8 | low
}

// Preamble is a header of the satellite's own, with a version and a counter.
type Preamble struct {
	_       uint8  `bits:"4" const:"1"`
	Counter uint16 `bits:"12"`
}

// Heater has its opcode behind the counter.
//
//satcodec:record 4
//satcodec:framed summedFraming
type Heater struct {
	Link ax25.Frame `header:"ax25"`
	Preamble
	_    uint8 `const:"0x10"`
	Duty uint8 `unit:"%"`
}

// Remark may have the size of a [Heater], and ends in a marker.
//
//satcodec:record 4
//satcodec:framed summedFraming
type Remark struct {
	Link ax25.Frame `header:"ax25"`
	Preamble
	_    uint8         `const:"0x11"`
	Line satcodec.Text `bytes:"rest"`
	_    uint8         `const:"0x7E"`
}

// Ping is nothing but a constant.
//
//satcodec:record 2
//satcodec:framed summedFraming
type Ping struct {
	_ uint16 `const:"0x1234" endian:"little"`
}

// WithOpcodes returns a satellite whose types are told by constants among their fields. It has a
// checksum of its own.
func WithOpcodes() satcodec.Satellite {
	return summedFraming.Satellite(func() []satcodec.Message {
		return []satcodec.Message{new(Heater), new(Remark), new(Ping)}
	})
}
