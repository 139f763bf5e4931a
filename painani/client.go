package painani

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/exchange"
)

// A Client sends commands to the satellite, and gathers the replies. It is for one
// goroutine at a time. A read of the radio may outlast a call, until the radio is closed.
//
// No reply says which command it answers. So the client listens before it sends, and drops
// what it hears, until earlier replies and any burst that is running have passed.
// docs/library.md gives the times.
type Client struct {
	// Silence is how long to wait for the next reply. Zero means 10 seconds.
	Silence time.Duration
	// Heard, if set, is called with each reply as it comes. Repeats are left out.
	Heard func(reply satcodec.Message)
	// KISSPort is the port of a TNC that commands are sent on.
	KISSPort uint8

	link   *exchange.Link
	header *ax25.Frame // nil for bare frames
}

// NewClient returns a Client of a radio that passes bytes as they are.
func NewClient(radio io.ReadWriter) *Client {
	scan := func(r io.Reader) exchange.NextFrame { return NewScanner(r).Next }
	return &Client{link: exchange.Stream(radio, scan)}
}

// NewKISSClient returns a Client of a KISS TNC. Each command is sent as the information
// field of a copy of header, such as [ax25.NewUI] makes, or bare if header is nil.
// Replies are taken in either form.
func NewKISSClient(tnc io.ReadWriter, header *ax25.Frame) *Client {
	return &Client{link: exchange.KISS(tnc), header: header}
}

// Do sends a command, and returns its replies in the order in which they came, without
// repeats. It returns as soon as all have come. If the link falls silent or fails first,
// or the context ends, it returns those that came and an [*IncompleteError].
//
// It asks for a picture only once. If packets of two pictures come, it returns none.
func (c *Client) Do(ctx context.Context, command Command) ([]satcodec.Message, error) {
	t, err := newTally(command, new(ImageAssembler))
	if err != nil {
		return nil, err
	}
	var replies []satcodec.Message
	take := func(reply satcodec.Message) error {
		fresh, err := t.add(reply)
		if fresh {
			replies = append(replies, reply)
			c.tell(reply)
		}
		return err
	}
	if t.picture != nil {
		err = c.download(ctx, t, 1, take)
		if t.mixed {
			replies = nil
		}
		return replies, t.outcome(err)
	}
	err = c.ask(ctx, t)
	if err == nil {
		_, err = c.gather(ctx, t, take)
	}
	if t.complete() {
		c.link.Answered()
	}
	return replies, t.outcome(err)
}

func (c *Client) tell(reply satcodec.Message) {
	if c.Heard != nil {
		c.Heard(reply)
	}
}

func (c *Client) silence() time.Duration { return cmp.Or(c.Silence, exchange.DefaultSilence) }

// ask sends a command, once the replies to earlier ones have passed.
func (c *Client) ask(ctx context.Context, t *tally) error {
	frame, err := c.wrap(t.frame)
	if err != nil {
		return err
	}
	c.link.Port = c.KISSPort
	isReply := func(frame []byte) bool { return t.isAnyReply(c.unwrap(frame)) }
	return c.link.Ask(ctx, exchange.Request{Frame: frame, Silence: c.silence(), Burst: t.want != 1, IsReply: isReply})
}

func (c *Client) askAgain(ctx context.Context, t *tally) error {
	frame, err := c.wrap(t.frame)
	if err != nil {
		return err
	}
	return c.link.Repeat(ctx, frame)
}

// gather gives each reply to take until the tally is complete or the link falls silent.
// It returns how many replies came, repeats included.
func (c *Client) gather(ctx context.Context, t *tally, take func(satcodec.Message) error) (heard int, err error) {
	return c.link.Gather(ctx, c.silence(), t.complete, func(frame []byte) (bool, error) {
		reply := t.decode(c.unwrap(frame))
		if reply == nil {
			return false, nil
		}
		return true, take(reply)
	})
}

func (c *Client) wrap(frame []byte) ([]byte, error) {
	if c.header == nil {
		return frame, nil
	}
	wrapped := *c.header
	wrapped.Info = frame
	return ax25.Encode(&wrapped)
}

// unwrap takes off any AX.25 header. It returns nil for our own frame, which some TNCs give back.
func (c *Client) unwrap(frame []byte) []byte {
	f, err := ax25.Decode(frame)
	if err != nil || bytes.HasPrefix(frame, []byte(magic)) {
		return frame
	}
	if exchange.IsOurs(f, c.header) {
		return nil
	}
	return f.Info
}
