package cli

import (
	"encoding/hex"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/satcodec/satcodec/inspect"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/station"
)

var inspectVerb = verb{
	name: "inspect", arguments: "[flags] [FILE|FOLDER…]", summary: "shows the layers of any frame, from any satellite",
	examples: `  satcodec inspect pass.kiss
  satcodec inspect -summary archive
  satcodec inspect -format json pass.wav
  satcodec inspect -transfer tm -fecf -frame-size 1115 frames.bin`,
	setUp: func(flags *flag.FlagSet, j *job) func([]string) error {
		var in input
		in.declare(flags, j)
		var format string
		choiceFlag(flags, &format, "format", "the output's `format` (default text)", "text", "json")
		summary := flags.Bool("summary", false, "print who was heard, how often and when, in place of each frame's layers")
		return func(paths []string) error {
			in.Undecoded = !*summary
			if err := in.connect(j, paths); err != nil {
				return err
			}
			if *summary {
				return summarize(j, in.results(j, paths), format)
			}
			write := writeLayers
			if format == "json" {
				write = writeLayersJSON
			}
			in.Trace.TransferFrame = func(r *station.Result) {
				_ = write(j.out, r, r.Frame, in.Transfer.Inspect(r.Frame)) // the job reports an output that fails
			}
			layersOf := inspect.Frame
			if in.givesPackets() {
				layersOf = inspect.Packet
			}
			return eachFrame(j, &in, paths, "inspected", func(r *station.Result, frame []byte) error {
				return write(j.out, r, frame, layersOf(frame))
			})
		}
	},
}

func writeLayers(w io.Writer, r *station.Result, frame []byte, layers inspect.Layers) error {
	heading := r.Place.String() + ": " + fault.Bytes(len(frame))
	if r.Signal != "" {
		heading += ", " + r.Signal
	}
	if !r.Received.IsZero() {
		heading += ", received " + r.Received.UTC().Format(time.RFC3339Nano)
	}
	text := strings.TrimRight(layers.String(), "\n")
	_, err := fmt.Fprintf(w, "%s\n  %s\n\n", heading, strings.ReplaceAll(text, "\n", "\n  "))
	return err
}

func writeLayersJSON(w io.Writer, r *station.Result, frame []byte, layers inspect.Layers) error {
	object := struct {
		Source   string         `json:"source"`
		Received *time.Time     `json:"received,omitempty"`
		Signal   string         `json:"signal,omitempty"`
		Hex      string         `json:"hex"`
		Layers   inspect.Layers `json:"layers"`
	}{Source: r.Place.String(), Signal: r.Signal, Hex: hex.EncodeToString(frame), Layers: layers}
	if !r.Received.IsZero() {
		object.Received = &r.Received
	}
	return json.NewEncoder(w).Encode(object)
}
