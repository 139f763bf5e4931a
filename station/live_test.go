package station_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/station"
)

var noon = time.Date(2026, time.March, 1, 12, 0, 0, 0, time.UTC)

func atNoon() time.Time { return noon }

// soundOf returns a transmission as signed 16-bit samples at 48 kHz.
func soundOf(signal satcodec.Signal, frame []byte) []byte {
	const wavHeader = 44
	samples := testkit.Must(radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000}).Append(nil, signal, frame))
	return wavOf(1, samples)[wavHeader:]
}

func ax100Options() station.Options {
	return station.Options{Undecoded: true, Link: "ax100", Recording: station.Recording{Rate: 48000, Baud: 9600}}
}

func testContext(t *testing.T) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	t.Cleanup(cancel)
	return ctx, cancel
}

// whenListening returns a trace's Note that keeps the notes, and sends to each UDP source.
func whenListening(notes *[]string, send func(net.Conn)) func(string) {
	return func(text string) {
		*notes = append(*notes, text)
		if address, isListening := strings.CutSuffix(text, ": listening"); isListening {
			conn := testkit.Must(net.Dial("udp", strings.TrimPrefix(address, "udp ")))
			go func() {
				defer conn.Close()
				send(conn)
			}()
		}
	}
}

func sendDatagrams(conn net.Conn, sound []byte) {
	const gqrxDatagram = 1448
	for datagram := range slices.Chunk(sound, gqrxDatagram) {
		_, _ = conn.Write(datagram) // what is heard shows a failure
	}
}

func TestADatagramOfOddLengthShiftsNoSamples(t *testing.T) {
	t.Parallel()
	ctx, _ := testContext(t)
	var notes []string
	o := ax100Options()
	o.Now = atNoon
	o.Trace.Note = whenListening(&notes, func(conn net.Conn) {
		for range 11 {
			sendDatagrams(conn, []byte{0, 0, 7})
		}
		sendDatagrams(conn, soundOf(ax100Signal, []byte("ping")))
	})
	var heard []string
	for r, err := range o.Receive(ctx, station.UDP{Address: ":0"}) {
		testkit.OK(t, err)
		testkit.AtMost(t, r.Received.Sub(noon).Abs(), time.Second)
		heard = append(heard, string(r.Frame))
		break
	}
	testkit.Equal(t, heard, []string{"ping"})
	expect(t, notes, "udp 127.0.0.1:", "samples are coming from 127.0.0.1:", "datagram 1 has 3 bytes", "(10 such so far)")
}

func TestSourcesRunAtOnce(t *testing.T) {
	t.Parallel()
	ctx, stop := testContext(t)
	tnc := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))
	defer tnc.Close()
	go func() {
		if conn, err := tnc.Accept(); err == nil {
			_, _ = conn.Write([]byte("\xC0\x00tnc\xC0"))
			context.AfterFunc(ctx, func() { _ = conn.Close() })
		}
	}()
	pipe, _ := io.Pipe()
	defer pipe.Close()

	// Only the receiver has a rate, so the pipe's text is not taken as samples.
	receiver := ax100Options().Recording
	var tapped []float32
	receiver.Tap = func(_ string, _ audio.Format, samples []float32) { tapped = append(tapped, samples...) }
	sound := soundOf(ax100Signal, []byte("udp"))
	o := station.Options{Undecoded: true}
	o.Trace.Note = whenListening(new([]string), func(conn net.Conn) { sendDatagrams(conn, sound) })
	var heard []string
	for r, err := range o.Receive(ctx,
		station.Stream{Name: "pipe", Reader: io.MultiReader(strings.NewReader("\xC0\x00pipe\xC0"), pipe)},
		station.WithRecording(station.UDP{Address: "0"}, receiver),
		station.TNC{Address: tnc.Addr().String()},
		station.Paths{filepath.Join(testkit.Folder(t, map[string]string{"a.hex": "66696c65\n"}), "a.hex")},
	) {
		testkit.OK(t, err)
		heard = append(heard, string(r.Frame))
		if len(heard) == 4 {
			stop()
		}
	}
	slices.Sort(heard)
	testkit.Equal(t, heard, []string{"file", "pipe", "tnc", "udp"})

	// The tap gets the receiver's samples alone, and then silence if the other sources are slow.
	want := make([]float32, max(len(sound)/2, len(tapped)))
	for i := range len(sound) / 2 {
		want[i] = float32(int16(binary.LittleEndian.Uint16(sound[2*i:]))) / (1 << 15)
	}
	testkit.Equal(t, tapped, want)
}

