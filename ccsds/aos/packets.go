package aos

import (
	"encoding/binary"
	"iter"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/transfer"
)

// The header of an M_PDU is 5 spare bits and the first header pointer.
const (
	mpduHeaderSize = 2
	pointerMask    = 0x7FF
)

// PacketZone reads the data as an M_PDU, the form that holds packets. firstHeader is the
// offset in the zone of the first packet that starts there, or [ccsds.NoPacketStart] or
// [ccsds.OnlyIdleData]. On [IdleChannel] it is always OnlyIdleData.
func (f *Frame) PacketZone() (firstHeader uint16, zone []byte, err error) {
	if f.Header.Channel == IdleChannel {
		return ccsds.OnlyIdleData, f.Data, nil
	}
	if len(f.Data) < mpduHeaderSize {
		return 0, nil, layer.Length("Data", fault.None, len(f.Data), "at least the 2 of a first header pointer")
	}
	return binary.BigEndian.Uint16(f.Data) & pointerMask, f.Data[mpduHeaderSize:], nil
}

// An Unpacker takes the packets out of frames, for each spacecraft and virtual channel.
// A lost frame costs only the packets that lay in it. The zero Unpacker is ready for use.
//
// Its memory is bounded by [ccsds.MaxJoinedSize] and [ccsds.MaxJoining].
type Unpacker struct{ channels transfer.Unpacker }

// Packets takes the next frame, and yields the space packets and encapsulation packets
// that end in it, but for idle ones. Each is valid until the next step of the loop. An
// error stands for packets that were lost to a wrong pointer or length, and the loop
// may go on. Its offset leaves out the header check.
//
// No bit shows that a channel carries something other than packets, so the caller must
// keep such frames back.
func (u *Unpacker) Packets(f *Frame) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) { u.unpack(f, yield) }
}

func (u *Unpacker) unpack(f *Frame, yield func([]byte, error) bool) {
	pointer, data, err := f.PacketZone()
	if err != nil {
		yield(nil, err)
		return
	}
	h := f.Header
	zone := transfer.Zone{
		Layer:         layer,
		Channel:       ccsds.Channel{Spacecraft: uint16(h.Spacecraft), ID: h.Channel},
		Count:         h.Count,
		CountBits:     countBits,
		Pointer:       int(pointer),
		PointerOffset: HeaderSize + len(f.Insert),
		Data:          data,
		DataOffset:    HeaderSize + len(f.Insert) + mpduHeaderSize,
	}
	switch {
	case h.Channel == IdleChannel:
		zone.CountBits = 0
	case h.CycleUsed:
		zone.Count |= uint32(h.Cycle) << countBits
		zone.CountBits += cycleBits
	}
	u.channels.Unpack(&zone, yield)
}

// Counts returns how many frames each channel has had and missed, in order of channel.
// [IdleChannel] need not keep a count, so it misses none.
func (u *Unpacker) Counts() []ccsds.ChannelCount { return u.channels.Counts() }

// Close ends the stream. It drops the packets that are unfinished, and returns a length
// error for each, joined. The counts are kept.
func (u *Unpacker) Close() error { return u.channels.Close(layer) }

// A Packer puts packets into the frames of one spacecraft, and counts those from 0.
type Packer struct {
	Codec      Codec // whose FrameSize must be set, to at most 2,048
	Spacecraft uint8
	// Insert and OCF go into each frame, if the codec has them. They may change between calls.
	Insert, OCF []byte

	queues [IdleChannel]transfer.Queue
}

// Pack adds space packets or encapsulation packets to a virtual channel, and returns the
// frames that they fill, encoded. What is left over waits for more packets, or for Flush.
func (p *Packer) Pack(channel uint8, packets ...[]byte) ([][]byte, error) {
	f, zoneSize, err := p.emptyFrame(channel)
	if err != nil {
		return nil, err
	}
	queue := &p.queues[channel]
	if err := queue.Add(packets); err != nil {
		return nil, err
	}
	return queue.Frames(zoneSize, func(count uint32, pointer uint16, zone []byte) ([]byte, error) {
		f.Header.Count = count & MaxCount
		f.Data = binary.BigEndian.AppendUint16(f.Data[:0], pointer)
		f.Data = append(f.Data, zone...)
		return p.Codec.Encode(f)
	})
}

// Flush returns the frames that hold what waits on a channel, filled with an idle packet.
func (p *Packer) Flush(channel uint8) ([][]byte, error) {
	_, zoneSize, err := p.emptyFrame(channel)
	if err == nil {
		err = p.queues[channel].Fill(zoneSize)
	}
	if err != nil {
		return nil, err
	}
	return p.Pack(channel)
}

// emptyFrame returns a frame of a channel, and the room that it has for packets.
func (p *Packer) emptyFrame(channel uint8) (f *Frame, zoneSize int, err error) {
	if channel >= IdleChannel {
		return nil, 0, layer.Range("Channel", 1, int64(channel), 0, IdleChannel-1)
	}
	f = &Frame{Header: Header{Spacecraft: p.Spacecraft, Channel: channel}, Insert: p.Insert, OCF: p.OCF}
	if err := p.Codec.check(f); err != nil {
		return nil, 0, err
	}
	zoneSize, err = transfer.ZoneSize(layer, p.Codec.FrameSize, p.Codec.overhead()+mpduHeaderSize)
	return f, zoneSize, err
}
