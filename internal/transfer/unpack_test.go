package transfer_test

import (
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/test/packing"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/internal/transfer"
)

const (
	whole        = "002ac0020000ff"
	start, end   = "002ac0010003aa", "bbccdd" // of a packet of 10 bytes
	none, isIdle = ccsds.NoPacketStart, ccsds.OnlyIdleData
)

func zone(count uint32, pointer int, data string) transfer.Zone {
	return transfer.Zone{Layer: "tm", Count: count, CountBits: 8, Pointer: pointer, PointerOffset: 4, Data: testkit.Hex(data), DataOffset: 6}
}

func unpack(zones ...transfer.Zone) (got packing.Unpacked) {
	var u transfer.Unpacker
	for i := range zones {
		got.Collect(func(yield func([]byte, error) bool) { u.Unpack(&zones[i], yield) })
	}
	got.Counts, got.Unfinished = u.Counts(), u.Close("tm")
	return got
}

func TestAFaultIsReportedOnceAndTheNextPacketComes(t *testing.T) {
	for words, zones := range map[string][]transfer.Zone{
		"FirstHeader at offset 4: bad syntax: found 3":  {zone(0, 0, start), zone(1, 3, end), zone(2, 3, end+whole)},
		"found 8 bytes on spacecraft 0 channel 0 by":    {zone(0, 0, start), zone(1, 1, "bb"+whole)},
		"found 11 bytes on spacecraft 0 channel 0 by":   {zone(0, 0, start), zone(1, none, end+"ee"), zone(2, 1, "ee"+whole)},
		"want a whole header":                           {zone(0, 0, "002a"), zone(1, 0, whole)},
		"ended with a whole packet":                     {zone(0, 0, "e0"), zone(1, 1, "ee"+whole)},
		"Version at offset 7":                           {zone(0, 0, "e0 40"), zone(1, 1, "ee"+whole)},
		"not idle":                                      {zone(0, 0, "fc"), zone(1, 0, whole)},
		"found 1, want 2 to":                            {zone(0, 0, "fd01"), zone(1, 0, whole)},
		"Length at offset 6: out of range: found 42949": {zone(0, 0, "ff00"), zone(1, none, "0000ffffffff"), zone(2, none, "00"), zone(3, 0, whole)},
	} {
		t.Run(words, func(t *testing.T) {
			got := unpack(zones...)
			testkit.Equal(t, got.Packets, [][]byte{testkit.Hex(whole)})
			testkit.Equal(t, len(got.Errors), 1)
			testkit.Contains(t, got.Errors[0].Error(), words)
		})
	}
}

func TestAPacketSurvives(t *testing.T) {
	for name, zones := range map[string][]transfer.Zone{
		"an idle frame":         {zone(0, 0, start), zone(1, isIdle, whole), zone(2, none, end)},
		"the count wrapping":    {zone(255, 0, start), zone(0, none, end)},
		"copies of its frames":  {zone(0, 0, start), zone(0, 0, start), zone(1, none, "bb"), zone(1, none, "bb"), zone(2, none, "ccdd")},
		"idle packets about it": {zone(0, 0, "e0 e10355"+start), zone(1, 3, end+"07ffc000")},
	} {
		t.Run(name, func(t *testing.T) {
			got := unpack(zones...)
			testkit.Equal(t, got, packing.Unpacked{Packets: [][]byte{testkit.Hex(start + end)}, Counts: got.Counts})
			testkit.Equal(t, got.Counts[0].Missed, 0)
		})
	}
}

func TestLeavingTheLoopKeepsTheStream(t *testing.T) {
	var u transfer.Unpacker
	first, second := zone(0, 0, whole+whole+start), zone(1, none, end)
	var got [][]byte
	takeOne := func(packet []byte, _ error) bool {
		got = append(got, slices.Clone(packet))
		return false
	}
	u.Unpack(&first, takeOne)
	u.Unpack(&second, takeOne)
	testkit.Equal(t, got, [][]byte{testkit.Hex(whole), testkit.Hex(start + end)})
}

func TestOnlySoManyChannelsHoldAPacket(t *testing.T) {
	on := func(spacecraft int, z transfer.Zone) transfer.Zone {
		z.Channel.Spacecraft = uint16(spacecraft)
		return z
	}
	var together, inTurn []transfer.Zone
	for i := range ccsds.MaxJoining + 1 {
		together = append(together, on(i, zone(0, 0, start)))
		inTurn = append(inTurn, on(i, zone(0, 0, start)), on(i, zone(1, none, end)))
	}
	for i := range ccsds.MaxJoining + 1 {
		together = append(together, on(i, zone(1, none, end)))
	}
	testkit.Equal(t, len(unpack(inTurn...).Packets), ccsds.MaxJoining+1)
	got := unpack(together...)
	testkit.Equal(t, len(got.Packets), ccsds.MaxJoining)
	testkit.Fails(t, got.Errors[0], satcodec.ErrLength, "spacecraft 0 channel 0 when 64 other channels")
}

func FuzzUnpack(f *testing.F) {
	f.Add(testkit.Hex("0000"+start+"0103"+end+"e0e0fd02"), uint8(7))
	f.Fuzz(func(t *testing.T, b []byte, zoneSize uint8) {
		var zones []transfer.Zone
		for frame := range slices.Chunk(b, 2+int(zoneSize)) {
			if len(frame) >= 2 {
				pointer := int(int8(frame[1])) & none // FF and FE stand for 7FF and 7FE
				zones = append(zones, transfer.Zone{Count: uint32(frame[0]), CountBits: 8, Pointer: pointer, Data: frame[2:]})
			}
		}
		unpack(zones...).CheckWellFormed(t)
	})
}
