package xtce

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/internal/schema"
)

// rawBits returns the content of so many bits that are not a number of their own.
func rawBits(bits int) *schema.Content {
	c := &schema.Content{Name: "bits", Kind: schema.Integer, Bits: bits, Packed: true, Strict: true}
	if bits > 64 {
		c.Kind = schema.Bytes
	}
	return c
}

func (b *builder) readEncoding(t *dataType) {
	e := t.encoding
	isText := e.tag == "StringDataEncoding" || e.tag == "BinaryDataEncoding" && t.kind == "String"
	switch {
	case e.child("FromBinaryTransformAlgorithm", "ToBinaryTransformAlgorithm") != nil && !t.hasLeadingSize():
		t.lacks = "an encoding that is an algorithm"
	case isText:
		b.readText(t)
	case e.tag == "BinaryDataEncoding":
		b.readBinary(t)
	default:
		b.readNumber(t)
	}
}

func (b *builder) readNumber(t *dataType) {
	e := t.encoding
	isFloat := e.tag == "FloatDataEncoding"
	usual := "8"
	if isFloat {
		usual = "32"
	}
	t.bits = b.integer(e, cmp.Or(e.attribute("sizeInBits"), usual))
	if t.bits < 1 || t.bits > 64 {
		t.lacks = "a number of " + strconv.Itoa(t.bits) + " bits"
		return
	}
	c := rawBits(t.bits)
	name := e.attribute("encoding")
	var decode *equation
	switch {
	case isFloat && (name == "" || strings.HasPrefix(name, "IEEE754")) && (t.bits == 32 || t.bits == 64):
		c.Kind = schema.Float
	case !isFloat && (name == "" || name == "unsigned"):
	case !isFloat && (name == "twosComplement" || name == "twosCompliment" || name == "signed"):
		c.Signed = true
	default:
		decode = decoderOf(name, isFloat, t.bits)
		if decode == nil {
			t.lacks = "the encoding " + quote(name) + " in " + strconv.Itoa(t.bits) + " bits"
		}
	}
	t.setByteOrder(c)
	t.content, t.decode = c, decode
	t.meaning = b.calibration(t, e.child("DefaultCalibrator"))
}

func (t *dataType) setByteOrder(c *schema.Content) {
	order := t.encoding.attribute("byteOrder")
	isReversed := order == "leastSignificantByteFirst"
	switch {
	case t.encoding.attribute("bitOrder") == "leastSignificantBitFirst" || t.encoding.child("ByteOrderList") != nil:
		t.lacks = "a number whose bits or bytes are in an order of their own"
	case order != "" && order != "mostSignificantByteFirst" && !isReversed:
		t.lacks = "the byte order " + quote(order)
	case isReversed && c.Bits%8 == 0 && c.Bits > 8:
		c.Packed, c.Order = false, schema.LittleEndian
	case isReversed && c.Bits != 8:
		// Yamcs fills a byte from its lowest bit with such fields.
		c.Order = schema.LittleEndian
	}
}

// decoderOf returns the equation of an encoding whose bits are read as an unsigned count, or nil.
func decoderOf(name string, isFloat bool, bits int) *equation {
	const exactBits, largestHalf = 53, 65504
	top := uint64(1) << (bits - 1)
	var of func(n uint64) (float64, bool)
	span := interval{low: -float64(top - 1), high: float64(top - 1)}
	switch {
	case bits > exactBits:
		return nil
	case isFloat && name == "MILSTD_1750A" && bits == 32:
		of, span = fromMIL1750, interval{low: -0x1p127, high: 0x0.fffffep127}
	case isFloat && bits == 16 && (name == "" || strings.HasPrefix(name, "IEEE754")):
		of, span = fromHalf, interval{low: -largestHalf, high: largestHalf}
	case isFloat:
		return nil
	case name == "signMagnitude":
		of = func(n uint64) (float64, bool) { return withSign(n&top != 0, n&(top-1)), true }
	case name == "onesComplement" || name == "onesCompliment":
		of = func(n uint64) (float64, bool) { return fromOnesComplement(n, top), true }
	case name == "BCD":
		of = func(n uint64) (float64, bool) { return fromDigits(n, 8) }
		span = spanOfDigits(bits, 8)
	case name == "packedBCD":
		of = func(n uint64) (float64, bool) { return fromDigits(n, 4) }
		span = spanOfDigits(bits, 4)
	default:
		return nil
	}
	return &equation{
		text: cmp.Or(name, "IEEE754") + "(x)",
		of:   func(raw float64) (float64, bool) { return of(uint64(raw)) },
		span: func(interval) interval { return span },
	}
}

