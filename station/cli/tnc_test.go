package cli

import (
	"context"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestLiveTNC(t *testing.T) {
	listener := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	frame := func(line string) []byte { return testkit.Must(kiss.Encode(&kiss.Frame{Data: testkit.Hex(line)})) }
	ctx, interrupt := context.WithTimeout(context.Background(), time.Minute)
	defer interrupt()
	go func() {
		// The first connection ends inside a frame. The second stays open.
		for i, data := range [][]byte{append(frame(hexLines(eps(1001))), "\xC0\x01\x32\xC0\x00cut"...), frame(hexLines(eps(1002)))} {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			for j := range data {
				_, _ = conn.Write(data[j : j+1]) // the output shows a failure
			}
			if i == 1 {
				<-ctx.Done()
			}
			_ = conn.Close()
		}
	}()
	var stderr strings.Builder
	out := &watcher{seen: func(text string) {
		if strings.Contains(text, "1.002 V") {
			interrupt()
		}
	}}
	run(ctx, []string{"decode", "-kiss-tcp", listener.Addr().String()}, nil, out, &stderr)
	testkit.Contains(t, out.text.String(), "1.001 V", "1.002 V", "received 2")
	testkit.Contains(t, stderr.String(), "the end of the stream", "connection closed; trying again in 250ms", "2 frames decoded, 1 failed")
}
