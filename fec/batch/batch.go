// Package batch computes and checks the parity of thousands of CCSDS (255,223)
// Reed-Solomon words at once, with the same results as package fec. It finds
// which words are damaged; fec corrects them.
//
// Words are interleaved in a block, as for [fec.ReedSolomon.EncodeInterleaved]:
// byte i of the block belongs to word i mod depth. docs/performance.md gives the
// depth from which this is faster than fec.
package batch

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/klauspost/reedsolomon"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "batch"

const (
	paritySize = 32
	vector     = 64
	// So many words at a time stay in the cache, in rows that its sets spread out.
	slice = 2048 + vector
)

// A Codec works on blocks of words of one size, in the conventional basis. It
// keeps its working memory between calls, so it is not safe for concurrent use.
type Codec struct {
	dataSize int
	encoder  reedsolomon.Encoder
	rows     [][]byte
	scratch  []byte
	zeros    [slice]byte
	isomorphism
}

// NewCodec returns a Codec for words of dataSize bytes and 32 of parity: 223,
// or fewer for a shortened code.
func NewCodec(dataSize int) (*Codec, error) {
	if dataSize < 1 || dataSize > 255-paritySize {
		return nil, layer.Range("dataSize", fault.None, int64(dataSize), 1, 255-paritySize)
	}
	c := &Codec{dataSize: dataSize, rows: make([][]byte, dataSize+paritySize), isomorphism: newIsomorphism()}
	matrix := make([][]byte, paritySize)
	for i := range dataSize {
		word := make([]byte, dataSize+paritySize)
		word[i] = 1
		if err := fec.CCSDS().Encode(word); err != nil {
			return nil, err
		}
		for j, p := range word[dataSize:] {
			matrix[j] = append(matrix[j], c.in.table[p])
		}
	}
	var err error
	c.encoder, err = reedsolomon.New(dataSize, paritySize, reedsolomon.WithCustomMatrix(matrix), reedsolomon.WithMaxGoroutines(1))
	return c, err
}

// Encode fills in the parity of each word of a block. Its length gives the depth.
func (c *Codec) Encode(block []byte) error {
	return c.each(block, func(_ int, stored, computed []byte) { copy(stored, computed) })
}

// Damaged returns the index of each word of a block whose parity is wrong, in
// rising order.
func (c *Codec) Damaged(block []byte) (words []int, err error) {
	var damaged []bool
	err = c.each(block, func(first int, stored, computed []byte) {
		if bytes.Equal(stored, computed) {
			return
		} else if damaged == nil {
			damaged = make([]bool, len(block)/len(c.rows))
		}
		for i := range stored {
			damaged[first+i] = damaged[first+i] || stored[i] != computed[i]
		}
	})
	for i, bad := range damaged {
		if bad {
			words = append(words, i)
		}
	}
	return words, err
}

// each computes the block's parity, and calls use with each piece of a parity
// row, from word first on.
func (c *Codec) each(block []byte, use func(first int, stored, computed []byte)) error {
	if c.encoder == nil {
		return layer.Unfit("Codec", fault.None, "the zero Codec", "one from NewCodec")
	}
	if len(block)%len(c.rows) != 0 {
		return layer.Length("block", 0, len(block), "a multiple of "+strconv.Itoa(len(c.rows)))
	}
	depth := len(block) / len(c.rows)
	for first := 0; first < depth; first += slice {
		n := min(slice, depth-first)
		width := (n + vector - 1) / vector * vector
		c.scratch = slices.Grow(c.scratch[:0], width*len(c.rows))[:width*len(c.rows)]
		for i := range c.rows {
			if c.rows[i] = c.scratch[i*width:][:width]; i < c.dataSize {
				c.in.nibbles.Add(c.rows[i][:n], c.zeros[:], block[i*depth+first:])
			}
		}
		if err := c.encoder.Encode(c.rows); err != nil {
			return err
		}
		for i := c.dataSize; i < len(c.rows); i++ {
			c.out.nibbles.Add(c.rows[i][:n], c.zeros[:], c.rows[i])
			use(first, block[i*depth+first:][:n], c.rows[i][:n])
		}
	}
	return nil
}
