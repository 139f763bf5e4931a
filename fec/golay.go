package fec

import (
	"math/bits"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// golayRows has the parity of data bits 11 down to 0.
var golayRows = [12]uint16{0x8ED, 0x1DB, 0x3B5, 0x769, 0xED1, 0xDA3, 0xB47, 0x68F, 0xD1D, 0xA3B, 0x477, 0xFFE}

func golayParity(data uint16) (parity uint16) {
	for i, row := range golayRows {
		parity ^= row & -(data >> (11 - i) & 1)
	}
	return parity
}

// golayData undoes golayParity: the code is its own dual, so the matrix's
// transpose is its inverse.
func golayData(parity uint16) (data uint16) {
	for _, row := range golayRows {
		data = data<<1 | uint16(bits.OnesCount16(row&parity)&1)
	}
	return data
}

// GolayEncode returns the 24-bit word of 12 data bits, with the parity in the
// upper half, as the AX100 radio sends it.
func GolayEncode(data uint16) (uint32, error) {
	if data > 0xFFF {
		return 0, layer.Range("Golay data", fault.None, int64(data), 0, 0xFFF)
	}
	return uint32(golayParity(data))<<12 | uint32(data), nil
}

// GolayDecode returns the data of a 24-bit word, and how many bits it
// corrected. It corrects three wrong bits, and detects four.
func GolayDecode(word uint32) (data uint16, corrected int, err error) {
	if word > 0xFFFFFF {
		return 0, 0, layer.Range("Golay word", fault.None, int64(word), 0, 0xFFFFFF)
	}
	received, parity := uint16(word&0xFFF), uint16(word>>12)
	// With three errors or fewer, one half of the word has at most one. So try each half
	// as it is, and with each single bit flipped, and keep the word that lies near enough.
	for flip := uint16(1 << 12); flip > 0; flip >>= 1 {
		for _, data := range [...]uint16{received ^ flip&0xFFF, golayData(parity ^ flip&0xFFF)} {
			if n := bits.OnesCount16(data^received) + bits.OnesCount16(golayParity(data)^parity); n <= 3 {
				return data, n, nil
			}
		}
	}
	return 0, 0, layer.New(satcodec.ErrUncorrectable, "Golay word", fault.None, "4 or more wrong bits", "at most 3")
}
