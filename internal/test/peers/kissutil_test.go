package peers

import (
	"bufio"
	"context"
	"net"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
)

func TestKissutilShowsTheServersFrames(t *testing.T) {
	skipWithout(t, "kissutil")
	frame := testkit.Hex("a8989a404040609c6086829898e103f06869")
	notes := make(chan string, 10)
	server := testkit.Must(station.NewKISSServer(":0", func(text string) { notes <- text }))
	defer server.Close()
	<-notes

	ctx, stop := context.WithTimeout(context.Background(), time.Minute)
	defer stop()
	host, port, _ := net.SplitHostPort(server.Addr().String())
	kissutil := exec.CommandContext(ctx, "kissutil", "-h", host, "-p", port)
	testkit.Must(kissutil.StdinPipe()) // it would end with its input
	out := bufio.NewScanner(testkit.Must(kissutil.StdoutPipe()))
	testkit.OK(t, kissutil.Start())
	select {
	case note := <-notes:
		testkit.Contains(t, note, "has connected")
	case <-ctx.Done():
	}

	testkit.OK(t, server.Write(&capture.Record{Data: frame, Time: time.Now()}))
	testkit.OK(t, server.Write(&capture.Record{Data: frame}))
	testkit.OK(t, server.Close())
	shown := 0
	for out.Scan() {
		t.Log(out.Text())
		shown += strings.Count(out.Text(), "[0] N0CALL>TLM:hi")
	}
	_ = kissutil.Wait() // it takes the end of the connection as an error
	testkit.Equal(t, shown, 2)
}
