package fec

import (
	"iter"
	"math/bits"
	"slices"
	"strconv"
	"sync"

	"github.com/satcodec/satcodec"
)

var trellises struct {
	once              sync.Once
	forward, backward [forms]trellis
}

func (c Convolutional) trellises() (forward, backward *trellis) {
	trellises.once.Do(func() {
		for code := range Convolutional(forms) {
			trellises.forward[code].init(code, false)
			trellises.backward[code].init(code, true)
		}
	})
	return &trellises.forward[c%forms], &trellises.backward[c%forms]
}

// A Viterbi decodes what [Convolutional.Append] encodes, from soft symbols. The
// zero Viterbi is ready for use, and decodes [AppendConvolutional]. It keeps its
// working memory between calls, so it is not safe for concurrent use.
//
// For a block that is sent with no tail, give zeros as the last 12 symbols.
type Viterbi struct {
	Code Convolutional

	decisions   []uint64
	checkpoints []metrics
	reversed    []int8
}

func checkSymbols(data []byte, soft []int8, known []bool) error {
	if want := ConvolutionalSymbols(len(data)); len(soft) != want {
		return layer.New(satcodec.ErrLength, "symbols", 0, strconv.Itoa(len(soft)), strconv.Itoa(want))
	} else if known != nil && len(known) != len(data) {
		return layer.New(satcodec.ErrLength, "known", 0, strconv.Itoa(len(known)), strconv.Itoa(len(data)))
	}
	return nil
}

// A span is a run of unknown bytes. A known byte fixes the encoder's whole
// state, so each span is a code of its own between two known states.
type span struct {
	from, to    int
	first, last byte
}

func (s span) symbols(soft []int8) []int8 { return soft[16*s.from : 16*s.to+2*memory] }

func spans(data []byte, known []bool) iter.Seq[span] {
	return func(yield func(span) bool) {
		for from := 0; from < len(data); from++ {
			s := span{from: from, to: len(data)}
			if known != nil {
				if n := slices.Index(known[from:], true); n == 0 {
					continue
				} else if n > 0 {
					s.to, s.last = from+n, data[from+n]>>(8-memory)
				}
			}
			if from > 0 {
				s.first = data[from-1] % states
			}
			if !yield(s) {
				return
			}
			from = s.to
		}
	}
}

// Decode fills data with the likeliest bytes, given [ConvolutionalSymbols] soft
// symbols for them. known, unless nil, marks the bytes of data that are already
// right: they are kept, and help with those around them.
func (v *Viterbi) Decode(data []byte, soft []int8, known []bool) error {
	if err := checkSymbols(data, soft, known); err != nil {
		return err
	}
	forward, _ := v.Code.trellises()
	for s := range spans(data, known) {
		symbols := s.symbols(soft)
		v.decisions = slices.Grow(v.decisions[:0], len(symbols)/2)[:len(symbols)/2]
		var m metrics
		m.start(s.first)
		m.advance(forward, symbols, v.decisions)
		forward.traceBack(data[s.from:s.to], v.decisions[memory:], s.last)
	}
	return nil
}

// traceBackInOrder follows the decisions back from the last state. Bit s of a decision is the
// bit that left the register on the way to state s. The state holds the latest six bits of data,
// so it gives the high six of a byte, and two steps earlier it gave the low two.
func traceBackInOrder(data []byte, decisions []uint64, last byte) {
	state := uint64(last)
	back := func(decision uint64) { state = state>>1 | decision>>(state&63)&1<<(memory-1) }
	for i := len(data) - 1; i >= 0; i-- {
		d := (*[8]uint64)(decisions[8*i:])
		back(d[7])
		back(d[6])
		low := state >> (memory - 2)
		back(d[5])
		back(d[4])
		back(d[3])
		back(d[2])
		back(d[1])
		back(d[0])
		data[i] = byte(state<<2 | low)
	}
}

// Confidence appends, for each byte that Decode would give, how much better the
// best path scores than the best one with another value there. Low numbers mark
// the bytes to erase. Known bytes get the highest, 65,535.
func (v *Viterbi) Confidence(dst []uint16, data []byte, soft []int8, known []bool) ([]uint16, error) {
	if err := checkSymbols(data, soft, known); err != nil {
		return dst, err
	}
	start := len(dst)
	for range data {
		dst = append(dst, 0xFFFF)
	}
	for s := range spans(data, known) {
		v.weigh(dst[start+s.from:start+s.to], s.symbols(soft), s)
	}
	return dst, nil
}

// weigh joins the paths from both ends at two points in each byte: after its
// sixth bit and after its eighth. The two states there hold all of its bits.
func (v *Viterbi) weigh(confidence []uint16, soft []int8, s span) {
	forward, backward := v.Code.trellises()
	var decisions [memory]uint64
	var m metrics
	stride := func(point int) int { return memory - point%2*(2*memory-8) }

	v.checkpoints = v.checkpoints[:0]
	m.start(s.first)
	for point, rest := 0, soft; point < 2*len(confidence); point++ {
		m.advance(forward, rest, decisions[:stride(point)])
		v.checkpoints, rest = append(v.checkpoints, m), rest[2*stride(point):]
	}

	// Run backwards, the code is one with mirrored taps and mirrored states.
	v.reversed = v.reversed[:0]
	for i := len(soft) - 2; i >= 0; i -= 2 {
		v.reversed = append(v.reversed, soft[i], soft[i+1])
	}
	var mirror [states]uint8
	for state := range mirror {
		mirror[state] = bits.Reverse8(uint8(state)) >> (8 - memory)
	}
	m.start(mirror[s.last])
	for point, rest := len(v.checkpoints)-1, v.reversed; point >= 0; point-- {
		m.advance(backward, rest, decisions[:stride(point+1)])
		rest = rest[2*stride(point+1):]
		best, second := -1<<20, -1<<20
		for state, score := range &v.checkpoints[point] {
			total := int(score) + int(m[mirror[state]%states])
			best, second = max(best, total), max(second, min(best, total))
		}
		confidence[point/2] = min(confidence[point/2], uint16(best-second))
	}
}
