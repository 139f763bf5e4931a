package xtce_test

import (
	"fmt"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// commandDatabase has one command, c, with some arguments and entries, and each part on a line of its own.
func commandDatabase(types, arguments, entries string) string {
	return `<SpaceSystem name="Sat"><CommandMetaData>` +
		"\n<ArgumentTypeSet>" + types + "</ArgumentTypeSet>" +
		"\n" + `<MetaCommandSet><MetaCommand name="c"><ArgumentList>` + arguments + "</ArgumentList>" +
		"\n" + `<CommandContainer name="k"><EntryList>` + entries + "</EntryList></CommandContainer>" +
		"</MetaCommand></MetaCommandSet></CommandMetaData></SpaceSystem>"
}

const (
	argumentX = `<Argument name="x" argumentTypeRef="t"/>`
	entryX    = `<ArgumentRefEntry argumentRef="x"/>`
)

// commandOf returns a command that is one argument x, of a type of some kind.
func commandOf(t *testing.T, kind, inner string) satcodec.Command {
	t.Helper()
	typ := fmt.Sprintf(`<%sArgumentType name="t">%s</%[1]sArgumentType>`, kind, inner)
	return commandNamed(t, define(t, commandDatabase(typ, argumentX, entryX)), "c")
}

func encodedAs(attributes, calibrator string) string {
	return "<IntegerDataEncoding " + attributes + "><DefaultCalibrator>" + calibrator + "</DefaultCalibrator></IntegerDataEncoding>"
}

func valid(attributes string) string { return "<ValidRange " + attributes + "/>" }

// halves gives the count 80 the value 0, and 140 the value 30.
const halves = `<PolynomialCalibrator><Term coefficient="-40" exponent="0"/><Term coefficient="0.5" exponent="1"/></PolynomialCalibrator>`

func TestRoundingStaysInsideTheValidRange(t *testing.T) {
	const tenths = `<MathOperationCalibrator><ThisParameterOperand/><ValueOperand>0.1</ValueOperand><Operator>*</Operator></MathOperationCalibrator>`
	open := valid(`minExclusive="0" maxExclusive="30"`)
	for name, c := range map[string]struct{ inner, x, want string }{
		"above an excluded end":       {encodedAs("", halves) + open, "0.1", "51"},
		"below an excluded end":       {encodedAs("", halves) + open, "29.9", "8b"},
		"an end between two counts":   {encodedAs("", halves) + valid(`maxInclusive="29.8"`), "29.8", "8b"},
		"an end that floats overstep": {encodedAs("", tenths) + valid(`maxInclusive="0.3"`), "0.3", "03"},
		"BCD":                         {integer(`encoding="packedBCD"`) + open, "29.9", "29"},
		"a float at an excluded end":  {"<FloatDataEncoding/>" + open, "29.9999999999", "41efffff"},
		"a float at an included end":  {"<FloatDataEncoding/>" + valid(`maxInclusive="0.1"`), "0.1", "3dcccccd"},
	} {
		t.Run(name, func(t *testing.T) {
			m, err := commandOf(t, "Float", c.inner).Build(map[string]string{"x": c.x})
			testkit.OK(t, err)
			testkit.Equal(t, encode(t, m), testkit.Hex(c.want))
		})
	}
	t.Run("no count inside", func(t *testing.T) {
		narrow := commandOf(t, "Float", encodedAs("", halves)+valid(`minInclusive="0.1" maxInclusive="0.4"`))
		testkit.Fails(t, testkit.Err(narrow.Build(arguments("x=0.2"))), satcodec.ErrRange, "no count in the valid range")
	})
}

func TestListsAndErrorsSayWhatIsAllowed(t *testing.T) {
	const (
		falling = `<SplineCalibrator><SplinePoint raw="10" calibrated="100"/><SplinePoint raw="20" calibrated="150"/>` +
			`<SplinePoint raw="100" calibrated="-30"/></SplineCalibrator>`
		square   = `<PolynomialCalibrator><Term coefficient="1" exponent="2"/></PolynomialCalibrator>`
		inCounts = `validRangeAppliesToCalibrated="false" minExclusive="79" maxInclusive="140"`
		seconds  = `<Encoding><IntegerDataEncoding sizeInBits="16"/></Encoding><ReferenceTime><Epoch>2020-01-01</Epoch></ReferenceTime>`
	)
	twoRanges := "<ValidRangeSet>" + valid(`maxInclusive="3"`) + valid(`minInclusive="200"`) + "</ValidRangeSet>"
	for name, c := range map[string]struct{ kind, inner, x, listed, wanted string }{
		"sign and magnitude": {"Integer", integer(`encoding="signMagnitude"`), "200", "from -127 to 127", "want -127 to 127"},
		"BCD":                {"Integer", integer(`encoding="packedBCD" sizeInBits="16"`), "10000", "from 0 to 9999", "want 0 to 9999"},
		"a short float":      {"Float", `<FloatDataEncoding sizeInBits="16"/>`, "70000", "from -65504 to 65504", "want -65504 to 65504"},
		"a spline":           {"Float", encodedAs("", falling), "160", "from -30 to 150", "want -30 to 150"},
		"a parabola":         {"Float", encodedAs(`encoding="signed"`, square), "20000", "a number", "want 0 to 16384"},
		"a range of counts":  {"Float", encodedAs("", halves) + valid(inCounts), "31", "from 0 to 30", "want 0 to 30"},
		"excluded ends":      {"Float", encodedAs("", halves) + valid(`minExclusive="0" maxExclusive="30"`), "0", "above 0 and below 30", "above 0 and below 30"},
		"an integer's":       {"Integer", integer("") + valid(`minExclusive="0" maxExclusive="30"`), "30", "from 1 to 29", "below 30"},
		"two ranges":         {"Integer", integer("") + twoRanges, "4", "from 0 to 255: only 0 to 3 or 200 to 255", "want 0 to 3 or 200 to 255"},
		"bytes":              {"Binary", "<BinaryDataEncoding><SizeInBits><FixedValue>24</FixedValue></SizeInBits></BinaryDataEncoding>", "01", "exactly 3 bytes", "3 bytes"},
		"a time":             {"AbsoluteTime", seconds, "1970-01-01T00:00:00Z", "a time", "from 2020-01-01T00:00:00Z to 2020-01-01T18:12:15Z"},
	} {
		t.Run(name, func(t *testing.T) {
			command := commandOf(t, c.kind, c.inner)
			testkit.Contains(t, command.Arguments[0].Allowed()+": "+command.Arguments[0].Summary, c.listed)
			testkit.Fails(t, testkit.Err(command.Build(map[string]string{"x": c.x})), satcodec.ErrRange, c.wanted)
		})
	}
}
