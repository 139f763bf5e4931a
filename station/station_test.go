package station_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"net"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/station"
)

func ExampleFiles() {
	for result, err := range station.Files(context.Background(), "../examples/uosat3.hex") {
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(result.Place, result.Message.Format(), result.Message.Type())
	}
	// Output: ../examples/uosat3.hex:2 uosat Packet
}

func ExampleOptions() {
	options := station.Options{Fields: []string{"BatteryVoltage"}, Unique: true}
	for result, err := range options.Files(context.Background(), "../examples/uosat3.hex") {
		if err == nil {
			fmt.Println(slices.Collect(result.Readings()))
		}
	}
	// Output: [BatteryVoltage 13.5397928 V]
}

const (
	beacon  = "JS1YAX ORIGAMI 5A 00 0120 12 34 022A 0355 02FE 03 56 00 0032 0000 44 46 7E 07"
	command = "4d5806019e61"
)

// outline gives a line for each result or error.
func outline(results iter.Seq2[*station.Result, error]) (lines []string) {
	for r, err := range results {
		switch {
		case err != nil:
			lines = append(lines, err.Error())
		case r.Message == nil:
			lines = append(lines, fmt.Sprintf("%v %x", r.Place, r.Frame))
		case r.Received.IsZero():
			lines = append(lines, fmt.Sprint(r.Place, " ", r.Message.Type()))
		default:
			lines = append(lines, fmt.Sprint(r.Place, " ", r.Message.Type(), " ", r.Received.Format(time.TimeOnly)))
		}
	}
	return lines
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("got %q, want %q", got, want)
	}
	for i := range want {
		testkit.Contains(t, got[i], want[i])
	}
}

func read(o station.Options, text string) []string {
	return outline(o.Read(context.Background(), "f", strings.NewReader(text)))
}

func TestFramesAndCopiesInOneFile(t *testing.T) {
	digits := strings.ReplaceAll(beacon[15:], " ", "")
	var none station.Options
	expect(t, read(none, "2026-03-14 09:26:10|"+digits+"\n2026-03-14 09:26:20|"+command+"\n"), "f:1 Beacon 09:26:10", "f:2 GetInstantTelemetry 09:26:20")
	expect(t, read(none, "2026-03-14 09:26:10 "+beacon+"\n73\n"+command+"\n"+beacon[:50]+"\n1433 next pass\n"), "f:1 Beacon 09:26:10", "f:3 GetInstant", "f:4: origami")
	expect(t, read(none, beacon[:40]+"\n"+beacon[40:]+"\n"), "f:1 Beacon")
	expect(t, read(none, fmt.Sprintf("2026-03-14 09:26:10|%X\n", beacon)), "f:1 Beacon 09:26:10")
	expect(t, read(none, "just words\n"), "no frame")
	expect(t, read(none, testkit.UoSATHeader[:14]+" 9c6086829898e1 03 f0 6869\n"), `(AX.25 from "N0CALL" to "TLM")`)
	expect(t, read(none, "\x00\xffnoise"+string(testkit.Hex(command+"00"+command))), "frame 1 at byte 7 GetInstant", "frame 2 at byte 14 GetInstant")
	expect(t, read(station.Options{Decoder: detect.Decoder{Format: "uosat"}}, beacon), "a CW beacon")
	expect(t, read(station.Options{Undecoded: true}, command), "f:1 "+command)

	var counting string
	for i := 1; i <= 100; i++ {
		counting += fmt.Sprintln(i)
	}
	testkit.Lacks(t, strings.Join(read(none, counting), "\n")+"\n", "Beacon\n")
}

func TestSelectionAndDuplicates(t *testing.T) {
	var notes []string
	copies, others := 0, 0
	o := station.Options{Unique: true, Types: []string{"beacon", "EPS"}, Fields: []string{"Mode", "Battery"}, Trace: station.Trace{
		Note: func(text string) { notes = append(notes, text) }, Duplicate: func(*station.Result) { copies++ }, Unselected: func(*station.Result) { others++ },
	}}
	file := "2026-03-14 09:26:10 " + beacon + "\n2026-03-14 09:26:20 " + beacon + "\n2026-03-14 09:28:10 " + beacon + "\n" + command
	expect(t, read(o, file), "09:26:10", "09:28:10")
	testkit.Equal(t, [2]int{copies, others}, [2]int{1, 1})
	expect(t, notes, `field "Battery"; the nearest that came: Battery1`, `type "EPS"`)
	expect(t, read(station.Options{Fields: []string{"Batery"}}, ""), "Battery")
	expect(t, read(station.Options{Types: []string{"ESP"}}, ""), "EPS")
	for _, o := range []station.Options{
		{Link: "x"}, {Decoder: detect.Decoder{Format: "x"}}, {Recording: station.Recording{Rate: 5}}, {Recording: station.Recording{Samples: "s16"}},
		{Recording: station.Recording{Baud: 3}}, {Link: "ax100", Recording: station.Recording{Modulation: satcodec.CW}},
	} {
		testkit.MustRefuse(t, o.Validate())
	}
}

func TestEditedAndSymbols(t *testing.T) {
	edited := "[\n {\"satellite\": \"painani\",\n \"type\": \"Contact\", \"message\": {}}\n]\n# remark\n" + command + "\n{\"satellite\":1}\n"
	expect(t, read(station.Options{Edited: true}, edited), "f:2 Contact", "f:6 GetInstantTelemetry", "f:7: ")
	expect(t, read(station.Options{Edited: true}, ""), "nothing")
	bits := string(testkit.Must(ax100.Encode(testkit.Hex(command))))
	symbols := station.Options{Link: "ax100", Symbols: radio.Packed}
	expect(t, read(symbols, "\x55"+bits+bits[:20]), "f: frame 1 at symbol 8 GetInstant", "wrong length")
	expect(t, read(symbols, "words"), "no frame in 40 symbols")
}

