package ksy

import (
	"math/big"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

// expression returns nil for an item that does not exist.
func (s *scope) expression(it item) *schema.Expr {
	if !it.exists() {
		return nil
	}
	return s.parseExpression(it, expressionText(it))
}

// expressionText spells what YAML took for a list or a boolean as Kaitai does.
func expressionText(it item) string {
	switch {
	case !it.exists():
		return ""
	case it.node.Kind == yaml.SequenceNode:
		return keyText(it)
	case it.node.Tag == "!!bool":
		return strings.ToLower(it.text())
	}
	return it.text()
}

func (s *scope) parseExpression(at item, text string) *schema.Expr {
	p := s.newParser(at, text)
	e := p.conditional()
	p.expectEnd()
	return e
}

// parseCall reads a name with arguments in brackets, if it has any.
func (s *scope) parseCall(it item) (name string, arguments []*schema.Expr) {
	name, _, hasArguments := strings.Cut(it.text(), "(")
	if hasArguments {
		p := s.newParser(it, it.text()[len(name)+1:])
		arguments = p.listUpTo(")")
		p.expectEnd()
	}
	return strings.TrimSpace(name), arguments
}

// A parser reads one expression, by recursive descent. After a fault it finds only the end.
type parser struct {
	scope *scope
	at    item
	next  token
	rest  string
	depth int
}

func (s *scope) newParser(at item, text string) *parser {
	p := &parser{scope: s, at: at, rest: text}
	p.advance()
	return p
}

func (p *parser) advance() token {
	t := p.next
	p.next, p.rest = nextToken(p.rest)
	p.at.count(1)
	if p.scope.err != nil {
		p.next = token{}
	}
	return t
}

// accept takes the next token if it is some word or symbol.
func (p *parser) accept(text string) bool {
	if p.next.text != text {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(strconv.Quote(text))
	}
}

func (p *parser) expectEnd() {
	if p.next.kind != end {
		p.unexpected("an operator, or the end")
	}
}

func (p *parser) unexpected(want string) {
	found := "the end of the expression"
	if p.next.kind != end {
		found = fault.Quote(p.next.text + p.rest)
	}
	p.at.refuse(found, want)
	p.next = token{}
}

func (p *parser) place(e *schema.Expr) *schema.Expr { return e.At(p.at.source()) }

// nested parses what stands within brackets, or after a sign.
func (p *parser) nested(parse func() *schema.Expr) *schema.Expr {
	if p.depth == mostBrackets {
		p.unexpected("at most " + strconv.Itoa(mostBrackets) + " levels")
		return p.place(schema.Int(0))
	}
	p.depth++
	defer func() { p.depth-- }()
	return parse()
}

func (p *parser) conditional() *schema.Expr {
	condition := p.binary(0)
	if !p.accept("?") {
		return condition
	}
	yes := p.nested(p.conditional)
	p.expect(":")
	return schema.New(schema.Conditional, condition, yes, p.nested(p.conditional))
}

// The levels of the operators, from the one that binds least. They are Python's.
const (
	orLevel = iota
	andLevel
	notLevel
	comparisonLevel
	bitOrLevel
	bitXorLevel
	bitAndLevel
	shiftLevel
	sumLevel
	productLevel
)

// operatorNamed returns a level below all others for a text that is no operator.
func operatorNamed(text string) (op schema.Op, level int) {
	switch text {
	case "or":
		return schema.Or, orLevel
	case "and":
		return schema.And, andLevel
	case "==":
		return schema.Equal, comparisonLevel
	case "!=":
		return schema.Unequal, comparisonLevel
	case "<":
		return schema.Less, comparisonLevel
	case "<=":
		return schema.LessOrEqual, comparisonLevel
	case ">":
		return schema.Greater, comparisonLevel
	case ">=":
		return schema.GreaterOrEqual, comparisonLevel
	case "|":
		return schema.BitOr, bitOrLevel
	case "^":
		return schema.BitXor, bitXorLevel
	case "&":
		return schema.BitAnd, bitAndLevel
	case "<<":
		return schema.ShiftLeft, shiftLevel
	case ">>":
		return schema.ShiftRight, shiftLevel
	case "+":
		return schema.Add, sumLevel
	case "-":
		return schema.Subtract, sumLevel
	case "*":
		return schema.Multiply, productLevel
	case "/":
		return schema.Divide, productLevel
	case "%":
		return schema.Modulo, productLevel
	}
	return 0, -1
}

// binary reads operators of a level and above, by precedence climbing.
func (p *parser) binary(lowest int) (left *schema.Expr) {
	if lowest <= notLevel && p.accept("not") {
		left = schema.New(schema.Not, p.nested(func() *schema.Expr { return p.binary(notLevel) }))
	} else {
		left = p.signed()
	}
	for {
		op, level := operatorNamed(p.next.text)
		if level < lowest {
			return left
		}
		p.advance()
		left = schema.New(op, left, p.binary(level+1))
	}
}

func (p *parser) signed() *schema.Expr {
	switch {
	case p.accept("+"):
		return p.nested(p.signed)
	case p.accept("-"):
		return schema.New(schema.Negate, p.nested(p.signed))
	case p.accept("~"):
		return schema.New(schema.Invert, p.nested(p.signed))
	}
	e := p.atom()
	for {
		switch {
		case p.accept("."):
			e = p.member(e)
		case p.accept("["):
			e = schema.New(schema.Item, e, p.nested(p.conditional))
			p.expect("]")
		default:
			return e
		}
	}
}

func (p *parser) member(of *schema.Expr) *schema.Expr {
	name := p.word()
	if name == "as" && p.accept("<") {
		cast := schema.New(schema.Cast, of)
		cast.Class, _ = p.typeName()
		return cast
	}
	if p.accept("(") {
		return of.Member(name, p.listUpTo(")")...)
	}
	return of.Member(name)
}

func (p *parser) word() string {
	if p.next.kind != word {
		p.unexpected("a name")
	}
	return p.advance().text
}

// typeName reads a type's name, and the angle bracket after it.
func (p *parser) typeName() (class schema.Class, name string) {
	name = strings.Join(p.scopedName(p.word()), "::")
	if p.accept("[") {
		p.expect("]")
		name += "[]"
	}
	p.expect(">")
	class, found := p.scope.classNamed(name)
	if !found {
		p.at.refuseUnknown("the type "+fault.Quote(name), "one that is declared")
	}
	return class, name
}

func (p *parser) scopedName(first string) []string {
	names := []string{first}
	for p.accept("::") {
		names = append(names, p.word())
	}
	return names
}

// listUpTo reads expressions with commas between, and the bracket after them.
func (p *parser) listUpTo(bracket string) (list []*schema.Expr) {
	for p.next.text != bracket {
		list = append(list, p.nested(p.conditional))
		if !p.accept(",") {
			break
		}
	}
	p.expect(bracket)
	return list
}

func (p *parser) atom() *schema.Expr {
	switch {
	case p.accept("("):
		e := p.nested(p.conditional)
		p.expect(")")
		return e
	case p.accept("["):
		return p.place(schema.New(schema.Array, p.listUpTo("]")...))
	case p.next.kind == number:
		return p.place(p.number())
	case p.next.kind == quoted:
		return p.place(p.quotations())
	case p.next.kind == word:
		return p.place(p.name())
	}
	p.unexpected("a value")
	return p.place(schema.Int(0))
}

func (p *parser) number() *schema.Expr {
	n, isInteger := parseInteger(p.next.text)
	if isInteger {
		p.advance()
		return schema.BigInt(n)
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(p.next.text, "_", ""), 64)
	if err != nil {
		p.unexpected("a number")
	}
	p.advance()
	return schema.Real(x)
}

// quotations joins those that follow one another.
func (p *parser) quotations() *schema.Expr {
	var all strings.Builder
	for p.next.kind == quoted {
		text, ok := unquote(p.next.text)
		if !ok {
			p.unexpected("a text with only Kaitai's escapes")
		}
		all.WriteString(text)
		p.advance()
	}
	return schema.String(all.String())
}

func (p *parser) name() *schema.Expr {
	name := p.word()
	switch {
	case name == "true" || name == "false":
		return schema.Flag(name == "true")
	case name == "_":
		return schema.New(schema.Current)
	case name == "_index":
		return schema.New(schema.Counter)
	case name == "sizeof" && p.accept("<"):
		roundedUp := schema.New(schema.Add, p.bitsOfType(), schema.Int(7))
		return schema.New(schema.Divide, roundedUp, schema.Int(8))
	case name == "bitsizeof" && p.accept("<"):
		return p.bitsOfType()
	case p.next.text == "::":
		return p.enumValue(p.scopedName(name))
	}
	return p.place(schema.New(schema.Self)).Member(name)
}

func (p *parser) bitsOfType() *schema.Expr {
	class, name := p.typeName()
	if number, _ := numberNamed(name); number != nil {
		return p.place(schema.Int(int64(number.Bits)))
	}
	if len(class.Types) == 0 {
		p.at.refuse("the size of "+fault.Quote(name), "that of a number or of a declared type")
	}
	size := schema.New(schema.SizeOf)
	size.Class = class
	return p.place(size)
}

func (p *parser) enumValue(names []string) *schema.Expr {
	last := len(names) - 1
	enum := p.scope.findEnum(names[:last])
	raw, found := int64(0), false
	if enum != nil {
		raw, found = enum.Value(names[last])
	}
	if !found {
		p.at.refuseUnknown(fault.Quote(strings.Join(names, "::")), "a value of an enum")
	}
	e := schema.BigInt(big.NewInt(raw))
	e.Class.Enum = enum
	return e
}
