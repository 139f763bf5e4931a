package ax25_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleDecode() {
	frame, _ := ax25.Decode([]byte("\xa8\x98\x9a\x40\x40\x40\xe0\xaa\x9e\xa6\x82\xa8\x66\x77\x03\xf0hello\r"))
	fmt.Println(frame)
	// Output: UOSAT3-11>TLM:hello<0x0d>
}

func ExampleParseMonitor() {
	frame, _ := ax25.ParseMonitor("UOSAT3-11>TLM:hi")
	b, _ := ax25.Encode(frame)
	fmt.Printf("%x\n", b)
	// Output: a8989a404040e0aa9ea682a8667703f06869
}

const (
	header     = "a8989a404040e0 aa9ea682a86677"
	openHeader = "a8989a404040e0 aa9ea682a86676" // a digipeater follows
)

func TestFrames(t *testing.T) {
	for _, c := range []struct {
		codec        ax25.Codec
		hex, monitor string
	}{
		{ax25.Codec{}, header + "03 f0", "UOSAT3-11>TLM:"},
		{ax25.Codec{}, header + "3f", "UOSAT3-11>TLM <SABM P>:"},
		{ax25.Codec{}, header + "b6 cc 3c307830303e", "UOSAT3-11>TLM <I S3 R5 P>:<0x3c>0x00>"},
		{ax25.Codec{}, header + "49", "UOSAT3-11>TLM <REJ R2>:"},
		{ax25.Codec{}, header + "87 010203", "UOSAT3-11>TLM <FRMR>:<0x01><0x02><0x03>"},
		{ax25.Codec{}, header + "07", "UOSAT3-11>TLM <0x07>:"},
		{ax25.Codec{Modulo128: true}, header + "c8 43 f0 41", "UOSAT3-11>TLM <I S100 R33 P>:A"},
		{ax25.Codec{Modulo128: true}, header + "05 fe", "UOSAT3-11>TLM <RNR R127>:"},
		{ax25.Codec{Modulo128: true}, header + "6f", "UOSAT3-11>TLM <SABME>:"},
		{ax25.Codec{}, "a8989a404040e0 aa9ea682a866f7 03 f0", "UOSAT3-11>TLM:"},
		{ax25.Codec{}, openHeader + "40404040404061 03 f0", "UOSAT3-11>TLM,:"},
		{ax25.Codec{}, openHeader + "824040404040e0 844040404040e2 867c4040404005 03 f0", "UOSAT3-11>TLM,A,B-1*,C<0x3e>-2:"},
	} {
		b := testkit.Hex(c.hex)
		f := testkit.Must(c.codec.Decode(b))
		testkit.Equal(t, f.String(), c.monitor)
		testkit.Equal(t, testkit.Must(c.codec.Append(nil, f)), b)
		testkit.Equal(t, testkit.Must(ax25.ParseMonitor(c.monitor)).String(), c.monitor)
	}
}

func TestAddressBits(t *testing.T) {
	f := testkit.Must(ax25.Decode(testkit.Hex("a8989a40404060 aa9ea682a866f6 40404040404021 03 f0")))
	testkit.Equal(t, []bool{f.Command, f.Response, f.Digipeaters[0].Repeated}, []bool{false, true, false})
	testkit.Equal(t, f.Source, ax25.Address{Call: ax25.Call([]byte("UOSAT3")), SSID: 11})
	testkit.Equal(t, f.Digipeaters[0].Address.Reserved, 2)
	testkit.Equal(t, []bool{f.Source.Valid(), f.Digipeaters[0].Address.Valid(), testkit.Must(ax25.ParseAddress("n0")).Valid()}, []bool{true, false, false})
}

func TestBadFrames(t *testing.T) {
	nine := openHeader
	for range 9 {
		nine += "82404040404060"
	}
	for _, c := range []struct {
		codec ax25.Codec
		hex   string
		kind  satcodec.Kind
		place string
	}{
		{ax25.Codec{}, header + "03", satcodec.ErrLength, "PID at offset 15"},
		{ax25.Codec{}, header, satcodec.ErrLength, "Control at offset 14"},
		{ax25.Codec{Modulo128: true}, header + "01", satcodec.ErrLength, "Control"},
		{ax25.Codec{}, "a8989a404040e0 aa", satcodec.ErrLength, "Source at offset 7"},
		{ax25.Codec{}, "a8989a404040e1 03f0", satcodec.ErrSyntax, "Destination"},
		{ax25.Codec{}, "544c4d202020e0 aa9ea682a86677 03f0", satcodec.ErrSyntax, "Destination at offset 2"},
		{ax25.Codec{}, nine, satcodec.ErrSyntax, "Digipeaters at offset 70"},
		{ax25.Codec{FCS: true}, header + "03f0 0000", satcodec.ErrChecksum, "FCS at offset 16"},
		{ax25.Codec{FCS: true}, "00", satcodec.ErrLength, "FCS"},
	} {
		testkit.Fails(t, testkit.Err(c.codec.Decode(testkit.Hex(c.hex))), c.kind, c.place)
	}
	for _, text := range []string{"A>B", "AB:", "A-16>B:", "A>TOOLONG:", "A>B,é:", "A>B <X>:", "A>B <I Q>:", "A>B <I:"} {
		testkit.Fails(t, testkit.Err(ax25.ParseMonitor(text)), satcodec.ErrSyntax)
	}
}

