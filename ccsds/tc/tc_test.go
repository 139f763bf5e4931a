package tc_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func Example() {
	frame, _ := tc.Codec{FECF: true}.Encode(tc.NewUnlock(123, 0))
	cltu, _ := tc.CLTU{Randomized: true}.Encode(frame)
	fmt.Printf("%x\n%x\n", frame, cltu)
	// Output:
	// 307b000700005575
	// eb90cf429e5d68e953a880555555555555acc5c5c5c5c5c5c579
}

func ExampleCodec_Split() {
	frames, _ := tc.Codec{Segments: true}.Split(tc.Header{Spacecraft: 123}, 1, []byte("a long command"), 12)
	var joiner tc.Joiner
	for _, f := range frames {
		unit, _ := joiner.Join(f)
		fmt.Printf("%d %q %q\n", f.Header.Sequence, f.Data, unit)
	}
	// Output:
	// 0 "a long" ""
	// 1 " comma" ""
	// 2 "nd" "a long command"
}

var full = tc.Codec{FECF: true, Segments: true}

// All but the last are from the tests of dariol83/ccsds.
func TestFrames(t *testing.T) {
	for _, c := range []struct {
		codec tc.Codec
		hex   string
		want  *tc.Frame
	}{
		{full, "207b001717c1000102030405060708090a0b0c0d0e0f0def", &tc.Frame{
			Header:  tc.Header{Bypass: true, Spacecraft: 123, Sequence: 23},
			Segment: tc.Segment{Flags: ccsds.Unsegmented, MAP: 1},
			Data:    testkit.Hex("000102030405060708090a0b0c0d0e0f"),
		}},
		{full, "307b000700005575", tc.NewUnlock(123, 0)},
		{tc.Codec{}, "007b040e000102030405060708090a", &tc.Frame{Header: tc.Header{Spacecraft: 123, Channel: 1}, Data: testkit.Hex("0102030405060708090a")}},
		{tc.Codec{}, "307b080700 820009", tc.NewSetVR(123, 2, 9)},
	} {
		t.Run(c.hex, func(t *testing.T) {
			testkit.Equal(t, testkit.Must(c.codec.Decode(testkit.Hex(c.hex))), c.want)
			testkit.Equal(t, testkit.Must(c.codec.Encode(c.want)), testkit.Hex(c.hex))
		})
	}
}

func TestFrameRefusals(t *testing.T) {
	testkit.Fails(t, testkit.Err(full.Decode(testkit.Hex("307b000700005576"))), satcodec.ErrChecksum, "FECF at offset 6")
	testkit.Fails(t, testkit.Err(full.Decode(testkit.Hex("207b000500c0"))), satcodec.ErrLength, "at least 8")
	testkit.Fails(t, testkit.Err(tc.Decode(testkit.Hex("307b00070000"))), satcodec.ErrLength, "want 8")
	testkit.Fails(t, testkit.Err(tc.Decode(testkit.Hex("707b00050000"))), satcodec.ErrSyntax, "Version")
	testkit.Fails(t, testkit.Err(tc.Decode(nil)), satcodec.ErrLength, "Header")
	testkit.Fails(t, testkit.Err((&tc.Frame{Segment: tc.Segment{MAP: 1}}).MarshalBinary()), satcodec.ErrRange, "Segment")
	for words, f := range map[string]*tc.Frame{
		"nil":           nil,
		"Spare":         {Header: tc.Header{Spare: 4}},
		"Spacecraft":    {Header: tc.Header{Spacecraft: 1024}},
		"Channel":       {Header: tc.Header{Channel: 64}},
		"Segment.Flags": {Segment: tc.Segment{Flags: 4}},
		"Segment.MAP":   {Segment: tc.Segment{MAP: 64}},
		"at most 1016":  {Data: make([]byte, 1017)},
	} {
		t.Run(words, func(t *testing.T) { testkit.Fails(t, testkit.Err(full.Encode(f)), satcodec.ErrRange, words) })
	}
}

const tail = "c5c5c5c5c5c5c579"

func TestCLTUs(t *testing.T) {
	for _, c := range []struct {
		randomized   bool
		data, blocks string
	}{
		{false, "22f600ff00421a", "22f600ff00421a 12"}, // three from Yamcs
		{false, "301b0009008200", "301b0009008200 54"},
		{false, "10e4c1", "10e4c155555555 3e"},
		{false, "00000000000000", "00000000000000 fe"},
		{true, "007b040e000102030405060708090a", "ff429a5468e804be f6688c29a63957c2 0255555555555556"}, // two from dariol83/ccsds
		{true, "307b000700005575", "cf429e5d68e953a8 80555555555555ac"},
	} {
		t.Run(c.data, func(t *testing.T) {
			cltu := tc.CLTU{Randomized: c.randomized}
			want, b := testkit.Hex(c.data), testkit.Hex("eb90"+c.blocks+tail)
			testkit.Equal(t, testkit.Must(cltu.Encode(want)), b)
			data, _, err := cltu.Decode(b)
			testkit.OK(t, err)
			testkit.Equal(t, data[:len(want)], want)
		})
	}
}

