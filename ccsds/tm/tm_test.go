package tm_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/test/packing"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func Example() {
	codec := tm.Codec{FECF: true, FrameSize: 24}
	packet, _ := ccsds.Encode(&ccsds.Packet{Header: ccsds.Header{APID: 42}, Data: []byte("longer than a frame")})

	packer := tm.Packer{Codec: codec, Spacecraft: 758}
	frames, _ := packer.Pack(1, packet)
	last, _ := packer.Flush(1)
	frames = append(frames, last...)

	var unpacker tm.Unpacker
	for _, b := range frames {
		frame, _ := codec.Decode(b)
		for packet, err := range unpacker.Packets(frame) {
			fmt.Printf("%s %v\n", packet[ccsds.HeaderSize:], err)
		}
	}
	count := unpacker.Counts()[0]
	fmt.Println(count.Channel, "had", count.Frames, "frames and missed", count.Missed)
	// Output:
	// longer than a frame <nil>
	// spacecraft 758 channel 1 had 2 frames and missed 0
}

var checked = tm.Codec{FECF: true}

func TestCheckWordOfYamcs(t *testing.T) {
	testkit.OK(t, testkit.Err(checked.Decode(testkit.Hex("06000cf0000400558873c900000521 75FB"))))
}

func TestFramesOfSpacepackets(t *testing.T) {
	h := tm.Header{Spacecraft: 3, Channel: 7, SegmentLength: 3, FirstHeader: ccsds.OnlyIdleData}
	flagged := h
	flagged.SecondaryHeader = true
	data, ocf := []byte{0, 1, 2}, testkit.Hex("10000000")
	for text, want := range map[string]*tm.Frame{
		"003e00001ffe0001028f78":             {Header: h, Data: data},
		"003f00001ffe0001021000000060ad":     {Header: h, Data: data, OCF: ocf},
		"003f00009ffe010500010210000000626a": {Header: flagged, Secondary: []byte{5}, Data: data, OCF: ocf},
	} {
		t.Run(text, func(t *testing.T) {
			b := testkit.Hex(text)
			testkit.Equal(t, testkit.Must(checked.Decode(b)), want)
			testkit.Equal(t, testkit.Must(checked.Encode(want)), b)
			unchecked := b[:len(b)-2]
			testkit.Equal(t, testkit.Must(tm.Decode(unchecked)), want)
			testkit.Equal(t, testkit.Must(want.MarshalBinary()), unchecked)
			var f tm.Frame
			var out []byte
			testkit.NoAllocs(t, func() {
				_ = f.UnmarshalBinary(unchecked)
				out, _ = f.AppendBinary(out[:0])
			})
			testkit.Equal(t, out, unchecked)
		})
	}
}

// unpack returns all that some frames give.
func unpack(codec tm.Codec, frames [][]byte) (got packing.Unpacked) {
	var u tm.Unpacker
	for _, b := range frames {
		got.Collect(u.Packets(testkit.Must(codec.Decode(b))))
	}
	got.Counts, got.Unfinished = u.Counts(), u.Close()
	return got
}

func TestACountThatNeverMoves(t *testing.T) {
	first := testkit.Hex("02a2 0000 1800 0005c0000009 0102")
	idle := testkit.Hex("02a2 0000 1ffe 5555555555555555")
	second := testkit.Hex("02a2 0000 1fff 030405060708090a")
	third := testkit.Hex("02a2 0000 1800 0005c0010002 0b0c")
	fourth := testkit.Hex("02a2 0000 1801 0d 0005c0020000 0e")
	packets := [][]byte{testkit.Hex("0005c0000009 0102030405060708090a"), testkit.Hex("0005c0010002 0b0c0d"), testkit.Hex("0005c0020000 0e")}
	counts := func(frames, repeats int64) []ccsds.ChannelCount {
		return []ccsds.ChannelCount{{Channel: ccsds.Channel{Spacecraft: 42, ID: 1}, Frames: frames, OutOfOrder: repeats}}
	}
	t.Run("loses nothing", func(t *testing.T) {
		testkit.Equal(t, unpack(tm.Codec{}, [][]byte{first, second, third, fourth}), packing.Unpacked{Packets: packets, Counts: counts(4, 0)})
	})
	t.Run("among copies", func(t *testing.T) {
		got := unpack(tm.Codec{}, [][]byte{first, idle, idle, second, second, third, third, fourth})
		testkit.Equal(t, got, packing.Unpacked{Packets: packets, Counts: counts(8, 3)})
	})
	t.Run("a lost packet is reported", func(t *testing.T) {
		got := unpack(tm.Codec{}, [][]byte{first, third, fourth})
		testkit.Equal(t, got.Packets, packets[1:])
		testkit.Fails(t, errors.Join(got.Errors...), satcodec.ErrLength, "8 bytes on spacecraft 42", "want 16")
	})
}

