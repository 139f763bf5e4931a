package csp_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleDecode() {
	p, _ := csp.Decode([]byte("\x82\xf3\x9d\x01ping\xa7\xfa\x26\xe5"))
	fmt.Printf("%+v %s\n", p.Header, p.Data)
	// Output: {Priority:2 Source:1 Destination:15 SourcePort:29 DestinationPort:14 Flags:CRC} ping
}

func ExampleCodec() {
	codec := csp.Codec{Key: []byte("secret")}
	b, _ := codec.Append(nil, &csp.Packet{Header: csp.Header{Flags: csp.HMAC}, Data: []byte("ping")})
	fmt.Printf("%x\n", b)
	// Output: 0000000870696e67c2b81178
}

func TestPackets(t *testing.T) {
	header := func(flags csp.Flags) csp.Header {
		return csp.Header{Priority: 2, Source: 1, SourcePort: 29, Destination: 15, DestinationPort: 14, Flags: flags}
	}
	for _, c := range []struct {
		codec  csp.Codec
		hex    string
		header csp.Header
	}{
		{csp.Codec{}, "82f39d00 70696e67", header(0)},
		{csp.Codec{}, "82f39df6 70696e67", header(0xE0 | csp.Fragment | csp.XTEA | csp.RDP)},
		{csp.Codec{CRC: csp.Required}, "82f39d01 70696e67 a7fa26e5", header(csp.CRC)},
		{csp.Codec{CRC: csp.Always}, "82f39d00 70696e67 a7fa26e5", header(0)},
		{csp.Codec{CRC: csp.Never}, "82f39d01 70696e67", header(csp.CRC)},
		{csp.Codec{Coverage: csp.CoverHeaderAndData}, "82f39d01 70696e67 8ac61a7a", header(csp.CRC)},
		{csp.Codec{Key: []byte("secret")}, "82f39d08 70696e67 c2b81178", header(csp.HMAC)},
		// 01 10001000110100 01010101100111 100001 001110 000010
		{csp.Codec{Version: csp.V2}, "6234559e1382 70696e67", csp.Header{
			Priority: 1, Destination: 0x2234, Source: 0x1567, DestinationPort: 33, SourcePort: 14, Flags: csp.RDP,
		}},
	} {
		p := &csp.Packet{Header: c.header, Data: []byte("ping")}
		testkit.Equal(t, testkit.Must(c.codec.Decode(testkit.Hex(c.hex))), p)
		testkit.Equal(t, testkit.Must(c.codec.Append(nil, p)), testkit.Hex(c.hex))
	}
	testkit.Equal(t, fmt.Sprint(csp.Flags(0), csp.CRC|csp.Fragment|0x80), "0x0 CRC|Fragment|0x80")
}

func TestHMACComesBeforeCRC(t *testing.T) {
	b := testkit.Must(csp.Codec{Key: []byte("secret")}.Append(nil, &csp.Packet{Header: csp.Header{Flags: csp.HMAC | csp.CRC}, Data: []byte("ping")}))
	testkit.Equal(t, testkit.Must(csp.Decode(b)).Data, testkit.Hex("70696e67 c2b81178"))
}

func TestRefusals(t *testing.T) {
	keyed := csp.Codec{Key: []byte("secret")}
	for _, c := range []struct {
		codec csp.Codec
		hex   string
		kind  satcodec.Kind
		place string
	}{
		{csp.Codec{}, "82f39d", satcodec.ErrLength, "Header"},
		{csp.Codec{}, "82f39d01 00", satcodec.ErrLength, "CRC"},
		{csp.Codec{}, "82f39d01 70696e67 8ac61a7a", satcodec.ErrChecksum, "CRC at offset 8"},
		{csp.Codec{CRC: csp.Required}, "82f39d00 70696e67 a7fa26e5", satcodec.ErrChecksum, "Flags"},
		{keyed, "82f39d00 70696e67 c2b81178", satcodec.ErrChecksum, "Flags"},
		{keyed, "82f39d08 70696e67 c2b81179", satcodec.ErrChecksum, "HMAC"},
		{keyed, "82f39d08 70", satcodec.ErrLength, "HMAC"},
		{csp.Codec{Version: 3}, "82f39d00", satcodec.ErrRange, "Version"},
	} {
		testkit.Fails(t, testkit.Err(c.codec.Decode(testkit.Hex(c.hex))), c.kind, c.place)
	}
	for _, h := range []csp.Header{{Priority: 4}, {Source: 32}, {Destination: 32}, {SourcePort: 64}, {DestinationPort: 64}} {
		testkit.Fails(t, testkit.Err(csp.Encode(&csp.Packet{Header: h})), satcodec.ErrRange)
	}
	testkit.Fails(t, testkit.Err(csp.V2.AppendHeader(nil, csp.Header{Flags: 64})), satcodec.ErrRange, "Flags")
	testkit.Fails(t, testkit.Err(keyed.Append(nil, new(csp.Packet))), satcodec.ErrRange, "HMAC set")
	testkit.Fails(t, testkit.Err(csp.Encode(nil)), satcodec.ErrRange)
}

