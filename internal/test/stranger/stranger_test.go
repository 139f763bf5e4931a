package stranger

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/codectest/gen"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

var addressed = *testkit.Must(ax25.ParseMonitor("N0CALL>CQ:"))

func sealed(content string) []byte {
	b := testkit.Hex(content)
	return binary.BigEndian.AppendUint16(b, checksum.CCITT(b))
}

// The bytes are worked out by hand. The flag, the level -3 and the gear 2 make
// 1 | 0x7FD<<1 | 2<<12 = 0x2FFB.
func TestLittleEndianFields(t *testing.T) {
	frame := sealed(testkit.UoSATHeader + "01 03 01000000000000ff 000000000000f83f 70170000 00000000 feff 0201 0102 fb2f 060504030201")
	m := testkit.Must(Satellite().Decode(frame))
	testkit.Equal(t, testkit.Lines(m), []string{
		"Mode 3 science", "Ticks 18374686479671623681", "Angle 1.5 rad", "Wheel[0] 1 rad/s", "Wheel[1] -5 rad/s", "X -2", "Y 258",
		"Network 258", "Flag 1", "Level -3", "Gear 2 high", "Clock 1108152157446",
	})
	testkit.RoundTrips(t, m, frame)
	testkit.Equal(t, m.(*Status).Header.Source.String(), "UOSAT3-11")
	testkit.Equal(t, fmt.Sprint(Boot, Mode(1), Safe), "booting Mode(1) Safe")
	for i, f := range m.Fields() {
		testkit.Equal(t, f.Reading(layout.Get(frame, &f)), m.AppendReadings(nil)[i])
	}
}

func TestWideAndStretchedFields(t *testing.T) {
	frame := sealed("800100080000 0203 5ffffffffffe 6869 07 43510000")
	m := testkit.Must(Satellite().Decode(frame))
	testkit.Equal(t, testkit.Lines(m), []string{"Kind 5", "Offset -2", "Line hi", "End 7", "Call CQ"})
	testkit.Equal(t, m.(*Log).Header, csp.Header{Priority: 2, Destination: 1, Source: 2})
	testkit.Equal(t, m.Fields()[3].Offset, 8*16)
	testkit.RoundTrips(t, m, frame)
}

func TestRefusals(t *testing.T) {
	testkit.Fails(t, testkit.Err(Status{Header: addressed, Clock: 1 << 63}.MarshalBinary()), satcodec.ErrRange, "stranger: Clock at offset 50", "9223372036854775808")
	testkit.Fails(t, testkit.Err(Status{Header: ax25.Frame{Info: []byte{1}}}.MarshalBinary()), satcodec.ErrRange, "Header.Info")
	testkit.Fails(t, testkit.Err(Log{Header: csp.Header{Priority: 4}}.MarshalBinary()), satcodec.ErrRange, "Priority")
	testkit.Fails(t, testkit.Err(Satellite().Decode(sealed("800100080000 0203 5fff"))), satcodec.ErrLength, "Log")
	frame := testkit.Must(Log{}.MarshalBinary())
	frame[9] ^= 1
	if !Satellite().Resembles(frame) {
		t.Errorf("the damaged frame %x does not resemble the satellite", frame)
	}
	testkit.Fails(t, testkit.Err(Satellite().Decode(frame)), satcodec.ErrChecksum)
}

func TestLaws(t *testing.T) {
	messages := gen.For(Satellite())
	testkit.Check(t, func(t *rapid.T) {
		m := messages.Draw(t, "message")
		testkit.RoundTrips(t, m, testkit.Must(m.AppendBinary(nil)))
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(testkit.Must(Status{Header: addressed}.MarshalBinary()))
	f.Add(testkit.Must(Log{}.MarshalBinary()))
	f.Fuzz(func(t *testing.T, data []byte) {
		frame := framing.Seal(bytes.Clone(data))
		if m, err := Satellite().Decode(frame); !testkit.Refused(t, err) {
			testkit.RoundTrips(t, m, frame)
		}
	})
}
