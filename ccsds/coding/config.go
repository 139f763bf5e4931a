// Package coding has the links of CCSDS telemetry (131.0-B): uncoded, Reed-Solomon, and
// Reed-Solomon concatenated with the convolutional code.
//
//	marker  1ACFFC1D
//	frame   of a fixed size, which is not sent
//	parity  32 bytes for each Reed-Solomon word. The words take turns, a byte each
//
// The CCSDS sequence randomizes frame and parity. Differential precoding and then the
// convolutional code, where a link has them, run on over everything, the marker too.
//
// A frame is given without its marker and parity. A CRC inside it is neither checked nor
// removed: packages ccsds/tm and ccsds/aos do that, and take out the packets.
package coding

import (
	"cmp"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

// A Basis says whether a link has the Reed-Solomon code, and how that writes its bytes.
type Basis uint8

// The choices of Reed-Solomon code.
const (
	Uncoded      Basis = iota // none, so nothing tells a frame from noise
	Dual                      // the standard's
	Conventional              // that of most software
)

// A Convolutional says whether a link has the convolutional code, and in which
// of the forms of [fec.Convolutional].
type Convolutional uint8

// The choices of convolutional code.
const (
	None Convolutional = iota
	CCSDS
	NASADSN
	CCSDSUninverted
	NASADSNUninverted
)

// form returns the code of any choice but None. Package fec has them in the same order.
func (c Convolutional) form() fec.Convolutional { return fec.Convolutional(c - CCSDS) }

// A Config describes a link.
type Config struct {
	Name satcodec.Format
	// FrameSize is the bytes of a frame, without marker or parity. It is a multiple of
	// Interleaving, and at most 223 times that. Zero means that most. Uncoded frames may have
	// up to 32,768 bytes.
	FrameSize int
	// Interleaving is the number of Reed-Solomon words in a frame, 1 to 8. Zero means 1.
	Interleaving  int
	Basis         Basis
	Convolutional Convolutional
	// Differential sends each 1 as a change, so polarity does not matter. A frame's Inverted
	// then says only what the precoder's state was.
	Differential bool
	NoRandomizer bool
}

const (
	marker     = 0x1ACFFC1D
	markerSize = 4

	wordData, wordParity = 223, 32
	mostInterleaving     = 8
	mostUncodedSize      = 1 << 15
)

// Presets returns ccsds-rs, ccsds-concatenated and ccsds-uncoded. They have frames of 223 bytes,
// and the standard's basis, randomizer and convolutional code. The last is Unchecked.
func Presets() []link.Link { return PresetsOfSize(wordData) }

// PresetsOfSize is [Presets] for frames of another size, with as few Reed-Solomon words as hold
// it: five for 1,115 bytes. It leaves out the links that cannot have that size.
func PresetsOfSize(frameSize int) (links []link.Link) {
	words := (frameSize + wordData - 1) / wordData
	for _, c := range []Config{
		{Name: "ccsds-rs", Basis: Dual, Interleaving: words},
		{Name: "ccsds-concatenated", Basis: Dual, Convolutional: CCSDS, Interleaving: words},
		{Name: "ccsds-uncoded", Interleaving: 1},
	} {
		c.FrameSize = frameSize
		if c.validate() == nil {
			links = append(links, c.Link())
		}
	}
	return links
}

// Link returns the link. If the Config is not valid, the link's Validate names the field.
func (c Config) Link() link.Link {
	c.Interleaving = cmp.Or(c.Interleaving, 1)
	c.FrameSize = cmp.Or(c.FrameSize, wordData*c.Interleaving)
	if err := c.validate(); err != nil {
		return refusing(c.Name, err)
	}
	l := link.Link{
		Name: c.Name, Encode: c.encode, NewDeframer: c.newDeframer,
		Symbols: func(int) int { return c.symbolsIn(markerSize + c.blockSize()) },
		MinSize: c.FrameSize, MaxSize: c.FrameSize, Usual: c.usual(),
		CodeRate:  float64(8*c.FrameSize) / float64(c.symbolsIn(c.blockSize())),
		Unchecked: c.Basis == Uncoded,
	}
	if c.Differential || c.Convolutional != None {
		l.Burst = c.burst
	}
	return l
}

// refusing returns a link that finds nothing, and gives an error for each frame.
func refusing(name satcodec.Format, err error) link.Link {
	l := Config{Name: name}.Link()
	l.Encode = func([]byte) ([]byte, error) { return nil, err }
	nothing := func([]float32) (fec.Frame, int) { return fec.Frame{}, 0 }
	framing := link.Framing{Name: name, Sync: link.Sync{Word: marker, Bits: 8 * markerSize}, Shortest: 1, Longest: 1, Decode: nothing}
	l.NewDeframer = func(link.Options) fec.Deframer { return framing.NewDeframer() }
	return l
}

func (c Config) validate() error {
	mostWords, mostSize := mostInterleaving, wordData*c.Interleaving
	if c.Basis == Uncoded {
		mostWords, mostSize = 1, mostUncodedSize
	}
	layer := fault.Layer(c.Name)
	switch {
	case c.Basis > Conventional:
		return layer.Unfit("Basis", fault.None, strconv.Itoa(int(c.Basis)), "Uncoded, Dual or Conventional")
	case c.Convolutional > NASADSNUninverted:
		return layer.Unfit("Convolutional", fault.None, strconv.Itoa(int(c.Convolutional)), "None or one of the four forms")
	case c.Interleaving < 1 || c.Interleaving > mostWords:
		return layer.Range("Interleaving", fault.None, int64(c.Interleaving), 1, int64(mostWords))
	case c.FrameSize < 1 || c.FrameSize > mostSize:
		return layer.Range("FrameSize", fault.None, int64(c.FrameSize), int64(c.Interleaving), int64(mostSize))
	case c.FrameSize%c.Interleaving != 0:
		return layer.Unfit("FrameSize", fault.None, strconv.Itoa(c.FrameSize), "a multiple of the interleaving, "+strconv.Itoa(c.Interleaving))
	}
	return nil
}

func (c Config) usual() []satcodec.Signal {
	fsk := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600}
	bpsk := satcodec.Signal{Modulation: satcodec.BPSK, Baud: 9600}
	switch {
	case c.Differential:
		return []satcodec.Signal{bpsk, fsk}
	case c.Convolutional != None:
		return []satcodec.Signal{fsk, bpsk}
	}
	return []satcodec.Signal{fsk}
}

// code returns the Reed-Solomon code, or nil.
func (c Config) code() *fec.ReedSolomon {
	switch c.Basis {
	case Dual:
		return fec.CCSDSDual()
	case Conventional:
		return fec.CCSDS()
	default:
		return nil
	}
}

// blockSize returns the size of a block, which is a frame and its parity.
func (c Config) blockSize() int {
	if c.Basis == Uncoded {
		return c.FrameSize
	}
	return c.FrameSize + wordParity*c.Interleaving
}

// symbolsIn returns how many symbols so many bytes take.
func (c Config) symbolsIn(size int) int {
	if c.Convolutional == None {
		return 8 * size
	}
	return symbolsPerByte * size
}
