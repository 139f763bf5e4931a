// Package ccsds decodes and encodes space packets (CCSDS 133.0-B-2), and the
// CDS and CUC time codes (CCSDS 301.0-B-4).
//
//	version  type  secondary  APID  sequence  sequence  length - 1  data
//	               header           flags     count
//	3 bits   1     1          11    2         14        16          1 to 65,536 bytes
//
// Package ccsds/pus reads the secondary headers that ECSS defines. Packages ccsds/tm,
// ccsds/aos and ccsds/tc have the transfer frames that carry packets. What those share,
// such as the [CLCW], is here.
package ccsds

import (
	"encoding/binary"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Format names this layer.
const Format satcodec.Format = "ccsds"

const layer = fault.Layer(Format)

// Sizes and limits of a packet.
const (
	HeaderSize = 6
	MaxData    = 1 << 16
	IdleAPID   = 0x7FF // the highest APID, which marks an idle packet

	maxSequenceCount = 0x3FFF
)

// SequenceFlags say which part of a larger unit a packet holds.
type SequenceFlags uint8

// The sequence flags.
const (
	Continuation SequenceFlags = 0
	First        SequenceFlags = 1
	Last         SequenceFlags = 2
	Unsegmented  SequenceFlags = 3
)

// A Header is a packet's primary header, without its version, which is 0, and
// its length, which is computed.
type Header struct {
	Telecommand     bool
	SecondaryHeader bool
	APID            uint16 // the application process, 11 bits
	SequenceFlags   SequenceFlags
	SequenceCount   uint16 // 14 bits
}

// Idle reports whether the packet only fills a gap in the stream.
func (h Header) Idle() bool { return h.APID == IdleAPID }

// DecodeHeader decodes the header at the start of b, and returns the number of
// data bytes that it announces.
func DecodeHeader(b []byte) (h Header, dataSize int, err error) {
	if len(b) < HeaderSize {
		return Header{}, 0, layer.Short("Header", b, 0, HeaderSize)
	}
	w := binary.BigEndian.Uint32(b)
	if version := w >> 29; version != 0 {
		return Header{}, 0, layer.Syntax("Version", 0, strconv.Itoa(int(version)), "0")
	}
	return Header{
		Telecommand: w>>28&1 != 0, SecondaryHeader: w>>27&1 != 0, APID: uint16(w >> 16 & IdleAPID),
		SequenceFlags: SequenceFlags(w >> 14 & 3), SequenceCount: uint16(w & maxSequenceCount),
	}, int(binary.BigEndian.Uint16(b[4:])) + 1, nil
}

// AppendHeader appends the header of a packet with dataSize bytes of data.
func AppendHeader(b []byte, h Header, dataSize int) ([]byte, error) {
	if err := layer.Check(
		fault.Limit{Field: "APID", Value: int64(h.APID), Max: IdleAPID},
		fault.Limit{Field: "SequenceFlags", Offset: 2, Value: int64(h.SequenceFlags), Max: 3},
		fault.Limit{Field: "SequenceCount", Offset: 2, Value: int64(h.SequenceCount), Max: maxSequenceCount},
	); err != nil {
		return b, err
	}
	if dataSize < 1 || dataSize > MaxData {
		return b, layer.Unfit("Data", HeaderSize, fault.Bytes(dataSize), "1 to 65536")
	}
	w := uint32(h.APID)<<16 | uint32(h.SequenceFlags)<<14 | uint32(h.SequenceCount)
	if h.Telecommand {
		w |= 1 << 28
	}
	if h.SecondaryHeader {
		w |= 1 << 27
	}
	return binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint32(b, w), uint16(dataSize-1)), nil
}

// A Packet is a space packet.
type Packet struct {
	Header Header
	Data   []byte // with the secondary header, if there is one
}

// NewIdle returns an idle packet with dataSize bytes of zeros.
func NewIdle(dataSize uint16) *Packet {
	return &Packet{Header{APID: IdleAPID, SequenceFlags: Unsegmented}, make([]byte, dataSize)}
}

// Decode decodes b, which holds exactly one packet.
func Decode(b []byte) (*Packet, error) {
	p := new(Packet)
	if err := p.UnmarshalBinary(b); err != nil {
		return nil, err
	}
	return p, nil
}

// Encode encodes a packet.
func Encode(p *Packet) ([]byte, error) { return p.AppendBinary(nil) }

// UnmarshalBinary is [Decode] into p, whose storage it reuses.
func (p *Packet) UnmarshalBinary(b []byte) error {
	h, size, err := DecodeHeader(b)
	if err != nil {
		return err
	}
	if len(b)-HeaderSize != size {
		return layer.Short("Data", b, HeaderSize, size)
	}
	p.Header, p.Data = h, append(p.Data[:0], b[HeaderSize:]...)
	return nil
}

// AppendBinary is [Encode] onto the end of b.
func (p *Packet) AppendBinary(b []byte) ([]byte, error) {
	if p == nil {
		return b, layer.Unfit("", fault.None, "nil", "a packet")
	}
	b, err := AppendHeader(b, p.Header, len(p.Data))
	if err != nil {
		return b, err
	}
	return append(b, p.Data...), nil
}

// MarshalBinary is [Encode].
func (p *Packet) MarshalBinary() ([]byte, error) { return p.AppendBinary(nil) }
