package xtce_test

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/xtce"
)

func demoSat() satcodec.Satellite {
	return testkit.Must(xtce.Load(os.DirFS("../../examples/mission"), "demosat.xml"))
}

func arguments(line string) map[string]string {
	all := map[string]string{}
	for _, pair := range strings.Fields(line) {
		name, value, _ := strings.Cut(pair, "=")
		all[name] = value
	}
	return all
}

func TestCommandsAreDescribed(t *testing.T) {
	s := demoSat()
	get, set := commandNamed(t, s, "GetStatus"), commandNamed(t, s, "SetHeater")
	testkit.Equal(t, []bool{get.Repeatable, set.Repeatable, set.LacksLength, s.SpacePackets}, []bool{true, false, true, true})
	testkit.Equal(t, append(set.Replies, set.Summary), []string{"Status", "Sets the battery's heater"})
	testkit.Equal(t, set.Arguments, []satcodec.Argument{
		{
			Name: "mode", Kind: satcodec.StateArgument, Optional: true, Default: "AUTO", Min: math.Inf(-1), Max: math.Inf(1),
			States: []satcodec.State{{Raw: 0, Name: "OFF"}, {Raw: 1, Name: "AUTO"}},
		},
		{Name: "target", Kind: satcodec.NumberArgument, Unit: satcodec.Celsius, Min: -10, Max: 30},
	})
}

func TestPacketsGoToTelemetryOrToACommand(t *testing.T) {
	s := demoSat()
	for packet, want := range map[string]string{
		"0064 c000 0003 1ce8 01 78": "Status", "1065 c000 0000 01": "GetStatus", "1065 c005 0002 02 01 78": "SetHeater",
	} {
		m := decode(t, s, testkit.Hex(packet))
		testkit.Equal(t, m.Type(), want)
		roundTrips(t, s, m, testkit.Hex(packet))
	}
	testkit.Fails(t, testkit.Err(s.Decode(testkit.Hex("0063 c000 0000 01"))), satcodec.ErrUnknown, "APID 99", "abstract container Packet")
	testkit.Equal(t, decode(t, s, s.Seal(testkit.Hex("1065 c000 0000 02 01 78 99 99"))).Type(), "SetHeater")
	testkit.Equal(t, len(s.Messages()), len(s.Types()))
	testkit.Equal(t, s.Definition.Evidence(testkit.Hex("1065 c000 0000 01")), 0)

	inAX25 := testkit.Hex(testkit.BeaconHeader + "0064 c000 0003 1ce8 01 78")
	r, err := detect.Decoder{Set: testkit.Must(detect.NewSet(s))}.Decode(inAX25)
	testkit.OK(t, err)
	testkit.Equal(t, r.Envelope.AX25.Source.String()+" "+r.Message.Type(), "MYSAT1 Status")
}

// commands has one command for each kind of argument. Each starts with its own number.
func commands() string {
	const sized = `<SizeInBits><DynamicValue><ArgumentInstanceRef argumentRef="n"/><LinearAdjustment slope="8"/></DynamicValue></SizeInBits>`
	types := `<IntegerArgumentType name="small"><IntegerDataEncoding/><ValidRange minExclusive="0" maxInclusive="3"/></IntegerArgumentType>
<IntegerArgumentType name="huge"><IntegerDataEncoding sizeInBits="64"/></IntegerArgumentType>
<FloatArgumentType name="real"><FloatDataEncoding><DefaultCalibrator>` + doubling + `</DefaultCalibrator></FloatDataEncoding></FloatArgumentType>
<FloatArgumentType name="counted"><IntegerDataEncoding><DefaultCalibrator>` + doubling + `</DefaultCalibrator></IntegerDataEncoding>
 <ValidRangeSet validRangeAppliesToCalibrated="false"><ValidRange maxExclusive="5"/><ValidRange minInclusive="200"/></ValidRangeSet></FloatArgumentType>
<BooleanArgumentType name="flag" oneStringValue="ON"><IntegerDataEncoding/></BooleanArgumentType>
<BooleanArgumentType name="word" oneStringValue="yes"><StringDataEncoding>` + fourBytes + `</StringDataEncoding></BooleanArgumentType>
<StringArgumentType name="text"><StringDataEncoding>` + fourBytes + `</StringDataEncoding><SizeRangeInCharacters minInclusive="2"/></StringArgumentType>
<StringArgumentType name="led"><StringDataEncoding><Variable maxSizeInBits="32"><LeadingSize/></Variable></StringDataEncoding></StringArgumentType>
<BinaryArgumentType name="sized"><BinaryDataEncoding>` + sized + `</BinaryDataEncoding></BinaryArgumentType>
<BinaryArgumentType name="open"><AncillaryDataSet><AncillaryData name="Yamcs">maxLength=2</AncillaryData></AncillaryDataSet><BinaryDataEncoding/></BinaryArgumentType>
<AbsoluteTimeArgumentType name="time"><Encoding><IntegerDataEncoding sizeInBits="32"/></Encoding><ReferenceTime><Epoch>GPS</Epoch></ReferenceTime></AbsoluteTimeArgumentType>
<AggregateArgumentType name="row"><MemberList><Member name="m" typeRef="mode" initialValue="SAFE"/><Member name="n" typeRef="u8"/><Member name="v" typeRef="values"/></MemberList></AggregateArgumentType>
<BinaryArgumentType name="odd"><BinaryDataEncoding><ToBinaryTransformAlgorithm/></BinaryDataEncoding></BinaryArgumentType>` +
		strings.ReplaceAll(array("values", "u8", dynamic("n", `intercept="-1"`))+array("rows", "row", "<FixedValue>1</FixedValue>"), "ArrayParameter", "ArrayArgument")
	var all strings.Builder
	for i, list := range []string{"x:small", "x:huge", "x:real", "x:counted", "x:flag y:word", "x:text", "x:led", "n:small x:sized", "x:open y:u8", "x:time", "x:rows", "x:odd", "x:mode y:u8"} {
		var declared, placed string
		for _, argument := range strings.Fields(list) {
			name, ref, _ := strings.Cut(argument, ":")
			condition := ""
			if list == "x:mode y:u8" && name == "y" {
				condition = "<IncludeCondition>" + equals("x", "BUSY") + "</IncludeCondition>"
			}
			declared += fmt.Sprintf(`<Argument name=%q argumentTypeRef=%q/>`, name, ref)
			placed += fmt.Sprintf(`<ArgumentRefEntry argumentRef=%q>%s</ArgumentRefEntry>`, name, condition)
		}
		fmt.Fprintf(&all, `<MetaCommand name="c%d"><ArgumentList>%s</ArgumentList><CommandContainer name="k%[1]d"><EntryList>%[3]s</EntryList><BaseContainer containerRef="Head">`+
			`<RestrictionCriteria>%[4]s</RestrictionCriteria></BaseContainer></CommandContainer></MetaCommand>`, i, declared, placed, equals("h.a", fmt.Sprint(i)))
	}
	header := `<AggregateParameterType name="head"><MemberList><Member name="a" typeRef="u8"/><Member name="b" typeRef="u8" initialValue="0xc0"/></MemberList></AggregateParameterType>`
	containers := container("Inner", "h") + `<SequenceContainer name="Head" abstract="true">` + entries(`<ContainerRefEntry containerRef="Inner"/>`) + `</SequenceContainer>`
	return strings.Replace(database(modeType+header, "h:head", containers), "</x:SpaceSystem>",
		"<CommandMetaData><ArgumentTypeSet>"+types+"</ArgumentTypeSet><MetaCommandSet>"+all.String()+"</MetaCommandSet></CommandMetaData></x:SpaceSystem>", 1)
}

