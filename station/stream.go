package station

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
)

// pauseTime is how long a live input must give nothing to have paused.
const pauseTime = 200 * time.Millisecond

// A finalError ends an input, even if it is a deadline that the caller set.
type finalError struct{ error }

func (finalError) Timeout() bool   { return false }
func (e finalError) Unwrap() error { return e.error }

// A stream is an open input. It is an ordinary reader that ends when its context does, and that
// can be asked whether it has paused.
type stream struct {
	ctx        context.Context
	r          io.Reader
	done, size int64                  // size is 0 unless it is a regular file
	progress   func(done, size int64) // if set, is called before r is read

	unread []byte // has been read from r
	err    error  // comes after that

	// A read of a pipe or a terminal cannot be interrupted, so it runs on a goroutine that can
	// be abandoned.
	buf     []byte
	pending chan readResult
	since   time.Time // when that read began
}

type readResult struct {
	n   int
	err error
}

func newStream(ctx context.Context, r io.Reader) *stream {
	s := &stream{ctx: ctx, r: r}
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			s.size = info.Size()
		}
	}
	return s
}

// isLive reports whether a read may have to wait.
func (s *stream) isLive() bool { return s.size == 0 }

func (s *stream) isReady() bool { return len(s.unread) > 0 || s.err != nil }

func (s *stream) Read(p []byte) (int, error) {
	if !s.isReady() && !s.isLive() {
		return s.readFile(p)
	}
	if !s.isReady() {
		s.wait(nil)
	}
	if len(s.unread) == 0 {
		return 0, s.err
	}
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

// pauses waits for more of the input, and reports whether none came in so long.
func (s *stream) pauses(patience time.Duration) bool {
	if s.isReady() || !s.isLive() {
		return false
	}
	timer := time.NewTimer(patience)
	defer timer.Stop()
	return !s.wait(timer.C)
}

// peek returns the first n bytes, or fewer if the input ends or pauses after a line.
func (s *stream) peek(n int) ([]byte, error) {
	const lineOrFrameEnds = "\r\n\xC0" // the last is KISS's
	var start []byte
	buf := make([]byte, 4096)
	for len(start) < n {
		if bytes.ContainsAny(start, lineOrFrameEnds) && s.pauses(pauseTime) {
			break
		}
		read, err := s.Read(buf)
		start = append(start, buf[:read]...)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
	}
	s.unread = append(start, s.unread...)
	return start, nil
}

func (s *stream) report() {
	if s.progress != nil {
		s.progress(s.done, s.size)
	}
}

func (s *stream) readFile(p []byte) (int, error) {
	s.report()
	if err := s.ctx.Err(); err != nil {
		return 0, finalError{err}
	}
	n, err := s.r.Read(p)
	s.done += int64(n)
	return n, err
}

// wait waits for a read of a live input, and reports false if the timeout came first.
func (s *stream) wait(timeout <-chan time.Time) bool {
	s.report()
	if s.pending == nil {
		s.start()
	}
	if s.ctx.Err() == nil {
		select {
		case result := <-s.pending:
			s.finish(result)
			return true
		case <-timeout:
			return false
		case <-s.ctx.Done():
		}
	}
	s.err = s.interruption()
	return true
}

// interruption returns how a live input ends with its context. One that had paused has simply
// ended, so its last frame is whole. One that was still flowing may have stopped inside a frame.
func (s *stream) interruption() error {
	cut := finalError{s.ctx.Err()}
	if errors.Is(context.Cause(s.ctx), errStopped) {
		return cut
	}
	select {
	case result := <-s.pending:
		if result.n > 0 {
			return cut
		}
	case <-time.After(pauseTime - time.Since(s.since)):
	}
	return io.EOF
}

func (s *stream) start() {
	if s.buf == nil {
		s.buf = make([]byte, 1<<16)
	}
	results := make(chan readResult, 1)
	s.pending, s.since = results, time.Now()
	go func(r io.Reader, buf []byte) {
		n, err := r.Read(buf)
		results <- readResult{n, err}
	}(s.r, s.buf)
}

func (s *stream) finish(result readResult) {
	s.pending = nil
	s.unread, s.err = s.buf[:result.n], result.err
	if fault.IsTimeout(s.err) {
		s.err = finalError{s.err}
	}
}
