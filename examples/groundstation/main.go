// Groundstation turns the KISS stream on its standard input into telemetry:
//
//	nc localhost 8001 | go run ./examples/groundstation
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/detect"
)

func main() {
	if err := run(os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(tnc io.Reader, out io.Writer) error {
	frames := kiss.NewReader(tnc)
	for {
		frame, err := frames.Next()
		if err == nil && frame.Command == kiss.Data {
			err = show(frame.Data, out)
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.As(err, new(*satcodec.Error)):
			fmt.Fprintln(out, "skipped:", err) // costs only this frame
		case err != nil:
			return err
		}
	}
}

func show(frame []byte, out io.Writer) error {
	result, err := detect.Decode(frame)
	if err != nil {
		return err
	}
	for r := range satcodec.Readings(result.Message) {
		fmt.Fprintln(out, result.Message.Format(), result.Message.Type(), r)
	}
	return nil
}
