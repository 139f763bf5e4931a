// Package eseo decodes and encodes the telemetry of the AMSAT payload on ESEO.
//
//	ID and type  real-time data  payload      types 1 to 24
//	2 bytes      54              200
//
//	ID and type  index  data                  science
//	2            2      252
//
// The satellite ID, 7, and the frame type are each split over the two bytes:
//
//	ID 1-0  type 5-0  ID 7-2  type 7-6
//
// A frame has no checksum: it relies on its link, AO-40 FEC. No received frame
// confirms this format: see docs/eseo.md.
package eseo

//go:generate go run github.com/satcodec/satcodec/cmd/satcodec-gen

import (
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/variant"
	"github.com/satcodec/satcodec/layout"
)

// Format names this satellite.
const Format satcodec.Format = "eseo"

const layer = fault.Layer(Format)

// FrameSize is the size of every frame, in bytes.
const FrameSize = 256

const (
	satelliteID   = 7
	extendedID    = 3 // in the first two bits, says that the second byte has more
	headerSize    = 2
	payloadOffset = headerSize + realTime1Size
)

// A Frame is one frame. Its parts must be those that its type carries.
//
//satcodec:message RealTime1 RealTime2 WholeOrbit Fitter Science Debug Unknown
type Frame struct {
	FrameType FrameType
	RealTime  RealTime `json:",omitempty"` // nil outside the schedule
	Payload   Payload

	spareBlocks   variant.Spares[RealTime]
	sparePayloads variant.Spares[Payload]
}

// NewFrame returns a frame with the parts that its type carries, all zero.
func NewFrame(t FrameType) *Frame {
	f := &Frame{FrameType: t}
	f.holdParts()
	return f
}

// Messages returns a new frame of each type.
func Messages() []satcodec.Message {
	return []satcodec.Message{NewFrame(1), NewFrame(3), NewFrame(2), NewFrame(ScienceType), NewFrame(DebugType), NewFrame(0)}
}

func (f *Frame) holdParts() {
	switch f.FrameType.Block() {
	case 1:
		variant.Reuse[RealTime1](&f.RealTime, &f.spareBlocks)
	case 2:
		variant.Reuse[RealTime2](&f.RealTime, &f.spareBlocks)
	default:
		variant.Retire(&f.RealTime, &f.spareBlocks)
	}
	switch content, _ := f.FrameType.Carries(); content {
	case FitterContent:
		variant.Reuse[Fitter](&f.Payload, &f.sparePayloads)
	case WholeOrbitContent:
		variant.Reuse[WholeOrbit](&f.Payload, &f.sparePayloads)
	case ScienceContent:
		variant.Reuse[Science](&f.Payload, &f.sparePayloads)
	case DebugContent:
		variant.Reuse[Debug](&f.Payload, &f.sparePayloads)
	default:
		variant.Reuse[Unknown](&f.Payload, &f.sparePayloads)
	}
}

// Type names the frame's layout: "Fitter", "WholeOrbit1" or "WholeOrbit2" after
// the real-time block, "Science", "Debug" or "Unknown".
func (f *Frame) Type() string {
	content, _ := f.FrameType.Carries()
	if content == WholeOrbitContent {
		return content.String() + strconv.Itoa(f.FrameType.Block())
	}
	return content.String()
}

// Equal reports whether two frames hold the same bits. A NaN equals itself.
func (f *Frame) Equal(g *Frame) bool { return lossless.Equal(f, g) }

// Fields lists the fields of the real-time data and the payload.
func (f *Frame) Fields() (fields []satcodec.Field) {
	for _, p := range [...]part{f.RealTime, f.Payload} {
		if !variant.IsNil(p) {
			fields = p.appendFields(fields)
		}
	}
	return fields
}

// AppendReadings appends the frame type, the real-time readings and those of
// the payload. Whole-orbit records are samples 1 to 5.
func (f *Frame) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	dst = append(dst, layout.Count("FrameType", uint64(f.FrameType)))
	for _, p := range [...]part{f.RealTime, f.Payload} {
		if !variant.IsNil(p) {
			dst = p.appendReadings(dst)
		}
	}
	return dst
}

// Decode decodes a frame. That of another FUNcube satellite is an
// [satcodec.ErrUnknown] error.
func Decode(b []byte) (*Frame, error) {
	f := new(Frame)
	if err := f.UnmarshalBinary(b); err != nil {
		return nil, err
	}
	return f, nil
}

// Encode encodes a frame.
func Encode(f *Frame) ([]byte, error) { return f.AppendBinary(nil) }

// UnmarshalBinary is [Decode] into f. It overwrites parts that f holds or has
// held, so copy one to keep it.
func (f *Frame) UnmarshalBinary(b []byte) error {
	if len(b) != FrameSize {
		return layer.Short("Frame", b, 0, FrameSize)
	}
	id := b[0] >> 6
	if id == extendedID {
		id |= b[1] &^ 3
	}
	if id != satelliteID {
		return layer.New(satcodec.ErrUnknown, "SatelliteID", 0, "satellite ID "+strconv.Itoa(int(id)), "7")
	}
	f.FrameType = FrameType(b[1]<<6 | b[0]&63)
	f.holdParts()
	if b = b[headerSize:]; f.RealTime != nil {
		f.RealTime.decode(b)
		b = b[realTime1Size:]
	}
	f.Payload.decode(b)
	return nil
}

// AppendBinary is [Encode] onto the end of b.
func (f *Frame) AppendBinary(b []byte) (out []byte, err error) {
	if err := f.checkParts(); err != nil {
		return b, err
	}
	out = append(b, extendedID<<6|byte(f.FrameType&63), satelliteID&^3|byte(f.FrameType>>6))
	if f.FrameType.Block() != 0 {
		if out, err = f.RealTime.encode(out); err != nil {
			return b, fault.Shift(err, headerSize)
		}
	}
	at := len(out) - len(b)
	if out, err = f.Payload.encode(out); err != nil {
		return b, fault.Shift(err, at)
	}
	return out, nil
}

func (f *Frame) checkParts() error {
	if f == nil || variant.IsNil(f.Payload) {
		return layer.Unfit("Payload", fault.None, "nil", "a payload")
	}
	if content, _ := f.FrameType.Carries(); content != f.Payload.content() {
		return layer.Unfit("Payload", 0, f.Payload.content().String(), content.String()+", by the frame type")
	}
	block := 0
	if _, first := f.RealTime.(*RealTime1); !variant.IsNil(f.RealTime) {
		block = 2 - int(layout.Bit(first))
	}
	if want := f.FrameType.Block(); block != want {
		names := [...]string{"none", "RealTime1", "RealTime2"}
		return layer.Unfit("RealTime", 0, names[block], names[want]+", by the frame type")
	}
	return nil
}
