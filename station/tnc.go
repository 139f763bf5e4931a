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
)

const firstWait, longestWait = 250 * time.Millisecond, 30 * time.Second

// A TNC is a source of KISS over TCP. It connects again when the connection is lost, so it ends
// only with the context. A frame that brings no time has that of its arrival.
type TNC struct {
	Address string // such as localhost:8001
}

func (t TNC) open(f *feed) (func(), error) {
	if _, _, err := splitAddress(t.Address); err != nil {
		return nil, err
	}
	return f.input(t.Address).readTNC, nil
}

// readTNC reads until the context ends. The wait before it connects again doubles for as long
// as no sound frame comes.
func (in *input) readTNC() {
	defer in.end()
	for wait := firstWait; in.ctx.Err() == nil; wait = min(2*wait, longestWait) {
		frames, err := in.readConnection()
		if in.ctx.Err() != nil {
			break
		}
		if frames > 0 {
			wait = firstWait
		}
		in.note(fmt.Sprintf("%v; trying again in %v", err, wait))
		select {
		case <-time.After(wait):
		case <-in.ctx.Done():
		}
	}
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
	in.note("connected")
	connection := &lostConnection{Reader: conn, cause: errors.New("connection closed")}
	for r := kiss.NewReader(connection); ; {
		in.reading(in.name, 0, 0)
		f, err := r.Next()
		result := &Result{Place: Place{Frame: in.count + 1, Offset: r.Offset(), Unit: satcodec.Byte}}
		switch {
		case errors.Is(err, io.EOF) || err != nil && in.ctx.Err() != nil:
			return frames, connection.cause
		case err != nil:
			in.give(result, err)
		case f.Command == kiss.Data && len(f.Data) > 0:
			result.Frame, result.Received = bytes.Clone(f.Data), cmp.Or(f.Time, timeOfArrival(in.clock()))
			frames++
			in.give(result, nil)
		}
	}
}
