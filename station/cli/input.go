package cli

import (
	"cmp"
	"errors"
	"flag"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/internal/zone"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/station"
)

// An input is the flags that say where frames come from. Every command that reads
// frames has them.
type input struct {
	station.Options
	start   string // is read once -zone, which may follow it, is known
	live    live
	signals signalsFile
}

func (in *input) declare(flags *flag.FlagSet, j *job) {
	j.declareLink(flags, &in.Link, "read channel symbols of this `link`, or look for it alone in a recording")
	declareSymbols(flags, &in.Symbols)
	declareForm(flags, &in.Options)
	flags.Func("zone", "the `zone` of times that state none, such as Europe/Madrid, +02:00 or local (default UTC)", func(s string) (err error) {
		in.Zone, err = zone.Parse(s)
		return err
	})
	choiceFlag(flags, &in.Decoder.Format, "sat", "take every frame as this `satellite`'s, and look for its signals alone", j.set.Formats()...)
	in.live.declare(flags)
	flags.BoolVar(&in.Decoder.Wide, "beacon24", false, "take OrigamiSat-1 beacons as 24 bytes, not 23")
	declareTransfer(flags, &in.Transfer)

	in.signals.declare(flags, "in a recording, look only for the downlinks")
	r := &in.Recording
	declareModulation(flags, &r.Modulation, &r.Baud, "in a recording, look for this")
	flags.BoolVar(&r.IQ, "iq", false, "take a recording's two channels as I and Q")
	flags.Func("frequency", "in IQ, hear only the signal this many `Hz` from the middle", func(s string) error {
		hertz, err := strconv.ParseFloat(s, 64)
		if err != nil {
			return errors.New("want a number, such as -25000")
		}
		r.Frequency = &hertz
		return nil
	})
	rateFlag(flags, &r.Rate, "read samples that have no header, at this rate in `Hz`")
	choiceFlag(flags, &r.Samples, "samples", "with -rate, the samples' `type` (default s16)", audio.SampleTypes()...)
	flags.Func("start", "the `time` of a recording's first sample, where its name has none; now dates a pipe by the clock", func(s string) error {
		if strings.EqualFold(s, startNow) {
			in.start, in.Now = "", time.Now
			return nil
		}
		in.start, in.Now = s, nil
		_, err := parseStart(s, nil)
		return err
	})
}

// declareForm adds the flags that say how a file of frames is read.
func declareForm(flags *flag.FlagSet, o *station.Options) {
	choiceFlag(flags, &o.Form, "from", "take the input as this `form`, whatever it looks like", capture.Forms()...)
	flags.Func("dates", "the `order` of dates such as 01/02/2026: dmy mdy ymd", func(s string) error {
		orders := map[string]capture.DateOrder{"dmy": capture.DayFirst, "mdy": capture.MonthFirst, "ymd": capture.YearFirst}
		name, err := choose("choice", s, slices.Sorted(maps.Keys(orders)), strings.ToLower)
		o.Dates = orders[name]
		return err
	})
}

func declareTransfer(flags *flag.FlagSet, t *station.Transfer) {
	choiceFlag(flags, &t.Format, "transfer", "take each frame as a CCSDS transfer frame of this `kind`, and go on with its packets", tm.Format, aos.Format)
	flags.BoolVar(&t.FECF, "fecf", false, "with -transfer, the frames end in a check word")
	flags.BoolVar(&t.OCF, "ocf", false, "with -transfer aos, the frames have an operational control field")
	flags.IntVar(&t.FrameSize, "frame-size", 0, "with -transfer, the frames' size in `bytes`; a binary file is then frames end to end")
}

