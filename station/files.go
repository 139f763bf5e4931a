package station

import (
	"errors"
	"iter"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/radio/audio"
)

// mostEventsAhead bounds what a recording may give while it waits for its turn.
const mostEventsAhead = 4096

// A turn is one file in the order of the output.
type turn struct {
	path   string
	err    error
	events chan event // set if the file is already being read
}

func (s *session) readFiles(paths []string) {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	var workers sync.WaitGroup
	defer func() {
		// If the loop's body panics, the workers would wait for ever to hand over their events.
		s.stop(errStopped)
		workers.Wait()
	}()
	var waiting []turn
	for path, err := range oncePerPair(expand(paths)) {
		t := turn{path: path, err: err}
		if err == nil && s.readsAhead(path) {
			t.events = make(chan event, mostEventsAhead)
			workers.Add(1)
			go func() {
				defer workers.Done()
				s.readAhead(t)
			}()
		}
		waiting = append(waiting, t)
		for isFirstDue(waiting) {
			s.finishTurn(waiting[0])
			waiting = waiting[1:]
		}
		if s.ctx.Err() != nil {
			break
		}
	}
	for _, t := range waiting {
		s.finishTurn(t)
	}
}

// isFirstDue reports whether the first of the waiting files must be finished before another
// is begun: it is not being read ahead, or every core has a file.
func isFirstDue(waiting []turn) bool {
	if len(waiting) == 0 {
		return false
	}
	return waiting[0].events == nil || len(waiting) >= runtime.GOMAXPROCS(0)
}

// expand yields the files that some paths stand for.
func expand(paths []string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for _, path := range paths {
			if path == "-" {
				if !yield(path, nil) {
					return
				}
				continue
			}
			empty := true
			for name, err := range capture.Files(path) {
				empty = false
				if !yield(name, err) {
					return
				}
			}
			if empty && !yield(path, errors.New("the folder holds no file")) {
				return
			}
		}
	}
}

// oncePerPair leaves out the second file of a SigMF pair, since the first stands for both.
func oncePerPair(files iter.Seq2[string, error]) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		covered := map[string]bool{}
		for path, err := range files {
			clean := filepath.Clean(path)
			if err == nil && covered[clean] {
				delete(covered, clean)
				continue
			}
			if metadata, data, ok := audio.SigMFPair(clean); ok && err == nil {
				covered[metadata], covered[data] = clean != metadata, clean != data
			}
			if !yield(path, err) {
				return
			}
		}
	}
}

// readAhead reads a recording on a goroutine of its own.
func (s *session) readAhead(t turn) {
	defer close(t.events)
	in := s.input(t.path)
	in.ahead = true
	in.emit = func(e event) {
		select {
		case t.events <- e:
		case <-s.ctx.Done():
		}
	}
	in.readFile()
}

func (s *session) finishTurn(t turn) {
	in := s.input(t.path)
	switch {
	case t.events != nil:
		s.reading(in.name, 0, 0)
		for e := range t.events {
			s.take(e)
			s.reading(in.name, 0, 0)
		}
		s.ended(in.name)
	case s.ctx.Err() != nil:
	case t.err != nil:
		in.fail(t.err)
	case t.path == "-" && s.Stdin != nil:
		s.input("stdin").read(s.Stdin)
	case t.path == "-":
		s.input("stdin").read(os.Stdin)
	default:
		in.readFile()
	}
}

func (s *session) reading(input string, done, size int64) {
	if s.Trace.Progress != nil {
		s.Trace.Progress(input, done, size)
	}
}
