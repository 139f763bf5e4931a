// Uplink holds a session with a simulated Painani-2, over a radio that loses
// packets, and saves its picture:
//
//	go run ./examples/uplink picture.png
package main

import (
	"bytes"
	"context"
	"fmt"
	"image/png"
	"io"
	"log"
	"os"
	"time"

	"github.com/satcodec/satcodec/painani"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: uplink PICTURE.png")
	}
	if err := run(context.Background(), newSatellite(), os.Args[1], os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, radio io.ReadWriter, path string, out io.Writer) error {
	client := painani.NewClient(radio)
	client.Silence = 200 * time.Millisecond // a real link needs the default

	replies, err := client.Do(ctx, painani.GetInstantTelemetry{})
	if err != nil {
		return err
	}
	telemetry := replies[0].(*painani.InstantTelemetry)
	fmt.Fprintf(out, "battery %.2f V, %d picture stored\n", telemetry.BatteryVoltage.Volts(), telemetry.Images)

	var picture painani.ImageAssembler
	if err := client.Download(ctx, painani.GetLargeImage{Image: 0}, &picture, nil); err != nil {
		return err
	}
	fmt.Fprintln(out, "all", picture.Total(), "packets came")
	return save(&picture, path)
}

func save(picture *painani.ImageAssembler, path string) error {
	image, err := picture.Image()
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := png.Encode(&file, image); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o666)
}
