package inspect_test

import (
	"strings"
	"testing"

	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/inspect"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/internal/transfer"
)

// oneLine returns layers as text, with single spaces.
func oneLine(layers inspect.Layers) string { return strings.Join(strings.Fields(layers.String()), " ") }

func withFECF(text string) []byte { return transfer.AppendFECF(testkit.Hex(text), 0) }

func TestTransferFramesAreToldByTheirChecks(t *testing.T) {
	inCLTU := func(text string) []byte { return testkit.Must(tc.CLTU{}.Encode(testkit.Hex(text))) }
	for name, c := range map[string]struct {
		frame []byte
		words []string
	}{
		"TM": {testkit.Hex("2f63020218021213002ac0020000ff07ffc001040000d25a"), []string{
			"TM frame: proven", "spacecraft 758 virtual channel 1", "first header 2", "CLCW COP 1 virtual channel 1", "hex 1213", "APID 42", "hex 07ffc0",
		}},
		"idle TM":        {withFECF("003f00009ffe 0105 000102 90000000"), []string{"secondary header 05", "only idle data", "OCF hex 90000000", "hex 000102"}},
		"TM with sync":   {withFECF("003f00004000 0102 0100c000"), []string{"sync flag set", "no RF yes", "hex 0102"}},
		"AOS":            {testkit.Hex("6ac10000010007ff060708090a0b0c0d0e0f1011de04"), []string{"AOS frame: proven", "spacecraft 171", "channel count 1", "a packet goes on"}},
		"encapsulation":  {withFECF("6ac1000001c3 0000 fd03aa e0e0"), []string{"count cycle 3 replay yes", "protocol 7 header fd03", "hex e0e0"}},
		"TC":             {testkit.Hex("207b001717c1000102030405060708090a0b0c0d0e0f0def"), []string{"TC frame: proven", "type BD sequence number 23", "hex c10001"}},
		"a packet in TC": {withFECF("007b000d00 182ac0020000ff"), []string{"type AD", "APID 42"}},
		"a segment":      {withFECF("007b000e00 c1 182ac0020000ff"), []string{"MAP 1", "APID 42"}},
		"randomized CLTU": {testkit.Hex("5555 eb90cf429e5d68e953a881555555555555acc5c5c5c5c5c5c579 aa"), []string{
			"CLTU: proven", "corrected bits 1 randomized yes", "TC frame: proven", "type BC", "command Unlock",
		}},
		"plain CLTU":       {inCLTU("307b080700820009"), []string{"randomized no", "TC frame: only fits", "Set V(R) to 9"}},
		"CLTU of no frame": {inCLTU("66"), []string{"CLTU: proven", "hex 66555555555555"}},
	} {
		t.Run(name, func(t *testing.T) { testkit.Contains(t, oneLine(inspect.Frame(c.frame)), c.words...) })
	}
}

func TestOtherFramesWithTheSameCRCAreNoTransferFrames(t *testing.T) {
	for _, text := range []string{"1801c01600062f11010000", "0102030405060708", "6ac1000001000100aabb", "c0010203040506"} {
		testkit.Lacks(t, oneLine(inspect.Frame(withFECF(text))), " frame:")
	}
}

func TestFramesOfAKnownKind(t *testing.T) {
	text := oneLine(inspect.TM(tm.Codec{}, testkit.Hex("2f6200001800 002ac0020000ff")))
	testkit.Contains(t, text, "TM frame: only fits", "first header 0")
	testkit.Lacks(t, text, "APID")
	text = oneLine(inspect.AOS(aos.Codec{InsertSize: 1}, testkit.Hex("6ac100000100 ee 0009 aabb")))
	testkit.Contains(t, text, "insert zone ee", "9, past the end", "hex aabb")
	testkit.Equal(t, inspect.TM(tm.Codec{}, []byte{1})[0].Name, "Data")
	testkit.Equal(t, inspect.AOS(aos.Codec{}, testkit.Hex("6ac100000100"))[0].Name, "Data")
	testkit.Equal(t, inspect.Packet(testkit.Hex("002ac0020001ff"))[0].Name, "Data")
}

func FuzzTransfer(f *testing.F) {
	f.Add(testkit.Hex("2f63020218021213002ac0020000ff07ffc001040000"))
	f.Add(testkit.Hex("007b000e00 c1 182ac0020000ff"))
	f.Fuzz(func(t *testing.T, b []byte) {
		frame := transfer.AppendFECF(b, 0)
		cltu := testkit.Must(tc.CLTU{}.Encode(frame))
		for _, layers := range []inspect.Layers{inspect.Frame(frame), inspect.Frame(cltu), inspect.TM(tm.Codec{}, frame), inspect.AOS(aos.Codec{}, frame)} {
			testkit.AtLeast(t, len(layers), 1)
			testkit.Lacks(t, layers.String(), "\x1b")
		}
	})
}
