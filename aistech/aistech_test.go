package aistech_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/adler32"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func Example() {
	sent := &aistech.EPS{Temperature: [6]int16{-3}}
	_ = sent.Battery.SetVolts(8.291)
	packet, _ := aistech.Encode(aistech.NewFrame(sent))

	frame, err := aistech.Decode(packet)
	if err != nil {
		fmt.Println(err)
		return
	}
	if eps, ok := frame.Beacon.(*aistech.EPS); ok {
		fmt.Println(eps.Battery.Volts(), "V,", eps.Temperature[0], "°C")
	}
	// Output: 8.291 V, -3 °C
}

func ExampleDecoder() {
	packet, _ := aistech.Encode(aistech.NewFrame(&aistech.TTC{BootCount: 7}))
	packet[40] ^= 1
	frame, _ := aistech.Decoder{AllowDamaged: true}.Decode(packet)
	fmt.Println(frame.Damaged(), frame.Beacon.(*aistech.TTC).BootCount)
	// Output: true 7
}

// withISO appends the checksum of b[from:], a byte at a time as it is defined.
func withISO(b []byte, from int) []byte {
	c0, c1 := 0, 0
	for _, x := range b[from:] {
		c0 = (c0 + int(x)) % 255
		c1 = (c1 + c0) % 255
	}
	return append(b, byte(255-(c0+c1)%255), byte((c1+254)%255+1))
}

func wrap(headers string, data []byte) []byte {
	b := binary.BigEndian.AppendUint16(testkit.Hex(headers), uint16(len(data)+1))
	return withISO(append(withISO(append(b, data...), 9), 0x01, 0x02, 0x03, 0x04), 4)
}

// report frames a beacon's parameters, at 2001-09-09 01:46:40.123.
func report(id byte, parameters []byte) []byte {
	return wrap("82f39d00 001177000e 0801c123", append(append(testkit.Hex("15 03 19 4567 03e8 2d36 0061a87b 00"), id), parameters...))
}

// sheet has the data sheet's tables, apart from the structs: a type, then
// names. A name that ends in /N stands for N numbered ones, and one with
// {A,B} for each of those.
var sheet = [...]string{
	1: `u4 OBC_BOOT_CAUSE u2 OBC_BOOT_COUNT u4 OBC_CLOCK u2 OBC_CURFLASH u1 OBC_FS_MOUNTED i1 OBC_RAM_IMAGE i2 OBC_TEMP_{A,B}
		u4 OBC_TICKS f4 OBC_MAG_{X,Y,Z} u4 OBC_OBC_{MEMFREE,BUFFERFREE,UPTIME} f4 OBC_GYRO_{X,Y,Z,TEMP} i8 OBC_FLASH_{TOTAL,USED,FREE}
		u1 OBC_GPIO_{TEST,SW,PWR} OM_STATE s0 OM_SW_VERSION u1 OP_TR_CONN OP_TR_CONN_ACTIVE`,
	2: `u2 EPS_OUTPUT_OFF_DELTA/8 EPS_OUTPUT_ON_DELTA/8 u1 EPS_WDT_CSP_PINGS_LEFT/2 EPS_BOOTCAUSE u2 EPS_CURSUN EPS_CURIN/3 EPS_CURROUT/6
		EPS_CURSYS i2 EPS_TEMP/6 u1 EPS_BATTMODE EPS_PPTMODE u4 EPS_COUNTER_BOOT u2 EPS_LATCHUP/6 u4 EPS_COUNTER_WDT_{CSP_0,CSP_1,GND,I2C}
		u1 EPS_OUTPUT/8 u4 EPS_WDT_{GND,I2C}_TIME_LEFT u2 EPS_VBATT EPS_VBOOST_V/3 u1 EPS_WDTCSPC/2`,
	3: `u1 GSSB_NX_{REBOOT_COUNT,CURRENT_STATE,ANTENNA_STATE} u2 GSSB_NX_ATTEMPTS_TOTAL u1 GSSB_NY_{REBOOT_COUNT,CURRENT_STATE,ANTENNA_STATE}
		u2 GSSB_NY_ATTEMPTS_TOTAL u1 GSSB_PX_{REBOOT_COUNT,CURRENT_STATE,ANTENNA_STATE} u2 GSSB_PX_ATTEMPTS_TOTAL
		u1 GSSB_PY_{REBOOT_COUNT,CURRENT_STATE,ANTENNA_STATE} u2 GSSB_PY_ATTEMPTS_TOTAL i2 TTC_{TEMP_BRD,LAST_RFERR,LAST_RSSI}
		u4 TTC_{TOT_RX,RX}_BYTES TTC_{TOT_RX,RX}_COUNT TTC_{TOT_TX,TX}_BYTES TTC_{TOT_TX,TX}_COUNT i2 TTC_TEMP_PA u4 TTC_BOOT_CAUSE
		i2 TTC_BGND_RSSI u1 TTC_ACTIVE_CONF u2 TTC_BOOT_COUNT u4 TTC_LAST_CONTACT u1 TTC_TX_DUTY`,
	4: `u1 AOCS_EXTMAG_VALID f4 AOCS_EXTMAG_{X,Y,Z} AOCS_GPS_POS_DEV_{X,Y,Z} AOCS_GPS_POS_{X,Y,Z} u1 AOCS_{GPS,GYRO}_VALID
		f4 AOCS_GYRO_{X,Y,Z} AOCS_MAG_{X,Y,Z} u1 AOCS_MAG_VALID i1 AOCS_STATUS_RUN AOCS_{ACS,ADS,EPHEM}_MODE u1 AOCS_BDOT_DETUMB
		u4 AOCS_BOOT_CAUSE u2 AOCS_BOOT_COUNT AOCS_CUR{GSSB1,GSSB2,PWM,GPS,WDE}`,
	5: `f4 AOCS_SUNS_TEMP_{PX,NX,PY,NY,PZ} - AOCS_EXTMAG_TEMP_32 AOCS_FSS_TEMP_{PX,NX,PY,NY,PZ} - - - AOCS_GYRO_TEMP_32
		i2 AOCS_TEMP_{A,B} EPS_TEMP/6 OBC_TEMP_{A,B} f4 OBC_GYRO_TEMP i2 TTC_TEMP_{BRD,PA}`,
}

