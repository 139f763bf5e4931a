package tc

import "math/bits"

// The code of a CLTU's blocks is BCH(63,56), with the generator x⁷+x⁶+x²+1.
const (
	generator = 0b1100_0101
	checkBits = 7
)

// timesX multiplies a remainder by x, modulo the generator.
func timesX(remainder byte) byte {
	remainder <<= 1
	if remainder>>checkBits != 0 {
		remainder ^= generator
	}
	return remainder
}

// checkByte returns the byte that follows 7 of data: their remainder, inverted, and a 0.
func checkByte(data []byte) byte {
	var remainder byte
	for _, c := range data {
		for i := 7; i >= 0; i-- {
			bit := c >> i & 1
			remainder = timesX(remainder ^ bit<<(checkBits-1))
		}
	}
	return ^remainder << 1
}

// correctBlock puts right the one wrong bit that explains a syndrome, if there is one. A wrong
// bit that lies n places before the end of the code word has the syndrome xⁿ.
func correctBlock(data []byte, syndrome byte) bool {
	power := byte(1)
	for n := range checkBits + 8*blockData {
		if power == syndrome {
			if fromEnd := n - checkBits; fromEnd >= 0 {
				data[blockData-1-fromEnd/8] ^= 1 << (fromEnd % 8)
			}
			return true
		}
		power = timesX(power)
	}
	return false
}

// A randomizer has the next eight bits of the TC sequence, x⁸+x⁶+x⁴+x³+x²+x+1.
type randomizer byte

const randomizerStart randomizer = 0xFF

// addTo adds the sequence to b, and moves on.
func (r *randomizer) addTo(b []byte) {
	const taps = 0b1111_1010 // the bits 8, 7, 6, 5, 4 and 2 places back
	for i := range b {
		b[i] ^= byte(*r)
		for range 8 {
			next := bits.OnesCount8(byte(*r)&taps) % 2
			*r = *r<<1 | randomizer(next)
		}
	}
}
