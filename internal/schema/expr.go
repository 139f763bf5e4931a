package schema

import (
	"math/big"
)

// An Op is what an expression does with its operands.
type Op uint8

// The operations.
const (
	Literal     Op = iota + 1
	Self           // the record that the expression belongs to
	Current        // the item that a check or a repeat looks at
	Counter        // the number of the item that is being read, from 0
	Member         // the field or the method Name of the first operand. The others are arguments
	Item           // of a list or of bytes, by its number
	Array          // of the operands; bytes, if they are all constants that fit one
	Cast           // the operand, taken to be of the expression's Class
	SizeOf         // the bits of a record of the expression's Class, which must be fixed
	Conditional    // the second operand if the first is true, and else the third
	Calibrated     // the value that the expression's Meaning gives its operand
	Lenient        // its operand, or false if the frame lacks a field that it uses

	Not
	Negate
	Invert
	And
	Or

	Equal
	Unequal
	Less
	LessOrEqual
	Greater
	GreaterOrEqual

	Add
	Subtract
	Multiply
	Divide // rounds down, unless an operand is a float
	Modulo // has the sign of the divisor
	BitAnd
	BitOr
	BitXor
	ShiftLeft
	ShiftRight
)

func (op Op) isComparison() bool { return op >= Equal && op <= GreaterOrEqual }

func (op Op) isArithmetic() bool { return op >= Add }

func (op Op) isBitwise() bool { return op >= BitAnd }

// The members that every record has.
const (
	ParentMember = "_parent"
	rootMember   = "_root"
	streamMember = "_io"
	sizeMember   = "_sizeof"
)

// An Expr is an expression. It may be used in one place only.
type Expr struct {
	Op       Op
	Operands []*Expr
	Name     string
	Class    Class // a loader states it for a cast and a size only
	Source   Source
	Meaning  *Meaning

	literal value
	text    string   // of a literal that is text or bytes
	wide    *big.Int // of an integer that does not fit 64 bits

	run     evaluator
	cost    int      // the number of operations
	fields  []*Field // that a member may be, one for each type
	charset *Charset // of the method that makes text of bytes
}

// An evaluator returns an expression's value in the machine's scope. If it fails, the machine
// has the failure, and the value is absent.
type evaluator func(*machine) value

// New returns an operation on some operands, at the source of the first.
func New(op Op, operands ...*Expr) *Expr {
	e := &Expr{Op: op, Operands: operands}
	if len(operands) > 0 {
		e.Source = operands[0].Source
	}
	return e
}

// Member returns the expression for a field or a method of e.
func (e *Expr) Member(name string, arguments ...*Expr) *Expr {
	member := New(Member, append([]*Expr{e}, arguments...)...)
	member.Name = name
	return member
}

// At gives the expression a source, and returns it.
func (e *Expr) At(source Source) *Expr {
	e.Source = source
	return e
}

func literal(v value) *Expr { return &Expr{Op: Literal, Class: Class{Kind: v.kind}, literal: v} }

// Int returns an integer.
func Int(n int64) *Expr { return literal(signed(n)) }

// BigInt returns an integer of any size.
func BigInt(n *big.Int) *Expr {
	e := literal(fromBig(n))
	e.Class.Kind = Integer
	e.wide = n
	return e
}

// Real returns a float.
func Real(x float64) *Expr { return literal(double(x)) }

// Flag returns true or false.
func Flag(b bool) *Expr { return literal(boolean(b)) }

// String returns a text.
func String(s string) *Expr {
	e := literal(value{kind: Text})
	e.text = s
	return e
}

// Binary returns some bytes.
func Binary(b []byte) *Expr {
	e := literal(value{kind: Bytes})
	e.text = string(b)
	return e
}

// AsBytes returns an integer literal as so many bytes, with the highest first. It returns any
// other expression as it is.
func (e *Expr) AsBytes(size int) *Expr {
	if e.wide == nil || e.wide.BitLen() > 8*size {
		return e
	}
	return Binary(e.wide.FillBytes(make([]byte, size))).At(e.Source)
}

func (e *Expr) isConstant() bool { return e != nil && e.Op == Literal }

// smallConstant returns the value of a constant that can be a size or a count.
func (e *Expr) smallConstant() (n int, ok bool) {
	if !e.isConstant() || e.literal.kind != Integer || e.literal.bits > mostBytes {
		return 0, false
	}
	return e.literal.index(), true
}

func (e *Expr) spellConstant() string {
	if e.literal.isString() {
		return spellString(e.literal.kind, []byte(e.text))
	}
	return spellScalar(e.literal)
}

// isMethod reports whether e calls the method of a name, and is no field of that name.
func (e *Expr) isMethod(name string) bool { return e.Op == Member && e.fields == nil && e.Name == name }

// inputs returns the fields on the wire that an expression's value follows from. It reports false
// if the value also depends on something else, such as a stream's size.
func (e *Expr) inputs() (fields []*Field, complete bool) {
	search := inputSearch{complete: true, seen: map[*Field]bool{}}
	search.visit(e)
	return search.fields, search.complete
}

type inputSearch struct {
	fields   []*Field
	complete bool
	seen     map[*Field]bool
}

func (s *inputSearch) visit(e *Expr) {
	if e.isMethod(streamMember) {
		s.complete = false
	}
	if e.fields == nil {
		for _, operand := range e.Operands {
			s.visit(operand)
		}
	}
	for _, f := range e.fields {
		if s.seen[f] {
			continue
		}
		s.seen[f] = true
		switch {
		case f.Value != nil:
			s.visit(f.Value)
		case f.isOnWire():
			s.fields = append(s.fields, f)
		default:
			s.complete = false
		}
	}
}