func TestTheRandomizersSequence(t *testing.T) {
	b := testkit.Must(tc.CLTU{Randomized: true}.Encode(make([]byte, 8)))
	testkit.Equal(t, slices.Concat(b[2:9], b[10:11]), testkit.Hex("ff399e5a68e906f5"))
}

func flip(b []byte, bit int) []byte {
	b = bytes.Clone(b)
	b[bit/8] ^= 0x80 >> (bit % 8)
	return b
}

func decodeError(c tc.CLTU, b []byte) error {
	_, _, err := c.Decode(b)
	return err
}

func TestOneWrongBitIsCorrectedAndTwoAreRefused(t *testing.T) {
	const block, filler = 16, 16 + 63
	sent := testkit.Hex("eb90 22f600ff00421a 12" + tail)
	correcting := tc.CLTU{Correct: true}
	for first := block; first < filler; first++ {
		b := flip(sent, first)
		testkit.Fails(t, decodeError(tc.CLTU{}, b), satcodec.ErrChecksum, "BCH at offset 9")
		data, corrected, err := correcting.Decode(b)
		testkit.OK(t, err)
		testkit.Equal(t, data, sent[2:9])
		testkit.Equal(t, corrected, 1)
		for second := block; second < first; second++ {
			testkit.Fails(t, decodeError(correcting, flip(b, second)), satcodec.ErrChecksum)
		}
	}
	testkit.OK(t, decodeError(tc.CLTU{}, flip(sent, filler)))
	for bit := range 64 {
		b := flip(sent, filler+1+bit)
		testkit.OK(t, decodeError(correcting, b))
		testkit.Fails(t, decodeError(tc.CLTU{}, b), satcodec.ErrSyntax, "Tail at offset 10")
		// As a block, the damaged tail is still beyond repair.
		testkit.Fails(t, decodeError(correcting, append(b, testkit.Hex(tail)...)), satcodec.ErrChecksum, "offset 17")
	}
}

func TestCLTURefusals(t *testing.T) {
	testkit.Fails(t, testkit.Err(tc.CLTU{}.Encode(nil)), satcodec.ErrRange)
	testkit.Fails(t, decodeError(tc.CLTU{}, testkit.Hex("eb91")), satcodec.ErrSyntax, "Start")
	testkit.Fails(t, decodeError(tc.CLTU{}, testkit.Hex("eb90"+tail)), satcodec.ErrLength)
	testkit.Fails(t, testkit.Err(tc.CutFrames(nil)), satcodec.ErrLength, "Header")
	testkit.Fails(t, testkit.Err(tc.CutFrames(make([]byte, 7))), satcodec.ErrLength, "at least a header")
	frames, err := tc.CutFrames(testkit.Hex("307b00050000 307b0020000000"))
	testkit.Equal(t, len(frames), 1)
	testkit.Fails(t, err, satcodec.ErrLength, "Frame at offset 6")
}

func TestUnitsSurviveSegmentsAndACLTU(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		codec := tc.Codec{Segments: true, FECF: rapid.Bool().Draw(t, "FECF")}
		cltu := tc.CLTU{Randomized: rapid.Bool().Draw(t, "randomized")}
		h := tc.Header{Spacecraft: rapid.Uint16Max(1023).Draw(t, "spacecraft"), Bypass: rapid.Bool().Draw(t, "bypass")}
		want := testkit.Bytes(t, 1, 100)
		size := rapid.IntRange(9, 40).Draw(t, "size")
		sent := append(testkit.Must(codec.Split(h, 3, want, size)), tc.NewUnlock(h.Spacecraft, 0))
		var data []byte
		for _, f := range sent {
			data = testkit.Must(codec.Append(data, f))
		}
		data, _, err := cltu.Decode(testkit.Must(cltu.Encode(data)))
		testkit.OK(t, err)
		frames := testkit.Must(tc.CutFrames(data))
		testkit.Equal(t, len(frames), len(sent))
		var joiner tc.Joiner
		var got []byte
		for i, b := range frames {
			testkit.AtMost(t, len(b), size)
			f := testkit.Must(codec.Decode(b))
			testkit.Equal(t, f, sent[i])
			got = append(got, testkit.Must(joiner.Join(f))...)
		}
		testkit.Equal(t, got, want)
		testkit.OK(t, joiner.Close())
	})
}

