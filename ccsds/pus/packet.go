// Package pus decodes and encodes the telemetry and telecommand packets of the
// ECSS packet utilization standard, editions A (ECSS-E-70-41A) and C
// (ECSS-E-ST-70-41C).
//
//	space packet header  secondary header  time            data  check
//	6 bytes              see Header        telemetry only  any   0 or 2
//
// The standard leaves the sizes and the check to each mission, and a packet
// does not show them: a [Codec] says so.
package pus

import (
	"encoding/binary"
	"strconv"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "pus"

// An Edition is an issue of the standard.
type Edition uint8

// The editions.
const (
	EditionC Edition = iota
	EditionA
)

// A Check is a kind of packet error control.
type Check uint8

// The checks.
const (
	CRC16 Check = iota // CRC-16/CCITT-FALSE
	None
	// ISO is the checksum of ISO 8473. It counts modulo 255, so it cannot tell a
	// 00 byte from an FF byte. A zero in it is taken in either spelling, and sent
	// as FF.
	ISO
)

// Sum returns the check word of b.
func (c Check) Sum(b []byte) uint16 {
	switch c {
	case CRC16:
		return checksum.CCITT(b)
	case ISO:
		return checksum.ISO(b)
	}
	return 0
}

func (c Check) size() int {
	if c == None {
		return 0
	}
	return 2
}

// A Packet is a telemetry packet or, if its primary header says so, a
// telecommand.
type Packet struct {
	Primary   ccsds.Header
	Secondary Header
	Time      []byte // of telemetry; package ccsds reads CDS and CUC codes
	Data      []byte
}

// A Codec is a mission's tailoring of the standard. The zero Codec is edition
// C with CRC-16 and no time.
type Codec struct {
	Edition  Edition
	Check    Check
	TimeSize int // bytes of time in telemetry

	// Edition A leaves these open too.
	CounterSize int // 0 or 1 byte
	ProcessSize int // 0 to 2 bytes
}

// NewPacket returns an unsegmented packet with the edition's version number,
// and room for the time.
func (c Codec) NewPacket(telecommand bool, apid uint16, service, subtype uint8) *Packet {
	version := uint8(2)
	if c.Edition == EditionA {
		version = 1
	}
	return &Packet{
		Primary:   ccsds.Header{Telecommand: telecommand, SecondaryHeader: true, APID: apid, SequenceFlags: ccsds.Unsegmented},
		Secondary: Header{Version: version, Service: service, Subtype: subtype},
		Time:      make([]byte, min(max(c.timeSize(telecommand), 0), ccsds.MaxData)),
	}
}

func (c Codec) timeSize(telecommand bool) int {
	if telecommand {
		return 0
	}
	return c.TimeSize
}

// Decode decodes b, which holds exactly one packet.
func (c Codec) Decode(b []byte) (*Packet, error) {
	p := new(Packet)
	if err := c.Unmarshal(b, p); err != nil {
		return nil, err
	}
	return p, nil
}

// Unmarshal decodes a packet into p, whose storage it reuses.
func (c Codec) Unmarshal(b []byte, p *Packet) error {
	primary, size, err := ccsds.DecodeHeader(b)
	if err != nil {
		return err
	}
	at, end := ccsds.HeaderSize, len(b)-c.Check.size()
	if len(b)-at != size {
		return layer.Short("Data", b, at, size)
	} else if end < at {
		return layer.Short("PEC", b, at, c.Check.size())
	}
	found, want := word(b[end:], c.Check.size()), c.Check.Sum(b[:end])
	if found != want && (c.Check != ISO || !checksum.SameISO(found, want)) {
		return layer.Checksum("PEC", end, 2, uint32(found), uint32(want))
	}
	if !primary.SecondaryHeader {
		return layer.Syntax("SecondaryHeader", 0, "none", "a PUS header")
	}
	if p.Secondary, size, err = c.DecodeHeader(b[at:end], primary.Telecommand); err != nil {
		return fault.Shift(err, at)
	}
	at += size
	if size = c.timeSize(primary.Telecommand); end-at < size {
		return layer.Short("Time", b[:end], at, size)
	}
	p.Primary, p.Time, p.Data = primary, append(p.Time[:0], b[at:at+size]...), append(p.Data[:0], b[at+size:end]...)
	return nil
}

// Append appends a packet's encoding to b.
func (c Codec) Append(b []byte, p *Packet) ([]byte, error) {
	if p == nil {
		return b, layer.Unfit("", fault.None, "nil", "a packet")
	}
	var space [fixedHeaderSize + 4]byte
	secondary, err := c.AppendHeader(space[:0], p.Secondary, p.Primary.Telecommand)
	if err != nil {
		return b, fault.Shift(err, ccsds.HeaderSize)
	}
	if !p.Primary.SecondaryHeader {
		return b, layer.Unfit("SecondaryHeader", 0, "false", "true")
	}
	if size := c.timeSize(p.Primary.Telecommand); len(p.Time) != size {
		return b, layer.Unfit("Time", ccsds.HeaderSize+len(secondary), fault.Bytes(len(p.Time)), strconv.Itoa(size))
	}
	start := len(b)
	if b, err = ccsds.AppendHeader(b, p.Primary, len(secondary)+len(p.Time)+len(p.Data)+c.Check.size()); err != nil {
		return b, err
	}
	b = append(append(append(b, secondary...), p.Time...), p.Data...)
	if c.Check != None {
		b = binary.BigEndian.AppendUint16(b, c.Check.Sum(b[start:]))
	}
	return b, nil
}
