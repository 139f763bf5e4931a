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

const (
	flag    = 0x7E
	fcsSize = 2
)

// Encode returns a frame's channel bits, packed most significant first, without
// scrambling. Flags before and after it let a receiver lock on, so encodings can
// follow one another.
func Encode(frame []byte) ([]byte, error) { return encode(frame, false) }

// EncodeG3RUH is [Encode] with the scrambler.
func EncodeG3RUH(frame []byte) ([]byte, error) { return encode(frame, true) }

func encode(frame []byte, scramble bool) ([]byte, error) {
	const leadingFlags, trailingFlags = 8, 2
	if len(frame) < MinFrameSize || len(frame) > MaxFrameSize {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(len(frame)), strconv.Itoa(MinFrameSize)+" to "+strconv.Itoa(MaxFrameSize))
	}
	t := transmitter{scramble: scramble}
	t.flags(8 * leadingFlags)
	ones := 0
	for _, b := range checksum.AppendX25(bytes.Clone(frame), 0) {
		for i := range 8 {
			bit := b >> i & 1
			t.send(bit)
			if ones = (ones + 1) * int(bit); ones == 5 {
				t.send(0)
				ones = 0
			}
		}
	}
	t.flags(8*trailingFlags + -t.sent&7)
	return t.out, nil
}

type transmitter struct {
	scramble bool
	level    byte
	history  uint32 // the bits sent, the newest lowest
	sent     int
	out      []byte
}

// flags sends so many bits of flags.
func (t *transmitter) flags(bits int) {
	for i := range bits {
		t.send(flag >> (i % 8) & 1)
	}
}

func (t *transmitter) send(bit byte) {
	t.level ^= bit ^ 1
	bit = t.level
	if t.scramble {
		bit ^= taps(t.history)
	}
	t.history = t.history<<1 | uint32(bit)
	if t.sent++; t.sent%8 == 0 {
		t.out = append(t.out, byte(t.history))
	}
}

// taps sums the channel bits of 12 and 17 symbols ago.
func taps(history uint32) byte { return byte(history>>11^history>>16) & 1 }
