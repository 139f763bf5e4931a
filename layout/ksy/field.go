package ksy

import (
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

// unitKey is our own addition to the language. Kaitai passes over a key that starts with a hyphen.
const unitKey = "-unit"

// anyCase is the key of the case that takes any other value.
const anyCase = "_"

func keysOfField(others ...string) []string {
	return append(others, "id", "doc", "doc-ref", "type", "size", "size-eos", "contents", "valid", "enum", "encoding", "if",
		"repeat", "repeat-expr", "repeat-until", "process", "terminator", "consume", "include", "eos-error", "pad-right", "parent")
}

func (s *scope) readFields() {
	t := s.typ
	if endian := s.keys.get("meta").mapping().get("endian"); endian.isMapping() {
		t.Order = s.readOrderChoice(endian.mapping())
	}
	for _, entry := range s.keys.get("params").list() {
		t.Parameters = append(t.Parameters, s.readParameter(entry.mapping()))
	}
	for i, entry := range s.keys.get("seq").list() {
		keys := entry.mapping()
		keys.allow(keysOfField()...)
		f := s.readField(keys)
		f.Name, f.Unnamed = "_unnamed"+strconv.Itoa(i), true
		if keys.has("id") {
			f.Name, f.Unnamed = identifier(keys.get("id"), keys.get("id").text()), false
		}
		t.Sequence = append(t.Sequence, f)
	}
	for _, entry := range s.keys.get("instances").mapping().entries {
		f := s.readInstance(entry.mapping())
		f.Name = identifier(entry, entry.key)
		t.Instances = append(t.Instances, f)
	}
}

// readSwitch returns what a choice is made by, and its cases.
func (s *scope) readSwitch(keys mapping) (on *schema.Expr, cases []item) {
	keys.allow("switch-on", "cases")
	cases = keys.get("cases").mapping().entries
	if !keys.has("switch-on") || len(cases) == 0 {
		keys.refuse("a switch that lacks a part", "switch-on and cases")
		return schema.Int(0), nil
	}
	return s.expression(keys.get("switch-on")), cases
}

func (s *scope) caseKey(entry item) *schema.Expr {
	if entry.key == anyCase {
		return nil
	}
	return s.parseExpression(entry, entry.key)
}

func (s *scope) readOrderChoice(keys mapping) *schema.OrderChoice {
	on, entries := s.readSwitch(keys)
	choice := &schema.OrderChoice{On: on}
	var otherwise []schema.OrderCase
	for _, entry := range entries {
		one := schema.OrderCase{Key: s.caseKey(entry), Order: orderOf(entry)}
		if one.Key == nil {
			otherwise = append(otherwise, one)
		} else {
			choice.Cases = append(choice.Cases, one)
		}
	}
	choice.Cases = append(choice.Cases, otherwise...)
	return choice
}

func (s *scope) readParameter(keys mapping) *schema.Field {
	keys.allow("id", "type", "enum", "doc", "doc-ref")
	f := &schema.Field{Name: identifier(keys.get("id"), keys.get("id").text()), Source: keys.source()}
	name := keys.get("type")
	class, found := s.classNamed(name.text())
	if !found {
		name.refuseUnknown(fault.Quote(name.text()), "the name of a type")
	}
	f.Class = class
	f.Class.Enum = s.enumOf(keys.get("enum"))
	return f
}

func (s *scope) enumOf(name item) *schema.Enum {
	if !name.exists() {
		return nil
	}
	enum := s.findEnum(splitScoped(name.text()))
	if enum == nil {
		name.refuseUnknown(fault.Quote(name.text()), "the name of an enum")
	}
	return enum
}

// newField reads the keys that every field may have.
func (s *scope) newField(keys mapping) *schema.Field {
	return &schema.Field{
		Source: keys.source(),
		Unit:   satcodec.Unit(satcodec.Text(keys.get(unitKey).text()).String()),
		Enum:   s.enumOf(keys.get("enum")),
		If:     s.expression(keys.get("if")),
	}
}

func (s *scope) readInstance(keys mapping) *schema.Field {
	if keys.has("value") {
		keys.allow("id", "doc", "doc-ref", "value", "enum", "if")
		f := s.newField(keys)
		f.Value = s.expression(keys.get("value"))
		return f
	}
	keys.allow(keysOfField("value", "pos", "io")...)
	f := s.readField(keys)
	f.Position = s.expression(keys.get("pos"))
	f.Stream = s.expression(keys.get("io"))
	return f
}

func (s *scope) readField(keys mapping) *schema.Field {
	f := s.newField(keys)
	f.Parent = s.expression(keys.get("parent"))
	s.readRepeat(f, keys)
	switch name := keys.get("type"); {
	case keys.has("contents"):
		s.readConstant(f, keys)
		return f
	case name.isMapping():
		s.readChoice(f, keys)
	default:
		f.Content = s.readContent(name, keys, f.Enum != nil)
		refuseExtentOfNumber(f.Content, keys)
	}
	if keys.has("valid") {
		f.Check = s.readCheck(f, keys.get("valid"))
	}
	return f
}

func refuseExtentOfNumber(c *schema.Content, keys mapping) {
	for _, key := range []string{"size", "size-eos", "terminator", "pad-right", "process"} {
		if c.Bits > 0 && keys.has(key) {
			keys.get(key).refuse("it on a number", "it only on bytes, text or a type of the definition")
		}
	}
}

func (s *scope) readRepeat(f *schema.Field, keys mapping) {
	repeat := keys.get("repeat")
	kinds := map[string]schema.Repeat{"": schema.Once, "expr": schema.Counted, "eos": schema.ToEnd, "until": schema.Until}
	kind, isKnown := kinds[repeat.text()]
	f.Repeat = kind
	f.Count = s.expression(keys.get("repeat-expr"))
	f.Last = s.expression(keys.get("repeat-until"))
	switch {
	case !isKnown:
		repeat.refuse(fault.Quote(repeat.text()), "expr, eos or until")
	case (kind == schema.Counted) != (f.Count != nil):
		repeat.refuse("only one of them", "repeat: expr together with repeat-expr")
	case (kind == schema.Until) != (f.Last != nil):
		repeat.refuse("only one of them", "repeat: until together with repeat-until")
	}
}

// readChoice gives a field that has a size its bytes as they are, where no case fits.
func (s *scope) readChoice(f *schema.Field, keys mapping) {
	on, entries := s.readSwitch(keys.get("type").mapping())
	f.On = on
	hasOtherwise := false
	for _, entry := range entries {
		one := schema.Case{Key: s.caseKey(entry), Content: s.readContent(entry, keys, f.Enum != nil), Source: entry.source()}
		f.Cases = append(f.Cases, one)
		hasOtherwise = hasOtherwise || one.Key == nil
	}
	if !hasOtherwise && (keys.has("size") || keys.get("size-eos").flag(false)) {
		f.Cases = append(f.Cases, schema.Case{Content: s.readContent(keys.get(""), keys, false), Source: f.Source})
	}
}

// readConstant reads a field whose contents are fixed.
func (s *scope) readConstant(f *schema.Field, keys mapping) {
	if keys.has("valid") {
		keys.get("valid").refuse("both contents and valid", "one of them")
	}
	contents := keys.get("contents")
	var b []byte
	if contents.isScalar() {
		b = []byte(contents.text())
	} else {
		b = bytesOfList(contents)
	}
	f.Content = &schema.Content{Name: bytesName, Kind: schema.Bytes}
	f.Content.Size = schema.Int(int64(len(b)))
	f.Check = schema.OneOf(schema.Binary(b).At(contents.source()))
}

func bytesOfList(list item) (b []byte) {
	for _, piece := range list.list() {
		if _, isNumber := parseInteger(piece.text()); isNumber {
			b = append(b, piece.byte())
		} else {
			b = append(b, piece.text()...)
		}
	}
	return b
}

func (s *scope) readCheck(f *schema.Field, valid item) *schema.Check {
	constant := func(it item) *schema.Expr {
		e := s.parseExpression(it, expressionText(it))
		if c := f.Content; c != nil && c.Kind == schema.Bytes && c.Bits > 0 {
			return e.AsBytes((c.Bits + 7) / 8)
		}
		return e
	}
	if !valid.isMapping() {
		return schema.OneOf(constant(valid))
	}
	keys := valid.mapping()
	keys.allow("eq", "min", "max", "any-of", "in-enum", "expr")
	hasRange := keys.has("min") || keys.has("max")
	hasBothEnds := keys.has("min") && keys.has("max")
	if len(keys.entries) > 1 && !hasBothEnds {
		valid.refuse("several tests", "one, or min with max")
	}
	var allowed []*schema.Expr
	switch {
	case hasRange:
		return s.rangeCheck(keys.get("min"), keys.get("max"))
	case keys.has("expr"):
		return &schema.Check{Test: s.expression(keys.get("expr")), Want: "a value for which " + printable(keys.get("expr"))}
	case keys.get("in-enum").flag(false) && f.Enum != nil:
		return schema.InEnum(f.Enum, valid.source())
	case keys.has("eq"):
		allowed = append(allowed, constant(keys.get("eq")))
	}
	for _, entry := range keys.get("any-of").list() {
		allowed = append(allowed, constant(entry))
	}
	if allowed == nil {
		valid.refuse("no test", "eq, min, max, any-of, expr, or in-enum with an enum")
		return nil
	}
	return schema.OneOf(allowed...)
}

func (s *scope) rangeCheck(low, high item) *schema.Check {
	check := &schema.Check{Test: schema.Flag(true)}
	var words []string
	add := func(limit item, op schema.Op, word string) {
		if limit.exists() {
			bound := schema.New(op, schema.New(schema.Current).At(limit.source()), s.expression(limit))
			check.Test = schema.New(schema.And, check.Test, bound)
			words = append(words, word+printable(limit))
		}
	}
	add(low, schema.GreaterOrEqual, "at least ")
	add(high, schema.LessOrEqual, "at most ")
	check.Want = strings.Join(words, " and ")
	return check
}

// printable returns an expression on one line, for an error.
func printable(it item) string {
	return satcodec.Text(strings.Join(strings.Fields(expressionText(it)), " ")).String()
}
