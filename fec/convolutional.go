package fec

import (
	"encoding/binary"
	"math/bits"
)

// The code of CCSDS and AO-40. Each bit enters the low end of a 7-bit register,
// and gives the parity under firstTaps, then the inverted one under secondTaps.
const (
	firstTaps  = 0x4F
	secondTaps = 0x6D
	memory     = 6
	states     = 1 << memory
)

// ConvolutionalSymbols returns the number of symbols that n bytes are encoded
// in: two for each bit, and for each of the six zeros that end the code.
func ConvolutionalSymbols(n int) int { return 2 * (8*n + memory) }

// AppendConvolutional appends the K = 7, rate 1/2 code of data, as CCSDS and
// AO-40 send it: taps 0x4F, then 0x6D inverted. Four zero bits fill the last byte.
func AppendConvolutional(dst, data []byte) []byte {
	var register uint64
	for ; len(data) >= 4; data = data[4:] {
		register = register<<32 | uint64(binary.BigEndian.Uint32(data))
		dst = binary.BigEndian.AppendUint64(dst, convolve(register))
	}
	for _, b := range data {
		register = register<<8 | uint64(b)
		dst = binary.BigEndian.AppendUint16(dst, uint16(convolve(register)))
	}
	return binary.BigEndian.AppendUint16(dst, uint16(convolve(register<<8))&^15)
}

// convolve returns the symbols of the register's newest 32 bits. Each shift is one tap,
// applied to all 32 at once. The two sets of taps share bits 0, 2, 3 and 6.
func convolve(r uint64) uint64 {
	both := r ^ r>>2 ^ r>>3 ^ r>>6
	return spread(both^r>>1)<<1 | spread(^(both ^ r>>5))
}

// spread moves bit i of the low 32 to place 2i. Each line halves the groups that move together.
func spread(x uint64) uint64 {
	x &= 0xFFFFFFFF
	x = (x | x<<16) & 0x0000FFFF0000FFFF
	x = (x | x<<8) & 0x00FF00FF00FF00FF
	x = (x | x<<4) & 0x0F0F0F0F0F0F0F0F
	x = (x | x<<2) & 0x3333333333333333
	return (x | x<<1) & 0x5555555555555555
}

// A trellis has the symbols of the 32 butterflies. Butterfly i leads from
// states i and i+32 to 2i and 2i+1. Its straight branches, from i to 2i and
// from i+32 to 2i+1, send the same pair of symbols, and its crossing branches
// the opposite pair.
type trellis struct {
	straight, crossing [states / 2][2]byte
	// The portable kernel takes four butterflies at a time. These masks have the lanes in
	// which the first four send a 1, in even and in odd steps. The code is linear, so each later
	// four send the same with one or both symbols inverted, and difference says which.
	firstOnes, secondOnes [2]uint64
	difference            [states / 8]uint8
	decisionBits          [2][states]uint8 // of [decisionBit]
}

func (t *trellis) init(first, second uint8) {
	for i := range t.straight {
		a := byte(bits.OnesCount8(uint8(2*i)&first) & 1)
		b := byte(bits.OnesCount8(uint8(2*i)&second)&1) ^ 1
		t.straight[i], t.crossing[i] = [2]byte{a, b}, [2]byte{a ^ 1, b ^ 1}
		if i%4 == 0 {
			t.difference[i/4] = (a^t.straight[0][0])<<1 | (b ^ t.straight[0][1])
		}
	}
	for parity := range 2 {
		for i, sent := range t.straight[:4] {
			t.firstOnes[parity] |= uint64(sent[0]) * 0xFFFF << laneStart(i, parity)
			t.secondOnes[parity] |= uint64(sent[1]) * 0xFFFF << laneStart(i, parity)
		}
		for s := range states {
			t.decisionBits[parity][s] = uint8(decisionBit(s, parity))
		}
	}
}

// metrics has the score of the best path into each state: the sum of the soft
// symbols in which it sends a 1, less the score of state 0.
type metrics [states]int16

// start makes one state the only likely one. Every state can be reached from it in six
// steps, and no path can make up a handicap of 4,096 in so few.
func (m *metrics) start(state byte) {
	for s := range m {
		m[s] = -4096
	}
	m[state&(states-1)] = 0
}
