package fec

import (
	"crypto/subtle"
	"sync"
)

const randomizerPeriod = 255

var randomizer struct {
	once     sync.Once
	sequence [randomizerPeriod]byte
}

// Randomize adds the CCSDS pseudo-random sequence, x⁸+x⁷+x⁵+x³+1 from all ones,
// to b. Doing so twice gives b back.
func Randomize(b []byte) {
	randomizer.once.Do(func() {
		register := byte(0xFF)
		for i := range randomizer.sequence {
			randomizer.sequence[i] = register
			for range 8 {
				register = register<<1 | (register>>7^register>>4^register>>2^register)&1
			}
		}
	})
	for len(b) > 0 {
		b = b[subtle.XORBytes(b, b, randomizer.sequence[:]):]
	}
}
