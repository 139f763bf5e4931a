package schema

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
)

// expect compiles an expression, if there is one, whose value must be of one of some kinds.
func (c *compiler) expect(e *Expr, in context, kinds ...Kind) {
	if e == nil {
		return
	}
	c.compile(e, in)
	if e.Class.mayBe(kinds...) {
		return
	}
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = kind.String()
	}
	c.fail(e.Source, satcodec.ErrSyntax, in.key, e.Class.Kind.String(), strings.Join(names, " or "))
}

func (c *compiler) expectComparable(a, b *Expr, in context) {
	if !a.Class.comparesWith(b.Class) {
		found := "a comparison of " + a.Class.Kind.String() + " with " + b.Class.Kind.String()
		c.fail(b.Source, satcodec.ErrSyntax, in.key, found, "two numbers, two texts or two byte strings")
	}
}

// compile gives an expression its class and its evaluator. One with a fault is of any kind,
// and has no value.
func (c *compiler) compile(e *Expr, in context) {
	if e.run != nil {
		return
	}
	e.run = func(*machine) value { return value{} }
	c.nesting++
	defer func() { c.nesting-- }()
	if c.nesting > mostNesting {
		c.fail(e.Source, satcodec.ErrRange, in.key, "over "+strconv.Itoa(mostNesting)+" expressions within one another", "no more")
	}
	e.cost = 1
	for _, operand := range e.Operands {
		if c.err == nil {
			c.compile(operand, in)
			e.cost += operand.cost
		}
	}
	if c.err == nil {
		c.compileOperation(e, in)
	}
	if c.err != nil {
		e.Class = Class{Kind: Any}
		return
	}
	c.fold(e)
}

func (c *compiler) compileOperation(e *Expr, in context) {
	switch op := e.Op; {
	case op == Literal:
		compileLiteral(e)
	case op == Self || op == Current || op == Counter:
		c.compileScope(e, in)
	case op == Member:
		c.compileMember(e, in)
	case op == Item:
		c.compileItem(e, in)
	case op == Array:
		c.compileArray(e)
	case op == Cast:
		compileCast(e)
	case op == SizeOf:
		c.compileSize(e, c.sizeOfType(e.Class.Types[0]), 1, in)
	case op == Conditional:
		c.compileConditional(e, in)
	case op == Calibrated:
		c.compileCalibration(e, in)
	case op == Lenient:
		c.compileLenient(e, in)
	case op == Negate || op == Invert:
		c.compileSign(e, in)
	case op.isComparison():
		c.compileComparison(e, in)
	case op.isArithmetic():
		c.compileArithmetic(e, in)
	default:
		c.compileLogic(e, in)
	}
}

// fold replaces an operation on constants with its result, unless it fails.
func (c *compiler) fold(e *Expr) {
	const longestFolded = 1 << 12
	isVariable := func(operand *Expr) bool { return !operand.isConstant() }
	if len(e.Operands) == 0 || slices.ContainsFunc(e.Operands, isVariable) {
		return
	}
	m := &c.scratch
	m.reset(m.definition, nil, false)
	v := e.run(m)
	if m.failed || v.size > longestFolded || !v.isNumber() && !v.isString() {
		return
	}
	e.become(v)
	if v.isString() {
		e.text = string(m.bytesOf(v))
	}
	compileLiteral(e)
}

func (e *Expr) become(v value) {
	e.Op, e.Operands, e.literal, e.cost = Literal, nil, v, 1
}

func compileLiteral(e *Expr) {
	v, text := e.literal, e.text
	switch {
	case v.isString():
		e.run = func(m *machine) value { return m.storeString(v.kind, text) }
	case v.kind == overflow:
		e.run = func(m *machine) value { return m.storeInteger(e.wide) }
	default:
		e.run = func(*machine) value { return v }
	}
}

func (c *compiler) compileScope(e *Expr, in context) {
	switch {
	case e.Op == Self:
		e.Class = RecordOf(in.owner)
		e.run = func(m *machine) value { return reference(Record, m.record) }
	case e.Op == Current && in.current.Kind != absent:
		e.Class = in.current
		e.run = func(m *machine) value { return m.current }
	case e.Op == Counter && in.inRepeat:
		e.Class = Class{Kind: Integer}
		e.run = func(m *machine) value { return signed(int64(m.item)) }
	default:
		c.fail(e.Source, satcodec.ErrSyntax, in.key, "_ or _index", "those only where a field repeats or is checked")
	}
}

// compileSize makes a constant of a size in bits, in units of so many.
func (c *compiler) compileSize(e *Expr, bits, unit int, in context) {
	if bits == variable {
		c.fail(e.Source, satcodec.ErrSyntax, in.key, "the size of something that varies", "a fixed layout")
	}
	e.become(signed(int64((bits + unit - 1) / unit)))
	e.Class = Class{Kind: Integer}
	compileLiteral(e)
}

// compileCast changes no value, as in Python. A float class still makes a quotient keep its fraction.
func compileCast(e *Expr) {
	operand := e.Operands[0]
	e.run = operand.run
	if operand.Op == Array && len(operand.Operands) == 0 && e.Class.Kind == Bytes {
		e.become(value{kind: Bytes})
		compileLiteral(e)
	}
}

func (c *compiler) compileItem(e *Expr, in context) {
	list, number := e.Operands[0], e.Operands[1]
	c.expect(list, in, List, Bytes)
	c.expect(number, in, Integer)
	e.Class = list.Class.item()
	e.run = func(m *machine) value {
		items := list.run(m)
		return m.itemOf(items, number.run(m))
	}
}

