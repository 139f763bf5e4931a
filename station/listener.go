package station

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
)

// A listener turns what a receiver finds into results.
type listener struct {
	in       *input
	config   radio.ReceiverConfig
	receiver *radio.Receiver
	start    time.Time // of the first sample, if that is known
	morse    *morseReader
	length   time.Duration
}

// listen gives the frames in some samples. Those before an error are kept.
func (in *input) listen(samples *audio.Reader, iq bool, start time.Time) error {
	config, err := in.receiverConfig(samples.Format(), iq)
	if err != nil {
		return err
	}
	receiver, err := radio.NewReceiver(config)
	if err != nil {
		return err
	}
	l := listener{in: in, config: config, receiver: receiver, start: start, morse: newMorseReader(in)}
	in.onSilence = func() { l.take(receiver.Flush()) }
	if err := l.read(samples); err != nil {
		return err
	}
	if receiver.Crowded() {
		const text = "%s: more signals were seen at once than the %d that are followed; -frequency picks one"
		in.emit(event{note: fmt.Sprintf(text, in.name, radio.MaxChannels)})
	}
	if in.count == 0 {
		return l.noFrame()
	}
	if _, skipped := l.triedAndSkipped(); len(skipped) > 0 && in.Recording.Signals != nil {
		in.emit(event{note: in.name + ": " + l.describeSkipped(skipped)})
	}
	return nil
}

func (o *Options) receiverConfig(format audio.Format, iq bool) (radio.ReceiverConfig, error) {
	config := radio.ReceiverConfig{Rate: format.Rate, Signals: o.Signals(), Links: o.Links, Frequency: o.Recording.Frequency}
	config.AnyBaud = o.Recording.Baud == 0 && o.Decoder.Format == "" && o.Recording.Signals == nil
	switch {
	case format.Channels == 2 && iq:
		config.Channels = radio.IQ
	case format.Channels == 2:
		config.Channels = radio.Stereo
	case iq:
		return config, layer.Syntax("IQ", fault.None, "a recording with one channel", "two, for I and Q")
	}
	return config, nil
}

func (l *listener) read(samples *audio.Reader) (err error) {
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
		l.take(l.receiver.Push(buf[:n]))
		l.morse.wait(l.receiver.Silence())
	}
	l.length = time.Duration(count / float64(format.Rate) * float64(time.Second))
	l.take(l.receiver.Close())
	l.morse.flush()
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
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
		l.in.give(&r, f.Err)
	}
}

// noFrame says what was seen in a recording that gave nothing, and what was tried.
func (l *listener) noFrame() error {
	found := fmt.Sprintf("no frame in %.1f s", l.length.Seconds())
	var seen []string
	for _, sighting := range l.receiver.Sightings() {
		seen = append(seen, "a signal "+sighting.String())
	}
	if quote := l.morse.quote(); quote != "" {
		seen = append(seen, "Morse code that is no known beacon: "+quote)
	}
	if len(seen) > 0 {
		found += " (there was " + strings.Join(seen, "; ") + ")"
	}
	return fault.Layer("radio").New(satcodec.ErrUnknown, "", fault.None, found, l.describeSearch())
}

func (l *listener) triedAndSkipped() (tried, skipped []satcodec.Signal) {
	usable := l.receiver.Signals()
	for _, s := range l.config.Signals {
		if slices.Contains(usable, s) {
			tried = append(tried, s)
		} else {
			skipped = append(skipped, s)
		}
	}
	return tried, skipped
}

func (l *listener) describeSkipped(skipped []satcodec.Signal) string {
	return fmt.Sprintf("a rate of %d Hz is too low for %s", l.config.Rate, listSignals(skipped))
}

func (l *listener) describeSearch() string {
	tried, skipped := l.triedAndSkipped()
	text := "one of the signals that were tried: " + listSignals(tried)
	if l.config.AnyBaud {
		text += ", or one like them at another baud rate"
	}
	if len(skipped) > 0 {
		text += "; " + l.describeSkipped(skipped)
	}
	return text
}

// listSignals names a few signals in full, and many by their modulations and rates alone.
func listSignals(signals []satcodec.Signal) string {
	const few = 16
	var names []string
	var links []satcodec.Format
	for _, s := range signals {
		if len(signals) > few && s.Link != "" {
			links = append(links, s.Link)
			s.Link = ""
		}
		if name := strings.TrimSpace(s.String()); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	text := strings.Join(names, ", ")
	if len(links) == 0 {
		return text
	}
	slices.Sort(links)
	return text + " on " + fault.Count(len(slices.Compact(links)), "link")
}
