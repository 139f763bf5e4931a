package stranger

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// The last two bytes are Fletcher's checksum, worked out by another program.
var opcodeExamples = []example{
	{"opcode", "Heater", testkit.Hex(direct + "1102 10 32 dcbf"), []string{"Counter 258", "Duty 50 %"}},
	{"opcode behind a path", "Heater", testkit.Hex(viaWIDE + "1fff 10 00 40f2"), []string{"Counter 4095", "Duty 0 %"}},
	{"another opcode of that size", "Remark", testkit.Hex(direct + "1102 11 7e 2b0d"), []string{"Counter 258", "Line"}},
	{"a constant behind a text", "Remark", testkit.Hex(viaWIDE + "1102 11 6869 7e 6a38"), []string{"Counter 258", "Line hi"}},
	{"only a constant", "Ping", testkit.Hex("3412 7a46"), nil},
}

func TestOpcodes(t *testing.T) {
	testExamples(t, WithOpcodes(), opcodeExamples)
	testLaws(t, WithOpcodes())
}

func FuzzOpcodes(f *testing.F) { fuzzDecode(f, WithOpcodes(), opcodeExamples) }

func TestAWrongConstantIsRefused(t *testing.T) {
	for content, want := range map[string]string{
		"2102 11 6869 7e": "Remark at offset 23: bad syntax: found 0x2, want 0x1",
		"1102 12 6869 7e": "Remark at offset 25: bad syntax: found 0x12, want 0x11",
		"1102 11 6869 7f": "Remark at offset 28: bad syntax: found 0x7F, want 0x7E",
	} {
		t.Run(content, func(t *testing.T) {
			frame := summedFraming.Seal(testkit.Hex(viaWIDE + content + "0000"))
			testkit.Fails(t, testkit.Err(WithOpcodes().Decode(frame)), satcodec.ErrSyntax, want)
		})
	}
}

func TestDetectionReportsAWrongChecksumOfOnesOwn(t *testing.T) {
	testkit.Contains(t, command(WithOpcodes(), "34127a47", "decode"), "stranger: Checksum at offset 2: bad checksum: found 0x7A47, want 0x7A46")
}
