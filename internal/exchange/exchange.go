// Package exchange sends frames and waits for others, under a context. It serves the
// clients that hold a dialogue with a satellite, and keeps that dialogue in order.
package exchange

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/fault"
)

// ErrSilent says that no frame came in time.
var ErrSilent = errors.New("the link fell silent")

var errHungUp = fmt.Errorf("the other end hung up: %w", io.ErrUnexpectedEOF)

// DefaultSilence is how long a client waits for a reply, unless it is told otherwise.
const DefaultSilence = 10 * time.Second

// A NextFrame returns the next frame of a stream, which is valid until the next call.
type NextFrame func() ([]byte, error)

// A Link carries whole frames. Streams cannot be interrupted, so each read and write
// runs on a goroutine, which ends when the call does or the stream is closed.
type Link struct {
	// Port is the port of a TNC that frames are sent on. Those of every port are received.
	Port uint8
	// Split, if set, returns the parts of a frame, which are then received in its place. A frame
	// that has none is received as nil.
	Split func(frame []byte) [][]byte

	stream io.Reader
	scan   func(io.Reader) NextFrame
	write  func(frame []byte) error

	next    NextFrame
	pending chan arrival // a read that is under way
	parts   [][]byte     // of the last frame, and not received yet
	script  [][]byte     // see [Link.takeAsScript]
	history history
}

type arrival struct {
	frame []byte
	err   error
}

// Stream returns a link over a radio that passes bytes as they are. scan finds the frames in them.
func Stream(radio io.ReadWriter, scan func(io.Reader) NextFrame) *Link {
	write := func(frame []byte) error {
		_, err := radio.Write(frame)
		return err
	}
	return &Link{stream: radio, scan: scan, write: write, next: scan(radio)}
}

// KISS returns a link over a TNC. It passes over damaged frames, and the TNC's own.
func KISS(tnc io.ReadWriter) *Link {
	link := Stream(tnc, scanKISS)
	w := kiss.NewWriter(tnc)
	link.write = func(frame []byte) error { return w.Write(&kiss.Frame{Port: link.Port, Data: frame}) }
	return link
}

func scanKISS(tnc io.Reader) NextFrame {
	r := kiss.NewReader(tnc)
	return func() ([]byte, error) {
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
}

// Send writes a frame at once. A command that has replies goes through [Link.Ask].
func (l *Link) Send(ctx context.Context, frame []byte) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() { done <- l.write(frame) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Receive returns the next frame, which is the caller's to keep, or [ErrSilent] at the deadline.
func (l *Link) Receive(ctx context.Context, deadline time.Time) ([]byte, error) {
	defer func() { l.history.listenedUntil = time.Now() }()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(l.script) > 0 {
		return takeFirst(&l.script), nil
	}
	if len(l.parts) > 0 {
		return takeFirst(&l.parts), nil
	}
	l.startRead()
	timer := time.NewTimer(time.Until(deadline))
	defer timer.Stop()
	select {
	case a := <-l.pending:
		l.pending = nil
		if errors.Is(a.err, io.EOF) {
			l.next = l.scan(l.stream) // a stream in memory may have more after the next command
			return nil, errHungUp
		}
		if a.err != nil || l.Split == nil {
			return a.frame, a.err
		}
		l.parts = l.Split(a.frame)
		return takeFirst(&l.parts), nil
	case <-timer.C:
		return nil, ErrSilent
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// takeFirst returns nil for an empty queue.
func takeFirst(queue *[][]byte) []byte {
	if len(*queue) == 0 {
		return nil
	}
	first := (*queue)[0]
	*queue = (*queue)[1:]
	return first
}

func (l *Link) startRead() {
	if l.pending != nil {
		return
	}
	pending, next := make(chan arrival, 1), l.next
	l.pending = pending
	go func() {
		frame, err := next()
		pending <- arrival{bytes.Clone(frame), err}
	}()
}

// takeAsScript keeps the frames of a stream that ended before the first command, and gives them
// as the replies. Such a stream is no radio but a dialogue that was recorded, or a test's.
func (l *Link) takeAsScript(frames [][]byte) {
	_, isConnection := l.stream.(net.Conn)
	if !isConnection && !l.history.begun {
		l.script = frames
	}
}
