package main

import (
	"bufio"
	"bytes"
	"errors"
	"flag"
	"io"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
)

// An item is what an input gives: a frame, a beacon from text, or an error.
type item struct {
	data   []byte
	beacon *origami.Beacon
	err    error

	name        string
	place       capture.Place
	symbol      int64 // the position in a link's stream
	link        satcodec.Format
	corrections int
	received    time.Time
}

func (i *item) where() string {
	if i.link != "" && i.place.Frame > 0 {
		return i.name + ": frame " + strconv.Itoa(i.place.Frame) + " at symbol " + strconv.FormatInt(i.symbol, 10)
	}
	return i.place.In(i.name)
}

// An input is the flags that say where frames come from, which decode and
// frames share.
type input struct {
	linkFlags
	form      capture.Form
	dates     string
	tnc       string
	cw        origami.Decoder
	satellite satcodec.Format
	// handle takes each item, and ended, if set, the name of each input after its last.
	handle func(*item)
	ended  func(name string)
}

func (in *input) declare(flags *flag.FlagSet) {
	in.linkFlags.declare(flags, "read channel symbols of this `link`")
	choiceFlag(flags, &in.form, "from", "take the input as this `form`, whatever it looks like", capture.Forms()...)
	choiceFlag(flags, &in.dates, "dates", "the `order` of dates such as 01/02/2026", "dmy", "mdy")
	flags.StringVar(&in.tnc, "kiss-tcp", "", "read a live TNC at `HOST:PORT`, and reconnect if it goes away")
	flags.BoolVar(&in.cw.Wide, "beacon24", false, "take OrigamiSat-1 beacons as 24 bytes, not 23")
}

func (in *input) read(j *job, paths []string) error {
	if err := in.check(); err != nil {
		return err
	}
	read := func(s *source) error {
		if in.ended != nil {
			defer in.ended(s.name)
		}
		if in.link != "" {
			return in.readSymbols(s, in.handle)
		}
		return in.readCapture(s)
	}
	switch {
	case in.link != "" && in.form != "":
		return misusef("-link reads symbols, so it does not go with -from")
	case in.tnc == "":
		return j.eachSource(paths, read)
	case len(paths) > 0 || in.link != "" || in.form != "":
		return misusef("-kiss-tcp does not go with files, -link or -from")
	}
	if in.ended != nil {
		defer in.ended(in.tnc)
	}
	return j.readTNC(in.tnc, in.handle)
}

func (in *input) readCapture(s *source) error {
	r := capture.NewReader(s)
	r.Form, r.Name, r.IsText = in.form, s.name, detect.IsCW
	r.Dates = map[string]capture.DateOrder{"dmy": capture.DayFirst, "mdy": capture.MonthFirst}[in.dates]
	if stream, err := r.Unframed(); err != nil {
		return err
	} else if stream != nil && in.isPainaniStream(stream) {
		return in.readPainani(s.name, stream)
	}
	items := 0
	var it item
	for record, err := r.Next(); !errors.Is(err, io.EOF); {
		if err == nil && record.IsText {
			text := &textRun{r: r, record: record}
			items += in.readCW(s.name, text)
			record, err = text.record, text.err
			continue
		}
		if it = (item{name: s.name, place: r.Place(), err: err}); err == nil {
			it.data, it.received = record.Data, record.Time
		} else if !errors.As(err, new(*satcodec.Error)) {
			return err
		}
		items++
		in.handle(&it)
		record, err = r.Next()
	}
	if items == 0 {
		return noFrame("text with no frame", "lines of hex, a hex dump, a SatNOGS export, JSON or CW beacons")
	}
	return nil
}

func noFrame(found, want string) error {
	return &satcodec.Error{Kind: satcodec.ErrUnknown, Layer: "capture", Offset: satcodec.NoOffset, Found: found, Want: want}
}

// isPainaniStream reports whether a raw file is not one frame, but has Painani-2
// frames in it.
func (in *input) isPainaniStream(stream *bufio.Reader) bool {
	if in.satellite != "" && in.satellite != painani.Format {
		return false
	}
	head, _ := stream.Peek(capture.MaxFrame) // the read that follows meets any error
	if _, err := detect.Decode(head); err == nil {
		return false
	}
	_, err := painani.NewScanner(bytes.NewReader(head)).Next()
	return err == nil
}

func (in *input) readPainani(name string, stream io.Reader) error {
	s := painani.NewScanner(stream)
	for n := 1; ; n++ {
		frame, err := s.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		in.handle(&item{data: frame, name: name, place: capture.Place{Frame: n, Offset: s.Offset()}})
	}
}

func (in *input) readCW(name string, text *textRun) (items int) {
	first := text.r.Place().Line
	text.line = first
	for s := in.cw.NewScanner(text); ; items++ {
		beacon, err := s.Next()
		if errors.Is(err, io.EOF) {
			return items
		}
		if e := new(satcodec.Error); errors.As(err, &e) {
			e.Offset = satcodec.NoOffset // the line says where
		}
		in.handle(&item{beacon: beacon, err: err, name: name, place: capture.Place{Line: first + s.Line() - 1}})
	}
}

// A textRun reads lines of text for as long as a capture gives them, each on its
// own line number. It ends holding the record or error that comes after them.
type textRun struct {
	r       *capture.Reader
	record  *capture.Record
	err     error
	line    int // that the next byte is on
	spent   bool
	pending []byte
}

func (t *textRun) Read(p []byte) (int, error) {
	if len(t.pending) == 0 {
		if t.spent {
			t.record, t.err = t.r.Next()
			t.spent = false
		}
		if t.err != nil || !t.record.IsText {
			return 0, io.EOF
		}
		if t.line++; t.line <= t.r.Place().Line {
			t.pending = []byte("\n")
		} else {
			t.pending, t.spent = append(bytes.Clone(t.record.Data), '\n'), true
		}
	}
	n := copy(p, t.pending)
	t.pending = t.pending[n:]
	return n, nil
}
