package satcodec_test

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/calib"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/uosat"
)

func ExampleReadings() {
	var b uosat.Builder
	b.SetCounts(uosat.BatteryVoltage, 0x304)
	b.SetCounts(uosat.BatteryTemperature, 0x1CF)
	packet, _ := b.Packet(new(uosat.Packet).Time())
	for r := range satcodec.Readings(packet) {
		fmt.Println(r.Name, r.Value, r.Unit)
	}
	// Output:
	// BatteryTemperature -43.8 °C
	// BatteryVoltage 13.5397928 V
}

func ExampleError() {
	_, err := uosat.Decode([]byte{0, 0, 0, 0, 0, 0x20, 0xAB, 0xCD})
	fmt.Println(err)
	fmt.Println(errors.Is(err, satcodec.ErrChecksum))
	// Output:
	// uosat: CRC at offset 6: bad checksum: found 0xABCD, want 0x2462
	// true
}

func TestErrorText(t *testing.T) {
	for want, e := range map[string]satcodec.Error{
		"a: wrong length":                       {Kind: satcodec.ErrLength, Layer: "a", Offset: satcodec.NoOffset},
		"a: at offset 0: bad syntax: want x":    {Kind: satcodec.ErrSyntax, Layer: "a", Want: "x"},
		"a: F: uncorrectable: found y":          {Kind: satcodec.ErrUncorrectable, Layer: "a", Field: "F", Offset: -1, Found: "y"},
		"a: F at offset 3: unknown":             {Kind: satcodec.ErrUnknown, Layer: "a", Field: "F", Offset: 3},
		"a: out of range: found 9, want 0 to 7": {Kind: satcodec.ErrRange, Layer: "a", Offset: -1, Found: "9", Want: "0 to 7"},
		"a: error kind 0":                       {Layer: "a", Offset: -1},
	} {
		testkit.Equal(t, e.Error(), want)
	}
}

func TestFieldReading(t *testing.T) {
	for _, c := range []struct {
		field    satcodec.Field
		raw      uint64
		want     string
		hasValue bool
	}{
		{satcodec.Field{Bits: 12, Encoding: satcodec.Signed}, 0xFFA, " -6", true},
		{satcodec.Field{Bits: 64, Encoding: satcodec.Signed}, 1<<63 - 1, " 9223372036854775807", true},
		{satcodec.Field{Encoding: satcodec.Unsigned, Equation: calib.Linear{Gain: 1386, Divisor: 1e5}, Unit: satcodec.Volt}, 534, " 7.40124 V", true},
		{satcodec.Field{Encoding: satcodec.Unsigned, Uncalibrated: true, Sample: 2}, 5, "#2 raw 5", false},
		{satcodec.Field{Encoding: satcodec.Unsigned, States: []satcodec.State{{Raw: 1, Name: "on"}}}, 1, " 1 on", true},
		{satcodec.Field{Encoding: satcodec.Float}, 0x3DCCCCCD, " 0.1", true},
		{satcodec.Field{Encoding: satcodec.Float}, 0x7F800000, " raw +Inf", false},
		{satcodec.Field{Encoding: satcodec.Float}, 0x7F800001, " raw NaN", false},
	} {
		r := c.field.Reading(c.raw)
		testkit.Equal(t, r.String(), c.want)
		testkit.Equal(t, r.HasValue(), c.hasValue)
		testkit.Equal(t, r.Key(), c.field.Key())
	}
	none := satcodec.Reading{Name: "N", Value: math.NaN(), Text: "\x1b", Stale: true}
	testkit.Equal(t, none.String()+none.FormatValue()+none.Raw.String(), `N \x1b (stale)`)
	testkit.Equal(t, none.Raw.Float64(), math.NaN())
}

func TestTextIsSafeToPrint(t *testing.T) {
	testkit.Equal(t, satcodec.Text("é\"\x1b[2J\r\n\xff\u009b\u202e\\\x00\x00").String(), `é"\x1b[2J\r\n\xff\u009b\u202e\\`)
	testkit.Check(t, func(t *rapid.T) {
		b := testkit.Bytes(t, 0, 20)
		printed := satcodec.Text(b).String()
		testkit.Equal(t, strings.IndexFunc(printed, func(r rune) bool { return !strconv.IsPrint(r) }), -1)
		back := testkit.Must(strconv.Unquote(`"` + strings.ReplaceAll(printed, `"`, `\"`) + `"`))
		testkit.Equal(t, back, strings.TrimRight(string(b), "\x00"))
	})
}
