package cli

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"regexp"
	"slices"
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
	ctx, interrupt := context.WithTimeout(context.Background(), 20*time.Second)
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

// A running is a command that runs until it is interrupted.
type running struct {
	t         *testing.T
	notes     chan string
	interrupt context.CancelFunc
	outcome   chan outcome
}

// A lineSender is a standard error that passes on each line.
type lineSender struct {
	text  strings.Builder
	lines chan<- string
}

func (s *lineSender) Write(p []byte) (int, error) {
	for _, line := range strings.Split(strings.TrimSpace(string(p)), "\n") {
		s.lines <- line
	}
	return s.text.Write(p)
}

func start(t *testing.T, stdin io.Reader, line string) *running {
	ctx, interrupt := context.WithCancel(context.Background())
	t.Cleanup(interrupt)
	r := &running{t: t, notes: make(chan string, 1000), interrupt: interrupt, outcome: make(chan outcome, 1)}
	go func() {
		var out strings.Builder
		stderr := &lineSender{lines: r.notes}
		code := run(ctx, strings.Fields(line), stdin, &out, stderr)
		r.outcome <- outcome{code, out.String(), stderr.text.String()}
	}()
	return r
}

// await waits for a note that ends in some words, and returns the first address in it.
func (r *running) await(ending string) (address string) {
	r.t.Helper()
	for timeout := time.After(20 * time.Second); ; {
		select {
		case note := <-r.notes:
			if strings.HasSuffix(note, ending) {
				return regexp.MustCompile(`127\.0\.0\.1:\d+`).FindString(note)
			}
		case <-timeout:
			r.t.Fatalf("no note ends in %q", ending)
		}
	}
}

func (r *running) dial(network, address string) net.Conn {
	conn := testkit.Must(net.Dial(network, address))
	r.t.Cleanup(func() { _ = conn.Close() })
	testkit.OK(r.t, conn.SetDeadline(time.Now().Add(20*time.Second)))
	return conn
}

// play sends samples at 48 kHz at their own pace, as a receiver does.
func play(sound string, to ...net.Conn) {
	const size, length = 960, 10 * time.Millisecond
	next := time.Now()
	for datagram := range slices.Chunk([]byte(sound), size) {
		next = next.Add(length)
		time.Sleep(time.Until(next))
		for _, conn := range to {
			_, _ = conn.Write(datagram) // what is heard shows a failure
		}
	}
}

func TestALiveStationServesEachFrameOnceWithItsTime(t *testing.T) {
	t.Parallel()
	const wavHeader, gap = 44, 2500 * time.Millisecond
	station := start(t, nil, "decode -udp :0 -udp :0 -rate 48000 -sat aistech -unique -kiss-server :0 -field Battery")
	server := station.await("listening")
	receivers := []net.Conn{station.dial("udp", station.await("listening")), station.dial("udp", station.await("listening"))}
	clients := []net.Conn{station.dial("tcp", server), station.dial("tcp", server)}
	station.await("has connected")
	station.await("has connected")

	frames := []string{hexLines(eps(1001)), hexLines(eps(1002))}
	var began, ended []time.Time
	for i, frame := range frames {
		sound := must(t, frame, "encode -wav -")[wavHeader:]
		time.Sleep(time.Duration(i) * gap)
		began = append(began, time.Now())
		play(sound, receivers...)
		ended = append(ended, time.Now())
	}
	var readers []*kiss.Reader
	for _, client := range clients {
		r := kiss.NewReader(client)
		readers = append(readers, r)
		for i, frame := range frames {
			got := testkit.Must(r.Next())
			testkit.Equal(t, got.Data, testkit.Hex(frame))
			testkit.AtLeast(t, got.Time.Sub(began[i]), -time.Second)
			testkit.AtMost(t, got.Time.Sub(ended[i]), time.Second)
		}
	}
	station.interrupt()
	o := <-station.outcome
	testkit.Equal(t, o.code, exitOK)
	testkit.Contains(t, o.out, "1.001 V", "1.002 V")
	testkit.Contains(t, o.err, "2 frames decoded, 0 failed, 2 duplicates dropped")
	for _, r := range readers {
		testkit.Is(t, testkit.Err(r.Next()), io.EOF)
	}
}

