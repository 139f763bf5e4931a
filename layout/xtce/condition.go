package xtce

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/internal/schema"
)

// An operand is a value that a condition or a size refers to.
type operand struct {
	expr    *schema.Expr
	of      *dataType
	mayLack bool
	// isRaw says that a constant to compare it with is a count, and not a label or a calibrated value.
	isRaw bool
}

// ignoredParameter is what Yamcs refers to where XTCE demands a size, and there is none.
const ignoredParameter = "_yamcs_ignore"

// operand resolves a reference to a parameter or an argument. It reports false for one that has not
// been read at this place, or that is an earlier packet's.
func (b *builder) operand(l *level, e *element) (o operand, isKnown bool) {
	if instance := e.attribute("instance"); instance != "" && instance != "0" {
		return operand{}, false
	}
	name := e.attribute("parameterRef") + e.attribute("argumentRef")
	named, members := b.findValue(l, e, name)
	if named == nil && !strings.HasPrefix(name, "/yamcs/") {
		b.miss(e, e.tag, name, "the name of a parameter or an argument")
	}
	outwards, r, isRead := l.find(named)
	if !isRead {
		return b.setting(named)
	}
	o = operand{expr: schema.New(schema.Self).At(e.source), of: r.of, mayLack: r.mayLack, isRaw: !e.flag("useCalibratedValue", true)}
	for range outwards {
		o.expr = o.expr.Member(schema.ParentMember)
	}
	for _, step := range r.path {
		o.expr = o.expr.Member(step)
	}
	for _, step := range members {
		member := o.of.member(step)
		if member == nil {
			b.miss(e, e.tag, name, "a member of an aggregate")
			return operand{}, false
		}
		o.expr, o.of = o.expr.Member(printable(step)), member.of
	}
	if !o.isRaw && o.of.isCalibrated() {
		o.expr = schema.New(schema.Calibrated, o.expr)
		o.expr.Meaning = o.of.meaning
	}
	return o, o.of.isComparable(o.isRaw)
}

// setting returns the initial value of a parameter that the ground sets, and no packet has.
func (b *builder) setting(parameter *element) (o operand, isKnown bool) {
	source := parameter.child("ParameterProperties").attribute("dataSource")
	if source != "constant" && source != "local" && source != "ground" {
		return operand{}, false
	}
	t := b.dataType(b.need(parameter, "parameterTypeRef", parameterTypeKind), parameterTypeKind)
	if t == nil {
		return operand{}, false
	}
	initial := cmp.Or(parameter.attribute("initialValue"), t.attribute("initialValue"))
	value, ok := t.constant(initial, false)
	return operand{expr: value.At(parameter.source), of: t}, ok && initial != ""
}

// findValue returns the member, the argument or the parameter that a name starts with, and the
// members after it. A name may have dots of its own.
func (b *builder) findValue(l *level, from *element, name string) (named *element, members []string) {
	name = strings.TrimPrefix(name, "/yamcs/cmd/arg/")
	for {
		named = l.memberNamed(name)
		if named == nil && b.command != nil {
			named = b.command.arguments[name]
		}
		if named == nil {
			named = b.find(from, parameterKind, name)
		}
		dot := strings.LastIndexAny(name, "./")
		if named != nil || dot <= 0 || len(members) == mostNesting {
			return named, members
		}
		name, members = name[:dot], append([]string{name[dot+1:]}, members...)
	}
}

// memberNamed returns an earlier member of an aggregate that is being built, or nil.
func (l *level) memberNamed(name string) *element {
	for ; l != nil; l = l.outer {
		if member := l.members[name]; member != nil {
			return member
		}
	}
	return nil
}

// match builds the condition of some criteria, and counts the bits that it compares with constants.
// It reports false if the packet alone cannot tell.
func (b *builder) match(l *level, criteria *element) (condition *schema.Expr, evidence int, isKnown bool) {
	if criteria == nil {
		return schema.Flag(true), 0, true
	}
	switch criteria.tag {
	case "Comparison":
		return b.comparison(l, criteria, criteria.attribute("comparisonOperator"), criteria.attribute("value"))
	case "Condition":
		return b.condition(l, criteria)
	case "CustomAlgorithm", "NextContainer":
		return schema.Flag(false), 0, false
	}
	op, condition := schema.And, schema.Flag(true).At(criteria.source)
	if criteria.tag == "ORedConditions" {
		op, condition = schema.Or, schema.Flag(false).At(criteria.source)
	}
	for i, part := range criteria.all() {
		next, bits, isKnown := b.match(l, part)
		switch {
		case !isKnown:
			return schema.Flag(false), 0, false
		case i == 0:
			condition, evidence = next, bits
		case op == schema.And:
			condition, evidence = schema.New(op, condition, next), evidence+bits
		default:
			condition, evidence = schema.New(op, condition, next), min(evidence, bits)
		}
	}
	return condition, evidence, true
}