// itemOf counts a negative number from the end, as Python does.
func (m *machine) itemOf(list, number value) value {
	if list.kind != List && list.kind != Bytes {
		m.mismatch(list, "a list")
		return value{}
	}
	if number.kind != Integer {
		m.mismatch(number, "the number of an item")
		return value{}
	}
	i, found := itemIndex(number, int(list.size))
	switch {
	case !found:
		m.fail(failure{cause: missing, found: "item " + spellScalar(number)})
		return value{}
	case list.kind == Bytes:
		return unsigned(uint64(m.bytesOf(list)[i]))
	}
	return m.itemsOf(list)[i]
}

func itemIndex(number value, size int) (i int, found bool) {
	n := number.int()
	if number.isNegative() {
		n += int64(size)
	}
	return int(n), n >= 0 && n < int64(size)
}

func (c *compiler) compileArray(e *Expr) {
	var item Class
	var asBytes []byte
	for _, operand := range e.Operands {
		item = item.or(operand.Class)
		if n, ok := operand.smallConstant(); ok && n <= 0xFF {
			asBytes = append(asBytes, byte(n))
		}
	}
	if len(asBytes) > 0 && len(asBytes) == len(e.Operands) {
		e.become(value{kind: Bytes})
		e.Class, e.text = Class{Kind: Bytes}, string(asBytes)
		compileLiteral(e)
		return
	}
	if len(e.Operands) == 0 {
		item.Kind = Any
	}
	e.Class = ListOf(item)
	e.run = func(m *machine) value {
		start, ok := m.allocate(len(e.Operands))
		if !ok {
			return value{}
		}
		for i, operand := range e.Operands {
			v := operand.run(m)
			m.values[start+i] = v
		}
		return span(List, start, len(e.Operands))
	}
}

func (c *compiler) compileConditional(e *Expr, in context) {
	condition, yes, no := e.Operands[0], e.Operands[1], e.Operands[2]
	c.expect(condition, in, Bool)
	e.Class = yes.Class.or(no.Class)
	e.run = func(m *machine) value {
		if m.truth(condition.run(m)) {
			return yes.run(m)
		}
		return no.run(m)
	}
}

func (c *compiler) compileLogic(e *Expr, in context) {
	for _, operand := range e.Operands {
		c.expect(operand, in, Bool)
	}
	e.Class = Class{Kind: Bool}
	first, last := e.Operands[0].run, e.Operands[len(e.Operands)-1].run
	switch e.Op {
	case Not:
		e.run = func(m *machine) value { return boolean(!m.truth(first(m))) }
	case And:
		e.run = func(m *machine) value { return boolean(m.truth(first(m)) && m.truth(last(m))) }
	default:
		e.run = func(m *machine) value { return boolean(m.truth(first(m)) || m.truth(last(m))) }
	}
}

// compileSign rewrites -x as x * -1, and ~x as x ^ -1.
func (c *compiler) compileSign(e *Expr, in context) {
	minusOne := Int(-1)
	c.compile(minusOne, in)
	e.Operands = append(e.Operands, minusOne)
	if e.Op == Negate {
		e.Op = Multiply
	} else {
		e.Op = BitXor
	}
	c.compileArithmetic(e, in)
}

func (c *compiler) compileComparison(e *Expr, in context) {
	op, left, right := e.Op, e.Operands[0], e.Operands[1]
	c.expectComparable(left, right, in)
	e.Class = Class{Kind: Bool}
	e.run = func(m *machine) value {
		a := left.run(m)
		b := right.run(m)
		if a.isSmall() && b.isSmall() {
			return boolean(holds(op, cmp.Compare(a.int(), b.int())))
		}
		order, ordered := m.compare(a, b)
		switch {
		case ordered:
			return boolean(holds(op, order))
		case a.kind == overflow || b.kind == overflow:
			return value{kind: overflow}
		case op == Equal || op == Unequal || a.isNumber() && b.isNumber():
			return boolean(op == Unequal)
		}
		m.fail(failure{found: "a comparison of " + m.spell(a) + " with " + m.spell(b), want: "two values that have an order"})
		return value{}
	}
}

func (c *compiler) compileArithmetic(e *Expr, in context) {
	op, left, right := e.Op, e.Operands[0], e.Operands[1]
	kinds := []Kind{Integer, Float}
	switch {
	case op.isBitwise():
		kinds = []Kind{Integer}
	case op == Add && left.Class.Kind == Text:
		kinds = []Kind{Text}
	}
	c.expect(left, in, kinds...)
	c.expect(right, in, kinds...)
	e.Class = Class{Kind: left.Class.or(right.Class).Kind}
	isReal := e.Class.Kind == Float
	first, second := left.run, right.run
	e.run = func(m *machine) value {
		a := first(m)
		b := second(m)
		result, ok := calculate(op, a, b, isReal)
		if result.kind == overflow {
			result, ok = m.calculateWide(op, a, b, isReal)
		}
		if ok {
			return result
		}
		return m.calculateOther(e, a, b)
	}
}

// calculateOther joins two texts, or says why an operation has no result.
func (m *machine) calculateOther(e *Expr, a, b value) value {
	switch {
	case e.Op == Add && a.kind == Text && b.kind == Text && !m.failed:
		start := len(m.data)
		m.data = append(m.data, m.bytesOf(a)...)
		m.data = append(m.data, m.bytesOf(b)...)
		return m.since(Text, start)
	case !a.isNumber() && a.kind != overflow:
		m.mismatch(a, "a number")
	case (e.Op == Divide || e.Op == Modulo) && b.isNumber():
		m.fail(failure{cause: zeroDivisor, kind: satcodec.ErrRange, expr: e.Operands[1], found: "a division by 0", want: "another divisor"})
	default:
		m.mismatch(b, "a number that suits the operation")
	}
	return value{}
}
