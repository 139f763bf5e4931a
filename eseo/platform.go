package eseo

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/linecode"
	"github.com/satcodec/satcodec/link"
)

// FormatPlatform is the name of [PlatformLink].
const FormatPlatform satcodec.Format = "eseo-platform"

const (
	platformFlags    = 0x7E7E // before and after a word
	platformFlagBits = 16
	platformCRCSize  = 2
	platformParity   = 16
	platformMostData = 255 - platformParity
	platformMinSize  = hdlc.MinFrameSize
	platformMaxSize  = platformMostData - platformCRCSize
)

// PlatformLink returns the link of the satellite's own radio, on 437 MHz. It has the parts of
// AX.25 in an unusual order:
//
//	7E 7E  data       parity  7E 7E
//	       up to 239  16
//
// The data is a frame and its CRC XMODEM in NRZI, then scrambled, and only then stuffed. It and
// the Reed-Solomon parity are sent with the lowest bit of each byte first.
//
// A frame is an AX.25 header and what follows it, which [Decode] does not read. It has 15 to 237
// bytes, less the room that stuffing takes: about 4 bytes.
func PlatformLink() link.Link {
	return link.Link{
		Name: FormatPlatform, Encode: encodePlatform, NewDeframer: newPlatformDeframer, Seal: cutToPlatform,
		Symbols: func(size int) int { return platformFlagBits + platformBodySymbols(size) },
		MinSize: platformMinSize, MaxSize: platformMaxSize, Preamble: 0x55, CarriesAX25: true,
		Usual: []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 9600}, {Modulation: satcodec.FSK, Baud: 4800}},
	}
}

// platformBodySymbols counts what follows the opening flags, if nothing is stuffed.
func platformBodySymbols(frameSize int) int {
	return 8*(frameSize+platformCRCSize+platformParity) + platformFlagBits
}

var platformCode = sync.OnceValue(func() *fec.ReedSolomon {
	code, _ := fec.NewReedSolomon(fec.ReedSolomonParams{Field: 0x11D, FirstRoot: 1, Step: 1, Parity: platformParity}) // these are sound
	return code
})

func encodePlatform(frame []byte) ([]byte, error) {
	const layer = fault.Layer(FormatPlatform)
	if len(frame) < platformMinSize || len(frame) > platformMaxSize {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(len(frame)), fmt.Sprint(platformMinSize, " to ", platformMaxSize))
	}
	data := platformData(frame)
	if len(data) > platformMostData {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(len(data))+" with CRC and stuffing", fmt.Sprint(platformMostData, " at most"))
	}
	word := append(data, make([]byte, platformParity)...)
	_ = platformCode().Encode(word) // its size was checked
	for i, b := range word {
		word[i] = bits.Reverse8(b)
	}
	flags := binary.BigEndian.AppendUint16(nil, platformFlags)
	return slices.Concat(flags, word, flags), nil
}

// platformData returns the data of a frame's Reed-Solomon word.
func platformData(frame []byte) []byte {
	checked := binary.BigEndian.AppendUint16(slices.Clone(frame), checksum.XMODEM(frame))
	line := linecode.AppendBytes(nil, checked)
	linecode.Encode(line, true)
	return linecode.PackHighestFirst(linecode.AppendStuffed(nil, line))
}

// cutToPlatform shortens a frame whose stuffing overfills the word.
func cutToPlatform(frame []byte) []byte {
	for len(platformData(frame)) > platformMostData {
		frame = frame[:len(frame)-1]
	}
	return frame
}
