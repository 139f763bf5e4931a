package ao40

import (
	"math"
	"math/bits"
)

const (
	// The convolutional code, as package fec encodes it: each bit enters the low end of a
	// register, which gives the parity under the first taps and the inverted one under the second.
	firstTaps, secondTaps = 0x4F, 0x6D
	states                = 64
	codeSteps             = codeSymbols / 2

	// certain is the largest log-likelihood ratio that is passed on. It keeps every
	// probability within the range of 32 bits.
	certain = 12
	// hopelessCertainty is the mean ratio below which more rounds never helped.
	hopelessCertainty = 0.12
)

// A bcjr is the soft-output decoder of Bahl, Cocke, Jelinek and Raviv. It gives each
// symbol of the convolutional code the probability that all the other symbols imply.
type bcjr struct {
	// pairs has the two symbols that each butterfly sends on its straight branches. Butterfly
	// i leads from states i and i+32 to 2i and 2i+1, and its crossing branches send the opposite.
	pairs   [states / 2]uint8
	forward [][states]float32
	odds    [][2]float32 // of a 1, for each step's two symbols
}

// channelPlace returns where a symbol of the code is sent, after the interleaver.
func channelPlace(symbol int) int {
	k := columns + symbol
	return rows*(k%columns) + k/columns
}

// pairChances returns the weight of each pair of symbols, the first in the upper bit.
func pairChances(odds [2]float32) [4]float32 {
	scale := 1 / ((1 + odds[0]) * (1 + odds[1]))
	return [4]float32{scale, scale * odds[1], scale * odds[0], scale * odds[0] * odds[1]}
}

// improve sets the priors of the code's symbols from what the inner code says about them.
// It returns their mean size.
func (b *bcjr) improve(priors, inner *[FrameSymbols]float32) float32 {
	if b.forward == nil {
		b.forward, b.odds = make([][states]float32, codeSteps+1), make([][2]float32, codeSteps)
		for i := range b.pairs {
			b.pairs[i] = uint8(bits.OnesCount8(uint8(2*i)&firstTaps)&1<<1 | bits.OnesCount8(uint8(2*i)&secondTaps)&1 ^ 1)
		}
	}
	for symbol := range codeSymbols {
		b.odds[symbol/2][symbol%2] = float32(math.Exp(float64(min(max(inner[channelPlace(symbol)], -certain), certain))))
	}
	b.runForward()
	return b.runBackward(priors)
}

// floor keeps an unlikely state from becoming impossible, or a slow denormal number.
const floor = 1e-12

func (b *bcjr) runForward() {
	b.forward[0] = [states]float32{1}
	scale := float32(1)
	for step, odds := range b.odds {
		chances := pairChances(odds)
		old, next := &b.forward[step], &b.forward[step+1]
		var sum float32
		for i, pair := range &b.pairs {
			straight, crossing := scale*chances[pair&3], scale*chances[^pair&3]
			even := old[i]*straight + old[i+states/2]*crossing + floor
			odd := old[i]*crossing + old[i+states/2]*straight + floor
			next[2*i], next[2*i+1] = even, odd
			sum += even + odd
		}
		scale = 1 / sum
	}
}

func (b *bcjr) runBackward(priors *[FrameSymbols]float32) (certainty float32) {
	later, scale := [states]float32{1}, float32(1) // the code ends in state 0
	for step := codeSteps - 1; step >= 0; step-- {
		odds, old, next := b.odds[step], &b.forward[step], later
		chances := pairChances(odds)
		// through has the weight of the paths that send each pair here, without the pair's own.
		var through [4]float32
		var sum float32
		for i, pair := range &b.pairs {
			even, odd := scale*next[2*i], scale*next[2*i+1]
			through[pair&3] += old[i]*even + old[i+states/2]*odd
			through[^pair&3] += old[i]*odd + old[i+states/2]*even
			later[i] = even*chances[pair&3] + odd*chances[^pair&3] + floor
			later[i+states/2] = even*chances[^pair&3] + odd*chances[pair&3] + floor
			sum += later[i] + later[i+states/2]
		}
		scale = 1 / sum
		first := logRatio(through[2]+through[3]*odds[1], through[0]+through[1]*odds[1])
		second := logRatio(through[1]+through[3]*odds[0], through[0]+through[2]*odds[0])
		priors[channelPlace(2*step)], priors[channelPlace(2*step+1)] = first, second
		certainty += max(first, -first) + max(second, -second)
	}
	return certainty / codeSymbols
}

func logRatio(one, zero float32) float32 {
	const tiny = 1e-37
	return float32(min(max(math.Log(float64(one+tiny)/float64(zero+tiny)), -certain), certain))
}
