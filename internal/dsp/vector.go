package dsp

// Window sets dst to the samples, each scaled by its weight. dst may be samples.
func Window(dst, samples []complex64, weights []float32) {
	n := kernelShare(len(weights))
	if n > 0 {
		windowAVX2(dst[:n], samples[:n], weights[:n])
	}
	windowPortable(dst[n:], samples[n:], weights[n:])
}

func windowPortable(dst, samples []complex64, weights []float32) {
	dst, samples = dst[:len(weights)], samples[:len(weights)]
	for i, w := range weights {
		dst[i] = Scale(samples[i], w)
	}
}

// AddPower adds the power of each bin to sums.
func AddPower(sums []float32, bins []complex64) {
	n := kernelShare(len(bins))
	if n > 0 {
		addPowerAVX2(sums[:n], bins[:n])
	}
	addPowerPortable(sums[n:], bins[n:])
}

func addPowerPortable(sums []float32, bins []complex64) {
	sums = sums[:len(bins)]
	for i, z := range bins {
		sums[i] += Power(z)
	}
}

// ClippedSquares sets dst to the square of each level times scale, but to no more than
// limit. dst may be levels.
func ClippedSquares(dst, levels []float32, scale, limit float32) {
	n := kernelShare(len(levels))
	if n > 0 {
		clippedSquaresAVX2(dst[:n], levels[:n], scale, limit)
	}
	clippedSquaresPortable(dst[n:], levels[n:], scale, limit)
}

func clippedSquaresPortable(dst, levels []float32, scale, limit float32) {
	dst = dst[:len(levels)]
	for i, x := range levels {
		dst[i] = min(x*x*scale, limit)
	}
}

// Sum returns the sum of numbers.
func Sum(numbers []float32) (sum float32) {
	whole := len(numbers) - len(numbers)%Lanes
	if kernelShare(whole) > 0 {
		sum = sumAVX2(numbers[:whole])
	} else {
		sum = sumPortable(numbers[:whole])
	}
	for _, x := range numbers[whole:] {
		sum += x
	}
	return sum
}

func sumPortable(numbers []float32) float32 {
	var s0, s1, s2, s3, s4, s5, s6, s7 float32
	for i := 0; i <= len(numbers)-Lanes; i += Lanes {
		x := numbers[i : i+Lanes : i+Lanes]
		s0 += x[0]
		s1 += x[1]
		s2 += x[2]
		s3 += x[3]
		s4 += x[4]
		s5 += x[5]
		s6 += x[6]
		s7 += x[7]
	}
	return addLanes(s0, s1, s2, s3, s4, s5, s6, s7)
}

// AddConstant adds c to each number.
func AddConstant(numbers []float32, c float32) {
	n := kernelShare(len(numbers))
	if n > 0 {
		addConstantAVX2(numbers[:n], c)
	}
	addConstantPortable(numbers[n:], c)
}

func addConstantPortable(numbers []float32, c float32) {
	for i := range numbers {
		numbers[i] += c
	}
}

// loudest is the largest sample that is believed. Its fourth power still fits in 32 bits.
const loudest = 1e6

// ZeroOutliers replaces each sample that is no number, or absurdly loud, with 0. It would
// spread through every filter.
func ZeroOutliers(samples []float32) {
	n := kernelShare(len(samples))
	if n > 0 {
		zeroOutliersAVX2(samples[:n], loudest)
	}
	zeroOutliersPortable(samples[n:], loudest)
}

func zeroOutliersPortable(samples []float32, limit float32) {
	for i, x := range samples {
		believable := Abs(x) <= limit // which a NaN is not
		if !believable {
			samples[i] = 0
		}
	}
}
