package link

import (
	"math"
	"math/bits"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/soft"
)

// mostFlips bounds a [Corrector] to 1,023 tries.
const mostFlips = 10

// A Corrector decodes Reed-Solomon words, and tries again with what the soft symbols say
// where a word fails. It keeps its working memory, so each deframer needs its own.
//
// Each try is also a chance for a hopeless word to decode to a wrong one. With 32 parity bytes,
// that chance is 10⁻⁷ for 12 erasures and 10⁻¹² for 6 flips. With 16, it is 2 × 10⁻⁵ for a full
// word before any retry, so a further check must stand behind it.
type Corrector struct {
	Code *fec.ReedSolomon
	// Flips is how many of the weakest bits are flipped, in every way (Chase, 1972). It is at most 10.
	Flips int
	// Erasures is how many of the weakest bytes are then erased, two more in each try (Forney, 1966).
	Erasures int

	weakest    []int
	confidence []float32
	received   []byte
}

// Correct corrects a word in place, and returns how many of its bits were wrong. The word has
// been taken from the symbols, eight for each byte, and may have been unwhitened since. After a
// failure, it is as it was.
func (c *Corrector) Correct(word []byte, symbols []float32) (wrongBits int, ok bool) {
	if isSilent(symbols, c.Code.Parity()) {
		return 0, false
	}
	c.received = append(c.received[:0], word...)
	if !c.decodes(word, nil) {
		c.weigh(symbols[:8*len(word)])
		c.weakest = soft.Weakest(c.weakest, c.confidence, max(c.Flips, c.Erasures, 1))
		if !c.flip(word, symbols) && !c.erase(word) {
			return 0, false
		}
	}
	for i, b := range word {
		wrongBits += bits.OnesCount8(b ^ c.received[i])
	}
	return wrongBits, true
}

// CorrectBytes is Correct for bytes that an inner decoder gave, with its confidence in each.
// It flips no bits.
func (c *Corrector) CorrectBytes(word []byte, confidence []float32) (ok bool) {
	if c.decodes(word, nil) {
		return true
	}
	c.weakest = soft.Weakest(c.weakest, confidence, max(c.Erasures, 1))
	return c.erase(word)
}

func (c *Corrector) decodes(word []byte, erasures []int) bool {
	_, err := c.Code.Decode(word, erasures)
	return err == nil
}

// isSilent reports whether more bytes are unknown than the parity could make up for. They
// would count as zeros, which are a word of the code.
func isSilent(symbols []float32, parity int) bool {
	silent := 0
	for ; len(symbols) >= 8; symbols = symbols[8:] {
		if [8]float32(symbols) == [8]float32{} {
			silent++
		}
	}
	return silent > parity
}

// weigh takes a byte to be as sure as its weakest bit.
func (c *Corrector) weigh(symbols []float32) {
	c.confidence = c.confidence[:0]
	for ; len(symbols) >= 8; symbols = symbols[8:] {
		c.confidence = append(c.confidence, size(symbols[weakestBit(symbols[:8])]))
	}
}

func size(x float32) float32 { return float32(math.Abs(float64(x))) }

func weakestBit(symbols []float32) (weakest int) {
	for i, x := range symbols {
		if size(x) <= size(symbols[weakest]) {
			weakest = i
		}
	}
	return weakest
}

// flip tries each way of flipping the weakest bit in each of the weakest bytes. A right flip
// saves two parity bytes, where an erasure saves one.
func (c *Corrector) flip(word []byte, symbols []float32) bool {
	count := min(c.Flips, mostFlips, len(c.weakest))
	var masks [mostFlips]byte
	for i := range count {
		masks[i] = 0x80 >> weakestBit(symbols[8*c.weakest[i]:][:8])
	}
	for pattern := uint(1); pattern < 1<<max(count, 0); pattern++ {
		i := bits.TrailingZeros(pattern) // a Gray code: one flip a step
		word[c.weakest[i]] ^= masks[i]
		if c.decodes(word, nil) {
			return true
		}
	}
	copy(word, c.received)
	return false
}

func (c *Corrector) erase(word []byte) bool {
	for n := 2; n <= min(c.Erasures, len(c.weakest)); n += 2 {
		if c.decodes(word, c.weakest[:n]) {
			return true
		}
	}
	return false
}

// IsPattern reports whether some bytes, as they are on the channel, mostly repeat themselves. A
// steady carrier does that, and so does a preamble or a tone.
//
// Any constant is a word of a full-length Reed-Solomon code, and so is the CCSDS sequence. So a
// carrier can decode without an error, although nobody sent a frame.
func IsPattern(channel []byte) bool {
	// This covers every period of up to 85 bits, and each one that divides the code's length.
	const longestPeriod = 85
	for period := 1; period <= min(longestPeriod, len(channel)/2); period++ {
		same := 0
		for i, b := range channel[period:] {
			if b == channel[i] {
				same++
			}
		}
		if 2*same > len(channel)-period {
			return true
		}
	}
	return false
}
