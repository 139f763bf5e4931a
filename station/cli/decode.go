package cli

import (
	"errors"
	"flag"
	"strings"

	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

var decodeVerb = verb{
	name: "decode", arguments: "[flags] [FILE|FOLDER…]", summary: "prints the telemetry in files, recordings or standard input",
	examples: `  satcodec decode pass.wav pass.kiss
  satcodec decode -format csv -wide -type EPS -unique export.csv > eps.csv
  satcodec decode -link ax100 -format json symbols.f32
  satcodec decode -reply-to 6 -images pictures pass.hex
  satcodec decode -kiss-tcp localhost:8001
  rtl_fm -f 436.73M -s 48k | satcodec decode -rate 48000 -samples s16 -start now
  satcodec decode -udp :7355 -rate 48000 -kiss-server :8100 -format influx`,
	setUp: func(flags *flag.FlagSet, j *job) func([]string) error {
		d := &decoding{j: j, unfinished: map[string]*painani.ImageAssembler{}}
		d.declare(flags, j)
		d.declareDecoding(flags)
		d.live.declareServer(flags)
		choiceFlag(flags, &d.format, "format", "the output's `format` (default text)", "text", "json", "csv", "influx")
		flags.BoolVar(&d.wide, "wide", false, "with -format csv, print a row for each frame, all of one type")
		listFlag(flags, &d.columns, "columns", "with -format csv, print these `columns`: "+listOf(report.Columns()))
		flags.StringVar(&d.pictures.Dir, "images", "", "write each input's Painani-2 picture as PNG into this `folder`")
		return d.run
	},
}

type decoding struct {
	input
	j          *job
	format     string
	wide       bool
	columns    []string
	pictures   report.PictureFolder
	unfinished map[string]*painani.ImageAssembler // the picture of each input that is being read
}

func (d *decoding) run(paths []string) error {
	if err := d.connectDecoding(d.j, paths, pictureOutputs(d.pictures.Dir)...); err != nil {
		return err
	}
	w, err := d.writer()
	if err != nil {
		return misuse{err}
	}
	if d.pictures.Dir != "" {
		d.Trace.Ended = d.savePicture
		d.Trace.Unselected = d.takeUnselected
	}
	d.j.tally.verb = "decoded"
	return d.j.each(d.results(d.j, paths), func(r *station.Result) error {
		if err := w.Write(r); err != nil {
			return err
		}
		d.j.tally.count(r)
		return d.addPacket(r)
	}, w.WriteError)
}

func (d *decoding) writer() (report.Writer, error) {
	hasCSVFlags := d.wide || d.columns != nil
	if d.format == "" && hasCSVFlags {
		d.format = "csv"
	}
	isCSV := d.format == "csv"
	switch {
	case !isCSV && d.wide:
		return nil, errors.New("-wide needs -format csv")
	case !isCSV && d.columns != nil:
		return nil, errors.New("-columns needs -format csv")
	case d.format == "json":
		return report.NewJSON(d.j.out), nil
	case d.format == "influx":
		return report.NewInflux(d.j.out, report.InfluxOptions{Warn: func(text string) { d.j.note("%s (see -start)", text) }}), nil
	case !isCSV:
		return report.NewText(d.j.out), nil
	}
	options := report.CSVOptions{Wide: d.wide, Station: d.Options}
	options.Warn = func(text string) { d.j.note("%s (see -columns)", text) }
	for _, name := range d.columns {
		options.Columns = append(options.Columns, report.Column(strings.ToLower(name)))
	}
	return report.NewCSV(d.j.out, options)
}

func (d *decoding) takeUnselected(r *station.Result) {
	d.j.tally.notSelected++
	if err := d.addPacket(r); err != nil {
		d.j.fail(&station.Error{Place: r.Place, Err: err})
	}
}

func (d *decoding) addPacket(r *station.Result) error {
	packet, ok := r.Message.(*painani.ImagePacket)
	if !ok || d.pictures.Dir == "" {
		return nil
	}
	input := r.Place.Input
	if d.unfinished[input] == nil {
		d.unfinished[input] = &painani.ImageAssembler{Small: d.smallPictures()}
	}
	return d.unfinished[input].Add(packet)
}

func (d *decoding) savePicture(input string) {
	picture := d.unfinished[input]
	delete(d.unfinished, input)
	if picture == nil {
		d.j.note("%s: no image packets", input)
		return
	}
	if err := savePicture(d.j, &d.pictures, input, picture); err != nil {
		d.j.fail(&station.Error{Place: station.Place{Input: input}, Err: err})
	}
}

func savePicture(j *job, folder *report.PictureFolder, name string, a *painani.ImageAssembler) error {
	picture, err := a.Image()
	if err != nil {
		return err
	}
	path, kept, err := folder.Save(name, picture)
	if err != nil {
		return err
	}
	if kept != "" {
		j.note("%s: kept %s, which has pixels that this picture lacks, or is no picture", name, kept)
	}
	arrived := a.Total() - len(a.Missing())
	j.note("%s: wrote %s from %d of %d packets (%d%%)", name, path, arrived, a.Total(), 100*arrived/a.Total())
	return nil
}
