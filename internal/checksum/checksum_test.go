package checksum_test

import (
	"bytes"
	"encoding/binary"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestCatalogueCheckValues(t *testing.T) {
	digits := []byte("123456789")
	testkit.Equal(t, []uint16{checksum.X25(digits), checksum.XMODEM(digits), checksum.CCITT(digits)}, []uint16{0x906E, 0x31C3, 0x29B1})
}

func TestISOBringsBothSumsToZero(t *testing.T) {
	check := func(t testkit.T, b []byte) {
		c0, c1 := 0, 0
		for _, x := range binary.BigEndian.AppendUint16(b, checksum.ISO(b)) {
			c0 = (c0 + int(x)) % 255
			c1 = (c1 + c0) % 255
		}
		testkit.Equal(t, [2]int{c0, c1}, [2]int{})
	}
	check(t, bytes.Repeat([]byte{0xFE}, 200_003))
	testkit.Check(t, func(t *rapid.T) { check(t, testkit.Bytes(t, 0, 300)) })
}

func TestISOZero(t *testing.T) {
	testkit.Equal(t, checksum.ISO([]byte{0, 0xFF}), 0xFFFF)
	if !checksum.SameISO(0x00FF, 0xFF00) {
		t.Error("00FF and FF00 differ, though both spell zero")
	}
	if checksum.SameISO(0x01FF, 0xFFFF) {
		t.Error("01FF and FFFF are taken for the same checksum")
	}
}
