package ao40

import (
	"bytes"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// Link returns the link.
func Link() link.Link {
	return link.Link{
		Name: Format, Encode: Encode, MinSize: FrameSize, MaxSize: FrameSize, Burst: burst,
		NewDeframer:      func(link.Options) fec.Deframer { return new(Deframer) },
		NewPhaseDeframer: func() fec.Deframer { return new(IterativeDeframer) },
		Symbols:          func(int) int { return FrameSymbols },
		CodeRate:         8.0 * FrameSize / FrameSymbols,
		Usual:            []satcodec.Signal{{Modulation: satcodec.DBPSK, Baud: 1200}, {Modulation: satcodec.FSK, Baud: 1250}},
	}
}

func burst(frame []byte, lead, tail int) ([]byte, error) {
	bits, err := Encode(frame)
	if err != nil {
		return nil, err
	}
	filler := bytes.Repeat([]byte{0xAA}, max(lead, tail))
	fec.Randomize(filler) // a pattern would give the squared signal false lines
	return slices.Concat(filler[:lead], bits, filler[:tail]), nil
}
