// Package kiss reads and writes KISS, the framing between a TNC and its host.
//
//	C0  type  data…  C0
//
// The type byte holds the port and the command, four bits each. In it and in
// the data, C0 is sent as DB DC, and DB as DB DD.
//
// gr-satellites gives a data frame's reception time in a frame before it, of
// type 09, as 64 bits of Unix milliseconds. This package reads and writes
// those as [Frame.Time].
package kiss

import (
	"encoding/binary"
	"io"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Format names this layer.
const Format satcodec.Format = "kiss"

const layer = fault.Layer(Format)

// MaxData is the most data that a frame may have.
const MaxData = 1 << 17

const (
	frameEnd      = 0xC0
	escape        = 0xDB
	escapedEnd    = 0xDC
	escapedEscape = 0xDD

	timeStamp     = 0x09
	lastTimeStamp = 253402300799999 // the end of the year 9999
)

// A Command says what a frame is for.
type Command uint8

// The commands.
const (
	Data        Command = 0
	TXDelay     Command = 1
	Persistence Command = 2
	SlotTime    Command = 3
	TXTail      Command = 4
	FullDuplex  Command = 5
	SetHardware Command = 6
	Return      Command = 15 // on port 15: leave KISS mode
)

// A Frame is one KISS frame.
type Frame struct {
	Port    uint8 // 0 to 15
	Command Command
	Data    []byte
	// Time is a data frame's reception time, if it has one, from 1970 to 9999.
	// It is written to the millisecond.
	Time time.Time
}

// Encode encodes a frame, after its time stamp if it has one.
func Encode(f *Frame) ([]byte, error) { return f.AppendBinary(nil) }

// MarshalBinary is [Encode].
func (f *Frame) MarshalBinary() ([]byte, error) { return f.AppendBinary(nil) }

// AppendBinary is [Encode] onto the end of b.
func (f *Frame) AppendBinary(b []byte) ([]byte, error) {
	if f == nil {
		return b, layer.Unfit("", fault.None, "nil", "a frame")
	}
	if err := layer.Check(
		fault.Limit{Field: "Port", Offset: 1, Value: int64(f.Port), Max: 15},
		fault.Limit{Field: "Command", Offset: 1, Value: int64(f.Command), Max: 15},
	); err != nil {
		return b, err
	}
	if len(f.Data) > MaxData {
		return b, layer.Unfit("Data", 2, fault.Bytes(len(f.Data)), "at most "+strconv.Itoa(MaxData))
	}
	if !f.Time.IsZero() {
		if f.Command != Data || f.Time.Unix() < 0 || f.Time.Unix() > lastTimeStamp/1000 {
			return b, layer.Unfit("Time", fault.None, f.Time.String(), "1970 to 9999, on a data frame")
		}
		var stamp [8]byte
		binary.BigEndian.PutUint64(stamp[:], uint64(f.Time.UnixMilli()))
		b = appendFrame(b, timeStamp, stamp[:])
	}
	return appendFrame(b, f.Port<<4|byte(f.Command), f.Data), nil
}

func appendFrame(b []byte, typeByte byte, data []byte) []byte {
	b = appendEscaped(append(b, frameEnd), typeByte)
	for _, c := range data {
		b = appendEscaped(b, c)
	}
	return append(b, frameEnd)
}

func appendEscaped(b []byte, c byte) []byte {
	switch c {
	case frameEnd:
		return append(b, escape, escapedEnd)
	case escape:
		return append(b, escape, escapedEscape)
	}
	return append(b, c)
}

// A Writer writes frames to a stream.
type Writer struct {
	w   io.Writer
	buf []byte
}

// NewWriter returns a Writer that gives w one Write for each frame.
func NewWriter(w io.Writer) *Writer { return &Writer{w: w} }

// Write writes a frame.
func (w *Writer) Write(f *Frame) (err error) {
	if w.buf, err = f.AppendBinary(w.buf[:0]); err == nil {
		_, err = w.w.Write(w.buf)
	}
	return err
}
