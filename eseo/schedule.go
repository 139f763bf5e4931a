package eseo

import (
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A FrameType says what a frame carries. Types 1 to 24 are the schedule, which
// repeats every two minutes.
type FrameType uint8

// The usual types outside the schedule.
const (
	ScienceType     FrameType = 128 // as the data sheet has it
	ScienceTypeAlt  FrameType = 31  // as a published build of the onboard software has it
	DebugType       FrameType = 40
	firstDebugType  FrameType = 32
	lastScienceType FrameType = 191
)

// The sizes of the schedule.
const (
	CycleFrames    = 24
	FitterMessages = 4
	OrbitRecords   = 100

	framesPerFitter = CycleFrames / FitterMessages
)

// Content is a kind of [Payload].
//
//satcodec:enum
type Content uint8

// The kinds of payload.
const (
	UnknownContent    Content = 0 // Unknown
	FitterContent     Content = 1 // Fitter
	WholeOrbitContent Content = 2 // WholeOrbit
	ScienceContent    Content = 3 // Science
	DebugContent      Content = 4 // Debug
)

// Carries returns the kind of payload that frames of this type have, and for
// one of the schedule its index: Fitter message 0 to 3, or whole-orbit payload
// 0 to 19, which holds the records from five times that on.
func (t FrameType) Carries() (content Content, index int) {
	group, place := (int(t)-1)/framesPerFitter, (int(t)-1)%framesPerFitter
	switch {
	case t == ScienceTypeAlt || ScienceType <= t && t <= lastScienceType:
		return ScienceContent, 0
	case t >= firstDebugType:
		return DebugContent, 0
	case t == 0 || t > CycleFrames:
		return UnknownContent, 0
	case place == 0:
		return FitterContent, group
	}
	return WholeOrbitContent, group*(framesPerFitter-1) + place - 1
}

// Block returns which real-time block frames of this type have: 1, 2, or 0 for
// none.
func (t FrameType) Block() int {
	if t == 0 || t > CycleFrames {
		return 0
	}
	return 2 - int(t)%2
}

// Scheduled is the reverse of [FrameType.Carries]. It reports false if the
// schedule has no such payload.
func Scheduled(content Content, index int) (FrameType, bool) {
	for t := FrameType(1); t <= CycleFrames; t++ {
		if c, i := t.Carries(); c == content && i == index {
			return t, true
		}
	}
	return 0, false
}

// A Cycle is all that two minutes of the schedule carry.
type Cycle struct {
	RealTime1 RealTime1
	RealTime2 RealTime2
	Records   [OrbitRecords]OrbitRecord // oldest first
	Messages  [FitterMessages]satcodec.Text
}

// Frames returns the cycle's 24 frames in order, each with its own copy of the
// real-time data. It is a range error if a value does not fit its field.
func (c *Cycle) Frames() ([]*Frame, error) {
	frames := make([]*Frame, CycleFrames)
	var space [FrameSize]byte
	for i := range frames {
		block1, block2 := c.RealTime1, c.RealTime2
		f := &Frame{FrameType: FrameType(i + 1), RealTime: &block1}
		if f.FrameType.Block() == 2 {
			f.RealTime = &block2
		}
		if content, index := f.FrameType.Carries(); content == FitterContent {
			f.Payload = &Fitter{append(satcodec.Text(nil), c.Messages[index]...)}
		} else {
			f.Payload = &WholeOrbit{[recordsPerFrame]OrbitRecord(c.Records[index*recordsPerFrame:])}
		}
		if _, err := f.AppendBinary(space[:0]); err != nil {
			return nil, fault.Within(err, "Frames["+strconv.Itoa(i)+"]", 0)
		}
		frames[i] = f
	}
	return frames, nil
}
