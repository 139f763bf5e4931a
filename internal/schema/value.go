package schema

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"math"
	"math/big"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Kind is what sort of thing a value is.
type Kind uint8

// The kinds.
const (
	absent   Kind = iota // a field that the frame lacks, or an instance that nobody has asked for
	pending              // an instance that is being worked out
	null                 // an instance whose condition is false
	overflow             // an integer that does not fit 64 bits

	Integer
	Float
	Bool
	Text
	Bytes
	List
	Record
	Stream
	Any // of a [Class] only: the kind depends on the frame
)

func (k Kind) String() string {
	return [...]string{
		absent: "nothing", pending: "nothing", null: "nothing", overflow: "a number that does not fit 64 bits",
		Integer: "an integer", Float: "a float", Bool: "a boolean", Text: "text", Bytes: "bytes",
		List: "a list", Record: "a structure", Stream: "a stream", Any: "any value",
	}[k]
}

// A value holds no pointer, which keeps the garbage collector out of decoding. Text, bytes,
// lists, records and streams lie in the machine, and bits is their place there.
type value struct {
	kind     Kind
	encoding satcodec.Encoding // of a number. A float of 32 bits is held as one of 64
	size     int32             // of text, bytes or a list
	bits     uint64
}

func signed(n int64) value {
	return value{kind: Integer, encoding: satcodec.Signed, bits: uint64(n)}
}

func unsigned(n uint64) value {
	return value{kind: Integer, encoding: satcodec.Unsigned, bits: n}
}

func double(x float64) value {
	return value{kind: Float, encoding: satcodec.Double, bits: math.Float64bits(x)}
}

func boolean(b bool) value {
	v := value{kind: Bool, encoding: satcodec.Unsigned}
	if b {
		v.bits = 1
	}
	return v
}

func reference(kind Kind, index int) value { return value{kind: kind, bits: uint64(index)} }

func span(kind Kind, start, size int) value {
	return value{kind: kind, size: int32(size), bits: uint64(start)}
}

func fromBig(n *big.Int) value {
	switch {
	case n.IsInt64():
		return signed(n.Int64())
	case n.IsUint64():
		return unsigned(n.Uint64())
	}
	return value{kind: overflow}
}

func (v value) exists() bool { return v.kind > null }

func (v value) isNumber() bool { return v.kind >= Integer && v.kind <= Bool }

func (v value) isString() bool { return v.kind == Text || v.kind == Bytes }

// isSmall reports whether v is an integer that an int64 holds.
func (v value) isSmall() bool {
	return v.kind == Integer && (v.encoding == satcodec.Signed || v.bits <= math.MaxInt64)
}

func (v value) isNegative() bool { return v.encoding == satcodec.Signed && v.int() < 0 }

func (v value) int() int64 { return int64(v.bits) }

func (v value) index() int { return int(v.bits) }

func (v value) big() *big.Int {
	if v.encoding == satcodec.Signed {
		return big.NewInt(v.int())
	}
	return new(big.Int).SetUint64(v.bits)
}

func (v value) float() float64 {
	if v.kind == Float {
		return math.Float64frombits(v.bits)
	}
	return v.whole()
}

// whole is float for an integer.
func (v value) whole() float64 {
	if v.encoding == satcodec.Signed {
		return float64(v.int())
	}
	return float64(v.bits)
}

func (v value) raw() satcodec.Raw {
	if v.encoding == satcodec.Float {
		return satcodec.Raw{Encoding: v.encoding, Bits: uint64(math.Float32bits(float32(v.float())))}
	}
	return satcodec.Raw{Encoding: v.encoding, Bits: v.bits}
}

// compareNumbers reports false if either is NaN.
func compareNumbers(a, b value) (order int, ordered bool) {
	if a.kind == Float || b.kind == Float {
		x, y := a.float(), b.float()
		return cmp.Compare(x, y), !math.IsNaN(x) && !math.IsNaN(y)
	}
	switch {
	case a.isNegative() == b.isNegative():
		return cmp.Compare(a.bits, b.bits), true
	case a.isNegative():
		return -1, true
	}
	return 1, true
}

// compare reports false for values that have no order, which are then unequal too.
func (m *machine) compare(a, b value) (order int, ordered bool) {
	switch {
	case a.isNumber() && b.isNumber():
		return compareNumbers(a, b)
	case a.kind == overflow || b.kind == overflow:
		return m.compareWide(a, b)
	case a.isString() && a.kind == b.kind:
		m.chargeBytes(int(a.size))
		return bytes.Compare(m.bytesOf(a), m.bytesOf(b)), true
	}
	return 0, false
}

func (m *machine) equal(a, b value) bool {
	order, ordered := m.compare(a, b)
	return ordered && order == 0
}

// spell writes a value for an error.
func (m *machine) spell(v value) string {
	if v.isString() {
		return spellString(v.kind, m.bytesOf(v))
	}
	return spellScalar(v)
}

func spellString(kind Kind, b []byte) string {
	const mostShown = 20
	switch {
	case kind == Text:
		return fault.Quote(b)
	case len(b) == 0:
		return "no bytes"
	case len(b) > mostShown:
		return hex.EncodeToString(b[:mostShown]) + "…"
	}
	return hex.EncodeToString(b)
}

func spellScalar(v value) string {
	switch v.kind {
	case Bool:
		return strconv.FormatBool(v.bits != 0)
	case Integer, Float:
		return v.raw().String()
	}
	return v.kind.String()
}
