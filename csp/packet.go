// Package csp decodes and encodes packets of the CubeSat Space Protocol,
// versions 1 and 2.
//
//	header  data  HMAC         CRC-32C
//	4 or 6  any   4, optional  4, optional
//
//	v1: priority 2, source 5, destination 5, destination port 6, source port 6, flags 8
//	v2: priority 2, destination 14, source 14, destination port 6, source port 6, flags 6
//
// A packet does not show its version, or what its CRC covers: a [Codec] says
// so. The trailers of RDP and of a fragment stay in the data, for [CutRDP] and
// [CutFragment]. [Request] and [Reply] are the services that every node offers.
//
// XTEA encrypts the data together with the HMAC and the CRC. This package does not
// decrypt, so such a packet keeps all of them in its data, unverified.
package csp

import (
	"crypto/hmac"
	"crypto/sha1"
	"encoding/binary"
	"hash/crc32"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Format names this layer.
const Format satcodec.Format = "csp"

const layer = fault.Layer(Format)

const trailerSize = 4 // of the CRC, and of the HMAC

// A Packet is a CSP packet.
type Packet struct {
	Header Header
	Data   []byte // without the trailers that the codec verifies
}

// Decode decodes a version 1 packet, and verifies its CRC over the data if the
// flag is set.
func Decode(b []byte) (*Packet, error) { return Codec{}.Decode(b) }

// Encode is the reverse of [Decode].
func Encode(p *Packet) ([]byte, error) { return p.AppendBinary(nil) }

// UnmarshalBinary is [Decode] into p, whose storage it reuses.
func (p *Packet) UnmarshalBinary(b []byte) error { return Codec{}.Unmarshal(b, p) }

// AppendBinary is [Encode] onto the end of b.
func (p *Packet) AppendBinary(b []byte) ([]byte, error) { return Codec{}.Append(b, p) }

// MarshalBinary is [Encode].
func (p *Packet) MarshalBinary() ([]byte, error) { return p.AppendBinary(nil) }

// A Coverage is what a packet's CRC or HMAC is computed over.
type Coverage uint8

// The coverages.
const (
	CoverData Coverage = iota
	CoverHeaderAndData
	// CoverEither takes both when decoding, as libcsp 2 does, and encodes as CoverData.
	CoverEither
)

func (c Coverage) choices() []Coverage {
	if c == CoverEither {
		return []Coverage{CoverData, CoverHeaderAndData}
	}
	return []Coverage{c}
}

// A Policy says which packets have a CRC.
type Policy uint8

// The policies.
const (
	IfFlagged Policy = iota // those whose flag is set
	Required                // all: one whose flag is clear is refused
	Always                  // all, whatever the flag says, as some satellites send it
	Never                   // none: a CRC stays in the data, unverified
)

// A Codec holds what both ends of a link must know beforehand.
type Codec struct {
	Version  Version
	CRC      Policy
	Coverage Coverage
	// Key, if not nil, is the HMAC key, and a packet without the HMAC flag is
	// refused. With no key, an HMAC is part of the data: it is not verified, and a
	// caller who encodes a packet with the flag must append it.
	Key          []byte
	HMACCoverage Coverage
	// KISS adds the CRC that libcsp's KISS interface puts on every packet, after any
	// that the flags ask for. Package ax25/kiss has the delimiters and escapes.
	KISS bool
}

// Decode decodes a packet.
func (c Codec) Decode(b []byte) (*Packet, error) {
	p := new(Packet)
	if err := c.Unmarshal(b, p); err != nil {
		return nil, err
	}
	return p, nil
}

// Unmarshal decodes a packet into p, whose storage it reuses.
func (c Codec) Unmarshal(b []byte, p *Packet) (err error) {
	if p.Header, err = c.Version.DecodeHeader(b); err != nil {
		return err
	}
	if err := c.checkFlags(p.Header.Flags, satcodec.ErrChecksum); err != nil {
		return err
	}
	if c.KISS {
		if b, err = c.cutCRC("KISS CRC", b); err != nil {
			return err
		}
	}
	if c.hasCRC(p.Header.Flags) {
		if b, err = c.cutCRC("CRC", b); err != nil {
			return err
		}
	}
	if c.Key != nil {
		if b, err = c.cutHMAC(b); err != nil {
			return err
		}
	}
	p.Data = append(p.Data[:0], b[c.Version.HeaderSize():]...)
	return nil
}

// cutCRC verifies the CRC that ends b, and returns what comes before it.
func (c Codec) cutCRC(field string, b []byte) ([]byte, error) {
	start, end := c.Version.HeaderSize(), len(b)-trailerSize
	if end < start {
		return nil, layer.Short(field, b, start, trailerSize)
	}
	found := binary.BigEndian.Uint32(b[end:])
	for _, coverage := range c.Coverage.choices() {
		if found == crc(c.covered(b[:end], coverage)) {
			return b[:end], nil
		}
	}
	return nil, layer.Checksum(field, end, trailerSize, found, crc(c.covered(b[:end], c.Coverage)))
}

func (c Codec) cutHMAC(b []byte) ([]byte, error) {
	start, end := c.Version.HeaderSize(), len(b)-trailerSize
	if end < start {
		return nil, layer.Short("HMAC", b, start, trailerSize)
	}
	for _, coverage := range c.HMACCoverage.choices() {
		if hmac.Equal(b[end:], c.authenticate(c.covered(b[:end], coverage))) {
			return b[:end], nil
		}
	}
	// The right code stays out of the message: it would let its reader forge the packet.
	return nil, layer.New(satcodec.ErrChecksum, "HMAC", end, fault.Hex(binary.BigEndian.Uint32(b[end:]), trailerSize), "the key's code")
}

// Append appends a packet's encoding to b. The flags are written as they are,
// so they must have those set that the codec requires.
func (c Codec) Append(b []byte, p *Packet) ([]byte, error) {
	if p == nil {
		return b, layer.Unfit("", fault.None, "nil", "a packet")
	}
	if err := c.checkFlags(p.Header.Flags, satcodec.ErrRange); err != nil {
		return b, err
	}
	start := len(b)
	b, err := c.Version.AppendHeader(b, p.Header)
	if err != nil {
		return b, err
	}
	b = append(b, p.Data...)
	if c.Key != nil {
		b = append(b, c.authenticate(c.covered(b[start:], c.HMACCoverage))...)
	}
	if c.hasCRC(p.Header.Flags) {
		b = binary.BigEndian.AppendUint32(b, crc(c.covered(b[start:], c.Coverage)))
	}
	if c.KISS {
		b = binary.BigEndian.AppendUint32(b, crc(c.covered(b[start:], c.Coverage)))
	}
	return b, nil
}

// FindCRC reports whether the packet b ends in a correct CRC, whatever its
// flags say, and what that covers.
func (v Version) FindCRC(b []byte) (Coverage, bool) {
	if end := len(b) - trailerSize; end >= v.HeaderSize() {
		for _, coverage := range [...]Coverage{CoverData, CoverHeaderAndData} {
			if binary.BigEndian.Uint32(b[end:]) == crc(Codec{Version: v}.covered(b[:end], coverage)) {
				return coverage, true
			}
		}
	}
	return 0, false
}

// checkFlags keeps a damaged flag from turning a check off.
func (c Codec) checkFlags(flags Flags, kind satcodec.Kind) error {
	var want Flags
	if c.CRC == Required {
		want |= CRC
	}
	if c.Key != nil {
		want |= HMAC
	}
	if flags&want != want {
		return layer.New(kind, "Flags", c.Version.HeaderSize()-1, flags.String(), want.String()+" set")
	}
	if want != 0 && flags&XTEA != 0 {
		return layer.New(kind, "Flags", c.Version.HeaderSize()-1, flags.String(), "XTEA clear, since "+want.String()+" cannot be verified under it")
	}
	return nil
}

func (c Codec) hasCRC(flags Flags) bool {
	return c.CRC == Always || c.CRC != Never && flags&(CRC|XTEA) == CRC
}

func (c Codec) covered(packet []byte, coverage Coverage) []byte {
	if coverage == CoverHeaderAndData {
		return packet
	}
	return packet[c.Version.HeaderSize():]
}

func crc(b []byte) uint32 { return crc32.Checksum(b, crc32.MakeTable(crc32.Castagnoli)) }

func (c Codec) authenticate(data []byte) []byte {
	key := sha1.Sum(c.Key)
	mac := hmac.New(sha1.New, key[:16])
	mac.Write(data)
	return mac.Sum(nil)[:trailerSize]
}
