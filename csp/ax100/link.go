package ax100

import (
	"bytes"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// Link returns the ASM+Golay link.
func Link() link.Link {
	return link.Link{
		Name: Format, Encode: Encode, MinSize: 1, MaxSize: MaxFrameSize, Burst: burst,
		NewDeframer: func(link.Options) fec.Deframer { return new(Deframer) },
		Symbols:     func(size int) int { return 8 * (headerSize + size + paritySize) },
		Usual: []satcodec.Signal{
			{Modulation: satcodec.FSK, Baud: 9600}, {Modulation: satcodec.FSK, Baud: 4800}, {Modulation: satcodec.FSK, Baud: 1200},
		},
	}
}

// burst fills a short frame out to the longest, which gr-satellites waits for before it looks at the length.
func burst(frame []byte, lead, tail int) ([]byte, error) {
	const leastTail = 8
	bits, err := Encode(frame)
	if err != nil {
		return nil, err
	}
	tail = max(tail, headerSize+maxWord-len(bits)+leastTail)
	filler := []byte{0xAA}
	return slices.Concat(bytes.Repeat(filler, lead), bits, bytes.Repeat(filler, tail)), nil
}