func TestASourceThatCannotOpenEndsTheLoopAtOnce(t *testing.T) {
	taken := testkit.Must(net.ListenPacket("udp", "127.0.0.1:0"))
	defer taken.Close()
	text := strings.NewReader(command)
	receive := func(o station.Options, source station.Source) []string {
		return outline(o.Receive(context.Background(), station.Stream{Reader: text}, source))
	}
	expect(t, receive(ax100Options(), station.UDP{Address: taken.LocalAddr().String()}), taken.LocalAddr().String())
	expect(t, receive(ax100Options(), station.UDP{Address: "nonsense"}), "HOST:PORT")
	expect(t, receive(station.Options{}, station.UDP{Address: ":0"}), "Rate")
	expect(t, receive(station.Options{}, station.WithRecording(station.UDP{Address: ":0"}, station.Recording{Rate: 5})), "Rate")
	expect(t, receive(station.Options{}, station.Stream{}), "Stream.Reader")
	expect(t, receive(station.Options{}, nil), "found nil")
	testkit.Equal(t, text.Len(), len(command))
}

// A readerFunc is told each time that it is reached, and has no bytes.
type readerFunc func()

func (f readerFunc) Read([]byte) (int, error) {
	f()
	return 0, io.EOF
}

func TestPipedSamplesTakeTheTimeOfTheirArrival(t *testing.T) {
	var hours atomic.Int64
	o := ax100Options()
	o.Now = func() time.Time { return noon.Add(time.Duration(hours.Load()) * time.Hour) }
	pass := func() io.Reader {
		hours.Store(0)
		sound := soundOf(ax100Signal, []byte("ping"))
		return io.MultiReader(bytes.NewReader(sound), readerFunc(func() { hours.Add(1) }), bytes.NewReader(sound))
	}
	times := func(o station.Options) (times []string) {
		for r, err := range o.Read(context.Background(), "pipe", pass()) {
			testkit.OK(t, err)
			times = append(times, r.Received.Round(2*time.Second).Format(time.TimeOnly))
		}
		return times
	}
	testkit.Equal(t, times(o), []string{"12:00:00", "13:00:00"})
	o.Recording.Start = noon.Add(-time.Hour)
	testkit.Equal(t, times(o), []string{"11:00:00", "11:00:00"})
}

func TestTheClockDatesOnlyWhatIsLiveAndHasNoTime(t *testing.T) {
	o := station.Options{Now: atNoon}
	expect(t, read(o, command+"\n2026-03-14 09:26:20|"+command), "GetInstantTelemetry 12:00:00", "GetInstantTelemetry 09:26:20")

	var notes []string
	o = ax100Options()
	o.Now, o.Trace.Note = atNoon, func(text string) { notes = append(notes, text) }
	path := filepath.Join(t.TempDir(), "pass.raw")
	testkit.OK(t, os.WriteFile(path, soundOf(ax100Signal, []byte("ping")), 0o666))
	for r, err := range o.Files(context.Background(), path) {
		testkit.OK(t, err)
		testkit.Equal(t, r.Received, time.Time{})
	}
	expect(t, notes, "a file is not live")
}

func TestMorseCodeEndsWhenASquelchCutsTheSamples(t *testing.T) {
	t.Parallel()
	ctx, _ := testContext(t)
	silent, _ := io.Pipe()
	defer silent.Close()
	sound := soundOf(satcodec.Signal{Modulation: satcodec.CW, Baud: 28}, []byte(beacon))
	o := station.Options{Now: time.Now, Recording: station.Recording{Rate: 48000, Modulation: satcodec.CW}}
	for r, err := range o.Read(ctx, "pipe", io.MultiReader(bytes.NewReader(sound), silent)) {
		testkit.OK(t, err)
		testkit.Equal(t, r.Message.Type(), "Beacon")
		break
	}
	testkit.OK(t, ctx.Err())
}

func TestSamplesThatAnInterruptLeavesWaitingAreReported(t *testing.T) {
	t.Parallel()
	ctx, interrupt := testContext(t)
	var notes []string
	o := ax100Options()
	o.Now, o.Trace.Note = time.Now, func(text string) { notes = append(notes, text) }
	o.Recording.Tap = func(string, audio.Format, []float32) { time.Sleep(100 * time.Millisecond) } // a slow receiver
	minute := bytes.NewReader(make([]byte, 60*48000*2))
	expect(t, outline(o.Read(ctx, "pipe", io.MultiReader(minute, readerFunc(interrupt)))))
	expect(t, notes, "s of samples were not demodulated")
}
