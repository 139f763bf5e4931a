package station

import (
	"context"
	"io"
	"iter"
	"sync"

	"github.com/satcodec/satcodec/internal/fault"
)

// A Source is where frames come from: [Paths], a [Stream], a [TNC] or [UDP].
type Source interface {
	// open does what can fail at the start, and returns the function that reads to the end.
	open(*feed) (read func(), err error)
}

// Paths are files and folders, which are read in order, as [Options.Files] reads them.
type Paths []string

func (p Paths) open(f *feed) (func(), error) {
	return func() { f.readFiles(p) }, nil
}

// A Stream is one input, which may be live.
type Stream struct {
	// Name stands in each [Place]. Like a file's name, it may also give the time of reception
	// or the form.
	Name   string
	Reader io.Reader
}

func (s Stream) open(f *feed) (func(), error) {
	if s.Reader == nil {
		return nil, layer.Unfit("Stream.Reader", fault.None, "nil", "a reader")
	}
	return func() { f.input(s.Name).read(s.Reader) }, nil
}

// WithRecording gives one source a Recording of its own, in place of [Options.Recording].
// It is for a receiver whose rate or signals differ from the others'.
func WithRecording(source Source, recording Recording) Source {
	return withRecording{source: source, recording: recording}
}

type withRecording struct {
	source    Source
	recording Recording
}

func (w withRecording) open(f *feed) (func(), error) {
	f.Recording = w.recording
	if err := f.validateRecording(); err != nil {
		return nil, err
	}
	return f.open(w.source)
}

func (f *feed) open(source Source) (read func(), err error) {
	if source == nil {
		return nil, layer.Unfit("Source", fault.None, "nil", "a source")
	}
	return source.open(f)
}

// Receive reads several sources at once, until all have ended or the context does. Their results
// come as they are heard. If a source cannot be opened, as when its port is taken, that is the
// loop's only step and nothing is read.
//
// With [Options.Transfer], packets are joined within each source, never across them.
// [Options.Unique] drops the frames that another source has already given.
func (o Options) Receive(ctx context.Context, sources ...Source) iter.Seq2[*Result, error] {
	return o.run(ctx, func(s *session) error { return s.readAtOnce(sources) })
}

// readAlone reads a source on the loop's goroutine, which saves handing over each result.
func (o Options) readAlone(ctx context.Context, source Source) iter.Seq2[*Result, error] {
	return o.run(ctx, func(s *session) error {
		read, err := source.open(s.newFeed())
		if err == nil {
			read()
		}
		return err
	})
}

func (s *session) readAtOnce(sources []Source) error {
	events := make(chan event, mostEventsAhead)
	var reads []func()
	for _, source := range sources {
		f, abandon := s.newFeed().detach(events)
		defer abandon()
		read, err := f.open(source)
		if err != nil {
			return err
		}
		reads = append(reads, read)
	}
	// The channel is not closed, since a source that was interrupted may yet have a note.
	last, abandon := s.newFeed().detach(events)
	defer abandon()
	ended := false
	go func() {
		runAll(reads)
		last.call(func() { ended = true })
	}()
	for !ended {
		s.take(<-events)
	}
	return nil
}

// runAll runs functions side by side, and waits for them.
func runAll(functions []func()) {
	var running sync.WaitGroup
	for _, function := range functions {
		running.Add(1)
		go func() {
			defer running.Done()
			function()
		}()
	}
	running.Wait()
}
