// Groundstation is a live station. It demodulates the audio that gqrx or SDR++ sends over UDP,
// gives each frame to KISS clients, and prints the readings for InfluxDB, until Ctrl-C:
//
//	go run ./examples/groundstation :7355 :8100
package main

import (
	"context"
	"errors"
	"io"
	"log"
	"os"
	"os/signal"

	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: groundstation UDP-ADDRESS KISS-ADDRESS")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := run(ctx, os.Args[1], os.Args[2], os.Stdout, func(text string) { log.Print(text) }); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, udp, kiss string, out io.Writer, note func(string)) error {
	server, err := station.NewKISSServer(kiss, note)
	if err != nil {
		return err
	}
	defer server.Close()

	options := station.Options{
		Recording: station.Recording{Rate: 48000},
		Forward:   []station.FrameWriter{server},
		Trace:     station.Trace{Note: note},
	}
	lines := report.NewInflux(out, report.InfluxOptions{})
	for result, err := range options.Receive(ctx, station.UDP{Address: udp}) {
		if errors.As(err, new(*station.Error)) {
			note(err.Error()) // one frame has failed
			continue
		}
		if err == nil {
			err = lines.Write(result)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
