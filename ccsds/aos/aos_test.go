package aos_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/internal/test/packing"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleUnpacker() {
	frame, _ := aos.Decode([]byte("\x6a\xc1\x00\x01\x57\x00" + "\x00\x00" + "\x00\x2a\xc0\x02\x00\x00\xff"))
	fmt.Println(frame.Header.Spacecraft, frame.Header.Channel, frame.Header.Count)

	var unpacker aos.Unpacker
	for packet, err := range unpacker.Packets(frame) {
		fmt.Printf("%x %v\n", packet, err)
	}
	// Output:
	// 171 1 343
	// 002ac0020000ff <nil>
}

// unpack returns all that some frames give.
func unpack(codec aos.Codec, frames ...[]byte) (got packing.Unpacked) {
	var u aos.Unpacker
	for _, b := range frames {
		got.Collect(u.Packets(testkit.Must(codec.Decode(b))))
	}
	got.Counts, got.Unfinished = u.Counts(), u.Close()
	return got
}

func TestComposedFrames(t *testing.T) {
	frames := [][]byte{
		testkit.Hex("6ac1000000000000002ac00100130001020304057eb5"),
		testkit.Hex("6ac10000010007ff060708090a0b0c0d0e0f1011de04"),
		testkit.Hex("6ac10000020000021213002ac0020000ff07ffc0278a"),
		testkit.Hex("6ac10000030007ff000008555555555555555555e85b"),
	}
	codec := aos.Codec{FECF: true, FrameSize: 22}
	testkit.Equal(t, packing.All(&aos.Packer{Codec: codec, Spacecraft: 171}, 1, packing.Composed()...), frames)
	testkit.Equal(t, unpack(codec, frames...).Packets, packing.Composed())
	testkit.Equal(t, unpack(codec, slices.Delete(frames, 1, 2)...).Packets, packing.Composed()[1:])
}

func TestTheStartOfYamcsFrame(t *testing.T) {
	b := testkit.Hex("6ac1000157000000ea00018d")
	testkit.Equal(t, testkit.Must(aos.DecodeHeader(b)), aos.Header{Spacecraft: 0xAB, Channel: 1, Count: 343})
	testkit.Fails(t, unpack(aos.Codec{}, b).Unfinished, satcodec.ErrLength, "4 bytes on spacecraft 171 channel 1", "want 397")
}

func TestReceivedFrames(t *testing.T) {
	for name, codec := range map[string]aos.Codec{
		"argomoon": {FrameSize: 1113}, "lunar_flashlight": {FrameSize: 1113}, "mars2020": {FrameSize: 1115, FECF: true},
	} {
		t.Run(name, func(t *testing.T) {
			frames := testkit.Frames(t, "ccsds/"+name+".frames.hex")
			for _, b := range frames {
				testkit.Equal(t, testkit.Must(codec.Encode(testkit.Must(codec.Decode(b)))), b)
			}
			got := unpack(codec, frames...)
			testkit.Equal(t, got.Errors, nil)
			testkit.Equal(t, got.Packets, testkit.Frames(t, "ccsds/"+name+".packets.hex"))
		})
	}
}

func TestALostFrameCostsOnlyItsPackets(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		zoneSize := rapid.IntRange(1, 60).Draw(t, "zone")
		codec := aos.Codec{FECF: true, OCF: true, HeaderCheck: true, InsertSize: 3, FrameSize: aos.HeaderSize + 2 + 3 + 2 + zoneSize + 4 + 2}
		packer := &aos.Packer{Codec: codec, Insert: []byte{1, 2, 3}, OCF: make([]byte, 4)}
		packing.LosesOnlyWhatWasTouched(t, packer, zoneSize, func(frames [][]byte) packing.Unpacked { return unpack(codec, frames...) })
	})
}

func TestCounts(t *testing.T) {
	for name, c := range map[string]struct {
		first, second      string
		missed, outOfOrder int64
	}{
		"wrapping":      {"4000 ffffff 00", "4000 000001 00", 1, 0},
		"a long gap":    {"4000 000000 00", "4000 010001 00", 65536, 0},
		"a reset":       {"4000 001000 00", "4000 000000 00", 0, 1},
		"a new cycle":   {"4000 ffffff 43", "4000 000000 44", 0, 0},
		"another cycle": {"4000 000000 43", "4000 000001 42", 0, 1},
		"idle frames":   {"403f 000000 00", "403f 000007 00", 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			count := unpack(aos.Codec{}, testkit.Hex(c.first+"07fe"), testkit.Hex(c.second+"07fe")).Counts[0]
			testkit.Equal(t, count, ccsds.ChannelCount{Channel: count.Channel, Frames: 2, Missed: c.missed, OutOfOrder: c.outOfOrder})
		})
	}
}

var withCheck = aos.Codec{HeaderCheck: true}

