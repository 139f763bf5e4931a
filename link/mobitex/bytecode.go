package mobitex

import (
	"math"
	"math/bits"

	"github.com/satcodec/satcodec/internal/soft"
)

// A word of the byte code is a byte, and four check bits.
const (
	checkBits = 4
	wordBits  = 8 + checkBits
)

// checkMasks returns the bits of a byte that each check bit is the parity of.
func checkMasks() [checkBits]byte { return [...]byte{0xEC, 0xD3, 0xBA, 0x75} }

// checkOf returns a byte's check bits.
func checkOf(b byte) (check byte) {
	for _, mask := range checkMasks() {
		check = check<<1 | byte(bits.OnesCount8(b&mask)&1)
	}
	return check
}

// wordOf returns the word that stands for a byte.
func wordOf(b byte) uint16 { return uint16(b)<<checkBits | uint16(checkOf(b)) }

// A softWord is the symbols of one word, its highest bit first.
type softWord [wordBits]float32

// A decision is the byte that a word most likely stood for.
type decision struct {
	value     byte
	wrongBits int
	margin    float64 // by how much the next best byte fits worse, on the symbols' scale
}

// isInDoubt reports whether another byte fits as well, or nearly as well as a mended one.
func (d decision) isInDoubt(ordinarySymbol float64) bool {
	const leastMargin = 0.75
	return d.margin == 0 || d.wrongBits > 0 && d.margin < leastMargin*ordinarySymbol
}

// decide weighs all 256 bytes. So it mends two or three weak bits, where the signs alone mend one.
func (w *softWord) decide() decision {
	high, low, check := nibbleCosts(w[:4]), nibbleCosts(w[4:8]), nibbleCosts(w[8:])
	var value byte
	best, second := math.Inf(1), math.Inf(1)
	for i := range 256 {
		b := byte(i)
		cost := high[b>>4] + low[b&15] + check[checkOf(b)]
		if cost < best {
			value, best, second = b, cost, best
		} else if cost < second {
			second = cost
		}
	}
	return decision{value: value, wrongBits: bits.OnesCount16(wordOf(value) ^ w.signs()), margin: second - best}
}

// nibbleCosts returns, for each value of four bits, the summed size of the symbols that deny it.
func nibbleCosts(symbols []float32) (costs [16]float64) {
	for value := range costs {
		for i, x := range symbols {
			bit := uint64(value >> (3 - i) & 1)
			if bit != soft.Bit(x) {
				costs[value] += size(x)
			}
		}
	}
	return costs
}

func (w *softWord) signs() (word uint16) {
	for _, x := range w {
		word = word<<1 | uint16(soft.Bit(x))
	}
	return word
}

// isClean reports whether the signs are a word of the code, as one in 16 is in noise.
func (w *softWord) isClean() bool {
	signs := w.signs()
	return signs == wordOf(byte(signs>>checkBits))
}

func size(x float32) float64 { return math.Abs(float64(x)) }

func meanSize(symbols []float32) float64 {
	var sum float64
	for _, x := range symbols {
		sum += size(x)
	}
	return sum / float64(len(symbols))
}
