// Mission commands a satellite that follows the CCSDS standards, from its XTCE database alone.
// The command goes up in a TC frame through a KISS TNC on loopback, and the reply comes down in
// TM frames. The satellite is simulated:
//
//	go run ./examples/mission
package main

import (
	"context"
	"embed"
	"fmt"
	"io"
	"log"
	"net"
	"os"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/layout/xtce"
	"github.com/satcodec/satcodec/station"
)

// spacecraft is the satellite's number in transfer frames.
const spacecraft = 42

//go:embed demosat.xml
var database embed.FS

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer) error {
	demosat, err := xtce.Load(database, "demosat.xml")
	if err != nil {
		return err
	}
	address, err := startSatellite()
	if err != nil {
		return err
	}
	tnc, err := net.Dial("tcp", address)
	if err != nil {
		return err
	}
	defer tnc.Close()

	replies, err := setHeater(ctx, tnc, demosat)
	if err != nil {
		return err
	}
	for _, reading := range replies[0].AppendReadings(nil) {
		fmt.Fprintln(out, reading)
	}
	return nil
}

func setHeater(ctx context.Context, tnc io.ReadWriter, demosat satcodec.Satellite) ([]satcodec.Message, error) {
	command, err := demosat.Command("SetHeater")
	if err != nil {
		return nil, err
	}
	client := station.NewKISSClient(tnc, demosat)
	client.Wrapping = station.Wrapping{
		FillLength: true,
		TC:         &tc.Frame{Header: tc.Header{Spacecraft: spacecraft, Bypass: true}},
		TCCodec:    tc.Codec{FECF: true},
	}
	client.Transfer = station.Transfer{Format: tm.Format, FECF: true}
	return client.Do(ctx, command, map[string]string{"mode": "AUTO", "target": "12.5"})
}
