// Package exchange sends frames and waits for others, under a context. It serves the
// clients that hold a dialogue with a satellite.
package exchange

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/fault"
)

// ErrSilent says that no frame came in time.
var ErrSilent = errors.New("the link fell silent")

// DefaultSilence is how long a client waits for a reply, unless it is told otherwise.
const DefaultSilence = 10 * time.Second

// A Link carries whole frames. Streams cannot be interrupted, so each read and write
// runs on a goroutine, which ends when the call does or the stream is closed.
type Link struct {
	Read  func() ([]byte, error)
	Write func(frame []byte) error

	pending chan arrival // a read that is under way
}

type arrival struct {
	frame []byte
	err   error
}

// KISS returns a link over a TNC. It passes over damaged frames, and the TNC's own.
func KISS(tnc io.ReadWriter) *Link {
	r, w := kiss.NewReader(tnc), kiss.NewWriter(tnc)
	read := func() ([]byte, error) {
		for {
			f, err := r.Next()
			if err == nil && f.Command == kiss.Data {
				return f.Data, nil
			}
			if err != nil && fault.As(err) == nil {
				return nil, err
			}
		}
	}
	return &Link{Read: read, Write: func(frame []byte) error { return w.Write(&kiss.Frame{Data: frame}) }}
}

// Send writes a frame.
func (l *Link) Send(ctx context.Context, frame []byte) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() { done <- l.Write(frame) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Receive returns the next frame, which is the caller's to keep, or [ErrSilent] at the deadline.
func (l *Link) Receive(ctx context.Context, deadline time.Time) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if l.pending == nil {
		pending := make(chan arrival, 1)
		l.pending = pending
		go func() {
			frame, err := l.Read()
			pending <- arrival{bytes.Clone(frame), err}
		}()
	}
	timer := time.NewTimer(time.Until(deadline))
	defer timer.Stop()
	select {
	case a := <-l.pending:
		l.pending = nil
		if errors.Is(a.err, io.EOF) {
			return nil, fmt.Errorf("the other end hung up: %w", io.ErrUnexpectedEOF)
		}
		return a.frame, a.err
	case <-timer.C:
		return nil, ErrSilent
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