func segment(channel, mapID uint8, flags ccsds.SequenceFlags, data string) *tc.Frame {
	return &tc.Frame{Header: tc.Header{Channel: channel}, Segment: tc.Segment{Flags: flags, MAP: mapID}, Data: []byte(data)}
}

func TestJoiner(t *testing.T) {
	t.Run("keeps access points apart", func(t *testing.T) {
		var j tc.Joiner
		testkit.Must(j.Join(segment(0, 1, ccsds.First, "a")))
		testkit.Must(j.Join(segment(0, 2, ccsds.First, "b")))
		testkit.Equal(t, testkit.Must(j.Join(segment(0, 1, ccsds.Last, "c"))), []byte("ac"))
		testkit.Fails(t, testkit.Err(j.Join(segment(1, 2, ccsds.Last, "d"))), satcodec.ErrSyntax, "channel 1 MAP 2")
		testkit.Fails(t, j.Close(), satcodec.ErrLength, "channel 0 MAP 2")
	})
	t.Run("keeps the unit after an unfinished one", func(t *testing.T) {
		var j tc.Joiner
		testkit.Must(j.Join(segment(0, 1, ccsds.First, "a")))
		unit, err := j.Join(segment(0, 1, ccsds.Unsegmented, "b"))
		testkit.Equal(t, unit, []byte("b"))
		testkit.Fails(t, err, satcodec.ErrLength, "a last segment")
	})
	t.Run("is bounded", func(t *testing.T) {
		var j tc.Joiner
		for mapID := range uint8(ccsds.MaxJoining) {
			testkit.Must(j.Join(segment(0, mapID, ccsds.First, "a")))
		}
		testkit.Fails(t, testkit.Err(j.Join(segment(1, 0, ccsds.First, "a"))), satcodec.ErrLength, "channel 0 MAP 0")
		endless := segment(1, 0, ccsds.Continuation, string(make([]byte, ccsds.MaxJoinedSize)))
		testkit.Fails(t, testkit.Err(j.Join(endless)), satcodec.ErrLength, "at most 1048576")
	})
}

func TestSplitRefuses(t *testing.T) {
	testkit.Fails(t, testkit.Err(full.Split(tc.Header{}, 0, []byte{1}, 8)), satcodec.ErrRange, "frameSize")
	testkit.Fails(t, testkit.Err(full.Split(tc.Header{}, 0, nil, 20)), satcodec.ErrRange, "Data")
	testkit.Fails(t, testkit.Err(tc.Codec{}.Split(tc.Header{}, 0, []byte{1}, 20)), satcodec.ErrRange, "Codec.Segments")
}

func TestNothingIsAllocated(t *testing.T) {
	b := testkit.Hex("007b040e000102030405060708090a")
	cltu := tc.CLTU{Randomized: true}
	var f tc.Frame
	var frame, coded, data []byte
	testkit.NoAllocs(t, func() {
		_ = f.UnmarshalBinary(b)
		frame, _ = f.AppendBinary(frame[:0])
		coded, _ = cltu.Append(coded[:0], frame)
		data, _, _ = cltu.AppendDecoded(data[:0], coded)
	})
	testkit.Equal(t, data[:len(b)], b)
}

func FuzzDecode(f *testing.F) {
	f.Add(testkit.Hex("207b001717c1000102030405060708090a0b0c0d0e0f0def"), true, true)
	f.Fuzz(func(t *testing.T, b []byte, fecf, segments bool) {
		codec := tc.Codec{FECF: fecf, Segments: segments}
		if frame, err := codec.Decode(b); !testkit.Refused(t, err) {
			testkit.Equal(t, testkit.Must(codec.Encode(frame)), b)
		}
		frames, err := tc.CutFrames(b)
		testkit.Refused(t, err)
		joined := slices.Concat(frames...)
		testkit.Equal(t, joined, b[:len(joined)])
	})
}

func FuzzCLTU(f *testing.F) {
	f.Add(testkit.Hex("eb90cf429e5d68e953a880555555555555ac"+tail), true)
	f.Fuzz(func(t *testing.T, b []byte, randomized bool) {
		cltu := tc.CLTU{Randomized: randomized}
		data, _, err := cltu.Decode(b)
		if testkit.Refused(t, err) {
			return
		}
		want := bytes.Clone(b)
		for at := 9; at < len(b)-8; at += 8 {
			want[at] &^= 1 // the filler bit
		}
		testkit.Equal(t, testkit.Must(cltu.Encode(data)), want)
	})
}
