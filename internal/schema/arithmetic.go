package schema

import (
	"math"
	"math/big"
	"math/bits"
)

// calculate does arithmetic as Python does, but gives no digits for an integer that leaves 64 bits.
// isReal asks for a quotient with its fraction, even of two integers. It reports false if the
// operands do not suit the operation.
func calculate(op Op, a, b value, isReal bool) (result value, ok bool) {
	keepsFraction := isReal && op == Divide
	if a.isSmall() && b.isSmall() && !keepsFraction {
		n, fits := calculateSmall(op, a.int(), b.int())
		if fits {
			return signed(n), true
		}
	}
	switch {
	case (a.kind == overflow || a.isNumber()) && b.kind == overflow, a.kind == overflow && b.isNumber():
		return value{kind: overflow}, true
	case !a.isNumber() || !b.isNumber():
		return value{}, false
	case (op == Divide || op == Modulo) && b.float() == 0:
		return value{}, false
	case a.kind == Float || b.kind == Float || keepsFraction:
		return double(calculateReal(op, a.float(), b.float())), !op.isBitwise()
	case (op == ShiftLeft || op == ShiftRight) && b.isNegative():
		return value{}, false
	}
	return fromBig(calculateBig(op, a.big(), b.big())), true
}

// calculateSmall is the usual case. It reports false for all that needs more care.
func calculateSmall(op Op, a, b int64) (n int64, fits bool) {
	switch op {
	case BitAnd:
		return a & b, true
	case BitOr:
		return a | b, true
	case BitXor:
		return a ^ b, true
	case Add:
		return a + b, (a+b > a) == (b > 0)
	case Subtract:
		return a - b, (a-b < a) == (b > 0)
	case Multiply:
		return a * b, widthOf(a)+widthOf(b) < 63
	case ShiftLeft:
		return a << (b & 63), b >= 0 && b < 63 && int64(widthOf(a))+b < 63
	case ShiftRight:
		return a >> (b & 63), b >= 0 && b < 64
	}
	if b <= 0 {
		return 0, false
	}
	quotient, remainder := a/b, a%b
	if remainder < 0 {
		quotient, remainder = quotient-1, remainder+b
	}
	if op == Divide {
		return quotient, true
	}
	return remainder, true
}

// widthOf returns the bits of a number's size, without its sign.
func widthOf(n int64) int {
	if n < 0 {
		return bits.Len64(uint64(-n))
	}
	return bits.Len64(uint64(n))
}

func calculateBig(op Op, a, b *big.Int) *big.Int {
	switch op {
	case Add:
		return a.Add(a, b)
	case Subtract:
		return a.Sub(a, b)
	case Multiply:
		return a.Mul(a, b)
	case BitAnd:
		return a.And(a, b)
	case BitOr:
		return a.Or(a, b)
	case BitXor:
		return a.Xor(a, b)
	case ShiftLeft:
		return a.Lsh(a, shiftOf(b))
	case ShiftRight:
		return a.Rsh(a, shiftOf(b))
	}
	quotient, remainder := new(big.Int).QuoRem(a, b, new(big.Int))
	if remainder.Sign() != 0 && remainder.Sign() != b.Sign() {
		quotient.Sub(quotient, big.NewInt(1))
		remainder.Add(remainder, b)
	}
	if op == Divide {
		return quotient
	}
	return remainder
}

// shiftOf cuts a shift down to one that still moves every bit out.
func shiftOf(n *big.Int) uint {
	const pastAllBits = mostWideBits + 1
	if !n.IsUint64() {
		return pastAllBits
	}
	return uint(min(n.Uint64(), pastAllBits))
}

func calculateReal(op Op, a, b float64) float64 {
	switch op {
	case Add:
		return a + b
	case Subtract:
		return a - b
	case Multiply:
		return a * b
	case Divide:
		return a / b
	}
	remainder := math.Mod(a, b)
	if remainder != 0 && (remainder < 0) != (b < 0) {
		return remainder + b
	}
	return remainder
}

// truncate returns the whole part of a finite float.
func truncate(x float64) value {
	if math.Abs(x) < math.MaxInt64 {
		return signed(int64(x))
	}
	return fromBig(wholePart(x))
}

func wholePart(x float64) *big.Int {
	whole, _ := big.NewFloat(x).Int(nil)
	return whole
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// holds reports whether a comparison is true of two values that stand in some order.
func holds(op Op, order int) bool {
	switch op {
	case Equal:
		return order == 0
	case Unequal:
		return order != 0
	case Less:
		return order < 0
	case LessOrEqual:
		return order <= 0
	case Greater:
		return order > 0
	}
	return order >= 0
}
