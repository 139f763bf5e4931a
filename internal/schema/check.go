package schema

import "cmp"

// A Check is a condition on a field's value, or on each of its items.
type Check struct {
	// Test is true of a valid value, which it finds as [Current].
	Test *Expr
	// Want says what is valid, for an error.
	Want string

	oneOf      []*Expr // all the valid values, if the test only compares with some
	isConstant bool    // each of them is
}

// OneOf returns the check that a value equals one of some others. If they are constants, a
// frame that passes has evidence of being the satellite's.
func OneOf(allowed ...*Expr) *Check { return &Check{Test: equalsAny(allowed), oneOf: allowed} }

// InEnum returns the check that a value has a name.
func InEnum(enum *Enum, at Source) *Check {
	allowed := make([]*Expr, len(enum.States))
	for i, s := range enum.States {
		allowed[i] = Int(s.Raw).At(at)
	}
	return &Check{Test: equalsAny(allowed), Want: enum.describe()}
}

// equalsAny halves its list, so that a long one makes no deep expression.
func equalsAny(allowed []*Expr) *Expr {
	switch half := len(allowed) / 2; len(allowed) {
	case 0:
		return Flag(false)
	case 1:
		return New(Equal, New(Current).At(allowed[0].Source), allowed[0])
	default:
		return New(Or, equalsAny(allowed[:half]), equalsAny(allowed[half:]))
	}
}

func (c *Check) describe() string {
	if !c.isConstant {
		return cmp.Or(c.Want, "the value that its check computes")
	}
	values := make([]string, len(c.oneOf))
	for i, e := range c.oneOf {
		values[i] = e.spellConstant()
	}
	return listOfChoices(values)
}

// check tests a value that began at an offset of the frame.
func (m *machine) check(check *Check, c *Content, v value, offset int) {
	if m.node != nil {
		m.node.steers = true
	}
	if check.isConstant {
		for _, e := range check.oneOf {
			if m.matches(v, e) {
				m.checkedBits += cmp.Or(c.Bits, 8*int(v.size))
				return
			}
		}
	}
	m.current = v
	if check.isConstant || !m.isTrue(check.Test) {
		m.failAt(offset, failure{cause: failedCheck, value: v})
	}
}
