// Package tc decodes and encodes TC transfer frames (CCSDS 232.0-B), their segments,
// and the CLTUs that carry them up (CCSDS 231.0-B).
//
//	header   segment header  data  FECF
//	5 bytes  0 or 1          any   0 or 2
//
// Nothing in a frame shows whether it has a segment header or the check word, the FECF:
// a [Codec] says so. [Decode], [Encode] and the methods of [Frame] are for frames with neither.
//
// Keeping up COP-1 is left to the caller, who numbers the frames, reads the spacecraft's
// [ccsds.CLCW], and sends again what was lost. Frames with the Bypass flag need none of that.
package tc

import (
	"encoding/binary"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/transfer"
)

// Format names this layer.
const Format satcodec.Format = "tc"

const layer = fault.Layer(Format)

// Sizes and limits of a frame.
const (
	HeaderSize    = 5
	MaxFrameSize  = 1024
	MaxSpacecraft = 1023
	MaxChannel    = 63
	MaxMAP        = 63
)

const (
	bypassFlag   = 0x2000
	controlFlag  = 0x1000
	lengthOffset = 2
)

// A Header is a frame's primary header, without its version, which is 0, and its length,
// which is computed.
type Header struct {
	Bypass     bool   // type B, which is accepted whatever its Sequence; else type A
	Control    bool   // type C, a command to the receiver itself; else type D, data
	Spare      uint8  // 2 bits
	Spacecraft uint16 // 10 bits
	Channel    uint8  // the virtual channel, 6 bits
	Sequence   uint8  // counts the channel's frames of type AD
}

// A Segment is a segment header. A frame that holds a whole unit has the flags
// [ccsds.Unsegmented].
type Segment struct {
	Flags ccsds.SequenceFlags
	MAP   uint8 // the multiplexer access point, 6 bits
}

// A Frame is a TC transfer frame.
type Frame struct {
	Header  Header
	Segment Segment // zero if the codec has no segments, and in a control frame
	Data    []byte
}

// NewUnlock returns the control frame that ends a channel's lockout.
func NewUnlock(spacecraft uint16, channel uint8) *Frame {
	return newControl(spacecraft, channel, 0x00)
}

// NewSetVR returns the control frame Set V(R), which sets the sequence number that a
// channel expects next.
func NewSetVR(spacecraft uint16, channel, sequence uint8) *Frame {
	return newControl(spacecraft, channel, 0x82, 0x00, sequence)
}

func newControl(spacecraft uint16, channel uint8, command ...byte) *Frame {
	return &Frame{Header: Header{Bypass: true, Control: true, Spacecraft: spacecraft, Channel: channel}, Data: command}
}

// A Codec says what the frames of a channel do not show. The zero Codec has no segment
// header and no check word.
type Codec struct {
	FECF     bool // the frames end in a CRC-16
	Segments bool // the frames of data have a segment header
}

func (c Codec) hasSegment(h Header) bool { return c.Segments && !h.Control }

// overhead returns the number of a frame's bytes that are not its data.
func (c Codec) overhead(h Header) int {
	return HeaderSize + transfer.If(c.hasSegment(h), 1) + transfer.If(c.FECF, transfer.FECFSize)
}

// decodeHeader decodes the header at the start of b, and the size of its frame.
func decodeHeader(b []byte) (h Header, size int, err error) {
	if len(b) < HeaderSize {
		return Header{}, 0, layer.Short("Header", b, 0, HeaderSize)
	}
	if version := b[0] >> 6; version != 0 {
		return Header{}, 0, layer.Syntax("Version", 0, strconv.Itoa(int(version)), "0")
	}
	id := binary.BigEndian.Uint16(b)
	size = int(binary.BigEndian.Uint16(b[lengthOffset:])%MaxFrameSize) + 1
	return Header{
		Bypass:     id&bypassFlag != 0,
		Control:    id&controlFlag != 0,
		Spare:      uint8(id >> 10 & 3),
		Spacecraft: id & MaxSpacecraft,
		Channel:    b[lengthOffset] >> 2,
		Sequence:   b[4],
	}, size, nil
}

