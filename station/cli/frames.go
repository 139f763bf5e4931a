package cli

import (
	"flag"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/station"
)

var framesVerb = verb{
	name: "frames", arguments: "[flags] [FILE|FOLDER…]", summary: "prints each frame, whatever it holds, as hex or in another file form",
	examples: `  satcodec frames -to pcap direwolf.log > pass.pcap
  satcodec frames -baud 9600 pass.wav
  satcodec frames -link g3ruh symbols.f32
  satcodec frames -kiss-tcp localhost:8001 -to satnogs >> log.csv
  satcodec frames -udp :7355 -udp :7356 -rate 48000 -unique -kiss-server :8100`,
	setUp: func(flags *flag.FlagSet, j *job) func([]string) error {
		in := input{Options: station.Options{Undecoded: true}}
		in.declare(flags, j)
		in.declareUnique(flags)
		in.live.declareServer(flags)
		to := capture.Hex
		choiceFlag(flags, &to, "to", "the output's `form` (default hex)", capture.Hex, capture.KISS, capture.SatNOGS, capture.Pcap)
		return func(paths []string) error {
			if err := in.connect(j, paths); err != nil {
				return err
			}
			w, err := capture.NewWriter(j.out, to)
			if err != nil {
				return err
			}
			return eachFrame(j, &in, paths, "written", func(r *station.Result, frame []byte) error {
				return w.Write(&capture.Record{Data: frame, Time: r.Received})
			})
		}
	},
}

func eachFrame(j *job, in *input, paths []string, verb string, take func(*station.Result, []byte) error) error {
	j.tally.verb = verb
	return j.each(in.results(j, paths), func(r *station.Result) error {
		frame, err := r.Bytes()
		if err == nil {
			err = take(r, frame)
		}
		if err == nil {
			j.tally.countFrame(r)
		}
		return err
	}, nil)
}
