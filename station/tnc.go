package station

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/fault"
)

const firstWait, longestWait = 250 * time.Millisecond, 30 * time.Second

// readTNC reads KISS over TCP until the context ends. The wait before it connects
// again doubles for as long as no sound frame comes.
func (s *session) readTNC(address string) error {
	_, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = net.LookupPort("tcp", port)
	}
	if err != nil || port == "" {
		return layer.Syntax("address", fault.None, fault.Quote(address), "HOST:PORT, such as localhost:8001")
	}
	in := s.input(address)
	defer s.ended(in.name)
	for wait := firstWait; s.ctx.Err() == nil; wait = min(2*wait, longestWait) {
		frames, err := in.readConnection()
		if s.ctx.Err() != nil {
			break
		}
		if frames > 0 {
			wait = firstWait
		}
		s.note(fmt.Sprintf("%s: %v; trying again in %v", in.name, err, wait))
		select {
		case <-time.After(wait):
		case <-s.ctx.Done():
		}
	}
	return nil
}

// A lostConnection ends as a file does, so that a frame which it cut is reported.
type lostConnection struct {
	io.Reader
	cause error
}

func (c *lostConnection) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		c.cause, err = err, io.EOF
	}
	return n, err
}

// readConnection returns how many sound frames came, and why the connection ended.
func (in *input) readConnection() (frames int, err error) {
	conn, err := (&net.Dialer{Timeout: 10 * time.Second}).DialContext(in.ctx, "tcp", in.path)
	if err != nil {
		return 0, err
	}
	defer conn.Close()
	defer context.AfterFunc(in.ctx, func() { _ = conn.Close() })() // which ends the read
	in.note(in.name + ": connected")
	stream := &lostConnection{Reader: conn, cause: errors.New("connection closed")}
	for r := kiss.NewReader(stream); ; {
		in.reading(in.name, 0, 0)
		f, err := r.Next()
		result := &Result{Place: Place{Frame: in.count + 1, Offset: r.Offset(), Unit: satcodec.Byte}}
		switch {
		case errors.Is(err, io.EOF) || err != nil && in.ctx.Err() != nil:
			return frames, stream.cause
		case err != nil:
			in.give(result, err)
		case f.Command == kiss.Data && len(f.Data) > 0:
			result.Frame, result.Received = bytes.Clone(f.Data), cmp.Or(f.Time, time.Now().UTC().Truncate(time.Millisecond))
			frames++
			in.give(result, nil)
		}
	}
}
