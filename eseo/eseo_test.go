package eseo_test

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func Example() {
	var cycle eseo.Cycle
	_ = cycle.RealTime1.DCDCVoltage.SetVolts(7.5)
	cycle.Messages[0] = satcodec.Text("Hello\a")
	frames, _ := cycle.Frames()
	b, _ := eseo.Encode(frames[0])

	frame, _ := eseo.Decode(b)
	fmt.Println(frame.RealTime.Shared().DCDCVoltage.Volts(), "V")
	fmt.Println(frame.Payload.(*eseo.Fitter).Message)
	// Output:
	// 7.5 V
	// Hello\a
}

// A channel is a row of the data sheet: its width, a count to send, and the
// value that the count's equation gives.
type channel struct {
	name  string
	bits  int
	count int64
	value float64
}

func float(name string, v float32) channel {
	return channel{name, 32, int64(math.Float32bits(v)), float64(v)}
}

func plain(name string, bits int, count int64) channel {
	return channel{name, bits, count, float64(count)}
}

var none = math.NaN()

func common() []channel {
	return []channel{
		{"DCDCVoltage", 8, 75, 7.5}, {"DCDCCurrent", 8, 10, 51.31579}, {"DCDCTemperature", 8, 100, 98.19402 - 77.96212},
		{"EnclosureTemperature", 8, 101, 97.74249 - 0.7385868*101}, {"ProcessorTemperature", 8, 102, 94.95152 - 0.7725984*102},
		{"Voltage3V3", 8, 106, 0.031141509 * 106}, {"Current3V3", 8, 12, 45}, {"Voltage6V9", 8, 68, 0.0885753425 * 68},
		{"Current6V9", 8, 22, 2.5941175 * (22 - 2)}, {"Voltage9V", 8, 103, 0.088171498 * 103}, {"Current9V", 8, 30, 2.52778 * 30},
		{"ForwardPower", 8, 200, 0.0136*200*200 + 0.4995*200}, {"ReflectedPower", 8, 20, 0.0136*20*20 + 0.4995*20},
		{"FMTemperature", 8, 90, 97.5934 - 0.789929*90}, {"BPSKTemperature", 8, 91, 91.93637 - 0.8104347*91},
		{"BPSKCurrent", 8, 50, 109}, {"DriverCurrent", 8, 40, 32}, {"TransponderRSSI", 8, 142, -97}, {"CommandRSSI", 8, 255, -64},
		{"CommandDoppler", 8, 79, 9.5}, {"OscillatorTemperature", 8, 92, 94.30121 - 0.8592393*92},
		plain("Sequence", 24, 0xABCDEF), plain("LastCommand", 8, 0x99), plain("RFMode", 3, 5), plain("DataMode", 2, 1),
		plain("Downlinking", 1, 0), plain("Eclipse", 1, 1), plain("AutonomousB", 1, 1), plain("CTCSS", 1, 0),
		plain("SafeModeState", 1, 1), plain("InSafeMode", 1, 0),
	}
}

func block1(equipment int64) []channel {
	return append(common(), plain("Panel1Voltage", 16, 40001), plain("Panel2Voltage", 16, 40002), plain("Panel3Voltage", 16, 40003),
		plain("OBDMode", 8, 0x20), channel{"", 20, equipment, none}, plain("WatchdogResets", 8, 0x85),
		float("RollRate", 1.5), float("PitchRate", -2.25), float("YawRate", 0.1),
		channel{"SBandTemperature", 8, 0x86, none}, channel{"BusVoltage", 8, 0x87, none}, channel{"", 25, 0x1234567, none})
}

func block2() []channel {
	return append(common(), float("PositionX", 6900.5), float("PositionY", -120.25), float("PositionZ", 33.3),
		plain("AMSATCurrent", 16, 40004), channel{"WheelVoltage", 8, 150, 1.5}, channel{"WheelCurrent", 16, 40005, 40.005},
		channel{"WheelSpeed", 16, 40000, 19.5}, plain("TankPressure", 16, -300),
		channel{"PanelTemperature", 12, 0xFFA, -0.6}, channel{"BatteryTemperature", 12, 0x7FF, 204.7}, channel{"", 29, 0x12345678, none})
}

