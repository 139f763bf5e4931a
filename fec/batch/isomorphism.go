package batch

import "github.com/satcodec/satcodec/internal/nibble"

// The fields of CCSDS and of klauspost/reedsolomon, which cannot be changed.
const ccsdsField, libraryField = 0x187, 0x11D

// An isomorphism maps the CCSDS field into the library's and out of it again,
// so that sums and products come out the same.
type isomorphism struct{ in, out byteMap }

// A byteMap is linear, so it is the sum of what it does to each nibble.
type byteMap struct {
	nibbles nibble.Map
	table   [256]byte
}

func multiply(a, b byte) (product byte) {
	for ; b != 0; b >>= 1 {
		product ^= a & -(b & 1)
		a = a<<1 ^ libraryField&0xFF&-(a>>7)
	}
	return product
}

// evaluate returns a polynomial over GF(2) at x, in the library's field.
func evaluate(polynomial int, x byte) (sum byte) {
	for bit := 8; bit >= 0; bit-- {
		sum = multiply(sum, x) ^ byte(polynomial>>bit&1)
	}
	return sum
}

// newIsomorphism sends the CCSDS field's generator to a root of its polynomial.
func newIsomorphism() (m isomorphism) {
	root := byte(2)
	for evaluate(ccsdsField, root) != 0 {
		root++
	}
	for x := range 256 {
		y := evaluate(x, root)
		m.in.table[x], m.out.table[y] = y, byte(x)
	}
	for _, b := range [...]*byteMap{&m.in, &m.out} {
		for n := range 16 {
			b.nibbles[n], b.nibbles[16+n] = b.table[n], b.table[n<<4]
		}
	}
	return m
}
