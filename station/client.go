package station

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/internal/exchange"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/variant"
)

// A Client sends the commands of any satellite, and gathers the replies. It is for one goroutine
// at a time. A read of the radio may outlast a call, until the radio is closed.
//
// A reply seldom says which command it answers. So the client listens before it sends, and drops
// what it hears, until earlier replies have passed. docs/library.md gives the times.
type Client struct {
	// Wrapping may change between commands. Replies are taken bare, or in the layers that come
	// back from the call sign, the CSP node and the spacecraft that it names.
	Wrapping Wrapping
	// AnyCallSign takes replies from any AX.25 source, whichever was called, unless the satellite
	// has a CallSign. So does a command to CQ, QST or ALL.
	AnyCallSign bool
	// Transfer, if set, says that the replies are packets in TM or AOS frames. Set it before
	// the first command.
	Transfer Transfer
	// Silence is how long to wait for the next reply. Zero means 10 seconds.
	Silence time.Duration
	// Retries is how often a command is sent again while no reply at all has come. It holds only
	// for one that is Repeatable: any other is sent once.
	Retries int
	// Heard, if set, is called with each reply as it comes. Repeats are left out.
	Heard func(reply satcodec.Message)

	satellite satcodec.Satellite
	connect   func() (*exchange.Link, error)
	link      *exchange.Link // nil before the first command
	unpacker  unpacker
	dialogue  *dialogue // of the last command
}

// NewKISSClient returns a Client of a KISS TNC.
func NewKISSClient(tnc io.ReadWriter, satellite satcodec.Satellite) *Client {
	connect := func() (*exchange.Link, error) { return exchange.KISS(tnc), nil }
	return &Client{satellite: satellite, connect: connect}
}

// NewClient returns a Client of a radio that passes bytes as they are. It finds the replies in
// the first of these ways that applies:
//
//   - as transfer frames end to end, for which the Transfer needs a FrameSize;
//   - with the satellite's ScanStream;
//   - as space packets end to end, for a satellite with SpacePackets;
//   - by their checksum, at the sizes that the satellite's new messages have.
func NewClient(radio io.ReadWriter, satellite satcodec.Satellite) *Client {
	c := &Client{satellite: satellite}
	c.connect = func() (*exchange.Link, error) {
		scan, err := streamScanner(satellite, c.Transfer)
		if err != nil {
			return nil, err
		}
		return exchange.Stream(radio, scan), nil
	}
	return c
}

// Do builds a command, sends it, and returns its replies in the order in which they came, without
// repeats. If an argument is refused, nothing is sent. A command with no Replies is sent at once.
//
// It returns as soon as all replies have come. If the link falls silent or fails first, or the
// context ends, it returns those that came and an [*IncompleteError].
func (c *Client) Do(ctx context.Context, command satcodec.Command, arguments map[string]string) ([]satcodec.Message, error) {
	if command.Build == nil {
		return nil, layer.Unfit("Command.Build", fault.None, "nil", "a function")
	}
	m, err := command.Build(arguments)
	if err != nil {
		return nil, err
	}
	return c.send(ctx, command, m)
}

// Send is [Client.Do] for a message that the caller has made, whose type is one of the satellite's
// commands. Its fields need only fit their bits: the ranges of the arguments are not applied.
func (c *Client) Send(ctx context.Context, m satcodec.Message) ([]satcodec.Message, error) {
	if variant.IsNil(m) || m.Format() != c.satellite.Format {
		return nil, layer.Unfit("Message", fault.None, "something else", "a command of "+string(c.satellite.Format))
	}
	command, err := c.satellite.Command(m.Type())
	if err != nil {
		return nil, err
	}
	return c.send(ctx, command, m)
}

func (c *Client) send(ctx context.Context, command satcodec.Command, m satcodec.Message) ([]satcodec.Message, error) {
	d, err := c.newDialogue(command, m)
	if err != nil {
		return nil, err
	}
	if err := c.open(); err != nil {
		return nil, err
	}
	c.dialogue, c.link.Port = d, c.Wrapping.KISSPort
	if len(command.Replies) == 0 {
		return nil, c.link.Send(ctx, d.frame)
	}
	err = c.converse(ctx, d)
	return d.replies, d.outcome(err)
}

