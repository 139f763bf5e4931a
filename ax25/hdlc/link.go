package hdlc

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// Link returns the link with no scrambler.
func Link() link.Link {
	return newLink(Format, Encode, []satcodec.Signal{
		{Modulation: satcodec.AFSK, Baud: 1200}, {Modulation: satcodec.FSK, Baud: 1200},
		{Modulation: satcodec.BPSK, Baud: 1200}, {Modulation: satcodec.BPSK, Baud: 9600},
	})
}

// G3RUHLink returns the link with the G3RUH scrambler.
func G3RUHLink() link.Link {
	return newLink(FormatG3RUH, EncodeG3RUH, []satcodec.Signal{
		{Modulation: satcodec.FSK, Baud: 9600}, {Modulation: satcodec.FSK, Baud: 4800}, {Modulation: satcodec.FSK, Baud: 1200},
		{Modulation: satcodec.BPSK, Baud: 1200}, {Modulation: satcodec.BPSK, Baud: 9600},
	})
}

func newLink(name satcodec.Format, encode func([]byte) ([]byte, error), usual []satcodec.Signal) link.Link {
	const flagSize = 1
	scrambled := name == FormatG3RUH
	return link.Link{
		Name: name, Encode: encode, MinSize: MinFrameSize, MaxSize: MaxFrameSize, Usual: usual, CarriesAX25: true,
		NewDeframer: func(o link.Options) fec.Deframer { return &Deframer{G3RUH: scrambled, Strict: o.Strict} },
		Symbols:     func(size int) int { return 8 * (flagSize + size + fcsSize) },
		Burst: func(frame []byte, lead, tail int) ([]byte, error) {
			return Encoder{G3RUH: scrambled, LeadingFlags: lead, TrailingFlags: tail}.Encode(frame)
		},
	}
}
