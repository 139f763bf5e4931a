package main

import (
	"encoding/hex"
	"flag"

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

func (e *encoding) read(s *source) error {
	return eachObject(s, func(object []byte, place capture.Place, err error) {
		if err == nil {
			err = e.encode(object)
		}
		if err != nil {
			e.j.fail(place.In(s.name), err)
		}
	})
}

func (e *encoding) encode(object []byte) error {
	var r detect.Result
	if err := r.UnmarshalJSON(object); err != nil {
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
