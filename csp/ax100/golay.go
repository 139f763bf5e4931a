package ax100

import (
	"math"
	"math/bits"
	"sync"
)

// golayWords has the words that each kind of link expects.
type golayWords struct {
	noFlags, withParity, anyCoding []uint32
	// dataBits has the word of each single bit of a field.
	dataBits [12]uint32
}

var golay = sync.OnceValue(func() *golayWords {
	var g golayWords
	for bit := range g.dataBits {
		g.dataBits[bit] = field(1 << bit).golayWord()
	}
	for f := range field(allCodings + maxWord + 1) {
		coding := Coding(f) & allCodings
		if coding == 0 && f.size() > paritySize {
			g.noFlags = append(g.noFlags, f.golayWord())
		}
		if !coding.isBodySize(f.size()) {
			continue
		}
		g.anyCoding = append(g.anyCoding, f.golayWord())
		if coding.has(Parity) {
			g.withParity = append(g.withParity, f.golayWord())
		}
	}
	return &g
})

func (m *mode) expectedWords() []uint32 {
	switch {
	case m.unchecked:
		return golay().anyCoding
	case m.statesCoding:
		return golay().withParity
	}
	return golay().noFlags
}

func fieldOf(word uint32) field { return field(word & 0xFFF) }

// readField returns the field of a received Golay word, unless that would take too many errors.
// It believes flags that the link does not expect only if the word has at most one.
func (m *mode) readField(signs uint32, symbols []float32, mostErrors int) (f field, ok bool) {
	if f, ok := almostExactField(signs); ok {
		return f, true
	}
	words := m.expectedWords()
	// Counting bits is far quicker than weighing them, and turns most noise away.
	for _, word := range words {
		if bits.OnesCount32(word^signs) <= mostErrors {
			return likeliestField(words, signs, symbols), true
		}
	}
	return 0, false
}

// almostExactField returns the field of a word that has at most one wrong bit.
func almostExactField(signs uint32) (f field, ok bool) {
	f = fieldOf(signs)
	differing := f.golayWord() ^ signs
	if bits.OnesCount32(differing) <= 1 {
		return f, true
	}
	for bit, word := range &golay().dataBits {
		if differing^word == 1<<bit {
			return f ^ 1<<bit, true
		}
	}
	return 0, false
}

// likeliestField returns the field whose word differs from the received one in the weakest symbols.
func likeliestField(words []uint32, signs uint32, symbols []float32) (best field) {
	// costs has the sum of the symbols' sizes for each way in which each four bits can differ.
	var costs [golayBits / 4][16]float64
	for bit := range golayBits {
		size := math.Abs(float64(symbols[golayBits-1-bit]))
		group, place := &costs[bit/4], 1<<(bit%4)
		for lower := range place {
			group[place+lower] = group[lower] + size
		}
	}
	least := math.Inf(1)
	for _, word := range words {
		x := word ^ signs
		low := costs[0][x&15] + costs[1][x>>4&15] + costs[2][x>>8&15]
		high := costs[3][x>>12&15] + costs[4][x>>16&15] + costs[5][x>>20&15]
		if low+high < least {
			best, least = fieldOf(word), low+high
		}
	}
	return best
}
