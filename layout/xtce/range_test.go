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
