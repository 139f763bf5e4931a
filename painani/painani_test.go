package painani_test

import (
	"bytes"
	"encoding"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/uosat"
)

func ExampleEncode() {
	for _, command := range []painani.Command{painani.DisableBeacon{}, painani.GetInstantTelemetry{}} {
		b, _ := painani.Encode(command)
		fmt.Printf("%x\n", b)
	}
	// Output:
	// 4d5806001770
	// 4d5806019e61
}

func ExampleDecodeReply() {
	received := []byte{0x4D, 0x58, 0x06, 0x01, 0x9E, 0x61}
	reply, _ := painani.DecodeReply(painani.GetOrbit{}, received)
	fmt.Println(reply.(*painani.OrbitCount).Count, "stored")
	// Output: 1 stored
}

// frame puts content, in hex, between a header and a CRC.
func frame(content string) []byte { return framed(testkit.Hex(content)) }

func framed(content []byte) []byte {
	return checksum.AppendX25(append([]byte{'M', 'X', byte(len(content) + 5)}, content...), 0)
}

const (
	name    = "5061696e616e6932"
	instant = name + "5080 0ce4 00c8 0ce5 0640 09c4 0641 0ce6 0642 09c5 0643 b900 04e2 15 16 fd fc 19 1a 80 07"
	stored  = `3240 03e8 05dd 03e9 05de 03ea 05df 03eb 05e0 0ce4 00c9 0ce5 05e1 09c4 05e2 0ce6 00ca 0e74 05e3 0ce7 05e4 09c5 05e5
		0ce8 05e6 0e75 05e7 09c6 05e8 0ce9 05e9 ba00 0600 01020304 0506 0708 090a 0b0c 0d0e0f10 fffefdfc 2a 2220060316 0064 ff38 012c`
	navigation = "41fe0000 c2e94000 43fa4000 000a ffec 001e 0190 fe0c 0258"
	orbit      = "41fe0000 c2e94000 43fa4000 582220060316"
)

func empty(n int) string { return strings.Repeat("ff", n) }

func TestCommands(t *testing.T) {
	for content, command := range map[string]painani.Command{
		"00": &painani.DisableBeacon{}, "01": &painani.GetInstantTelemetry{}, "02": &painani.GetIntermediateTelemetry{},
		"0300": &painani.GetNavigation{Source: painani.Live}, "03ff": &painani.GetNavigation{Source: painani.Stored},
		"0307": &painani.GetNavigation{Source: 7}, "05": &painani.GetOrbit{}, "06cc11": &painani.GetLargeImage{Image: 0x11},
		"08": &painani.Contact{}, "0912": &painani.GetSmallImage{Image: 0x12},
	} {
		testkit.Equal[satcodec.Message](t, testkit.Must(painani.Decode(frame(content))), command)
		testkit.Equal(t, command.Number(), testkit.Hex(content)[0])
		testkit.RoundTrips(t, command, frame(content))
	}
}

