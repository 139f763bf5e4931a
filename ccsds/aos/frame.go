// Package aos decodes and encodes AOS transfer frames (CCSDS 732.0-B), takes packets
// out of them, and puts packets into them.
//
//	header   header check  insert zone  data  OCF     FECF
//	6 bytes  0 or 2        any          any   0 or 4  0 or 2
//
// Nothing in a frame shows which of the optional parts it has: a [Codec] says so.
// [Decode], [Encode] and the methods of [Frame] are for frames with none of them.
package aos

import (
	"cmp"
	"encoding/binary"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/transfer"
)

// Format names this layer.
const Format satcodec.Format = "aos"

const layer = fault.Layer(Format)

// Sizes and limits of a frame.
const (
	HeaderSize  = 6
	IdleChannel = 63 // the highest virtual channel, which has only idle frames
	MaxCount    = 1<<countBits - 1
)

const (
	version   = 1
	countBits = 24
	cycleBits = 4
	maxCycle  = 1<<cycleBits - 1

	// The header's last byte.
	signalingOffset = 5
	replayFlag      = 0x80
	cycleUsedFlag   = 0x40
)

// A Header is a frame's primary header, without its version, which is 1.
type Header struct {
	Spacecraft uint8
	Channel    uint8  // the virtual channel, 6 bits
	Count      uint32 // of this channel's frames, 24 bits
	Replay     bool   // the data was stored
	CycleUsed  bool
	Spare      uint8 // 2 bits
	Cycle      uint8 // if it is used, 4 more bits on top of Count
}

// DecodeHeader decodes the header at the start of b, and checks nothing else. It serves to
// choose the codec where only some channels have an OCF.
func DecodeHeader(b []byte) (Header, error) {
	if len(b) < HeaderSize {
		return Header{}, layer.Short("Header", b, 0, HeaderSize)
	}
	if found := b[0] >> 6; found != version {
		return Header{}, layer.Syntax("Version", 0, strconv.Itoa(int(found)), "1; TM frames have 0")
	}
	signaling := b[signalingOffset]
	return Header{
		Spacecraft: uint8(binary.BigEndian.Uint16(b) >> 6),
		Channel:    b[1] & IdleChannel,
		Count:      binary.BigEndian.Uint32(b[1:]) & MaxCount,
		Replay:     signaling&replayFlag != 0,
		CycleUsed:  signaling&cycleUsedFlag != 0,
		Spare:      signaling >> cycleBits & 3,
		Cycle:      signaling & maxCycle,
	}, nil
}

func (h Header) check() error {
	return layer.Check(
		fault.Limit{Field: "Channel", Offset: 1, Value: int64(h.Channel), Max: IdleChannel},
		fault.Limit{Field: "Count", Offset: 2, Value: int64(h.Count), Max: MaxCount},
		fault.Limit{Field: "Spare", Offset: signalingOffset, Value: int64(h.Spare), Max: 3},
		fault.Limit{Field: "Cycle", Offset: signalingOffset, Value: int64(h.Cycle), Max: maxCycle},
	)
}

func (h Header) append(b []byte) []byte {
	signaling := h.Spare<<cycleBits | h.Cycle
	signaling |= transfer.If[uint8](h.Replay, replayFlag)
	signaling |= transfer.If[uint8](h.CycleUsed, cycleUsedFlag)
	b = binary.BigEndian.AppendUint16(b, version<<14|uint16(h.Spacecraft)<<6|uint16(h.Channel))
	return binary.BigEndian.AppendUint32(b, h.Count<<8|uint32(signaling))
}

// A Frame is an AOS transfer frame.
type Frame struct {
	Header Header
	Insert []byte
	Data   []byte // the whole data field; [Frame.PacketZone] reads one that holds packets
	OCF    []byte // none or 4 bytes, which [ccsds.DecodeCLCW] reads
}

// A Codec says what the frames of a link do not show. The zero Codec takes frames of any
// size, with no optional part.
type Codec struct {
	FECF bool // the frames end in a CRC-16
	OCF  bool
	// HeaderCheck says that a Reed-Solomon check follows the header. Without an FECF, it
	// corrects up to two wrong nibbles. Implementations disagree on this check, and
	// this one follows Yamcs.
	HeaderCheck bool
	InsertSize  int
	FrameSize   int // if not 0, the size of every frame, with its FECF
}

func (c Codec) insertOffset() int { return HeaderSize + transfer.If(c.HeaderCheck, headerCheckSize) }

