package cli

import (
	"cmp"
	"encoding/hex"
	"flag"
	"fmt"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/station"
)

var encodeVerb = verb{
	name: "encode", arguments: "[flags] [FILE…]", summary: "turns decode's JSON, or frames in any file form, into hex, symbols or sound",
	examples: `  satcodec decode -format json pass.kiss | satcodec encode
  satcodec encode -wav pass.wav -ebn0 9 edited.json
  satcodec encode -wav replay.wav -link g3ruh pass.kiss
  satcodec encode -link ax100 frames.hex > symbols.f32
  satcodec encode -cw beacon.json`,
	setUp: func(flags *flag.FlagSet, j *job) func([]string) error {
		e := &encoding{j: j, options: j.options(station.Options{Edited: true})}
		e.declare(flags)
		declareForm(flags, &e.options)
		j.declareLink(flags, &e.wanted.Link, "write channel symbols of this `link`, or with -wav send on it")
		declareSymbols(flags, &e.symbols)
		e.signals.declare(flags, "with -wav, send the first downlink")
		flags.BoolVar(&e.cw, "cw", false, "write CW beacons, such as OrigamiSat-1's, as text")
		return e.run
	},
}

type encoding struct {
	sound
	j       *job
	options station.Options
	symbols radio.SymbolType
	signals signalsFile
	cw      bool
	line    []byte
}

func (e *encoding) run(paths []string) error {
	write := e.writeHex
	switch {
	case e.cw && (e.wanted.Link != "" || e.path != ""):
		return misusef("-cw does not go with -link or -wav")
	case e.symbols != "" && (e.wanted.Link == "" || e.path != ""):
		return misusef("-symbols needs -link, and does not go with -wav")
	case e.signals.path != "" && e.path == "" && e.wanted.Link == "":
		return misusef("-signals needs -wav or -link")
	case e.cw:
		write = e.writeText
	case e.path != "":
		write = e.writeSound
	case e.wanted.Link != "":
		write = e.writeSymbols
	}
	if err := e.signals.load(e.j, &e.options); err != nil {
		return err
	}
	if err := e.j.chooseLink(&e.wanted.Link); err != nil {
		return err
	}
	if err := e.check(e.j); err != nil {
		return err
	}
	if err := e.j.guard(orStandardInput(paths), soundOutput(e.path)); err != nil {
		return err
	}
	e.j.tally.verb = "encoded"
	err := e.j.each(e.options.Files(e.j.ctx, paths...), func(r *station.Result) error {
		err := write(r)
		if err == nil {
			e.j.tally.count(r)
		}
		return err
	}, nil)
	return cmp.Or(e.close(), err)
}

func (e *encoding) writeHex(r *station.Result) (err error) {
	frame := r.Frame
	if frame == nil {
		frame, err = detect.Encode(r.Decoded())
		if err != nil {
			return err
		}
	}
	e.line = append(hex.AppendEncode(e.line[:0], frame), '\n')
	_, err = e.j.out.Write(e.line)
	return err
}

func (e *encoding) writeText(r *station.Result) error {
	text, err := r.OnAir(satcodec.Signal{Modulation: satcodec.CW})
	if err == nil {
		fmt.Fprintln(e.j.out, strings.ReplaceAll(string(text), "\n", " "))
	}
	return err
}

func (e *encoding) writeSymbols(r *station.Result) error {
	l, err := e.j.links.Lookup(e.wanted.Link)
	if err != nil {
		return err
	}
	frame := r.Frame
	if frame == nil {
		frame, err = r.OnAir(e.symbolSignal(r, l))
		if err != nil {
			return err
		}
	}
	bits, err := l.Encode(frame)
	if err == nil {
		_, err = e.j.out.Write(e.symbols.Append(nil, bits))
	}
	return err
}

// symbolSignal gives a message an AX.25 header only if its satellite has a call sign of its own.
func (e *encoding) symbolSignal(r *station.Result, l link.Link) satcodec.Signal {
	satellite, err := e.j.set.Lookup(r.Message.Format())
	if err != nil || satellite.CallSign == "" || !l.CarriesAX25 {
		return e.wanted
	}
	signal, _ := e.options.Downlink(r, e.wanted) // any link goes with some signal
	return signal
}

func (e *encoding) writeSound(r *station.Result) error {
	signal, err := e.options.Downlink(r, e.wanted)
	if err != nil {
		return err
	}
	frame := r.Frame
	if frame == nil || e.wanted.Link == "" && e.signals.path == "" {
		frame, err = r.OnAir(signal)
		if err != nil {
			return err
		}
	}
	return e.send(e.j, signal, frame)
}
