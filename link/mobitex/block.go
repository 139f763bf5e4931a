package mobitex

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"

	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/linecode"
	"github.com/satcodec/satcodec/internal/soft"
	"github.com/satcodec/satcodec/link"
)

const (
	blockSize      = 18 // data bytes
	shortBlockSize = 4
	crcSize        = 2
	mostBlocks     = 32
	mostWords      = blockSize + crcSize
)

// blockSymbols returns how long a block of some data bytes is on air.
func blockSymbols(size int) int { return wordBits * (size + crcSize) }

// encodeBlocks returns the channel bits of data, in blocks of a size.
func encodeBlocks(data []byte, size int) []byte {
	var interleaved linecode.Bits
	for block := range slices.Chunk(data, size) {
		checked := binary.BigEndian.AppendUint16(slices.Clone(block), checksum.X25(block))
		for shift := wordBits - 1; shift >= 0; shift-- {
			for _, b := range checked {
				interleaved = append(interleaved, byte(wordOf(b)>>shift&1))
			}
		}
	}
	channel := linecode.PackHighestFirst(interleaved)
	link.Mobitex.Whiten(channel)
	return channel
}

// whitening returns the sequence that covers the longest frame, a bit in each byte.
var whitening = sync.OnceValue(func() []byte {
	packed := make([]byte, mostBlocks*blockSymbols(blockSize)/8)
	link.Mobitex.Whiten(packed)
	sequence := make([]byte, 8*len(packed))
	for i := range sequence {
		sequence[i] = packed[i/8] >> (7 - i%8) & 1
	}
	return sequence
})

// A block is the symbols of one block, and the bits that whitened them. They are 12 rows, and
// each column is a word.
type block struct {
	symbols   []float32
	whitening []byte
}

// blockAt returns one of the blocks that some symbols start with.
func blockAt(symbols []float32, index, size int) block {
	from, to := index*blockSymbols(size), (index+1)*blockSymbols(size)
	return block{symbols: symbols[from:to], whitening: whitening()[from:to]}
}

func (b block) words() int { return len(b.symbols) / wordBits }

// cleanWords counts the words whose signs are a word of the code. Noise runs through it, so it
// checks all the words at once, a row at a time.
func (b block) cleanWords() int {
	words := b.words()
	var rows [wordBits]uint64
	for r := range rows {
		sequence := b.whitening[r*words:][:words]
		var row uint64
		for i, x := range b.symbols[r*words:][:words] {
			row = row<<1 | (soft.Bit(x) ^ uint64(sequence[i]))
		}
		rows[r] = row
	}
	var unclean uint64
	for c, mask := range checkMasks() {
		syndromes := rows[8+c]
		for r, row := range rows[:8] {
			syndromes ^= row * uint64(mask>>(7-r)&1)
		}
		unclean |= syndromes
	}
	return words - bits.OnesCount64(unclean)
}

// word returns a column, without its whitening.
func (b block) word(column int) (w softWord) {
	for row := range w {
		at := row*b.words() + column
		w[row] = b.symbols[at]
		if b.whitening[at] == 1 {
			w[row] = -w[row]
		}
	}
	return w
}

// decode appends the block's likeliest data, and reports whether its CRC holds.
func (b block) decode(dst []byte) (data []byte, wrongBits int, ok bool) {
	start := len(dst)
	for column := range b.words() {
		w := b.word(column)
		decided := w.decide()
		dst = append(dst, decided.value)
		wrongBits += decided.wrongBits
	}
	end := len(dst) - crcSize
	return dst[:end], wrongBits, binary.BigEndian.Uint16(dst[end:]) == checksum.X25(dst[start:end])
}