func TestEncodeRefuses(t *testing.T) {
	for field, f := range map[string]*ax25.Frame{
		"Source.SSID":          {Source: ax25.Address{SSID: 16}},
		"Destination.Call":     {Destination: ax25.Address{Call: ax25.Call{0x80}}},
		"Digipeaters.Reserved": {Digipeaters: []ax25.Digipeater{{Address: ax25.Address{Reserved: 4}}}},
		"Digipeaters at":       {Digipeaters: make([]ax25.Digipeater, 9)},
		"NS":                   {NS: 8},
		"NR":                   {Type: ax25.UI, NR: 1},
		"PID":                  {Type: ax25.RR, PID: 1},
		"Type":                 {Type: 0x13},
		"nil":                  nil,
	} {
		testkit.Fails(t, testkit.Err(ax25.Encode(f)), satcodec.ErrRange, field)
	}
}

func TestFCSIsSentLowByteFirst(t *testing.T) {
	testkit.Equal(t, ax25.FCS([]byte("123456789")), 0x906E)
	b := testkit.Hex(header + "03f0")
	sum := ax25.FCS(b)
	testkit.Equal(t, testkit.Must(ax25.Codec{FCS: true}.Append(nil, testkit.Must(ax25.Decode(b)))), append(b, byte(sum), byte(sum>>8)))
}

func TestReceivedFrames(t *testing.T) {
	for _, name := range []string{"irazu", "quetzal1", "tigrisat", "us04"} {
		for _, b := range testkit.Frames(t, "symbols/g3ruh/"+name+".hex") {
			testkit.Equal(t, testkit.Must(testkit.Must(ax25.Decode(b)).MarshalBinary()), b)
		}
	}
	testkit.Fails(t, testkit.Err(ax25.Decode(testkit.Frames(t, "symbols/g3ruh/se01.hex")[0])), satcodec.ErrSyntax)
}

func drawAddress(t *rapid.T) ax25.Address {
	return ax25.Address{
		Call: ax25.Call(rapid.SliceOfN(rapid.ByteMax(127), 6, 6).Draw(t, "call")),
		SSID: rapid.ByteMax(15).Draw(t, "ssid"), Reserved: rapid.ByteMax(3).Draw(t, "reserved"),
	}
}

func TestLaws(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		flag := func() bool { return rapid.Bool().Draw(t, "flag") }
		codec := ax25.Codec{FCS: flag(), Modulo128: flag()}
		f := &ax25.Frame{
			Destination: drawAddress(t), Source: drawAddress(t), Command: flag(), Response: flag(), PollFinal: flag(),
			Type: rapid.SampledFrom([]ax25.Type{ax25.I, ax25.RR, ax25.SREJ, ax25.UI, ax25.XID}).Draw(t, "type"),
			Info: testkit.Bytes(t, 0, 30),
		}
		for range rapid.IntRange(0, 8).Draw(t, "digipeaters") {
			f.Digipeaters = append(f.Digipeaters, ax25.Digipeater{Address: drawAddress(t), Repeated: flag()})
		}
		if f.Type == ax25.I {
			f.NS, f.NR, f.PID = rapid.ByteMax(7).Draw(t, "ns"), rapid.ByteMax(7).Draw(t, "nr"), rapid.Byte().Draw(t, "pid")
		}
		b := testkit.Must(codec.Append(nil, f))
		testkit.Equal(t, testkit.Must(codec.Decode(b)), f)
		b[rapid.IntRange(0, len(b)-1).Draw(t, "at")] = rapid.Byte().Draw(t, "byte")
		checkBytes(t, codec, b)
	})
}

func checkBytes(t testkit.T, codec ax25.Codec, b []byte) {
	if f, err := codec.Decode(b); !testkit.Refused(t, err) {
		testkit.Equal(t, testkit.Must(codec.Append(nil, f)), b)
		testkit.Equal(t, testkit.Must(ax25.ParseMonitor(f.String())).Info, f.Info)
	}
}

func TestNoAllocations(t *testing.T) {
	b := testkit.Hex(openHeader + "40404040404061 03 f0 0102")
	var f ax25.Frame
	var out []byte
	testkit.NoAllocs(t, func() {
		testkit.OK(t, f.UnmarshalBinary(b))
		out = testkit.Must(f.AppendBinary(out[:0]))
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(testkit.Hex(openHeader+"824040404040e1 03 f0 0102"), false, false)
	f.Fuzz(func(t *testing.T, b []byte, fcs, modulo128 bool) {
		checkBytes(t, ax25.Codec{FCS: fcs, Modulo128: modulo128}, b)
	})
}

func FuzzParseMonitor(f *testing.F) {
	f.Add("UOSAT3-11>TLM,A*,B<0x20>C <I S3 R5 P>:hi<0x0d>")
	f.Fuzz(func(t *testing.T, text string) {
		if frame, err := ax25.ParseMonitor(text); !testkit.Refused(t, err) {
			testkit.Equal(t, testkit.Must(ax25.ParseMonitor(frame.String())), frame)
		}
	})
}
