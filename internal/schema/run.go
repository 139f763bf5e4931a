package schema

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/satcodec/satcodec"
)

// A run is plain numbers that follow one another, which is most of a frame. Their places are worked
// out once, so that each takes one load and two shifts. It is only a quicker way to what readNumber gives.
type run struct {
	numbers []placedNumber
	end     bitPosition
}

// A placedNumber lies in the word of 64 bits at its offset.
type placedNumber struct {
	offset       uint32
	above, below uint8 // shifts that drop the word's other bits
	littleEndian bool
	kind         Kind
	encoding     satcodec.Encoding
}

// wordSize is how many bytes a run may load past the start of its last number.
const wordSize = 8

// findRuns gives the first field of each run that run.
func findRuns(sequence []*Field) {
	var current *run
	for _, f := range sequence {
		if current != nil && current.add(f) {
			continue
		}
		current = new(run)
		if current.add(f) {
			f.run = current
		} else {
			current = nil
		}
	}
}

// add reports whether a field can be the run's next.
func (r *run) add(f *Field) bool {
	c, start := f.Content, r.end
	if !f.isSimple || c.Bits == 0 || c.Kind == Bytes || c.Order == Chosen {
		return false
	}
	if !c.Packed && c.Strict && start.at%8 != 0 {
		return false
	}
	if !c.Packed {
		start.at = (start.at + 7) / 8 * 8
	}
	used := start.at % 8
	if used+c.Bits > 64 || !start.isInOrder(c.Order) {
		return false
	}
	sample := c.number(0)
	n := placedNumber{offset: uint32(start.at / 8), above: uint8(used), below: uint8(64 - c.Bits), kind: sample.kind, encoding: sample.encoding}
	r.end = bitPosition{at: start.at + c.Bits}
	if c.Order == LittleEndian {
		n.littleEndian, n.above = true, uint8(64-used-c.Bits)
		r.end.low = r.end.at % 8
	}
	r.numbers = append(r.numbers, n)
	return true
}

// readRun reports false, and reads nothing, if the run does not start on a byte or does not fit.
func (m *machine) readRun(r *run, slot int) bool {
	s := &m.streams[m.stream]
	start := s.start + s.at/8
	if s.at%8 != 0 || r.end.at > 8*s.size-s.at || start+r.end.at/8+wordSize > cap(m.data) {
		return false
	}
	loadNumbers(m.values[slot:][:len(r.numbers)], r.numbers, m.data[start:cap(m.data)])
	s.at, s.low, s.interrupted = s.at+r.end.at, r.end.low, false
	return true
}

func loadNumbers(values []value, numbers []placedNumber, data []byte) {
	for i := range numbers[:len(values)] {
		n, v := &numbers[i], &values[i]
		offset := uint(n.offset)
		word := binary.LittleEndian.Uint64(data[offset : offset+wordSize : offset+wordSize])
		if !n.littleEndian {
			word = bits.ReverseBytes64(word)
		}
		word <<= n.above & 63
		switch n.encoding {
		case satcodec.Signed:
			v.bits = uint64(int64(word) >> (n.below & 63))
		case satcodec.Float:
			v.bits = math.Float64bits(float64(math.Float32frombits(uint32(word >> 32))))
		default:
			v.bits = word >> (n.below & 63)
		}
		v.kind, v.encoding = n.kind, n.encoding
	}
}
