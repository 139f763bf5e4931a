package csp

import (
	"encoding/binary"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/internal/fault"
)

// A Version is a layout of the header.
type Version uint8

// The versions. The zero Version is taken as V1.
const (
	V1 Version = 1
	V2 Version = 2
)

// HeaderSize returns the size of the version's header, in bytes.
func (v Version) HeaderSize() int {
	if v == V2 {
		return 6
	}
	return 4
}

// Flags are the option bits of a header: eight in version 1, six in version 2.
type Flags uint8

// The flags.
const (
	CRC      Flags = 0x01 // a CRC-32C trails the data
	RDP      Flags = 0x02 // the data ends in a header of the reliable datagram protocol
	XTEA     Flags = 0x04 // the data is encrypted
	HMAC     Flags = 0x08 // an authentication code trails the data
	Fragment Flags = 0x10 // the data is part of a larger packet
)

// String names the flags that are set, as in "CRC|HMAC".
func (f Flags) String() string { return flagNames(uint8(f), "CRC", "RDP", "XTEA", "HMAC", "Fragment") }

// flagNames takes the names of the lowest bits, and gives the others as a number.
func flagNames(flags uint8, names ...string) string {
	var set []string
	for i, name := range names {
		if flags&(1<<i) != 0 {
			set = append(set, name)
		}
	}
	if reserved := flags >> len(names) << len(names); reserved != 0 || set == nil {
		set = append(set, "0x"+strconv.FormatUint(uint64(reserved), 16))
	}
	return strings.Join(set, "|")
}

// A Header is the header of a packet of either version.
type Header struct {
	Priority        uint8  // 0, the most urgent, to 3
	Source          uint16 // 5 bits in version 1, 14 in version 2
	Destination     uint16
	SourcePort      uint8 // 6 bits
	DestinationPort uint8
	Flags           Flags
}

// DecodeHeader decodes the header at the start of b.
func (v Version) DecodeHeader(b []byte) (Header, error) {
	switch {
	case v > V2:
		return Header{}, layer.Range("Version", fault.None, int64(v), 1, 2)
	case len(b) < v.HeaderSize():
		return Header{}, layer.Short("Header", b, 0, v.HeaderSize())
	case v == V2:
		w := uint64(binary.BigEndian.Uint16(b))<<32 | uint64(binary.BigEndian.Uint32(b[2:]))
		return Header{
			Priority: uint8(w >> 46), Destination: uint16(w >> 32 & 0x3FFF), Source: uint16(w >> 18 & 0x3FFF),
			DestinationPort: uint8(w >> 12 & 63), SourcePort: uint8(w >> 6 & 63), Flags: Flags(w & 63),
		}, nil
	}
	w := binary.BigEndian.Uint32(b)
	return Header{
		Priority: uint8(w >> 30), Source: uint16(w >> 25 & 31), Destination: uint16(w >> 20 & 31),
		DestinationPort: uint8(w >> 14 & 63), SourcePort: uint8(w >> 8 & 63), Flags: Flags(w),
	}, nil
}

// AppendHeader appends a header's encoding to b.
func (v Version) AppendHeader(b []byte, h Header) ([]byte, error) {
	if v > V2 {
		return b, layer.Range("Version", fault.None, int64(v), 1, 2)
	}
	// What fits both versions needs no closer look.
	if h.Priority>>2|(h.SourcePort|h.DestinationPort|uint8(h.Flags))>>6 != 0 || (h.Source|h.Destination)>>5 != 0 {
		if err := v.check(h); err != nil {
			return b, err
		}
	}
	ports := uint32(h.DestinationPort)<<6 | uint32(h.SourcePort)
	if v == V2 {
		b = binary.BigEndian.AppendUint16(b, uint16(h.Priority)<<14|h.Destination)
		return binary.BigEndian.AppendUint32(b, uint32(h.Source)<<18|ports<<6|uint32(h.Flags)), nil
	}
	return binary.BigEndian.AppendUint32(b,
		uint32(h.Priority)<<30|uint32(h.Source)<<25|uint32(h.Destination)<<20|ports<<8|uint32(h.Flags)), nil
}

func (v Version) check(h Header) error {
	address, flags, sourceAt, portsAt := int64(31), int64(255), 0, 1
	if v == V2 {
		address, flags, sourceAt, portsAt = 0x3FFF, 63, 2, 3
	}
	return layer.Check(
		fault.Limit{Field: "Priority", Value: int64(h.Priority), Max: 3},
		fault.Limit{Field: "Source", Offset: sourceAt, Value: int64(h.Source), Max: address},
		fault.Limit{Field: "Destination", Value: int64(h.Destination), Max: address},
		fault.Limit{Field: "DestinationPort", Offset: portsAt, Value: int64(h.DestinationPort), Max: 63},
		fault.Limit{Field: "SourcePort", Offset: portsAt + 1, Value: int64(h.SourcePort), Max: 63},
		fault.Limit{Field: "Flags", Offset: portsAt + 2, Value: int64(h.Flags), Max: flags},
	)
}
