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

// blockSize is how many numbers are read, and pushed, at a time.
const blockSize = 1 << 14

// A listener turns what a receiver finds into results.
type listener struct {
	in       *input
	format   audio.Format
	config   radio.ReceiverConfig
	receiver *radio.Receiver
	timeAt   func(offset time.Duration) time.Time // nil if the samples have no time
	morse    *morseReader
	pushed   int64 // numbers
}

// listen gives the frames in the samples of a stream. Those before an error are kept.
func (in *input) listen(src *stream, samples *audio.Reader, iq bool, start time.Time) error {
	l, err := in.newListener(samples.Format(), iq, start)
	if err != nil {
		return err
	}
	now := in.Recording.unlessStarted(in.Now)
	if !src.isLive() {
		if now != nil {
			in.note("-start now is not used, since a file is not live")
		}
		return l.close(l.readFile(samples))
	}
	src.progress = nil // it is read on another goroutine from here on
	return l.close(l.readLive(samples, newBacklog(l.format, now)))
}

func (in *input) newListener(format audio.Format, iq bool, start time.Time) (*listener, error) {
	config, err := in.receiverConfig(format, iq)
	if err != nil {
		return nil, err
	}
	receiver, err := radio.NewReceiver(config)
	if err != nil {
		return nil, err
	}
	l := &listener{in: in, format: format, config: config, receiver: receiver, morse: newMorseReader(in)}
	if !start.IsZero() {
		l.timeAt = start.Add
	}
	return l, nil
}

// close gives the last frames. It is told why the samples ended, and returns what went wrong.
func (l *listener) close(end error) error {
	l.take(l.receiver.Close())
	l.morse.flush()
	if end != nil && !errors.Is(end, io.EOF) {
		return end
	}
	if l.receiver.Crowded() {
		l.in.note(fmt.Sprintf("more signals were seen at once than the %d that are followed; -frequency picks one", radio.MaxChannels))
	}
	if l.in.count == 0 {
		return l.noFrame()
	}
	if _, skipped := l.triedAndSkipped(); len(skipped) > 0 && l.in.Recording.Signals != nil {
		l.in.note(l.describeSkipped(skipped))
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

func (l *listener) readFile(samples *audio.Reader) (err error) {
	buf := make([]float32, blockSize)
	for err == nil && !l.in.stopped() {
		var n int
		n, err = samples.Read(buf)
		l.push(buf[:n])
	}
	return err
}

func (l *listener) push(samples []float32) {
	l.tap(samples)
	l.pushed += int64(len(samples))
	l.take(l.receiver.Push(samples))
	l.morse.wait(l.receiver.Silence())
}

func (l *listener) tap(samples []float32) {
	tap := l.in.Recording.Tap
	if tap == nil {
		return
	}
	// The samples are lent, so another goroutine must wait until the loop is done with them.
	tapped := make(chan struct{})
	l.in.call(func() {
		tap(l.in.name, l.format, samples)
		close(tapped)
	})
	select {
	case <-tapped:
	case <-l.in.abandoned:
	}
}

// lengthOf returns how long so many numbers last, of which each channel has one for a sample.
func lengthOf(numbers int64, format audio.Format) time.Duration {
	seconds := float64(numbers) / float64(format.Channels*format.Rate)
	return time.Duration(seconds * float64(time.Second))
}

func (l *listener) take(frames []radio.Frame) {
	for _, f := range frames {
		r := Result{Carrier: f.Carrier, Quality: f.Quality}
		r.Signal, r.Offset = f.Signal.String(), f.Offset.Round(time.Millisecond)
		r.Place = Place{Frame: l.in.count + 1, Offset: r.Offset.Milliseconds(), Unit: satcodec.Millisecond}
		if l.timeAt != nil {
			r.Received = l.timeAt(r.Offset).UTC()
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
	found := fmt.Sprintf("no frame in %.1f s", lengthOf(l.pushed, l.format).Seconds())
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
