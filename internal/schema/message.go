package schema

import (
	"slices"

	"github.com/satcodec/satcodec"
)

// A Message is a frame of a definition, with its readings. It always decodes: an edit is encoded
// at once, and one that fails leaves the message as it was.
type Message struct {
	definition *Definition
	typeName   string

	data      []byte // the frame, and then the texts of the readings
	frameSize int
	readings  []reading
	hasFrame  bool
}

// Format implements [satcodec.Message].
func (g *Message) Format() satcodec.Format { return g.definition.format }

// Type implements [satcodec.Message].
func (g *Message) Type() string { return g.typeName }

func (g *Message) frame() []byte { return g.data[:g.frameSize] }

// UnmarshalBinary decodes a frame of any of the definition's types.
func (g *Message) UnmarshalBinary(frame []byte) error {
	d := g.definition
	m := d.borrow()
	m.decode(d, frame, false)
	err := m.err()
	if err == nil {
		g.take(m)
	}
	d.machines.Put(m)
	return err
}

// take copies what a machine has decoded.
func (g *Message) take(m *machine) {
	g.typeName = m.choice.innermost.Name
	g.data = append(g.data[:0], m.data...)
	g.readings = append(g.readings[:0], m.readings...)
	g.frameSize, g.hasFrame = m.frameSize, true
}

// AppendBinary implements [satcodec.Message].
func (g *Message) AppendBinary(b []byte) ([]byte, error) {
	if !g.hasFrame {
		return b, g.errEmpty()
	}
	return append(b, g.frame()...), nil
}

// MarshalBinary returns the message's frame.
func (g *Message) MarshalBinary() ([]byte, error) { return g.AppendBinary(nil) }

func (g *Message) errEmpty() error {
	return g.definition.claim(refusal("a message with no content", "one that was decoded, or read from JSON"))
}

// AppendReadings implements [satcodec.Message].
func (g *Message) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	start := len(dst)
	dst = slices.Grow(dst, len(g.readings))[:start+len(g.readings)]
	g.definition.export(dst[start:], g.readings, g.data)
	return dst
}

// trace decodes the message again, with its tree of nodes.
func (g *Message) trace() (*machine, error) {
	if !g.hasFrame {
		return nil, g.errEmpty()
	}
	m := new(machine)
	m.decode(g.definition, g.frame(), true)
	return m, m.err()
}
