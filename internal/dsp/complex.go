package dsp

import (
	"math"
	"slices"
)

// Mul multiplies in 32 bits. The operator would widen to 64 and back, which is slower.
func Mul(a, b complex64) complex64 {
	return complex(
		float32(real(a)*real(b))-float32(imag(a)*imag(b)),
		float32(real(a)*imag(b))+float32(imag(a)*real(b)),
	)
}

// MulConj multiplies a by the conjugate of b.
func MulConj(a, b complex64) complex64 {
	return complex(
		float32(real(a)*real(b))+float32(imag(a)*imag(b)),
		float32(imag(a)*real(b))-float32(real(a)*imag(b)),
	)
}

// Scale multiplies by a real number.
func Scale(z complex64, by float32) complex64 {
	return complex(float32(real(z)*by), float32(imag(z)*by))
}

// Power returns the square of the size.
func Power(z complex64) float32 { return float32(real(z)*real(z)) + float32(imag(z)*imag(z)) }

// timesMinusI turns a quarter of a circle clockwise.
func timesMinusI(z complex64) complex64 { return complex(imag(z), -real(z)) }

// Sqrt is the square root in 32 bits.
func Sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// Abs is the size of a real number.
func Abs(x float32) float32 {
	const signBit = 1 << 31
	return math.Float32frombits(math.Float32bits(x) &^ signBit)
}

// AppendComplex appends samples as complex numbers: I and Q in turns, or else real ones.
func AppendComplex(dst []complex64, samples []float32, iq bool) []complex64 {
	if iq {
		dst, added := extend(dst, len(samples)/2)
		fromPairs(added, samples)
		return dst
	}
	dst, added := extend(dst, len(samples))
	fromReals(added, samples)
	return dst
}

// extend lengthens a slice by n items, which the caller must set.
func extend[T any](items []T, n int) (all, added []T) {
	all = slices.Grow(items, n)[:len(items)+n]
	return all, all[len(items):]
}

func fromReals(dst []complex64, reals []float32) {
	n := kernelShare(len(dst))
	if n > 0 {
		fromRealsAVX2(dst[:n], reals[:n])
	}
	dst = dst[n:]
	for i, x := range reals[n:][:len(dst)] {
		dst[i] = complex(x, 0)
	}
}

func fromPairs(dst []complex64, pairs []float32) {
	n := kernelShare(len(dst))
	if n > 0 {
		fromPairsAVX2(dst[:n], pairs[:2*n])
	}
	for i := n; i < len(dst); i++ {
		dst[i] = complex(pairs[2*i], pairs[2*i+1])
	}
}

func fromParts(dst []complex64, reals, imaginaries []float32) {
	n := kernelShare(len(dst))
	reals, imaginaries = reals[:len(dst)], imaginaries[:len(dst)]
	if n > 0 {
		fromPartsAVX2(dst[:n], reals, imaginaries)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = complex(reals[i], imaginaries[i])
	}
}