func TestReplies(t *testing.T) {
	for _, c := range []struct {
		sent              painani.Command
		content, readings string
	}{
		{painani.DisableBeacon{}, name, "Name Painani2"},
		{painani.GetOrbit{}, name, "Name Painani2"},
		{painani.Contact{}, "08", ""},
		{painani.GetOrbit{}, "08", "Count 8"},
		{painani.GetSmallImage{}, "2f 00b7" + empty(127), "Index 183"},
		{painani.GetLargeImage{}, "2f 0b23" + empty(127), "Index 2851"},
		{painani.GetInstantTelemetry{}, instant, `Name Painani2|Charge 80.5 %|OBCVoltage 3.3 V|OBCCurrent 0.1 A|EPSVoltage3V3 3.301 V|
			EPSCurrent3V3 0.1 A|EPSVoltage5V 5 V|EPSCurrent5V 0.101 A|CommsVoltage3V3 3.302 V|CommsCurrent3V3 0.102 A|CommsVoltage5V 5.002 V|
			CommsCurrent5V 0.103 A|BatteryVoltage 7.4 V|BatteryCurrent -0.5 A|OBCTemperature 21 °C|EPSTemperature 22 °C|
			Battery1Temperature -3 °C|Battery2Temperature -4 °C|CommsTemperature 25 °C|ADCSTemperature 26 °C|
			ADCSDriverTemperature -128 °C|Images 7`},
		{painani.GetIntermediateTelemetry{}, empty(98), ""},
		{painani.GetIntermediateTelemetry{}, stored, `Charge 50.25 %|PanelVoltagePX 6 V|PanelCurrentPX 0.001 A|PanelVoltageNX 6.006 V|
			PanelCurrentNX 0.002 A|PanelVoltagePY 6.012 V|PanelCurrentPY 0.003 A|PanelVoltageNY 6.018 V|PanelCurrentNY 0.004 A|
			OBCVoltage 3.3 V|OBCCurrent 0.108 A|EPSVoltage3V3 3.301 V|EPSCurrent3V3 0.005 A|EPSVoltage5V 5 V|EPSCurrent5V 0.006 A|
			ADCSVoltage3V3 3.302 V|ADCSCurrent3V3 0.116 A|ADCSVoltage7V4 7.4 V|ADCSCurrent7V4 0.007 A|CommsVoltage3V3 3.303 V|
			CommsCurrent3V3 0.008 A|CommsVoltage5V 5.002 V|CommsCurrent5V 0.009 A|GPSVoltage3V3 3.304 V|GPSCurrent3V3 0.01 A|
			GPSVoltage7V4 7.402 V|GPSCurrent7V4 0.011 A|CameraVoltage 5.004 V|CameraCurrent 0.012 A|SBandVoltage 3.305 V|
			SBandCurrent 0.013 A|BatteryVoltage 7.44 V|BatteryCurrent 0.072 A|
			OBCTemperature[0] 1 °C|OBCTemperature[1] 2 °C|OBCTemperature[2] 3 °C|OBCTemperature[3] 4 °C|
			EPSTemperature[0] 5 °C|EPSTemperature[1] 6 °C|Battery1Temperature[0] 7 °C|Battery1Temperature[1] 8 °C|
			Battery2Temperature[0] 9 °C|Battery2Temperature[1] 10 °C|CommsTemperature[0] 11 °C|CommsTemperature[1] 12 °C|
			ADCSTemperature[0] 13 °C|ADCSTemperature[1] 14 °C|ADCSTemperature[2] 15 °C|ADCSTemperature[3] 16 °C|
			ADCSDriverTemperature[0] -1 °C|ADCSDriverTemperature[1] -2 °C|ADCSDriverTemperature[2] -3 °C|ADCSDriverTemperature[3] -4 °C|
			Latchups 42|Date 2016-03-06T20:22:00Z|MagnetometerX 92 mG|MagnetometerY -184 mG|MagnetometerZ 276 mG`},
		{painani.GetNavigation{}, empty(48) + navigation + empty(24), `Latitude#3 31.75 °|Longitude#3 -116.625 °|Altitude#3 500.5|
			MagnetometerX#3 1429 µG|MagnetometerY#3 -2858 µG|MagnetometerZ#3 4287 µG|GyroX#3 4 °/s|GyroY#3 -5 °/s|GyroZ#3 6 °/s`},
		{painani.GetOrbit{}, empty(72) + orbit, "Latitude#5 31.75 °|Longitude#5 -116.625 °|Altitude#5 500.5|Date#5 2016-03-06T20:22:58Z"},
		{painani.GetOrbit{}, empty(12) + "5a2220300216" + empty(72) + "010203040506", `Latitude#1 raw NaN|Longitude#1 raw NaN|
			Altitude#1 raw NaN|Second#1 raw 90|Date.Minute#1 raw 34|Date.Hour#1 raw 32|Date.Day#1 raw 48|Date.Month#1 raw 2|Date.Year#1 raw 22`},
	} {
		m := testkit.Must(painani.DecodeReply(c.sent, frame(c.content)))
		testkit.Equal(t, strings.Join(testkit.Lines(m), "|"), strings.NewReplacer("\n", "", "\t", "").Replace(c.readings))
		testkit.RoundTrips(t, m, frame(c.content))
	}
}