func TestAnOpenPipeGivesEachFrameAtOnce(t *testing.T) {
	for _, piece := range []string{command + "\n", "0102030405060708\n", "\xC0\x10" + string(testkit.Hex(command)) + "\xC0", beacon + "\n", "0000: 4d 58 06 01 9e 61\n"} {
		t.Run(fmt.Sprintf("%.12q", piece), func(t *testing.T) {
			t.Parallel()
			ctx, cancel := context.WithTimeout(context.Background(), 20*time.Second)
			defer cancel()
			r, w := io.Pipe()
			defer w.Close()
			go func() { _, _ = io.WriteString(w, piece) }()
			inTime := 0
			for range (station.Options{}).Read(ctx, "pipe", r) { //nolint:errcheck // a failure counts too
				if ctx.Err() == nil {
					inTime++
				}
				cancel()
			}
			testkit.Equal(t, inTime, 1)
		})
	}
}

func TestTNCReportsACutFrameAndBacksOff(t *testing.T) {
	listener := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	go func() {
		for data := testkit.Hex("c000" + command + "c0 c000 4d58"); ; data = nil {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			_, _ = conn.Write(data)
			_ = conn.Close()
		}
	}()
	ctx, cancel := context.WithTimeout(context.Background(), 20*time.Second)
	defer cancel()
	o := station.Options{Trace: station.Trace{Note: func(text string) {
		if strings.HasSuffix(text, "again in 500ms") {
			cancel()
		}
	}}}
	expect(t, outline(o.TNC(ctx, listener.Addr().String())), "GetInstantTelemetry", "the end of the stream")
	testkit.Is(t, ctx.Err(), context.Canceled)
	expect(t, outline(o.TNC(context.Background(), "nonsense")), "HOST:PORT")
}

func TestCSPClient(t *testing.T) {
	ask := func(service csp.Service, downlink string) (csp.Reply, error) {
		tnc := struct {
			io.Reader
			io.Writer
		}{bytes.NewReader(testkit.Hex(downlink)), io.Discard}
		return station.NewCSPClient(tnc, csp.Codec{}).Do(context.Background(), testkit.Must(csp.Request{Service: service}.Packet(10, 1)))
	}
	// From node 1, port 6, to node 10, port 32.
	testkit.Equal(t, testkit.Must(ask(csp.Uptime, "c000 01 c0 c000 82a80600 0000003c c0")).Count, 60)
	testkit.Contains(t, testkit.Err(ask(csp.FreeMemory, "c000 82a80600 0000003c c0")).Error(), "no answer", "node 1, port 6", "hung up")
	testkit.OK(t, testkit.Err(ask(csp.Reboot, "")))
}

func TestResultsAndErrorsExplainThemselves(t *testing.T) {
	o := station.Options{Fields: []string{"Mode"}}
	for r, err := range o.Read(context.Background(), "f", strings.NewReader("2026-03-14 09:26:10 "+beacon+"\n4d5806019e62\n"+command)) {
		if e := new(station.Error); errors.As(err, &e) {
			testkit.Equal(t, e.Cause(), "painani: "+satcodec.ErrChecksum.Error())
			testkit.Is(t, err, satcodec.ErrChecksum)
			break
		}
		readings := o.Select(r.Message.AppendReadings(nil))
		taken, stored := r.Taken(&readings[0])
		testkit.Equal(t, fmt.Sprint(len(readings), taken.Format(time.TimeOnly), stored), "109:26:10false")
	}
	expect(t, outline(o.Read(context.Background(), "f", iotest.ErrReader(os.ErrDeadlineExceeded))), "timeout")
}

func TestAResultsJSONHasItsSelectedReadings(t *testing.T) {
	found := 0
	for r, err := range (station.Options{Fields: []string{"Mode"}}).Read(context.Background(), "f", strings.NewReader("2026-03-14 09:26:10 "+beacon)) {
		testkit.OK(t, err)
		line := testkit.Must(json.Marshal(r))
		testkit.Contains(t, string(line), `"received":"2026-03-14T09:26:10Z"`, `"name":"Mode"`)
		testkit.Equal(t, strings.Count(string(line), `"name"`), 1)
		testkit.Equal(t, testkit.Must(detect.Decoder{}.DecodeJSON(line)), r.Decoded())
		testkit.Equal(t, r.Spacecraft(), "")
		if r.Damaged() {
			t.Errorf("%s is marked as damaged", line)
		}
		found++
	}
	testkit.Equal(t, found, 1)
}

func TestOnlyKeyedMessagesGoOutAsMorse(t *testing.T) {
	morse := satcodec.Signal{Modulation: satcodec.CW}
	for frame, want := range map[string]string{command: "a frame of painani", "0102": "a frame,"} {
		r := &station.Result{Frame: testkit.Hex(frame)}
		if decoded, err := detect.Decode(r.Frame); err == nil {
			r.Message = decoded.Message
		}
		testkit.Fails(t, testkit.Err(r.OnAir(morse)), satcodec.ErrRange, want)
	}
}

func TestCopiesOfARepeatedFrameAreFoundInAnyOrder(t *testing.T) {
	rows := func(times ...string) (file string) {
		for _, at := range times {
			file += "2026-03-14 " + at + "|" + command + "\n"
		}
		return file
	}
	first, second := rows("10:00:00", "10:01:00", "10:02:00"), rows("09:59:30", "10:01:29", "10:02:31")
	expect(t, read(station.Options{Unique: true}, first+second+command), "10:00:00", "10:01:00", "10:02:00", "10:02:31")
	expect(t, read(station.Options{Unique: true}, command+"\n"+first), "f:1 ")
}
