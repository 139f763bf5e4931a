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

//go:generate go run ../internal/layoutgen

import (
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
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

func openFrame(b []byte, prefix string) []byte {
	return append(append(b, magic+"\x00"...), prefix...)
}

// closeFrame finishes the frame that out holds beyond b, unless encoding it
// failed.
func closeFrame(b, out []byte, err error) ([]byte, error) {
	if err != nil {
		return b, err
	}
	out[len(b)+lengthOffset] = byte(len(out) - len(b) + crcSize)
	return checksum.AppendX25(out, len(b)), nil
}

// checkFrame checks the framing of b, whose length byte should say length.
func checkFrame(b []byte, length int) error {
	switch {
	case len(b) >= len(magic) && string(b[:len(magic)]) != magic:
		return layer.Syntax("Header", 0, fault.Quote(b[:len(magic)]), strconv.Quote(magic))
	case len(b) < overhead:
		return layer.Length("Frame", 0, len(b), "at least 5")
	case int(b[lengthOffset]) != length:
		return layer.Length("Length", lengthOffset, len(b), strconv.Itoa(int(b[lengthOffset]))+", by the length byte")
	}
	if found, want := checksum.TrailingX25(b); found != want {
		return layer.Checksum("CRC", len(b)-crcSize, crcSize, uint32(found), uint32(want))
	}
	return nil
}

// frameBody checks a frame of a known type, and returns what follows its prefix.
func frameBody(b []byte, name, prefix string, size int) ([]byte, error) {
	if err := checkFrame(b, len(b)); err != nil {
		return nil, err
	}
	if want := overhead + len(prefix) + size; len(b) != want {
		return nil, layer.Length(name, 0, len(b), strconv.Itoa(want))
	}
	for i := range len(prefix) {
		if at := headerSize + i; b[at] != prefix[i] {
			return nil, layer.Syntax(name, at, fault.Hex(uint32(b[at]), 1), fault.Hex(uint32(prefix[i]), 1))
		}
	}
	return b[headerSize+len(prefix) : len(b)-crcSize], nil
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
	return closeFrame(b, append(openFrame(b, ""), m.Data...), nil)
}

// UnmarshalBinary decodes a whole frame, whatever it holds.
func (m *Unknown) UnmarshalBinary(b []byte) error {
	err := checkFrame(b, len(b))
	if err == nil {
		m.Data = append(m.Data[:0], b[headerSize:len(b)-crcSize]...)
	}
	return err
}
