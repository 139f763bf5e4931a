package uosat_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/uosat"
)

var sample = testkit.Hex(testkit.UoSATSample)

func Example() {
	packet, err := uosat.Decode(sample) // the data sheet's
	if err != nil {
		fmt.Println(err)
		return
	}
	volts, _ := packet.Value(uosat.BatteryVoltage)
	cells, _ := packet.Cells()
	fmt.Printf("%v: %.4f V, cell 0 %.4f V\n", packet.Time(), volts, cells[0])
	// Output: 1990-04-27 23:33:34 +0000 UTC: 13.5398 V, cell 0 1.3396 V
}

func ExampleBuilder() {
	var b uosat.Builder
	b.SetValues(uosat.BatteryVoltage, 13.54)
	downlink, _ := uosat.LookupStatusBit("Downlink")
	b.SetStatus(downlink, true)
	packet, _ := b.Packet(time.Unix(1e9, 0))
	fmt.Println(packet.Items)
	// Output: [{2 27} {0 772} {2 64} {0 2048}]
}

func withCRC(b []byte) []byte {
	return binary.BigEndian.AppendUint16(slices.Clip(b), checksum.XMODEM(b))
}

func TestSample(t *testing.T) {
	p := testkit.Must(uosat.Decode(sample))
	testkit.RoundTrips(t, p, sample)
	var b uosat.Builder
	counts := map[uosat.Channel][]uint16{}
	n := 0
	for _, s := range p.Samples() {
		counts[s.Channel] = append(counts[s.Channel], s.Count)
		b.SetCounts(s.Channel, counts[s.Channel]...)
		n++
	}
	testkit.Equal(t, n, 68)
	testkit.Equal(t, testkit.Must(testkit.Must(b.Packet(p.Time())).MarshalBinary()), sample)
	testkit.Equal(t, counts[14], []uint16{0x1F4})
	if value, ok := p.Value(39); ok {
		t.Fatalf("channel 39 has the value %v, want none", value)
	}

	readings := testkit.Readings(t, p)
	testkit.Equal(t, len(readings), 47+10+101)
	for i, count := range []float64{0x23A, 0x234, 0x233, 0x232, 0x230, 0x22B, 0x229, 0x227, 0x222, 0x224} {
		testkit.Equal(t, readings[fmt.Sprintf("Cell[%d]", i)].Raw.Float64(), count)
	}
	testkit.Contains(t, strings.Join(testkit.Lines(p), "|"),
		"Transmitter1Output 2.5 V|Cell[0] 1.339614 V|Cell[1]", "|Downlink 0 Off|", "|SpareDemodulator 1 FSK|",
		"|DownlinkFrequency 0 435.070|", "|OBCQOutput 1 1|PyrosUnfired 0 Fired|", "|PCMSelected 0 A")
	var set []uosat.StatusBit
	for bit := range uosat.StatusBit(120) {
		if on, ok := p.Status(bit); on && ok {
			set = append(set, bit)
		}
	}
	testkit.Equal(t, set, []uosat.StatusBit{4, 12, 34, 40, 48, 55, 58, 64, 70, 71, 73, 79, 84, 92, 96})
	testkit.Equal(t, fmt.Sprint(uosat.StatusBit(101), uosat.StatusBit(101).State(true)), "StatusBit101")
}

func TestEquations(t *testing.T) {
	// The data sheet's equations, worked out for a count of 1,000.
	const c, v = -204.9, 5
	for channel, want := range []float64{
		1804.529398, 55.872102, 3173.8752, 4366.07, c, c, c, v, 1756.2379, 14.268, 134.38537, 2886.3, c, c, v, 2.3502,
		1752.163633, 143.106105, -16.609, 2231.49623, c, c, 57.2457, 54.822, -55.2641, 1774.8662, 7.3268, 17.5691, c, c, c, v,
		17.071, v, v, v, v, 10.19, 11.58, v, 1000, 1000, 1000, 1000, 416.130018, v, v, v, v,
	} {
		got, _ := uosat.Channel(channel).Scale().Value(1000)
		testkit.Equal(t, got, want)
	}
}

func TestCellsAnywhereInTheirCycle(t *testing.T) {
	cellsOf := func(counts ...uint16) (*uosat.Packet, [10]float64, bool) {
		var b uosat.Builder
		b.SetCounts(uosat.CellVoltage, counts...)
		p := testkit.Must(b.Packet(time.Unix(0, 0)))
		volts, ok := p.Cells()
		return p, volts, ok
	}
	cycle := []uint16{0, 0, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000}
	for start := range cycle {
		_, volts, ok := cellsOf(slices.Concat(cycle[start:], cycle[:start])...)
		if !ok {
			t.Fatalf("no cell voltages from a cycle that starts at item %d", start)
		}
		testkit.Equal(t, [2]float64{volts[0], volts[9]}, [2]float64{0.23502, 2.3502})
	}
	for _, counts := range [][]uint16{cycle[:11], {0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1}, {0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}} {
		p, volts, ok := cellsOf(counts...)
		if ok {
			t.Fatalf("the counts %v give the cell voltages %v, want none", counts, volts)
		}
		testkit.Equal(t, testkit.Lines(p)[0], "CellVoltage#1 0 V")
		testkit.Equal(t, len(testkit.Lines(p)), len(counts))
	}
}

