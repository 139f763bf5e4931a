// Package stranger is a satellite as somebody else might write it. It uses each
// feature of satcodec-gen that the five satellites do not.
package stranger

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/layout"
)

//go:generate go run github.com/satcodec/satcodec/cmd/satcodec-gen

var framing = layout.Framing{Checksum: layout.CCITT}

// Mode is declared with iota.
//
//satcodec:enum
type Mode uint8

// The modes.
const (
	Boot Mode = iota // booting
	_
	Safe
	Science // science
)

// Spin has a unit that the library does not know.
//
//satcodec:linear Radians 1/1000 -5
//satcodec:unit rad/s
type Spin uint32

const wheels = 2

// Status is little-endian, behind an AX.25 header.
//
//satcodec:record 39
//satcodec:framed framing 01
//satcodec:endian little
type Status struct {
	Header  ax25.Frame `header:"ax25"`
	Mode    Mode
	Ticks   uint64
	Angle   float64 `unit:"rad"`
	Wheel   [wheels]Spin
	X, Y    int16
	Network uint16 `endian:"big"`
	Flag    bool
	Level   int16  `bits:"11"`
	Gear    byte   `bits:"4" states:"low,middle,high"`
	Clock   uint64 `bits:"48"`
}

// Log is big-endian, behind a header of CSP version 2.
//
//satcodec:record 11
//satcodec:framed framing 02 03
type Log struct {
	Header csp.Header    `header:"csp2"`
	Kind   uint8         `bits:"4"`
	Offset int64         `bits:"44"`
	Line   satcodec.Text `bytes:"rest"`
	End    byte
	Call   satcodec.Text `bytes:"4"`
}

// Satellite returns the satellite.
func Satellite() satcodec.Satellite {
	return framing.Satellite(func() []satcodec.Message { return []satcodec.Message{new(Status), new(Log)} },
		satcodec.Signal{Modulation: satcodec.FSK, Baud: 2400, Link: "ax100"})
}
