package ccsds_test

import (
	"bytes"
	"fmt"
	"testing"
	"testing/iotest"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleDecode() {
	p, _ := ccsds.Decode([]byte("\x11\x23\x45\x67\x00\x01hi"))
	fmt.Printf("%+v %s\n", p.Header, p.Data)
	// Output: {Telecommand:true SecondaryHeader:false APID:291 SequenceFlags:1 SequenceCount:1383} hi
}

func ExampleCDSCodec() {
	codec := ccsds.CDSCodec{Epoch: time.Unix(0, 0)}
	code, _ := codec.Decode([]byte{0, 31, 0, 0, 0x05, 0xDC})
	fmt.Println(codec.Time(code))
	// Output: 1970-02-01 00:00:01.5 +0000 UTC
}

func TestLengthField(t *testing.T) {
	header := testkit.Hex("0801 c000 0100")
	p := testkit.Must(ccsds.Decode(append(header, make([]byte, 257)...)))
	testkit.Equal(t, p, &ccsds.Packet{Header: ccsds.Header{SecondaryHeader: true, APID: 1, SequenceFlags: ccsds.Unsegmented}, Data: make([]byte, 257)})
	for _, n := range []int{1, 256, 258} {
		testkit.Fails(t, testkit.Err(ccsds.Decode(append(header, make([]byte, n)...))), satcodec.ErrLength, "want 257")
	}
	testkit.Equal(t, testkit.Must((&ccsds.Packet{Data: make([]byte, 65536)}).MarshalBinary())[:6], testkit.Hex("0000 0000 ffff"))
}

func TestRefusals(t *testing.T) {
	testkit.Fails(t, testkit.Err(ccsds.Decode(testkit.Hex("2801 c000 0000 00"))), satcodec.ErrSyntax, "Version")
	for _, p := range []*ccsds.Packet{
		nil, {}, {Data: make([]byte, 65537)}, {Header: ccsds.Header{APID: 2048}, Data: []byte{0}},
		{Header: ccsds.Header{SequenceFlags: 4}, Data: []byte{0}}, {Header: ccsds.Header{SequenceCount: 16384}, Data: []byte{0}},
	} {
		testkit.Fails(t, testkit.Err(ccsds.Encode(p)), satcodec.ErrRange)
	}
}

func TestIdleAndGaps(t *testing.T) {
	idle := ccsds.NewIdle(2)
	testkit.Equal(t, testkit.Must(ccsds.Encode(idle)), testkit.Hex("07ff c000 0001 0000"))
	if !idle.Header.Idle() {
		t.Fatalf("the header %+v of a new idle packet is not idle", idle.Header)
	}
	var s ccsds.Sequence
	var gaps []int
	for _, h := range []ccsds.Header{
		{SequenceCount: 16380}, {APID: 1, SequenceCount: 9}, {SequenceCount: 16383}, {SequenceCount: 0}, {SequenceCount: 0},
		{Telecommand: true, SequenceCount: 7}, idle.Header, {SequenceCount: 16382}, {SequenceCount: 1},
	} {
		gaps = append(gaps, s.Gap(h))
	}
	testkit.Equal(t, gaps, []int{0, 0, 2, 0, 0, 0, 0, 16381, 2})
}

func reencode(t testkit.T, stream []byte) ([]byte, []error) {
	r := ccsds.NewReader(iotest.OneByteReader(bytes.NewReader(stream)))
	packets, errs := testkit.Drain(t, func() ([]byte, error) {
		p, err := r.Next()
		if err != nil {
			return nil, err
		}
		b := testkit.Must(ccsds.Encode(p))
		testkit.Equal(t, b, stream[r.Offset():][:len(b)])
		return b, nil
	})
	return bytes.Join(packets, nil), errs
}

func TestReaderReportsItsPlace(t *testing.T) {
	for tail, want := range map[string]string{"08": "Header at offset 7", "0801c0000001": "Data at offset 13", "e801c0000000": "Version at offset 7"} {
		_, errs := reencode(t, testkit.Hex("0801 c000 0000 aa"+tail))
		testkit.Equal(t, len(errs), 1)
		testkit.Contains(t, errs[0].Error(), want)
	}
}

func TestLaws(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		p := &ccsds.Packet{Data: testkit.Bytes(t, 1, 300), Header: ccsds.Header{
			Telecommand: rapid.Bool().Draw(t, "type"), SecondaryHeader: rapid.Bool().Draw(t, "secondary"),
			APID: rapid.Uint16Max(2047).Draw(t, "apid"), SequenceCount: rapid.Uint16Max(16383).Draw(t, "count"),
			SequenceFlags: ccsds.SequenceFlags(rapid.ByteMax(3).Draw(t, "flags")),
		}}
		b := testkit.Must(ccsds.Encode(p))
		testkit.Equal(t, testkit.Must(ccsds.Decode(b)), p)
		again, errs := reencode(t, bytes.Repeat(b, 2))
		testkit.Equal(t, len(errs), 0)
		testkit.Equal(t, again, bytes.Repeat(b, 2))
	})
}

