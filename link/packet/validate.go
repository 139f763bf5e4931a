package packet

import (
	"math"
	"math/bits"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

func (c Config) validate() error {
	layer := fault.Layer("link " + fault.Quote(c.Name))
	switch {
	case c.Sync == 0:
		return layer.Syntax("Sync", fault.None, "0", "a sync word")
	case c.CRC.Poly == 0:
		return layer.Syntax("CRC", fault.None, "no polynomial", "parameters such as crc16.CRC16_CCITT_FALSE")
	case c.Whitening > link.Mobitex:
		return layer.Syntax("Whitening", fault.None, c.Whitening.String(), "a sequence of package link")
	case c.isFixed() && (c.Length != Length{} || c.MaxSize != 0):
		return layer.Syntax("Sizes", fault.None, "a Length or a MaxSize as well", "only one rule for the size")
	}
	for _, b := range c.limits() {
		if b.value < b.least || b.value > b.most {
			return layer.Range(b.field, fault.None, int64(b.value), int64(b.least), int64(b.most))
		}
	}
	return nil
}

type limit struct {
	field              string
	value, least, most int
}

// limits lists each number after those that its range depends on.
func (c Config) limits() []limit {
	const mostExtra = math.MaxUint8 - 1 // a length byte can still count one byte of data
	limits := []limit{
		{"SyncSize", c.SyncSize, (bits.Len64(c.Sync) + 7) / 8, 8},
		{"Tolerance", c.Tolerance, 0, 8 * c.SyncSize / 4},
		{"Preamble", c.Preamble, 0, mostPreamble},
		{"FillTo", c.FillTo, 0, 2 * MaxFrameSize},
		{"Length.Offset", c.Length.Offset, 0, math.MaxUint8},
		{"Length.Extra", c.Length.Extra, -mostExtra, mostExtra},
		{"the number of Sizes", len(c.Sizes), 0, mostSizes},
	}
	for _, size := range c.Sizes {
		limits = append(limits, limit{"Sizes", size, 1, MaxFrameSize})
	}
	if c.MaxSize != 0 {
		limits = append(limits, limit{"MaxSize", c.MaxSize, c.minSize(), c.countableSize()})
	}
	return limits
}

// unusable returns a link that is complete, so that its Validate comes to the error of its Encode.
func unusable(c Config, err error) link.Link {
	nothing := link.Framing{
		Sync:   link.Sync{Word: 1, Bits: 64},
		Decode: func([]float32) (fec.Frame, int) { return fec.Frame{}, 0 },
	}
	return link.Link{
		Name: c.Name, MinSize: 1, MaxSize: 1, Usual: c.Usual,
		Encode:      func([]byte) ([]byte, error) { return nil, err },
		NewDeframer: func(link.Options) fec.Deframer { return nothing.NewDeframer() },
		Symbols:     func(int) int { return 1 },
	}
}
