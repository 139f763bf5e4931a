package station

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
)

const (
	// idleTime is how long a live input must be silent to count as idle.
	idleTime = 200 * time.Millisecond
	// idleTimeWithFrame takes its place while a whole frame is held back.
	idleTimeWithFrame = 10 * time.Millisecond
	// silenceTime takes its place for samples. It outlasts the pauses between an SDR's buffers.
	silenceTime = time.Second
)

// errIdle tells a reader that a live input has nothing more for now. It comes once in
// each pause, and reading goes on after it.
var errIdle = fmt.Errorf("the input is idle: %w", os.ErrDeadlineExceeded)

// A finalError ends an input, even if it is a deadline that the caller set.
type finalError struct{ error }

func (finalError) Timeout() bool   { return false }
func (e finalError) Unwrap() error { return e.error }

// A source is an open input. It reports pauses, and gives up when the context ends.
type source struct {
	in         *input
	r          io.Reader
	done, size int64 // size is 0 unless it is a regular file

	unread  []byte // has been read from r
	err     error  // comes after that
	buf     []byte
	pending chan readResult // a read that is under way
	idle    bool
	quiet   bool // it is read on a goroutine that must not call the trace
	// converted says that a converter reads it, on a goroutine that must not touch the input at all.
	converted bool
}

type readResult struct {
	n   int
	err error
}

func (in *input) newSource(r io.Reader) *source {
	s := &source{in: in, r: r, quiet: in.ahead}
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			s.size = info.Size()
		}
	}
	return s
}

// peek returns the first n bytes, or fewer if the input ends or pauses after a line.
func (s *source) peek(n int) ([]byte, error) {
	const lineOrFrameEnds = "\r\n\xC0" // the last is KISS's
	var start []byte
	buf := make([]byte, 4096)
	for len(start) < n {
		read, err := s.Read(buf)
		start = append(start, buf[:read]...)
		if errors.Is(err, io.EOF) {
			break
		}
		paused := errors.Is(err, errIdle)
		if paused && bytes.ContainsAny(start, lineOrFrameEnds) {
			break
		}
		if err != nil && !paused {
			return nil, err
		}
	}
	s.unread = append(start, s.unread...)
	s.idle = false
	return start, nil
}

func (s *source) Read(p []byte) (int, error) {
	if len(s.unread) == 0 && s.err == nil {
		if !s.quiet {
			s.in.reading(s.in.name, s.done, s.size)
		}
		if s.size > 0 {
			return s.readFile(p)
		}
		if err := s.wait(); err != nil {
			return 0, err
		}
	}
	if len(s.unread) == 0 {
		return 0, s.err
	}
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

func (s *source) readFile(p []byte) (int, error) {
	if err := s.in.ctx.Err(); err != nil {
		return 0, finalError{err}
	}
	n, err := s.r.Read(p)
	s.done += int64(n)
	return n, err
}

// wait reads from a pipe or a terminal. Such a read cannot be interrupted, so it runs
// on a goroutine that can be abandoned.
func (s *source) wait() error {
	if s.pending == nil {
		s.start()
	}
	ctx := s.in.ctx
	patience := idleTime
	switch {
	case ctx.Err() != nil || s.converted:
	case s.in.onSilence != nil:
		patience = silenceTime
	case s.in.holdsFrame:
		patience = idleTimeWithFrame
	}
	pause := time.NewTimer(patience)
	defer pause.Stop()
	if s.idle {
		pause.Stop()
	}
	if ctx.Err() == nil {
		select {
		case result := <-s.pending:
			s.finish(result)
			return nil
		case <-pause.C:
			s.idle = true
			return errIdle
		case <-ctx.Done():
		}
	}
	// An input that was idle when it was interrupted has ended, so its last frame is
	// whole. One that was still flowing may have stopped in the middle of a frame.
	s.err = io.EOF
	if errors.Is(context.Cause(ctx), errStopped) {
		s.err = finalError{ctx.Err()}
	} else if !s.idle {
		select {
		case result := <-s.pending:
			if result.n > 0 {
				s.err = finalError{ctx.Err()}
			}
		case <-pause.C:
		}
	}
	return nil
}

func (s *source) start() {
	if s.buf == nil {
		s.buf = make([]byte, 1<<16)
	}
	results := make(chan readResult, 1)
	s.pending = results
	go func(r io.Reader, buf []byte) {
		n, err := r.Read(buf)
		results <- readResult{n, err}
	}(s.r, s.buf)
}

func (s *source) finish(result readResult) {
	s.pending, s.idle = nil, false
	s.unread, s.err = s.buf[:result.n], result.err
	if fault.IsTimeout(s.err) {
		s.err = finalError{s.err}
	}
}

// A patientSource hides the pauses from a reader that has no use for them.
type patientSource struct{ *source }

func (p patientSource) Read(b []byte) (int, error) {
	for {
		n, err := p.source.Read(b)
		if !errors.Is(err, errIdle) {
			return n, err
		}
		if !p.converted && p.in.onSilence != nil {
			p.in.onSilence()
		}
	}
}
