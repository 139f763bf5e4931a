package ccsds

import "fmt"

// The first header pointers of TM and AOS frames that are no offsets.
const (
	OnlyIdleData  = 0x7FE // the frame holds no packets
	NoPacketStart = 0x7FF // all of the frame continues a packet
)

// The limits of joining packets from frames, and units from TC segments.
const (
	MaxJoinedSize = 1 << 20 // bytes; a space packet is always smaller
	MaxJoining    = 64      // channels that are in the middle of one at the same time
)

// A Channel names a virtual channel of TM, AOS or TC frames.
type Channel struct {
	Spacecraft uint16
	ID         uint8
}

// String spells the channel, as in "spacecraft 181 channel 0".
func (c Channel) String() string { return fmt.Sprintf("spacecraft %d channel %d", c.Spacecraft, c.ID) }

// A ChannelCount says how many frames of a virtual channel came, and how many did not.
type ChannelCount struct {
	Channel Channel
	Frames  int64
	// Missed sums the gaps in the frames' own count. That of TM has 8 bits, so it
	// shows each gap modulo 256.
	Missed int64
	// OutOfOrder counts the frames that came twice in a row, and those of AOS whose count went back.
	OutOfOrder int64
}
