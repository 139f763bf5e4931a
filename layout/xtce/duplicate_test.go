package xtce_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/xtce"
)

const wordType = `<IntegerParameterType name="u16"><IntegerDataEncoding sizeInBits="16"/></IntegerParameterType>`

func TestTwoDefinitionsOfOneNameAreRefused(t *testing.T) {
	const member = `<Member name="m" typeRef="u8"/>`
	const argumentType = `<IntegerArgumentType name="t"><IntegerDataEncoding/></IntegerArgumentType>`
	const secondParameter = "\n" + `<Parameter name="x" parameterTypeRef="u16"/>`
	packet, oneCommand := container("P", "x"), commandDatabase(argumentType, argumentX, entryX)
	for second, c := range map[string]struct{ text, first string }{
		"sat.xml:3: IntegerParameterType": {database("\n"+strings.Replace(wordType, "u16", "u8", 1), "x:u8", packet), "sat.xml:2"},
		"sat.xml:4: Parameter":            {database(wordType, "x:u8,"+secondParameter, packet), "sat.xml:3"},
		"sat.xml:5: SequenceContainer":    {database("", "x:u8", packet+"\n"+container("P", "x", "x")), "sat.xml:4"},
		"sat.xml:3: Member":               {ofType("Aggregate", "", "<MemberList>"+member+"\n"+member+"</MemberList>"), "sat.xml:2"},
		"sat.xml:3: FloatArgumentType":    {commandDatabase(argumentType+"\n"+`<FloatArgumentType name="t"/>`, argumentX, entryX), "sat.xml:2"},
		"sat.xml:4: Argument":             {commandDatabase(argumentType, argumentX+"\n"+argumentX, entryX), "sat.xml:3"},
		"sat.xml:4: MetaCommand":          {strings.Replace(oneCommand, "</MetaCommandSet>", `<MetaCommand name="c"/></MetaCommandSet>`, 1), "sat.xml:3"},
	} {
		t.Run(second, func(t *testing.T) {
			testkit.Fails(t, testkit.Err(loadText(c.text)), satcodec.ErrSyntax, second, "a second definition", "the one at "+c.first)
		})
	}
	t.Run("a restriction in other words is none", func(t *testing.T) {
		const condition = `<BooleanExpression><Condition><ParameterInstanceRef parameterRef="x"/>` +
			`<ComparisonOperator>==</ComparisonOperator><Value>7</Value></Condition></BooleanExpression>`
		s := define(t, database("", "x:u8", packet+derived("Q", "P", equals("x", "7"))+derived("Q", "P", condition)))
		testkit.Equal(t, decode(t, s, []byte{7}).Type(), "Q")
	})
	t.Run("a copy is none", func(t *testing.T) {
		s := define(t, database(byteType, "x:u8, x:u8", packet+packet))
		testkit.Equal(t, testkit.Lines(decode(t, s, []byte{7})), []string{"x 7"})
	})
}

func TestInAFolderTwoDefinitionsSpoilOnlyWhatUsesThem(t *testing.T) {
	ofKind := func(name, kind, entry string) string { return derived(name, "Head", equals("kind", kind), entry) }
	packets := container("Head", "kind") + ofKind("Sound", "1", "y") + ofKind("User", "2", "x") + ofKind("Twice", "3", "y")
	s, err := xtce.Load(fstest.MapFS{
		"m/a.xml": {Data: []byte(database(wordType, "kind:u8, x:u8, y:u8", packets+ofKind("Twice", "4", "y")))},
		"m/b.xml": {Data: []byte(database(wordType, "x:u16", ""))},
	}, "m")
	testkit.OK(t, err)
	testkit.Equal(t, testkit.Lines(decode(t, s, []byte{1, 7})), []string{"kind 1", "y 7"})
	testkit.Fails(t, testkit.Err(s.Decode([]byte{2, 7})), satcodec.ErrSyntax, `definition of "x"`, "m/a.xml:3", "m/b.xml:3")
	testkit.Fails(t, testkit.Err(s.Decode([]byte{3, 7})), satcodec.ErrSyntax, `definition of "Twice"`)
	testkit.Fails(t, testkit.Err(s.Decode([]byte{4, 7})), satcodec.ErrSyntax, `definition of "Twice"`)
	testkit.Equal(t, len(xtce.Unresolved(s)), 2)
}
