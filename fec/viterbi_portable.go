package fec

// The portable kernel keeps four 16-bit scores in each 64-bit word, one to a lane. Word w has
// the states 4w to 4w+3. Before an even step they are in order. Before an odd step the middle
// two have changed places, since that halves the work of moving scores between lanes.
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

// laneStart returns the lowest bit of the lane that has a state before a step.
func laneStart(state, step int) int {
	lane := state & 3
	if step&1 == 1 {
		lane = lane>>1 | lane&1<<1
	}
	return 16 * lane
}

// decisionBit returns the bit of a step's decision that is set if a state came from the upper
// half. It is in the lane of the state's butterfly.
func decisionBit(state, step int) int {
	butterfly := state >> 1
	return laneStart(butterfly, step) + butterfly>>2<<1 + state&1
}

// advancePortable takes a step for each pair of symbols.
func (m *metrics) advancePortable(t *trellis, soft []int8, decisions []uint64) {
	var buffers [2]packedScores
	old, next := &buffers[0], &buffers[1]
	for s, score := range m {
		old[s/4] |= uint64(score-m[0]+laneBase) << laneStart(s, 0)
	}
	for step := range decisions {
		decisions[step] = t.step(next, old, soft[2*step], soft[2*step+1], step&1)
		old, next = next, old
		if step%stepsPerChunk == stepsPerChunk-1 {
			excess := old[0]&0xFFFF*eachLane - laneBase*eachLane
			for w := range old {
				old[w] -= excess
			}
		}
	}
	for s := range m {
		m[s] = int16(old[s/4]>>laneStart(s, len(decisions))) - int16(old[0])
	}
}

// step runs the 32 butterflies, four at a time. parity is 1 for an odd step.
func (t *trellis) step(next, old *packedScores, x, y int8, parity int) uint64 {
	// A symbol scores its value plus 128 where a 1 is sent, and else 128. To flip the
	// top bit of a signed byte is to add 128.
	const neutral = 128 * eachLane
	first, second := uint64(uint8(x))*eachLane, uint64(uint8(y))*eachLane
	firstOnes, secondOnes := t.firstOnes[parity&1], t.secondOnes[parity&1]
	a0, a1 := first&firstOnes^neutral, first&^firstOnes^neutral
	b0, b1 := second&secondOnes^neutral, second&^secondOnes^neutral
	branches := [4]uint64{a0 + b0, a0 + b1, a1 + b0, a1 + b1}
	total := branches[0] + branches[3] // of any branch and its opposite
	_, _ = old[0], next[0]             // so that the loop need not check them for nil
	var fromLower uint64
	for w := states/8 - 1; w >= 0; w-- {
		straight := branches[t.difference[w]&3]
		crossing := total - straight
		// With the top bits set, no borrow leaves a lane when the upper scores are subtracted.
		lower, upper := old[w]|laneTops, old[w+states/8]
		odd, oddFromLower := larger(lower+crossing, upper+straight)
		fromLower = 2*fromLower + oddFromLower
		even, evenFromLower := larger(lower+straight, upper+crossing)
		fromLower = 2*fromLower + evenFromLower
		// One swap between the even and the odd states brings each four into one word.
		pair := (*[2]uint64)(next[2*w:])
		if parity == 0 {
			swap := even>>32 ^ uint64(uint32(odd))
			pair[0], pair[1] = even^swap<<32, odd^swap
		} else {
			const evenLanes = 0x0000FFFF0000FFFF
			swap := (even>>16 ^ odd) & evenLanes
			pair[0], pair[1] = even^swap<<16, odd^swap
		}
	}
	return ^fromLower
}

// larger returns the larger of each lane, and a 1 in each lane where a is no less than b.
// a comes with its top bits set, and one survives the subtraction where a ≥ b.
func larger(a, b uint64) (result, fromA uint64) {
	difference := a - b
	tops := difference & laneTops
	fromA = tops >> 15
	return b + difference&(tops-fromA), fromA
}

// traceBackPortable is [traceBackInOrder] for the decisions of advancePortable.
func (t *trellis) traceBackPortable(data []byte, decisions []uint64, last byte) {
	state := uint64(last)
	back := func(decision uint64, parity int) {
		bit := t.decisionBits[parity][state%states]
		state = state>>1 | decision>>(bit&63)&1<<(memory-1)
	}
	for i := len(data) - 1; i >= 0; i-- {
		d := (*[8]uint64)(decisions[8*i:])
		back(d[7], 1)
		back(d[6], 0)
		low := state >> (memory - 2)
		for step := 4; step >= 0; step -= 2 {
			back(d[step+1], 1)
			back(d[step], 0)
		}
		data[i] = byte(state<<2 | low)
	}
}
