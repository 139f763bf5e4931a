package xtce_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/xtce"
)

// byteType is the type u8, which every database of the tests has.
const byteType = `<IntegerParameterType name="u8"><IntegerDataEncoding/></IntegerParameterType>`

// database returns a file with each part on a line of its own, from line 2. A parameter is NAME:TYPE, or XML.
func database(types, parameters, containers string) string {
	var set strings.Builder
	for _, p := range strings.Split(parameters, ",") {
		if name, ref, isShort := strings.Cut(strings.TrimSpace(p), ":"); isShort {
			p = fmt.Sprintf(`<Parameter name=%q parameterTypeRef=%q/>`, name, ref)
		}
		set.WriteString(p)
	}
	return `<x:SpaceSystem name="Sat" xmlns:x="urn:any"><TelemetryMetaData>` +
		"\n<ParameterTypeSet>" + byteType + types + "</ParameterTypeSet>" +
		"\n<ParameterSet>" + set.String() + "</ParameterSet>" +
		"\n<ContainerSet>" + containers + "</ContainerSet></TelemetryMetaData></x:SpaceSystem>"
}

// entries returns a list of entries. A word is a parameter's name, and anything after | is XML.
func entries(list ...string) string {
	xml := "<EntryList>"
	for _, entry := range list {
		name, inner, _ := strings.Cut(entry, "|")
		if strings.HasPrefix(entry, "<") {
			xml += entry
		} else {
			xml += fmt.Sprintf(`<ParameterRefEntry parameterRef=%q>%s</ParameterRefEntry>`, name, inner)
		}
	}
	return xml + "</EntryList>"
}

func container(name string, list ...string) string {
	return fmt.Sprintf(`<SequenceContainer name=%q>%s</SequenceContainer>`, name, entries(list...))
}

func derived(name, base, criteria string, list ...string) string {
	restriction := fmt.Sprintf(`<BaseContainer containerRef=%q><RestrictionCriteria>%s</RestrictionCriteria></BaseContainer>`, base, criteria)
	return fmt.Sprintf(`<SequenceContainer name=%q>%s%s</SequenceContainer>`, name, entries(list...), restriction)
}

func equals(parameter, value string) string {
	return fmt.Sprintf(`<Comparison parameterRef=%q value=%q/>`, parameter, value)
}

func dynamic(parameter, adjustment string) string {
	return fmt.Sprintf(`<DynamicValue><ParameterInstanceRef parameterRef=%q/><LinearAdjustment %s/></DynamicValue>`, parameter, adjustment)
}

func array(name, item, last string) string {
	return fmt.Sprintf(`<ArrayParameterType name=%q arrayTypeRef=%q><DimensionList><Dimension><StartingIndex><FixedValue>0</FixedValue>`+
		`</StartingIndex><EndingIndex>%s</EndingIndex></Dimension></DimensionList></ArrayParameterType>`, name, item, last)
}

func location(from string, bits int) string {
	return fmt.Sprintf(`|<LocationInContainerInBits referenceLocation=%q><FixedValue>%d</FixedValue></LocationInContainerInBits>`, from, bits)
}

func loadText(text string) (satcodec.Satellite, error) {
	return xtce.Load(fstest.MapFS{"sat.xml": {Data: []byte(text)}}, "sat.xml")
}

func define(t testkit.T, text string) satcodec.Satellite {
	t.Helper()
	s, err := loadText(text)
	testkit.OK(t, err)
	return s
}

// ofType returns a database whose packet is one parameter x, of a type of some kind.
func ofType(kind, attributes, inner string) string {
	typ := fmt.Sprintf(`<%sParameterType name="t" %s>%s</%[1]sParameterType>`, kind, attributes, inner)
	return database(typ, "x:t", container("P", "x"))
}

func integer(attributes string) string { return "<IntegerDataEncoding " + attributes + "/>" }

func calibrated(calibrator string) string {
	return ofType("Float", "", "<IntegerDataEncoding><DefaultCalibrator>"+calibrator+"</DefaultCalibrator></IntegerDataEncoding>")
}

func spline(attributes string) string {
	return calibrated(`<SplineCalibrator ` + attributes + `><SplinePoint raw="20" calibrated="3"/><SplinePoint raw="10" calibrated="1"/></SplineCalibrator>`)
}