func TestArgumentsGiveTheirBytes(t *testing.T) {
	s := define(t, commands())
	for line, want := range map[string]string{
		"c0 x=0x3": "03", "c1 x=18446744073709551615": "ffffffffffffffff", "c2 x=3": "3fc00000", "c3 x=8.4": "04", "c3 x=500": "fa",
		"c4 x=on y=true": "01 79657300", "c4 x=false y=yes": "00 79657300", "c5 x=hé": "68c3a900", "c6 x=ab": "0002 6162",
		"c7 x=0xABcd": "02 abcd", "c8 x=abcd y=1": "abcd 01", "c9 x=2020-01-01T00:00:00.123Z": "4b36a392",
		`c10 x=[{"v":[7,8]},{"m":4,"n":0,"v":[]}]`: "01 02 0708 04 00", "c12 x=SAFE": "01", "c12 x=4 y=9": "04 09",
	} {
		t.Run(line, func(t *testing.T) {
			name, rest, _ := strings.Cut(line, " ")
			m, err := commandNamed(t, s, name).Build(arguments(rest))
			testkit.OK(t, err)
			frame := encode(t, m)
			testkit.Equal(t, frame[1:], testkit.Hex("c0"+want))
			testkit.Equal(t, fmt.Sprint("c", frame[0]), name)
			testkit.Equal(t, testkit.Lines(decode(t, s, frame)), testkit.Lines(m))
		})
	}
}

func TestArgumentsAreRefusedWithTheirNamesAndWhatIsAllowed(t *testing.T) {
	s := define(t, commands())
	for line, want := range map[string]string{
		"c0 x=0":              "c0: x: out of range: found 0, want above 0 and at most 3",
		"c0 x=1.5":            "c0: x: out of range: found 1.5, want a whole number",
		"c0 x=one":            `c0: x: out of range: found "one"`,
		"c0 ":                 "c0: x: bad syntax: found no value",
		"c0 x=1 z=2":          `the argument "z", want one of h, x`,
		"c1 x=-1":             "c1: x: out of range: found -1, want 0 to 18446744073709551615",
		"c2 x=NaN":            "any number",
		"c3 x=10":             "want 0 to 8 or 400 to 510",
		"c3 x=600":            "c3: x: out of range",
		"c4 x=2 y=yes":        "one of False, ON",
		"c4 x=1 y=maybe":      "one of False, yes",
		"c5 x=a":              "a size of 1, want at least 2",
		"c5 x=abcde":          "at most 4 bytes",
		"c6 x=abc":            "c6: x: out of range: found 3 bytes, want at most 2",
		"c7 x=01020304":       "c7: n: out of range: found 4",
		"c7 n=1 x=0102":       "found 2 bytes, want 1",
		"c7 x=xyz":            "bytes in hex",
		"c8 x=010203 y=1":     "at most 2",
		"c9 x=soon":           "a time",
		"c10 x=7":             "a JSON array, each item a JSON object of m, n, v",
		`c10 x=[{"w":1}]`:     `x[0]: unknown: found the member "w"`,
		`c10 x=[{"v":[]}]`:    "found 1 item, want 2",
		`c10 x=[{"m":"4"},3]`: "x[0].m: out of range",
		"c11 ":                "an encoding that is an algorithm (sat.xml:",
		"c12 x=2":             "one of SAFE, BUSY",
		"c12 x=BUSY":          "c12: y: bad syntax: found no value",
		"c12 x=SAFE y=1":      "its condition is false",
	} {
		t.Run(line, func(t *testing.T) {
			name, rest, _ := strings.Cut(line, " ")
			_, err := commandNamed(t, s, name).Build(arguments(rest))
			testkit.MustRefuse(t, err)
			testkit.Contains(t, err.Error(), want)
		})
	}
}
