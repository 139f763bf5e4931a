package codectest

import (
	"math"

	"github.com/satcodec/satcodec"
)

func isNumber(f *satcodec.Field) bool {
	return f.Encoding != satcodec.Characters && f.Encoding != satcodec.Opaque
}

func liesWithin(f *satcodec.Field, content []byte) bool {
	return f.Offset >= 0 && f.Offset+f.Bits <= 8*len(content)
}

// bytesOf returns the part of content that a field of whole bytes lies in.
func bytesOf(content []byte, f *satcodec.Field) []byte {
	start := f.Offset / 8
	return content[start : start+f.Bits/8]
}

// limits returns the least and the greatest count of a field, as far as an int64 holds them.
func limits(f *satcodec.Field) (low, high int64) {
	if f.Encoding == satcodec.Signed {
		low = -1 << (f.Bits - 1)
		return low, -(low + 1)
	}
	return 0, 1<<min(f.Bits, 63) - 1
}

// A boundary is a value that decoders get wrong.
type boundary struct {
	kind Case
	name string
	bits uint64
}

func boundaries(f *satcodec.Field) []boundary {
	top := uint64(1) << (f.Bits - 1)
	ones := top | (top - 1)
	// The pattern's bytes all differ, and it is odd, so that it is not 0 in any width.
	pattern := uint64(0x123456789ABCDEF1)>>(64-f.Bits) | 1
	switch f.Encoding {
	case satcodec.Float:
		const quietNaN = 0x7FC00000
		bits := func(x float64) uint64 { return uint64(math.Float32bits(float32(x))) }
		return floatBoundaries(bits, math.MaxFloat32, top, quietNaN)
	case satcodec.Double:
		const quietNaN = 0x7FF8000000000000
		return floatBoundaries(math.Float64bits, math.MaxFloat64, top, quietNaN)
	case satcodec.Signed:
		return []boundary{
			{kind: Minimum, name: "at its minimum", bits: top},
			{kind: Maximum, name: "at its maximum", bits: top - 1},
			{kind: MinusOne, name: "at -1", bits: ones},
			{kind: OneField, name: "set", bits: pattern},
		}
	}
	return []boundary{
		{kind: Minimum, name: "at its minimum", bits: 0},
		{kind: Maximum, name: "at its maximum", bits: ones},
		{kind: SignBoundary, name: "with only its top bit set", bits: top},
		{kind: SignBoundary, name: "with all but its top bit set", bits: top - 1},
		{kind: OneField, name: "set", bits: pattern},
	}
}

// floatBoundaries is given the bits of NaN, since those of math.NaN are not promised.
func floatBoundaries(bits func(float64) uint64, greatest float64, top, nan uint64) []boundary {
	return []boundary{
		{kind: Minimum, name: "at its minimum", bits: bits(-greatest)},
		{kind: Maximum, name: "at its maximum", bits: bits(greatest)},
		{kind: MinusOne, name: "at -1", bits: bits(-1)},
		{kind: SignBoundary, name: "with only its top bit set", bits: top},
		{kind: OneField, name: "set", bits: bits(1234.5678)},
		{kind: NonFinite, name: "NaN", bits: nan},
		{kind: NonFinite, name: "+Inf", bits: bits(math.Inf(1))},
		{kind: NonFinite, name: "-Inf", bits: bits(math.Inf(-1))},
	}
}
