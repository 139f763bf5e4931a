package station

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio/audio"
)

// readRecording reads a kind of sound file, or samples with no header if kind is "".
func (in *input) readRecording(src *stream, kind audio.Kind) error {
	if kind == "" {
		return in.readHeaderless(src, in.layout())
	}
	samples, err := in.openSound(src, kind)
	if err != nil {
		return err
	}
	defer samples.Close()
	return in.listen(src, samples, in.Recording.IQ, in.startTime(samples.Start()))
}

func (in *input) openSound(src *stream, kind audio.Kind) (*audio.Reader, error) {
	if kind == audio.WAV {
		return audio.NewReader(src)
	}
	src.progress = nil // the converter reads it on another goroutine
	return audio.Convert(in.ctx, src, kind)
}

func (in *input) isHeaderless() bool { return in.Recording.Rate > 0 || in.hasHeaderlessName() }

func (in *input) hasHeaderlessName() bool {
	_, isIQ := audio.LayoutInName(in.path)
	_, _, isSigMF := audio.SigMFPair(in.path)
	return isIQ || isSigMF
}

// layout describes samples with no header by the options, and where they are silent, by the name.
func (in *input) layout() audio.Layout {
	layout, ok := audio.LayoutInName(in.path)
	if !ok {
		return audio.Layout{Format: in.rawFormat()}
	}
	layout.Format.Rate = cmp.Or(in.Recording.Rate, layout.Format.Rate)
	layout.Format.Samples = cmp.Or(in.Recording.Samples, layout.Format.Samples)
	return layout
}

func (in *input) readHeaderless(src *stream, layout audio.Layout) error {
	if layout.Format.Rate == 0 {
		return layer.Syntax("Rate", fault.None, "samples that do not state their rate", "the samples a second: give them with -rate")
	}
	samples, err := layout.NewReader(src)
	if err != nil {
		return err
	}
	return in.listen(src, samples, in.Recording.IQ || layout.Format.Channels == 2, in.startTime(samples.Start()))
}

// isSigMF reports whether the input is to be read by its SigMF metadata. Options that say
// all about the data file come first, which is a way around metadata that is refused.
func (in *input) isSigMF() bool {
	_, data, ok := audio.SigMFPair(in.path)
	isDescribed := in.path == data && in.Recording.Samples != ""
	return ok && !isDescribed && in.Form == "" && in.Symbols == ""
}

func (in *input) readSigMF() error {
	metadataPath, dataPath, _ := audio.SigMFPair(in.path)
	metadata, err := openOfPair(metadataPath)
	if err != nil {
		return err
	}
	defer metadata.Close()
	layout, err := audio.ReadSigMF(in.newStream(metadata), in.Recording.Rate)
	if err != nil {
		return err
	}
	data, err := openOfPair(dataPath)
	if err != nil {
		return err
	}
	defer data.Close()
	return in.readHeaderless(in.newStream(data), layout)
}

// openOfPair has the path in its error, since that need not be the one that was named.
func openOfPair(path string) (*os.File, error) {
	f, err := os.Open(path)
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		return nil, fmt.Errorf("a SigMF recording has two files, and %s cannot be opened: %w", fault.Path(path), pathErr.Err)
	}
	return f, err
}

// startTime returns the time of a recording's first sample, or the zero time. inside is
// the time that the file itself states.
func (in *input) startTime(inside time.Time) time.Time {
	given := in.Recording.Start
	if !given.IsZero() && capture.TimeInName(in.path).IsZero() {
		return given
	}
	if given.IsZero() && !inside.IsZero() {
		return inside
	}
	named, isLocal := audio.TimeInName(in.path)
	_, statesZone, _ := capture.TimeInNameInZone(in.path, nil) // timeInName reports any error
	switch {
	case named.IsZero() || statesZone:
		return cmp.Or(in.timeInName(), given)
	case isLocal:
		return in.fromLocalClock(named)
	case !given.IsZero():
		in.note("-start is not used, since the name has a time, " + named.Format(time.RFC3339))
	}
	return named
}

// fromLocalClock returns the time at which the station's clock had a reading.
func (in *input) fromLocalClock(reading time.Time) time.Time {
	if in.Zone == nil {
		in.note("the time in its name is local, and UTC is assumed; give the zone with -zone")
		return reading
	}
	// Package capture knows the readings that a change to or from summer time skips or repeats.
	t, _, err := capture.TimeInNameInZone(reading.Format(time.DateTime), in.Zone)
	if err != nil {
		in.note("the time in its name is not used: " + err.Error())
	}
	return t
}
