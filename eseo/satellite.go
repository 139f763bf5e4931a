package eseo

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/variant"
)

// Satellite returns ESEO, for the packages that work on any satellite.
func Satellite() satcodec.Satellite {
	const idle = 700 * time.Millisecond // so that a frame starts every 5 s
	return satcodec.Satellite{
		Format:    Format,
		Messages:  Messages,
		Decode:    variant.Decoder(Decode),
		Resembles: func(b []byte) bool { return len(b) == FrameSize },
		Seal:      seal,
		Downlinks: []satcodec.Signal{
			{Modulation: satcodec.DBPSK, Baud: 1200, Link: ao40.Format, Idle: idle},
			{Modulation: satcodec.DBPSK, Baud: 4800, Link: ao40.Format, Idle: idle / 4},
			{Modulation: satcodec.FSK, Baud: 9600, Link: FormatPlatform},
			{Modulation: satcodec.FSK, Baud: 4800, Link: FormatPlatform},
		},
	}
}

// seal sets the size and the satellite ID, and keeps the frame type.
func seal(content []byte) []byte {
	b := make([]byte, FrameSize)
	copy(b, content)
	b[0] |= extendedID << 6
	b[1] = b[1]&3 | satelliteID&^3
	return b
}

// Taken returns when a reading of a whole-orbit record was taken. Records carry
// no time, so this counts a minute for each back from the reception, with the
// last of the 100 as the newest. It may be off by the two minutes of a cycle.
func (f *Frame) Taken(r *satcodec.Reading, received time.Time) (t time.Time, stored bool) {
	content, payload := f.FrameType.Carries()
	if content != WholeOrbitContent || r.Sample == 0 {
		return time.Time{}, false
	}
	if received.IsZero() {
		return time.Time{}, true
	}
	newer := OrbitRecords - (payload*recordsPerFrame + r.Sample)
	return received.Add(-time.Duration(newer) * time.Minute), true
}
