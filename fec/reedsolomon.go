package fec

import (
	"bytes"
	"crypto/subtle"
	"fmt"
	"strconv"
	"sync"

	"github.com/satcodec/satcodec/internal/fault"
)

// ReedSolomonParams choose a Reed-Solomon code of length 255.
type ReedSolomonParams struct {
	Field uint16 // the primitive polynomial of GF(256), such as 0x187
	// The generator's roots are α^(Step·i), for Parity values of i from FirstRoot on.
	FirstRoot int
	Step      int
	Parity    int // bytes, 1 to 254
}

// A ReedSolomon is a Reed-Solomon code over bytes. It is safe for concurrent use.
//
// A word is its data followed by its parity. One of fewer than 255 bytes is
// shortened: taken as having zeros in front.
type ReedSolomon struct {
	params ReedSolomonParams
	field  field
	// Data times parityOf is its parity. A remainder times syndromesOf is its syndromes.
	// A polynomial times valuesOf is its value at each position's inverse locator.
	parityOf, syndromesOf, valuesOf matrix
	dual                            *basis // nil for the conventional one
	// uncorrectable is made once, since a deframer tries many words that fail.
	uncorrectable error
}

// NewReedSolomon returns a code, or a range error.
func NewReedSolomon(p ReedSolomonParams) (*ReedSolomon, error) {
	c := &ReedSolomon{params: p}
	switch {
	case !c.field.init(p.Field):
		return nil, layer.Unfit("Field", fault.None, fmt.Sprintf("%#x", p.Field), "a primitive polynomial of degree 8")
	case p.FirstRoot < 0 || p.FirstRoot >= order:
		return nil, layer.Range("FirstRoot", fault.None, int64(p.FirstRoot), 0, order-1)
	case p.Step < 1 || p.Step >= order || p.Step%3 == 0 || p.Step%5 == 0 || p.Step%17 == 0:
		return nil, layer.Unfit("Step", fault.None, strconv.Itoa(p.Step), "1 to 254, with no factor in common with 255")
	case p.Parity < 1 || p.Parity >= order:
		return nil, layer.Range("Parity", fault.None, int64(p.Parity), 1, order-1)
	}
	c.uncorrectable = tooManyErrors("Reed-Solomon word", p.Parity)
	f := &c.field
	remainders := c.remainders()
	c.parityOf = newMatrix(len(remainders), p.Parity, func(r, column int) byte { return remainders[r][column] })
	c.syndromesOf = newMatrix(p.Parity, p.Parity, func(r, column int) byte {
		return f.power(p.Step * (p.FirstRoot + column) * (p.Parity - 1 - r))
	})
	c.valuesOf = newMatrix(p.Parity+1, order, func(r, position int) byte { return f.power(-r * c.logLocator(position)) })
	return c, nil
}

// logLocator is the logarithm of the locator of a position in a whole word.
func (c *ReedSolomon) logLocator(position int) int { return c.params.Step * (order - 1 - position) }

// remainders returns the parity of a 1 at each position of the data.
func (c *ReedSolomon) remainders() [][]byte {
	f, p := &c.field, c.params
	generator := append(make([]byte, 0, p.Parity+1), 1) // highest power first
	for i := range p.Parity {
		root := f.power(p.Step * (p.FirstRoot + i))
		generator = append(generator, 0)
		for j := len(generator) - 1; j > 0; j-- {
			generator[j] ^= f.mul(generator[j-1], root)
		}
	}
	rows := make([][]byte, order-p.Parity)
	row := generator[1:]
	for i := len(rows) - 1; i >= 0; i-- {
		rows[i] = row
		row = append(bytes.Clone(row[1:]), 0)
		for j := range row {
			row[j] ^= f.mul(rows[i][0], generator[j+1])
		}
	}
	return rows
}

var presets struct {
	once               sync.Once
	conventional, dual *ReedSolomon
}

func buildPresets() {
	presets.conventional, _ = NewReedSolomon(ReedSolomonParams{Field: 0x187, FirstRoot: 112, Step: 11, Parity: 32}) // these are sound
	dual := *presets.conventional
	dual.dual = dualBasis(&dual.field)
	presets.dual = &dual
}

// CCSDS returns the (255,223) code of CCSDS in the conventional basis, as AX100
// and AO-40 use it.
func CCSDS() *ReedSolomon {
	presets.once.Do(buildPresets)
	return presets.conventional
}

// CCSDSDual returns the (255,223) code in Berlekamp's dual basis, as the CCSDS
// standard sends it.
func CCSDSDual() *ReedSolomon {
	presets.once.Do(buildPresets)
	return presets.dual
}

// A basis maps bytes to and from the conventional one.
type basis struct{ to, from [256]byte }

// dualBasis gives an element the traces of its products with powers of α¹¹⁷.
func dualBasis(f *field) *basis {
	var b basis
	for x := range 256 {
		var dual byte
		for i := range 8 {
			var trace byte
			for z, n := f.mul(byte(x), f.power(117*i)), 0; n < 8; z, n = f.mul(z, z), n+1 {
				trace ^= z
			}
			dual = dual<<1 | trace
		}
		b.from[x], b.to[dual] = dual, byte(x)
	}
	return &b
}

func translate(dst, src []byte, table *[256]byte) []byte {
	for i, b := range src {
		dst[i] = table[b]
	}
	return dst[:len(src)]
}

// Parity returns the number of parity bytes in a word.
func (c *ReedSolomon) Parity() int { return c.params.Parity }

func (c *ReedSolomon) checkSize(size int) error {
	if size <= c.params.Parity || size > order {
		return layer.Length("Reed-Solomon word", 0, size, strconv.Itoa(c.params.Parity+1)+" to 255")
	}
	return nil
}

// parity sets dst to the parity that a word's data should have, in the word's basis.
func (c *ReedSolomon) parity(dst *product, word []byte) {
	data := word[:len(word)-c.params.Parity]
	if c.dual == nil {
		c.field.multiply(dst, data, c.parityOf, order-len(word), 0)
		return
	}
	var conventional [order]byte
	c.field.multiply(dst, translate(conventional[:], data, &c.dual.to), c.parityOf, order-len(word), 0)
	translate(dst[:], dst[:c.params.Parity], &c.dual.from)
}

// Encode fills in the parity at the end of a word.
func (c *ReedSolomon) Encode(word []byte) error {
	if err := c.checkSize(len(word)); err != nil {
		return err
	}
	var parity product
	c.parity(&parity, word)
	copy(word[len(word)-c.params.Parity:], parity[:])
	return nil
}

// Decode corrects a word in place, and returns how many bytes it changed.
// erasures lists the positions in the word that are known to be doubtful; each
// costs one parity byte, and each error elsewhere two. If there are too many,
// Decode returns an uncorrectable error and leaves the word as it was. That
// error is the same value each time, so it costs no allocation and must not be changed.
func (c *ReedSolomon) Decode(word []byte, erasures []int) (corrected int, err error) {
	if err := c.checkSize(len(word)); err != nil {
		return 0, err
	}
	if len(erasures) > 0 {
		if err := c.checkErasures(erasures, len(word)); err != nil {
			return 0, err
		}
	}
	var parity product
	c.parity(&parity, word)
	remainder, received := parity[:c.params.Parity], word[len(word)-c.params.Parity:]
	if bytes.Equal(remainder, received) {
		return 0, nil
	}
	subtle.XORBytes(remainder, remainder, received)
	if c.dual != nil {
		translate(remainder, remainder, &c.dual.to)
	}
	return c.correct(word, remainder, erasures)
}
