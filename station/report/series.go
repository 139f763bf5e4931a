package report

import (
	"cmp"
	"slices"
)

// mostBuckets is the most spans of time that a series keeps apart.
const mostBuckets = 300

// A point is a value at a time in Unix milliseconds, or at a sample's number.
type point struct {
	at    int64
	value float64
}

// A bucket keeps the extremes of a span of time.
type bucket struct{ low, high point }

func (b *bucket) add(p point) {
	if p.value < b.low.value || p.value == b.low.value && p.at < b.low.at {
		b.low = p
	}
	if p.value > b.high.value || p.value == b.high.value && p.at > b.high.at {
		b.high = p
	}
}

// A series takes points in any order, in bounded memory. When it has too many buckets, it
// doubles their width. So it thins the points, and never loses an extreme.
type series struct {
	shift   int // a bucket spans 2^shift
	buckets map[int64]*bucket
	lastKey int64
	last    *bucket
}

func (s *series) add(p point) {
	key := p.at >> s.shift
	if s.last == nil || key != s.lastKey {
		s.last, s.lastKey = s.buckets[key], key
	}
	if s.last != nil {
		s.last.add(p)
		return
	}
	if s.buckets == nil {
		s.buckets = map[int64]*bucket{}
	}
	s.buckets[key] = &bucket{p, p}
	s.thin(mostBuckets)
}

func (s *series) thin(most int) {
	for len(s.buckets) > most {
		wider := make(map[int64]*bucket, most)
		for key, b := range s.buckets {
			if other := wider[key>>1]; other != nil {
				b.add(other.low)
				b.add(other.high)
			}
			wider[key>>1] = b
		}
		s.buckets, s.last = wider, nil
		s.shift++
	}
}

// points returns what the series has kept, in order of time.
func (s *series) points() (points []point) {
	for _, b := range s.buckets {
		points = append(points, b.low, b.high)
	}
	slices.SortFunc(points, func(a, b point) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.value, b.value)) })
	return slices.Compact(points)
}

// thinned is what a series has kept.
type thinned struct {
	points []point
	// longestJoin is the longest step that a line may bridge. A longer one is a gap, such as
	// that between two passes.
	longestJoin int64
}

// thinned returns the points of a series of times. stored says that they are samples from a
// satellite's memory, whose own pace shows what a gap is.
func (s *series) thinned(stored bool) thinned {
	const longestPass = 20 * minute
	t := thinned{points: s.points(), longestJoin: longestPass}
	if stored && len(t.points) > 1 {
		var steps []int64
		for i := 1; i < len(t.points); i++ {
			steps = append(steps, t.points[i].at-t.points[i-1].at)
		}
		slices.Sort(steps)
		median := steps[len(steps)/2]
		t.longestJoin = 3 * median
	}
	// Thinning puts neighbours up to two buckets apart.
	bucket := int64(1) << s.shift
	t.longestJoin = max(t.longestJoin, 2*bucket)
	return t
}
