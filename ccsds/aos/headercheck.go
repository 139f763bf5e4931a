package aos

// The header check is a Reed-Solomon (10,6) code on nibbles, over GF(16) with x⁴+x+1. It
// covers the header but for its count. It is shortened by zeros in front of the data.
const (
	headerCheckSize = 2
	dataNibbles     = 6
	checkNibbles    = 4
)

// multiply returns a product in GF(16).
func multiply(a, b uint16) (product uint16) {
	const field = 0b10011
	for ; b != 0; b >>= 1 {
		if b&1 != 0 {
			product ^= a
		}
		a <<= 1
		if a > 0xF {
			a ^= field
		}
	}
	return product
}

// parity returns the remainder of six nibbles, divided by the generator
// x⁴ + 8x³ + 2x² + 8x + 1, whose roots are α⁶ to α⁹.
func parity(data uint32) (remainder uint16) {
	for i := dataNibbles - 1; i >= 0; i-- {
		nibble := uint16(data>>(4*i)) & 0xF
		feedback := nibble ^ remainder>>12
		times8, times2 := multiply(feedback, 8), multiply(feedback, 2)
		remainder = remainder<<4 ^ (times8<<12 | times2<<8 | times8<<4 | feedback)
	}
	return remainder
}

func headerCheck(header [HeaderSize]byte) uint16 {
	return parity(uint32(header[0])<<16 | uint32(header[1])<<8 | uint32(header[signalingOffset]))
}

// A nibbleError is one wrong nibble: the bits that it flips in the data, if it lies
// there, and the difference that it makes between the check received and that computed.
type nibbleError struct {
	flips    uint32
	syndrome uint16
}

// correctHeader looks for at most two wrong nibbles that explain a syndrome, and puts them
// right. The code is so small that trying each pair is quick enough.
func correctHeader(header *[HeaderSize]byte, syndrome uint16) bool {
	candidates := make([]nibbleError, 1, 1+15*(dataNibbles+checkNibbles)) // the first is no error
	for value := uint32(1); value <= 0xF; value++ {
		for i := range dataNibbles {
			flips := value << (4 * i)
			candidates = append(candidates, nibbleError{flips: flips, syndrome: parity(flips)})
		}
		for i := range checkNibbles {
			candidates = append(candidates, nibbleError{syndrome: uint16(value) << (4 * i)})
		}
	}
	for i, first := range candidates {
		for _, second := range candidates[:i] {
			if first.syndrome^second.syndrome == syndrome {
				flips := first.flips ^ second.flips
				header[0] ^= byte(flips >> 16)
				header[1] ^= byte(flips >> 8)
				header[signalingOffset] ^= byte(flips)
				return true
			}
		}
	}
	return false
}
