package cli

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"os"

	"github.com/satcodec/satcodec/internal/atomicfile"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

var reportVerb = verb{
	name: "report", arguments: "-out PAGE.html [flags] [FILE|FOLDER…]", summary: "writes one page with a plot for each field",
	examples: `  satcodec report -out pass.html pass.wav
  satcodec report -out eps.html -type EPS -unique export.csv`,
	setUp: func(flags *flag.FlagSet, j *job) func([]string) error {
		var in input
		in.declare(flags, j.set)
		in.declareDecoding(flags)
		path := flags.String("out", "", "the `file` to write; without it, the page goes to standard output")
		return func(paths []string) error {
			if err := in.connectDecoding(j, paths); err != nil {
				return err
			}
			if err := checkOutput("-out", *path, paths); err != nil {
				return err
			}
			return writePage(j, &in, paths, *path)
		}
	},
}

// checkOutput refuses an output that is one of the inputs.
func checkOutput(flagName, path string, inputs []string) error {
	out, _ := os.Stat(path) // nil if it is new
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(out, info) {
			return misusef("%s would replace the input %s", flagName, fault.Path(input))
		}
	}
	return nil
}

func writePage(j *job, in *input, paths []string, path string) error {
	page := &report.Page{SmallPictures: in.smallPictures()}
	in.Recording.Tap = page.Tap
	alsoMark := func(count func(*station.Result)) func(*station.Result) {
		return func(r *station.Result) {
			count(r)
			page.Mark(r)
		}
	}
	in.Trace.Duplicate = alsoMark(in.Trace.Duplicate)
	in.Trace.Unselected = alsoMark(in.Trace.Unselected)
	j.tally.verb = "decoded"
	err := j.each(in.results(j, paths), func(r *station.Result) error {
		j.tally.count(r)
		return page.Write(r)
	}, page.WriteError)
	// Ctrl-C is how a live input ends, so the page is still written.
	if err != nil && !errors.Is(err, context.Canceled) {
		return err
	}
	if path == "" || path == "-" {
		_, err = page.WriteTo(j.out)
		return err
	}
	var file bytes.Buffer
	if _, err := page.WriteTo(&file); err != nil {
		return err
	}
	return atomicfile.Write(path, file.Bytes())
}