func TestAPipeIsDatedWithStartNow(t *testing.T) {
	before := time.Now().Truncate(time.Second)
	row := must(t, "4d5806001770\n", "frames -start now -to satnogs - -")
	received := testkit.Must(time.Parse(time.DateTime, strings.TrimSuffix(row, "|4D5806001770\n")))
	testkit.AtLeast(t, received.Unix(), before.Unix())
	testkit.AtMost(t, received.Unix(), time.Now().Unix())
}

func TestFramesDropsCopies(t *testing.T) {
	o := call("0102030405\n4d5806001770\n0102030405\n004d5806001770\n", "frames -unique")
	testkit.Equal(t, o.out, "0102030405\n4d5806001770\n")
	testkit.Contains(t, o.err, "2 duplicates dropped")
}

func TestAStationThatCannotRunSaysWhyAndReadsNothing(t *testing.T) {
	tcp, udp := testkit.Must(net.Listen("tcp", "127.0.0.1:0")), testkit.Must(net.ListenPacket("udp", "127.0.0.1:0"))
	defer tcp.Close()
	defer udp.Close()
	free := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))
	testkit.OK(t, free.Close())
	for _, c := range []struct {
		line, want string
		code       int
	}{
		{fmt.Sprint("frames -kiss-server ", tcp.Addr()), "the KISS server cannot start: listen tcp " + tcp.Addr().String(), exitFailed},
		{fmt.Sprint("frames - -rate 48000 -udp ", udp.LocalAddr()), "listen udp " + udp.LocalAddr().String(), exitFailed},
		{"frames -kiss-server nowhere", "HOST:PORT", exitMisuse},
		{"frames -udp :0", "-udp needs -rate", exitMisuse},
		{fmt.Sprintf("frames -kiss-server %s -kiss-tcp %[1]s", free.Addr()), "round for ever", exitMisuse},
	} {
		t.Run(c.want, func(t *testing.T) {
			o := call("4d5806001770\n", c.line)
			testkit.Equal(t, o.code, c.code)
			testkit.Equal(t, o.out, "")
			testkit.Contains(t, o.err, c.want)
		})
	}
}

func TestAFileBesideAReceiverIsNotTakenAsSamples(t *testing.T) {
	ctx, interrupt := context.WithTimeout(context.Background(), 20*time.Second)
	defer interrupt()
	out := &watcher{seen: func(string) { interrupt() }}
	args := []string{"frames", "-udp", ":0", "-rate", "48000", file(t, "pass.hex", "4d5806001770\n")}
	testkit.Equal(t, run(ctx, args, nil, out, nil), exitOK)
	testkit.Equal(t, out.text.String(), "4d5806001770\n")
}

func TestAnInterruptEndsARunWhoseOutputIsNotRead(t *testing.T) {
	t.Parallel()
	unread, stdout, err := os.Pipe()
	testkit.OK(t, err)
	defer unread.Close()
	defer stdout.Close()
	ctx, interrupt := context.WithCancel(context.Background())
	defer interrupt()
	go func() {
		_, _ = unread.Read(make([]byte, 1))
		time.AfterFunc(300*time.Millisecond, interrupt) // by when the pipe is full
	}()
	var stderr strings.Builder
	input := strings.NewReader(strings.Repeat(hexLines(eps(1)), 1000))
	testkit.Equal(t, run(ctx, []string{"decode", "-format", "json"}, input, stdout, &stderr), exitFailed)
	testkit.Contains(t, stderr.String(), "not being read")
}

func TestAnInterruptBeforeTheFirstFrameIsNoFailure(t *testing.T) {
	t.Parallel()
	for _, line := range []string{"decode", "encode", "frames -link ax100"} {
		idle, _ := io.Pipe()
		r := start(t, idle, line)
		time.AfterFunc(50*time.Millisecond, r.interrupt)
		o := <-r.outcome
		testkit.Equal(t, o.code, exitOK)
		testkit.Contains(t, o.err, "0 failed")
		testkit.OK(t, idle.Close())
	}
}