func text(attributes, size string) string {
	return ofType("String", "", "<StringDataEncoding "+attributes+">"+size+"</StringDataEncoding>")
}

func clock(scaling, epoch string) string {
	return ofType("AbsoluteTime", "", "<Encoding "+scaling+">"+integer(`sizeInBits="32"`)+"</Encoding><ReferenceTime><Epoch>"+epoch+"</Epoch></ReferenceTime>")
}

const (
	fourBytes = "<SizeInBits><Fixed><FixedValue>32</FixedValue></Fixed></SizeInBits>"
	modes     = `<EnumerationList><Enumeration value="1" label="SAFE"/><Enumeration value="4" maxValue="7" label="BUSY"/></EnumerationList>`
	modeType  = `<EnumeratedParameterType name="mode"><IntegerDataEncoding/>` + modes + `</EnumeratedParameterType>`
	pairType  = `<AggregateParameterType name="pair"><MemberList><Member name="a" typeRef="u8"/><Member name="b" typeRef="u8"/></MemberList></AggregateParameterType>`
	doubling  = `<PolynomialCalibrator><Term coefficient="2" exponent="1"/></PolynomialCalibrator>`
)

// A feature is a database, a packet of it, and its type and readings as they print, with | between.
type feature struct{ name, database, packet, readings string }

