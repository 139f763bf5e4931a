// Package fec has the error-correcting codes of satellite links: Reed-Solomon,
// the K = 7 convolutional code, Golay (24,12) and the CCSDS randomizer. It also
// has the [Deframer] that the links in fec/ao40, csp/ax100 and ax25/hdlc share.
//
// Bits are packed into bytes, most significant first. A soft symbol is positive
// for a 1, and its size is its confidence.
//
// Reed-Solomon and Viterbi use AVX2 where the processor has it, unless the
// build tag purego is set. The results are the same either way.
package fec

import "github.com/satcodec/satcodec/internal/fault"

const layer fault.Layer = "fec"

// A Frame is a frame that a [Deframer] found.
type Frame struct {
	Data     []byte // without sync word or parity; the caller's to keep
	Position int64  // of its sync word's first symbol, in the stream
	// Corrections counts the frame's channel symbols that were received wrong.
	Corrections int
	Inverted    bool // the symbols had the opposite sign
	// Err, if set, says that a part of the frame is damaged, so Data must not be used as it is.
	// Only a link whose frames are checked in parts, such as Mobitex, gives such frames.
	Err error
}

// A Deframer finds frames in a stream of channel symbols, which it takes in
// chunks of any size. Its memory does not grow with the stream.
type Deframer interface {
	// Push takes soft symbols of any scale and either polarity, and returns the
	// frames that they complete. A NaN or infinite symbol counts as unknown.
	Push(symbols []float32) []Frame
	// PushBits is Push for hard decisions, packed into bytes.
	PushBits(bits []byte) []Frame
	// Close ends the stream, and readies the deframer for another. It returns an
	// [github.com/satcodec/satcodec.ErrLength] error if the stream ended inside a frame.
	Close() error
}

// AppendSymbols appends +1 or -1 for each bit.
func AppendSymbols(dst []float32, bits []byte) []float32 {
	for _, b := range bits {
		for shift := 7; shift >= 0; shift-- {
			dst = append(dst, float32(b>>shift&1)*2-1)
		}
	}
	return dst
}