func TestComposedFrames(t *testing.T) {
	frames := [][]byte{
		testkit.Hex("2f6300001800002ac001001300010203040501040000119d"),
		testkit.Hex("2f6301011fff060708090a0b0c0d0e0f101101040000ec3b"),
		testkit.Hex("2f63020218021213002ac0020000ff07ffc001040000d25a"),
		testkit.Hex("2f6303031fff0000085555555555555555550104000039ab"),
	}
	packets := packing.Composed()
	packer := &tm.Packer{Codec: tm.Codec{FECF: true, FrameSize: 24}, Spacecraft: 758, OCF: testkit.Hex("01040000")}
	testkit.Equal(t, packing.All(packer, 1, packets...), frames)
	channel := ccsds.Channel{Spacecraft: 758, ID: 1}
	testkit.Equal(t, unpack(checked, frames), packing.Unpacked{Packets: packets, Counts: []ccsds.ChannelCount{{Channel: channel, Frames: 4}}})
	testkit.Equal(t, unpack(checked, slices.Delete(frames, 1, 2)),
		packing.Unpacked{Packets: packets[1:], Counts: []ccsds.ChannelCount{{Channel: channel, Frames: 3, Missed: 1}}})
}

func TestReceivedFrames(t *testing.T) {
	for _, c := range []struct {
		name       string
		codec      tm.Codec
		spacecraft uint16
		packets    int
		listed     bool
	}{
		{"hera", tm.Codec{FrameSize: 1113}, 181, 93, true},
		{"dart", tm.Codec{FrameSize: 1113}, 318, 30, true},
		{"beesat_9", tm.Codec{FrameSize: 140, FECF: true}, 178, 4, false},
		{"trisat", tm.Codec{FrameSize: 223, FECF: true}, 0, 0, false},
		{"astrocast", tm.Codec{FrameSize: 1115, FECF: true}, 1, 0, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			frames := testkit.Frames(t, "ccsds/"+c.name+".frames.hex")
			for _, b := range frames {
				f := testkit.Must(c.codec.Decode(b))
				testkit.Equal(t, f.Header.Spacecraft, c.spacecraft)
				testkit.Equal(t, testkit.Must(c.codec.Encode(f)), b)
			}
			got := unpack(c.codec, frames)
			testkit.Equal(t, got.Errors, nil)
			testkit.Equal(t, len(got.Packets), c.packets)
			if c.listed {
				testkit.Equal(t, got.Packets, testkit.Frames(t, "ccsds/"+c.name+".packets.hex"))
			}
		})
	}
}

func TestALostFrameCostsOnlyItsPackets(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		zoneSize := rapid.IntRange(1, 60).Draw(t, "zone")
		packer := &tm.Packer{Spacecraft: 5, Secondary: []byte{1, 2}, OCF: make([]byte, 4)}
		packer.Codec = tm.Codec{FECF: true, FrameSize: tm.HeaderSize + 3 + zoneSize + 4 + 2}
		packing.LosesOnlyWhatWasTouched(t, packer, zoneSize, func(frames [][]byte) packing.Unpacked { return unpack(packer.Codec, frames) })
	})
}

func TestSyncFramesHaveNoPackets(t *testing.T) {
	got := unpack(tm.Codec{}, [][]byte{testkit.Hex("0000 0000 4000 002ac0020000ff")})
	testkit.Equal(t, got, packing.Unpacked{Counts: []ccsds.ChannelCount{{Frames: 1}}})
}

