package layout_test

import (
	"fmt"
	"hash/adler32"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

func sumOfBytes(covered []byte) (sum uint32) {
	for _, c := range covered {
		sum += uint32(c)
	}
	return sum
}

func ExampleCustomChecksum() {
	framing := layout.Framing{CustomChecksum: &layout.CustomChecksum{Size: 1, Sum: sumOfBytes}}
	frame, _ := framing.End("demo", nil, append(framing.Begin(nil), 0xF0, 0x13))
	fmt.Printf("%x\n", frame)
	frame[1] = 0x14
	_, err := framing.Open("demo", frame)
	fmt.Println(err)
	// Output:
	// f01303
	// demo: Checksum at offset 2: bad checksum: found 0x03, want 0x04
}

// The bytes of "123456789" add up to 0x1DD, and their Adler-32 is 091E01DE.
func TestCustomChecksums(t *testing.T) {
	for want, framing := range map[string]layout.Framing{
		"dd":       {CustomChecksum: &layout.CustomChecksum{Size: 1, Sum: sumOfBytes}},
		"01ac":     {CustomChecksum: &layout.CustomChecksum{Size: 2, Sum: sumOfBytes}, ChecksumFrom: 1},
		"dd0100":   {CustomChecksum: &layout.CustomChecksum{Size: 3, Sum: sumOfBytes}, ChecksumLittleEndian: true},
		"091e01de": {CustomChecksum: &layout.CustomChecksum{Size: 4, Sum: adler32.Checksum}},
	} {
		t.Run(want, func(t *testing.T) {
			frame := testkit.Must(framing.End("f", nil, []byte("123456789")))
			testkit.Equal(t, frame[9:], testkit.Hex(want))
			testkit.Equal(t, string(testkit.Must(framing.Open("f", frame))), "123456789")
		})
	}
}

func TestACustomChecksumThatCannotBeUsed(t *testing.T) {
	for want, framing := range map[string]layout.Framing{
		"Sum: bad syntax: found nil": {CustomChecksum: &layout.CustomChecksum{Size: 1}},
		"found 0, want 1 to 4 bytes": {CustomChecksum: &layout.CustomChecksum{Sum: sumOfBytes}},
		"found 5, want 1 to 4 bytes": {CustomChecksum: &layout.CustomChecksum{Size: 5, Sum: sumOfBytes}},
		"one of the two":             {CustomChecksum: &layout.CustomChecksum{Size: 1, Sum: sumOfBytes}, Checksum: layout.X25},
	} {
		t.Run(want, func(t *testing.T) {
			testkit.Fails(t, testkit.Err(framing.End("f", nil, []byte{1})), satcodec.ErrSyntax, want)
			testkit.Fails(t, testkit.Err(framing.Open("f", framing.Seal([]byte{1, 2, 3}))), satcodec.ErrSyntax, want)
		})
	}
}

func TestAChecksumBehindAnyAX25Header(t *testing.T) {
	framing := layout.Framing{Sync: "S", Checksum: layout.CCITT, ChecksumAfterAX25: true, ChecksumFrom: 1}
	for _, header := range []string{"A>B", "A>B,C*,D", "A>B <I S3 R5 P>", "A>B <TEST>"} {
		t.Run(header, func(t *testing.T) {
			content := testkit.Must(ax25.Encode(testkit.Must(ax25.ParseMonitor(header + ":-123456789"))))
			frame := testkit.Must(framing.End("f", nil, append(framing.Begin(nil), content...)))
			testkit.Equal(t, frame[len(frame)-2:], testkit.Hex("29b1"))
		})
	}
	testkit.Check(t, func(t *rapid.T) {
		testkit.Must(framing.Open("f", framing.Seal(testkit.Bytes(t, 0, 40))))
	})
}
