package station

import (
	"bufio"
	"errors"
	"io"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/exchange"
	"github.com/satcodec/satcodec/internal/fault"
)

// streamScanner returns the way to find frames in a stream of bytes, as [NewClient] lists them.
func streamScanner(s satcodec.Satellite, transfer Transfer) (func(io.Reader) exchange.NextFrame, error) {
	switch {
	case transfer.FrameSize != 0:
		return func(r io.Reader) exchange.NextFrame { return framesOfSize(r, transfer.FrameSize) }, nil
	case transfer.Format != "":
		return nil, layer.Unfit("Transfer.FrameSize", fault.None, "0", "a size, to find the frames in a stream of bytes")
	case s.ScanStream != nil:
		return func(r io.Reader) exchange.NextFrame { return s.ScanStream(r).Next }, nil
	case s.SpacePackets:
		return spacePackets, nil
	case s.Checksummed:
		return func(r io.Reader) exchange.NextFrame { return checksummedFrames(r, s) }, nil
	}
	return nil, layer.Unfit("Satellite.ScanStream", fault.None, "nil", "a way to find frames with no checksum in a stream of bytes")
}

func framesOfSize(r io.Reader, size int) exchange.NextFrame {
	frame := make([]byte, size)
	return func() ([]byte, error) {
		_, err := io.ReadFull(r, frame)
		if errors.Is(err, io.ErrUnexpectedEOF) {
			err = io.EOF
		}
		return frame, err
	}
}

func spacePackets(r io.Reader) exchange.NextFrame {
	packets := ccsds.NewReader(r)
	return func() ([]byte, error) {
		packet, err := packets.Next()
		if err != nil {
			return nil, err
		}
		return ccsds.Encode(packet)
	}
}

// checksummedFrames tries, after each byte, whether a frame of one of the satellite's sizes has ended.
func checksummedFrames(r io.Reader, s satcodec.Satellite) exchange.NextFrame {
	sizes := messageSizes(s)
	stream := bufio.NewReader(r)
	var window []byte
	return func() ([]byte, error) {
		for {
			b, err := stream.ReadByte()
			if err != nil {
				return nil, err
			}
			window = append(window, b)
			for _, size := range sizes {
				frame := window[max(len(window)-size, 0):]
				if _, err := s.Decode(frame); err == nil {
					window = nil
					return frame, nil
				}
			}
			window = window[max(len(window)-slices.Max(sizes), 0):]
		}
	}
}

// messageSizes returns the sizes of a satellite's new messages.
func messageSizes(s satcodec.Satellite) []int {
	var sizes []int
	for _, m := range s.Messages() {
		frame, _ := m.AppendBinary(nil) // one that fails has no size to look for
		sizes = append(sizes, len(frame))
	}
	slices.Sort(sizes)
	return slices.Compact(sizes)
}
