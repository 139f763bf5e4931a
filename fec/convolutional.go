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

// convolve returns the symbols of the register's newest 32 bits.
func convolve(r uint64) uint64 {
	both := r ^ r>>2 ^ r>>3 ^ r>>6
	return spread(both^r>>1)<<1 | spread(^(both ^ r>>5))
}

// spread moves the low 32 bits to the even places.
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
	// For the portable path: where the first four butterflies send ones, by lane,
	// and how each later four differ from them.
	firstOnes, secondOnes uint64
	difference            [states / 8]uint8
}

func (t *trellis) init(first, second uint8) {
	for i := range t.straight {
		a := byte(bits.OnesCount8(uint8(2*i)&first) & 1)
		b := byte(bits.OnesCount8(uint8(2*i)&second)&1) ^ 1
		t.straight[i], t.crossing[i] = [2]byte{a, b}, [2]byte{a ^ 1, b ^ 1}
		if i < 4 {
			t.firstOnes |= uint64(a) * 0xFFFF << (16 * i)
			t.secondOnes |= uint64(b) * 0xFFFF << (16 * i)
		}
		if i%4 == 0 {
			t.difference[i/4] = (a^t.straight[0][0])<<1 | (b ^ t.straight[0][1])
		}
	}
}

// metrics has the score of the best path into each state: the sum of the soft
// symbols in which it sends a 1, less the score of state 0.
type metrics [states]int16

// start makes one state the only likely one. The others' handicap is more than
// a path can gain in the six steps that lead anywhere.
func (m *metrics) start(state byte) {
	for s := range m {
		m[s] = -4096
	}
	m[state&(states-1)] = 0
}

const (
	eachLane = 0x0001000100010001
	laneTops = 0x8000 * eachLane
	// Scores are kept unsigned in 15 bits: they lie within ±7,200 of the base, and
	// gain at most 510 a step.
	laneBase      = 8000
	stepsPerChunk = 32
)

// advancePortable takes a step for each pair of symbols, on four states to a
// word. Bit s of a step's decision is set if state s came from the upper half.
func (m *metrics) advancePortable(t *trellis, soft []int8, decisions []uint64) {
	var buffers [2][states / 4]uint64
	old, next := &buffers[0], &buffers[1]
	for s, score := range m {
		old[s/4] |= uint64(score-m[0]+laneBase) << (16 * (s % 4))
	}
	for step := range decisions {
		decisions[step] = t.step(next, old, soft[2*step], soft[2*step+1])
		if old, next = next, old; step%stepsPerChunk == stepsPerChunk-1 {
			excess := old[0]&0xFFFF*eachLane - laneBase*eachLane
			for w := range old {
				old[w] -= excess
			}
		}
	}
	for s := range m {
		m[s] = int16(old[s/4]>>(16*(s%4))) - int16(old[0])
	}
}

func (t *trellis) step(next, old *[states / 4]uint64, x, y int8) uint64 {
	// Each symbol scores its value plus 128 where a 1 is sent, and else 128.
	const neutral = 128 * eachLane
	first, second := uint64(uint8(x))*eachLane, uint64(uint8(y))*eachLane
	a0, a1 := first&t.firstOnes^neutral, first&^t.firstOnes^neutral
	b0, b1 := second&t.secondOnes^neutral, second&^t.secondOnes^neutral
	branches := [4]uint64{a0 + b0, a0 + b1, a1 + b0, a1 + b1}
	var fromLower [8]byte
	for w := range states / 8 {
		straight, crossing := branches[t.difference[w]&3], branches[^t.difference[w]&3]
		lower, upper := old[w], old[w+states/8]
		even, evenFromLower := larger(lower+straight, upper+crossing)
		odd, oddFromLower := larger(lower+crossing, upper+straight)
		const gatherPairs = 1<<56 | 1<<42 | 1<<28 | 1<<14
		fromLower[w] = byte((evenFromLower + 2*oddFromLower) * gatherPairs >> 56)

		const evenLanes = 0x0000FFFF0000FFFF
		swap := (even>>16 ^ odd) & evenLanes
		even, odd = even^swap<<16, odd^swap
		pair := (*[2]uint64)(next[2*w:])
		swap = even>>32 ^ uint64(uint32(odd))
		pair[0], pair[1] = even^swap<<32, odd^swap
	}
	return ^binary.LittleEndian.Uint64(fromLower[:])
}

// larger returns the larger of each lane, and a 1 in each where a is no less.
func larger(a, b uint64) (result, fromA uint64) {
	difference := (a | laneTops) - b
	tops := difference & laneTops
	fromA = tops >> 15
	return b + difference&(tops-fromA), fromA
}
