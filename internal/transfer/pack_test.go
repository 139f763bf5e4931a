package transfer_test

import (
	"fmt"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/internal/transfer"
)

func TestAnIdlePacketEndsWithAZone(t *testing.T) {
	for zoneSize, want := range map[int][]string{
		7:  {"0 0 002ac0020000ff"},
		14: {"0 0 002ac0020000ff07ffc000000055"},
		4:  {"0 0 002ac002", "1 3 0000ff07", "2 7ff ffc00000", "3 7ff 02555555"},
	} {
		t.Run(fmt.Sprint(zoneSize), func(t *testing.T) {
			var q transfer.Queue
			testkit.Fails(t, q.Add([][]byte{testkit.Hex(whole), testkit.Hex(start)}), satcodec.ErrLength, "want 10")
			testkit.OK(t, q.Add([][]byte{testkit.Hex(whole)}))
			testkit.OK(t, q.Fill(zoneSize))
			var got []string
			testkit.Must(q.Frames(zoneSize, func(count uint32, pointer uint16, zone []byte) ([]byte, error) {
				got = append(got, fmt.Sprintf("%d %x %x", count, pointer, zone))
				return nil, nil
			}))
			testkit.Equal(t, got, want)
		})
	}
}

func TestFECF(t *testing.T) {
	frame := testkit.Hex("06000cf0000400558873c900000521") // from Yamcs
	checked := transfer.AppendFECF(frame, 0)
	testkit.Equal(t, checked[len(frame):], testkit.Hex("75FB"))
	testkit.Equal(t, testkit.Must(transfer.CutFECF("tm", checked)), frame)
	testkit.Fails(t, testkit.Err(transfer.CutFECF("tm", frame)), satcodec.ErrChecksum)
}
