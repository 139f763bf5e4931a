// Package links finds a link layer by its name.
package links

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/ao40"
)

// A Link is both directions of a link layer.
type Link struct {
	Encode           func(frame []byte) (bits []byte, err error)
	NewDeframer      func() fec.Deframer
	MinSize, MaxSize int // of a frame
}

// For returns the link of a name, or the zero Link.
func For(name satcodec.Format) Link {
	switch name {
	case ax100.Format:
		return Link{ax100.Encode, func() fec.Deframer { return new(ax100.Deframer) }, 1, ax100.MaxFrameSize}
	case ao40.Format:
		return Link{ao40.Encode, func() fec.Deframer { return new(ao40.Deframer) }, ao40.FrameSize, ao40.FrameSize}
	case hdlc.Format:
		return Link{hdlc.Encode, func() fec.Deframer { return new(hdlc.Deframer) }, hdlc.MinFrameSize, hdlc.MaxFrameSize}
	case hdlc.FormatG3RUH:
		return Link{hdlc.EncodeG3RUH, func() fec.Deframer { return &hdlc.Deframer{G3RUH: true} }, hdlc.MinFrameSize, hdlc.MaxFrameSize}
	}
	return Link{}
}
