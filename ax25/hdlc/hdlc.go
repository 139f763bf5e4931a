// Package hdlc is the link that AX.25 frames travel on: HDLC framing, NRZI and,
// as UoSAT-3 and most 9600 bit/s satellites have it, the G3RUH scrambler.
//
//	flag  frame  FCS  flag
//	7E    any    2    7E
//
// Bytes are sent least significant bit first, with a 0 after any five ones. NRZI
// sends a 0 as a change of level. The scrambler is 1 + x¹² + x¹⁷. Neither
// depends on the polarity, and nothing here corrects errors.
package hdlc

import (
	"bytes"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/linecode"
)

// The names of this link, without and with the scrambler.
const (
	Format      satcodec.Format = "hdlc"
	FormatG3RUH satcodec.Format = "g3ruh"
)

const layer = fault.Layer(Format)

// The sizes of a frame, without its FCS. The least is AX.25's: with only a
// 16-bit check, shorter ones would come out of noise too often.
const (
	MinFrameSize = 15
	MaxFrameSize = 4096
)

const fcsSize = 2

// Encode returns a frame's channel bits, packed most significant first, without
// scrambling. Flags before and after it let a receiver lock on, so encodings can
// follow one another.
func Encode(frame []byte) ([]byte, error) { return Encoder{}.Encode(frame) }

// EncodeG3RUH is [Encode] with the scrambler.
func EncodeG3RUH(frame []byte) ([]byte, error) { return Encoder{G3RUH: true}.Encode(frame) }

// An Encoder encodes frames with options.
type Encoder struct {
	G3RUH bool // scramble the bits
	// The flags before and after the frame, of which there are at least 8 and 2. A radio
	// needs more before it, for its transmitter to settle.
	LeadingFlags, TrailingFlags int
}

// Encode returns a frame's channel bits, packed most significant first.
func (e Encoder) Encode(frame []byte) ([]byte, error) {
	leadingFlags, trailingFlags := max(e.LeadingFlags, 8), max(e.TrailingFlags, 2)
	if len(frame) < MinFrameSize || len(frame) > MaxFrameSize {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(len(frame)), strconv.Itoa(MinFrameSize)+" to "+strconv.Itoa(MaxFrameSize))
	}
	checked := checksum.AppendX25(bytes.Clone(frame), 0)
	bits := linecode.AppendFlags(nil, 8*leadingFlags)
	bits = linecode.AppendStuffed(bits, linecode.AppendBytes(nil, checked))
	toWholeByte := (8 - len(bits)%8) % 8
	bits = linecode.AppendFlags(bits, 8*trailingFlags+toWholeByte)
	linecode.Encode(bits, e.G3RUH)
	return linecode.PackHighestFirst(bits), nil
}

// taps sums the channel bits of 12 and 17 symbols ago.
func taps(history uint32) byte { return linecode.Taps(history) }
