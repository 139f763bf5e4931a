package dsp

// Lanes is how many numbers are worked on side by side. The length of a vector for
// [Dot] is a multiple of it.
const Lanes = 8

// Padded rounds a length up to a multiple of [Lanes].
func Padded(n int) int { return (n + Lanes - 1) / Lanes * Lanes }

// kernelShare returns how many of n items an AVX2 kernel takes. The portable loop does the rest.
func kernelShare(n int) int {
	if !hasAVX2() {
		return 0
	}
	return n &^ (Lanes - 1)
}

// Dot returns the sum of the products of a and the start of b.
func Dot(a, b []float32) float32 {
	if hasAVX2() {
		return dotAVX2(a, b[:len(a)])
	}
	return dotPortable(a, b)
}

func dotPortable(a, b []float32) float32 {
	var s0, s1, s2, s3, s4, s5, s6, s7 float32
	b = b[:len(a)]
	for i := 0; i <= len(a)-Lanes; i += Lanes {
		// Eight products at once would leave too few registers for the sums on amd64.
		x, y := a[i:i+4:i+4], b[i:i+4:i+4]
		s0 += float32(x[0] * y[0])
		s1 += float32(x[1] * y[1])
		s2 += float32(x[2] * y[2])
		s3 += float32(x[3] * y[3])
		x, y = a[i+4:i+8:i+8], b[i+4:i+8:i+8]
		s4 += float32(x[0] * y[0])
		s5 += float32(x[1] * y[1])
		s6 += float32(x[2] * y[2])
		s7 += float32(x[3] * y[3])
	}
	return addLanes(s0, s1, s2, s3, s4, s5, s6, s7)
}

// addLanes adds as a kernel does: the upper half to the lower, three times.
func addLanes(s0, s1, s2, s3, s4, s5, s6, s7 float32) float32 {
	even := (s0 + s4) + (s2 + s6)
	odd := (s1 + s5) + (s3 + s7)
	return even + odd
}