func TestLookAlikes(t *testing.T) {
	for content, want := range map[string]string{
		"08": "Contact Echo OrbitCount", "01": "GetInstantTelemetry OrbitCount", "03": "OrbitCount", "32": "OrbitCount",
		empty(96): "Navigation", empty(90): "Orbit", empty(130): "Unknown", "06cd01": "Unknown", "": "Unknown",
	} {
		var types []string
		for _, m := range testkit.Must(painani.Meanings(frame(content))) {
			types = append(types, m.Type())
			testkit.RoundTrips(t, m, frame(content))
		}
		testkit.Equal(t, strings.Join(types, " "), want)
	}
	overstated := checksum.AppendX25(testkit.Hex("4d5865"+orbit+empty(72)), 0)
	testkit.Fails(t, testkit.Err(painani.Meanings(overstated)), satcodec.ErrLength)
	m := testkit.Must(painani.DecodeReply(painani.GetOrbit{}, overstated))
	testkit.Equal(t, m.(*painani.Orbit).Form, painani.Overstated)
	testkit.RoundTrips(t, m, overstated)
	testkit.Equal(t, scan(t, bytes.NewReader(overstated)), [][]byte{overstated})
}

func TestDates(t *testing.T) {
	var s painani.OrbitSample
	testkit.OK(t, s.SetTime(time.Date(2016, 3, 6, 21, 22, 58, 0, time.FixedZone("", 3600))))
	testkit.Equal(t, s, painani.OrbitSample{Second: 0x58, Date: painani.Date{Minute: 0x22, Hour: 0x20, Day: 6, Month: 3, Year: 0x16}})
	for _, year := range []int{1999, 2100} {
		testkit.Fails(t, s.SetTime(time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC)), satcodec.ErrRange, "Year")
	}
	for _, d := range []painani.Date{{}, {Day: 0x30, Month: 2}, {Day: 0x0A, Month: 1}, {Day: 1, Month: 1, Hour: 0x24}, {Day: 1, Month: 1, Year: 0xA0}} {
		if at, ok := d.Time(); ok {
			t.Fatalf("the date %#v gives the time %v, want none", d, at)
		}
	}
	for _, sample := range []interface {
		Empty() bool
		SetEmpty()
	}{&s, new(painani.NavigationSample), new(painani.IntermediateTelemetry)} {
		if sample.Empty() {
			t.Fatalf("a %T is empty before SetEmpty", sample)
		}
		sample.SetEmpty()
		if !sample.Empty() {
			t.Fatalf("a %T is not empty after SetEmpty", sample)
		}
	}
}

func TestQuantities(t *testing.T) {
	testkit.Quantities(t, new(painani.InstantTelemetry), new(painani.IntermediateTelemetry), new(painani.NavigationSample))
}

func TestRefusals(t *testing.T) {
	for text, kind := range map[string]satcodec.Kind{
		"4d": satcodec.ErrLength, "4e5806001770": satcodec.ErrSyntax, "4d5807001770": satcodec.ErrLength, "4d5806007017": satcodec.ErrChecksum,
	} {
		testkit.Fails(t, testkit.Err(painani.DecodeReply(nil, testkit.Hex(text))), kind, "offset")
	}
	testkit.Fails(t, testkit.Err(painani.DecodeReply(painani.GetNavigation{}, frame(instant))), satcodec.ErrLength, "Navigation", "want 101")
	testkit.Fails(t, testkit.Err(painani.DecodeReply(painani.Contact{}, frame("07"))), satcodec.ErrSyntax, "Echo at offset 3")
	for _, m := range []satcodec.Message{
		nil, (*painani.Orbit)(nil), new(uosat.Packet), painani.Name{Name: satcodec.Text("Painani-2")},
		painani.InstantTelemetry{Name: satcodec.Text("a\x00")}, &painani.Orbit{Form: 3}, &painani.Orbit{Padding: [6]byte{1}},
		&painani.Unknown{Data: make([]byte, 251)}, &painani.Unknown{Data: []byte{1}},
	} {
		testkit.Fails(t, testkit.Err(painani.Encode(m)), satcodec.ErrRange)
	}
}

func checkBytes(t testkit.T, content []byte) {
	for _, b := range [][]byte{content, framed(content)} {
		for _, sent := range append(painani.Commands(), nil) {
			if m, err := painani.DecodeReply(sent, b); !testkit.Refused(t, err) {
				testkit.RoundTrips(t, m, b)
			}
		}
	}
}

func TestLaws(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		size := rapid.SampledFrom([]int{1, 2, 3, 8, 42, 90, 96, 98, 130, 250}).Draw(t, "size")
		content := testkit.Bytes(t, size, size)
		if size == 130 {
			content[0] = '/'
		}
		checkBytes(t, content)
		m := testkit.Must(painani.Decode(framed(content)))
		testkit.Equal(t, testkit.Must(painani.Decode(testkit.Must(painani.Encode(m)))), m)
	})
}