var features = []feature{
	{"signed", ofType("Integer", "", integer(`sizeInBits="12" encoding="signed"`)+`<UnitSet><Unit>m</Unit><Unit power="-1">s</Unit></UnitSet>`), "ffe7", "P|x -2 m s^-1"},
	{"little-endian", ofType("Integer", "", integer(`sizeInBits="24" byteOrder="leastSignificantByteFirst"`)), "010203", "P|x 197121"},
	{"sign and magnitude", ofType("Integer", "", integer(`encoding="signMagnitude"`)), "85", "P|x -5"},
	{"ones' complement", ofType("Integer", "", integer(`encoding="onesComplement"`)), "fa", "P|x -5"},
	{"BCD", ofType("Integer", "", integer(`sizeInBits="16" encoding="BCD"`)), "0402", "P|x 42"},
	{"bad BCD", ofType("Integer", "", integer(`encoding="packedBCD"`)), "4a", "P|x raw 74"},
	{"double", ofType("Float", "", `<FloatDataEncoding sizeInBits="64"/>`), "c004000000000000", "P|x -2.5"},
	{"half", ofType("Float", "", `<FloatDataEncoding sizeInBits="16"/>`), "c100", "P|x -2.5"},
	{"MIL-STD-1750A", ofType("Float", "", `<FloatDataEncoding encoding="MILSTD_1750A"/>`), "50000004", "P|x 10"},
	{"polynomial", calibrated(`<PolynomialCalibrator><Term coefficient="0.1" exponent="2"/><Term coefficient="-1" exponent="0"/></PolynomialCalibrator>`), "07", "P|x 3.9"},
	{"long polynomial", calibrated(`<PolynomialCalibrator><Term coefficient="1e-30" exponent="0"/><Term coefficient="1e3" exponent="1"/></PolynomialCalibrator>`), "02", "P|x 2000"},
	{"spline", spline(""), "0f", "P|x 2"},
	{"beyond a spline", spline(""), "1e", "P|x raw 30"},
	{"extrapolated", spline(`extrapolate="true"`), "1e", "P|x 5"},
	{"steps", spline(`order="0"`), "13", "P|x 1"},
	{"postfix", calibrated(`<MathOperationCalibrator><ThisParameterOperand/><ValueOperand>2</ValueOperand><Operator>swap</Operator>` +
		`<Operator>-</Operator><Operator>abs</Operator></MathOperationCalibrator>`), "07", "P|x 5"},
	{"a calibrator that cannot run", calibrated(`<MathOperationCalibrator><Operator>+</Operator></MathOperationCalibrator>`), "07", "P|x raw 7"},
	{"a range of an enumeration", ofType("Enumerated", "", integer("")+modes), "06", "P|x 6 BUSY"},
	{"boolean", ofType("Boolean", `oneStringValue="ON"`, integer("")), "02", "P|x 2 ON"},
	{"boolean as text", ofType("Boolean", `oneStringValue="yes"`, "<StringDataEncoding>"+fourBytes+"</StringDataEncoding>"), "79657300", "P|x 1 yes"},
	{"number as text", ofType("Float", "", "<StringDataEncoding>"+fourBytes+"</StringDataEncoding>"), "2d312e35", "P|x -1.5 -1.5"},
	{"text", text("", fourBytes), "68690000", "P|x hi"},
	{"UTF-16", text(`encoding="UTF-16"`, fourBytes), "006800e9", "P|x hé"},
	{"terminated", text("", `<Variable maxSizeInBits="32"><TerminationChar>2c</TerminationChar></Variable>`), "68692c99", "P|x hi"},
	{"leading size", text("", `<Variable><LeadingSize sizeInBitsOfSizeTag="8"/></Variable>`), "026869", "P|x hi"},
	{"bits", ofType("Binary", "", "<BinaryDataEncoding><SizeInBits><FixedValue>12</FixedValue></SizeInBits></BinaryDataEncoding>"), "abcd", "P|x 0abc"},
	{"Unix time", clock(`scale="0.5" offset="60"`, "UNIX"), "00000003", "P|x 61.5 s 1970-01-01T00:01:01.5Z"},
	{"GPS time", clock("", "GPS"), "4b36a392", "P|x 1261872018 s 2020-01-01T00:00:00Z"},
	{"TAI", clock("", "TAI"), "749e3fa5", "P|x 1956528037 s 2020-01-01T00:00:00Z"},
	{"J2000", clock("", "J2000"), "00000000", "P|x 0 s 2000-01-01T11:58:55.816Z"},
	{"an epoch of its own", clock(`units="days"`, "2026-03-14"), "00000001", "P|x 86400 s 2026-03-15T00:00:00Z"},
	{"a base type", database(`<FloatParameterType name="t" baseType="wide"><IntegerDataEncoding><DefaultCalibrator>`+doubling+`</DefaultCalibrator></IntegerDataEncoding>`+
		`</FloatParameterType><FloatParameterType name="wide">`+integer(`sizeInBits="16"`)+`</FloatParameterType>`, "x:t", container("P", "x")), "0100", "P|x 512"},
	{"contexts", database(modeType+`<FloatParameterType name="t"><IntegerDataEncoding><ContextCalibratorList><ContextCalibrator><ContextMatch>`+equals("m", "SAFE")+
		`</ContextMatch><Calibrator>`+doubling+`</Calibrator></ContextCalibrator></ContextCalibratorList></IntegerDataEncoding></FloatParameterType>`,
		"m:mode, x:t", container("P", "x", "m", "x", "m", "x")), "05 01 05 04 05", "P|x raw 5|m 1 SAFE|x#2 10|m#2 4 BUSY|x#3 5"},
	{"inheritance", database(modeType+pairType, "m:mode, p:pair, x:u8, y:u8", container("Head", "m", "p")+derived("Any", "Head", "", "y")+
		derived("Safe", "Head", "<ComparisonList>"+equals("m", "SAFE")+equals("/Sat/p.b", "0x10")+"</ComparisonList>", "x")),
		"01 0910 07", "Safe|m 1 SAFE|p.a 9|p.b 16|x 7"},
	{"expressions", database("", "a:u8, b:u8, x:u8", container("Head", "a", "b")+derived("Less", "Head", `<BooleanExpression><ORedConditions><Condition>`+
		`<ParameterInstanceRef parameterRef="a"/><ComparisonOperator>==</ComparisonOperator><Value>9</Value></Condition><Condition><ParameterInstanceRef `+
		`parameterRef="a"/><ComparisonOperator>&lt;</ComparisonOperator><ParameterInstanceRef parameterRef="b"/></Condition></ORedConditions></BooleanExpression>`, "x")),
		"01 02 03", "Less|a 1|b 2|x 3"},
	{"a calibrated comparison", database(`<FloatParameterType name="t"><IntegerDataEncoding><DefaultCalibrator>`+doubling+`</DefaultCalibrator></IntegerDataEncoding></FloatParameterType>`,
		"v:t, x:u8", container("P", "v", "x|<IncludeCondition>"+equals("v", "6")+"</IncludeCondition>")), "03 07", "P|v 6|x 7"},
	{"conditions", database("", `a:u8, b:u8, c:u8, d:u8, <Parameter name="set" parameterTypeRef="u8" initialValue="2"><ParameterProperties dataSource="constant"/></Parameter>`,
		container("P", "a", "b|<IncludeCondition>"+equals("a", "1")+"</IncludeCondition>", "c|<IncludeCondition>"+equals("b", "0")+"</IncludeCondition>",
			"d|<IncludeCondition>"+equals("set", "2")+"</IncludeCondition>")), "00 04", "P|a 0|d 4"},
	{"samples", database("", "n:u8, x:u8", container("S", "x")+container("P", "n", `<ContainerRefEntry containerRef="S"><RepeatEntry><Count>`+dynamic("n", "")+`</Count></RepeatEntry></ContainerRefEntry>`)),
		"02 0708", "P|n 2|x#1 7|x#2 8"},
	{"arrays", database(pairType+array("pairs", "pair", dynamic("n", `intercept="-1"`))+array("row", "u8", "<FixedValue>1</FixedValue>")+array("rows", "row", "<FixedValue>0</FixedValue>"),
		"n:u8, p:pairs, r:rows", container("P", "n", "p", "r")), "01 0203 0405", "P|n 1|p[0].a 2|p[0].b 3|r[0].items[0] 4|r[0].items[1] 5"},
	{"a size in bits", database(`<BinaryParameterType name="t"><BinaryDataEncoding><SizeInBits>`+dynamic("n", "")+`</SizeInBits></BinaryDataEncoding></BinaryParameterType>`,
		"n:u8, x:t", container("P", "n", "x")), "10 abcd", "P|n 16|x abcd"},
	{"locations", database(pairType, "a:u8, b:u8, p:pair, c:u8", container("P", "a"+location("containerStart", 4), "b"+location("previousEntry", 4), "p"+location("previousEntry", -8), "c")),
		"f01f 02 03 04", "P|a 1|b 2|c 4|p.a 2|p.b 3"},
}

