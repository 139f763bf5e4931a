// Package tm decodes and encodes TM transfer frames (CCSDS 132.0-B), takes packets
// out of them, and puts packets into them.
//
//	header   secondary header  data  OCF     FECF
//	6 bytes  0 to 64           any   0 or 4  0 or 2
//
// The header shows whether a frame has a secondary header and an OCF. Nothing shows
// whether it ends in the check word, the FECF: a [Codec] says so. [Decode], [Encode]
// and the methods of [Frame] are for frames without one.
package tm

import (
	"cmp"
	"encoding/binary"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/transfer"
)

// Format names this layer.
const Format satcodec.Format = "tm"

const layer = fault.Layer(Format)

// Sizes and limits of a frame.
const (
	HeaderSize    = 6
	MaxSpacecraft = 1023
	MaxChannel    = 7
	MaxSecondary  = 63 // bytes
)

// The parts of the header's first and last 16 bits.
const (
	ocfFlag = 0x0001

	secondaryFlag   = 0x8000
	syncFlag        = 0x4000
	packetOrderFlag = 0x2000
	pointerMask     = 0x07FF
	statusOffset    = 4
)

// A Header is a frame's primary header, without its version, which is 0, and its OCF flag,
// which is computed.
type Header struct {
	Spacecraft  uint16 // 10 bits
	Channel     uint8  // the virtual channel, 3 bits
	MasterCount uint8  // of all the spacecraft's frames
	Count       uint8  // of this channel's frames

	SecondaryHeader bool
	// Sync says that the data is the mission's own, and no packets. The fields
	// below then mean nothing.
	Sync          bool
	PacketOrder   bool
	SegmentLength uint8 // 2 bits, 3 with packets
	// FirstHeader is the offset in the data of the first packet that starts there, or
	// [ccsds.NoPacketStart] or [ccsds.OnlyIdleData].
	FirstHeader uint16
}

// A Frame is a TM transfer frame.
type Frame struct {
	Header    Header
	Secondary []byte // the secondary header, without the byte that gives its length
	Data      []byte
	OCF       []byte // none or 4 bytes, which [ccsds.DecodeCLCW] reads
}

// dataOffset returns the size of the headers.
func (f *Frame) dataOffset() int {
	return HeaderSize + transfer.If(f.Header.SecondaryHeader, 1+len(f.Secondary))
}

// A Codec says what the frames of a link do not show. The zero Codec takes frames of any
// size, with no check word.
type Codec struct {
	FECF      bool // the frames end in a CRC-16
	FrameSize int  // if not 0, the size of every frame, with its FECF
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
	err := transfer.CheckSize(layer, len(b), c.FrameSize)
	if err == nil && c.FECF {
		b, err = transfer.CutFECF(layer, b)
	}
	if err != nil {
		return err
	}
	h, hasOCF, err := decodeHeader(b)
	if err != nil {
		return err
	}
	f.Header, f.Secondary = h, f.Secondary[:0]
	if h.SecondaryHeader {
		secondary, err := secondaryHeader(b)
		if err != nil {
			return err
		}
		f.Secondary = append(f.Secondary, secondary...)
	}
	start := f.dataOffset()
	end := len(b) - transfer.If(hasOCF, ccsds.OCFSize)
	if end < start {
		return layer.Short("OCF", b, start, ccsds.OCFSize)
	}
	f.Data = append(f.Data[:0], b[start:end]...)
	f.OCF = append(f.OCF[:0], b[end:]...)
	return nil
}

func decodeHeader(b []byte) (h Header, hasOCF bool, err error) {
	if len(b) < HeaderSize {
		return Header{}, false, layer.Short("Header", b, 0, HeaderSize)
	}
	if version := b[0] >> 6; version != 0 {
		return Header{}, false, layer.Syntax("Version", 0, strconv.Itoa(int(version)), "0; AOS frames have 1")
	}
	id := binary.BigEndian.Uint16(b)
	status := binary.BigEndian.Uint16(b[statusOffset:])
	return Header{
		Spacecraft:      id >> 4,
		Channel:         uint8(id >> 1 & MaxChannel),
		MasterCount:     b[2],
		Count:           b[3],
		SecondaryHeader: status&secondaryFlag != 0,
		Sync:            status&syncFlag != 0,
		PacketOrder:     status&packetOrderFlag != 0,
		SegmentLength:   uint8(status >> 11 & 3),
		FirstHeader:     status & pointerMask,
	}, id&ocfFlag != 0, nil
}