// spanOfDigits returns what so many bits hold in decimal digits of a width. The first digit may have fewer.
func spanOfDigits(bits, width int) interval {
	firstDigit := min(1<<(bits%width)-1, 9)
	return interval{high: float64(firstDigit+1)*math.Pow10(bits/width) - 1}
}

// fromOnesComplement takes the sign bit as top.
func fromOnesComplement(n, top uint64) float64 {
	if n&top != 0 {
		return withSign(true, ^n&(top-1))
	}
	return float64(n)
}

func withSign(isNegative bool, size uint64) float64 {
	if isNegative {
		return float64(-int64(size))
	}
	return float64(size)
}

// fromDigits reads decimal digits of so many bits each.
func fromDigits(n uint64, width int) (x float64, ok bool) {
	for weight := 1.0; n != 0; n, weight = n>>width, 10*weight {
		digit := n & (1<<width - 1)
		if digit > 9 {
			return 0, false
		}
		x += weight * float64(digit)
	}
	return x, true
}

// fromMIL1750 reads a fraction of 24 bits and an exponent of 8, both in two's complement.
func fromMIL1750(n uint64) (float64, bool) {
	const fractionBits = 23
	return math.Ldexp(float64(int32(n)>>8), int(int8(n))-fractionBits), true
}

func fromHalf(n uint64) (float64, bool) {
	const fractionBits, bias, infinite = 10, 15, 31
	exponent, fraction := int(n>>fractionBits&infinite), n&(1<<fractionBits-1)
	if exponent > 0 {
		fraction |= 1 << fractionBits
	}
	return math.Ldexp(withSign(n>>15 != 0, fraction), max(exponent, 1)-bias-fractionBits), exponent != infinite
}

// fixedBits returns the size that an encoding states as a constant, or unknown.
func (b *builder) fixedBits(t *dataType) int {
	size := t.encoding.child("SizeInBits")
	constant := cmp.Or(size.child("Fixed").child("FixedValue"), size.child("FixedValue"))
	if constant == nil {
		return unknown
	}
	return max(b.integer(constant, constant.content()), unknown)
}

func (b *builder) readBinary(t *dataType) {
	t.bits = b.fixedBits(t)
	t.content = &schema.Content{Name: "bytes", Kind: schema.Bytes, Strict: true}
	if t.bits <= 0 || t.hasLeadingSize() {
		return
	}
	t.content = rawBits(t.bits)
	if t.kind == "Binary" {
		t.content.Kind = schema.Bytes
	}
}

func (b *builder) readText(t *dataType) {
	name := cmp.Or(t.encoding.attribute("encoding"), "UTF-8")
	if name == "UTF-16" || name == "UTF-32" {
		name += "BE"
	}
	t.content = &schema.Content{Name: "text", Kind: schema.Text, Charset: schema.FindCharset(name), Strict: true}
	t.bits = b.fixedBits(t)
	if t.content.Charset == nil || t.bits != unknown && t.bits%8 != 0 {
		t.content, t.lacks = nil, "text in "+quote(name)+", or of a size that is not whole bytes"
		return
	}
	if t.kind == "Integer" || t.kind == "Float" {
		t.ownMeaning().Parse = parseNumber
	}
}

// sizing returns the element that has an encoding's size, its terminator and its leading size.
func (t *dataType) sizing() *element { return t.encoding.child("SizeInBits", "Variable") }

var leadingSizePattern = regexp.MustCompile(`^org\.yamcs\.algo\.LeadingSizeBinary(?:De|En)coder\((\d+)\)$`)

// leadingBits returns the width of the size before a value, as text, or "". Yamcs's algorithm for
// that is too common to refuse.
func (t *dataType) leadingBits() string {
	if leading := t.sizing().child("LeadingSize"); leading != nil {
		return cmp.Or(leading.attribute("sizeInBitsOfSizeTag"), "16")
	}
	algorithm := t.encoding.child("FromBinaryTransformAlgorithm", "ToBinaryTransformAlgorithm").child("AlgorithmText")
	if match := leadingSizePattern.FindStringSubmatch(algorithm.content()); match != nil {
		return match[1]
	}
	return ""
}

func (t *dataType) hasLeadingSize() bool { return t.leadingBits() != "" }