func TestHeaderIsCorrected(t *testing.T) {
	sent := testkit.Hex("5EEA 000102 4A D377")
	want := &aos.Frame{Header: aos.Header{Spacecraft: 123, Channel: 42, Count: 258, CycleUsed: true, Cycle: 10}}
	testkit.Equal(t, testkit.Must(withCheck.Encode(want)), sent)
	testkit.Check(t, func(t *rapid.T) {
		b := slices.Clone(sent)
		for range 2 {
			at := rapid.SampledFrom([]int{0, 1, 5, 6, 7}).Draw(t, "byte")
			b[at] ^= rapid.ByteMax(15).Draw(t, "error") << rapid.SampledFrom([]int{0, 4}).Draw(t, "nibble")
		}
		testkit.Equal(t, testkit.Must(withCheck.Decode(b)), want)
	})
}

func TestAHeaderThatTheFECFProvesIsNotCorrected(t *testing.T) {
	b := testkit.Must(aos.Codec{FECF: true}.Encode(testkit.Must(aos.Decode(testkit.Hex("5EEA 000102 4A D376")))))
	testkit.Fails(t, testkit.Err(aos.Codec{FECF: true, HeaderCheck: true}.Decode(b)), satcodec.ErrChecksum, "HeaderCheck at offset 6")
}

func TestRefusals(t *testing.T) {
	b := testkit.Hex("6ac100000000 0000")
	testkit.Fails(t, testkit.Err(aos.Codec{FECF: true}.Decode(b)), satcodec.ErrChecksum, "FECF at offset 6")
	testkit.Fails(t, testkit.Err(aos.Codec{OCF: true}.Decode(b)), satcodec.ErrLength, "at least 10")
	testkit.Fails(t, testkit.Err(aos.Codec{FrameSize: 9}.Decode(b)), satcodec.ErrLength, "want 9")
	testkit.Fails(t, testkit.Err(aos.Codec{InsertSize: -1}.Decode(b)), satcodec.ErrRange, "InsertSize")
	testkit.Fails(t, testkit.Err(aos.Decode(make([]byte, 8))), satcodec.ErrSyntax, "TM")
	testkit.Fails(t, testkit.Err(aos.DecodeHeader(nil)), satcodec.ErrLength, "Header")
	testkit.Fails(t, unpack(aos.Codec{}, b[:7]).Errors[0], satcodec.ErrLength, "pointer")
	for words, f := range map[string]*aos.Frame{
		"nil":     nil,
		"Channel": {Header: aos.Header{Channel: 64}},
		"Count":   {Header: aos.Header{Count: 1 << 24}},
		"Spare":   {Header: aos.Header{Spare: 4}},
		"Cycle":   {Header: aos.Header{Cycle: 16}},
		"Insert":  {Insert: []byte{1}},
		"OCF":     {OCF: make([]byte, 4)},
	} {
		t.Run(words, func(t *testing.T) { testkit.Fails(t, testkit.Err(f.MarshalBinary()), satcodec.ErrRange, words) })
	}
	packer := aos.Packer{Codec: aos.Codec{FrameSize: 20}}
	testkit.Fails(t, testkit.Err(packer.Flush(aos.IdleChannel)), satcodec.ErrRange, "Channel")
	testkit.Fails(t, testkit.Err(packer.Pack(0, nil)), satcodec.ErrLength, "header")
	packer.Codec.OCF = true
	testkit.Fails(t, testkit.Err(packer.Pack(0)), satcodec.ErrRange, "OCF")
}

func TestNothingIsAllocated(t *testing.T) {
	b := testkit.Hex("6ac1000000f5 0000 002ac0020000ff 002a")
	var f aos.Frame
	var u aos.Unpacker
	var out, last []byte
	testkit.NoAllocs(t, func() {
		_ = f.UnmarshalBinary(b)
		out, _ = f.AppendBinary(out[:0])
		for packet, err := range u.Packets(&f) {
			testkit.OK(t, err)
			last = append(last[:0], packet...)
		}
	})
	testkit.Equal(t, out, b)
	testkit.Equal(t, last, packing.Composed()[1])
}

func FuzzDecode(f *testing.F) {
	f.Add(testkit.Hex("6ac10000020000021213002ac0020000ff07ffc0278a"), true, false, false, uint8(0))
	f.Add(testkit.Hex("5EEA0001024AD377 01 0000 e0 01040000"), false, true, true, uint8(1))
	f.Fuzz(func(t *testing.T, b []byte, fecf, ocf, headerCheck bool, insertSize uint8) {
		codec := aos.Codec{FECF: fecf, OCF: ocf, HeaderCheck: headerCheck, InsertSize: int(insertSize)}
		frame, err := codec.Decode(b)
		if testkit.Refused(t, err) {
			return
		}
		again := testkit.Must(codec.Encode(frame))
		testkit.Equal(t, testkit.Must(codec.Decode(again)), frame)
		correctable := 0
		if headerCheck && !fecf {
			correctable = aos.HeaderSize + 2
		}
		testkit.Equal(t, again[correctable:], b[correctable:])
		unpack(codec, b, b).CheckWellFormed(t)
	})
}
