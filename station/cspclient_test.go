//go:build go1.25

// This test runs on the clock of testing/synctest, so it keeps a real link's times and takes none.

package station_test

import (
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
)

// countRequests answers each request with its number, and the first one late.
func countRequests(tnc net.Conn) {
	requests := kiss.NewReader(tnc)
	for count := uint32(1); ; count++ {
		f, err := requests.Next()
		if err != nil {
			return
		}
		if count == 1 {
			time.Sleep(15 * time.Second)
		}
		reply := testkit.Must(csp.Reply{Service: csp.Uptime, Count: count}.Packet(testkit.Must(csp.Decode(f.Data))))
		go func() { _ = kiss.NewWriter(tnc).Write(&kiss.Frame{Data: testkit.Must(csp.Encode(reply))}) }()
	}
}

func TestALateCSPReplyIsNotTheNextRequests(t *testing.T) {
	for name, pause := range map[string]time.Duration{"asked at once": 0, "asked after it came": time.Minute} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				near, far := net.Pipe()
				defer near.Close()
				go countRequests(far)
				client := station.NewCSPClient(near, csp.Codec{})
				request := testkit.Must(csp.Request{Service: csp.Uptime}.Packet(10, 1))
				testkit.Contains(t, testkit.Err(client.Do(t.Context(), request)).Error(), "no answer")
				time.Sleep(pause)
				for want := uint32(2); want < 5; want++ {
					testkit.Equal(t, testkit.Must(client.Do(t.Context(), request)).Count, want)
				}
			})
		})
	}
}
