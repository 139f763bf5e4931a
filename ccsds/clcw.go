package ccsds

import "github.com/satcodec/satcodec/internal/fault"

// OCFSize is the size of the operational control field of a TM or AOS frame.
const OCFSize = 4

// A CLCW is the communications link control word (CCSDS 232.0-B): a spacecraft's
// report on one virtual channel of its uplink. It is sent as a frame's OCF.
type CLCW struct {
	Version    uint8 // 2 bits, 0 in the standard
	Status     uint8 // 3 bits, the mission's own
	COP        uint8 // 2 bits, 1 for COP-1
	Channel    uint8 // 6 bits
	NoRF       bool
	NoBitLock  bool
	Lockout    bool
	Wait       bool
	Retransmit bool
	FARMB      uint8 // 2 bits, which count the frames of type B
	Report     uint8 // the sequence number that is expected next
	Spare      uint8 // 3 bits: the two after Channel, and the one after FARMB
}

// The flags in the third byte of a CLCW.
const (
	noRFFlag       = 0x80
	noBitLockFlag  = 0x40
	lockoutFlag    = 0x20
	waitFlag       = 0x10
	retransmitFlag = 0x08
)

// DecodeCLCW decodes an OCF. One whose first bit is set is some other report, and
// gives a syntax error.
func DecodeCLCW(ocf []byte) (CLCW, error) {
	if len(ocf) != OCFSize {
		return CLCW{}, layer.Short("CLCW", ocf, 0, OCFSize)
	}
	if ocf[0]>>7 != 0 {
		return CLCW{}, layer.Syntax("CLCW.Type", 0, "1", "0")
	}
	flags := ocf[2]
	return CLCW{
		Version:    ocf[0] >> 5,
		Status:     ocf[0] >> 2 & 7,
		COP:        ocf[0] & 3,
		Channel:    ocf[1] >> 2,
		NoRF:       flags&noRFFlag != 0,
		NoBitLock:  flags&noBitLockFlag != 0,
		Lockout:    flags&lockoutFlag != 0,
		Wait:       flags&waitFlag != 0,
		Retransmit: flags&retransmitFlag != 0,
		FARMB:      flags >> 1 & 3,
		Report:     ocf[3],
		Spare:      (ocf[1]&3)<<1 | flags&1,
	}, nil
}

// AppendBinary appends the word's four bytes to b.
func (c CLCW) AppendBinary(b []byte) ([]byte, error) {
	err := layer.Check(
		fault.Limit{Field: "CLCW.Version", Value: int64(c.Version), Max: 3},
		fault.Limit{Field: "CLCW.Status", Value: int64(c.Status), Max: 7},
		fault.Limit{Field: "CLCW.COP", Value: int64(c.COP), Max: 3},
		fault.Limit{Field: "CLCW.Channel", Offset: 1, Value: int64(c.Channel), Max: 63},
		fault.Limit{Field: "CLCW.Spare", Offset: 1, Value: int64(c.Spare), Max: 7},
		fault.Limit{Field: "CLCW.FARMB", Offset: 2, Value: int64(c.FARMB), Max: 3},
	)
	if err != nil {
		return b, err
	}
	flags := c.FARMB<<1 | c.Spare&1
	if c.NoRF {
		flags |= noRFFlag
	}
	if c.NoBitLock {
		flags |= noBitLockFlag
	}
	if c.Lockout {
		flags |= lockoutFlag
	}
	if c.Wait {
		flags |= waitFlag
	}
	if c.Retransmit {
		flags |= retransmitFlag
	}
	return append(b, c.Version<<5|c.Status<<2|c.COP, c.Channel<<2|c.Spare>>1, flags, c.Report), nil
}
