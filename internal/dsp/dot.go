// Package dsp has the filters and transforms that the modem is built from.
package dsp

// Lanes is how many products are summed side by side. The length of a vector for
// [Dot] is a multiple of it.
const Lanes = 8

// Padded rounds a length up to a multiple of [Lanes].
func Padded(n int) int { return (n + Lanes - 1) / Lanes * Lanes }

// dotPortable adds in the same order as the AVX2 kernel, and the conversions keep a
// compiler from fusing the operations. So both paths give the same bits.
func dotPortable(a, b []float32) float32 {
	var s0, s1, s2, s3, s4, s5, s6, s7 float32
	for b = b[:len(a)]; len(a) >= Lanes && len(b) >= Lanes; a, b = a[Lanes:], b[Lanes:] {
		s0 += float32(a[0] * b[0])
		s1 += float32(a[1] * b[1])
		s2 += float32(a[2] * b[2])
		s3 += float32(a[3] * b[3])
		s4 += float32(a[4] * b[4])
		s5 += float32(a[5] * b[5])
		s6 += float32(a[6] * b[6])
		s7 += float32(a[7] * b[7])
	}
	return ((s0 + s4) + (s2 + s6)) + ((s1 + s5) + (s3 + s7))
}
