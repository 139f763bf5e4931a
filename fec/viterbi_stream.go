package fec

import "slices"

const (
	symbolsPerByte = 16
	// A stream is decoded streamBlock bytes at a time. The latest streamDepth bytes wait for
	// the next block: further back than that, the paths into all states have merged.
	streamBlock = 128
	streamDepth = 16
	// A decision tells the bit of six steps before. With two idle steps in front of the stream,
	// each eight decisions tell one whole byte, and the first eight tell none of the stream's.
	idleSymbols = 2 * (8 - memory)
)

// A StreamViterbi decodes an endless stream, such as [Convolutional.AppendStream] encodes, in
// fixed memory. It may join the stream at any pair of symbols. The zero StreamViterbi is ready
// for use, by one goroutine at a time.
//
// Inverted symbols give inverted bits. A receiver that does not know which symbols are a pair
// runs a second decoder, one symbol later.
type StreamViterbi struct {
	Code Convolutional

	started   bool
	scores    metrics
	symbols   []int8   // that have yet to fill a block
	decisions []uint64 // of the bytes that have not been given
	skip      int      // bytes of those that come before the stream
}

// Push takes soft symbols in chunks of any size, and appends the bytes that have become
// certain. Those lag behind the symbols by at most 145 bytes.
func (v *StreamViterbi) Push(dst []byte, soft []int8) []byte {
	const blockSymbols = streamBlock * symbolsPerByte
	if !v.started {
		var idle [idleSymbols]int8
		v.started, v.scores, v.skip = true, metrics{}, 1
		v.symbols = append(v.symbols[:0], idle[:]...)
		v.decisions = v.decisions[:0]
	}
	for len(soft) > 0 {
		n := min(len(soft), blockSymbols-len(v.symbols))
		v.symbols = append(v.symbols, soft[:n]...)
		soft = soft[n:]
		if len(v.symbols) == blockSymbols {
			dst = v.decode(dst, streamDepth)
		}
	}
	return dst
}

// Flush ends the stream, appends the rest of its whole bytes, and readies the decoder for
// another. The last few bits are less certain than the others, since nothing follows them.
func (v *StreamViterbi) Flush(dst []byte) []byte {
	if !v.started {
		return dst
	}
	// Six steps on unknown symbols lead from the best state to state 0 at no cost.
	var tail [2 * memory]int8
	dst = v.Push(dst, tail[:])
	// The steps that then fill the last byte cost nothing either. That byte is not whole.
	partial := 0
	for len(v.symbols)%symbolsPerByte != 0 {
		v.symbols = append(v.symbols, 0)
		partial = 1
	}
	v.started = false
	return v.decode(dst, partial)
}

// decode uses up the symbols, and appends the bytes that wait, but for the latest few.
func (v *StreamViterbi) decode(dst []byte, withheld int) []byte {
	forward, _ := v.Code.trellises()
	earlier := len(v.decisions)
	v.decisions = slices.Grow(v.decisions, len(v.symbols)/2)[:earlier+len(v.symbols)/2]
	v.scores.advance(forward, v.symbols, v.decisions[earlier:])
	v.symbols = v.symbols[:0]

	var space [streamDepth + streamBlock]byte
	data := space[:len(v.decisions)/8]
	forward.traceBack(data, v.decisions, 0)
	given := len(data) - withheld
	dst = append(dst, data[v.skip:given]...)
	v.skip = 0
	v.decisions = slices.Delete(v.decisions, 0, 8*given)
	return dst
}
