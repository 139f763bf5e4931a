package modem

import (
	"math"
	"sync"
)

const (
	// A number whose logarithm is so far below another's adds nothing to their sum.
	negligible = 14
	// With these steps, interpolation is right to 10⁻⁷, which is far below [doubt].
	logSteps = 512
)

// A logTable has log(1 + exp(-x)) for x from 0 to negligible.
type logTable [negligible*logSteps + 2]float64

var sharedLogTable = sync.OnceValue(func() *logTable {
	t := new(logTable)
	for i := range t {
		t[i] = math.Log1p(math.Exp(-float64(i) / logSteps))
	}
	return t
})

// add returns the logarithm of the sum of two numbers that are given as logarithms. This is the
// Jacobian logarithm: the larger of the two, and a correction from the table.
func (t *logTable) add(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	x := (a - b) * logSteps
	if !(x < negligible*logSteps) {
		return a
	}
	i := int(x)
	fraction := x - float64(i)
	return a + t[i] + fraction*(t[i+1]-t[i])
}

// logBessel approximates the logarithm of the Bessel function I₀, to within 0.07.
func logBessel(x float64) float64 {
	const small = 1.5 // where the two forms are equally good
	if x < small {
		return x * x / 4 * (1 - x*x/20) // the power series, with its second term fitted
	}
	// The asymptotic expansion for large x.
	return x - math.Log(2*math.Pi*x)/2 + 1/(8*x)
}
