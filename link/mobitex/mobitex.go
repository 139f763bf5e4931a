// Package mobitex is the Mobitex link of D-STAR ONE and its kin, and TU Berlin's Mobitex-NX.
//
//	          sync  control  check bits  call sign  CRC  blocks
//	Mobitex   5765  2        1                           6 × 30
//	NX        0EF0  2        1           6          2    1 to 32 × 30
//	BEESAT-1  0EF0  2        1                           1 to 32 × 30
//
// A block is 18 bytes and their CRC X-25, each with four check bits, interleaved and whitened.
// On NX, the first control byte has a type in its top three bits, and the number of blocks less
// one in the others. Types 0 and 7 have one short block, of 4 bytes.
//
// A frame is the control bytes, the call sign and its CRC XMODEM if the link has them, and the
// data of the blocks.
//
// Blocks pass or fail one by one. A frame in which only some pass is given with its
// [fec.Frame.Err] set, to an error that names the others, counting from 1. So is one whose call
// sign is beyond repair, or whose control bytes, which no CRC covers, are in doubt.
package mobitex

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

// The names of the links.
const (
	Format        satcodec.Format = "mobitex"
	FormatNX      satcodec.Format = "mobitex-nx"
	FormatBEESAT1 satcodec.Format = "beesat-1"
)

// Link returns plain Mobitex, whose frames have 110 bytes.
func Link() link.Link {
	return form{name: Format, preamble: 0xCC, syncWord: 0x5765, blocks: 6}.link()
}

// Presets returns mobitex, mobitex-nx and beesat-1.
func Presets() []link.Link {
	return []link.Link{Link(), NX{}.Link(), NX{NoCallSign: true}.Link()}
}

// NX describes a form of Mobitex-NX. The zero NX is the usual one.
type NX struct {
	// Name is by default mobitex-nx, or beesat-1 with NoCallSign.
	Name satcodec.Format
	// CallSign, if set, is the six characters to expect. They take the place of a call sign
	// that is beyond repair, if at most 12 bits differ. Frames with another are given too.
	CallSign string
	// NoCallSign says that frames have none, as BEESAT-1's. CallSign is then ignored.
	NoCallSign bool
	// Blocks, if set, is how many every frame has, whatever its control bytes say. It is at most 32.
	Blocks int
}

// Link returns the link. If a field is not valid, the link's Validate and Encode name it.
func (c NX) Link() link.Link {
	f := form{name: cmp.Or(c.Name, FormatNX), preamble: alternating, syncWord: 0x0EF0, hasCallSign: !c.NoCallSign}
	if c.NoCallSign {
		f.name, c.CallSign = cmp.Or(c.Name, FormatBEESAT1), ""
	}
	if err := c.validate(fault.Layer(f.name)); err != nil {
		l := f.link()
		l.Encode = func([]byte) ([]byte, error) { return nil, err }
		return l
	}
	f.expected, f.blocks = c.CallSign, c.Blocks
	return f.link()
}

func (c NX) validate(layer fault.Layer) error {
	isUnprintable := func(r rune) bool { return r < ' ' || r > '~' }
	if c.CallSign != "" && (len(c.CallSign) != callSignSize || strings.ContainsFunc(c.CallSign, isUnprintable)) {
		return layer.Unfit("CallSign", fault.None, fault.Quote(c.CallSign), "6 ASCII characters")
	}
	return layer.Check(fault.Limit{Field: "Blocks", Offset: fault.None, Value: int64(c.Blocks), Max: mostBlocks})
}

const (
	alternating = 0xAA // the preamble of NX
	syncBits    = 16
	controlSize = 2
	// The first control byte of NX.
	typeShift = 5
	countMask = 1<<typeShift - 1

	typeAcknowledgement, typeOrdinary, typeRepair = 0, 1, 7
)

// A form is one of the links.
type form struct {
	name        satcodec.Format
	preamble    byte
	syncWord    uint64
	hasCallSign bool
	expected    string // call sign, if one is known
	blocks      int    // 0 if the control bytes say
}

