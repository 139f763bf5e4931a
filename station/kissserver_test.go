package station_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
)

// A served is a KISS server with its notes.
type served struct {
	*station.KISSServer
	t     *testing.T
	notes chan string
}

func serve(t *testing.T) served {
	notes := make(chan string, 1000)
	server := testkit.Must(station.NewKISSServer(":0", func(text string) { notes <- text }))
	t.Cleanup(func() { _ = server.Close() })
	return served{KISSServer: server, t: t, notes: notes}
}

// await returns the next note that has some words.
func (s served) await(words string) string {
	s.t.Helper()
	for timeout := time.After(time.Minute); ; {
		select {
		case note := <-s.notes:
			if strings.Contains(note, words) {
				return note
			}
		case <-timeout:
			s.t.Fatalf("no note says %q", words)
		}
	}
}

func (s served) dial() *net.TCPConn {
	conn := testkit.Must(net.Dial("tcp", s.Addr().String()))
	s.t.Cleanup(func() { _ = conn.Close() })
	testkit.OK(s.t, conn.SetDeadline(time.Now().Add(time.Minute)))
	return conn.(*net.TCPConn)
}

func (s served) connect() *net.TCPConn {
	conn := s.dial()
	s.await("has connected")
	return conn
}

func TestEveryClientGetsEachFrameWithItsTime(t *testing.T) {
	s := serve(t)
	testkit.Contains(t, s.await("listening"), "127.0.0.1:")
	noisy, halfClosed := s.connect(), s.connect()
	testkit.OK(t, halfClosed.CloseWrite())
	testkit.Must(noisy.Write([]byte("\xC0\x00transmit this\xC0\xC0\xFF\xC0")))
	s.await("ignored")

	testkit.OK(t, s.Write(&capture.Record{Data: []byte{0xC0, 1}, Time: time.UnixMilli(0x0102030405)}))
	testkit.MustRefuse(t, s.Write(&capture.Record{}))
	testkit.OK(t, s.Close())
	for _, conn := range []net.Conn{noisy, halfClosed} {
		testkit.Equal(t, testkit.Must(io.ReadAll(conn)), testkit.Hex("c0 09 0000000102030405 c0  c0 00 dbdc 01 c0"))
	}
	testkit.Is(t, s.Write(&capture.Record{Data: []byte{1}}), net.ErrClosed)
}

func TestAStalledClientHoldsUpNobodyAndWhatItMissesIsCounted(t *testing.T) {
	t.Parallel()
	const count = 3000
	s := serve(t)
	stalled, reading := s.connect(), kiss.NewReader(s.connect())
	frame := make([]byte, 4000)
	for i := range uint32(count) {
		binary.BigEndian.PutUint32(frame, i)
		testkit.OK(t, s.Write(&capture.Record{Data: frame}))
		testkit.Equal(t, binary.BigEndian.Uint32(testkit.Must(reading.Next()).Data), i)
	}
	testkit.Contains(t, s.await("misses frames"), stalled.LocalAddr().String())
	testkit.OK(t, s.Close())

	got, _ := testkit.Drain(t, kiss.NewReader(stalled).Next) // the last may be cut
	testkit.Equal(t, s.Missed(), count-len(got))
	s.await(fmt.Sprintf("missed %d frames", s.Missed()))
}

func TestTheNumberOfClientsIsLimited(t *testing.T) {
	s := serve(t)
	var last *net.TCPConn
	for range station.MaxKISSClients {
		last = s.connect()
	}
	testkit.Equal(t, len(testkit.Must(io.ReadAll(s.dial()))), 0)
	s.await("is refused, since 64 are connected")

	// The place of one that has left is free, although no frame has shown that it is gone.
	testkit.OK(t, last.Close())
	for len(s.notes) == 0 || !strings.Contains(<-s.notes, "has connected") {
		s.dial()
		time.Sleep(10 * time.Millisecond)
	}
}

func TestAServerOnATakenPortDoesNotStart(t *testing.T) {
	address := serve(t).Addr().String()
	testkit.Contains(t, testkit.Err(station.NewKISSServer(address, nil)).Error(), "cannot start", address)
	testkit.Contains(t, testkit.Err(station.NewKISSServer("nonsense", nil)).Error(), "HOST:PORT")
}

func TestForwardGetsEachFrameOnceWhateverBecomesOfIt(t *testing.T) {
	const unknown = "0102030405060708"
	file := strings.Join([]string{
		"2026-03-14 09:26:10|" + command,
		"2026-03-14 09:26:11|00" + command, // the same behind a KISS byte
		"2026-03-14 09:26:12|" + unknown,
		"2026-03-14 09:26:13|" + unknown,
		"2026-03-14 09:28:00|" + unknown,
	}, "\n")
	want := command + "\n" + unknown + "\n" + unknown + "\n"
	for name, o := range map[string]station.Options{"decoded": {}, "not selected": {Types: []string{"EPS"}}, "undecoded": {Undecoded: true}} {
		t.Run(name, func(t *testing.T) {
			var forwarded bytes.Buffer
			o.Unique = true
			o.Forward = []station.FrameWriter{testkit.Must(capture.NewWriter(&forwarded, capture.Hex))}
			results := outline(o.Read(context.Background(), "f", strings.NewReader(file)))
			testkit.Equal(t, forwarded.String(), want)
			if o.Undecoded {
				expect(t, results, "f:1 ", "f:3 ", "f:5 ")
			}
		})
	}
}

func TestAWriterThatFailsCostsNoResult(t *testing.T) {
	s := serve(t)
	testkit.OK(t, s.Close())
	expect(t, read(station.Options{Forward: []station.FrameWriter{s}}, command), "f:1: use of closed", "f:1 GetInstantTelemetry")
}
