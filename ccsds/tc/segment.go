package tc

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
)

// Split cuts a unit of data, such as a packet, into frames of at most frameSize bytes. Each
// has the header h, but frames of type A are numbered on from h.Sequence. Their Data
// refers to the unit. The codec must have Segments.
func (c Codec) Split(h Header, mapID uint8, unit []byte, frameSize int) ([]*Frame, error) {
	overhead := c.overhead(h)
	if frameSize <= overhead || frameSize > MaxFrameSize {
		return nil, layer.Range("frameSize", fault.None, int64(frameSize), int64(overhead+1), MaxFrameSize)
	}
	if len(unit) == 0 || len(unit) > ccsds.MaxJoinedSize {
		return nil, layer.Unfit("Data", fault.None, fault.Bytes(len(unit)), "1 to "+strconv.Itoa(ccsds.MaxJoinedSize))
	}
	var frames []*Frame
	for part := range slices.Chunk(unit, frameSize-overhead) {
		frames = append(frames, &Frame{Header: h, Segment: Segment{MAP: mapID}, Data: part})
		if !h.Bypass {
			h.Sequence++
		}
	}
	// A frame that is both first and last is thereby unsegmented.
	frames[0].Segment.Flags |= ccsds.First
	frames[len(frames)-1].Segment.Flags |= ccsds.Last
	if err := c.check(frames[0]); err != nil {
		return nil, err
	}
	return frames, nil
}

// A Joiner joins segments, for each spacecraft, virtual channel and MAP. The zero Joiner
// is ready for use. Its memory is bounded by [ccsds.MaxJoinedSize] and [ccsds.MaxJoining].
//
// Segments have no numbers, so it cannot tell that one from the middle is missing. That is
// the work of COP-1, and it must be given only the frames that COP-1 accepts.
type Joiner struct{ units []openUnit }

type accessPoint struct {
	channel ccsds.Channel
	mapID   uint8
}

func (p accessPoint) String() string { return fmt.Sprintf("%v MAP %d", p.channel, p.mapID) }

// An openUnit waits for its last segment.
type openUnit struct {
	point accessPoint
	data  []byte
}

func (u openUnit) unfinished() error {
	return layer.New(satcodec.ErrLength, "Segment", fault.None, fmt.Sprintf("%s on %v", fault.Bytes(len(u.data)), u.point), "a last segment too")
}

// Join takes the next frame of a codec with Segments, and returns the unit that it ends, if
// any. The unit is the caller's to keep. An error says that segments were dropped; a whole
// unit may come with it. Control frames are passed over.
func (j *Joiner) Join(f *Frame) (unit []byte, err error) {
	if f.Header.Control {
		return nil, nil
	}
	point := accessPoint{ccsds.Channel{Spacecraft: f.Header.Spacecraft, ID: f.Header.Channel}, f.Segment.MAP}
	open, isOpen := j.take(point)
	isFirst := f.Segment.Flags&ccsds.First != 0
	switch {
	case isFirst && isOpen:
		err = open.unfinished()
		open.data = nil
	case !isFirst && !isOpen:
		return nil, layer.Syntax("Segment.Flags", HeaderSize, "a later segment on "+point.String(), "a first one before it")
	}
	if size := len(open.data) + len(f.Data); size > ccsds.MaxJoinedSize {
		return nil, layer.Length("Segment", fault.None, size, "a unit of at most "+strconv.Itoa(ccsds.MaxJoinedSize))
	}
	open.data = append(open.data, f.Data...)
	if f.Segment.Flags&ccsds.Last != 0 {
		return open.data, err
	}
	if len(j.units) == ccsds.MaxJoining {
		oldest, _ := j.take(j.units[0].point)
		err = oldest.unfinished()
	}
	j.units = append(j.units, open)
	return nil, err
}

// take removes the unit that is open at an access point. If there is none, it returns an empty one.
func (j *Joiner) take(point accessPoint) (unit openUnit, found bool) {
	i := slices.IndexFunc(j.units, func(u openUnit) bool { return u.point == point })
	if i < 0 {
		return openUnit{point: point}, false
	}
	unit = j.units[i]
	j.units = slices.Delete(j.units, i, i+1)
	return unit, true
}

// Close ends the stream. It drops the units that are unfinished, and returns a length error
// for each, joined.
func (j *Joiner) Close() error {
	var unfinished []error
	for _, u := range j.units {
		unfinished = append(unfinished, u.unfinished())
	}
	j.units = nil
	return errors.Join(unfinished...)
}