// secondaryHeader returns the bytes of a frame's secondary header that follow its length.
func secondaryHeader(b []byte) ([]byte, error) {
	if len(b) == HeaderSize {
		return nil, layer.Short("Secondary", b, HeaderSize, 1)
	}
	first, rest := b[HeaderSize], b[HeaderSize+1:]
	if version := first >> 6; version != 0 {
		return nil, layer.Syntax("Secondary.Version", HeaderSize, strconv.Itoa(int(version)), "0")
	}
	size := int(first)
	if len(rest) < size {
		return nil, layer.Short("Secondary", b, HeaderSize+1, size)
	}
	return rest[:size], nil
}

// Append appends a frame's encoding to b.
func (c Codec) Append(b []byte, f *Frame) ([]byte, error) {
	if f == nil {
		return b, layer.Unfit("", fault.None, "nil", "a frame")
	}
	size := c.overhead(f) + len(f.Data)
	if err := cmp.Or(f.check(), transfer.CheckSize(layer, size, c.FrameSize)); err != nil {
		return b, err
	}
	h := f.Header
	id := h.Spacecraft<<4 | uint16(h.Channel)<<1
	id |= transfer.If[uint16](len(f.OCF) > 0, ocfFlag)
	status := uint16(h.SegmentLength)<<11 | h.FirstHeader
	status |= transfer.If[uint16](h.SecondaryHeader, secondaryFlag)
	status |= transfer.If[uint16](h.Sync, syncFlag)
	status |= transfer.If[uint16](h.PacketOrder, packetOrderFlag)

	start := len(b)
	b = binary.BigEndian.AppendUint16(b, id)
	b = append(b, h.MasterCount, h.Count)
	b = binary.BigEndian.AppendUint16(b, status)
	if h.SecondaryHeader {
		b = append(b, byte(len(f.Secondary)))
		b = append(b, f.Secondary...)
	}
	b = append(b, f.Data...)
	b = append(b, f.OCF...)
	if c.FECF {
		b = transfer.AppendFECF(b, start)
	}
	return b, nil
}

// overhead returns the number of a frame's bytes that are not its data.
func (c Codec) overhead(f *Frame) int {
	return f.dataOffset() + len(f.OCF) + transfer.If(c.FECF, transfer.FECFSize)
}

// check refuses a field that does not fit.
func (f *Frame) check() error {
	h := f.Header
	switch {
	case len(f.Secondary) > 0 && !h.SecondaryHeader:
		return layer.Unfit("SecondaryHeader", statusOffset, "false", "true, since Secondary is set")
	case len(f.Secondary) > MaxSecondary:
		return layer.Unfit("Secondary", HeaderSize, fault.Bytes(len(f.Secondary)), "at most "+strconv.Itoa(MaxSecondary))
	case len(f.OCF) != 0 && len(f.OCF) != ccsds.OCFSize:
		return layer.Unfit("OCF", f.dataOffset()+len(f.Data), fault.Bytes(len(f.OCF)), "0 or 4")
	}
	return layer.Check(
		fault.Limit{Field: "Spacecraft", Value: int64(h.Spacecraft), Max: MaxSpacecraft},
		fault.Limit{Field: "Channel", Offset: 1, Value: int64(h.Channel), Max: MaxChannel},
		fault.Limit{Field: "SegmentLength", Offset: statusOffset, Value: int64(h.SegmentLength), Max: 3},
		fault.Limit{Field: "FirstHeader", Offset: statusOffset, Value: int64(h.FirstHeader), Max: pointerMask},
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