func expand(word string) (names []string) {
	if stem, count, ok := strings.Cut(word, "/"); ok {
		for i := range int(count[0] - '0') {
			names = append(names, fmt.Sprint(stem, "_", i))
		}
		return names
	}
	before, rest, _ := strings.Cut(word, "{")
	choices, after, _ := strings.Cut(rest, "}")
	for _, choice := range strings.Split(choices, ",") {
		names = append(names, before+choice+after)
	}
	return names
}

// fromSheet builds a beacon with a different value in each field, and its top
// bit set, so that a wrong sign shows.
func fromSheet(id byte) (frame []byte, want map[string]string) {
	var b []byte
	var kind string
	want = map[string]string{}
	for _, word := range strings.Fields(sheet[id]) {
		if word[0] >= 'a' {
			kind = word
			continue
		}
		for _, name := range expand(word) {
			n, size := len(b)+1, int(kind[1]-'0')
			bits := uint64(1)<<(8*size) - uint64(n%127+1)
			switch name = "P_" + name; kind[0] {
			case 'u':
				want[name] = fmt.Sprint(bits)
			case 'i':
				want[name] = fmt.Sprint(-(n%127 + 1))
			case 'f':
				bits, want[name] = uint64(math.Float32bits(float32(n)+0.5)), fmt.Sprint(float32(n)+0.5)
			case 's':
				b, want[name] = append(b, "v1.2\x00"...), "v1.2"
			}
			b = append(b, binary.BigEndian.AppendUint64(nil, bits)[8-size:]...)
		}
	}
	delete(want, "P_-")
	return report(id, b), want
}

func TestBeaconsFollowTheDataSheet(t *testing.T) {
	for i, name := range []string{"OBC", "EPS", "TTC", "AOCS", "Temperatures"} {
		b, want := fromSheet(byte(i + 1))
		f := testkit.Must(aistech.Decode(b))
		got := map[string]string{}
		for r := range satcodec.Readings(f) {
			got[r.Alias] = r.Raw.String() + r.Text
			testkit.Equal(t, r.Time, time.Unix(1e9, 123e6))
		}
		testkit.Equal(t, got, want)
		testkit.Equal(t, f.Type(), name)
		testkit.RoundTrips(t, f, b)

		built := aistech.NewFrame(f.Beacon)
		built.TM.Counter, built.Packet.SequenceCount, built.PUS.Status, built.PUS.Counter = 0x77, 0x123, 5, 0x4567
		built.PacketErrors, built.FrameErrors = 0x0102, 0x0304
		testkit.OK(t, built.SetTime(time.Unix(1e9, 123e6)))
		testkit.Equal(t, testkit.Must(built.MarshalBinary()), b)
	}
}

