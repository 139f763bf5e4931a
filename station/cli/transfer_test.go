package cli

import (
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// Four TM frames hold a long packet and a short one.
const (
	tmFirst     = "2f6300001800002ac001001300010203040501040000119d\n"
	tmSecond    = "2f6301011fff060708090a0b0c0d0e0f101101040000ec3b\n"
	tmRest      = "2f63020218021213002ac0020000ff07ffc001040000d25a\n2f6303031fff0000085555555555555555550104000039ab\n"
	tmFrames    = tmFirst + tmSecond + tmRest
	longPacket  = "002ac0010013000102030405060708090a0b0c0d0e0f10111213\n"
	shortPacket = "002ac0020000ff\n"
)

func TestTransferFramesGivePackets(t *testing.T) {
	const checked = "frames -transfer tm -fecf"
	inBinary := func(lines string) string { return string(testkit.Hex(lines)) }
	for name, c := range map[string]struct {
		in, line string
		code     int
		out, err string
	}{
		"all":             {tmFrames, checked, exitOK, longPacket + shortPacket, "2 packets written, 0 failed\n       4  frames on spacecraft 758 channel 1, 0 missed\n"},
		"a lost frame":    {tmFirst + tmRest, checked, exitOK, shortPacket, "3  frames on spacecraft 758 channel 1, 1 missed"},
		"a copy":          {tmFirst + tmSecond + tmSecond + tmRest, checked, exitOK, longPacket + shortPacket, "0 missed, 1 repeated"},
		"a damaged frame": {strings.Replace(tmFrames, "ec3b", "ec3c", 1), checked, exitFailed, shortPacket, "stdin:2: tm: FECF at offset 22: bad checksum"},
		"a cut packet":    {tmFirst, checked, exitOK, "", "12 bytes on spacecraft 758 channel 1 at the end of the input, want 26\nthe transfer frames held no whole packet"},
		"a wrong pointer": {"2f6200001830aa\n", "frames -transfer tm", exitFailed, "", "FirstHeader at offset 4"},
		"no -fecf":        {tmFirst, "frames -transfer tm", exitOK, "", "without -fecf"},
		"the other kind":  {tmFirst, "frames -transfer aos", exitFailed, "", "TM frames have 0"},
		"end to end":      {inBinary(tmFrames), checked + " -frame-size 24", exitOK, longPacket + shortPacket, "0 missed"},
		"no size":         {inBinary(strings.Repeat(tmFrames, 30)), "frames -transfer tm", exitFailed, "", "needs their size"},
		"packets":         {inBinary(longPacket + shortPacket), "frames -from packets", exitOK, longPacket + shortPacket, "2 packets written"},
		"no -transfer":    {"", "frames -ocf", exitMisuse, "", "need -transfer"},
		"both":            {"", checked + " -from packets", exitMisuse, "", "a file of packets"},
	} {
		t.Run(name, func(t *testing.T) {
			o := call(c.in, c.line)
			testkit.Contains(t, o.err, c.err)
			testkit.Equal(t, o.out, c.out)
			testkit.Equal(t, o.code, c.code)
		})
	}
}

func TestAPacketGoesOnFromFileToFile(t *testing.T) {
	folder := testkit.Folder(t, map[string]string{"1.hex": tmFirst, "2.hex": tmSecond, "3.hex": tmRest})
	testkit.Equal(t, must(t, "", "frames -transfer tm -fecf", folder), longPacket+shortPacket)
}

func TestInspectShowsEachFrameAndThenItsPackets(t *testing.T) {
	for _, format := range []string{"text", "json"} {
		out := must(t, tmFrames, "inspect -transfer tm -fecf -format", format)
		testkit.Equal(t, strings.Count(out, "TM frame"), 4)
		testkit.Equal(t, strings.Count(out, "Space packet"), 2)
	}
	testkit.Contains(t, must(t, "6ac1000001000000 fd03aa 01040000", "inspect -transfer aos -ocf"), "AOS frame", "CLCW", "Encapsulation packet")
}

func TestPacketsAreDecoded(t *testing.T) {
	path := file(t, "mine.ksy", "meta: {id: mine}\nseq: [{size: 6}, {id: first, type: u1}, {size-eos: true}]")
	testkit.Equal(t, must(t, tmFrames, "decode -transfer tm -fecf -columns name,value -field first -define", path), "name,value\nfirst,0\nfirst,255\n")
	testkit.Contains(t, must(t, tmFrames, "report -transfer tm -fecf -define", path), "first")
}
