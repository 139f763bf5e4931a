package fec

import (
	"encoding/binary"

	"github.com/satcodec/satcodec/internal/nibble"
)

const (
	order = 255 // of the field's multiplicative group

	// logZero stands for the logarithm of zero: any sum with it lands in the part
	// of exp that is zero, so that products need no branch.
	logZero = 512
	expMask = 2047
)

// A field is GF(256).
type field struct {
	polynomial byte // without x⁸
	log        [256]uint16
	exp        [expMask + 1]byte
	nibbles    [256]nibble.Map // multiplies by each element
}

// init reports false unless the polynomial is primitive, of degree 8.
func (f *field) init(polynomial uint16) bool {
	f.polynomial, f.log[0] = byte(polynomial), logZero
	x := byte(1)
	for i := range order {
		f.exp[i], f.exp[i+order], f.log[x] = x, x, uint16(i)
		// Multiply by α. The mask -(x>>7) is all ones if a bit is carried out.
		x = x<<1 ^ f.polynomial&-(x>>7)
		if x == 0 || (x == 1) != (i == order-1) {
			return false
		}
	}
	for c := range f.nibbles {
		for n := range byte(16) {
			f.nibbles[c][n], f.nibbles[c][16+n] = f.mul(byte(c), n), f.mul(byte(c), n<<4)
		}
	}
	return polynomial>>8 == 1
}

func (f *field) mul(a, b byte) byte { return f.exp[(f.log[a]+f.log[b])&expMask] }

// power returns the generator to the nth, for any n.
func (f *field) power(n int) byte { return f.exp[(n%order+order)%order] }

const lanes = 32

// A strip is 32 elements of a matrix's row, split into nibbles for lookup by
// byte shuffles.
type strip struct{ low, high [lanes]byte }

// A matrix is kept in bands of 32 columns. Encoding, syndromes and the search
// for error positions are each a vector times a matrix.
type matrix [][]strip

func newMatrix(rows, columns int, element func(row, column int) byte) matrix {
	m := make(matrix, (columns+lanes-1)/lanes)
	for band := range m {
		m[band] = make([]strip, rows)
	}
	for r := range rows {
		for c := range columns {
			s, e := &m[c/lanes][r], element(r, c)
			s.low[c%lanes], s.high[c%lanes] = e&15, e>>4
		}
	}
	return m
}

// A product has room for the widest matrix's columns.
type product [256]byte

// multiply sets dst to vector times the matrix's rows from firstRow on. It may
// leave out the columns before firstColumn.
func (f *field) multiply(dst *product, vector []byte, m matrix, firstRow, firstColumn int) {
	for band := firstColumn / lanes; band < len(m); band++ {
		f.combine((*[lanes]byte)(dst[band*lanes:]), vector, m[band][firstRow:firstRow+len(vector)])
	}
}

type words [lanes / 8]uint64

func (w *words) add(v *words) { w[0], w[1], w[2], w[3] = w[0]^v[0], w[1]^v[1], w[2]^v[2], w[3]^v[3] }

// combinePortable sums each strip times its element of vector. It sorts the
// strips into buckets by each nibble of their factor, so that only the sums
// are multiplied, a bit at a time.
func (f *field) combinePortable(dst *[lanes]byte, vector []byte, strips []strip) {
	var buckets [2][16]words
	for i, c := range vector {
		s, high, low := &strips[i], &buckets[0][c>>4], &buckets[1][c&15]
		w0, w1, w2, w3 := s.word(0), s.word(1), s.word(2), s.word(3)
		high[0], high[1], high[2], high[3] = high[0]^w0, high[1]^w1, high[2]^w2, high[3]^w3
		low[0], low[1], low[2], low[3] = low[0]^w0, low[1]^w1, low[2]^w2, low[3]^w3
	}
	var sum words
	for half := range buckets {
		b := &buckets[half]
		for bit := 8; bit > 0; bit /= 2 {
			// Horner's rule: multiply each byte of the sum by α, and add the buckets whose
			// number has this bit. Those are then folded into the buckets without it.
			for i, w := range sum {
				sum[i] = w&0x7F7F7F7F7F7F7F7F<<1 ^ w>>7&0x0101010101010101*uint64(f.polynomial)
			}
			for rest := range bit {
				sum.add(&b[bit+rest])
				b[rest].add(&b[bit+rest])
			}
		}
	}
	for i, w := range sum {
		binary.LittleEndian.PutUint64(dst[8*i:], w)
	}
}

func (s *strip) word(i int) uint64 {
	return binary.LittleEndian.Uint64(s.low[8*i:]) | binary.LittleEndian.Uint64(s.high[8*i:])<<4
}