func TestFindCRC(t *testing.T) {
	coverage, ok := csp.V1.FindCRC(testkit.Hex("82f39d01 70696e67 8ac61a7a"))
	if !ok {
		t.Fatal("a sound CRC is not found")
	}
	testkit.Equal(t, coverage, csp.CoverHeaderAndData)
	if coverage, ok := csp.V1.FindCRC(testkit.Hex("82f39d01 70696e67 8ac61a7b")); ok {
		t.Fatalf("a wrong CRC is found, with the coverage %d", coverage)
	}
}

func TestReceivedPackets(t *testing.T) {
	unflagged := csp.Codec{CRC: csp.Always, Coverage: csp.CoverHeaderAndData}
	for name, codec := range map[string]csp.Codec{
		"aistechsat3": {CRC: csp.Required},
		"suomi_100":   {CRC: csp.Required, Coverage: csp.CoverHeaderAndData},
		"1kuns":       unflagged, "ty_2": unflagged, "lume1": {},
	} {
		for _, b := range testkit.Frames(t, "symbols/ax100/"+name+".hex") {
			testkit.Equal(t, testkit.Must(codec.Append(nil, testkit.Must(codec.Decode(b)))), b)
		}
	}
}

func codecOf(choice byte) csp.Codec {
	c := csp.Codec{Version: csp.Version(choice&1 + 1), CRC: csp.Policy(choice >> 1 & 3), Coverage: csp.Coverage(choice >> 3 & 1)}
	if choice&16 != 0 {
		c.Key = []byte("secret")
	}
	return c
}

func checkBytes(t testkit.T, codec csp.Codec, b []byte) {
	if p, err := codec.Decode(b); !testkit.Refused(t, err) {
		testkit.Equal(t, testkit.Must(codec.Append(nil, p)), b)
	}
}

func TestLaws(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		draw := func(most byte) byte { return rapid.ByteMax(most).Draw(t, "field") }
		codec := codecOf(draw(31))
		p := &csp.Packet{Data: testkit.Bytes(t, 0, 40), Header: csp.Header{
			Priority: draw(3), Source: uint16(draw(31)), Destination: uint16(draw(31)),
			SourcePort: draw(63), DestinationPort: draw(63), Flags: csp.Flags(draw(63))&^csp.XTEA | csp.CRC | csp.HMAC,
		}}
		testkit.Equal(t, testkit.Must(codec.Decode(testkit.Must(codec.Append(nil, p)))), p)
		checkBytes(t, codec, p.Data)
	})
}

func TestNoAllocations(t *testing.T) {
	b, out := testkit.Hex("82f39d01 70696e67 a7fa26e5"), []byte(nil)
	var p csp.Packet
	testkit.NoAllocs(t, func() {
		testkit.OK(t, p.UnmarshalBinary(b))
		out = testkit.Must(p.AppendBinary(out[:0]))
	})
	testkit.Equal(t, testkit.Must(p.MarshalBinary()), b)
}

func FuzzDecode(f *testing.F) {
	f.Add(testkit.Hex("82f39d01 70696e67 a7fa26e5"), byte(0))
	f.Add(testkit.Hex("82f39d08 70696e67 c2b81178"), byte(16))
	f.Fuzz(func(t *testing.T, b []byte, choice byte) { checkBytes(t, codecOf(choice), b) })
}
