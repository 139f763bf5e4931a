package main

import (
	"bytes"
	"encoding/hex"
	"errors"
	"flag"
	"io"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/links"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/uosat"
)

var encodeVerb = verb{
	name: "encode", arguments: "[flags] [FILE…]", summary: "turns decode's JSON, edited or not, back into frames",
	examples: `  satcodec decode -format json pass.kiss | satcodec encode
  satcodec encode -link ax100 edited.json > symbols.f32
  satcodec encode -cw beacon.json`,
	setUp: func(flags *flag.FlagSet) func(*job, []string) error {
		e := new(encoding)
		e.declare(flags, "write channel symbols of this `link`")
		flags.BoolVar(&e.cw, "cw", false, "write OrigamiSat-1 beacons as CW text")
		return func(j *job, paths []string) error {
			if e.cw && e.link != "" {
				return misusef("-cw does not go with -link")
			} else if err := e.check(); err != nil {
				return err
			}
			e.j, j.tally.verb = j, "encoded"
			return j.eachSource(paths, e.read)
		}
	},
}

type encoding struct {
	linkFlags
	cw bool
	j  *job
}

// read takes objects on one line each, or spread over several as jq prints them.
// A line that starts with a brace always starts one, so a damaged object costs
// no other.
func (e *encoding) read(s *source) error {
	r := capture.NewReader(s)
	r.Form = capture.Text
	var object []byte
	var place capture.Place
	depth := 0
	finish := func() {
		if len(object) > 0 {
			if err := e.encode(object); err != nil {
				e.j.fail(place.In(s.name), err)
			}
		}
		object, depth = object[:0], 0
	}
	for {
		record, err := r.Next()
		if err != nil || record.Data[0] == '{' || len(object) > capture.MaxLine {
			finish()
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, satcodec.ErrUnknown):
			return noFrame("nothing", "JSON as decode -format json prints it")
		case errors.As(err, new(*satcodec.Error)):
			e.j.fail(r.Place().In(s.name), err)
		case err != nil:
			return err
		default:
			if len(object) == 0 {
				place = r.Place()
			}
			object = append(append(object, record.Data...), '\n')
			if depth += braces(record.Data); depth <= 0 {
				finish()
			}
		}
	}
}

// braces returns how many more a line opens than it closes, outside strings.
func braces(line []byte) (depth int) {
	for i, quoted := 0, false; i < len(line); i++ {
		switch c := line[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case c == '{' && !quoted:
			depth++
		case c == '}' && !quoted:
			depth--
		}
	}
	return depth
}

func (e *encoding) encode(object []byte) error {
	var r detect.Result
	if err := r.UnmarshalJSON(bytes.TrimPrefix(object, []byte("\uFEFF"))); err != nil {
		return err
	}
	out, err := e.output(&r)
	if err == nil {
		_, _ = e.j.out.Write(out) // the job notices a failure
		e.j.tally.count(r.Message)
	}
	return err
}

func (e *encoding) output(r *detect.Result) ([]byte, error) {
	if e.cw {
		beacon, ok := r.Message.(*origami.Beacon)
		if !ok {
			return nil, &satcodec.Error{
				Kind: satcodec.ErrRange, Layer: "-cw", Offset: satcodec.NoOffset, Found: string(r.Message.Format()), Want: "origami",
			}
		}
		text, err := origami.EncodeText(beacon)
		return []byte(text + "\n"), err
	}
	if e.link == "" {
		frame, err := detect.Encode(r)
		return append(hex.AppendEncode(nil, frame), '\n'), err
	}
	// KISS never goes over the air, and HDLC adds its own FCS.
	r.Envelope.Delimited, r.Envelope.KISS, r.Envelope.FCS = false, nil, false
	if r.Envelope.AX25 == nil && r.Message.Format() == uosat.Format && (e.link == hdlc.Format || e.link == hdlc.FormatG3RUH) {
		r.Envelope.AX25 = uosat.NewAX25()
	}
	frame, err := detect.Encode(r)
	if err != nil {
		return nil, err
	}
	bits, err := links.For(e.link).Encode(frame)
	return e.appendStored(nil, bits), err
}