func TestUndefinedItemsAndChannels(t *testing.T) {
	b := withCRC(testkit.Hex("00000000 3020 23f1 0100 0500"))
	p := testkit.Must(uosat.Decode(b))
	testkit.Equal(t, testkit.Lines(p), []string{"Receiver2AFC 0.005 V", "Channel49 raw 5"})
	testkit.RoundTrips(t, p, b)
}

func TestDamage(t *testing.T) {
	for bit := range 8 * len(sample) {
		b := slices.Clone(sample)
		b[bit/8] ^= 1 << (bit % 8)
		testkit.Fails(t, testkit.Err(uosat.Decode(b)), satcodec.ErrChecksum, "CRC at offset 146")
	}
	for _, b := range [][]byte{nil, sample[:147], make([]byte, 6), make([]byte, 258)} {
		testkit.Fails(t, testkit.Err(uosat.Decode(b)), satcodec.ErrLength)
	}
	testkit.Fails(t, testkit.Err(uosat.Decode(make([]byte, 20))), satcodec.ErrSyntax, "offset 4")
}

func TestAX25(t *testing.T) {
	b := testkit.Hex(testkit.UoSATHeader + testkit.UoSATSample)
	testkit.Equal(t, testkit.Must(uosat.EncodeAX25(testkit.Must(uosat.DecodeAX25(b)))), b)
	b[20]++
	testkit.Fails(t, testkit.Err(uosat.DecodeAX25(b)), satcodec.ErrChecksum, "offset 162")
	b[14] = 0x3F
	testkit.Fails(t, testkit.Err(uosat.DecodeAX25(b)), satcodec.ErrSyntax, "SABM")
	testkit.Fails(t, testkit.Err(uosat.DecodeAX25(b[:9])), satcodec.ErrLength, "ax25")
}

func TestRefusals(t *testing.T) {
	for word, build := range map[string]func(*uosat.Builder){
		"BatteryVoltage": func(b *uosat.Builder) { b.SetValues(uosat.BatteryVoltage, 100) },
		"Channel50":      func(b *uosat.Builder) { b.SetValues(50, 1) },
		"0 to 4095":      func(b *uosat.Builder) { b.SetCounts(0, 4096) },
		"126 items":      func(b *uosat.Builder) { b.SetCounts(0, make([]uint16, 125)...) },
		"0 items":        func(b *uosat.Builder) { b.SetCounts(1, 1); b.SetCounts(1) },
		"StatusBit":      func(b *uosat.Builder) { b.SetStatus(101, true) },
		"sync":           func(b *uosat.Builder) { b.SetCells([10]float64{}) },
		"NaN":            func(b *uosat.Builder) { b.SetCells([10]float64{math.NaN()}) },
	} {
		var b uosat.Builder
		build(&b)
		testkit.Fails(t, testkit.Err(b.Packet(time.Unix(0, 0))), satcodec.ErrRange, word)
	}
	testkit.Fails(t, testkit.Err(new(uosat.Builder).Packet(time.Time{})), satcodec.ErrRange, "Timestamp")
	for _, p := range []*uosat.Packet{nil, {Items: []uosat.Item{{}}}, {Items: []uosat.Item{{Type: 2}, {Type: 16}}}, {Items: []uosat.Item{{Type: 2, Value: 4096}}}} {
		testkit.Fails(t, testkit.Err(uosat.EncodeAX25(p)), satcodec.ErrRange)
	}
}

func TestLaws(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var b uosat.Builder
		want := rapid.MapOfN(rapid.Uint16Max(80), rapid.SliceOfN(rapid.Uint16Max(4095), 1, 4), 1, 20).Draw(t, "channels")
		for c, counts := range want {
			b.SetCounts(uosat.Channel(c), counts...)
		}
		p := testkit.Must(b.Packet(time.Unix(int64(rapid.Uint32().Draw(t, "time")), 0)))
		frame := testkit.Must(uosat.Encode(p))
		testkit.Equal(t, testkit.Must(uosat.Decode(frame)), p)
		got := map[uint16][]uint16{}
		for _, s := range p.Samples() {
			got[uint16(s.Channel)] = append(got[uint16(s.Channel)], s.Count)
		}
		testkit.Equal(t, got, want)
		checkBytes(t, append(frame[:6], testkit.Bytes(t, 0, 250)...))
	})
}

func checkBytes(t testkit.T, content []byte) {
	for _, b := range [][]byte{content, withCRC(content)} {
		if p, err := uosat.Decode(b); !testkit.Refused(t, err) {
			testkit.RoundTrips(t, p, b)
		}
	}
}

func TestNoAllocations(t *testing.T) {
	p, out := uosat.Messages()[0].(*uosat.Packet), []byte(nil)
	testkit.Equal(t, len(p.Fields()), 48+12+101)
	testkit.NoAllocs(t, func() {
		testkit.OK(t, p.UnmarshalBinary(sample))
		out = testkit.Must(p.AppendBinary(out[:0]))
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(sample[:len(sample)-2])
	f.Fuzz(func(t *testing.T, b []byte) { checkBytes(t, b) })
}

func TestTheSampleIsRecognised(t *testing.T) {
	s := uosat.Satellite()
	m := testkit.Must(s.Decode(sample))
	testkit.Equal(t, m.Format(), s.Format)
	testkit.Equal(t, s.Resembles(sample), true)
	testkit.Equal(t, s.Plausible(m), true)
	testkit.Equal(t, s.Resembles(sample[:10]), false)
}
