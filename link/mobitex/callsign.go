package mobitex

import (
	"encoding/binary"
	"math/bits"

	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/soft"
)

const (
	callSignSize = 6
	callSignBits = 8 * (callSignSize + crcSize)
	// The expected call sign is taken for one with so many wrong bits, its CRC's included.
	expectedTolerance = 12
)

// A callSign is six characters and their CRC, as they are sent.
type callSign uint64

func newCallSign(text []byte) callSign {
	var c callSign
	for _, b := range text[:callSignSize] {
		c = c<<8 | callSign(b)
	}
	return c<<16 | callSign(checksum.XMODEM(text[:callSignSize]))
}

func (c callSign) appendTo(dst []byte) []byte { return binary.BigEndian.AppendUint64(dst, uint64(c)) }

func (c callSign) hasValidCRC() bool { return c == newCallSign(c.appendTo(nil)) }

func (c callSign) distance(other callSign) int { return bits.OnesCount64(uint64(c ^ other)) }

// isPlausible reports whether it has only capitals, digits and spaces.
func (c callSign) isPlausible() bool {
	for _, b := range c.appendTo(nil)[:callSignSize] {
		if b != ' ' && (b < '0' || b > '9') && (b < 'A' || b > 'Z') {
			return false
		}
	}
	return true
}

// readCallSign returns the call sign that some symbols stand for, or else their signs. One that
// can be read comes before the expected one, since those of sister satellites differ little.
func readCallSign(symbols []float32, expected string) (c callSign, wrongBits int, ok bool) {
	var received callSign
	for _, x := range symbols {
		received = received<<1 | callSign(soft.Bit(x))
	}
	if received.hasValidCRC() {
		return received, 0, true
	}
	if repaired, ok := repair(received, symbols); ok {
		return repaired, repaired.distance(received), true
	}
	if expected != "" {
		c = newCallSign([]byte(expected))
		if c.distance(received) <= expectedTolerance {
			return c, c.distance(received), true
		}
	}
	return received, 0, false
}

// repair flips the weakest one or two bits that make the CRC hold. Together they must be no
// stronger than one ordinary symbol, since each try is also a chance of a wrong call sign.
func repair(received callSign, symbols []float32) (repaired callSign, ok bool) {
	const (
		firstBit = callSign(1) << (callSignBits - 1)
		slack    = 1.1
	)
	limit := slack * meanSize(symbols)
	for i := range symbols {
		for j := i; j < len(symbols); j++ {
			cost := size(symbols[i])
			if j != i {
				cost += size(symbols[j])
			}
			candidate := received ^ (firstBit>>i | firstBit>>j)
			if cost < limit && candidate.isPlausible() && candidate.hasValidCRC() {
				repaired, limit, ok = candidate, cost, true
			}
		}
	}
	return repaired, ok
}
