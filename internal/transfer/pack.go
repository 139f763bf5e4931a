package transfer

import (
	"bytes"
	"fmt"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
)

// MaxFrameSize is the size of the largest frame that a first header pointer can serve.
const MaxFrameSize = 2048

// A Queue has the packets of one virtual channel that wait for a frame.
type Queue struct {
	data   []byte
	starts []int  // of the packets in data
	count  uint32 // of the next frame
}

// ZoneSize returns the room for packets in a frame that has so many other bytes.
func ZoneSize(layer fault.Layer, frameSize, overhead int) (int, error) {
	if frameSize <= overhead || frameSize > MaxFrameSize {
		return 0, layer.Range("FrameSize", fault.None, int64(frameSize), int64(overhead+1), MaxFrameSize)
	}
	return frameSize - overhead, nil
}

// Add queues packets, or none of them if any is not exactly one packet.
func (q *Queue) Add(packets [][]byte) error {
	for _, packet := range packets {
		size, err := PacketSize(packet)
		switch {
		case err != nil:
			return err
		case size == 0:
			return packetLayer.Length("Packet", 0, len(packet), "a whole header")
		case size != len(packet):
			return packetLayer.Length("Packet", 0, len(packet), fmt.Sprintf("%d, as its header says", size))
		}
	}
	for _, packet := range packets {
		q.starts = append(q.starts, len(q.data))
		q.data = append(q.data, packet...)
	}
	return nil
}

// Fill adds an idle packet that ends with a zone, unless the queue does so already. Where
// the room is too small for a packet, it takes up further zones.
func (q *Queue) Fill(zoneSize int) error {
	const idleByte = 0x55
	used := len(q.data) % zoneSize
	if used == 0 {
		return nil
	}
	size := zoneSize - used
	for size <= ccsds.HeaderSize {
		size += zoneSize
	}
	idle, err := ccsds.Encode(&ccsds.Packet{
		Header: ccsds.Header{APID: ccsds.IdleAPID, SequenceFlags: ccsds.Unsegmented},
		Data:   bytes.Repeat([]byte{idleByte}, size-ccsds.HeaderSize),
	})
	if err != nil {
		return err
	}
	return q.Add([][]byte{idle})
}

// Frames takes the full zones out of the queue, and has each made into a frame.
func (q *Queue) Frames(zoneSize int, encode func(count uint32, pointer uint16, zone []byte) ([]byte, error)) (frames [][]byte, err error) {
	taken := 0
	for len(q.data)-taken >= zoneSize {
		end := taken + zoneSize
		pointer := ccsds.NoPacketStart
		if len(q.starts) > 0 && q.starts[0] < end {
			pointer = q.starts[0] - taken
		}
		var frame []byte
		frame, err = encode(q.count, uint16(pointer), q.data[taken:end])
		if err != nil {
			break
		}
		frames = append(frames, frame)
		q.count++
		taken = end
		for len(q.starts) > 0 && q.starts[0] < end {
			q.starts = q.starts[1:]
		}
	}
	q.data = append(q.data[:0], q.data[taken:]...)
	for i := range q.starts {
		q.starts[i] -= taken
	}
	return frames, err
}
