// Package painani builds the commands of Painani-2, reads its replies, and puts
// its pictures together. Commands decode and replies encode too, so the
// satellite can be simulated.
//
//	"MX"  length  content  CRC
//	2     1       any      2
//
// The length counts the whole frame. The CRC is CRC-16/X-25 of all that comes
// before it, low byte first; other words are big-endian. A command's content
// begins with its number. A reply has none and is known by its size, so some
// replies look alike: [DecodeReply] tells them apart by the command that was
// sent.
//
// Decoding always gives a pointer, such as *[GetOrbit] or *[InstantTelemetry].
// No received frame confirms this format: see docs/painani.md.
package painani

//go:generate go run github.com/satcodec/satcodec/cmd/satcodec-gen

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/layout"
)

// Format names this satellite.
const Format satcodec.Format = "painani"

const layer = fault.Layer(Format)

const (
	magic        = "MX"
	lengthOffset = len(magic)
	headerSize   = lengthOffset + 1
	crcSize      = 2
	overhead     = headerSize + crcSize
	maxFrameSize = 255
)

var framing = layout.Framing{Sync: magic, Length: true, Checksum: layout.X25}

// closeFrame finishes the frame that out holds beyond b, unless encoding it
// failed.
func closeFrame(b, out []byte, err error) ([]byte, error) {
	if err != nil {
		return b, err
	}
	return framing.End(Format, b, out)
}

func checkFrame(b []byte) error {
	_, err := framing.Open(Format, b)
	return err
}

// frameBody checks a reply of a known type and size, and returns its content.
func frameBody(b []byte, name string, size int) ([]byte, error) {
	content, err := framing.Open(Format, b)
	if err != nil {
		return nil, err
	}
	return framing.Record(Format, content, layout.Body{Type: name, Size: size})
}

// Unknown is a sound frame that is no known command or reply.
//
//satcodec:message
type Unknown struct {
	Data []byte // between the length byte and the CRC; at most 250 bytes
}

// Type returns "Unknown".
func (*Unknown) Type() string { return "Unknown" }

// Fields returns nothing.
func (*Unknown) Fields() []satcodec.Field { return nil }

// AppendReadings appends nothing.
func (*Unknown) AppendReadings(dst []satcodec.Reading) []satcodec.Reading { return dst }

// AppendBinary appends the whole frame. It refuses data that would decode as a
// known type.
func (m *Unknown) AppendBinary(b []byte) ([]byte, error) {
	if len(m.Data) > maxFrameSize-overhead {
		return b, layer.Unfit("Data", headerSize, fault.Bytes(len(m.Data)), "at most 250")
	}
	if known := recognise(m.Data); known != nil {
		return b, layer.Unfit("Data", headerSize, "that of "+known.Type(), "that of no known type")
	}
	return closeFrame(b, append(framing.Begin(b), m.Data...), nil)
}

// UnmarshalBinary decodes a whole frame, whatever it holds.
func (m *Unknown) UnmarshalBinary(b []byte) error {
	err := checkFrame(b)
	if err == nil {
		m.Data = append(m.Data[:0], b[headerSize:len(b)-crcSize]...)
	}
	return err
}
