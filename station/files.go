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

// A turn is one file in the order of the output.
type turn struct {
	path string
	err  error
	// events and abandon are set if the file is already being read.
	events  chan event
	abandon func()
}

func (f *feed) readFiles(paths []string) {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	var waiting []turn
	var workers sync.WaitGroup
	defer func() {
		// If the loop's body panics, the workers would wait for ever to hand over their events.
		for _, t := range waiting {
			t.abandon()
		}
		workers.Wait()
	}()
	finishFirst := func() {
		f.finishTurn(waiting[0])
		waiting[0].abandon()
		waiting = waiting[1:]
	}
	for path, err := range oncePerPair(expand(paths)) {
		t := turn{path: path, err: err, abandon: func() {}}
		if err == nil && f.readsAhead(path) {
			t = f.readAhead(path, &workers)
		}
		waiting = append(waiting, t)
		for isFirstDue(waiting) {
			finishFirst()
		}
		if f.ctx.Err() != nil {
			break
		}
	}
	for len(waiting) > 0 {
		finishFirst()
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

// readAhead starts to read a recording on a goroutine of its own.
func (f *feed) readAhead(path string, workers *sync.WaitGroup) turn {
	events := make(chan event, mostEventsAhead)
	ahead, abandon := f.detach(events)
	workers.Add(1)
	go func() {
		defer workers.Done()
		defer close(events)
		ahead.input(path).readFile()
	}()
	return turn{path: path, events: events, abandon: abandon}
}

func (f *feed) finishTurn(t turn) {
	in := f.input(t.path)
	switch {
	case t.events != nil:
		f.reading(in.name, 0, 0)
		for e := range t.events {
			f.emit(e)
			f.reading(in.name, 0, 0)
		}
	case f.ctx.Err() != nil:
	case t.err != nil:
		in.fail(t.err)
	case t.path == "-" && f.Stdin != nil:
		f.input("stdin").read(f.Stdin)
	case t.path == "-":
		f.input("stdin").read(os.Stdin)
	default:
		in.readFile()
	}
}
