package hdlc_test

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// levels frames any bytes as HDLC does, with no limit on their number.
func levels(frame []byte, flags int) (symbols []float32) {
	bits, ones := strings.Repeat("01111110", flags), 0
	var stuffed strings.Builder
	for _, b := range binary.LittleEndian.AppendUint16(slices.Clip(frame), ax25.FCS(frame)) {
		for i := range 8 {
			stuffed.WriteByte('0' + b>>i&1)
			ones = (ones + 1) * int(b>>i&1)
			if ones == 5 {
				stuffed.WriteByte('0')
				ones = 0
			}
		}
	}
	level := float32(1)
	for _, bit := range "1100" + bits + stuffed.String() + "01111110" {
		if bit == '0' {
			level = -level
		}
		symbols = append(symbols, level)
	}
	return symbols
}

func TestFramesHave15To4096Bytes(t *testing.T) {
	for size, frames := range map[int]int{14: 0, 15: 1, 4096: 1, 4097: 0} {
		frame := testkit.Random(testkit.Rand(1), size)
		testkit.Equal(t, len(new(hdlc.Deframer).Push(levels(frame, 2))), frames)
		_, err := hdlc.Encode(frame)
		if frames == 1 {
			testkit.OK(t, err)
		} else {
			testkit.MustRefuse(t, err)
		}
	}
}

func TestStrictWantsAddressesOrThreeFlags(t *testing.T) {
	found := func(frame []byte, flags int) int {
		return len((&hdlc.Deframer{Strict: true}).Push(levels(frame, flags)))
	}
	other := bytes.Repeat([]byte{0x35}, 20)
	testkit.Equal(t, []int{found(other, 2), found(other, 3), found(testkit.Hex(testkit.UoSATHeader), 1)}, []int{0, 1, 1})
	bits := testkit.Must(hdlc.Encoder{LeadingFlags: 3, TrailingFlags: 2}.Encode(other))
	testkit.Equal(t, len((&hdlc.Deframer{Strict: true}).PushBits(bits)), 1)
}
