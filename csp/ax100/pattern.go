package ax100

import "github.com/satcodec/satcodec/fec"

// longestPeriod is the longest repeating pattern that is looked for, in bytes. It
// covers every period of up to 85 bits, and each one that divides the code's length.
const longestPeriod = 85

// isPattern reports whether a decoded word, as it is on the channel, only repeats
// itself. A steady carrier does that, and so does a preamble or a tone.
//
// The randomizer's sequence is a word of the code, and so is any constant. So a
// carrier decodes without an error, although nobody sent a frame.
func isPattern(word []byte) bool {
	var space [maxWord]byte
	channel := space[:copy(space[:], word)]
	fec.Randomize(channel)
	for period := 1; period <= min(longestPeriod, len(channel)/2); period++ {
		same := 0
		for i, b := range channel[period:] {
			if b == channel[i] {
				same++
			}
		}
		if 2*same > len(channel)-period {
			return true
		}
	}
	return false
}
