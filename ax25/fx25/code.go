package fx25

import (
	"slices"
	"sync"

	"github.com/satcodec/satcodec/fec"
)

const (
	tagBits  = 64
	wordSize = 255 // of a Reed-Solomon code that is not shortened
)

// A code is a size of block, and the tag that announces it.
type code struct {
	tag          uint64
	data, parity int // bytes
}

// codes has the tags from 1 on.
var codes = [...]code{
	{tag: 0xB74DB7DF8A532F3E, data: 239, parity: 16},
	{tag: 0x26FF60A600CC8FDE, data: 128, parity: 16},
	{tag: 0xC7DC0508F3D9B09E, data: 64, parity: 16},
	{tag: 0x8F056EB4369660EE, data: 32, parity: 16},
	{tag: 0x6E260B1AC5835FAE, data: 223, parity: 32},
	{tag: 0xFF94DC634F1CFF4E, data: 128, parity: 32},
	{tag: 0x1EB7B9CDBC09C00E, data: 64, parity: 32},
	{tag: 0xDBF869BD2DBB1776, data: 32, parity: 32},
	{tag: 0x3ADB0C13DEAE2836, data: 191, parity: 64},
	{tag: 0xAB69DB6A543188D6, data: 128, parity: 64},
	{tag: 0x4A4ABEC4A724B796, data: 64, parity: 64},
}

func (c code) size() int { return c.data + c.parity }

// smallestCode returns the shortest code that holds some bits, or else the one that holds most.
// Among those of one length, it takes the one with most parity.
func smallestCode(bits int) code {
	best := codes[0]
	for _, c := range codes {
		isBetter := c.size() < best.size() || c.size() == best.size() && c.parity > best.parity
		if isBetter && 8*c.data >= bits {
			best = c
		}
	}
	return best
}

var reedSolomons = sync.OnceValue(func() map[int]*fec.ReedSolomon {
	byParity := map[int]*fec.ReedSolomon{}
	for _, parity := range []int{16, 32, 64} {
		params := fec.ReedSolomonParams{Field: 0x11D, FirstRoot: 1, Step: 1, Parity: parity}
		byParity[parity], _ = fec.NewReedSolomon(params) // these are sound
	}
	return byParity
})

func (c code) reedSolomon() *fec.ReedSolomon { return reedSolomons()[c.parity] }

// block returns data and its parity. FX.25 shortens a word by zeros between the two.
func (c code) block(data []byte) []byte {
	var word [wordSize]byte
	copy(word[:], data)
	_ = c.reedSolomon().Encode(word[:]) // it has the full size
	return slices.Concat(data, word[wordSize-c.parity:])
}