func (b *builder) operator(at *element, text string) schema.Op {
	ops := map[string]schema.Op{
		"": schema.Equal, "==": schema.Equal, "!=": schema.Unequal,
		"<": schema.Less, "<=": schema.LessOrEqual, ">": schema.Greater, ">=": schema.GreaterOrEqual,
	}
	op, isKnown := ops[text]
	if !isKnown {
		b.refuse(at, quote(text), "==, !=, <, <=, > or >=")
		return schema.Equal
	}
	return op
}

func (b *builder) comparison(l *level, ref *element, operator, text string) (condition *schema.Expr, evidence int, isKnown bool) {
	op := b.operator(ref, operator)
	left, isKnown := b.operand(l, ref)
	if !isKnown {
		return schema.Flag(false), 0, false
	}
	right, ok := left.of.constant(text, left.isRaw)
	if !ok {
		b.refuse(ref, quote(text), "a value that "+quote(ref.attribute("parameterRef"))+" can be compared with")
		return schema.Flag(false), 0, false
	}
	if op == schema.Equal && left.of.bits != unknown && left.expr.Op != schema.Literal {
		evidence = left.of.bits
	}
	return lenientIf(left.mayLack, schema.New(op, left.expr, right.At(ref.source))), evidence, true
}

func lenientIf(mayLack bool, condition *schema.Expr) *schema.Expr {
	if mayLack {
		return schema.New(schema.Lenient, condition)
	}
	return condition
}

// condition is a comparison whose parts are elements, and whose right side may be another parameter.
func (b *builder) condition(l *level, e *element) (condition *schema.Expr, evidence int, isKnown bool) {
	const parts = 3
	if len(e.children) != parts {
		b.refuse(e, strconv.Itoa(len(e.children))+" parts", "a reference, an operator, and a value or a reference")
		return schema.Flag(false), 0, false
	}
	first, operator, second := e.children[0], e.children[1].content(), e.children[2]
	if second.tag == "Value" {
		return b.comparison(l, first, operator, second.content())
	}
	left, knowsLeft := b.operand(l, first)
	right, knowsRight := b.operand(l, second)
	if !knowsLeft || !knowsRight {
		return schema.Flag(false), 0, false
	}
	return lenientIf(left.mayLack || right.mayLack, schema.New(b.operator(e, operator), left.expr, right.expr)), 0, true
}

// integerValue builds a size or a count, with a constant added. fixed is unknown unless it is a constant.
func (b *builder) integerValue(l *level, e *element, added int) (value *schema.Expr, fixed int) {
	if constant := e.child("FixedValue"); constant != nil {
		fixed = b.integer(constant, constant.content()) + added
		return schema.Int(int64(fixed)), max(fixed, 0)
	}
	return b.dynamicValue(l, e, 1, added), unknown
}

// dynamicValue builds a value that depends on the frame, in units of so many, with a constant added.
// It returns nil if a unit above 1 does not divide it.
func (b *builder) dynamicValue(l *level, e *element, unit, added int) *schema.Expr {
	dynamic := e.child("DynamicValue")
	ref := dynamic.child("ParameterInstanceRef", "ArgumentInstanceRef")
	o, isKnown := operand{}, false
	if ref != nil {
		o, isKnown = b.operand(l, ref)
	}
	if !isKnown || !o.of.isNumber() {
		l.unsupported(&element{source: l.typ.Source}, "a size or a count that does not follow from an earlier number")
		return schema.Int(0)
	}
	adjustment := dynamic.child("LinearAdjustment")
	slope, intercept := b.real(adjustment, "slope", 1), b.real(adjustment, "intercept", 0)
	slope, intercept = slope/float64(unit), intercept/float64(unit)+float64(added)
	isWhole := slope == math.Trunc(slope) && intercept == math.Trunc(intercept)
	if unit > 1 && !isWhole {
		return nil
	}
	if isWhole && o.expr.Op != schema.Calibrated && o.of.wireKind() == schema.Integer {
		scaled := schema.New(schema.Multiply, o.expr, schema.Int(int64(slope)))
		return schema.New(schema.Add, scaled, schema.Int(int64(intercept)))
	}
	scaled := schema.New(schema.Multiply, o.expr, schema.Real(slope))
	return schema.New(schema.Add, scaled, schema.Real(intercept)).Member("to_i")
}

// integer reads a size, a count or a position.
func (db *database) integer(at *element, text string) int {
	const most = 1 << 26
	n, ok := parseInteger(text)
	if !ok || !n.IsInt64() || n.Int64() > most || n.Int64() < -most {
		db.refuse(at, quote(text), "an integer of up to "+strconv.Itoa(most))
		return 0
	}
	return int(n.Int64())
}

func (db *database) real(e *element, attribute string, usual float64) float64 {
	text := strings.TrimSpace(e.attribute(attribute))
	if text == "" {
		return usual
	}
	x, ok := parseNumber(text)
	if !ok {
		db.refuse(e, quote(text), "a number for "+attribute)
	}
	return x
}
