package main

import (
	"flag"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/painani"
)

var decodeVerb = verb{
	name: "decode", arguments: "[flags] [FILE|FOLDER…]", summary: "prints the telemetry in files, or in standard input",
	examples: `  satcodec decode pass.kiss
  satcodec decode -format csv -wide -type EPS -unique export.csv > eps.csv
  satcodec decode -link ax100 -format json symbols.f32
  satcodec decode -reply-to 6 -images pictures pass.hex
  satcodec decode -kiss-tcp localhost:8001`,
	setUp: func(flags *flag.FlagSet) func(*job, []string) error {
		d := new(decoding)
		d.input.declare(flags)
		d.selection.declare(flags)
		choiceFlag(flags, &d.satellite, "sat", "take every frame as this `satellite`'s", detect.Formats()...)
		choiceFlag(flags, &d.format, "format", "the output's `format` (default text)", "text", "json", "csv")
		flags.BoolVar(&d.wide, "wide", false, "with -format csv, print a row for each frame, all of one type")
		flags.BoolVar(&d.unique, "unique", false, "drop the copies of a frame that several stations heard")
		flags.BoolVar(&d.decoder.AllowDamaged, "damaged", false, "decode Aistechsat-2 frames whose checksums are wrong, and mark them")
		flags.BoolVar(&d.cw.Partial, "partial", false, "give the certain fields of CW beacons that are incomplete")
		flags.StringVar(&d.pictures.dir, "images", "", "write each input's Painani-2 picture as PNG into this `folder`")
		flags.Func("reply-to", "the `number` or name of the Painani-2 command that was sent", func(s string) (err error) {
			d.decoder.ReplyTo, err = findCommand(s)
			return err
		})
		return d.run
	},
}

type decoding struct {
	input
	selection
	format       string
	wide, unique bool
	decoder      detect.Decoder
	pictures     pictures

	j        *job
	printer  printer
	seen     seen
	readings []satcodec.Reading
}

// A printer writes one format of output.
type printer interface {
	// print returns an error only for the frame; the job notices a failed write.
	print(*item, *detect.Result, []satcodec.Reading) error
	failure(it *item, report string)
}

func (d *decoding) run(j *job, paths []string) error {
	switch {
	case d.wide && d.format != "csv" && d.format != "":
		return misusef("-wide needs -format csv")
	case d.decoder.ReplyTo != nil && d.satellite != "" && d.satellite != painani.Format:
		return misusef("-reply-to is for painani, not %s", d.satellite)
	}
	if err := d.checkNames(d.satellite); err != nil {
		return misuse{err}
	}
	switch {
	case d.wide:
		d.printer = &widePrinter{j: j, selection: &d.selection}
	case d.format == "csv":
		d.printer = &csvPrinter{w: j.out}
	case d.format == "json":
		d.printer = &jsonPrinter{w: j.out}
	default:
		d.printer = &tablePrinter{w: j.out}
	}
	d.j, j.tally.verb = j, "decoded"
	d.decoder.Format, d.decoder.Wide = d.satellite, d.cw.Wide
	_, d.pictures.small = d.decoder.ReplyTo.(*painani.GetSmallImage)
	d.handle, d.ended = d.take, func(name string) { d.pictures.write(j, name) }
	return d.read(j, paths)
}

func (d *decoding) take(it *item) {
	if err := d.decode(it); err != nil {
		d.printer.failure(it, d.j.fail(it.where(), err))
	}
}

func (d *decoding) decode(it *item) error {
	r, err := d.result(it)
	if err != nil {
		return err
	}
	r.Received, r.Link, r.Corrections = it.received, it.link, it.corrections
	if d.unique && d.seen.before(r) {
		d.j.tally.copies++
		return nil
	}
	if d.wantsType(r.Message) {
		d.readings = d.keepFields(r.Message.AppendReadings(d.readings[:0]))
	}
	if !d.wantsType(r.Message) || len(d.fields) > 0 && len(d.readings) == 0 {
		d.j.tally.notSelected++
	} else if err := d.printer.print(it, r, d.readings); err != nil {
		return err
	} else {
		d.j.tally.count(r.Message)
	}
	return d.pictures.add(r.Message)
}

func (d *decoding) result(it *item) (*detect.Result, error) {
	switch {
	case it.err != nil:
		return nil, it.err
	case it.beacon == nil:
		return d.decoder.Decode(it.data)
	case d.satellite != "" && d.satellite != it.beacon.Format():
		return nil, &satcodec.Error{
			Kind: satcodec.ErrUnknown, Layer: "detect", Offset: satcodec.NoOffset, Found: "a CW beacon", Want: "a frame of " + strconv.Quote(string(d.satellite)),
		}
	}
	return &detect.Result{Message: it.beacon}, nil
}
