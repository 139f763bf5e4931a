package ao40

import (
	"bytes"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// Link returns the link ao40: the long form, of 256 bytes.
func Link() link.Link {
	l := long.link()
	l.Usual = slices.Insert(l.Usual, 0, satcodec.Signal{Modulation: satcodec.DBPSK, Baud: 1200})
	l.NewPhaseDeframer = func() fec.Deframer { return new(IterativeDeframer) }
	return l
}

// ShortLink returns the link ao40-short, whose frames have 128 bytes.
func ShortLink() link.Link { return short.link() }

// CRCLink returns the link ao40-crc. It is the long form, but a frame's last two bytes are
// CRC-16/ARC over the others, low byte first. They stay in the frame, and Encode refuses one
// in which they are wrong.
//
// [Link] finds the same frames. So in a [link.Set], this link must come first to name them.
func CRCLink() link.Link { return long.withCRC().link() }

// ShortCRCLink returns the link ao40-short-crc, which is to [ShortLink] as [CRCLink] is to [Link].
func ShortCRCLink() link.Link { return short.withCRC().link() }

func (f *form) withCRC() *form {
	checked := *f
	checked.name, checked.hasCRC = f.name+"-crc", true
	return &checked
}

func (f *form) link() link.Link {
	l := link.Link{
		Name: f.name, Encode: f.encode, MinSize: f.frameSize(), MaxSize: f.frameSize(), Burst: f.burst,
		NewDeframer: func(o link.Options) fec.Deframer { return &Deframer{form: f, strict: o.Strict} },
		Symbols:     func(int) int { return f.symbols() },
		CodeRate:    8 * float64(f.frameSize()) / float64(f.symbols()),
		Usual:       []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 1250}},
	}
	if f.hasCRC {
		l.Seal = putCRC
	}
	return l
}

func (f *form) burst(frame []byte, lead, tail int) ([]byte, error) {
	bits, err := f.encode(frame)
	if err != nil {
		return nil, err
	}
	filler := bytes.Repeat([]byte{0xAA}, max(lead, tail))
	fec.Randomize(filler) // a pattern would give the squared signal false lines
	return slices.Concat(filler[:lead], bits, filler[:tail]), nil
}
