package stranger

import (
	"encoding/hex"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// 0x6553F100 seconds from 1970 end at 2023-11-14 22:13:20, and day 0x5DC0 from 1958 is 2023-09-17.
// 0x15180 seconds are a day.
var (
	orbit = sealed("06 6553f100 000151808000 05 fb")
	hits  = sealed("07 5dc0 000005dc 02 6553f100 09 6553f10a 08")
)

var timeExamples = []example{
	{"a time and a period", "Orbit", orbit, []string{"Booted 1700000000", "Start 5662343168", "Current#1 5 mA", "Current#2 -5 mA"}},
	{"a time in each sample", "Hits", hits, []string{
		"Sent.Day 24000", "Sent.Millisecond 1500", "At#1 1700000000", "Energy#1 9", "At#2 1700000010", "Energy#2 8",
	}},
}

func TestTimes(t *testing.T) {
	testExamples(t, WithTimes(), timeExamples)
	testLaws(t, WithTimes())
}

func FuzzTimes(f *testing.F) { fuzzDecode(f, WithTimes(), timeExamples) }

func TestReadingsAreStamped(t *testing.T) {
	times := map[string]string{}
	for _, frame := range [][]byte{orbit, hits} {
		for r := range satcodec.Readings(testkit.Must(WithTimes().Decode(frame))) {
			times[r.Key()] = r.Time.Format(time.RFC3339Nano)
		}
	}
	testkit.Equal(t, times, map[string]string{
		"Booted": "2000-01-02T12:00:00.5Z", "Start": "2000-01-02T12:00:00.5Z",
		"Current#1": "2000-01-02T12:00:00.5Z", "Current#2": "2000-01-02T12:01:00.5Z",
		"Sent.Day": "2023-09-17T00:00:01.5Z", "Sent.Millisecond": "2023-09-17T00:00:01.5Z",
		"At#1": "2023-11-14T22:13:20Z", "Energy#1": "2023-11-14T22:13:20Z",
		"At#2": "2023-11-14T22:13:30Z", "Energy#2": "2023-11-14T22:13:30Z",
	})
}

func TestTheCommandGivesASampleItsOwnTime(t *testing.T) {
	line := "2026-01-01 00:00:00|" + hex.EncodeToString(hits)
	testkit.Contains(t, command(WithTimes(), line, "decode", "-format", "json"), `"value":8,"sample":2,"time":"2023-11-14T22:13:30Z"`)
	stored := testkit.Must(WithTimes().Decode(hits)).(satcodec.Stored)
	for key, want := range map[string]bool{"Sent.Day": false, "Energy#2": true} {
		reading := testkit.Readings(t, stored.(satcodec.Message))[key]
		_, isStored := stored.Taken(&reading, time.Time{})
		testkit.Equal(t, isStored, want)
	}
}

func TestSetTime(t *testing.T) {
	var fine Fine
	testkit.OK(t, fine.SetTime(time.Date(2000, 1, 2, 12, 0, 0, 5e8, time.UTC)))
	testkit.Equal(t, fine, 0x000151808000)
	testkit.Fails(t, fine.SetTime(time.Unix(0, 0).UTC()), satcodec.ErrRange, "stranger: Fine", "no earlier than 2000-01-01T12:00:00Z")
	testkit.Fails(t, new(Unix).SetTime(time.Unix(1<<32, 0)), satcodec.ErrRange, "no later than 2106-02-07T06:28:15Z")
}
