package packet

import "math"

const (
	// falseFrameBound is the most frames that a symbol of noise may give a strict deframer.
	falseFrameBound = 1e-13
	mostPreamble    = 64 // bits
	mostFlips       = 3
	// mostSizes is as many as the longest preamble makes up for, with any sync word and tolerance.
	mostSizes = 32
)

// A caution is what a deframer asks for, and how far it then goes to repair a frame.
type caution struct {
	preamble int // bits
	flips    int // of the weakest bits, in every way
}

// strictPreamble returns the fewest whole bytes of preamble, in bits, that allow every flip.
func (c Config) strictPreamble() int {
	if c.Preamble > 0 {
		return c.Preamble
	}
	preamble := 0
	for preamble < mostPreamble && c.caution(preamble).flips < mostFlips {
		preamble += 8
	}
	return preamble
}

// caution returns the most flips that the bound allows after some preamble.
func (c Config) caution(preamble int) caution {
	allowed := caution{preamble: preamble, flips: mostFlips}
	for allowed.flips > 0 && c.falseFrameRate(allowed) > falseFrameBound {
		allowed.flips--
	}
	return allowed
}

// falseFrameRate returns the most frames that a symbol of noise gives, on average.
func (c Config) falseFrameRate(allowed caution) float64 {
	const polarities, phases, crcValues = 2, 2, 1 << 16
	starts := polarities * chanceOfMatch(8*c.SyncSize, c.Tolerance)
	if allowed.preamble > 0 {
		starts *= phases * chanceOfMatch(allowed.preamble, allowed.preamble/8)
	}
	tries := max(len(c.Sizes), 1) << allowed.flips
	return starts * float64(tries) / crcValues
}

// chanceOfMatch returns the chance that random bits match a word, but for at most some of them.
func chanceOfMatch(bits, tolerance int) float64 {
	words, withErrors := 0.0, 1.0
	for wrong := range tolerance + 1 {
		words += withErrors
		withErrors *= float64(bits-wrong) / float64(wrong+1) // the next binomial coefficient
	}
	return math.Ldexp(words, -bits)
}
