// The layout_gen.go of this program was written by the first release. Never generate it again.
package main

import (
	"fmt"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/layout"
)

var framing = layout.Framing{Sync: "S", Length: true}

//satcodec:enum
type Mode uint8

const Safe Mode = 1

//satcodec:linear Volts 0.5 0
//satcodec:bits 12
type Volt uint16

//satcodec:record 4
//satcodec:framed framing 07
//satcodec:endian little
type Beacon struct {
	Header  ax25.Frame `header:"ax25"`
	Mode    Mode       `bits:"4"`
	Battery Volt
	Call    satcodec.Text `bytes:"2"`
	Line    satcodec.Text `bytes:"rest"`
}

func main() {
	s := framing.Satellite(func() []satcodec.Message { return []satcodec.Message{new(Beacon)} })
	frame := "S\x19" + "\xa8\x98\x9a\x40\x40\x40\xe0\xaa\x9e\xa6\x82\xa8\x66\x77\x03\xf0" + "\x07" + "\x01\x01" + "Q\x00" + "hi"
	m, err := s.Decode([]byte(frame))
	if err != nil {
		panic(err)
	}
	again, err := m.AppendBinary(nil)
	fmt.Println(s.Validate(), slices.Collect(satcodec.Readings(m)), string(again) == frame, err)
}