// overhead returns the number of a frame's bytes that are not its data.
func (c Codec) overhead() int {
	return c.insertOffset() + c.InsertSize + c.ocfSize() + transfer.If(c.FECF, transfer.FECFSize)
}

func (c Codec) ocfSize() int { return transfer.If(c.OCF, ccsds.OCFSize) }

// Decode decodes b, which holds exactly one frame.
func (c Codec) Decode(b []byte) (*Frame, error) {
	f := new(Frame)
	if err := c.Unmarshal(b, f); err != nil {
		return nil, err
	}
	return f, nil
}

// Encode encodes a frame.
func (c Codec) Encode(f *Frame) ([]byte, error) { return c.Append(nil, f) }

// Unmarshal decodes a frame into f, whose storage it reuses.
func (c Codec) Unmarshal(b []byte, f *Frame) error {
	err := cmp.Or(
		layer.Check(fault.Limit{Field: "InsertSize", Offset: fault.None, Value: int64(c.InsertSize), Max: transfer.MaxFrameSize}),
		transfer.CheckSize(layer, len(b), c.FrameSize),
	)
	if err != nil {
		return err
	}
	if len(b) < c.overhead() {
		return layer.Length("Frame", 0, len(b), "at least "+strconv.Itoa(c.overhead()))
	}
	if c.FECF {
		b, err = transfer.CutFECF(layer, b)
		if err != nil {
			return err
		}
	}
	f.Header, err = c.decodeCheckedHeader(b)
	if err != nil {
		return err
	}
	start := c.insertOffset() + c.InsertSize
	end := len(b) - c.ocfSize()
	f.Insert = append(f.Insert[:0], b[c.insertOffset():start]...)
	f.Data = append(f.Data[:0], b[start:end]...)
	f.OCF = append(f.OCF[:0], b[end:]...)
	return nil
}

func (c Codec) decodeCheckedHeader(b []byte) (Header, error) {
	if !c.HeaderCheck {
		return DecodeHeader(b)
	}
	header := [HeaderSize]byte(b)
	found, want := binary.BigEndian.Uint16(b[HeaderSize:]), headerCheck(header)
	// An FECF has shown that the header is as it was sent, so there is nothing to correct.
	if found != want && (c.FECF || !correctHeader(&header, found^want)) {
		return Header{}, layer.Checksum("HeaderCheck", HeaderSize, headerCheckSize, uint32(found), uint32(want))
	}
	return DecodeHeader(header[:])
}

// Append appends a frame's encoding to b.
func (c Codec) Append(b []byte, f *Frame) ([]byte, error) {
	if f == nil {
		return b, layer.Unfit("", fault.None, "nil", "a frame")
	}
	if err := cmp.Or(c.check(f), transfer.CheckSize(layer, c.overhead()+len(f.Data), c.FrameSize)); err != nil {
		return b, err
	}
	start := len(b)
	b = f.Header.append(b)
	if c.HeaderCheck {
		b = binary.BigEndian.AppendUint16(b, headerCheck([HeaderSize]byte(b[start:])))
	}
	b = append(b, f.Insert...)
	b = append(b, f.Data...)
	b = append(b, f.OCF...)
	if c.FECF {
		b = transfer.AppendFECF(b, start)
	}
	return b, nil
}

// check refuses a field that does not fit.
func (c Codec) check(f *Frame) error {
	if len(f.Insert) != c.InsertSize || c.InsertSize > transfer.MaxFrameSize {
		return layer.Unfit("Insert", c.insertOffset(), fault.Bytes(len(f.Insert)), "the codec's InsertSize, of at most 2048")
	}
	if len(f.OCF) != c.ocfSize() {
		offset := c.insertOffset() + len(f.Insert) + len(f.Data)
		return layer.Unfit("OCF", offset, fault.Bytes(len(f.OCF)), strconv.Itoa(c.ocfSize())+", as the codec says")
	}
	return f.Header.check()
}

// Decode decodes a frame with the zero [Codec].
func Decode(b []byte) (*Frame, error) { return Codec{}.Decode(b) }

// Encode encodes a frame with the zero [Codec].
func Encode(f *Frame) ([]byte, error) { return Codec{}.Encode(f) }

// UnmarshalBinary is [Decode] into f, whose storage it reuses.
func (f *Frame) UnmarshalBinary(b []byte) error { return Codec{}.Unmarshal(b, f) }

// AppendBinary is [Encode] onto the end of b.
func (f *Frame) AppendBinary(b []byte) ([]byte, error) { return Codec{}.Append(b, f) }

// MarshalBinary is [Encode].
func (f *Frame) MarshalBinary() ([]byte, error) { return Encode(f) }
