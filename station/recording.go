package station

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
)

// Recording says how recordings are demodulated. The zero Recording tries every
// signal of the satellites, and the common ones of others.
type Recording struct {
	// Modulation and Baud narrow the search, as [Options.Link] and the decoder's
	// Format do. Any baud rate may be named. BPSK stands for DBPSK too.
	Modulation satcodec.Modulation
	Baud       float64
	// IQ takes two channels as I and Q. Otherwise, two channels that are not copies of
	// one another are tried both as IQ and as audio.
	IQ bool
	// Rate, if set, is the rate of samples that have no header. Samples is their type.
	Rate    int
	Samples audio.SampleType
	// Start is the time of the first sample, where the file's name has none. If it has one,
	// a note says so.
	Start time.Time
	// Tap, if set, is given the samples as they are read. Two channels take turns.
	// Recordings are then read one at a time.
	Tap func(input string, format audio.Format, samples []float32)
}

var recordingExtensions = []string{".wav", ".wave", ".rf64", ".ogg", ".oga", ".opus", ".flac", ".mp3"}

func hasRecordingName(path string) bool {
	return slices.Contains(recordingExtensions, strings.ToLower(filepath.Ext(path)))
}

// readsAhead reports whether a file is worth a goroutine of its own.
func (o *Options) readsAhead(path string) bool {
	isRecording := hasRecordingName(path) || o.Recording.Rate != 0
	if !isRecording || o.Recording.Tap != nil || o.Edited {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// Signals returns the signals that a recording is searched for.
func (o Options) Signals() []satcodec.Signal {
	var signals []satcodec.Signal
	for _, s := range o.satellites() {
		signals = append(signals, s.Downlinks...)
	}
	wanted := satcodec.Signal{Modulation: o.Recording.Modulation, Baud: o.Recording.Baud, Link: o.Link}
	narrowed := radio.Narrow(signals, wanted)
	if o.Decoder.Format != "" && len(narrowed) > 0 {
		return narrowed
	}
	signals = append(signals, radio.CommonSignals()...)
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
	if r.Modulation == "" && r.Baud == 0 {
		return nil
	}
	signals := o.Signals()
	if len(signals) == 0 {
		return layer.New(satcodec.ErrUnknown, "Modulation", fault.None, fault.Quote(r.Modulation), "one that goes with the link")
	}
	return radio.ValidateSignal(signals[0])
}

func (o Options) rawFormat() audio.Format {
	f := audio.Format{Rate: o.Recording.Rate, Channels: 1, Samples: cmp.Or(o.Recording.Samples, audio.S16)}
	if o.Recording.IQ {
		f.Channels = 2
	}
	return f
}

func (in *input) openRecording(source *source, kind audio.Kind) (*audio.Reader, error) {
	src := patientSource{source}
	switch kind {
	case "":
		return audio.NewRawReader(src, in.rawFormat())
	case audio.WAV:
		return audio.NewReader(src)
	}
	source.quiet = true // the converter reads it on another goroutine
	return audio.Convert(in.ctx, src, kind)
}

func (in *input) readRecording(src *source, kind audio.Kind) error {
	samples, err := in.openRecording(src, kind)
	if err != nil {
		return err
	}
	defer samples.Close()
	format := samples.Format()
	config := radio.ReceiverConfig{Rate: format.Rate, Signals: in.Signals(), AnyBaud: in.Recording.Baud == 0 && in.Decoder.Format == ""}
	switch {
	case format.Channels == 2 && in.Recording.IQ:
		config.Channels = radio.IQ
	case format.Channels == 2:
		config.Channels = radio.Stereo
	case in.Recording.IQ:
		return layer.Syntax("IQ", fault.None, "a recording with one channel", "two, for I and Q")
	}
	receiver, err := radio.NewReceiver(config)
	if err != nil {
		return err
	}
	l := listener{in: in, start: cmp.Or(in.timeInName(), in.Recording.Start)}
	l.morse = newMorseReader(in)
	length, err := l.listen(samples, receiver)
	if err == nil && in.count == 0 {
		return noSignal(receiver, config, length)
	}
	return err
}

// noSignal says what was tried on a recording that gave nothing.
func noSignal(receiver *radio.Receiver, config radio.ReceiverConfig, length time.Duration) error {
	var tried, skipped []string
	for _, s := range config.Signals {
		if slices.Contains(receiver.Signals(), s) {
			tried = append(tried, s.String())
		} else {
			skipped = append(skipped, s.String())
		}
	}
	want := "one of the signals that were tried: " + strings.Join(tried, ", ")
	if len(skipped) > 0 {
		want += fmt.Sprintf("; a rate of %d Hz is too low for %s", config.Rate, strings.Join(skipped, ", "))
	}
	return fault.Layer("radio").New(satcodec.ErrUnknown, "", fault.None, fmt.Sprintf("no frame in %.1f s", length.Seconds()), want)
}

// A listener turns what a receiver finds into results.
type listener struct {
	in    *input
	start time.Time
	morse *morseReader
}

// listen returns the length of the recording. The frames before an error are kept.
func (l *listener) listen(samples *audio.Reader, receiver *radio.Receiver) (length time.Duration, err error) {
	format := samples.Format()
	buf := make([]float32, 1<<14)
	count := 0.0
	for err == nil && !l.in.stopped() {
		var n int
		n, err = samples.Read(buf)
		if tap := l.in.Recording.Tap; tap != nil {
			tap(l.in.name, format, buf[:n])
		}
		count += float64(n / format.Channels)
		length = time.Duration(count / float64(format.Rate) * float64(time.Second))
		l.take(receiver.Push(buf[:n]))
		l.morse.wait(receiver.Silence())
	}
	l.take(receiver.Close())
	l.morse.flush()
	if errors.Is(err, io.EOF) {
		return length, nil
	}
	return length, err
}

func (l *listener) take(frames []radio.Frame) {
	for _, f := range frames {
		r := Result{Carrier: f.Carrier, Quality: f.Quality}
		r.Signal, r.Offset = f.Signal.String(), f.Offset.Round(time.Millisecond)
		r.Place = Place{Frame: l.in.count + 1, Offset: r.Offset.Milliseconds(), Unit: satcodec.Millisecond}
		if !l.start.IsZero() {
			r.Received = l.start.Add(r.Offset).UTC()
		}
		if f.Signal.Modulation == satcodec.CW {
			l.morse.take(f, r)
			continue
		}
		r.Frame, r.Link, r.Corrections = f.Data, f.Signal.Link, f.Corrections
		l.in.give(&r, nil)
	}
}
