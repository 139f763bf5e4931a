package stranger

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

const (
	direct  = testkit.UoSATHeader
	viaWIDE = "a8989a404040e0 aa9ea682a86676 ae92888a624063 03 f0"

	// Priority 2, from port 3 of node 1, to node 9.
	toPort10 = "82928300"
	toPort11 = "8292c300"
)

func inAX25(header, packet string) []byte { return append(testkit.Hex(header), sealed(packet)...) }

// A packet's length is one less than its data and its CRC.
var packetExamples = []example{
	{"CSP", "Power", inAX25(direct, toPort10+"01 1f40"), []string{"Battery 8000 mV"}},
	{"CSP with a path", "Power", inAX25(viaWIDE, toPort10+"01 1f40"), []string{"Battery 8000 mV"}},
	{"space packet", "Attitude", inAX25(direct, "0123 c007 0003 fffe"), []string{"Roll -2"}},
	{"space packet with a path", "Attitude", inAX25(viaWIDE, "0123 c007 0003 fffe"), []string{"Roll -2"}},
	{"all three", "Event", inAX25(viaWIDE, toPort11+"0005 c000 0004 686579"), []string{"Line hey"}},
}

func TestPackets(t *testing.T) {
	testExamples(t, InPackets(), packetExamples)
	testLaws(t, InPackets())
}

func FuzzPackets(f *testing.F) { fuzzDecode(f, InPackets(), packetExamples) }

func TestFieldsLieBehindAllHeaders(t *testing.T) {
	m := testkit.Must(InPackets().Decode(inAX25(viaWIDE, toPort11+"0005 c000 0004 686579")))
	testkit.Equal(t, m.Fields()[0].Offset, 8*(23+4+6))
	testkit.Equal(t, m.(*Event).CSP, csp.Header{Priority: 2, Source: 1, Destination: 9, DestinationPort: 11, SourcePort: 3})
}

func TestEncodingSetsTheAPIDAndTheLength(t *testing.T) {
	m := Attitude{Packet: ccsds.Header{SequenceFlags: ccsds.Unsegmented, SequenceCount: 7}, Roll: -2}
	testkit.Equal(t, testkit.Must(m.MarshalBinary()), inAX25(direct, "0123 c007 0003 fffe"))
	m.Packet.SequenceCount = 1 << 14
	testkit.Fails(t, testkit.Err(m.MarshalBinary()), satcodec.ErrRange, "SequenceCount at offset 18")
	m.Packet.APID = 5
	testkit.Fails(t, testkit.Err(m.MarshalBinary()), satcodec.ErrRange, "Packet.APID", "found 5, want 291")
	testkit.Fails(t, testkit.Err(Power{CSP: csp.Header{Priority: 4}}.MarshalBinary()), satcodec.ErrRange, "Priority at offset 16")
	testkit.Fails(t, testkit.Err(Event{Line: make([]byte, ccsds.MaxData)}.MarshalBinary()), satcodec.ErrRange, "65538 bytes")
}

func TestPacketsThatAreRefused(t *testing.T) {
	for want, frame := range map[string][]byte{
		"ccsds: Data at offset 22: wrong length: found 4 bytes, want 5, by the packet's length": inAX25(direct, "0123 c007 0004 fffe"),
		"Attitude at offset 0: wrong length: found 34 bytes, want 33":                           inAX25(viaWIDE, "0123 c007 0004 fffe00"),
		"Power at offset 0: wrong length: found 31 bytes, want 32":                              inAX25(viaWIDE, toPort10+"01 1f"),
	} {
		t.Run(want, func(t *testing.T) {
			testkit.Fails(t, testkit.Err(InPackets().Decode(frame)), satcodec.ErrLength, want)
		})
	}
	err := new(Attitude).UnmarshalBinary(inAX25(direct, "0124 c007 0003 fffe"))
	testkit.Fails(t, err, satcodec.ErrSyntax, "Packet.APID at offset 16", "found 292, want 291")
}