func TestOtherPackets(t *testing.T) {
	paddedOBC := report(1, append(append(make([]byte, 90), "v1\x00junk"...), make([]byte, 25+2)...))
	for _, c := range []struct {
		frame    []byte
		typeName string
		reading  string
	}{
		{wrap("82f39d00 001177000e 0000c123", testkit.Hex("2d36 0061a87b")), "TimePacket", "Day 11574 d"},
		{report(11, []byte{1, 2, 3}), "UnknownBeacon", "BeaconID 11"},
		{wrap("82f39d00 041177000e 0009c123", []byte{1}), "UnknownPacket", "SpacecraftID 65 LUME-1"},
		{wrap("82f39d00 fffffffffb 1fffffff", nil), "UnknownPacket", "SpacecraftID 1023"},
		{paddedOBC, "OBC", "SoftwareVersion v1"},
	} {
		f := testkit.Must(aistech.Decode(c.frame))
		testkit.Equal(t, f.Type(), c.typeName)
		testkit.Contains(t, strings.Join(testkit.Lines(f), "\n")+"\n", c.reading+"\n")
		testkit.RoundTrips(t, f, c.frame)
	}
	for _, m := range aistech.Messages() {
		testkit.RoundTrips(t, m, testkit.Must(m.AppendBinary(nil)))
	}
}

func TestReceivedFrames(t *testing.T) {
	values := json.NewDecoder(bytes.NewReader(testkit.Must(os.ReadFile(testkit.Capture(t, "frames/aistechsat2.raw-values.jsonl")))))
	for _, b := range testkit.Frames(t, "frames/aistechsat2.hex") {
		var want struct {
			Time time.Time
			Raw  map[string]any
		}
		testkit.OK(t, values.Decode(&want))
		f := testkit.Must(aistech.Decode(b))
		got := map[string]any{}
		for r := range satcodec.Readings(f) {
			if r.Text != "" {
				got[r.Alias] = r.Text
			} else if f.Type() != "TimePacket" {
				got[r.Alias] = r.Raw.Float64()
			}
		}
		testkit.Equal(t, got, want.Raw)
		testkit.Equal(t, f.Time(), want.Time)
		testkit.RoundTrips(t, f, b)
		checkFlips(t, b)
	}
	for i, b := range testkit.Frames(t, "symbols/ax100/lume1.hex") {
		f := testkit.Must(aistech.Decode(b))
		testkit.Equal(t, f.Type(), []string{"UnknownBeacon", "OBC", "EPS"}[i])
		testkit.Equal(t, f.TM.SpacecraftID, aistech.LUME1)
		testkit.RoundTrips(t, f, b)
	}
}

func checkFlips(t *testing.T, b []byte) {
	for bit := 32; bit < 8*len(b); bit++ {
		b[bit/8] ^= 1 << (bit % 8)
		testkit.MustRefuse(t, testkit.Err(aistech.Decode(b)))
		checkBytes(t, b)
		b[bit/8] ^= 1 << (bit % 8)
	}
}

func TestDamage(t *testing.T) {
	b, _ := fromSheet(3)
	checkFlips(t, b)
	for n := range b {
		testkit.Fails(t, testkit.Err(aistech.Decode(b[:n])), satcodec.ErrLength)
	}
	testkit.Fails(t, testkit.Err(aistech.Decode(append(b, 0))), satcodec.ErrLength, "Packet at offset 15")
	testkit.Fails(t, testkit.Err(aistech.Decode(report(2, make([]byte, 128)))), satcodec.ErrLength, "EPS at offset 30", "want 129")
	testkit.Fails(t, testkit.Err(aistech.Decode(report(1, make([]byte, 91)))), satcodec.ErrLength, "OBC")
	b[len(b)-3]++
	testkit.Fails(t, testkit.Err(aistech.Decode(b)), satcodec.ErrChecksum, "FrameErrorControl at offset 110")
	b[40]++
	testkit.Fails(t, testkit.Err(aistech.Decode(b)), satcodec.ErrChecksum, "PEC at offset 104")

	f := testkit.Must(aistech.Decoder{AllowDamaged: true}.Decode(b))
	testkit.RoundTrips(t, f, b)
	f.Damage = aistech.Damage{}
	testkit.OK(t, testkit.Err(aistech.Decode(testkit.Must(aistech.Encode(f)))))
}

