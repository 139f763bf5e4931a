package dsp

// Window sets dst to the samples, each scaled by its weight.
func Window(dst, samples []complex64, weights []float32) {
	for i, w := range weights {
		dst[i] = Scale(samples[i], w)
	}
}

// AddPower adds the power of each bin to sums.
func AddPower(sums []float32, bins []complex64) {
	for i, z := range bins {
		sums[i] += Power(z)
	}
}

// ClippedSquares sets dst to the square of each level times scale, but to no more than limit.
func ClippedSquares(dst, levels []float32, scale, limit float32) {
	for i, x := range levels {
		dst[i] = min(x*x*scale, limit)
	}
}

// Sum returns the sum of numbers, whose count is a multiple of [Lanes].
func Sum(numbers []float32) (sum float32) {
	for _, x := range numbers {
		sum += x
	}
	return sum
}

// AddConstant adds c to each number.
func AddConstant(numbers []float32, c float32) {
	for i := range numbers {
		numbers[i] += c
	}
}

// ZeroOutliers replaces each sample that is no number, or absurdly loud, with 0. It would
// spread through every filter.
func ZeroOutliers(samples []float32) {
	const loudest = 1e6 // whose fourth power still fits in 32 bits
	for i, x := range samples {
		if !(Abs(x) <= loudest) {
			samples[i] = 0
		}
	}
}
