package layout_test

import (
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

var from1970 = time.Unix(0, 0)

func TestTimeOf(t *testing.T) {
	const unknown = "0001-01-01T00:00:00Z"
	seconds := layout.Clock{Epoch: from1970, Counts: 1, Seconds: 1}
	ntp := layout.Clock{Epoch: time.Date(1900, 1, 1, 0, 0, 0, 0, time.UTC), Counts: 1 << 32, Seconds: 1}
	for name, c := range map[string]struct {
		got  time.Time
		want string
	}{
		"before the epoch":     {layout.TimeOf(layout.Clock{Epoch: from1970, Counts: 4, Seconds: 1}, int64(-5)), "1969-12-31T23:59:58.75Z"},
		"the top bit set":      {layout.TimeOf(ntp, uint64(2208988800<<32|1<<31)), "1970-01-01T00:00:00.5Z"},
		"the last second":      {layout.TimeOf(seconds, int64(253402300799)), "9999-12-31T23:59:59Z"},
		"the year 10000":       {layout.TimeOf(seconds, int64(253402300800)), unknown},
		"the least count":      {layout.TimeOf(seconds, int64(math.MinInt64)), unknown},
		"too many seconds":     {layout.TimeOf(layout.Clock{Counts: 1, Seconds: 60}, uint64(math.MaxUint64)), unknown},
		"later":                {layout.Later(from1970, -time.Minute), "1969-12-31T23:59:00Z"},
		"later than not known": {layout.Later(time.Time{}, time.Minute), unknown},
	} {
		t.Run(name, func(t *testing.T) { testkit.Equal(t, c.got.Format(time.RFC3339Nano), c.want) })
	}
}

func TestCountOfUndoesTimeOf(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		clock := layout.Clock{
			Epoch:   time.Unix(rapid.Int64Range(-1e9, 1e9).Draw(t, "epoch"), rapid.Int64Range(0, 1e9).Draw(t, "nanoseconds")),
			Counts:  rapid.Uint64Range(1, 1<<24).Draw(t, "counts"),
			Seconds: rapid.Uint64Range(1, 10).Draw(t, "seconds"),
		}
		count := int64(rapid.Int32().Draw(t, "count"))
		testkit.Equal(t, testkit.Must(layout.CountOf(clock, layout.TimeOf(clock, count), int64(math.MinInt32), math.MaxInt32)), count)
	})
	minutes := layout.Clock{Epoch: from1970, Counts: 1, Seconds: 60}
	testkit.Equal(t, testkit.Must(layout.CountOf[uint64](minutes, time.Unix(100, 0), 0, 9)), 2)
	testkit.Fails(t, testkit.Err(layout.CountOf[uint64](minutes, time.Unix(600, 0), 0, 9)), satcodec.ErrRange, "no later than 1970-01-01T00:09:00Z")
	testkit.Fails(t, testkit.Err(layout.CountOf[uint64](layout.Clock{}, from1970, 0, 9)), satcodec.ErrSyntax, "Clock")
}
