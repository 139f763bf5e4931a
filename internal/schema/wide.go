package schema

import (
	"math/big"

	"github.com/satcodec/satcodec"
)

// An integer that does not fit 64 bits gives no reading, but a further operation may bring it back, as
// in (time * 1000) >> 32. So it keeps its digits in the machine's data, up to mostWideBits. Beyond
// that, it has none, and nor has anything that is computed from it.
const mostWideBits = 4096

func (m *machine) storeInteger(n *big.Int) value {
	v := fromBig(n)
	if v.kind != overflow || n.BitLen() > mostWideBits {
		return v
	}
	v = m.store(overflow, n.Bytes())
	if n.Sign() < 0 {
		v.encoding = satcodec.Signed
	}
	return v
}

// wideOf returns an integer of any size, or nil for any other value.
func (m *machine) wideOf(v value) *big.Int {
	switch {
	case v.kind == Integer || v.kind == Bool:
		return v.big()
	case v.kind != overflow || v.size == 0:
		return nil
	}
	m.charge(int(v.size))
	n := new(big.Int).SetBytes(m.bytesOf(v))
	if v.encoding == satcodec.Signed {
		n.Neg(n)
	}
	return n
}

// narrowed rounds a wide integer to a float, and returns any other value as it is.
func (m *machine) narrowed(v value) value {
	n := m.wideOf(v)
	if v.kind != overflow || n == nil {
		return v
	}
	x, _ := n.Float64()
	return double(x)
}

// calculateWide is calculate where an operand or the result does not fit 64 bits.
func (m *machine) calculateWide(op Op, a, b value, isReal bool) (result value, ok bool) {
	if a.kind == Float || b.kind == Float || isReal && op == Divide {
		return calculate(op, m.narrowed(a), m.narrowed(b), isReal)
	}
	x, y := m.wideOf(a), m.wideOf(b)
	switch {
	case x == nil || y == nil:
		return value{kind: overflow}, true
	case (op == Divide || op == Modulo) && y.Sign() == 0, (op == ShiftLeft || op == ShiftRight) && y.Sign() < 0:
		return value{}, false
	}
	return m.storeInteger(calculateBig(op, x, y)), true
}

// compareWide is compare where an operand does not fit 64 bits.
func (m *machine) compareWide(a, b value) (order int, ordered bool) {
	x, y := m.wideOf(a), m.wideOf(b)
	if x != nil && y != nil {
		return x.Cmp(y), true
	}
	a, b = m.narrowed(a), m.narrowed(b)
	if a.isNumber() && b.isNumber() {
		return compareNumbers(a, b)
	}
	return 0, false
}