func record(sample int) (channels []channel) {
	shared := common()
	for _, name := range strings.Fields(`ProcessorTemperature EnclosureTemperature DCDCTemperature DCDCCurrent DCDCVoltage Voltage6V9
		Voltage9V Voltage3V3 Current6V9 Current3V3 Current9V TransponderRSSI CommandDoppler CommandRSSI OscillatorTemperature
		BPSKTemperature ForwardPower ReflectedPower BPSKCurrent`) {
		channels = append(channels, shared[slices.IndexFunc(shared, func(c channel) bool { return c.name == name })])
	}
	channels = append(channels, channel{"FMCurrent", 8, 150, 327}, shared[13], plain("WatchdogLeft", 8, int64(160+sample)),
		plain("UplinkPackets", 4, 9), plain("MemoryErrors", 8, 0x88), plain("ESEOTransactions", 13, 5001), plain("PayloadNumber", 4, 11),
		plain("AMSATTransactions", 13, 5002), channel{"Panel1Temperature", 8, -11, -1.1}, channel{"Panel2Temperature", 8, -12, -1.2},
		channel{"Panel3Temperature", 8, -13, -1.3}, plain("BatteryCurrent", 8, -14), plain("BusVoltage", 16, 40006),
		channel{"Rotation", 32, -77777, none})
	for i := range channels {
		channels[i].name += fmt.Sprint("#", sample)
	}
	return append(channels, channel{"", 22, 0x2AAAAA, none})
}

func pack(header string, channels []channel, rest []byte) []byte {
	var bits strings.Builder
	for _, c := range channels {
		fmt.Fprintf(&bits, "%0*b", c.bits, c.count&(1<<c.bits-1))
	}
	n, _ := new(big.Int).SetString(bits.String(), 2)
	return slices.Concat(testkit.Hex(header), n.FillBytes(make([]byte, bits.Len()/8)), rest)
}

func TestLayoutsFollowTheDataSheet(t *testing.T) {
	records := slices.Concat(record(1), record(2), record(3), record(4), record(5))
	for header, channels := range map[string][]channel{"c304": append(block1(0), records...), "d804": append(block2(), records...)} {
		b := pack(header, channels, nil)
		f := testkit.Must(eseo.Decode(b))
		readings := testkit.Readings(t, f)
		for _, c := range channels {
			if r := readings[c.name]; c.name != "" {
				testkit.Equal(t, fmt.Sprintf("%s %.12g", r.Key(), r.Value), fmt.Sprintf("%s %.12g", c.name, c.value))
				testkit.Equal(t, r.Raw.Bits&(1<<c.bits-1), uint64(c.count&(1<<c.bits-1)))
			}
		}
		testkit.Equal(t, f.RealTime.Shared().RFMode.String()+f.RealTime.Shared().DataMode.String(), "autonomoustelemetry and payload at 4k8")
		testkit.RoundTrips(t, f, b)
	}
}

func TestEquipmentFlagsCountFromTheLowestBit(t *testing.T) {
	for flag, name := range strings.Fields(`TMTCMain TMTCRedundant PowerManagementMain PowerManagementRedundant SunSensorMain
		SunSensorRedundant EarthSensor MagnetometerMain MagnetometerRedundant TorquerMain TorquerRedundant WheelMain WheelRedundant
		TRITEL LangmuirProbe Camera Deorbit AMSAT SBand GPS`) {
		f := testkit.Must(eseo.Decode(pack("c104", block1(1<<flag), append([]byte("hi\x00\x1b"), make([]byte, 196)...))))
		text := strings.Join(testkit.Lines(f), "\n")
		testkit.Contains(t, text, "Equipment."+name+" 1 on", `Message hi\x00\x1b`, "OBDMode 32 safe mode S2")
		testkit.Equal(t, strings.Count(text, " 1 on"), 1)
	}
}

