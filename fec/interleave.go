package fec

import (
	"bytes"
	"errors"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// wordSize returns the size of each of a block's words.
func (c *ReedSolomon) wordSize(block []byte, depth int) (int, error) {
	if depth < 1 {
		return 0, layer.Unfit("depth", fault.None, strconv.Itoa(depth), "at least 1")
	} else if len(block)%depth != 0 {
		return 0, layer.Length("block", 0, len(block), "a multiple of "+strconv.Itoa(depth))
	}
	return len(block) / depth, c.checkSize(len(block) / depth)
}

func gather(word, block []byte, depth int) {
	for i := range word {
		word[i] = block[i*depth]
	}
}

func scatter(block, word []byte, depth int) {
	for i, b := range word {
		block[i*depth] = b
	}
}

// EncodeInterleaved fills in the parity of depth words that take turns in a
// block, a byte each: byte i belongs to word i mod depth.
func (c *ReedSolomon) EncodeInterleaved(block []byte, depth int) error {
	size, err := c.wordSize(block, depth)
	if err != nil {
		return err
	}
	var word [order]byte
	var parity product
	data := size - c.params.Parity
	for i := range depth {
		gather(word[:data], block[i:], depth)
		c.parity(&parity, word[:size])
		scatter(block[data*depth+i:], parity[:c.params.Parity], depth)
	}
	return nil
}

// DecodeInterleaved is [ReedSolomon.Decode] for a block of depth words, with
// erasures as positions in the block. If any word fails, the whole block is
// left as it was.
func (c *ReedSolomon) DecodeInterleaved(block []byte, depth int, erasures []int) (corrected int, err error) {
	size, err := c.wordSize(block, depth)
	if err != nil {
		return 0, err
	}
	var erased [][]int // by word
	for _, at := range erasures {
		if at < 0 || at >= len(block) {
			return 0, layer.Range("erasure", fault.None, int64(at), 0, int64(len(block)-1))
		} else if erased == nil {
			erased = make([][]int, depth)
		}
		erased[at%depth] = append(erased[at%depth], at/depth)
	}
	var word [order]byte
	var original []byte
	for i := range depth {
		var own []int
		if erased != nil {
			own = erased[i]
		}
		gather(word[:size], block[i:], depth)
		n, err := c.Decode(word[:size], own)
		if err != nil {
			copy(block, original)
			return 0, c.inWord(err, i)
		} else if n == 0 {
			continue
		}
		if original == nil {
			original = bytes.Clone(block)
		}
		scatter(block[i:], word[:size], depth)
		corrected += n
	}
	return corrected, nil
}

// inWord makes an error of Decode name one of a block's words.
func (c *ReedSolomon) inWord(err error, word int) error {
	field := "Reed-Solomon word " + strconv.Itoa(word)
	if errors.Is(err, satcodec.ErrUncorrectable) {
		return tooManyErrors(field, c.params.Parity) // Decode's own is shared
	}
	return layer.Claim(err, field)
}
