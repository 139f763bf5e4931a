package station

import (
	"hash/maphash"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/recent"
)

const (
	// rememberedFrames is how many frames back a copy is always noticed.
	rememberedFrames = 200_000
	// A satellite that sends the same bytes again does so a minute or more later.
	repeatSeconds = 30
)

// recentFrames remembers the hashes of frames, in bounded memory.
type recentFrames struct {
	// seen is true for a frame whose copies count at any time, since it came with no time or is
	// never sent again.
	seen recent.Map[uint64, bool]
	// times has the Unix time of each transmission of the others. Inputs need not be in order.
	times recent.Map[transmission, int64]
	seed  maphash.Seed
	buf   []byte
}

type transmission struct {
	hash     uint64
	interval int64 // its time, in steps of repeatSeconds
}

func newRecentFrames() recentFrames {
	f := recentFrames{seed: maphash.MakeSeed()}
	f.seen.Size, f.times.Size = rememberedFrames, rememberedFrames
	return f
}

// hasMessage is hasFrame for a message, whatever layers came with it.
func (f *recentFrames) hasMessage(m satcodec.Message, received time.Time, repeats bool) bool {
	var err error
	f.buf, err = m.AppendBinary(f.buf[:0])
	if err != nil {
		return false // a partial beacon
	}
	return f.hasFrame(f.buf, received, repeats)
}

// hasFrame takes note of a frame, and reports whether it is a copy of an earlier one. repeats
// says that its satellite sends the same bytes again.
func (f *recentFrames) hasFrame(frame []byte, received time.Time, repeats bool) bool {
	hash := maphash.Bytes(f.seed, frame)
	isTimed := repeats && !received.IsZero()
	now := received.Unix()
	if atAnyTime, known := f.seen.Get(hash); known {
		timeMatters := isTimed && !atAnyTime
		if !timeMatters || f.wasSentNear(hash, now) {
			return true
		}
	}
	f.seen.Set(hash, !isTimed)
	if isTimed {
		f.times.Set(transmission{hash: hash, interval: now / repeatSeconds}, now)
	}
	return false
}

func (f *recentFrames) wasSentNear(hash uint64, now int64) bool {
	present := now / repeatSeconds
	for interval := present - 1; interval <= present+1; interval++ {
		then, ok := f.times.Get(transmission{hash: hash, interval: interval})
		if ok && max(then, now)-min(then, now) <= repeatSeconds {
			return true
		}
	}
	return false
}
