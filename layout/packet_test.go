package layout_test

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

func TestAPacketsLengthAndTheChecksum(t *testing.T) {
	for want, framing := range map[string]layout.Framing{
		"0009 0000 0001 aabb": {Checksum: layout.CRC32C, ChecksumOutsidePacket: true},
		"0009 0000 0005 aabb": {Checksum: layout.CRC32C},
	} {
		t.Run(want, func(t *testing.T) {
			packet := testkit.Hex("000000000000 aabb")
			testkit.OK(t, framing.PutPacketHeader(packet, ccsds.Header{APID: 9}))
			testkit.Equal(t, packet, testkit.Hex(want))
			testkit.Equal(t, testkit.Must(framing.PacketHeader(packet)), ccsds.Header{APID: 9})
			testkit.Fails(t, testkit.Err(framing.PacketHeader(packet[:7])), satcodec.ErrLength, "by the packet's length")
			testkit.Fails(t, framing.PutPacketHeader(packet[:5], ccsds.Header{}), satcodec.ErrLength, "Header")
		})
	}
}

func TestSealSetsThePacketsLength(t *testing.T) {
	s := stranger.InPackets()
	const headers = testkit.UoSATHeader + "8292c300"
	frame := s.Seal(testkit.Hex(headers + "0005 c000 ffff 686579 0000"))
	testkit.Equal(t, frame[:len(frame)-2], testkit.Hex(headers+"0005 c000 0004 686579"))
	testkit.RoundTrips(t, testkit.Must(s.Decode(frame)), frame)
	testkit.MustRefuse(t, testkit.Err(s.Decode(s.Seal(nil))))
}