func TestEncodeRefuses(t *testing.T) {
	for field, spoil := range map[string]func(*aistech.Frame){
		"TM.SpacecraftID at offset 4": func(f *aistech.Frame) { f.TM.SpacecraftID = 1024 },
		"Source":                      func(f *aistech.Frame) { f.CSP.Source = 32 },
		"APID at offset 9":            func(f *aistech.Frame) { f.Packet.APID = 2048 },
		"Version at offset 15":        func(f *aistech.Frame) { f.PUS.Version = 16 },
		"NewFrame":                    func(f *aistech.Frame) { f.PUS.Service = 4 },
		"TimePacket":                  func(f *aistech.Frame) { f.Beacon = new(aistech.TimePacket) },
		"ID at offset 28":             func(f *aistech.Frame) { f.Beacon = &aistech.UnknownBeacon{ID: 2} },
		"Data":                        func(f *aistech.Frame) { f.Beacon = &aistech.UnknownBeacon{Data: make([]byte, 65536)} },
		"nil":                         func(f *aistech.Frame) { f.Beacon = (*aistech.EPS)(nil) },
	} {
		f := aistech.NewFrame(new(aistech.EPS))
		spoil(f)
		testkit.Fails(t, testkit.Err(aistech.Encode(f)), satcodec.ErrRange, field)
	}
	testkit.Fails(t, new(aistech.Frame).SetTime(time.Unix(-1, 0)), satcodec.ErrRange)
	testkit.Fails(t, new(aistech.Millivolts).SetVolts(66), satcodec.ErrRange, "Millivolts")
	var d aistech.Decidegrees
	testkit.OK(t, d.SetCelsius(-2.4))
	testkit.Equal(t, [2]float64{float64(d), d.Celsius()}, [2]float64{-24, -2.4})
}

// checkBytes lets damage through, so that fuzzing gets past the checksums.
func checkBytes(t testkit.T, b []byte) {
	f, err := aistech.Decoder{AllowDamaged: true}.Decode(b)
	if testkit.Refused(t, err) {
		return
	}
	b = bytes.Clone(b)
	for at, damage := range map[int]uint16{8: f.Damage.PEC, 2: f.Damage.FrameErrorControl} {
		if word := b[len(b)-at:][:2]; damage == 0 {
			copy(word, bytes.ReplaceAll(word, []byte{0}, []byte{0xFF}))
		}
	}
	testkit.Equal(t, testkit.Must(aistech.Encode(f)), b)
}

func TestLaws(t *testing.T) {
	var reused aistech.Frame
	testkit.Check(t, func(t *rapid.T) {
		id := rapid.ByteMax(6).Draw(t, "id")
		size := []int{3, rapid.IntRange(92, 124).Draw(t, "size"), 129, 74, 85, 92, 0}[id]
		b := report(id, testkit.Bytes(t, size, size))
		f := testkit.Must(aistech.Decode(b))
		testkit.RoundTrips(t, f, b)
		testkit.OK(t, reused.UnmarshalBinary(b))
		testkit.Equal(t, &reused, f)
	})
}

func TestNoAllocationsOnAMixedStream(t *testing.T) {
	testkit.NoAllocsOnAStream(t, aistech.Messages(), new(aistech.Frame))
}

func FuzzDecode(f *testing.F) {
	for _, m := range aistech.Messages() {
		f.Add(testkit.Must(m.AppendBinary(nil)))
	}
	f.Fuzz(func(t *testing.T, b []byte) { checkBytes(t, b) })
}

func BenchmarkFrame(b *testing.B) {
	for id := range byte(6) {
		packet := testkit.Must(aistech.Encode(aistech.NewFrame(new(aistech.TimePacket))))
		if id > 0 {
			packet, _ = fromSheet(id)
		}
		f := testkit.Must(aistech.Decode(packet))
		out := bytes.Clone(packet)
		peer := func() { adler32.Checksum(packet) }
		b.Run(f.Type()+"/decode", func(b *testing.B) { testkit.Against(b, "adler32", peer, func() { _ = f.UnmarshalBinary(packet) }) })
		b.Run(f.Type()+"/encode", func(b *testing.B) { testkit.Against(b, "adler32", peer, func() { _, _ = f.AppendBinary(out[:0]) }) })
	}
}