func (c *Client) open() (err error) {
	const lastPort = 15
	if c.Wrapping.KISSPort > lastPort {
		return layer.Range("KISSPort", fault.None, int64(c.Wrapping.KISSPort), 0, lastPort)
	}
	if c.link != nil {
		return nil
	}
	if err := cmp.Or(c.satellite.Validate(), c.Transfer.Validate()); err != nil {
		return err
	}
	c.link, err = c.connect()
	if err == nil && c.Transfer.Format != "" {
		c.unpacker.Transfer = c.Transfer
		c.link.Split = c.packets
	}
	return err
}

// packets returns the packets that end in a transfer frame.
func (c *Client) packets(frame []byte) (packets [][]byte) {
	d := c.dialogue
	if from, isOthers := d.othersFrame(frame); isOthers || bytes.Equal(frame, d.frame) {
		d.passedOver.add(from)
		return nil
	}
	frame = withoutAX25(frame)
	if id, isOthers := c.otherSpacecraft(frame); isOthers {
		d.passedOver.add(fmt.Sprint("from spacecraft ", id))
		return nil
	}
	for packet, err := range c.unpacker.Packets(frame) {
		if err != nil {
			d.damage = err
			d.passedOver.add(unreadable(err))
			continue
		}
		packets = append(packets, bytes.Clone(packet))
	}
	return packets
}

// otherSpacecraft reports whether a transfer frame is from another spacecraft than the TC frame went to.
func (c *Client) otherSpacecraft(frame []byte) (id uint16, isOthers bool) {
	if c.Wrapping.TC == nil || c.unpacker.decode(frame) != nil {
		return 0, false
	}
	asked := c.Wrapping.TC.Header.Spacecraft
	if c.unpacker.Transfer.Format == aos.Format {
		id = uint16(c.unpacker.aosFrame.Header.Spacecraft)
		return id, id != asked && asked <= math.MaxUint8 // AOS must have another number for a higher one
	}
	id = c.unpacker.tmFrame.Header.Spacecraft
	return id, id != asked
}

func (c *Client) converse(ctx context.Context, d *dialogue) error {
	silence := cmp.Or(c.Silence, exchange.DefaultSilence)
	request := exchange.Request{Frame: d.frame, Silence: silence, Burst: d.want != 1, IsReply: d.holdsBack(silence)}
	if err := c.link.Ask(ctx, request); err != nil {
		return err
	}
	d.damage, d.passedOver = nil, passedOver{} // what came before the command was no reply to it
	for repeats := 0; ; repeats++ {
		heard, err := c.link.Gather(ctx, silence, d.complete, d.take)
		if err == nil && repeats == 0 && d.isAnswered(heard) {
			c.link.Answered()
		}
		if err != nil || heard > 0 || !d.command.Repeatable || repeats >= c.Retries {
			return err
		}
		if err := c.link.Repeat(ctx, d.frame); err != nil {
			return err
		}
	}
}

// An IncompleteError says that a command did not get all its replies.
type IncompleteError struct {
	Satellite satcodec.Format
	Command   string
	// Got counts the replies that came, without repeats. Want is the command's ReplyCount.
	Got, Want int
	// Stray is the last message that came and answers another command, if there was one.
	Stray satcodec.Message
	// Damage is the fault of the last frame that seemed to be the satellite's and could not be
	// read, if there was one.
	Damage error
	// Err is the context's or the radio's error, or nil if the link fell silent.
	Err error

	passedOver passedOver
}

// Error says what is missing, what came instead, and why the wait ended.
func (e *IncompleteError) Error() string {
	var remarks []string
	if e.passedOver.count > 0 {
		remarks = append(remarks, e.passedOver.String())
	}
	if e.Damage != nil && e.passedOver.last != unreadable(e.Damage) {
		remarks = append(remarks, "a frame could not be read ("+e.Damage.Error()+")")
	}
	s := exchange.Shortfall{Got: e.Got, Want: e.Want, Remark: strings.Join(remarks, "; "), Stray: e.Stray, Err: e.Err}
	return string(e.Satellite) + ": " + satcodec.Text(e.Command).String() + ": " + s.String()
}

// Unwrap returns Err.
func (e *IncompleteError) Unwrap() error { return e.Err }