func TestFeatures(t *testing.T) {
	for _, f := range features {
		t.Run(f.name, func(t *testing.T) {
			s, packet := define(t, f.database), testkit.Hex(f.packet)
			m := decode(t, s, packet)
			testkit.Equal(t, m.Type()+"|"+strings.Join(testkit.Lines(m), "|"), f.readings)
			roundTrips(t, s, m, packet)
			samples, unreached := s.Definition.SampleFrames()
			testkit.AtLeast(t, len(samples), 1)
			testkit.Equal(t, unreached, nil)
		})
	}
}

func TestSetFloatTakesTheValueAndSetIntTheCount(t *testing.T) {
	m := decode(t, define(t, calibrated(doubling)), []byte{1})
	testkit.OK(t, m.SetFloat("x", 14.2))
	testkit.Equal(t, encode(t, m), []byte{7})
	testkit.OK(t, m.SetInt("x", 14))
	testkit.Equal(t, encode(t, m), []byte{14})
	testkit.Fails(t, m.SetFloat("x", 600), satcodec.ErrRange, "sat: x")
}

func TestWhatIsNotSupportedFailsOnlyItsContainer(t *testing.T) {
	const algorithm = `<BinaryParameterType name="t"><BinaryDataEncoding><FromBinaryTransformAlgorithm/></BinaryDataEncoding></BinaryParameterType>`
	typed := func(kind, inner string) string {
		return fmt.Sprintf(`<%sParameterType name="t">%s</%[1]sParameterType>`, kind, inner)
	}
	for want, c := range map[string]struct{ types, entry string }{
		"an encoding that is an algorithm (sat.xml:2)": {algorithm, "x"},
		"a type with no encoding":                      {typed("Integer", ""), "x"},
		"a number of 128 bits":                         {typed("Float", `<FloatDataEncoding sizeInBits="128"/>`), "x"},
		`the encoding "DEC"`:                           {typed("Float", `<FloatDataEncoding encoding="DEC"/>`), "x"},
		"an order of their own":                        {typed("Integer", integer(`bitOrder="leastSignificantBitFirst"`)), "x"},
		`text in "Klingon"`:                            {typed("String", `<StringDataEncoding encoding="Klingon"/>`), "x"},
		"IndirectParameterRefEntry (sat.xml:4)":        {algorithm, "<IndirectParameterRefEntry/>"},
		"a location that depends on the frame":         {algorithm, "kind" + location("containerEnd", 8)},
		"a condition on something":                     {algorithm, "kind|<IncludeCondition>" + equals("x", "00") + "</IncludeCondition>"},
		"does not follow from an earlier number":       {array("t", "u8", dynamic("x", "")), "x"},
	} {
		t.Run(want, func(t *testing.T) {
			s := define(t, database(c.types, "kind:u8, x:t", container("Head", "kind")+derived("Odd", "Head", equals("kind", "1"), c.entry)))
			decode(t, s, []byte{0})
			testkit.Fails(t, testkit.Err(s.Decode([]byte{1, 2, 3})), satcodec.ErrUnknown, want)
		})
	}
}

