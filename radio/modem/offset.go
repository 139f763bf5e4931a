package modem

import "github.com/satcodec/satcodec/internal/dsp"

const (
	// offsetReach is the blocks to each side over which the carrier's offset is measured.
	// Over 416 symbols, the mean of random data is a twentieth of the deviation.
	offsetReach = 6
	// offsetLookahead is the symbols that an offsetRemover and the filters before it hold back.
	offsetLookahead = (offsetReach + 2) * clockBlock
)

// An offsetRemover takes the carrier's offset from the levels that are put on its tape.
type offsetRemover struct {
	measure func(levels []float32) blockOffset

	levels  dsp.Tape[float32]
	blocks  dsp.Tape[blockOffset]
	removed dsp.Tape[float32] // from each block
	tones   knownTones
}

// A blockOffset is what one block says of the offset.
type blockOffset struct {
	offset, weight float32
	// spread is the standard deviation of its levels.
	spread float32
	tones  blockTones
}

// appendCentred appends the levels whose offset is known, without it.
func (o *offsetRemover) appendCentred(dst []float32) []float32 {
	for start := o.blocks.End() * blockLevels; start+blockLevels <= o.levels.End(); start += blockLevels {
		o.blocks.Add(o.measure(o.levels.Between(start, start+blockLevels)))
	}
	block := o.removed.End()
	for ; block+offsetReach < o.blocks.End(); block++ {
		offset := o.offsetOf(block)
		o.removed.Add(offset)
		start := len(dst)
		dst = append(dst, o.levels.Between(block*blockLevels, (block+1)*blockLevels)...)
		dsp.AddConstant(dst[start:], -offset)
	}
	o.levels.Forget(block * blockLevels)
	o.blocks.Forget(block - offsetReach)
	o.removed.Forget(block - 2*MaxRetrySymbols/clockBlock) // which covers the clock's lag
	return dst
}

// offsetOf trusts the tones where they are plain, since data that is not scrambled favours one
// of them and so pulls the mean. In a weak signal, only the mean can be measured.
func (o *offsetRemover) offsetOf(block int64) float32 {
	near := o.blocks.Between(block-offsetReach, block+offsetReach+1)
	if o.tones.learn(near, block) || o.tones.isOne(o.blocks.At(block), block) {
		return o.tones.middle
	}
	var sum, weight float32
	for _, b := range near {
		if !o.tones.isOne(b, block) {
			sum += b.offset * b.weight
			weight += b.weight
		}
	}
	return sum / (weight + tiny)
}

func (o *offsetRemover) offsetAt(place float64) float32 {
	return o.removed.At(int64(place) / blockLevels)
}

// meanOf takes a block's mean as the offset, which suits scrambled data. It gives a block
// less weight the louder it is, since an FM receiver is loudest with no signal.
func meanOf(levels []float32) blockOffset {
	// A block that hardly varies is silence or a bare carrier, and has no weight.
	const leastShare, leastVariance = 1e-3, 1e-20
	mean := dsp.Sum(levels) / blockLevels
	power := dsp.Dot(levels, levels) / blockLevels
	variance := power - mean*mean
	if variance <= leastShare*power || variance < leastVariance {
		return blockOffset{offset: mean}
	}
	spread := dsp.Sqrt(variance)
	return blockOffset{offset: mean, weight: 1 / spread, spread: spread, tones: splitTones(levels, mean, variance)}
}

// midpointOf takes the offset as halfway between the mean of the positive levels and that
// of the negative ones. That suits AFSK, whose data is seldom scrambled and so favours one
// tone, and whose tones are never so far off that both lie on one side.
func midpointOf(levels []float32) blockOffset {
	var sizes, highs float32
	for _, x := range levels {
		sizes += dsp.Abs(x)
		highs += float32(isPositive(x))
	}
	lows := blockLevels - highs
	if highs == 0 || lows == 0 {
		return blockOffset{}
	}
	sum := dsp.Sum(levels)
	high := (sum + sizes) / 2 / highs
	low := (sum - sizes) / 2 / lows
	// The rarer tone decides how well the midpoint is known.
	return blockOffset{offset: (high + low) / 2, weight: highs * lows}
}
