package main

import (
	"errors"
	"io"
	"net"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/capture"
)

const firstWait, longestWait = 250 * time.Millisecond, 30 * time.Second

// readTNC reads KISS over TCP until the job is stopped. The wait before it
// connects again doubles for as long as no frame comes.
func (j *job) readTNC(address string, handle func(*item)) error {
	_, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = net.LookupPort("tcp", port)
	}
	if err != nil || port == "" {
		return misusef("-kiss-tcp %q: want HOST:PORT, such as localhost:8001", address)
	}
	frames := 0
	for wait := firstWait; ; wait = min(2*wait, longestWait) {
		before := frames
		err := j.readConnection(address, &frames, handle)
		if j.stopped() != nil {
			return j.stopped()
		} else if frames > before {
			wait = firstWait
		}
		j.note("%s: %v; trying again in %v", address, err, wait)
		select {
		case <-time.After(wait):
		case <-j.ctx.Done():
			return j.ctx.Err()
		}
	}
}

func (j *job) readConnection(address string, frames *int, handle func(*item)) error {
	conn, err := (&net.Dialer{Timeout: 10 * time.Second}).DialContext(j.ctx, "tcp", address)
	if err != nil {
		return err
	}
	defer conn.Close()
	j.note("%s: connected", address)
	for r := kiss.NewReader(j.newSource(address, conn)); ; {
		f, err := r.Next()
		it := item{name: address, err: err, place: capture.Place{Frame: *frames + 1, Offset: r.Offset()}}
		switch {
		case errors.Is(err, io.EOF):
			return errors.New("connection closed")
		case errors.As(err, new(*satcodec.Error)):
		case err != nil:
			return err
		case f.Command != kiss.Data || len(f.Data) == 0:
			continue
		default:
			if it.data, it.received = f.Data, f.Time; f.Time.IsZero() {
				it.received = time.Now().UTC().Truncate(time.Millisecond)
			}
		}
		*frames++
		handle(&it)
	}
}
