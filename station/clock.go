package station

import (
	"slices"
	"time"
)

const (
	// clockTolerance is how far the samples' own count may stray from the clock before it is set again.
	clockTolerance = 50 * time.Millisecond
	// longestBurst is how much earlier a sample may be dated because others came right behind it.
	longestBurst = 500 * time.Millisecond
	// clockMemory is how far back in the samples times are kept. No frame lasts so long.
	clockMemory = 10 * time.Minute
	// mostStretches is a further bound, for samples that trickle in.
	mostStretches = 1 << 14
)

// A sampleClock tells when live samples were taken, from when they arrived. So neither a gap in
// the stream nor a sound card that runs fast or slow puts it wrong.
type sampleClock struct {
	stretches []stretch
}

// A stretch is samples that arrived at their own pace.
type stretch struct {
	end    time.Duration // from the stream's first sample
	origin time.Time     // the time of a sample is this plus its offset
}

// arrived is told that the samples up to an offset have come.
func (c *sampleClock) arrived(end time.Duration, now time.Time) {
	// Round drops the monotonic reading, so that a clock which is set is followed.
	origin := now.Round(0).Add(-end)
	last := len(c.stretches) - 1
	if last >= 0 && origin.Sub(c.stretches[last].origin).Abs() < clockTolerance {
		c.stretches[last].end = end
		return
	}
	c.stretches = append(c.stretches, stretch{end: end, origin: origin})
	for len(c.stretches) > mostStretches || c.stretches[0].end < end-clockMemory {
		c.stretches = c.stretches[1:]
	}
}

// at returns the time of the sample at an offset. Some samples must have arrived.
func (c *sampleClock) at(offset time.Duration) time.Time {
	i, _ := slices.BinarySearchFunc(c.stretches, offset, func(s stretch, offset time.Duration) int {
		if s.end <= offset {
			return -1
		}
		return 1
	})
	i = min(i, len(c.stretches)-1)
	origin := c.stretches[i].origin
	earliest := origin.Add(-longestBurst)
	// A sample can come late but never early, so the promptest of those that follow is the best guide.
	for ; i+1 < len(c.stretches) && c.stretches[i].end < offset+longestBurst; i++ {
		if next := c.stretches[i+1].origin; next.Before(origin) {
			origin = next
		}
	}
	if origin.Before(earliest) {
		origin = earliest
	}
	return origin.Add(offset)
}
