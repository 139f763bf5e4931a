package station

import (
	"hash/maphash"
	"time"
)

const (
	// rememberedFrames is how many frames back a copy is always noticed.
	rememberedFrames = 200_000
	// A satellite that sends the same bytes again does so a minute or more later.
	repeatInterval = 30 * time.Second
)

// seen remembers frames in bounded memory: two generations of hashes, with the
// time at which each was received.
type seen struct {
	recent, older map[uint64]int64
	seed          maphash.Seed
	buf           []byte
}

// before takes note of a result, and reports whether it is a copy. repeats says that
// its satellite sends the same bytes again.
func (s *seen) before(r *Result, repeats bool) bool {
	if s.recent == nil {
		s.recent, s.older, s.seed = map[uint64]int64{}, map[uint64]int64{}, maphash.MakeSeed()
	}
	var err error
	if s.buf, err = r.Message.AppendBinary(s.buf[:0]); err != nil {
		return false // a partial beacon
	}
	key, now := maphash.Bytes(s.seed, s.buf), r.Received.Unix()
	then, known := s.recent[key]
	if !known {
		then, known = s.older[key]
	}
	repeats = repeats && !r.Received.IsZero() && then != (time.Time{}).Unix()
	if known && (!repeats || max(now-then, then-now) <= int64(repeatInterval.Seconds())) {
		return true
	}
	if len(s.recent) == rememberedFrames {
		s.recent, s.older = s.older, s.recent
		clear(s.recent)
	}
	s.recent[key] = now
	return false
}
