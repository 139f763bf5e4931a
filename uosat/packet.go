// Package uosat decodes and encodes the telemetry of UoSAT-3 (UO-14).
//
//	time     items     CRC
//	4 bytes  2 each    2
//
// An item has a type in its top 4 bits and a value in the other 12. It either
// sets the current channel, or is a sample of it. Everything is little-endian
// but the CRC (XMODEM). A packet travels in an AX.25 UI frame from UOSAT3-11 to
// TLM. docs/uosat.md has the channels and status bits.
//
// A [Packet] is the item stream, so any packet encodes to the bytes that it
// came from; its methods read it as telemetry, and a [Builder] makes one.
package uosat

//go:generate go run github.com/satcodec/satcodec/cmd/satcodec-gen

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
)

// Format names this satellite.
const Format satcodec.Format = "uosat"

const layer = fault.Layer(Format)

// The limits of a packet.
const (
	MaxSize  = 256
	MaxItems = (MaxSize - timeSize - crcSize) / itemSize

	timeSize, itemSize, crcSize = 4, 2, 2

	valueBits = 12
	maxValue  = 1<<valueBits - 1
)

// An ItemType says what an item's value is. Types 3 to 15 are undefined: such
// items give no sample, but are kept.
type ItemType uint8

// The item types.
const (
	SampleAndAdvance ItemType = 0 // a sample, after which the next channel is current
	SampleAndStay    ItemType = 1 // a sample of a submultiplexed channel
	SetChannel       ItemType = 2 // the number of the channel that becomes current
)

// An Item is one word of a packet.
type Item struct {
	Type  ItemType // 4 bits
	Value uint16   // 12 bits
}

// A Packet is one telemetry packet.
//
//satcodec:message
type Packet struct {
	Timestamp uint32 // Unix time
	Items     []Item // the first is a SetChannel
}

// Messages returns a new packet with every channel: the cells at 1.2 V, and the
// others at a count of zero.
func Messages() []satcodec.Message {
	var b Builder
	for c := range Channel(lastStatusChannel + 1) {
		if int(c) < len(channels) || c >= firstStatusChannel {
			b.SetCounts(c, 0)
		}
	}
	b.SetCells([cells]float64(slices.Repeat([]float64{1.2}, cells)))
	p, _ := b.Packet(time.Unix(0, 0)) // these fit
	return []satcodec.Message{p}
}

// Type returns "Packet".
func (*Packet) Type() string { return "Packet" }

// Time returns the time at which the samples were taken.
func (p *Packet) Time() time.Time { return time.Unix(int64(p.Timestamp), 0).UTC() }

// SetTime sets the time, to the second, or returns a range error.
func (p *Packet) SetTime(t time.Time) error {
	if s := t.Unix(); s < 0 || s > math.MaxUint32 {
		return layer.Unfit("Timestamp", 0, t.Format(time.RFC3339), "1970 to 2106")
	}
	p.Timestamp = uint32(t.Unix())
	return nil
}

// Decode decodes a bare packet, and verifies its CRC.
func Decode(b []byte) (*Packet, error) {
	p := new(Packet)
	if err := p.UnmarshalBinary(b); err != nil {
		return nil, err
	}
	return p, nil
}

// Encode encodes a bare packet.
func Encode(p *Packet) ([]byte, error) { return p.AppendBinary(nil) }

// UnmarshalBinary is [Decode] into p, whose storage it reuses.
func (p *Packet) UnmarshalBinary(b []byte) error {
	if len(b) < timeSize+itemSize+crcSize || len(b) > MaxSize || len(b)%itemSize != 0 {
		return layer.Length("Packet", 0, len(b), "an even number from 8 to 256")
	}
	end := len(b) - crcSize
	if found, want := binary.BigEndian.Uint16(b[end:]), checksum.XMODEM(b[:end]); found != want {
		return layer.Checksum("CRC", end, crcSize, uint32(found), uint32(want))
	}
	p.Timestamp, p.Items = binary.LittleEndian.Uint32(b), p.Items[:0]
	for at := timeSize; at < end; at += itemSize {
		w := binary.LittleEndian.Uint16(b[at:])
		p.Items = append(p.Items, Item{ItemType(w >> valueBits), w & maxValue})
	}
	return p.checkFirstItem(satcodec.ErrSyntax)
}

func (p *Packet) checkFirstItem(kind satcodec.Kind) error {
	if t := p.Items[0].Type; t != SetChannel {
		return layer.New(kind, "Items[0].Type", timeSize, strconv.Itoa(int(t)), "2, which sets the channel")
	}
	return nil
}

// AppendBinary is [Encode] onto the end of b.
func (p *Packet) AppendBinary(b []byte) ([]byte, error) {
	if err := p.check(); err != nil {
		return b, err
	}
	start := len(b)
	b = binary.LittleEndian.AppendUint32(b, p.Timestamp)
	for _, item := range p.Items {
		b = binary.LittleEndian.AppendUint16(b, uint16(item.Type)<<valueBits|item.Value)
	}
	return binary.BigEndian.AppendUint16(b, checksum.XMODEM(b[start:])), nil
}

func (p *Packet) check() error {
	if p == nil {
		return layer.Unfit("", fault.None, "nil", "a packet")
	}
	if n := len(p.Items); n < 1 || n > MaxItems {
		return layer.Unfit("Items", timeSize, strconv.Itoa(n)+" items", "1 to 125, which fill 256 bytes")
	}
	for i, item := range p.Items {
		if err := layer.Check(
			fault.Limit{Field: "Type", Value: int64(item.Type), Max: 15},
			fault.Limit{Field: "Value", Value: int64(item.Value), Max: maxValue},
		); err != nil {
			return fault.Within(err, "Items["+strconv.Itoa(i)+"]", timeSize+itemSize*i)
		}
	}
	return p.checkFirstItem(satcodec.ErrRange)
}