// Decode decodes b, which holds exactly one frame.
func (c Codec) Decode(b []byte) (*Frame, error) {
	f := new(Frame)
	if err := c.Unmarshal(b, f); err != nil {
		return nil, err
	}
	return f, nil
}

// Encode encodes a frame.
func (c Codec) Encode(f *Frame) ([]byte, error) { return c.Append(nil, f) }

// Unmarshal decodes a frame into f, whose storage it reuses.
func (c Codec) Unmarshal(b []byte, f *Frame) error {
	h, size, err := decodeHeader(b)
	switch {
	case err != nil:
	case len(b) != size:
		err = layer.Length("Frame", 0, len(b), strconv.Itoa(size)+", as its header says")
	case size < c.overhead(h):
		err = layer.Length("Frame", 0, size, "at least "+strconv.Itoa(c.overhead(h)))
	case c.FECF:
		b, err = transfer.CutFECF(layer, b)
	}
	if err != nil {
		return err
	}
	data := b[HeaderSize:]
	f.Header, f.Segment = h, Segment{}
	if c.hasSegment(h) {
		f.Segment = Segment{Flags: ccsds.SequenceFlags(data[0] >> 6), MAP: data[0] & MaxMAP}
		data = data[1:]
	}
	f.Data = append(f.Data[:0], data...)
	return nil
}

// Append appends a frame's encoding to b.
func (c Codec) Append(b []byte, f *Frame) ([]byte, error) {
	if err := c.check(f); err != nil {
		return b, err
	}
	h := f.Header
	id := uint16(h.Spare)<<10 | h.Spacecraft
	id |= transfer.If[uint16](h.Bypass, bypassFlag)
	id |= transfer.If[uint16](h.Control, controlFlag)
	size := c.overhead(h) + len(f.Data)

	start := len(b)
	b = binary.BigEndian.AppendUint16(b, id)
	b = binary.BigEndian.AppendUint16(b, uint16(h.Channel)<<10|uint16(size-1))
	b = append(b, h.Sequence)
	if c.hasSegment(h) {
		b = append(b, byte(f.Segment.Flags)<<6|f.Segment.MAP)
	}
	b = append(b, f.Data...)
	if c.FECF {
		b = transfer.AppendFECF(b, start)
	}
	return b, nil
}

// check refuses a field that does not fit.
func (c Codec) check(f *Frame) error {
	if f == nil {
		return layer.Unfit("", fault.None, "nil", "a frame")
	}
	h := f.Header
	if f.Segment != (Segment{}) && !c.hasSegment(h) {
		return layer.Unfit("Segment", HeaderSize, "one", "none in a control frame, or without Codec.Segments")
	}
	if room := MaxFrameSize - c.overhead(h); len(f.Data) > room {
		return layer.Unfit("Data", HeaderSize, fault.Bytes(len(f.Data)), "at most "+strconv.Itoa(room))
	}
	return layer.Check(
		fault.Limit{Field: "Spare", Value: int64(h.Spare), Max: 3},
		fault.Limit{Field: "Spacecraft", Value: int64(h.Spacecraft), Max: MaxSpacecraft},
		fault.Limit{Field: "Channel", Offset: lengthOffset, Value: int64(h.Channel), Max: MaxChannel},
		fault.Limit{Field: "Segment.Flags", Offset: HeaderSize, Value: int64(f.Segment.Flags), Max: 3},
		fault.Limit{Field: "Segment.MAP", Offset: HeaderSize, Value: int64(f.Segment.MAP), Max: MaxMAP},
	)
}

// Decode decodes a frame with the zero [Codec].
func Decode(b []byte) (*Frame, error) { return Codec{}.Decode(b) }

// Encode encodes a frame with the zero [Codec].
func Encode(f *Frame) ([]byte, error) { return Codec{}.Encode(f) }

// UnmarshalBinary is [Decode] into f, whose storage it reuses.
func (f *Frame) UnmarshalBinary(b []byte) error { return Codec{}.Unmarshal(b, f) }

// AppendBinary is [Encode] onto the end of b.
func (f *Frame) AppendBinary(b []byte) ([]byte, error) { return Codec{}.Append(b, f) }

// MarshalBinary is [Encode].
func (f *Frame) MarshalBinary() ([]byte, error) { return Encode(f) }
