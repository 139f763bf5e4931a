package layout

import (
	"math/big"
	"math/bits"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Clock turns the counts of an on-board clock into times. Every day has 86,400 seconds: it
// applies no leap seconds.
type Clock struct {
	Epoch time.Time // the time of the count 0
	// So many Counts take so many Seconds. Both are at least 1.
	Counts, Seconds uint64
}

// RFC 3339, and so JSON, has no later year.
const lastYear = 9999

// TimeOf returns the time of a count, in UTC. It returns the zero time for one that lies outside the
// years 1 to 9999.
func TimeOf[N int64 | uint64](c Clock, count N) time.Time {
	const longestSpan = lastYear * 366 * 24 * 60 * 60
	magnitude, sign := uint64(count), int64(1)
	if count < 0 {
		magnitude, sign = -magnitude, -1
	}
	high, low := bits.Mul64(magnitude, c.Seconds)
	if high >= c.Counts {
		return time.Time{} // the seconds would not fit in 64 bits
	}
	seconds, remainder := bits.Div64(high, low, c.Counts)
	if seconds > longestSpan {
		return time.Time{}
	}
	high, low = bits.Mul64(remainder, uint64(time.Second))
	nanoseconds, _ := bits.Div64(high, low, c.Counts)
	return withinCalendar(time.Unix(c.Epoch.Unix()+sign*int64(seconds), int64(c.Epoch.Nanosecond())+sign*int64(nanoseconds)))
}

func withinCalendar(t time.Time) time.Time {
	t = t.UTC()
	if t.Year() < 1 || t.Year() > lastYear {
		return time.Time{}
	}
	return t
}

// CountOf returns the count nearest to a time, or a range error if that is not from low to high.
func CountOf[N int64 | uint64](c Clock, t time.Time, low, high N) (N, error) {
	if c.Counts == 0 || c.Seconds == 0 {
		return 0, fault.Layer("layout").Syntax("Clock", fault.None, "0 counts or seconds", "at least 1 of each")
	}
	counts := big.NewRat(t.Unix()-c.Epoch.Unix(), 1)
	counts.Add(counts, big.NewRat(int64(t.Nanosecond()-c.Epoch.Nanosecond()), int64(time.Second)))
	counts.Mul(counts, new(big.Rat).SetFrac(bigOf(c.Counts), bigOf(c.Seconds)))
	counts.Add(counts, big.NewRat(1, 2))
	nearest := new(big.Int).Div(counts.Num(), counts.Denom()) // which rounds down
	switch {
	case nearest.Cmp(bigOf(low)) < 0:
		return 0, timeOutOfRange(t, "no earlier than", TimeOf(c, low))
	case nearest.Cmp(bigOf(high)) > 0:
		return 0, timeOutOfRange(t, "no later than", TimeOf(c, high))
	case nearest.Sign() < 0:
		return N(nearest.Int64()), nil
	}
	return N(nearest.Uint64()), nil
}

func bigOf[N int64 | uint64](n N) *big.Int {
	if n < 0 {
		return big.NewInt(int64(n))
	}
	return new(big.Int).SetUint64(uint64(n))
}

func timeOutOfRange(t time.Time, relation string, limit time.Time) error {
	return fault.Layer("layout").New(satcodec.ErrRange, "", fault.None, t.Format(time.RFC3339Nano), relation+" "+limit.Format(time.RFC3339Nano))
}

// Later returns the time so long after t. A zero time stands for one that is not known, and stays so.
func Later(t time.Time, by time.Duration) time.Time {
	if t.IsZero() {
		return t
	}
	return withinCalendar(t.Add(by))
}
