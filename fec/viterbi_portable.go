package fec

// The portable kernel keeps four 16-bit scores in each 64-bit word, one to a lane.
const (
	eachLane = 0x0001000100010001 // times a value, it puts that in every lane
	laneTops = 0x8000 * eachLane
	// A score must stay positive and below its lane's top bit. Scores lie within 7,200 of
	// that of state 0, and gain at most 510 a step. So state 0 is set back to 8,000 after
	// every 32 steps: 8,000 + 7,200 + 32 × 510 is less than 32,768.
	laneBase      = 8000
	stepsPerChunk = 32
)

type packedScores [states / 4]uint64

// advancePortable takes a step for each pair of symbols. Bit s of a step's decision is
// set if state s came from the upper half.
func (m *metrics) advancePortable(t *trellis, soft []int8, decisions []uint64) {
	var buffers [2]packedScores
	old, next := &buffers[0], &buffers[1]
	for s, score := range m {
		old[s/4] |= uint64(score-m[0]+laneBase) << (16 * (s % 4))
	}
	for step := range decisions {
		decisions[step] = t.step(next, old, soft[2*step], soft[2*step+1])
		old, next = next, old
		if step%stepsPerChunk == stepsPerChunk-1 {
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

// step runs the 32 butterflies, four at a time.
func (t *trellis) step(next, old *packedScores, x, y int8) uint64 {
	// A symbol scores its value plus 128 where a 1 is sent, and else 128. To flip the
	// top bit of a signed byte is to add 128.
	const neutral = 128 * eachLane
	first, second := uint64(uint8(x))*eachLane, uint64(uint8(y))*eachLane
	a0, a1 := first&t.firstOnes^neutral, first&^t.firstOnes^neutral
	b0, b1 := second&t.secondOnes^neutral, second&^t.secondOnes^neutral
	branches := [4]uint64{a0 + b0, a0 + b1, a1 + b0, a1 + b1}
	total := branches[0] + branches[3] // of any branch and its opposite
	// The decisions are gathered in a register. Stored as eight bytes and loaded as one
	// word, they would stall the processor at every step.
	var fromLower uint64
	for w := range states / 8 {
		straight := branches[t.difference[w]&3]
		crossing := total - straight
		lower, upper := old[w], old[w+states/8]
		even, evenFromLower := larger(lower+straight, upper+crossing)
		odd, oddFromLower := larger(lower+crossing, upper+straight)
		// Each lane has two decisions. One product moves all four pairs into the top byte.
		const gatherPairs, topByte = 1<<56 | 1<<42 | 1<<28 | 1<<14, 0xFF << 56
		fromLower = fromLower>>8 | (evenFromLower+2*oddFromLower)*gatherPairs&topByte
		// Two swaps, of lanes and then of halves, interleave the even and the odd states.
		const evenLanes = 0x0000FFFF0000FFFF
		swap := (even>>16 ^ odd) & evenLanes
		even, odd = even^swap<<16, odd^swap
		pair := (*[2]uint64)(next[2*w:])
		swap = even>>32 ^ uint64(uint32(odd))
		pair[0], pair[1] = even^swap<<32, odd^swap
	}
	return ^fromLower
}

// larger returns the larger of each lane, and a 1 in each lane where a is no less than b.
// With a's top bits set, no borrow leaves a lane, and a top bit survives where a ≥ b.
func larger(a, b uint64) (result, fromA uint64) {
	difference := (a | laneTops) - b
	tops := difference & laneTops
	fromA = tops >> 15
	return b + difference&(tops-fromA), fromA
}
