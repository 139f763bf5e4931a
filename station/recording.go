package station

import (
	"cmp"
	"os"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
)

// Recording says how recordings are demodulated. The zero Recording tries every
// signal of the satellites, and every link on its usual ones.
type Recording struct {
	// Modulation and Baud narrow the search, as [Options.Link] and the decoder's
	// Format do. Any baud rate may be named. With neither a rate nor a Format, those that
	// are measured are tried too. BPSK stands for DBPSK too.
	Modulation satcodec.Modulation
	Baud       float64
	// Signals, if set, are searched for in place of the satellites' and the links' usual ones.
	// Package radio/satyaml reads them from a file.
	Signals []satcodec.Signal
	// IQ takes two channels as I and Q. Otherwise, two channels that are not copies of
	// one another are tried both as IQ and as audio.
	IQ bool
	// Frequency, if set, is the signal's place in IQ, in Hz from the middle. Signals elsewhere
	// are passed over.
	Frequency *float64
	// Rate, if set, is the rate of samples that have no header. Samples is their type.
	// Each overrules what a name such as pass.cu8 says.
	Rate    int
	Samples audio.SampleType
	// Start is the time of the first sample, where the file's name has none. It overrules
	// a time inside the file, and one in a name of SDR++ or SDRangel. If it has one,
	// a note says so.
	Start time.Time
	// Tap, if set, is given the samples as they are read. Two channels take turns.
	// Recordings are then read one at a time.
	Tap func(input string, format audio.Format, samples []float32)
}

// unlessStarted returns a clock for live samples, or nil if they are dated from Start.
func (r Recording) unlessStarted(now func() time.Time) func() time.Time {
	if !r.Start.IsZero() {
		return nil
	}
	return now
}

// readsAhead reports whether a file is worth a goroutine of its own.
func (o *Options) readsAhead(path string) bool {
	isRecording := audio.HasRecordingName(path) || o.Recording.Rate != 0
	if !isRecording || o.Recording.Tap != nil {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// Signals returns the signals that a recording is searched for.
func (o Options) Signals() []satcodec.Signal {
	wanted := satcodec.Signal{Modulation: o.Recording.Modulation, Baud: o.Recording.Baud, Link: o.Link}
	if o.Recording.Signals != nil {
		return radio.Narrow(o.Recording.Signals, wanted)
	}
	var signals []satcodec.Signal
	for _, s := range o.satellites() {
		signals = append(signals, s.Downlinks...)
	}
	narrowed := radio.Narrow(signals, wanted)
	if o.Decoder.Format != "" && len(narrowed) > 0 {
		return narrowed
	}
	signals = append(signals, o.links().Signals()...)
	if named, err := o.links().Lookup(o.Link); err == nil {
		signals = append(signals, named.Signals()...) // it may be unchecked
	}
	narrowed = radio.Narrow(signals, wanted)
	if len(narrowed) > 0 {
		return narrowed
	}
	// No satellite has this pair of modulation and link, but it may be named.
	if wanted.Modulation == "" || wanted.Modulation == satcodec.CW {
		return nil
	}
	for i := range signals {
		if signals[i].Modulation != satcodec.CW {
			signals[i].Modulation = wanted.Modulation
		}
	}
	return radio.Narrow(signals, wanted)
}

func (o Options) validateRecording() error {
	r := o.Recording
	switch {
	case r.Rate == 0 && r.Samples != "":
		return layer.Syntax("Samples", fault.None, "no rate", "the rate of the samples too")
	case r.Rate != 0:
		if err := o.rawFormat().Validate(); err != nil {
			return err
		}
	}
	if r.Modulation == "" && r.Baud == 0 && r.Signals == nil {
		return nil
	}
	signals := o.Signals()
	if len(signals) == 0 && r.Signals != nil {
		return layer.New(satcodec.ErrUnknown, "Signals", fault.None, "none with the link, modulation and baud rate asked for", "one of "+listSignals(r.Signals))
	}
	if len(signals) == 0 {
		return layer.New(satcodec.ErrUnknown, "Modulation", fault.None, fault.Quote(r.Modulation), "one that goes with the link")
	}
	return radio.ValidateSignalIn(o.Links, signals[0])
}

func (o Options) rawFormat() audio.Format {
	f := audio.Format{Rate: o.Recording.Rate, Channels: 1, Samples: cmp.Or(o.Recording.Samples, audio.S16)}
	if o.Recording.IQ {
		f.Channels = 2
	}
	return f
}
