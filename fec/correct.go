package fec

import (
	"bytes"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

func tooManyErrors(field string, parity int) error {
	return layer.New(satcodec.ErrUncorrectable, field, fault.None,
		"too many errors", "erasures and twice the errors to come to "+strconv.Itoa(parity)+" at most")
}

func (c *ReedSolomon) checkErasures(erasures []int, size int) error {
	var seen [order]bool
	for _, at := range erasures {
		if at < 0 || at >= size {
			return layer.Range("erasure", fault.None, int64(at), 0, int64(size-1))
		} else if seen[at] {
			return layer.Unfit("erasure", at, "it twice", "each position once")
		}
		seen[at] = true
	}
	if len(erasures) > c.params.Parity {
		return c.uncorrectable
	}
	return nil
}

// correct mends a word that leaves a remainder when divided by the generator.
func (c *ReedSolomon) correct(word, remainder []byte, erasures []int) (int, error) {
	f, pad := &c.field, order-len(word)
	var k keyEquation
	f.multiply(&k.evaluator, remainder, c.syndromesOf, 0, 0)
	var erased [order]byte
	for i, at := range erasures {
		erased[i] = f.power(c.logLocator(pad + at))
	}
	degree := f.solve(&k, erased[:len(erasures)], len(remainder))
	locator, evaluator := &k.locator, &k.evaluator
	if 2*degree-len(erasures) > len(remainder) {
		return 0, c.uncorrectable
	}

	// The locator must have as many roots as its degree. Only those in the word are counted,
	// so a root in the zeros of a shortened word makes the decoding fail.
	var values, numerators, denominators product
	f.multiply(&values, locator[:degree+1], c.valuesOf, 0, pad)
	if bytes.Count(values[pad:order], []byte{0}) != degree {
		return 0, c.uncorrectable
	}

	// Forney's formula. The locator's odd terms are x times its derivative.
	for i := 0; i <= degree; i += 2 {
		locator[i] = 0
	}
	f.multiply(&numerators, evaluator[:degree], c.valuesOf, 0, pad)
	f.multiply(&denominators, locator[:degree+1], c.valuesOf, 0, pad)
	corrected := 0
	for at := pad - 1; degree > 0; degree-- {
		at += 1 + bytes.IndexByte(values[at+1:], 0)
		if numerators[at] == 0 {
			continue // an erasure that was right
		}
		e := f.power(int(f.log[numerators[at]]) - int(f.log[denominators[at]]) - c.params.FirstRoot*c.logLocator(at))
		if c.dual != nil {
			e = c.dual.from[e]
		}
		word[at-pad] ^= e
		corrected++
	}
	return corrected, nil
}

// A keyEquation is a locator, and its product with the syndromes. Each term of
// the product is a discrepancy, so keeping it spares a sum at every step.
type keyEquation struct{ locator, evaluator product }

// solve finds the locator of the erasures and errors by Berlekamp and Massey's
// method, and returns its degree. It starts from the syndromes, as the evaluator.
func (f *field) solve(k *keyEquation, erasureLocators []byte, parity int) (degree int) {
	// These are two earlier states of the equation. Each has zeros before it, so that reading
	// it from an earlier offset multiplies it by a power of x.
	var earlier [2]struct{ locator, evaluator [2 * len(product{})]byte }
	const origin = len(product{})
	terms := (parity + lanes - 1) / lanes * lanes
	keep := func(slot int) {
		for i := 0; i <= parity; i += lanes {
			*(*[lanes]byte)(earlier[slot].locator[origin+i:]) = [lanes]byte(k.locator[i:])
			*(*[lanes]byte)(earlier[slot].evaluator[origin+i:]) = [lanes]byte(k.evaluator[i:])
		}
	}
	add := func(slot int, factor byte, shift, newDegree int) {
		locator, evaluator := k.locator[:newDegree/lanes*lanes+lanes], k.evaluator[:terms]
		f.nibbles[factor].Add(locator, locator, earlier[slot].locator[origin-shift:])
		f.nibbles[factor].Add(evaluator, evaluator, earlier[slot].evaluator[origin-shift:])
	}

	k.locator[0] = 1
	keep(0)
	for _, x := range erasureLocators {
		degree++
		add(0, x, 1, degree)
		keep(0)
	}
	slot, shift, logLast := 0, 1, uint16(0)
	for n := degree; n < parity; n, shift = n+1, shift+1 {
		discrepancy := k.evaluator[n]
		if discrepancy == 0 {
			continue
		}
		factor := f.exp[(f.log[discrepancy]+order-logLast)&expMask]
		grown := n + 1 + len(erasureLocators) - degree
		if grown <= degree {
			add(slot, factor, shift, degree)
			continue
		}
		keep(1 - slot)
		add(slot, factor, shift, grown)
		slot, shift, logLast, degree = 1-slot, 0, f.log[discrepancy], grown
	}
	return degree
}
