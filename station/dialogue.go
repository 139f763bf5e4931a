package station

import (
	"fmt"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/exchange"
)

// A dialogue is one command, and the replies that it has had.
type dialogue struct {
	replyReader
	message satcodec.Message
	heard   func(reply satcodec.Message)

	// These have the types that answer any of the satellite's commands, and those of them that
	// come in bursts. What the satellite also sends unasked is in neither.
	replyTypes, burstTypes map[string]bool

	replies []satcodec.Message
	seen    map[string]bool // their encodings
	want    int
	stray   satcodec.Message

	passedOver passedOver
}

// passedOver counts the frames that were no reply. Within transfer frames, each packet counts as one.
type passedOver struct {
	count int
	last  string // what that one was
}

// add leaves out our own frame, which has no description.
func (p *passedOver) add(description string) {
	if description != "" {
		p.count++
		p.last = description
	}
}

func (p *passedOver) String() string {
	if p.count == 1 {
		return "1 frame came that was no reply: it was " + p.last
	}
	return fmt.Sprintf("%d frames came that were no reply: the last was %s", p.count, p.last)
}

func (c *Client) newDialogue(command satcodec.Command, m satcodec.Message) (*dialogue, error) {
	frame, sent, err := c.Wrapping.wrap(command, m)
	if err != nil {
		return nil, err
	}
	d := &dialogue{message: m, heard: c.Heard, want: 1}
	d.replyReader = replyReader{satellite: &c.satellite, command: command, frame: frame, sent: sent, cspCodec: c.Wrapping.CSPCodec}
	d.anyCallSign = c.AnyCallSign
	d.replyTypes, d.burstTypes, d.seen = map[string]bool{}, map[string]bool{}, map[string]bool{}
	d.noteReplyTypes(command)
	if c.satellite.Commands != nil {
		for _, other := range c.satellite.Commands() {
			if !other.Unasked {
				d.noteReplyTypes(other)
			}
		}
	}
	d.recount()
	return d, nil
}

func (d *dialogue) noteReplyTypes(command satcodec.Command) {
	for _, name := range command.Replies {
		d.replyTypes[name] = true
		if command.ReplyCount != nil && !command.Unasked {
			d.burstTypes[name] = true
		}
	}
}

// holdsBack returns the test of the frames that the command waits for before it is sent. A burst
// is outwaited. A single reply that keeps coming is telemetry, which would never let it go.
func (d *dialogue) holdsBack(silence time.Duration) func(frame []byte) bool {
	patientUntil := time.Now().Add(silence / 4)
	return func(frame []byte) bool {
		m, _ := d.read(frame)
		if m == nil {
			return false
		}
		return d.burstTypes[m.Type()] || d.replyTypes[m.Type()] && time.Now().Before(patientUntil)
	}
}

// take keeps the reply in a frame, unless it is a repeat.
func (d *dialogue) take(frame []byte) (isReply bool, err error) {
	m, instead := d.read(frame)
	if m == nil {
		d.passedOver.add(instead)
		return false, nil
	}
	if !d.isAnsweredBy(m) {
		d.passedOver.add("of the type " + satcodec.Text(m.Type()).String())
		if d.replyTypes[m.Type()] {
			d.stray = m
		}
		return false, nil
	}
	encoded, err := m.AppendBinary(nil)
	if err != nil {
		encoded = frame
	}
	// Empty samples have no readings, and all look alike, so each of them counts.
	if d.seen[string(encoded)] && len(m.AppendReadings(nil)) > 0 {
		return true, nil
	}
	d.seen[string(encoded)] = true
	d.replies = append(d.replies, m)
	d.recount()
	if d.heard != nil {
		d.heard(m)
	}
	return true, nil
}

func (d *dialogue) isAnsweredBy(m satcodec.Message) bool {
	if !slices.Contains(d.command.Replies, m.Type()) {
		return false
	}
	return d.command.Answers == nil || d.command.Answers(d.message, m)
}

func (d *dialogue) recount() {
	if d.command.ReplyCount != nil {
		d.want = d.command.ReplyCount(d.message, d.replies)
	}
}

func (d *dialogue) complete() bool { return d.want > 0 && len(d.replies) >= d.want }

// isAnswered reports whether no reply is left to come, after a wait in which so many were heard.
func (d *dialogue) isAnswered(heard int) bool {
	fellSilent := heard > 0 && heard < exchange.MostReplies
	return d.complete() || d.want == satcodec.AnyReplyCount && fellSilent
}

// outcome returns the error that the caller gets, when the wait has ended with err.
func (d *dialogue) outcome(err error) error {
	if d.complete() || err == nil && d.isAnswered(len(d.replies)) {
		return nil
	}
	return &IncompleteError{
		Satellite: d.satellite.Format, Command: d.command.Name,
		Got: len(d.replies), Want: d.want, Stray: d.stray, Damage: d.damage, Err: err, passedOver: d.passedOver,
	}
}
