package fec

import (
	"encoding/binary"
	"math/bits"
)

const (
	memory = 6 // the earlier bits that a symbol depends on
	states = 1 << memory
)

// ConvolutionalSymbols returns the number of symbols that n bytes are encoded
// in: two for each bit, and for each of the six zeros that end the code.
func ConvolutionalSymbols(n int) int { return 2 * (8*n + memory) }

// A Convolutional is a form of the K = 7, rate 1/2 code. Each bit enters the low end of a 7-bit
// register. A is then the register's parity under 0x4F, and B that under 0x6D: 171 and 133 in
// the octal of CCSDS, which counts from the other end. The forms differ in how these are sent.
//
// Only the low two bits of a Convolutional count, so every value is one of the four.
type Convolutional uint8

// The forms of the code, with the symbols that they send for each bit.
const (
	ConvolutionalCCSDS             Convolutional = iota // A, then not B
	ConvolutionalNASADSN                                // not B, then A
	ConvolutionalCCSDSUninverted                        // A, then B
	ConvolutionalNASADSNUninverted                      // B, then A

	forms = 4
)

func (c Convolutional) sendsBFirst() bool { return c&ConvolutionalNASADSN != 0 }
func (c Convolutional) invertsB() bool    { return c&ConvolutionalCCSDSUninverted == 0 }

// AppendConvolutional appends the K = 7, rate 1/2 code of data, as CCSDS and
// AO-40 send it: taps 0x4F, then 0x6D inverted. Four zero bits fill the last byte.
func AppendConvolutional(dst, data []byte) []byte { return ConvolutionalCCSDS.Append(dst, data) }

// Append appends the code of a block, which a [Viterbi] decodes. It starts from a register
// of zeros, and six zeros follow the data. Four zero bits fill the last byte.
func (c Convolutional) Append(dst, data []byte) []byte {
	var last byte
	if len(data) > 0 {
		last = data[len(data)-1]
	}
	dst = c.AppendStream(dst, data, 0)
	dst = c.AppendStream(dst, []byte{0}, last)
	dst[len(dst)-1] &= 0xF0
	return dst
}

// AppendStream appends the code of a piece of a stream: two bytes for each of data, and no
// tail. previous is the byte that came before the piece, or 0 at the start.
func (c Convolutional) AppendStream(dst, data []byte, previous byte) []byte {
	register := uint64(previous)
	for ; len(data) >= 4; data = data[4:] {
		register = register<<32 | uint64(binary.BigEndian.Uint32(data))
		dst = binary.BigEndian.AppendUint64(dst, c.convolve(register))
	}
	for _, b := range data {
		register = register<<8 | uint64(b)
		dst = binary.BigEndian.AppendUint16(dst, uint16(c.convolve(register)))
	}
	return dst
}

// convolve returns the symbols of the register's newest 32 bits. Each shift is one tap,
// applied to all 32 at once. The two sets of taps share bits 0, 2, 3 and 6.
func (c Convolutional) convolve(r uint64) uint64 {
	both := r ^ r>>2 ^ r>>3 ^ r>>6
	a, b := both^r>>1, both^r>>5
	if c.invertsB() {
		b = ^b
	}
	if c.sendsBFirst() {
		a, b = b, a
	}
	return spread(a)<<1 | spread(b)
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

// init sets the trellis up for a code, or for that code run backwards, which has mirrored taps.
func (t *trellis) init(code Convolutional, mirrored bool) {
	for i := range t.straight {
		register := uint8(2 * i)
		if mirrored {
			register = bits.Reverse8(register) >> 1
		}
		pair := byte(code.convolve(uint64(register)))
		a, b := pair>>1&1, pair&1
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
