package layout_test

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

func ExampleFraming() {
	framing := layout.Framing{Sync: "MX", Length: true, Checksum: layout.X25}
	frame, _ := framing.End("demo", nil, append(framing.Begin(nil), 0x01))
	fmt.Printf("%x\n", frame)
	frame[3] = 0x02
	_, err := framing.Open("demo", frame)
	fmt.Println(errors.Is(err, satcodec.ErrChecksum))
	// Output:
	// 4d5806019e61
	// true
}

// The check values are those of the catalogue of CRCs, for "123456789".
func TestChecksums(t *testing.T) {
	for framing, want := range map[layout.Framing]string{
		{}: "", {Checksum: layout.X25}: "6e90", {Checksum: layout.XMODEM}: "31c3", {Checksum: layout.CCITT}: "29b1",
		{Checksum: layout.CRC32}: "cbf43926", {Checksum: layout.CRC32, ChecksumLittleEndian: true}: "2639f4cb", {Checksum: layout.CRC32C}: "e3069283",
	} {
		framing.Sync, framing.ChecksumFrom = "S", 1
		frame := testkit.Must(framing.End("f", nil, append(framing.Begin(nil), "123456789"...)))
		testkit.Equal(t, frame, append([]byte("S123456789"), testkit.Hex(want)...))
		testkit.Equal(t, string(testkit.Must(framing.Open("f", frame))), "123456789")
	}
}

func TestFramingRefusals(t *testing.T) {
	framing := layout.Framing{Sync: "MX", Length: true, Checksum: layout.X25}
	for frame, want := range map[string]string{"4d59": "Header", "4d58": "at least 5", "4d5807019e61": "length byte"} {
		testkit.Contains(t, testkit.Err(framing.Open("f", testkit.Hex(frame))).Error(), want)
	}
	testkit.Fails(t, testkit.Err(framing.End("f", nil, make([]byte, 254))), satcodec.ErrRange, "256")
	testkit.Fails(t, testkit.Err(framing.Record("f", []byte{1}, layout.Body{Size: 2, Rest: true})), satcodec.ErrLength, "at least 7")
	testkit.Fails(t, testkit.Err(framing.Record("f", []byte{1}, layout.Body{Prefix: "\x02"})), satcodec.ErrSyntax, "offset 3")
	testkit.Fails(t, framing.Satellite(nil).Validate(), satcodec.ErrSyntax)
	testkit.Check(t, func(t *rapid.T) {
		testkit.Must(framing.Open("f", framing.Seal(testkit.Bytes(t, 0, 300))))
	})
}

type timed struct {
	stranger.Note
	At time.Time
}

func TestJSONRefusesWhatItWouldLose(t *testing.T) {
	testkit.Fails(t, testkit.Err(layout.AppendJSON(nil, new(timed))), satcodec.ErrRange, "a time")
	testkit.Fails(t, layout.UnmarshalJSON([]byte("{}"), new(timed)), satcodec.ErrRange, "a time")
}

func TestTheRuntimeOfAGeneratedSatellite(t *testing.T) {
	s := stranger.Satellite()
	for _, m := range []satcodec.Message{&stranger.Status{Level: -3, Flag: true, Header: *testkit.Must(ax25.ParseMonitor("A>B:"))}, &stranger.Log{Offset: -2, Line: satcodec.Text("hi\x00x")}} {
		frame := testkit.Must(m.AppendBinary(nil))
		if !s.Resembles(frame) || s.Resembles(frame[:1]) {
			t.Errorf("want %x to resemble the satellite, and its first byte not to", frame)
		}
		testkit.RoundTrips(t, testkit.Must(s.Decode(frame)), frame)
	}
	testkit.Fails(t, testkit.Err(stranger.Log{Kind: 16}.MarshalBinary()), satcodec.ErrRange, "Kind at offset 8", "0 to 15")
	testkit.Fails(t, new(stranger.Spin).SetRadians(-6), satcodec.ErrRange, "stranger: Spin")
	testkit.Equal(t, stranger.Safe.String()+stranger.Mode(9).String(), "SafeMode(9)")
}

func TestTextAndSamples(t *testing.T) {
	testkit.Equal(t, string(layout.Unpad(nil, []byte("a\x00b\x00\x00"))), "a\x00b")
	testkit.OK(t, layout.CheckText("f", "Name", 0, satcodec.Text("ab"), 2))
	testkit.Fails(t, layout.CheckText("f", "Name", 0, satcodec.Text("abc"), 2), satcodec.ErrRange, "at most 2")
	testkit.Fails(t, layout.CheckText("f", "Name", 0, satcodec.Text("a\x00"), 2), satcodec.ErrRange, "NUL")
	fields := layout.PlaceSamples(nil, []satcodec.Field{{Name: "A", Offset: 4}}, 1, 3, 2)
	testkit.Equal(t, fields[1], satcodec.Field{Name: "A", Offset: 36, Sample: 2})
	readings := []satcodec.Reading{layout.Count("N", 7)}
	layout.Stamp(readings, 2, time.Unix(1, 0))
	testkit.Equal(t, readings[0].String(), "N#2 7")
}
