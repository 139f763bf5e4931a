// Uplink holds a session with a simulated Painani-2, over a radio that loses
// packets, and saves its picture:
//
//	go run ./examples/uplink picture.png
package main

import (
	"bytes"
	"errors"
	"fmt"
	"image/png"
	"io"
	"log"
	"os"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/painani"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: uplink PICTURE.png")
	}
	if err := run(newSatellite(), os.Args[1], os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(radio io.ReadWriter, path string, out io.Writer) error {
	var picture painani.ImageAssembler
	take := func(reply satcodec.Message) error {
		switch reply := reply.(type) {
		case *painani.InstantTelemetry:
			fmt.Fprintf(out, "battery %.2f V, %d picture stored\n", reply.BatteryVoltage.Volts(), reply.Images)
		case *painani.ImagePacket:
			return picture.Add(reply)
		}
		return nil
	}
	if err := exchange(radio, painani.GetInstantTelemetry{}, take); err != nil {
		return err
	}
	for pass := 1; pass <= 10 && len(picture.Missing()) > 0; pass++ {
		if err := exchange(radio, painani.GetLargeImage{Image: 0}, take); err != nil {
			return err
		}
		fmt.Fprintf(out, "pass %d: %d packets missing\n", pass, len(picture.Missing()))
	}
	return save(&picture, path)
}

// exchange sends a command, and takes its replies until the radio falls silent.
func exchange(radio io.ReadWriter, command painani.Command, take func(satcodec.Message) error) error {
	frame, err := painani.Encode(command)
	if err != nil {
		return err
	}
	if _, err := radio.Write(frame); err != nil {
		return err
	}
	for replies := painani.NewScanner(radio); ; {
		if frame, err = replies.Next(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		// A frame that does not answer this command is passed over.
		if reply, err := painani.DecodeReply(command, frame); err == nil {
			if err := take(reply); err != nil {
				return err
			}
		}
	}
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
