package modem

import "github.com/satcodec/satcodec/internal/dsp"

// A blockTones is where a block of FSK shows its two tones. It is zero unless they are plain.
type blockTones struct{ middle, weight float32 }

// splitTones takes the levels above their mean as one tone, and the rest as the other.
func splitTones(levels []float32, mean, variance float32) blockTones {
	// Two tones explain 0.64 of the variance of Gaussian noise, and about 0.85 of that of clean GFSK.
	const leastShare = 0.78
	var sizes, highs float32
	for _, x := range levels {
		sizes += dsp.Abs(x - mean)
		highs += float32(isPositive(x - mean))
	}
	lows := blockLevels - highs
	rarer := min(highs, lows)
	if rarer == 0 {
		return blockTones{}
	}
	above, below := sizes/2/highs, sizes/2/lows
	if above*below <= leastShare*variance {
		return blockTones{}
	}
	// A lone symbol, as in HDLC's flags, stops short of its tone. So even blocks count for far more.
	return blockTones{middle: mean + (above-below)/2, weight: rarer * rarer * rarer}
}

// knownTones are the last that were plain. They tell a long run of one bit from a change of offset.
type knownTones struct {
	middle, spread float32
	until          int64 // the block at which they are forgotten
}

// learn reports whether the blocks near some block show the tones, and then keeps those.
func (t *knownTones) learn(near []blockOffset, block int64) bool {
	const (
		fewestBlocks = 2 // noise passes for two tones now and then
		keptBlocks   = 80
	)
	var count int
	var middles, spreads, weight float32
	for _, b := range near {
		if b.tones.weight > 0 {
			count++
			middles += b.tones.middle * b.tones.weight
			spreads += b.spread * b.tones.weight
			weight += b.tones.weight
		}
	}
	if count < fewestBlocks {
		return false
	}
	*t = knownTones{middle: middles / weight, spread: spreads / weight, until: block + keptBlocks}
	return true
}

// isOne reports whether the levels of b, near some block, stay on one of the tones.
func (t *knownTones) isOne(b blockOffset, block int64) bool {
	const part = 0.6 // of the spread of both
	steady := b.spread < part*t.spread
	aside := dsp.Abs(b.offset-t.middle) > part*t.spread
	return block < t.until && steady && aside
}