func TestFrameTypes(t *testing.T) {
	for header, want := range map[string]string{
		"c104": "1 Fitter", "c204": "2 WholeOrbit2", "d304": "19 Fitter", "d704": "23 WholeOrbit1", "c004": "0 Unknown", "d904": "25 Unknown",
		"df04": "31 Science", "c006": "128 Science", "e804": "40 Debug", "e004": "32 Debug", "c105": "65 Debug",
	} {
		b := append(testkit.Hex(header+"0102 03"), make([]byte, 251)...)
		f := testkit.Must(eseo.Decode(b))
		testkit.Equal(t, fmt.Sprint(f.FrameType, " ", f.Type()), want)
		if s, ok := f.Payload.(*eseo.Science); ok {
			testkit.Equal(t, *s, eseo.Science{Index: 0x0102, Data: [252]byte{3}})
		}
		testkit.RoundTrips(t, f, b)
	}
}

func TestScheduleAndOrbitAssembler(t *testing.T) {
	var c eseo.Cycle
	for i := range c.Records {
		c.Records[i].BusVoltage = uint16(i)
	}
	c.Messages = [4]satcodec.Text{[]byte("A"), []byte("B"), []byte("C"), []byte("D")}
	frames := testkit.Must(c.Frames())
	var order []string
	for _, f := range frames {
		if w, ok := f.Payload.(*eseo.WholeOrbit); ok {
			order = append(order, fmt.Sprint(w.Records[0].BusVoltage/5+1))
		} else {
			order = append(order, f.Payload.(*eseo.Fitter).Message.String())
		}
		scheduled, _ := eseo.Scheduled(f.FrameType.Carries())
		testkit.Equal(t, scheduled, f.FrameType)
	}
	testkit.Equal(t, strings.Join(order, " "), "A 1 2 3 4 5 B 6 7 8 9 10 C 11 12 13 14 15 D 16 17 18 19 20")
	if frameType, ok := eseo.Scheduled(eseo.FitterContent, 4); ok {
		t.Fatalf("Fitter message 4 is scheduled as frame type %d, want none", frameType)
	}

	var a eseo.OrbitAssembler
	for _, f := range slices.Backward(slices.Concat(frames[3:], frames[:2], frames[5:6])) {
		testkit.OK(t, a.Add(f))
	}
	testkit.Equal(t, a.Missing(), []int{5, 6, 7, 8, 9})
	testkit.Equal(t, []*eseo.OrbitRecord{a.Records()[5], a.Records()[99]}, []*eseo.OrbitRecord{nil, &c.Records[99]})
	frames[1].Payload.(*eseo.WholeOrbit).Records[0].Rotation++
	testkit.Fails(t, a.Add(frames[1]), satcodec.ErrChecksum, "differs")
	testkit.Fails(t, a.Add(nil), satcodec.ErrRange)
	c.Messages[3] = make([]byte, 201)
	testkit.Fails(t, testkit.Err(c.Frames()), satcodec.ErrRange, "Frames[18].Message at offset 56", "201 bytes")
}

func TestScienceTransfer(t *testing.T) {
	data := testkit.Random(testkit.Rand(1), eseo.ScienceSize)
	frames := testkit.Must(eseo.SplitScience(data))
	var a eseo.ScienceAssembler
	for _, f := range slices.Backward(frames[1:]) {
		testkit.OK(t, a.Add(f))
	}
	testkit.Equal(t, a.Missing(), []int{0})
	chunk := func(index uint16) *eseo.Frame {
		return &eseo.Frame{FrameType: eseo.ScienceTypeAlt, Payload: &eseo.Science{Index: index}}
	}
	for _, f := range []*eseo.Frame{frames[0], frames[0], chunk(eseo.NoData), eseo.NewFrame(1)} {
		testkit.OK(t, a.Add(f))
	}
	testkit.Fails(t, a.Add(chunk(261)), satcodec.ErrRange, "0 to 260")
	testkit.Fails(t, a.Add(chunk(3)), satcodec.ErrChecksum)
	testkit.Equal(t, a.Bytes(), data)
	testkit.Fails(t, testkit.Err(eseo.SplitScience(append(data, 0))), satcodec.ErrRange)
}