func TestAnAlgorithmsViewOfEarlierFieldsIsLeftOut(t *testing.T) {
	const algorithm = `<BinaryParameterType name="t"><BinaryDataEncoding><FromBinaryTransformAlgorithm/></BinaryDataEncoding></BinaryParameterType>`
	s := define(t, database(algorithm, "a:u8, x:t, b:u8", container("P", "a", "x"+location("previousEntry", -8), "b")))
	testkit.Equal(t, testkit.Lines(decode(t, s, []byte{1, 2})), []string{"a 1", "b 2"})
}

func TestFaultsNameTheFileAndTheLine(t *testing.T) {
	holds := func(name string) string { return `<ContainerRefEntry containerRef="` + name + `"/>` }
	for want, text := range map[string]string{
		`sat.xml:3: parameterTypeRef: unknown: found a reference to "u9"`:       database("", "x:u9", container("P", "x")),
		`sat.xml:4: parameterRef: unknown: found a reference to "../Other/x"`:   database("", "x:u8", container("P", "../Other/x")),
		`sat.xml:4: containerRef: unknown: found a reference to "Q"`:            database("", "x:u8", derived("P", "Q", "")),
		`sat.xml:4: Comparison: unknown: found a reference to "x.a"`:            database("", "x:u8", container("P", "x")+derived("Q", "P", equals("x.a", "1"))),
		`sat.xml:4: Comparison: bad syntax: found "SAFE"`:                       database("", "x:u8", container("P", "x")+derived("Q", "P", equals("x", "SAFE"))),
		`sat.xml:4: SequenceContainer: bad syntax: found "P", which derives`:    database("", "x:u8", derived("P", "Q", "")+derived("Q", "P", "")),
		`sat.xml:4: SequenceContainer: bad syntax: found "Q", which holds`:      database("", "x:u8", container("P", holds("Q"))+container("Q", holds("Q"))),
		`sat.xml:2: IntegerParameterType: bad syntax: found "t", which derives`: ofType("Integer", `baseType="t"`, ""),
		`sat.xml:2: ArrayParameterType: bad syntax: found "t", which holds`:     database(array("t", "t", ""), "x:t", container("P", "x")),
		`sat.xml:2: IntegerDataEncoding: bad syntax: found "many"`:              ofType("Integer", "", integer(`sizeInBits="many"`)),
		`sat.xml:2: Term: bad syntax: found "two"`:                              calibrated(`<PolynomialCalibrator><Term coefficient="two"/></PolynomialCalibrator>`),
		"sat.xml:2: bad syntax: found (XML syntax error":                        "<SpaceSystem>\n<a></b>",
		"sat.xml:1: unknown: found no SpaceSystem":                              "<html/>",
		"sat.xml: unknown: found no container and no command":                   "<SpaceSystem/>",
		"sat.xml:1: out of range: found too many elements":                      strings.Repeat("<a>", 200),
	} {
		_, err := loadText(text)
		testkit.MustRefuse(t, err)
		testkit.Contains(t, err.Error(), want)
	}
}

