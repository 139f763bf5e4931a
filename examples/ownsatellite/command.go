package main

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/layout"
)

// The command and its reply are made up for this example. The real uplink of 1KUNS-PF is not
// described here, so do not transmit them to it.

// SetBeacon says when the beacon is sent.
//
//satcodec:record 3
//satcodec:framed framing 01
type SetBeacon struct {
	Header csp.Header `header:"csp"`
	Period uint16     `unit:"s"`
	Cutoff BatteryVoltage
}

// BeaconSettings answers [SetBeacon] with what is in force.
//
//satcodec:record 3
//satcodec:framed framing 81
type BeaconSettings struct {
	Header csp.Header `header:"csp"`
	Period uint16     `unit:"s"`
	Cutoff BatteryVoltage
}

func commands() func() []satcodec.Command {
	toSatellite := csp.Header{Priority: 2, Source: 10, SourcePort: 32, Destination: 1, DestinationPort: 20}
	return layout.Commands(layout.Command{
		Message:    &SetBeacon{Header: toSatellite},
		Summary:    "sets the beacon's period and cutoff (made up for this example)",
		Ranges:     map[string]layout.Range{"Period": {Min: 10, Max: 600}},
		Defaults:   map[string]string{"Cutoff": "6.8"},
		Replies:    []satcodec.Message{new(BeaconSettings)},
		Repeatable: true,
	})
}
