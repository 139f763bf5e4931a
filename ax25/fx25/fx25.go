// Package fx25 is FX.25, which wraps an HDLC frame in a Reed-Solomon word so that it can be repaired.
//
//	flags  tag  flag  frame  FCS  flags  parity        flags
//	       8    └── 32 to 239 bytes ──┘  16, 32 or 64
//
// The tag is one of eleven, and gives the two sizes. All of it is sent as package hdlc sends a
// frame, in NRZI and perhaps scrambled, but only the frame and its FCS are stuffed.
//
// So a plain HDLC receiver reads an undamaged frame too. A deframer of this package gives such a
// frame at the same symbol, without waiting for the parity. Put this link before hdlc's in a
// [link.Set], and a receiver gives each transmission once, as FX.25.
package fx25

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/linecode"
	"github.com/satcodec/satcodec/link"
)

// The names of this link, without and with the scrambler.
const (
	Format      satcodec.Format = "fx25"
	FormatG3RUH satcodec.Format = "fx25-g3ruh"
)

const layer = fault.Layer(Format)

// The sizes of a frame, without its FCS. Stuffing takes room too, so only frames of up to 195
// bytes are sure to fit.
const (
	MinFrameSize = hdlc.MinFrameSize
	MaxFrameSize = mostData - wrapping
)

const (
	mostData = 239
	fcsSize  = 2
	wrapping = 2 + fcsSize // two flags as well
)

// Link returns the link with no scrambler.
func Link() link.Link {
	return newLink(Format, Encoder{}, satcodec.Signal{Modulation: satcodec.AFSK, Baud: 1200})
}

// G3RUHLink returns the link with the G3RUH scrambler.
func G3RUHLink() link.Link {
	return newLink(FormatG3RUH, Encoder{G3RUH: true}, satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600})
}

func newLink(name satcodec.Format, e Encoder, usual satcodec.Signal) link.Link {
	return link.Link{
		Name: name, Encode: e.Encode, Seal: cutToFit, MinSize: MinFrameSize, MaxSize: MaxFrameSize,
		Usual: []satcodec.Signal{usual}, CarriesAX25: true,
		NewDeframer: func(link.Options) fec.Deframer { return newDeframer(e.G3RUH) },
		Symbols:     func(size int) int { return tagBits + 8*smallestCode(8*(size+wrapping)).size() },
		Burst: func(frame []byte, lead, tail int) ([]byte, error) {
			return Encoder{G3RUH: e.G3RUH, LeadingFlags: lead, TrailingFlags: tail}.Encode(frame)
		},
	}
}

// An Encoder encodes frames with options.
type Encoder struct {
	G3RUH bool // scramble the bits
	// Tag is the number of the tag to send, from 1 to 11. Zero takes the smallest block that fits.
	//
	//	Tag      1    2   3   4    5    6   7   8    9   10  11
	//	Data    239  128  64  32  223  128  64  32  191  128  64
	//	Parity   16   16  16  16   32   32  32  32   64   64  64
	Tag int
	// The flags before the tag and after the parity, of which there are at least 8 and 2.
	LeadingFlags, TrailingFlags int
}

// Encode returns a frame's channel bits, packed most significant first.
func (e Encoder) Encode(frame []byte) ([]byte, error) {
	if e.Tag < 0 || e.Tag > len(codes) {
		return nil, layer.Range("Tag", fault.None, int64(e.Tag), 0, int64(len(codes)))
	}
	if len(frame) < MinFrameSize || len(frame) > MaxFrameSize {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(len(frame)), fmt.Sprint(MinFrameSize, " to ", MaxFrameSize))
	}
	data := wrap(frame)
	c := smallestCode(len(data))
	if e.Tag != 0 {
		c = codes[e.Tag-1]
	}
	if len(data) > 8*c.data {
		found := fault.Bytes((len(data)+7)/8) + " with flags, FCS and stuffing"
		return nil, layer.Unfit("Frame", 0, found, fmt.Sprint(c.data, " at most"))
	}
	data = linecode.AppendFlags(data, 8*c.data-len(data))

	bits := linecode.AppendFlags(nil, 8*max(e.LeadingFlags, 8))
	bits = linecode.AppendBytes(bits, binary.LittleEndian.AppendUint64(nil, c.tag))
	bits = linecode.AppendBytes(bits, c.block(linecode.PackLowestFirst(nil, data)))
	bits = linecode.AppendFlags(bits, 8*max(e.TrailingFlags, 2))
	linecode.Encode(bits, e.G3RUH)
	return linecode.PackHighestFirst(bits), nil
}

// wrap returns the bits of an HDLC frame, from its opening flag to its closing one.
func wrap(frame []byte) linecode.Bits {
	checked := checksum.AppendX25(bytes.Clone(frame), 0)
	bits := linecode.AppendFlags(nil, 8)
	bits = linecode.AppendStuffed(bits, linecode.AppendBytes(nil, checked))
	return linecode.AppendFlags(bits, 8)
}

// cutToFit shortens a frame whose stuffing overfills the largest block.
func cutToFit(frame []byte) []byte {
	for len(wrap(frame)) > 8*mostData {
		frame = frame[:len(frame)-1]
	}
	return frame
}
