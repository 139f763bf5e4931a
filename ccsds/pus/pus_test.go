package pus_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleCodec() {
	var codec pus.Codec // edition C, with CRC-16
	ping := codec.NewPacket(true, 1, 17, 1)
	ping.Primary.SequenceCount = 22
	ping.Secondary.Status = pus.AckAcceptance | pus.AckStart | pus.AckProgress | pus.AckCompletion
	b, _ := codec.Append(nil, ping)
	fmt.Printf("%x\n", b)
	// Output: 1801c01600062f11010000ab62
}

func TestHeaders(t *testing.T) {
	for _, c := range []struct {
		codec pus.Codec
		hex   string
		want  pus.Header
	}{
		{pus.Codec{TimeSize: 2}, "0801c000 0009 27 03 19 1234 5678 aabb dd", pus.Header{Version: 2, Status: 7, Service: 3, Subtype: 25, Counter: 0x1234, Process: 0x5678}},
		{pus.Codec{TimeSize: 2}, "1801c000 0005 29 11 01 5678 dd", pus.Header{Version: 2, Status: 9, Service: 17, Subtype: 1, Process: 0x5678}},
		{pus.Codec{Edition: pus.EditionA, TimeSize: 2}, "0801c000 0005 10 03 19 aabb dd", pus.Header{Version: 1, Service: 3, Subtype: 25}},
		{pus.Codec{Edition: pus.EditionA, CounterSize: 1, ProcessSize: 1}, "0801c000 0005 10 03 19 12 56 dd", pus.Header{Version: 1, Service: 3, Subtype: 25, Counter: 0x12, Process: 0x56}},
		{pus.Codec{Edition: pus.EditionA, CounterSize: 1, ProcessSize: 1}, "1801c000 0004 19 11 01 56 dd", pus.Header{Version: 1, Status: 9, Service: 17, Subtype: 1, Process: 0x56}},
	} {
		c.codec.Check = pus.None
		p := testkit.Must(c.codec.Decode(testkit.Hex(c.hex)))
		testkit.Equal(t, p.Secondary, c.want)
		testkit.Equal(t, p.Data, []byte{0xDD})
		testkit.Equal(t, testkit.Must(c.codec.Append(nil, p)), testkit.Hex(c.hex))
	}
}

func TestTheCallerChoosesTheCheck(t *testing.T) {
	testkit.Equal(t, pus.CRC16.Sum([]byte("123456789")), 0x29B1)
	testkit.Equal(t, pus.ISO.Sum([]byte{1, 2}), 0xF804) // c0 = 3, c1 = 4
	crc, iso := pus.Codec{}, pus.Codec{Check: pus.ISO}
	b := testkit.Must(iso.Append(nil, iso.NewPacket(false, 1, 3, 25)))
	testkit.OK(t, testkit.Err(iso.Decode(b)))
	testkit.Fails(t, testkit.Err(crc.Decode(b)), satcodec.ErrChecksum, "PEC at offset 13")
	testkit.Equal(t, testkit.Must(pus.Codec{Check: pus.None}.Decode(b)).Data, b[13:])
}

func TestRefusals(t *testing.T) {
	plain := pus.Codec{Check: pus.None, TimeSize: 4}
	for text, want := range map[string]string{
		"08": "Header", "0801c000 0001 20": "Data", "0801c000 0000 20": "Header at offset 6",
		"0801c000 0007 20031900000000 aa": "Time at offset 13",
	} {
		testkit.Fails(t, testkit.Err(plain.Decode(testkit.Hex(text))), satcodec.ErrLength, want)
	}
	testkit.Fails(t, testkit.Err(pus.Codec{}.Decode(testkit.Hex("0801c000 0000 20"))), satcodec.ErrLength, "PEC")
	testkit.Fails(t, testkit.Err(plain.Decode(testkit.Hex("0001c000 0000 20"))), satcodec.ErrSyntax)
	for field, spoil := range map[string]func(*pus.Packet){
		"Version":         func(p *pus.Packet) { p.Secondary.Version = 16 },
		"Counter":         func(p *pus.Packet) { p.Secondary.Counter = 1 },
		"Time":            func(p *pus.Packet) { p.Time = []byte{0} },
		"APID":            func(p *pus.Packet) { p.Primary.APID = 2048 },
		"SecondaryHeader": func(p *pus.Packet) { p.Primary.SecondaryHeader = false },
	} {
		p := plain.NewPacket(true, 1, 17, 1)
		spoil(p)
		testkit.Fails(t, testkit.Err(plain.Append(nil, p)), satcodec.ErrRange, field)
	}
	testkit.Fails(t, testkit.Err(pus.Codec{TimeSize: -1}.Append(nil, new(pus.Packet))), satcodec.ErrRange, "TimeSize")
	testkit.Fails(t, testkit.Err(plain.Append(nil, nil)), satcodec.ErrRange)
}

func codecOf(choice byte) pus.Codec {
	n := int(choice)
	return pus.Codec{Edition: pus.Edition(n % 2), Check: pus.Check(n / 2 % 3), CounterSize: n / 6 % 2, ProcessSize: n / 12 % 3, TimeSize: n / 36}
}

func TestLaws(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		codec := codecOf(rapid.Byte().Draw(t, "codec"))
		p := codec.NewPacket(rapid.Bool().Draw(t, "command"), 5, rapid.Byte().Draw(t, "service"), rapid.Byte().Draw(t, "subtype"))
		p.Time, p.Data = testkit.Bytes(t, len(p.Time), len(p.Time)), testkit.Bytes(t, 0, 30)
		b := testkit.Must(codec.Append(nil, p))
		again := testkit.Must(codec.Decode(b))
		testkit.Equal(t, again, p)
		testkit.Equal(t, testkit.Must(codec.Append(nil, again)), b)
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(testkit.Hex("1801c01600062f11010000ab62"), byte(0))
	f.Add(testkit.Hex("0801c000 0009 27 03 19 1234 5678 aabb dd"), byte(2))
	f.Fuzz(func(t *testing.T, b []byte, choice byte) {
		codec := codecOf(choice)
		if p, err := codec.Decode(b); !testkit.Refused(t, err) {
			for i := len(b) - 2; codec.Check == pus.ISO && i < len(b); i++ {
				if b[i] == 0 {
					b[i] = 0xFF
				}
			}
			testkit.Equal(t, testkit.Must(codec.Append(nil, p)), b)
		}
	})
}
