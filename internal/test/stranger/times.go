package stranger

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
)

// Unix is the usual count of seconds.
//
//satcodec:time 1970-01-01 1
type Unix uint32

// Fine has four bytes of seconds and two of a fraction, as a CUC code may.
//
//satcodec:time 2000-01-01T12:00:00Z 1/65536
//satcodec:bits 48
type Fine uint64

// DayTime is a time in two parts.
//
//satcodec:time
type DayTime struct {
	Day         uint16
	Millisecond uint32
}

// Time counts the days from 1958.
func (d DayTime) Time() time.Time {
	return ccsds.CDSCodec{}.Time(ccsds.CDS{Day: uint32(d.Day), Millisecond: d.Millisecond})
}

// Orbit has samples a minute apart, and a time that stamps nothing.
//
//satcodec:record 10
//satcodec:framed framing 06
type Orbit struct {
	Booted  Unix `time:"-"`
	Start   Fine
	Current []int8 `upto:"8" every:"1m" unit:"mA"`
}

// A Hit has a time of its own.
type Hit struct {
	At     Unix
	Energy uint8
}

// Hits has a time for the frame, and one for each sample.
//
//satcodec:record 7
//satcodec:framed framing 07
type Hits struct {
	Sent DayTime
	_    uint8 `count:"List"`
	List []Hit `upto:"8"`
}

// WithTimes returns a satellite whose messages have on-board times.
func WithTimes() satcodec.Satellite {
	return framing.Satellite(func() []satcodec.Message { return []satcodec.Message{new(Orbit), new(Hits)} })
}
