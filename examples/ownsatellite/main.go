// Ownsatellite is the whole satcodec command with one satellite more, 1KUNS-PF:
//
//	go run . vectors -sat 1kuns -n 1 | go run . decode
//
// The beacon's layout is the one that gr-satellites uses, and the command is made up.
// docs/adding-a-satellite.md is the guide.
package main

import (
	"os"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/layout"
	"github.com/satcodec/satcodec/station/cli"
)

//go:generate go run github.com/satcodec/satcodec/cmd/satcodec-gen -format 1kuns

func main() { os.Exit(cli.Main(satellite())) }

// A CRC-32C over the header and the data ends each frame.
var framing = layout.Framing{Checksum: layout.CRC32C}

func satellite() satcodec.Satellite {
	messages := func() []satcodec.Message {
		return []satcodec.Message{new(Beacon), new(SetBeacon), new(BeaconSettings)}
	}
	s := framing.Satellite(messages,
		satcodec.Signal{Modulation: satcodec.FSK, Baud: 1200, Link: "ax100"},
		satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "ax100"})
	s.Commands = commands()
	return s
}

// Beacon is the satellite's telemetry.
//
//satcodec:record 30
//satcodec:framed framing
type Beacon struct {
	Header               csp.Header `header:"csp"`
	Counter              uint16
	PanelVoltage         [3]PanelVoltage
	EPSTemperature       [4]Temperature
	BootCause            uint8
	BatteryMode          uint8
	PanelCurrent         PanelCurrent
	SystemCurrent        SystemCurrent
	BatteryVoltage       BatteryVoltage
	AmplifierTemperature Temperature
	Sent, Received       uint16
	OBCTemperature       [2]Temperature
	AngularVelocity      uint8
	Magnetometer         [3]MagneticField
	MainAxis             uint8
	Spare                [4]byte `bytes:"opaque"`
}

// PanelVoltage is 16 mV a count.
//
//satcodec:linear Volts 0.016 0
type PanelVoltage uint8

// BatteryVoltage is 34 mV a count.
//
//satcodec:linear Volts 0.034 0
type BatteryVoltage uint8

// PanelCurrent is 10 mA a count.
//
//satcodec:linear Milliamperes 10 0
type PanelCurrent uint8

// SystemCurrent is 16 mA a count.
//
//satcodec:linear Milliamperes 16 0
type SystemCurrent uint8

// Temperature counts from -100 °C.
//
//satcodec:linear Celsius 1 -100
type Temperature uint8

// MagneticField is 6 a count, in a unit that is not published.
//
//satcodec:linear Value 6 0
type MagneticField int8
