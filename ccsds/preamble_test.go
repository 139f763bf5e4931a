package ccsds_test

import (
	"io"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestPreambles(t *testing.T) {
	cds, b := ccsds.CDSCodec{Preamble: true}, testkit.Hex("4066d80277103f")
	code := testkit.Must(cds.Decode(b))
	testkit.Equal(t, code, ccsds.CDS{Day: 0x66D8, Millisecond: 0x0277103F})
	testkit.Equal(t, testkit.Must(cds.Append(nil, code)), b)
	cds.Epoch = time.Unix(0, 0)
	testkit.Fails(t, testkit.Err(cds.Decode(b)), satcodec.ErrSyntax, "found 0x40, want 0x48")
	cds.LongDay, cds.SubmillisecondSize = true, 4
	testkit.Equal(t, testkit.Must(cds.Append(nil, code))[0], 0x4E)

	for want, cuc := range map[string]ccsds.CUCCodec{
		"1e 00000001 0002": {SecondsSize: 4, FractionSize: 2}, "af24 0000000001 00000002": {Epoch: time.Unix(0, 0), SecondsSize: 5, FractionSize: 4},
	} {
		cuc.Preamble = true
		testkit.Equal(t, testkit.Must(cuc.Append(nil, ccsds.CUC{Seconds: 1, Fraction: 2})), testkit.Hex(want))
		testkit.Equal(t, testkit.Must(cuc.Decode(testkit.Hex(want))), ccsds.CUC{Seconds: 1, Fraction: 2})
	}
}

func TestReaderGoesOnAfterADeadline(t *testing.T) {
	r := ccsds.NewReader(testkit.Stalling(testkit.Hex("0801c0000001 aabb 0801c0010000 cc")))
	for _, want := range []string{"aabb", "cc"} {
		testkit.Equal(t, testkit.Must(testkit.Patiently(r.Next)).Data, testkit.Hex(want))
	}
	testkit.Is(t, testkit.Err(testkit.Patiently(r.Next)), io.EOF)
}
