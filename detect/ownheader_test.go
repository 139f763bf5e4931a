package detect_test

import (
	"encoding/binary"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// A Power has 16 bytes of AX.25, 4 of CSP to port 10, the opcode 01, 2 of data and the CRC.
func TestAFrameWithItsOwnAX25HeaderIsToldItsRealFault(t *testing.T) {
	const header = "86a240404040e0 9c608682989861 03f0" // from N0CALL to CQ
	sealed := func(content string) []byte {
		return binary.BigEndian.AppendUint16(testkit.Hex(header+content), checksum.CCITT(testkit.Hex(content)))
	}
	s := stranger.InPackets()
	s.CallSign = "N0CALL"
	set := testkit.Must(detect.NewSet(s))
	for name, c := range map[string]struct {
		frame []byte
		kind  satcodec.Kind
		want  string
	}{
		"an unknown opcode":   {sealed("9412a000 02 1ce8"), satcodec.ErrSyntax, "offset 20: bad syntax: found 0x02, want 0x01"},
		"a later type's APID": {sealed("9412e000 0006c0000002 41"), satcodec.ErrSyntax, "Packet.APID at offset 20"},
		"after a KISS byte":   {append([]byte{0}, sealed("9412a000 02 1ce8")...), satcodec.ErrSyntax, "offset 21"},
		"a byte too many":     {sealed("9412a000 01 1ce8 00"), satcodec.ErrLength, "found 26 bytes, want 25"},
		"a wrong CRC":         {testkit.Hex(header + "9412a000 01 1ce8 1234"), satcodec.ErrChecksum, "offset 23: bad checksum: found 0x1234"},
	} {
		t.Run(name, func(t *testing.T) {
			testkit.Fails(t, testkit.Err(detect.Decoder{Set: set, Format: s.Format}.Decode(c.frame)), c.kind, c.want)
			testkit.Fails(t, testkit.Err(detect.Decoder{Set: set}.Decode(c.frame)), c.kind, c.want)
		})
	}
}
