package fx25

import (
	"math/bits"
	"sync"
)

const (
	// A wrong symbol spoils two bits of a tag, or six with the scrambler.
	tagTolerance = 10
	// A tag is found only if one of its six pieces of so many bits is whole.
	pieceBits = 10
)

// A pieceTable has, for each value of a piece, a bit set for each number of bits after which a
// tag with that piece would end.
type pieceTable [1 << pieceBits]uint64

var tagPieces = sync.OnceValue(func() *pieceTable {
	var table pieceTable
	for _, c := range codes {
		for following := 0; following+pieceBits <= tagBits; following += pieceBits {
			piece := c.tag << following >> (tagBits - pieceBits)
			table[piece] |= 1 << following
		}
	}
	return &table
})

// A tagSearch looks for all the tags in a stream of bits. It compares them only where a piece of
// one has been seen, which in noise is at one bit in 16.
type tagSearch struct {
	pieces *pieceTable
	recent uint64 // the latest bits, the newest highest
	due    uint64 // bit n says that a tag may end n bits from here
}

// push takes a bit, and reports whether a tag may end with it.
func (s *tagSearch) push(bit byte) bool {
	s.recent = s.recent>>1 | uint64(bit)<<(tagBits-1)
	s.due = s.due>>1 | s.pieces[s.recent>>(tagBits-pieceBits)]
	return s.due&1 != 0
}

// match returns the code whose tag the latest bits are, or nil.
func (s *tagSearch) match() (c *code, wrongBits int) {
	for i := range codes {
		wrong := bits.OnesCount64(s.recent ^ codes[i].tag)
		if wrong <= tagTolerance {
			return &codes[i], wrong
		}
	}
	return nil, 0
}
