package ax25

import (
	"fmt"

	"github.com/satcodec/satcodec/internal/fault"
)

// A Type is a frame's control byte without its sequence numbers and poll/final
// bit. Types that the standard does not name decode and encode too.
type Type uint8

// The information frame, the four supervisory (S) frames, and the unnumbered
// (U) frames.
const (
	I     Type = 0x00 // information
	RR    Type = 0x01 // receive ready
	RNR   Type = 0x05 // receive not ready
	REJ   Type = 0x09 // reject
	SREJ  Type = 0x0D // selective reject
	UI    Type = 0x03 // unnumbered information
	DM    Type = 0x0F // disconnected mode
	SABM  Type = 0x2F // connect, modulo 8
	DISC  Type = 0x43 // disconnect
	UA    Type = 0x63 // unnumbered acknowledge
	SABME Type = 0x6F // connect, modulo 128
	FRMR  Type = 0x87 // frame reject
	XID   Type = 0xAF // exchange identification
	TEST  Type = 0xE3 // test
)

var typeNames = [256]string{
	I: "I", RR: "RR", RNR: "RNR", REJ: "REJ", SREJ: "SREJ", UI: "UI", DM: "DM",
	SABM: "SABM", DISC: "DISC", UA: "UA", SABME: "SABME", FRMR: "FRMR", XID: "XID", TEST: "TEST",
}

// String returns the standard's abbreviation, or else the number in hex.
func (t Type) String() string {
	if name := typeNames[t]; name != "" {
		return name
	}
	return fmt.Sprintf("%#02x", uint8(t))
}

const pollFinal = 0x10

func (t Type) unnumbered() bool { return t&3 == 3 }
func (t Type) hasPID() bool     { return t == I || t == UI }

// typeOf takes the type out of a control field's first byte.
func typeOf(c byte, modulo128 bool) Type {
	switch {
	case c&1 == 0:
		return I
	case Type(c).unnumbered():
		return Type(c &^ pollFinal)
	case modulo128:
		return Type(c) // keeps the four reserved bits
	}
	return Type(c & 0x0F)
}

func (f *Frame) decodeControl(b []byte, at int, modulo128 bool) (end int, err error) {
	if len(b) == at {
		return 0, layer.Short("Control", b, at, 1)
	}
	c := b[at]
	f.Type = typeOf(c, modulo128)
	if f.Type.unnumbered() || !modulo128 {
		f.PollFinal = c&pollFinal != 0
		if !f.Type.unnumbered() {
			f.NR = c >> 5
		}
		if f.Type == I {
			f.NS = c >> 1 & 7
		}
		return at + 1, nil
	}
	if len(b) == at+1 {
		return 0, layer.Short("Control", b, at, 2)
	}
	f.NR, f.PollFinal = b[at+1]>>1, b[at+1]&1 != 0
	if f.Type == I {
		f.NS = c >> 1
	}
	return at + 2, nil
}

// checkControl also refuses values in fields that the frame's type lacks,
// since they would not come back.
func (f *Frame) checkControl(at int, modulo128 bool) error {
	if typeOf(byte(f.Type), modulo128) != f.Type {
		return layer.Unfit("Type", at, f.Type.String(), "a type without sequence or poll bits")
	}
	var ns, nr, pid int64
	if !f.Type.unnumbered() {
		nr = 7
		if modulo128 {
			nr = 127
		}
	}
	if f.Type == I {
		ns = nr
	}
	if f.Type.hasPID() {
		pid = 0xFF
	}
	return layer.Check(
		fault.Limit{Field: "NS", Offset: at, Value: int64(f.NS), Max: ns},
		fault.Limit{Field: "NR", Offset: at, Value: int64(f.NR), Max: nr},
		fault.Limit{Field: "PID", Offset: at + 1, Value: int64(f.PID), Max: pid},
	)
}

func (f *Frame) appendControl(b []byte, modulo128 bool) []byte {
	if modulo128 && !f.Type.unnumbered() {
		return append(b, byte(f.Type)|f.NS<<1, f.NR<<1|bit(f.PollFinal))
	}
	return append(b, byte(f.Type)|f.NS<<1|bit(f.PollFinal)*pollFinal|f.NR<<5)
}
