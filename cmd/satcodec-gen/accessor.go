package main

import (
	"errors"
	"fmt"
)

// emitAccessors writes the methods that get and set a type's engineering value.
func (s *source) emitAccessors(p *printer, d *decl) error {
	q, err := quantityOf(d)
	giver := d.giver(equationDirectives...)
	switch {
	case err != nil:
		return s.errorf(giver.spec, "%s: %v", giver.name, err)
	case q == nil || d.isAlias() || d.isGeneric():
		return nil
	case !giver.has("linear") && !s.hasVariable(q.equation):
		return s.errorf(giver.spec, "%s: the package has no variable %s: want one that is a satcodec.Equation", giver.name, q.equation)
	}
	c, err := q.conversionOf(d)
	if err != nil {
		return s.errorf(d.spec, "%s: %v", d.name, err)
	}
	// A type that inherits its equation may have methods of these names already.
	isFree := func(method string) bool { return giver == d || !s.hasMember(d, method) }
	if isFree(q.accessor) {
		q.emitGetter(p, d.name, c)
	}
	if isFree("Set" + q.accessor) {
		q.emitSetter(p, d.name, c)
	}
	return nil
}

// A conversion has the expressions for the value of v, and for the way back from the value x.
type conversion struct {
	raw            string // "count" or "float"
	value, inverse string
}

func (q *quantity) conversionOf(d *decl) (conversion, error) {
	b, ok := basicOf(d.goType)
	if !ok || b.boolean {
		return conversion{}, errors.New("only an integer of a fixed size or a float can have an equation")
	}
	bits := b.bits
	if width := d.setting("bits"); width != "" {
		bits, ok = b.narrow(width)
		if !ok {
			return conversion{}, fmt.Errorf("%s cannot have %s bits", d.goType.Underlying(), width)
		}
	}
	if b.isFloat() {
		scale := fmt.Sprintf("calib.FloatScale{Equation: %s, Unit: %s, Max: math.MaxFloat%d}", q.equation, q.unit, bits)
		return conversion{raw: "float", value: scale + ".Value(float64(v))", inverse: scale + ".Raw(x)"}, nil
	}
	if bits == 64 && !b.isSigned() {
		return conversion{}, errors.New("an equation takes counts of at most 63 bits: use int64, or add //satcodec:bits 63")
	}
	low, high := b.limits(bits)
	scale := fmt.Sprintf("calib.Scale{Equation: %s, Unit: %s, Min: %d, Max: %d}", q.equation, q.unit, low, high)
	return conversion{raw: "count", value: q.equation + ".Value(int64(v))", inverse: scale + ".Count(x)"}, nil
}

func (q *quantity) emitGetter(p *printer, typeName string, c conversion) {
	p.line("// %s returns %s.", q.accessor, q.result)
	switch {
	case q.partial:
		p.line("// It reports false for a %s that has none.", c.raw)
		p.line("func (v %s) %s() (float64, bool) { return %s }\n", typeName, q.accessor, c.value)
	case c.raw == "float":
		p.line("// It returns NaN for a float that has none.")
		p.line("func (v %s) %s() float64 {\nx, ok := %s\nif !ok {\nreturn math.NaN()\n}\nreturn x\n}\n", typeName, q.accessor, c.value)
	default:
		p.line("func (v %s) %s() float64 {\nx, _ := %s\nreturn x\n}\n", typeName, q.accessor, c.value)
	}
}

func (q *quantity) emitSetter(p *printer, typeName string, c conversion) {
	p.line("// Set%s sets v to the %s nearest to x, or returns a range error.", q.accessor, c.raw)
	p.line("func (v *%s) Set%s(x float64) error {", typeName, q.accessor)
	p.line("%s, err := %s", c.raw, c.inverse)
	p.line("if err != nil {\nreturn layout.Claim(err, %q, %q)\n}", p.format, typeName)
	p.line("*v = %s(%s)\nreturn nil\n}\n", typeName, c.raw)
}
