// Package aistech decodes and encodes the telemetry of Aistechsat-2, and of
// LUME-1, which sends the same beacons.
//
//	CSP v1  TM header  space packet  packet errors  frame errors  frame error control
//	4       5          see below     2              2             2
//
//	beacon:       header 6, PUS TM[3,25] 7, time 6, ID 2, parameters, PEC 2
//	time packet:  header 6, time 6, PEC 2
//
// PEC covers the space packet, and the frame error control everything after
// the CSP header, which nothing covers. Both are the ISO checksum, which cannot
// tell a 00 byte from an FF byte. docs/aistech.md has the field tables.
package aistech

//go:generate go run github.com/satcodec/satcodec/cmd/satcodec-gen

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/variant"
	"github.com/satcodec/satcodec/layout"
)

// Format names this satellite.
const Format satcodec.Format = "aistech"

const layer = fault.Layer(Format)

// The spacecraft IDs that are known to send this format.
const (
	Aistechsat2 = 1
	LUME1       = 65
)

// A Frame is all that one transmission holds, from the CSP header on.
// [NewFrame] gives the headers their usual values.
//
//satcodec:message OBC EPS TTC AOCS Temperatures TimePacket UnknownBeacon UnknownPacket
type Frame struct {
	CSP    csp.Header
	TM     TMHeader
	Packet ccsds.Header
	PUS    pus.Header // of a beacon; else zero
	// Day and Millisecond are the on-board time, from 1970. See [Frame.Time].
	// They are zero with an [UnknownPacket].
	Day          uint16
	Millisecond  uint32
	Beacon       Beacon
	PacketErrors uint16
	FrameErrors  uint16
	// Damage is zero unless a [Decoder] let a wrong checksum through.
	Damage Damage `json:",omitempty"`

	spares variant.Spares[Beacon]
}

// TMHeader is the header of the mission's transfer frame, which is not that of
// CCSDS 132.0-B.
//
//satcodec:record 5
type TMHeader struct {
	Version        uint8  `bits:"2"`  // Version number
	SpacecraftID   uint16 `bits:"10"` // S/C ID
	VirtualChannel uint8  `bits:"4"`  // Virtual channel ID
	Counter        uint8  // Virtual channel frame counter
	FirstHeader    uint16 `bits:"11"` // First header pointer
	Empty          bool   // Empty frame
	OCF            bool   // OCF presence
	SequenceFlags  uint8  `bits:"2"` // Sequence flags
	FixedLength    bool   // Fixed length frame
}

// Damage has the bits in which each check word differs from the right one. A
// damaged frame encodes as it came, with its wrong checksums, until its Damage
// is cleared.
type Damage struct {
	PEC               uint16
	FrameErrorControl uint16
}

// NewFrame returns a frame with the data sheet's header values around beacon.
func NewFrame(beacon Beacon) *Frame {
	f := &Frame{
		CSP:    csp.Header{Priority: 2, Source: 1, SourcePort: 29, Destination: 15, DestinationPort: 14},
		TM:     TMHeader{SpacecraftID: Aistechsat2, VirtualChannel: 1, OCF: true, SequenceFlags: 3},
		Packet: ccsds.Header{APID: 1, SequenceFlags: ccsds.Unsegmented},
		Beacon: beacon,
	}
	if _, isTime := beacon.(*TimePacket); isTime {
		f.Packet.APID = timeAPID
	} else if f.describe().housekeeping {
		f.Packet.SecondaryHeader = true
		f.PUS = pus.Header{Version: 1, Service: housekeepingService, Subtype: reportSubtype, Process: 1000}
	}
	return f
}

// Messages returns a new frame of each type.
func Messages() []satcodec.Message {
	return []satcodec.Message{
		NewFrame(new(OBC)), NewFrame(new(EPS)), NewFrame(new(TTC)), NewFrame(new(AOCS)), NewFrame(new(Temperatures)),
		NewFrame(new(TimePacket)), NewFrame(new(UnknownBeacon)), NewFrame(new(UnknownPacket)),
	}
}

func (f *Frame) describe() description {
	if variant.IsNil(f.Beacon) {
		return description{}
	}
	return f.Beacon.describe()
}

// Type returns the name of the beacon's type, such as "EPS".
func (f *Frame) Type() string { return f.describe().name }

// Damaged reports whether a checksum was wrong.
func (f *Frame) Damaged() bool { return f.Damage != Damage{} }

// Equal reports whether two frames hold the same bits. A NaN equals itself.
func (f *Frame) Equal(g *Frame) bool { return lossless.Equal(f, g) }

func clock() ccsds.CDSCodec { return ccsds.CDSCodec{Epoch: time.Unix(0, 0).UTC()} }

// Time returns the on-board time, or the zero time for an [UnknownPacket].
func (f *Frame) Time() time.Time {
	if _, unknown := f.Beacon.(*UnknownPacket); unknown {
		return time.Time{}
	}
	return clock().Time(ccsds.CDS{Day: uint32(f.Day), Millisecond: f.Millisecond})
}

// SetTime sets the on-board time, to the millisecond, or returns a range error.
func (f *Frame) SetTime(t time.Time) error {
	code, err := clock().Code(t)
	if err == nil {
		f.Day, f.Millisecond = uint16(code.Day), code.Millisecond
	}
	return err
}

// timeCode is the day and millisecond of every known packet.
//
//satcodec:record 6
type timeCode struct {
	Day         uint16 `unit:"d"`  // Day
	Millisecond uint32 `unit:"ms"` // Milliseconds of the day
}

// Fields lists the fields of the beacon, or of the time packet.
func (f *Frame) Fields() []satcodec.Field {
	if _, isTime := f.Beacon.(*TimePacket); isTime {
		return layout.Place(nil, timeCodeFields[:], dataOffset, 0)
	}
	fields := layout.Place(nil, f.describe().fields, parametersOffset, 0)
	if obc, ok := f.Beacon.(*OBC); ok && obc != nil {
		layout.Stretch(fields, len(obc.SoftwareVersion))
	}
	return fields
}

// AppendReadings appends the readings of the beacon, after one for the
// spacecraft ID if that is not Aistechsat-2's.
func (f *Frame) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	start := len(dst)
	if f.TM.SpacecraftID != Aistechsat2 {
		const spacecraftID = 1 // its place among the header's readings
		dst = f.TM.appendReadings(dst)
		dst[start] = dst[start+spacecraftID]
		if dst = dst[:start+1]; f.TM.SpacecraftID == LUME1 {
			dst[start].Text = "LUME-1"
		}
	}
	switch f.Beacon.(type) {
	case *TimePacket:
		dst = (&timeCode{f.Day, f.Millisecond}).appendReadings(dst)
	case *UnknownPacket:
		dst = append(dst, layout.Count("APID", uint64(f.Packet.APID)))
	}
	if !variant.IsNil(f.Beacon) {
		dst = f.Beacon.appendReadings(dst)
	}
	layout.Stamp(dst[start:], 0, f.Time())
	return dst
}
