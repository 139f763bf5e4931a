package painani

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/exchange"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Client sends commands to the satellite, and gathers the replies. It is for one
// goroutine at a time. A read of the radio may outlast a call, until the radio is closed.
type Client struct {
	// Silence is how long to wait for the next reply. Zero means 10 seconds.
	Silence time.Duration
	// Heard, if set, is called with each reply as it comes. Repeats are left out.
	Heard func(reply satcodec.Message)

	link   *exchange.Link
	header *ax25.Frame // nil for bare frames
}

// NewClient returns a Client of a radio that passes bytes as they are.
func NewClient(radio io.ReadWriter) *Client {
	write := func(frame []byte) error {
		_, err := radio.Write(frame)
		return err
	}
	return &Client{link: &exchange.Link{Read: NewScanner(radio).Next, Write: write}}
}

// NewKISSClient returns a Client of a KISS TNC. Each command is sent as the information
// field of a copy of header, such as [ax25.NewUI] makes, or bare if header is nil.
// Replies are taken in either form.
func NewKISSClient(tnc io.ReadWriter, header *ax25.Frame) *Client {
	return &Client{link: exchange.KISS(tnc), header: header}
}

// An IncompleteError says that a command did not get all its replies.
type IncompleteError struct {
	Command Command
	// Got counts the replies that came, without repeats. Want is 0 if their number is
	// not known, since the reply that gives it is missing.
	Got, Want int
	// Missing has the indexes of a picture's missing packets. Other replies have none.
	Missing []int
	// Stray is the last frame that came and answers another command, if there was one.
	Stray satcodec.Message
	// Err is the context's or the radio's error, or nil if the link fell silent.
	Err error
}

// Error says what is missing, and why the wait ended.
func (e *IncompleteError) Error() string {
	s := fmt.Sprintf("painani: %s: ", e.Command.Type())
	switch {
	case e.Got == 0:
		s += "no answer"
	case e.Want == 0:
		s += fmt.Sprintf("%s came, but not the count of samples", fault.Count(e.Got, "frame"))
	default:
		s += fmt.Sprintf("%d of %d replies came, and %d are missing", e.Got, e.Want, e.Want-e.Got)
	}
	if e.Stray != nil {
		s += "; a frame that answers another command came: " + e.Stray.Type()
	}
	if errors.Is(e.Err, context.DeadlineExceeded) {
		return s + "; the time ran out"
	}
	return fmt.Sprintf("%s; %v", s, cmp.Or(e.Err, exchange.ErrSilent))
}

// Unwrap returns Err.
func (e *IncompleteError) Unwrap() error { return e.Err }

// Do sends a command, and returns its replies in the order in which they came, without
// repeats. It returns as soon as all have come. If the link falls silent or fails first,
// or the context ends, it returns those that came and an [*IncompleteError].
func (c *Client) Do(ctx context.Context, command Command) ([]satcodec.Message, error) {
	var replies []satcodec.Message
	t, err := newTally(command, new(ImageAssembler))
	if err != nil {
		return nil, err
	}
	_, err = c.ask(ctx, t, func(reply satcodec.Message) error {
		fresh, err := t.add(reply)
		if fresh {
			replies = append(replies, reply)
			c.tell(reply)
		}
		return err
	})
	return replies, t.outcome(err)
}

func (c *Client) tell(reply satcodec.Message) {
	if c.Heard != nil {
		c.Heard(reply)
	}
}

// ask sends a command once, and gives each reply to take until the tally is complete or
// the link falls silent. It returns how many replies came, repeats included.
func (c *Client) ask(ctx context.Context, t *tally, take func(satcodec.Message) error) (heard int, err error) {
	// A link that repeats replies without end must not hold the caller.
	const mostReplies = 8 * largePackets
	if err := c.send(ctx, t.frame); err != nil {
		return 0, err
	}
	silence := cmp.Or(c.Silence, exchange.DefaultSilence)
	deadline := time.Now().Add(silence)
	for !t.complete() && heard < mostReplies {
		frame, err := c.link.Receive(ctx, deadline)
		if errors.Is(err, exchange.ErrSilent) {
			break
		} else if err != nil {
			return heard, err
		}
		reply := t.decode(c.unwrap(frame))
		if reply == nil {
			continue
		}
		heard++
		if err := take(reply); err != nil {
			return heard, err
		}
		deadline = time.Now().Add(silence)
	}
	return heard, nil
}

func (c *Client) send(ctx context.Context, frame []byte) (err error) {
	if c.header != nil {
		wrapped := *c.header
		wrapped.Info = frame
		if frame, err = ax25.Encode(&wrapped); err != nil {
			return err
		}
	}
	return c.link.Send(ctx, frame)
}

// unwrap takes off any AX.25 header. It returns nil for our own frame, which some TNCs give back.
func (c *Client) unwrap(frame []byte) []byte {
	f, err := ax25.Decode(frame)
	if err != nil || bytes.HasPrefix(frame, []byte(magic)) {
		return frame
	}
	if c.header != nil && f.Source.String() == c.header.Source.String() && f.Source.String() != f.Destination.String() {
		return nil
	}
	return f.Info
}