func TestDecodeRefuses(t *testing.T) {
	for _, c := range []struct {
		codec tm.Codec
		hex   string
		kind  satcodec.Kind
		words string
	}{
		{checked, "003e00001ffe0001028f79", satcodec.ErrChecksum, "FECF at offset 9"},
		{checked, "00", satcodec.ErrLength, "FECF"},
		{tm.Codec{FrameSize: 7}, "003e00001ffe", satcodec.ErrLength, "want 7"},
		{tm.Codec{}, "003e00", satcodec.ErrLength, "Header"},
		{tm.Codec{}, "403e00001ffe", satcodec.ErrSyntax, "AOS"},
		{tm.Codec{}, "003f00001ffe 000000", satcodec.ErrLength, "OCF"},
		{tm.Codec{}, "003e00009ffe", satcodec.ErrLength, "Secondary"},
		{tm.Codec{}, "003e00009ffe 0205", satcodec.ErrLength, "Secondary"},
		{tm.Codec{}, "003e00009ffe 4105", satcodec.ErrSyntax, "Secondary.Version"},
	} {
		t.Run(c.hex, func(t *testing.T) { testkit.Fails(t, testkit.Err(c.codec.Decode(testkit.Hex(c.hex))), c.kind, c.words) })
	}
}

func TestEncodeRefuses(t *testing.T) {
	for words, f := range map[string]*tm.Frame{
		"nil":             nil,
		"Spacecraft":      {Header: tm.Header{Spacecraft: 1024}},
		"Channel":         {Header: tm.Header{Channel: 8}},
		"SegmentLength":   {Header: tm.Header{SegmentLength: 4}},
		"FirstHeader":     {Header: tm.Header{FirstHeader: 2048}},
		"SecondaryHeader": {Secondary: []byte{1}},
		"at most 63":      {Header: tm.Header{SecondaryHeader: true}, Secondary: make([]byte, 64)},
		"OCF":             {OCF: []byte{1}},
	} {
		t.Run(words, func(t *testing.T) { testkit.Fails(t, testkit.Err(tm.Encode(f)), satcodec.ErrRange, words) })
	}
	testkit.Fails(t, testkit.Err(tm.Codec{FrameSize: 7}.Encode(new(tm.Frame))), satcodec.ErrLength, "want 7")
	testkit.Fails(t, testkit.Err(new(tm.Packer).Flush(0)), satcodec.ErrRange, "Size")
	packer := tm.Packer{Codec: tm.Codec{FrameSize: 20}}
	testkit.Fails(t, testkit.Err(packer.Pack(8)), satcodec.ErrRange, "Channel")
	testkit.Fails(t, testkit.Err(packer.Pack(0, testkit.Hex("002ac0020001ff"))), satcodec.ErrLength, "want 8")
}

func FuzzDecode(f *testing.F) {
	f.Add(testkit.Hex("003f00009ffe010500010210000000626a"), true)
	f.Add(testkit.Hex("2f63020218021213002ac0020000ff07ffc001040000"), false)
	f.Fuzz(func(t *testing.T, b []byte, fecf bool) {
		codec := tm.Codec{FECF: fecf}
		if frame, err := codec.Decode(b); !testkit.Refused(t, err) {
			testkit.Equal(t, testkit.Must(codec.Encode(frame)), b)
			unpack(codec, [][]byte{b, b}).CheckWellFormed(t)
		}
	})
}

// unpacking returns 256 frames, after which their count starts again, and a function that
// takes the packets out of them and returns their number.
func unpacking(packetSize int) (frames [][]byte, run func() int) {
	codec := tm.Codec{FECF: true, FrameSize: 1115}
	packer := tm.Packer{Codec: codec, OCF: make([]byte, 4)}
	packet := testkit.Must(ccsds.Encode(&ccsds.Packet{Data: bytes.Repeat([]byte{7}, packetSize-ccsds.HeaderSize)}))
	for len(frames) < 255 {
		frames = append(frames, testkit.Must(packer.Pack(0, packet))...)
	}
	frames = append(frames, testkit.Must(packer.Flush(0))...)
	var u tm.Unpacker
	var f tm.Frame
	return frames, func() (packets int) {
		for _, b := range frames {
			if codec.Unmarshal(b, &f) != nil {
				return 0
			}
			for _, err := range u.Packets(&f) {
				if err == nil {
					packets++
				}
			}
		}
		return packets
	}
}

func TestUnpackingAllocatesNothing(t *testing.T) {
	_, run := unpacking(100)
	packets := 0
	testkit.NoAllocs(t, func() { packets = run() })
	testkit.Equal(t, packets, 255*1103/100+1)
}

func BenchmarkPackets(b *testing.B) {
	for _, size := range []int{7, 100, 1000} {
		b.Run(fmt.Sprint(size, "-byte"), func(b *testing.B) {
			frames, run := unpacking(size)
			crc := func() {
				for _, frame := range frames {
					if checksum.CCITT(frame) != 0 {
						b.Fatal("bad check word")
					}
				}
			}
			testkit.Against(b, "crc", crc, func() { run() })
		})
	}
}
