// Package packet is the link of most packet radio chips: a sync word, a length and a CRC-16.
//
//	preamble  sync word  [length]  data  CRC
//	                     └──── whitened ────┘
//
// The CRC covers the length and the data. There is no error-correcting code and no NRZI. A
// [Config] states one such link, and [Presets] has those of known satellites.
//
// # False frames
//
// A CRC-16 is a weak check. So a strict deframer asks for as much preamble as it takes for
// noise to give a frame less often than once in 10¹³ symbols. As far as that bound allows, a
// frame that fails is tried again with up to three of its weakest bits flipped. A strict deframer
// also refuses a body that is one byte over and over on the channel, as a carrier is.
//
// That bound is for noise. A real frame with several errors can pass a CRC too: where white noise
// loses half of all frames of 64 bytes, about one in 15,000 of the others is wrong.
//
// Links with the same sync word differ only in their CRC, which another's frame passes once in
// 65,536 times for each size that is tried.
package packet

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"

	"github.com/sigurn/crc16"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

// A Config describes a link. Name, Sync and CRC are required. With those alone, a length byte
// comes before the data, and the frame is the data.
type Config struct {
	Name satcodec.Format
	// Sync is sent from its highest byte.
	Sync uint64
	// SyncSize is its bytes, up to 8. Zero means the fewest that hold it.
	SyncSize int
	// Tolerance is how many of its bits may be wrong, up to a quarter of them.
	Tolerance int
	// Preamble is how many alternating bits a strict deframer wants before the sync word, up
	// to 64. Zero means as many as the bound on false frames takes. Fewer may break that bound.
	Preamble int

	// Sizes, if set, are the sizes that a frame may have, and no length is sent. A deframer
	// takes the smallest whose CRC passes.
	Sizes []int
	// Length describes the field that gives the size otherwise.
	Length Length
	// MaxSize limits a frame that has a length. Zero means all that the field can count, up to [MaxFrameSize].
	MaxSize int

	Whitening   link.Sequence
	CRC         crc16.Params
	CRCLowFirst bool // the low byte is sent first

	// FillTo is the least bytes that a transmission has after the sync word. Some receivers
	// wait for the longest frame before they look at the length.
	FillTo int
	// Usual lists the signals, as in a [link.Link]. None means FSK at 9600 baud.
	Usual []satcodec.Signal
}

// A Length is a field that counts the bytes between itself and the CRC. The zero Length is one
// byte, before the data, that is no part of the frame.
type Length struct {
	Offset   int  // bytes before it
	Wide     bool // it has two bytes
	LowFirst bool // the low byte is sent first
	// Extra is how many more bytes it counts, such as 2 if it includes the CRC.
	Extra int
	// Delivered says that the field is a part of the frame. Encode then refuses a frame in which
	// it is wrong, and [link.Link.Fit] sets it.
	Delivered bool
}

// MaxFrameSize is the limit of any frame. A CRC-16 finds every double error only in about 4,000 bytes.
const MaxFrameSize = 4000

const crcSize = 2

// CMS returns CRC-16/CMS, the CRC of Texas Instruments' CC11xx radios. Package crc16 lacks it.
func CMS() crc16.Params {
	return crc16.Params{Poly: 0x8005, Init: 0xFFFF, Check: 0xAEE7, Name: "CRC-16/CMS"}
}

// SX126x returns the CRC of Semtech's SX126x radios. Package crc16 lacks it.
func SX126x() crc16.Params {
	return crc16.Params{Poly: 0x1021, Init: 0x1D0F, XorOut: 0xFFFF, Check: 0x1A33, Name: "CRC-16/SX126x"}
}

// Link returns the link. If the Config is not valid, the link's Validate and Encode return an
// error that names the field.
func (c Config) Link() link.Link {
	c = c.withDefaults()
	if err := c.validate(); err != nil {
		return unusable(c, err)
	}
	f := &format{Config: c, table: crc16.MakeTable(c.CRC)}
	lenient, strict := c.caution(0), c.caution(c.strictPreamble())
	return link.Link{
		Name: c.Name, MinSize: c.minSize(), MaxSize: c.maxSize(), Usual: c.Usual,
		Encode: f.encode, Burst: f.burst, Seal: f.seal,
		Symbols: func(size int) int { return 8 * (c.SyncSize + c.bodySize(size)) },
		NewDeframer: func(o link.Options) fec.Deframer {
			if o.Strict {
				return f.newDeframer(strict, true)
			}
			return f.newDeframer(lenient, false)
		},
	}
}

func (c Config) withDefaults() Config {
	if c.SyncSize == 0 {
		c.SyncSize = (bits.Len64(c.Sync) + 7) / 8
	}
	c.Sizes = slices.Compact(slices.Sorted(slices.Values(c.Sizes)))
	c.Usual = slices.Clone(c.Usual)
	if len(c.Usual) == 0 {
		c.Usual = fsk(9600)
	}
	return c
}

func (c Config) sync() link.Sync {
	return link.Sync{Word: c.Sync, Bits: 8 * c.SyncSize, Tolerance: c.Tolerance}
}

// A format is a valid Config, with its defaults filled in.
type format struct {
	Config
	table *crc16.Table
}

func (f *format) encode(frame []byte) ([]byte, error) {
	if err := f.checkFrame(frame); err != nil {
		return nil, err
	}
	body := slices.Clone(frame)
	if f.hiddenSize() > 0 {
		body = slices.Insert(body, f.Length.Offset, make([]byte, f.Length.size())...)
		f.Length.set(body)
	}
	body = append(body, make([]byte, crcSize)...)
	covered := len(body) - crcSize
	byteOrder(f.CRCLowFirst).PutUint16(body[covered:], crc16.Checksum(body[:covered], f.table))
	f.Whitening.Whiten(body)
	return append(f.sync().Bytes(), body...), nil
}

func (f *format) checkFrame(frame []byte) error {
	layer, size := fault.Layer(f.Name), len(frame)
	switch {
	case f.isFixed() && !slices.Contains(f.Sizes, size):
		return layer.Unfit("Frame", fault.None, fault.Bytes(size), fmt.Sprint("one of the sizes ", f.Sizes))
	case size < f.minSize() || size > f.maxSize():
		return layer.Range("Frame", fault.None, int64(size), int64(f.minSize()), int64(f.maxSize()))
	case f.Length.Delivered && f.Length.value(frame) != f.Length.valueFor(size):
		return layer.Unfit("Length", f.Length.Offset, fmt.Sprint(f.Length.value(frame)), fmt.Sprint(f.Length.valueFor(size)))
	}
	return nil
}

func (f *format) burst(frame []byte, lead, tail int) ([]byte, error) {
	encoded, err := f.encode(frame)
	if err != nil {
		return nil, err
	}
	tail = max(tail, f.FillTo-f.bodySize(len(frame)))
	filler := []byte{0xAA}
	return slices.Concat(bytes.Repeat(filler, lead), encoded, bytes.Repeat(filler, tail)), nil
}

// seal is given a frame from the least to the most bytes.
func (f *format) seal(frame []byte) []byte {
	if f.isFixed() {
		return append(frame, make([]byte, f.sizeFrom(len(frame))-len(frame))...)
	}
	if f.Length.Delivered {
		f.Length.set(frame)
	}
	return frame
}

func byteOrder(lowFirst bool) binary.ByteOrder {
	if lowFirst {
		return binary.LittleEndian
	}
	return binary.BigEndian
}
