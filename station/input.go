package station

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
)

// An input is one file or stream that is being read.
type input struct {
	*feed
	path   string
	name   string // the path, safe to print
	reused Result
	count  int // of its frames and failures
	isLive bool
}

func (f *feed) input(path string) *input {
	return &input{feed: f, path: path, name: fault.Path(path)}
}

// note tells the trace something about the input.
func (in *input) note(text string) {
	in.call(func() { in.loop.note(in.name + ": " + text) })
}

// give emits a frame, or the failure in its place.
func (in *input) give(r *Result, err error) {
	r.Place.Input = in.name
	if in.isLive && in.Now != nil && r.Received.IsZero() {
		r.Received = timeOfArrival(in.Now)
	}
	in.count++
	in.emit(event{result: r, err: err})
}

func timeOfArrival(now func() time.Time) time.Time { return now().UTC().Truncate(time.Millisecond) }

// fail reports that the input as a whole failed, unless the reading was stopped.
func (in *input) fail(err error) {
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err // the place has the name
	}
	if err != nil && in.ctx.Err() == nil {
		in.emit(event{result: &Result{Place: Place{Input: in.name}}, err: err, ofInput: true})
	}
}

func (in *input) readFile() {
	if in.isSigMF() {
		in.fail(in.readSigMF())
		in.end()
		return
	}
	f, err := open(in.ctx, in.path)
	if err != nil {
		in.fail(err)
		return
	}
	defer f.Close()
	in.read(f)
}

// open is [os.Open], but gives up when the context ends. Opening a named pipe waits for its writer.
func open(ctx context.Context, path string) (*os.File, error) {
	info, err := os.Stat(path)
	if err != nil || info.Mode()&fs.ModeNamedPipe == 0 {
		return os.Open(path)
	}
	var f *os.File
	opened := make(chan struct{})
	go func() {
		f, err = os.Open(path)
		close(opened)
	}()
	select {
	case <-opened:
		return f, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (in *input) read(r io.Reader) {
	src := in.newStream(r)
	in.isLive = src.isLive()
	in.fail(in.dispatch(src))
	in.end()
}

func (in *input) newStream(r io.Reader) *stream {
	s := newStream(in.ctx, r)
	s.progress = func(done, size int64) { in.reading(in.name, done, size) }
	return s
}

func (in *input) end() {
	in.call(func() { in.loop.ended(in.name) })
}

// dispatch reads the input as what its first bytes and the options show it to be.
func (in *input) dispatch(src *stream) error {
	if in.Edited {
		start, err := src.peek(editedHeadSize)
		if err != nil {
			return err
		}
		if in.isEdited(start) {
			return in.readEdited(src)
		}
	}
	if in.Form == "" && in.Symbols == "" {
		start, err := src.peek(audio.SignatureSize)
		if err != nil {
			return err
		}
		if err := audio.CheckUnpacked(in.path, start); err != nil {
			return err
		}
		kind := in.recordingKind(start)
		startsAsRecording := kind != "" && !in.loop.hasValidChecksum(start)
		if startsAsRecording || in.isHeaderless() {
			return in.readRecording(src, kind)
		}
	}
	if in.Link != "" {
		return in.readSymbols(src)
	}
	return in.readCapture(src)
}

// recordingKind returns the kind of recording that the input's first bytes show, or "".
func (in *input) recordingKind(start []byte) audio.Kind {
	kind := audio.Identify(start)
	hasTag := bytes.HasPrefix(start, []byte("ID3"))
	if kind == audio.MP3 && !hasTag && (!audio.HasRecordingName(in.path) || in.hasHeaderlessName()) {
		return "" // its eleven bits of sync are too few to go by
	}
	return kind
}

func noFrame(found, want string) error {
	return fault.Layer("capture").New(satcodec.ErrUnknown, "", fault.None, found, want)
}

func (in *input) readSymbols(src io.Reader) error {
	l, err := in.links().Lookup(in.Link)
	if err != nil {
		return err
	}
	symbols := radio.NewSymbolReader(src, radio.LinkOf(l), in.Symbols)
	for {
		f, err := symbols.Next()
		switch {
		case err == nil:
			r := &Result{Frame: f.Data, Place: Place{Frame: in.count + 1, Offset: f.Position, Unit: Symbol}}
			r.Link, r.Corrections = in.Link, f.Corrections
			in.give(r, f.Err)
		case fault.As(err) != nil:
			in.give(new(Result), err)
		case !errors.Is(err, io.EOF):
			return err
		case in.count == 0 && in.ctx.Err() == nil:
			in.give(new(Result), noFrame(fmt.Sprintf("no frame in %d symbols", symbols.Count()),
				"those of the "+string(in.Link)+" link, of the type that -symbols names"))
		default:
			return nil
		}
	}
}