func TestEveryTypeWithoutAllocating(t *testing.T) {
	for _, m := range painani.Messages() {
		b := testkit.Must(m.(encoding.BinaryMarshaler).MarshalBinary())
		testkit.RoundTrips(t, m, b)
		testkit.Equal(t, m.Format(), painani.Format)
		out := bytes.Clone(b)
		testkit.NoAllocs(t, func() {
			testkit.OK(t, m.(encoding.BinaryUnmarshaler).UnmarshalBinary(b))
			out = testkit.Must(m.AppendBinary(out[:0]))
		})
	}
}

func scan(t testkit.T, r io.Reader) [][]byte {
	s := painani.NewScanner(r)
	frames, _ := testkit.Drain(t, func() ([]byte, error) {
		b, err := s.Next()
		return bytes.Clone(b), err
	})
	return frames
}

func TestScannerSurvivesFalseHeaders(t *testing.T) {
	inner := frame("2f0001" + "4d5806001770" + empty(121))
	pieces := rapid.SampledFrom([]string{"M", "MX", "MX\xff", "MX\x06", "MX\x87/", "MX\x00", "noise", string(frame(instant)[:20])})
	testkit.Check(t, func(t *rapid.T) {
		var stream []byte
		want := rapid.SliceOf(rapid.SampledFrom([][]byte{frame("08"), frame(instant), frame(stored), inner})).Draw(t, "frames")
		for _, f := range want {
			stream = append(append(stream, strings.Join(rapid.SliceOf(pieces).Draw(t, "noise"), "")...), f...)
		}
		for _, source := range []io.Reader{bytes.NewReader(stream), iotest.OneByteReader(bytes.NewReader(stream))} {
			// Noise passes the CRC now and then, and must cost no frame even so.
			testkit.Equal(t, slices.DeleteFunc(scan(t, source), func(found []byte) bool {
				return len(found) > 6 && !slices.ContainsFunc(want, func(f []byte) bool { return bytes.Equal(f, found) })
			}), want)
		}
	})
}

func TestScannerDoesNotWaitOnAFalseHeader(t *testing.T) {
	blocked := errors.New("would block")
	source := iotest.OneByteReader(io.MultiReader(strings.NewReader("MX\xff"), bytes.NewReader(frame("08")), iotest.ErrReader(blocked)))
	reads := &countingReader{r: source}
	s := painani.NewScanner(reads)
	testkit.Equal(t, testkit.Must(s.Next()), frame("08"))
	testkit.Equal(t, [2]int64{s.Offset(), reads.n}, [2]int64{3, 9})
	testkit.Is(t, testkit.Err(s.Next()), blocked)
}

type countingReader struct {
	r io.Reader
	n int64
}

func (c *countingReader) Read(b []byte) (int, error) {
	c.n++
	return c.r.Read(b)
}

func FuzzDecode(f *testing.F) {
	for _, content := range []string{instant, stored, "06cc01", orbit + empty(72)} {
		f.Add(testkit.Hex(content))
	}
	f.Fuzz(func(t *testing.T, b []byte) { checkBytes(t, b) })
}

func FuzzScanner(f *testing.F) {
	f.Add([]byte("MXMX\x06"))
	f.Fuzz(func(t *testing.T, noise []byte) {
		frames := scan(t, bytes.NewReader(append(noise, frame(instant)...)))
		if !slices.ContainsFunc(frames, func(f []byte) bool { return bytes.Equal(f, frame(instant)) }) {
			t.Fatalf("got the frames %x, want %x among them", frames, frame(instant))
		}
	})
}

func BenchmarkFrame(b *testing.B) {
	for _, m := range painani.Messages() {
		packet := testkit.Must(m.AppendBinary(nil))
		b.Run(m.Type(), func(b *testing.B) {
			b.ReportAllocs()
			for range b.N {
				_ = m.(encoding.BinaryUnmarshaler).UnmarshalBinary(packet)
				packet, _ = m.AppendBinary(packet[:0])
			}
		})
	}
}

// BenchmarkScanner shows the same speed and memory at each size of stream.
func BenchmarkScanner(b *testing.B) {
	for _, size := range []int{1 << 16, 1 << 22} {
		stream := bytes.Repeat([]byte("MX"), size/2)
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			b.SetBytes(int64(size))
			b.ReportAllocs()
			for range b.N {
				_, _ = painani.NewScanner(bytes.NewReader(stream)).Next()
			}
		})
	}
}
