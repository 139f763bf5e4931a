package bench

import (
	"context"
	"encoding/binary"
	"io"
	"net"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

var uosatFrame = testkit.Hex(testkit.UoSATHeader + testkit.UoSATSample)

// transmission returns a frame as signed 16-bit samples, in weak noise that goes on to a length.
// The frame and its tail end at the byte end.
func transmission(signal satcodec.Signal, rate int, length time.Duration) (sound []byte, end int) {
	samples := make([]float32, int(length.Seconds())*rate)
	copy(samples, testkit.Must(radio.NewTransmitter(radio.TransmitterConfig{Rate: rate}).Append(nil, signal, uosatFrame)))
	noise := testkit.Rand(1)
	for _, x := range samples {
		sound = binary.LittleEndian.AppendUint16(sound, uint16(int16(8000*float64(x)+500*noise.NormFloat64())))
		if x != 0 {
			end = len(sound)
		}
	}
	return sound, end
}

// serverWith returns a KISS server and its clients.
func serverWith(b *testing.B, count int) (*station.KISSServer, []net.Conn) {
	connected := make(chan struct{}, count)
	server := testkit.Must(station.NewKISSServer(":0", func(text string) {
		if strings.HasSuffix(text, "has connected") {
			connected <- struct{}{}
		}
	}))
	b.Cleanup(func() { testkit.OK(b, server.Close()) })
	var clients []net.Conn
	for range count {
		client := testkit.Must(net.Dial("tcp", server.Addr().String()))
		b.Cleanup(func() { testkit.OK(b, client.Close()) })
		clients = append(clients, client)
		<-connected
	}
	return server, clients
}

// receiveUDP runs a station with every link listening, and returns a connection to its port.
func receiveUDP(b *testing.B, server *station.KISSServer) net.Conn {
	ctx, stop := context.WithCancel(context.Background())
	notes, ended := make(chan string, 10), make(chan struct{})
	options := station.Options{Recording: station.Recording{Rate: 48000}, Forward: []station.FrameWriter{server}}
	options.Trace.Note = func(text string) { notes <- text }
	go func() {
		defer close(ended)
		for _, err := range options.Receive(ctx, station.UDP{Address: ":0"}) {
			if err != nil {
				b.Error(err)
			}
		}
	}()
	b.Cleanup(func() {
		stop()
		<-ended
	})
	address := strings.TrimSuffix(strings.TrimPrefix(<-notes, "udp "), ": listening")
	return testkit.Must(net.Dial("udp", address))
}

// play sends samples of 48 kHz at their own pace.
func play(to net.Conn, sound []byte) {
	const size, length = 960, 10 * time.Millisecond
	next := time.Now()
	for datagram := range slices.Chunk(sound, size) {
		next = next.Add(length)
		time.Sleep(time.Until(next))
		_, _ = to.Write(datagram) // the client shows a failure
	}
}

// BenchmarkLatency gives the longest time from a frame's end to a KISS client, while 20 others
// are stalled with full queues. The samples go on after the frame, or a squelch cuts them.
func BenchmarkLatency(b *testing.B) {
	signal := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "g3ruh"}
	whole, end := transmission(signal, 48000, 4*time.Second)
	sound, noise := whole[:end], whole[end:]
	for name, after := range map[string][]byte{"flowing": noise, "cut": nil} {
		b.Run(name, func(b *testing.B) {
			server, clients := serverWith(b, 21)
			reading := kiss.NewReader(clients[0])
			for server.Missed() == 0 {
				testkit.OK(b, server.Write(&capture.Record{Data: make([]byte, 10_000)}))
				testkit.Must(reading.Next())
			}
			receiver := receiveUDP(b, server)
			defer receiver.Close()
			var longest time.Duration
			for range b.N {
				play(receiver, noise)
				play(receiver, sound)
				ended, played := time.Now(), make(chan struct{})
				go func() {
					defer close(played)
					play(receiver, after)
				}()
				testkit.Equal(b, testkit.Must(reading.Next()).Data, uosatFrame)
				longest = max(longest, time.Since(ended))
				<-played
			}
			b.ReportMetric(longest.Seconds(), "s-to-the-client")
		})
	}
}

// A replay is a stream that plays a sound again and again, on a clock of its own. After each
// time, the clock goes on for a second with no samples.
type replay struct {
	sound, unread []byte
	length        time.Duration
	elapsed       atomic.Int64
}

func (r *replay) Read(p []byte) (int, error) {
	if len(r.unread) == 0 {
		r.unread = r.sound
		r.elapsed.Add(int64(time.Second))
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	r.elapsed.Add(int64(r.length) * int64(n) / int64(len(r.sound)))
	return n, nil
}

func (r *replay) now() time.Time { return time.Unix(1.7e9, r.elapsed.Load()) }

// BenchmarkADay plays a day of samples through a station with a KISS client, and holds its memory
// and goroutines against those after the first hour.
func BenchmarkADay(b *testing.B) {
	const rate, period = 12000, 30 * time.Second
	signal := satcodec.Signal{Modulation: satcodec.AFSK, Baud: 1200, Link: "hdlc"}
	for range b.N {
		server, clients := serverWith(b, 1)
		go func() { _, _ = io.Copy(io.Discard, clients[0]) }()
		source := &replay{length: period}
		source.sound, _ = transmission(signal, rate, period)
		options := station.Options{Now: source.now, Forward: []station.FrameWriter{server}}
		options.Recording = station.Recording{Rate: rate, Signals: []satcodec.Signal{signal}}
		lines := report.NewInflux(io.Discard, report.InfluxOptions{})
		var hour usage
		for r, err := range options.Receive(context.Background(), station.Stream{Reader: source}) {
			testkit.OK(b, err)
			testkit.OK(b, lines.Write(r))
			if r.Offset > time.Hour && hour.goroutines == 0 {
				hour = measureUsage()
			}
			if r.Offset > 24*time.Hour {
				day := measureUsage()
				b.ReportMetric(hour.megabytes, "MB-after-an-hour")
				b.ReportMetric(day.megabytes, "MB-after-a-day")
				b.ReportMetric(hour.goroutines, "goroutines-after-an-hour")
				b.ReportMetric(day.goroutines, "goroutines-after-a-day")
				break
			}
		}
	}
}

type usage struct{ megabytes, goroutines float64 }

func measureUsage() usage {
	runtime.GC()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return usage{megabytes: float64(memory.HeapAlloc) / 1e6, goroutines: float64(runtime.NumGoroutine())}
}
