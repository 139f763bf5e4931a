package radio

import (
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Link is both directions of a link layer.
type Link struct {
	Name satcodec.Format
	// Encode returns a frame's channel bits, packed most significant first.
	Encode           func(frame []byte) (bits []byte, err error)
	NewDeframer      func() fec.Deframer
	MinSize, MaxSize int // of a frame

	// leastOnAir is how many bytes other receivers wait for, from the start of a frame's marker.
	leastOnAir int
}

// ax100OnAir is the marker, the length word and the longest code word. gr-satellites
// collects that much before it looks at the length.
const ax100OnAir = 4 + 3 + 255

// Links returns the links: ax100, ao40, g3ruh and hdlc.
func Links() []Link {
	return []Link{
		{ax100.Format, ax100.Encode, func() fec.Deframer { return new(ax100.Deframer) }, 1, ax100.MaxFrameSize, ax100OnAir},
		{ao40.Format, ao40.Encode, func() fec.Deframer { return new(ao40.Deframer) }, ao40.FrameSize, ao40.FrameSize, 0},
		{hdlc.FormatG3RUH, hdlc.EncodeG3RUH, func() fec.Deframer { return &hdlc.Deframer{G3RUH: true} }, hdlc.MinFrameSize, hdlc.MaxFrameSize, 0},
		{hdlc.Format, hdlc.Encode, func() fec.Deframer { return new(hdlc.Deframer) }, hdlc.MinFrameSize, hdlc.MaxFrameSize, 0},
	}
}

// LookupLink returns the link of a name, or an [satcodec.ErrUnknown] error.
func LookupLink(name satcodec.Format) (Link, error) {
	var names []satcodec.Format
	for _, link := range Links() {
		if link.Name == name {
			return link, nil
		}
		names = append(names, link.Name)
	}
	return Link{}, layer.New(satcodec.ErrUnknown, "link", fault.None, fault.Quote(name), fmt.Sprint("one of ", names))
}

// CarriesAX25 reports whether the link is one of the two that AX.25 travels on.
func (l Link) CarriesAX25() bool { return l.Name == hdlc.Format || l.Name == hdlc.FormatG3RUH }