// connect checks the flags, completes the options, and guards the inputs against the outputs.
func (in *input) connect(j *job, paths []string, outputs ...output) error {
	if err := in.checkFlags(paths); err != nil {
		return err
	}
	if in.start != "" {
		start, err := parseStart(in.start, in.Zone)
		if err != nil {
			return misuse{err}
		}
		in.Recording.Start = start
	}
	if err := in.signals.load(j, &in.Options); err != nil {
		return err
	}
	if err := j.chooseLink(&in.Link); err != nil {
		return err
	}
	in.Options = j.options(in.Options)
	in.Trace.Duplicate = func(*station.Result) { j.tally.copies++ }
	in.Trace.Channels = func(counts []ccsds.ChannelCount) { j.tally.channels = counts }
	j.tally.ofPackets = in.givesPackets()
	if err := in.Validate(); err != nil {
		return misuse{err}
	}
	if err := j.guard(in.named(paths), outputs...); err != nil {
		return err
	}
	return in.live.serve(j, &in.Options)
}

// named returns the paths to read. Beside a socket, standard input is read only if it is named.
func (in *input) named(paths []string) []string {
	if in.live.hasSockets() {
		return paths
	}
	return orStandardInput(paths)
}

func (in *input) checkFlags(paths []string) error {
	namesFileForm := in.Link != "" || in.Form != "" || in.Recording.Rate != 0
	readsOnlyTNCs := in.live.tncs != nil && in.live.udp == nil && len(paths) == 0
	switch {
	case in.Link == "" && in.Symbols != "":
		return misusef("-symbols needs -link")
	case in.Link != "" && in.Form != "":
		return misusef("-link reads symbols, so it does not go with -from")
	case in.Recording.Samples != "" && in.Recording.Rate == 0:
		return misusef("-samples needs -rate")
	case in.Recording.Rate != 0 && (in.Form != "" || in.Symbols != ""):
		return misusef("-rate reads samples, so it does not go with -from or -symbols")
	case in.Transfer.Format == "" && in.Transfer != station.Transfer{}:
		return misusef("-fecf, -ocf and -frame-size need -transfer")
	case in.live.udp != nil && in.Recording.Rate == 0:
		return misusef("-udp needs -rate; gqrx sends 48000")
	case namesFileForm && readsOnlyTNCs:
		return misusef("-kiss-tcp alone does not go with -link, -from or -rate")
	}
	return nil
}

func (in *input) givesPackets() bool { return in.Transfer.Format != "" || in.Form == capture.Packets }

func (in *input) results(j *job, paths []string) iter.Seq2[*station.Result, error] {
	if in.live.hasSockets() || in.Now != nil {
		return in.Receive(j.ctx, in.live.sources(in.named(paths), in.Recording)...)
	}
	return in.Files(j.ctx, paths...)
}

func (in *input) declareUnique(flags *flag.FlagSet) {
	flags.BoolVar(&in.Unique, "unique", false, "drop the copies of a frame that several stations heard")
}

// declareDecoding adds the flags of the commands that decode.
func (in *input) declareDecoding(flags *flag.FlagSet) {
	listFlag(flags, &in.Types, "type", "keep only these `types` of message, such as EPS,OBC")
	listFlag(flags, &in.Fields, "field", "keep only these `fields`, by our name or the data sheet's; Gyro selects Gyro.X too")
	in.declareUnique(flags)
	flags.BoolVar(&in.Decoder.AllowDamaged, "damaged", false, "decode Aistechsat-2 frames whose checksums are wrong, and mark them")
	flags.BoolVar(&in.Partial, "partial", false, "give the certain fields of CW beacons that are incomplete")
	flags.Func("reply-to", "the `number` or name of the Painani-2 command that was sent", func(s string) (err error) {
		in.Decoder.ReplyTo, err = findCommand(s)
		return err
	})
}

// connectDecoding is connect for the commands that decode.
func (in *input) connectDecoding(j *job, paths []string, outputs ...output) error {
	format := cmp.Or(in.Decoder.Format, painani.Format)
	if in.Decoder.ReplyTo != nil && format != painani.Format {
		return misusef("-reply-to is for painani, not %s", format)
	}
	in.Trace.Unselected = func(*station.Result) { j.tally.notSelected++ }
	return in.connect(j, paths, outputs...)
}

func (in *input) smallPictures() bool {
	_, small := in.Decoder.ReplyTo.(*painani.GetSmallImage)
	return small
}
