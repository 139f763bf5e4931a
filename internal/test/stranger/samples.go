package stranger

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ccsds"
)

// A Survey is one sample of a [History].
type Survey struct {
	Mode    Mode          `bits:"4"`
	Current int16         `bits:"12" unit:"mA"`
	Site    satcodec.Text `bytes:"2"`
}

// History counts its samples, and has a field after them.
//
//satcodec:record 2
//satcodec:framed framing 05
type History struct {
	Link    ax25.Frame `header:"ax25"`
	Page    uint8      `bits:"4"`
	_       uint8      `bits:"4" count:"Surveys"`
	Surveys []Survey   `upto:"3"`
	Left    uint8      `bits:"7"`
	Full    bool
}

// Trace is a space packet whose samples run to its end.
//
//satcodec:record 0
//satcodec:framed framing
//satcodec:endian little
type Trace struct {
	Packet ccsds.Header `header:"ccsds" apid:"7"`
	Wheel  []Spin       `upto:"40"`
}

// WithSamples returns a satellite whose messages have repeated samples.
func WithSamples() satcodec.Satellite {
	return framing.Satellite(func() []satcodec.Message { return []satcodec.Message{new(History), new(Trace)} })
}
