package aistech

import (
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/internal/soft"
)

// DecodeLink returns the frames in a recording of AX100 ASM+Golay symbols.
// It returns those that decode even with an error, which joins the errors of the
// others and of one that the recording ends in. For a live stream, or for
// positions and corrections, use [ax100.Deframer].
func DecodeLink(symbols []float32) ([]*Frame, error) {
	return soft.DecodeMessages(new(ax100.Deframer), symbols, Decode)
}

// EncodeLink returns the channel symbols of frames, as +1 and -1.
func EncodeLink(frames ...*Frame) ([]float32, error) {
	return soft.EncodeMessages(frames, Encode, ax100.Encode)
}
