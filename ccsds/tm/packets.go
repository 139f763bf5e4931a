package tm

import (
	"iter"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/transfer"
)

// An Unpacker takes the packets out of frames, for each spacecraft and virtual channel.
// A lost frame costs only the packets that lay in it. The zero Unpacker is ready for use.
//
// Its memory is bounded by [ccsds.MaxJoinedSize] and [ccsds.MaxJoining].
type Unpacker struct{ channels transfer.Unpacker }

// Packets takes the next frame, and yields the space packets and encapsulation packets
// that end in it, but for idle ones. Each is valid until the next step of the loop. An
// error stands for packets that were lost to a wrong pointer or length, and the loop
// may go on. A frame with the Sync flag is counted, and has no packets.
func (u *Unpacker) Packets(f *Frame) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		zone := f.zone()
		u.channels.Unpack(&zone, yield)
	}
}

func (f *Frame) zone() transfer.Zone {
	h := f.Header
	if h.Sync {
		h.FirstHeader = ccsds.OnlyIdleData
	}
	return transfer.Zone{
		Layer:         layer,
		Channel:       ccsds.Channel{Spacecraft: h.Spacecraft, ID: h.Channel},
		Count:         uint32(h.Count),
		CountBits:     8,
		Pointer:       int(h.FirstHeader),
		PointerOffset: statusOffset,
		Data:          f.Data,
		DataOffset:    f.dataOffset(),
	}
}

// Counts returns how many frames each channel has had and missed, in order of channel.
func (u *Unpacker) Counts() []ccsds.ChannelCount { return u.channels.Counts() }

// Close ends the stream. It drops the packets that are unfinished, and returns a length
// error for each, joined. The counts are kept.
func (u *Unpacker) Close() error { return u.channels.Close(layer) }

// A Packer puts packets into the frames of one spacecraft, and counts those from 0.
type Packer struct {
	Codec      Codec // whose FrameSize must be set, to at most 2,048
	Spacecraft uint16
	// Secondary and OCF, if set, go into each frame. They may change between calls.
	Secondary, OCF []byte

	queues      [MaxChannel + 1]transfer.Queue
	masterCount uint8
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
		f.Header.MasterCount = p.masterCount
		f.Header.Count = uint8(count)
		f.Header.FirstHeader = pointer
		f.Data = zone
		p.masterCount++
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
	const unsegmented = 3
	f = &Frame{
		Header:    Header{Spacecraft: p.Spacecraft, Channel: channel, SecondaryHeader: len(p.Secondary) > 0, SegmentLength: unsegmented},
		Secondary: p.Secondary,
		OCF:       p.OCF,
	}
	if err := f.check(); err != nil {
		return nil, 0, err
	}
	zoneSize, err = transfer.ZoneSize(layer, p.Codec.FrameSize, p.Codec.overhead(f))
	return f, zoneSize, err
}