func TestOtherSatellites(t *testing.T) {
	for header, id := range map[string]string{"8907": "2", "c108": "11"} {
		testkit.Fails(t, testkit.Err(eseo.Decode(append(testkit.Hex(header), make([]byte, 254)...))), satcodec.ErrUnknown, "satellite ID "+id+",")
	}
	testkit.Fails(t, testkit.Err(eseo.Decode(make([]byte, 255))), satcodec.ErrLength)
	testkit.Fails(t, testkit.Err(eseo.Decode(testkit.Frames(t, "symbols/ao40/ao73.hex")[0])), satcodec.ErrUnknown, "satellite ID 2,")
}

func TestEncodeRefuses(t *testing.T) {
	orbit := func(r eseo.OrbitRecord) *eseo.Frame {
		return &eseo.Frame{FrameType: 2, RealTime: new(eseo.RealTime2), Payload: &eseo.WholeOrbit{Records: [5]eseo.OrbitRecord{1: r}}}
	}
	even := func(r eseo.RealTime) *eseo.Frame {
		return &eseo.Frame{FrameType: 2, RealTime: r, Payload: new(eseo.WholeOrbit)}
	}
	for word, f := range map[string]*eseo.Frame{
		"Records[1].UplinkPackets at offset 118": orbit(eseo.OrbitRecord{UplinkPackets: 16}),
		"ESEOTransactions":                       orbit(eseo.OrbitRecord{ESEOTransactions: 8192}),
		"Spare":                                  orbit(eseo.OrbitRecord{Spare: 1 << 22}),
		"-2048 to 2047":                          even(&eseo.RealTime2{PanelTemperature: -2049}),
		"Sequence at offset 23":                  even(&eseo.RealTime2{Common: eseo.Common{Sequence: 1 << 24}}),
		"found RealTime1":                        even(new(eseo.RealTime1)),
		"found none":                             even(nil),
		"want Fitter":                            {FrameType: 1, Payload: new(eseo.Debug)},
		"nil":                                    {},
	} {
		testkit.Fails(t, testkit.Err(eseo.Encode(f)), satcodec.ErrRange, word)
	}
	testkit.Fails(t, new(eseo.Decidegrees).SetCelsius(205), satcodec.ErrRange)
	testkit.Quantities(t, new(eseo.Common), new(eseo.RealTime2), new(eseo.OrbitRecord))
}

func TestLaws(t *testing.T) {
	var reused eseo.Frame
	testkit.Check(t, func(t *rapid.T) {
		b := testkit.Bytes(t, 256, 256)
		b[0], b[1] = b[0]|0xC0, b[1]&3|4
		f := testkit.Must(eseo.Decode(b))
		testkit.RoundTrips(t, f, b)
		testkit.OK(t, reused.UnmarshalBinary(testkit.Must(f.MarshalBinary())))
		testkit.Equal(t, &reused, f)
	})
}

func TestNoAllocationsOnAMixedStream(t *testing.T) {
	testkit.NoAllocsOnAStream(t, eseo.Messages(), new(eseo.Frame))
}

func FuzzDecode(f *testing.F) {
	for _, m := range eseo.Messages() {
		f.Add(testkit.Must(m.AppendBinary(nil)))
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		if frame, err := eseo.Decode(b); !testkit.Refused(t, err) {
			testkit.RoundTrips(t, frame, b)
		}
	})
}

func BenchmarkFrame(b *testing.B) {
	peer := aistech.NewFrame(new(aistech.EPS))
	peerBytes := testkit.Must(aistech.Encode(peer))
	for _, m := range eseo.Messages()[:4] {
		f, packet := m.(*eseo.Frame), testkit.Must(m.AppendBinary(nil))
		out := bytes.Clone(packet)
		b.Run(f.Type()+"/decode", func(b *testing.B) {
			testkit.Against(b, "aistech", func() { _ = peer.UnmarshalBinary(peerBytes) }, func() { _ = f.UnmarshalBinary(packet) })
		})
		b.Run(f.Type()+"/encode", func(b *testing.B) {
			testkit.Against(b, "aistech", func() { _, _ = peer.AppendBinary(out[:0]) }, func() { _, _ = f.AppendBinary(out[:0]) })
		})
	}
}
