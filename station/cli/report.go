package cli

import (
	"context"
	"errors"
	"flag"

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
		in.declare(flags, j)
		in.declareDecoding(flags)
		path := flags.String("out", "", "the `file` to write; without it, the page goes to standard output")
		return func(paths []string) error {
			out := pageOutput(*path)
			if err := in.connectDecoding(j, paths, out); err != nil {
				return err
			}
			return writePage(j, &in, paths, out)
		}
	},
}

func writePage(j *job, in *input, paths []string, out output) error {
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
	interrupted := errors.Is(err, context.Canceled)
	if err != nil && !interrupted {
		return err
	}
	if !out.isFile() {
		_, err = page.WriteTo(j.out)
		return err
	}
	fellShort := interrupted || j.tally.failed > 0
	if fellShort && j.tally.total == 0 && out.hasContent() {
		j.note("%s is left as it was, since no frame was decoded", fault.Path(out.path))
		return nil
	}
	return savePage(page, out)
}

func savePage(page *report.Page, out output) error {
	file, err := out.create()
	if err != nil {
		return err
	}
	defer file.Discard()
	if _, err := page.WriteTo(file); err != nil {
		return err
	}
	return file.Commit()
}