func TestUsesCannotMakeADatabaseHuge(t *testing.T) {
	containers := container("C0", "x")
	for i := 1; i < 40; i++ {
		inner := fmt.Sprintf(`<ContainerRefEntry containerRef="C%d"/>`, i-1)
		containers += container(fmt.Sprint("C", i), inner, inner)
	}
	testkit.Fails(t, testkit.Err(loadText(database("", "x:u8", containers))), satcodec.ErrRange, "fields")
}

func TestAFolderIsOneSatellite(t *testing.T) {
	system := func(name, text string) *fstest.MapFile {
		return &fstest.MapFile{Data: []byte(strings.Replace(text, `name="Sat"`, `name="`+name+`"`, 1))}
	}
	files := fstest.MapFS{
		"mission/base.xml": system("Base", database("", "kind:u8, x:u8", container("Head", "kind", "x"))),
		"mission/eps.xtce": system("EPS", `<?xml version="1.0" encoding="ISO-8859-1"?>`+database("", "x:/Base/u8, \xe9:u8",
			derived("Power", "../Base/Head", equals("/Base/kind", "1"), "x")+derived("Stale", "/Base/Head", equals("/Base/kind", "2"), "/Gone/y"))),
		"mission/pom.xml": {Data: []byte("<project/>")},
	}
	s, err := xtce.Load(files, "mission")
	testkit.OK(t, err)
	testkit.Equal(t, s.Format, satcodec.Format("mission"))
	testkit.Equal(t, testkit.Lines(decode(t, s, []byte{1, 2, 3})), []string{"kind 1", "/Base/x 2", "/EPS/x 3"})
	testkit.Fails(t, testkit.Err(s.Decode([]byte{2, 2, 3})), satcodec.ErrUnknown, `"/Gone/y" (mission/eps.xtce:4)`)
	testkit.Contains(t, fmt.Sprint(xtce.Unresolved(s)), "mission/eps.xtce:4")
	testkit.Equal(t, xtce.Unresolved(satcodec.Satellite{}), nil)
}

func TestRootsThatFitEquallyMustBeNamed(t *testing.T) {
	files := fstest.MapFS{"sat.xml": {Data: []byte(database("", "x:u8, y:u8", container("A", "x")+container("B", "y")+container("C", "x", "y")))}}
	s := testkit.Must(xtce.Load(files, "sat.xml"))
	testkit.Equal(t, decode(t, s, []byte{1, 2}).Type(), "C")
	testkit.Fails(t, testkit.Err(s.Decode([]byte{1})), satcodec.ErrUnknown, "A or B", "PATH#NAME")
	testkit.Equal(t, decode(t, testkit.Must(xtce.Loader{Root: "/Sat/B"}.Load(files, "sat.xml")), []byte{1}).Type(), "B")
	testkit.Fails(t, testkit.Err(xtce.Loader{Root: "D"}.Load(files, "sat.xml")), satcodec.ErrUnknown, `"D"`)
}

func TestStatesInJSON(t *testing.T) {
	const types = `<BooleanParameterType name="door" oneStringValue="OPEN" zeroStringValue="SHUT"><IntegerDataEncoding/></BooleanParameterType>
<EnumeratedParameterType name="mode"><IntegerDataEncoding/><EnumerationList><Enumeration value="5" label="2"/><Enumeration value="1" label="SCI"/>
<Enumeration value="6" label="SPARE"/><Enumeration value="7" label="SPARE"/></EnumerationList></EnumeratedParameterType>`
	s := define(t, database(types, "Door:door, Mode:mode", container("P", "Door", "Mode")))
	for text, want := range map[string]string{`{"Door":"OPEN","Mode":"2"}`: "01 02", `{"Door":"SHUT","Mode":"SCI"}`: "00 01", `{"Door":9,"Mode":5}`: "09 05"} {
		t.Run(text, func(t *testing.T) {
			m := s.Definition.New("P")
			testkit.OK(t, json.Unmarshal([]byte(text), m))
			testkit.Equal(t, encode(t, m), testkit.Hex(want))
		})
	}
	testkit.Fails(t, json.Unmarshal([]byte(`{"Mode":"SPARE"}`), s.Definition.New("P")), satcodec.ErrRange, "Mode", "several values")
}
