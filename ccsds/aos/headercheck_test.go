package aos

import (
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// Yamcs's vectors are no headers, since their version is 0.
func TestHeaderCheckOfYamcs(t *testing.T) {
	testkit.Equal(t, headerCheck([HeaderSize]byte{0x12, 0x34, 0, 0, 0, 0x56}), 0x94DC)
	testkit.Equal(t, headerCheck([HeaderSize]byte{0x36, 0x9C, 1, 2, 3, 0xFA}), 0x457C)
}
