// Package ax25 decodes and encodes the frames of AX.25 version 2.2, as bytes
// and as monitor text.
//
//	destination  source  digipeaters  control  PID     information  FCS
//	7 bytes      7       0 to 8 × 7   1 or 2   0 or 1  any          2, optional
//
// A frame does not show whether it ends in an FCS, or whether its link counts
// modulo 128: a [Codec] says so. Packages ax25/kiss and ax25/hdlc carry frames
// to a TNC and over the air.
package ax25

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
)

// Format names this layer.
const Format satcodec.Format = "ax25"

const layer = fault.Layer(Format)

// MaxDigipeaters is the longest path that a frame can have.
const MaxDigipeaters = 8

// NoLayer3 is the PID of a frame that carries no network protocol.
const NoLayer3 = 0xF0

// A Frame is an AX.25 frame.
type Frame struct {
	Destination Address
	Source      Address
	Digipeaters []Digipeater `json:",omitempty"`
	// Command is the destination's C bit and Response the source's. Stations
	// older than version 2 set both or neither.
	Command  bool
	Response bool

	Type      Type
	PollFinal bool   `json:",omitempty"`
	NS        uint8  `json:",omitempty"` // send sequence number, in I frames
	NR        uint8  `json:",omitempty"` // receive sequence number, in I and S frames
	PID       uint8  // protocol identifier, in I and UI frames
	Info      []byte `json:",omitempty"`
}

// A Digipeater is a station on a frame's path.
type Digipeater struct {
	Address  Address
	Repeated bool
}

// NewUI returns the frame that beacons are sent in: a UI command with no
// network protocol.
func NewUI(destination, source Address, info []byte) *Frame {
	return &Frame{Destination: destination, Source: source, Command: true, Type: UI, PID: NoLayer3, Info: info}
}

// Decode decodes a frame with no FCS, modulo 8.
func Decode(b []byte) (*Frame, error) { return Codec{}.Decode(b) }

// Encode encodes a frame with no FCS, modulo 8.
func Encode(f *Frame) ([]byte, error) { return f.AppendBinary(nil) }

// UnmarshalBinary is [Decode] into f, whose storage it reuses.
func (f *Frame) UnmarshalBinary(b []byte) error { return Codec{}.Unmarshal(b, f) }

// AppendBinary is [Encode] onto the end of b.
func (f *Frame) AppendBinary(b []byte) ([]byte, error) { return Codec{}.Append(b, f) }

// MarshalBinary is [Encode].
func (f *Frame) MarshalBinary() ([]byte, error) { return f.AppendBinary(nil) }

// Protocol returns the frame's protocol and its information. The PID FF is an
// escape: the protocol is then the first byte of Info, and is left out of the
// information. It reports false if the frame has no protocol.
func (f *Frame) Protocol() (pid uint8, info []byte, ok bool) {
	const escape = 0xFF
	switch {
	case !f.Type.hasPID() || f.PID == escape && len(f.Info) == 0:
		return 0, f.Info, false
	case f.PID == escape:
		return f.Info[0], f.Info[1:], true
	}
	return f.PID, f.Info, true
}

// FCS returns the frame check sequence of b. It is sent low byte first.
func FCS(b []byte) uint16 { return checksum.X25(b) }

// A Codec holds what both ends of a link must know beforehand.
type Codec struct {
	FCS       bool // frames end in their frame check sequence
	Modulo128 bool // I and S frames have a control field of two bytes
}

// Decode decodes a frame.
func (c Codec) Decode(b []byte) (*Frame, error) {
	f := new(Frame)
	if err := c.Unmarshal(b, f); err != nil {
		return nil, err
	}
	return f, nil
}

// Unmarshal decodes a frame into f, whose storage it reuses.
func (c Codec) Unmarshal(b []byte, f *Frame) error {
	if c.FCS {
		if len(b) < 2 {
			return layer.Short("FCS", b, 0, 2)
		}
		if found, want := checksum.TrailingX25(b); found != want {
			return layer.Checksum("FCS", len(b)-2, 2, uint32(found), uint32(want))
		}
		b = b[:len(b)-2]
	}
	*f = Frame{Digipeaters: f.Digipeaters[:0], Info: f.Info[:0]}
	at, err := f.decodeAddresses(b)
	if err != nil {
		return err
	}
	if at, err = f.decodeControl(b, at, c.Modulo128); err != nil {
		return err
	}
	if f.Type.hasPID() {
		if len(b) == at {
			return layer.Short("PID", b, at, 1)
		}
		f.PID = b[at]
		at++
	}
	f.Info = append(f.Info, b[at:]...)
	return nil
}

func (f *Frame) decodeAddresses(b []byte) (end int, err error) {
	var last bool
	if f.Command, last, err = f.Destination.decode(b, "Destination", 0); err != nil {
		return 0, err
	} else if last {
		return 0, layer.Syntax("Destination", callSize, "the end of the addresses", "a source to follow")
	}
	f.Response, last, err = f.Source.decode(b, "Source", addressSize)
	for end = 2 * addressSize; err == nil && !last; end += addressSize {
		if len(f.Digipeaters) == MaxDigipeaters {
			return 0, layer.Syntax("Digipeaters", end, "a ninth", "at most 8")
		}
		var d Digipeater
		d.Repeated, last, err = d.Address.decode(b, "Digipeaters", end)
		f.Digipeaters = append(f.Digipeaters, d)
	}
	return end, err
}

// Append appends a frame's encoding to b.
func (c Codec) Append(b []byte, f *Frame) ([]byte, error) {
	if err := f.check(c.Modulo128); err != nil {
		return b, err
	}
	start := len(b)
	b = f.Destination.append(b, f.Command, false)
	b = f.Source.append(b, f.Response, len(f.Digipeaters) == 0)
	for i, d := range f.Digipeaters {
		b = d.Address.append(b, d.Repeated, i == len(f.Digipeaters)-1)
	}
	b = f.appendControl(b, c.Modulo128)
	if f.Type.hasPID() {
		b = append(b, f.PID)
	}
	b = append(b, f.Info...)
	if c.FCS {
		b = checksum.AppendX25(b, start)
	}
	return b, nil
}

func (f *Frame) check(modulo128 bool) error {
	if f == nil {
		return layer.Unfit("", fault.None, "nil", "a frame")
	}
	if err := f.Destination.check("Destination", 0); err != nil {
		return err
	}
	if err := f.Source.check("Source", addressSize); err != nil {
		return err
	}
	at := 2 * addressSize
	if len(f.Digipeaters) > MaxDigipeaters {
		return layer.Range("Digipeaters", at, int64(len(f.Digipeaters)), 0, MaxDigipeaters)
	}
	for i := range f.Digipeaters {
		if err := f.Digipeaters[i].Address.check("Digipeaters", at); err != nil {
			return err
		}
		at += addressSize
	}
	return f.checkControl(at, modulo128)
}