func TestTimeCodes(t *testing.T) {
	// 1970 began 4,383 days, or 378,691,200 seconds, after 1958.
	when := time.Unix(1, 500_250_000)
	for text, codec := range map[string]ccsds.CDSCodec{
		"111f 000005dc 00fa":       {SubmillisecondSize: 2},
		"00111f 000005dc 0ee6b280": {LongDay: true, SubmillisecondSize: 4},
	} {
		testkit.Equal(t, codec.Time(testkit.Must(codec.Decode(testkit.Hex(text)))), when)
		testkit.Equal(t, testkit.Must(codec.Append(nil, testkit.Must(codec.Code(when)))), testkit.Hex(text))
	}
	cuc := ccsds.CUCCodec{SecondsSize: 4, FractionSize: 2}
	testkit.Equal(t, cuc.Time(testkit.Must(cuc.Decode(testkit.Hex("16925e81 4000")))), time.Unix(1, 250e6))
	testkit.Equal(t, testkit.Must(cuc.Append(nil, testkit.Must(cuc.Code(time.Unix(1, 250e6))))), testkit.Hex("16925e81 4000"))

	for _, err := range []error{
		testkit.Err(ccsds.CDSCodec{}.Code(time.Date(1957, 12, 31, 0, 0, 0, 0, time.UTC))),
		testkit.Err(ccsds.CDSCodec{}.Code(time.Date(2140, 1, 1, 0, 0, 0, 0, time.UTC))),
		testkit.Err(ccsds.CDSCodec{}.Append(nil, ccsds.CDS{Day: 65536})),
		testkit.Err(ccsds.CDSCodec{}.Append(nil, ccsds.CDS{Submillisecond: 1})),
		testkit.Err(ccsds.CDSCodec{SubmillisecondSize: 3}.Append(nil, ccsds.CDS{})),
		testkit.Err(ccsds.CUCCodec{}.Code(when)),
		testkit.Err(ccsds.CUCCodec{SecondsSize: 1}.Code(when)),
		testkit.Err(ccsds.CUCCodec{SecondsSize: 1, FractionSize: 9}.Append(nil, ccsds.CUC{})),
		testkit.Err(cuc.Append(nil, ccsds.CUC{Fraction: 65536})),
	} {
		testkit.Fails(t, err, satcodec.ErrRange)
	}
	testkit.Fails(t, testkit.Err(cuc.Decode(nil)), satcodec.ErrLength)
}

func TestCUCSurvivesTime(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		codec := ccsds.CUCCodec{Epoch: time.Unix(5, 999), SecondsSize: 5, FractionSize: rapid.IntRange(0, 3).Draw(t, "fine")}
		code := testkit.Must(codec.Decode(testkit.Bytes(t, codec.Size(), codec.Size())))
		testkit.Equal(t, testkit.Must(codec.Code(codec.Time(code))), code)
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(testkit.Hex("0801 c000 0000 aa"))
	f.Fuzz(func(t *testing.T, b []byte) {
		if p, err := ccsds.Decode(b); !testkit.Refused(t, err) {
			testkit.Equal(t, testkit.Must(ccsds.Encode(p)), b)
		}
		if again, errs := reencode(t, b); errs == nil {
			testkit.Equal(t, again, b)
		}
	})
}

func FuzzTimeCodes(f *testing.F) {
	f.Add(testkit.Hex("111f 000005dc"), 4, 2)
	f.Add(testkit.Hex("111f 000005dc"), 0, 0)
	f.Fuzz(func(t *testing.T, b []byte, coarse, fine int) {
		cds := ccsds.CDSCodec{LongDay: coarse == 3, SubmillisecondSize: fine}
		if code, err := cds.Decode(b); !testkit.Refused(t, err) {
			testkit.Equal(t, testkit.Must(cds.Append(nil, code)), b)
		}
		cuc := ccsds.CUCCodec{SecondsSize: coarse, FractionSize: fine}
		if code, err := cuc.Decode(b); !testkit.Refused(t, err) {
			testkit.Equal(t, testkit.Must(cuc.Append(nil, code)), b)
		}
	})
}
