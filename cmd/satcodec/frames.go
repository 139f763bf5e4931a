package main

import (
	"flag"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/origami"
)

var framesVerb = verb{
	name: "frames", arguments: "[flags] [FILE|FOLDER…]", summary: "prints each frame, whatever it holds, as hex or in another file form",
	examples: `  satcodec frames -to pcap direwolf.log > pass.pcap
  satcodec frames -link g3ruh symbols.f32
  satcodec frames -kiss-tcp localhost:8001 -to satnogs >> log.csv`,
	setUp: func(flags *flag.FlagSet) func(*job, []string) error {
		var in input
		to := capture.Hex
		in.declare(flags)
		choiceFlag(flags, &to, "to", "the output's `form` (default hex)", capture.Hex, capture.KISS, capture.SatNOGS, capture.Pcap)
		return func(j *job, paths []string) error {
			w, err := capture.NewWriter(j.out, to)
			if err != nil {
				return err
			}
			j.tally.verb = "written"
			in.handle = func(it *item) {
				err := it.err
				if it.beacon != nil {
					it.data, err = origami.Encode(it.beacon)
				}
				if err == nil {
					err = w.Write(&capture.Record{Data: it.data, Time: it.received})
				}
				if err == nil {
					j.tally.frames[[2]string{}]++
				} else if j.stopped() == nil {
					j.fail(it.where(), err)
				}
			}
			return in.read(j, paths)
		}
	},
}
