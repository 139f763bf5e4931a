// Package linecode has the steps between an AX.25 frame and the channel: flags, bit stuffing,
// NRZI and the G3RUH scrambler. Links put them together in different orders.
package linecode

// Bits are a row of bits, one in each byte.
type Bits []byte

// Flag opens and closes an HDLC frame.
const Flag = 0x7E

// A 0 is stuffed in after so many ones.
const mostOnes = 5

// AppendBytes appends the bits of some bytes, each from its lowest.
func AppendBytes(dst Bits, data []byte) Bits {
	for _, b := range data {
		for i := range 8 {
			dst = append(dst, b>>i&1)
		}
	}
	return dst
}

// AppendFlags appends so many bits of flags. The last flag may be cut.
func AppendFlags(dst Bits, count int) Bits {
	for i := range count {
		dst = append(dst, Flag>>(i%8)&1)
	}
	return dst
}

// AppendStuffed appends bits, with a 0 after any five ones.
func AppendStuffed(dst, bits Bits) Bits {
	ones := 0
	for _, bit := range bits {
		dst = append(dst, bit)
		ones++
		if bit == 0 {
			ones = 0
		}
		if ones == mostOnes {
			dst = append(dst, 0)
			ones = 0
		}
	}
	return dst
}

// Unstuff takes the stuffed zeros out of bits, in place. It stops at a sixth 1 in a row, and
// returns the rest from there on.
func Unstuff(bits Bits) (unstuffed, rest Bits) {
	unstuffed = bits[:0]
	ones := 0
	for i, bit := range bits {
		if ones < mostOnes {
			unstuffed = append(unstuffed, bit)
		} else if bit == 1 {
			return unstuffed, bits[i:]
		}
		ones++
		if bit == 0 {
			ones = 0
		}
	}
	return unstuffed, nil
}

// PackLowestFirst appends the bytes whose bits these are. It leaves out any bits that are over.
func PackLowestFirst(dst []byte, bits Bits) []byte {
	for ; len(bits) >= 8; bits = bits[8:] {
		var b byte
		for i, bit := range bits[:8] {
			b |= bit << i
		}
		dst = append(dst, b)
	}
	return dst
}

// PackHighestFirst packs bits as a channel's are, and fills the last byte with zeros.
func PackHighestFirst(bits Bits) []byte {
	packed := make([]byte, (len(bits)+7)/8)
	for i, bit := range bits {
		packed[i/8] |= bit << (7 - i%8)
	}
	return packed
}
