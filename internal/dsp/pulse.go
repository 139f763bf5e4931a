package dsp

import "math"

// A Pulse is the response of a filter. Its times are in seconds.
type Pulse struct {
	At    func(t float64) float64
	Reach float64 // it is zero beyond ± this
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// LowPass returns a filter that is 6 dB down at a cutoff: a sinc in a Hann window. The more
// cycles of that frequency it reaches to each side, the steeper it is.
func LowPass(cutoff, cycles float64) Pulse {
	reach := cycles / cutoff
	return Pulse{Reach: reach, At: func(t float64) float64 {
		window := 1 + math.Cos(math.Pi*t/reach)
		return sinc(2*cutoff*t) * window
	}}
}

// RootRaisedCosine returns the pulse of BPSK, with a roll-off of 0.5.
func RootRaisedCosine(baud float64) Pulse {
	const (
		rollOff = 0.5
		symbols = 4    // to each side, beyond which the pulse stays under 1% of its peak
		nudge   = 1e-7 // steps around the points where the formula is 0/0
	)
	return Pulse{Reach: symbols / baud, At: func(t float64) float64 {
		x := t*baud + nudge
		edge := 4 * rollOff * x
		numerator := math.Sin(math.Pi*x*(1-rollOff)) + edge*math.Cos(math.Pi*x*(1+rollOff))
		denominator := math.Pi * x * (1 - edge*edge)
		return numerator / denominator
	}}
}
