package fec

import "math"

// magnitudeBits returns the bits of a symbol's size, or 0 if it is NaN or infinite.
func magnitudeBits(x float32) uint32 {
	const sign, infinity = 1 << 31, 0x7F800000
	bits := math.Float32bits(x) &^ sign
	if bits >= infinity {
		return 0
	}
	return bits
}

// typicalSize returns about the geometric mean of the known symbols' sizes, which a few wild
// ones hardly move. The bits of a float are close to its logarithm, so it takes their mean.
func typicalSize(symbols []float32) float64 {
	var sum, known uint64
	for _, x := range symbols {
		if bits := magnitudeBits(x); bits != 0 {
			sum += uint64(bits)
			known++
		}
	}
	if known == 0 {
		return 1
	}
	return float64(math.Float32frombits(uint32(sum / known)))
}

// AppendQuantized appends the soft symbols of a block, of any scale, as a [Viterbi] takes them.
// A typical symbol becomes 24 or -24, and one that is NaN or infinite becomes 0.
func AppendQuantized(dst []int8, symbols []float32) []int8 {
	const typical = 24
	scale := typical / typicalSize(symbols)
	for _, x := range symbols {
		size := float64(math.Float32frombits(magnitudeBits(x)))
		rounded := min(size*scale+0.5, math.MaxInt8)
		dst = append(dst, int8(math.Copysign(rounded, float64(x))))
	}
	return dst
}

// Mismatch compares soft symbols with the bits that may have been sent, as far as both go. It
// returns how many symbols have the wrong sign, and their share in the sum of all the sizes.
//
// The share weighs each error by its confidence. It is 0 for a perfect match, and about a half
// for noise. Unknown symbols do not count, and if all are unknown the share is a half.
func Mismatch(symbols []float32, bits []byte) (wrong int, share float64) {
	var all, against float64
	for i, x := range symbols[:min(len(symbols), 8*len(bits))] {
		size := float64(math.Float32frombits(magnitudeBits(x)))
		if size == 0 {
			continue
		}
		sent := uint32(bits[i/8] >> (7 - i%8) & 1)
		negative := math.Float32bits(x) >> 31
		isWrong := sent ^ negative ^ 1 // a number, since noise would mispredict a branch
		wrong += int(isWrong)
		against += size * float64(isWrong)
		all += size
	}
	if all == 0 {
		return 0, 0.5
	}
	return wrong, against / all
}
