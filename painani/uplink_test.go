package painani_test

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/simulated"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
)

// The contents and the counts are the data sheet's. The orbit has 7 samples, 5 to a frame.
func TestTheSatelliteListsItsCommands(t *testing.T) {
	s := painani.Satellite()
	testkit.Equal(t, len(s.Commands()), len(painani.Commands()))
	for _, test := range []struct {
		name      string
		arguments map[string]string
		content   string
		replies   int
	}{
		{"DisableBeacon", nil, "00", 1},
		{"GetInstantTelemetry", nil, "01", 1},
		{"GetIntermediateTelemetry", nil, "02", 400},
		{"GetNavigation", map[string]string{"Source": "live"}, "0300", 3},
		{"GetNavigation", map[string]string{"Source": "stored"}, "03ff", 50},
		{"GetOrbit", nil, "05", 3},
		{"GetLargeImage", map[string]string{"Image": "10"}, "06cc0a", 2851},
		{"Contact", nil, "08", 1},
		{"GetSmallImage", map[string]string{"Image": "255"}, "09ff", 187},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := testkit.Must(s.Command(test.name))
			m := testkit.Must(c.Build(test.arguments))
			frame := testkit.Must(painani.Encode(m))
			testkit.Equal(t, frame[3:len(frame)-2], testkit.Hex(test.content))

			first := testkit.Must(c.DecodeReply(testkit.Must(painani.Encode(simulated.Replies(m)[0]))))
			testkit.Equal(t, first.Type(), c.Replies[0])
			count := 1
			if c.ReplyCount != nil {
				count = c.ReplyCount(m, []satcodec.Message{first})
			}
			testkit.Equal(t, count, test.replies)
		})
	}
}
