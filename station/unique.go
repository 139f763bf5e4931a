package station

import (
	"hash/maphash"
	"time"

	"github.com/satcodec/satcodec"
)

const (
	// rememberedFrames is how many frames back a copy is always noticed.
	rememberedFrames = 200_000
	// A satellite that sends the same bytes again does so a minute or more later.
	repeatInterval = 30 * time.Second
)

// recentFrames remembers frames in bounded memory: two generations of hashes, with the
// Unix time at which each was received.
type recentFrames struct {
	newer, older map[uint64]int64
	seed         maphash.Seed
	buf          []byte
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
	if f.newer == nil {
		f.newer = map[uint64]int64{}
		f.older = map[uint64]int64{}
		f.seed = maphash.MakeSeed()
	}
	key := maphash.Bytes(f.seed, frame)
	now := received.Unix()
	then, known := f.newer[key]
	if !known {
		then, known = f.older[key]
	}
	sentAgain := repeats && areFarApart(then, now)
	if known && !sentAgain {
		return true
	}
	if len(f.newer) == rememberedFrames {
		f.newer, f.older = f.older, f.newer
		clear(f.newer)
	}
	f.newer[key] = now
	return false
}

// areFarApart reports whether two Unix times are both known, and too far apart to be those
// of one transmission.
func areFarApart(a, b int64) bool {
	unknown := time.Time{}.Unix()
	if a == unknown || b == unknown {
		return false
	}
	return max(a, b)-min(a, b) > int64(repeatInterval.Seconds())
}