// A shape is the blocks of a frame.
type shape struct{ count, size int }

func (s shape) bytes() int   { return s.count * s.size }
func (s shape) symbols() int { return s.count * blockSymbols(s.size) }

func (f form) link() link.Link {
	return link.Link{
		Name: f.name, Encode: f.encode, Seal: f.seal, Preamble: f.preamble,
		NewDeframer: func(o link.Options) fec.Deframer { return newDeframer(f, o) },
		Symbols:     func(size int) int { return syncBits + f.headerSymbols() + f.shapeFor(size).symbols() },
		MinSize:     f.headerSize() + f.shapeFor(0).bytes(),
		MaxSize:     f.headerSize() + f.largest().bytes(),
		Usual:       []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 4800}, {Modulation: satcodec.FSK, Baud: 9600}},
	}
}

func (f form) sync() link.Sync { return link.Sync{Word: f.syncWord, Bits: syncBits, Tolerance: 2} }

// headerSize returns the bytes of a frame before its blocks.
func (f form) headerSize() int {
	if f.hasCallSign {
		return controlSize + callSignSize + crcSize
	}
	return controlSize
}

func (f form) headerSymbols() int { return 8*f.headerSize() + controlSize*checkBits }

func (f form) largest() shape { return shape{count: cmp.Or(f.blocks, mostBlocks), size: blockSize} }

// shapeOf returns the shape of a frame that starts with a control byte.
func (f form) shapeOf(control byte) shape {
	if f.blocks > 0 {
		return f.largest()
	}
	if kind := control >> typeShift; kind == typeAcknowledgement || kind == typeRepair {
		return shape{count: 1, size: shortBlockSize}
	}
	return shape{count: int(control&countMask) + 1, size: blockSize}
}

// shapeFor returns the smallest shape that holds a frame of some size.
func (f form) shapeFor(frameSize int) shape {
	if f.blocks > 0 {
		return f.largest()
	}
	data := frameSize - f.headerSize()
	if data <= shortBlockSize {
		return shape{count: 1, size: shortBlockSize}
	}
	return shape{count: min((data+blockSize-1)/blockSize, mostBlocks), size: blockSize}
}

func (f form) encode(frame []byte) ([]byte, error) {
	layer := fault.Layer(f.name)
	if len(frame) == 0 {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(0), "control bytes and blocks")
	}
	s := f.shapeOf(frame[0])
	if want := f.headerSize() + s.bytes(); len(frame) != want {
		return nil, layer.Unfit("Frame", 0, fault.Bytes(len(frame)), fmt.Sprint(want, ", for ", fault.Count(s.count, "block")))
	}
	control, call := frame[:controlSize], frame[controlSize:f.headerSize()]
	if f.hasCallSign {
		want := newCallSign(call).appendTo(nil)
		if !slices.Equal(call, want) {
			return nil, layer.Unfit("CallSign.CRC", controlSize+callSignSize, fmt.Sprintf("0x%X", call[callSignSize:]), fmt.Sprintf("0x%X", want[callSignSize:]))
		}
	}
	check := []byte{checkOf(control[0])<<checkBits | checkOf(control[1])}
	return slices.Concat(f.sync().Bytes(), control, check, call, encodeBlocks(frame[f.headerSize():], s.size)), nil
}

// seal fills the last block, and sets the first control byte and the call sign's CRC.
func (f form) seal(content []byte) []byte {
	s := f.shapeFor(len(content))
	frame := make([]byte, f.headerSize()+s.bytes())
	copy(frame, content)
	if f.shapeOf(frame[0]) != s {
		frame[0] = typeOrdinary<<typeShift | byte(s.count-1)
		if s.size == shortBlockSize {
			frame[0] = typeAcknowledgement << typeShift
		}
	}
	if f.hasCallSign {
		call := frame[controlSize:f.headerSize()]
		copy(call, newCallSign(call).appendTo(nil))
	}
	return frame
}
