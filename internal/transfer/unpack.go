package transfer

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Zone is the packet zone of a frame, with what the frame says about it.
type Zone struct {
	Layer     fault.Layer
	Channel   ccsds.Channel
	Count     uint32
	CountBits int // 0 if the channel need not keep a count
	Pointer   int // the first header pointer
	Data      []byte

	PointerOffset, DataOffset int // in the frame
}

// An Unpacker takes the packets out of zones. The zero Unpacker is ready for use.
type Unpacker struct {
	channels map[ccsds.Channel]*channel
	buffered []*channel // those that own a buffer
	frames   int64
}

type channel struct {
	ccsds.ChannelCount
	last     frameMark
	lastSeen int64  // in frames of all channels
	inStep   bool   // nothing was lost since the last pointer
	held     []byte // the start of a packet
}

// A frameMark tells a frame from the one before it.
type frameMark struct {
	count, digest uint32
	pointer       int
}

// An output hands packets and errors to a loop. Once the loop has been left, it
// drops them, so that the rest of the frame is still accounted for.
type output struct {
	yield func([]byte, error) bool
	left  bool
}

func (o *output) give(packet []byte, err error) {
	if !o.left && !isIdle(packet) {
		o.left = !o.yield(slices.Clip(packet), err)
	}
}

// Unpack yields the packets that end in a zone, and the errors in their places.
func (u *Unpacker) Unpack(z *Zone, yield func([]byte, error) bool) {
	out := output{yield: yield}
	c := u.channel(z.Channel)
	isRepeat := c.follow(z)
	if isRepeat && (z.Pointer == ccsds.NoPacketStart || z.Pointer == ccsds.OnlyIdleData) {
		return
	}
	if isRepeat {
		c.loseStep() // the copy starts the packet in hand afresh
	}
	switch {
	case z.Pointer == ccsds.OnlyIdleData:
	case z.Pointer == ccsds.NoPacketStart:
		c.continuePacket(z, z.Data, &out)
	case z.Pointer >= len(z.Data):
		c.loseStep()
		want := "an offset within the " + fault.Bytes(len(z.Data)) + " of packets"
		out.give(nil, z.Layer.Syntax("FirstHeader", z.PointerOffset, strconv.Itoa(z.Pointer), want))
	default:
		c.continuePacket(z, z.Data[:z.Pointer], &out)
		u.startPackets(c, z, &out)
	}
}

func (u *Unpacker) channel(name ccsds.Channel) *channel {
	c := u.channels[name]
	if c == nil {
		if u.channels == nil {
			u.channels = map[ccsds.Channel]*channel{}
		}
		c = &channel{ChannelCount: ccsds.ChannelCount{Channel: name}}
		u.channels[name] = c
	}
	u.frames++
	c.lastSeen = u.frames
	return c
}

// follow counts a frame, and drops the packet in hand if frames were lost. It reports whether the
// last frame has come again, as it does from two stations. One that has only the same count is
// taken as the next, since some senders never count.
func (c *channel) follow(z *Zone) (isRepeat bool) {
	// A count that leaps by half of AOS's 24 bits has gone back, as it does after a reset.
	const longestGap = 1 << 23
	mark := frameMark{count: z.Count, digest: crc32.ChecksumIEEE(z.Data), pointer: z.Pointer}
	mask := uint32(1)<<z.CountBits - 1
	gap := (z.Count - c.last.count - 1) & mask
	switch {
	case c.Frames == 0 || gap == 0:
	case mark == c.last:
		c.OutOfOrder++
		isRepeat = true
	case gap == mask:
	case gap >= longestGap:
		c.OutOfOrder++
		c.loseStep()
	default:
		c.Missed += int64(gap)
		c.loseStep()
	}
	c.Frames++
	c.last = mark
	return isRepeat
}

func (c *channel) loseStep() {
	c.inStep = false
	c.held = c.held[:0]
}

// continuePacket takes the bytes of a zone that come before its pointer.
func (c *channel) continuePacket(z *Zone, data []byte, out *output) {
	if !c.inStep || len(c.held)+len(data) == 0 {
		return
	}
	if len(c.held) == 0 {
		c.loseStep()
		out.give(nil, z.Layer.Syntax("FirstHeader", z.PointerOffset, strconv.Itoa(z.Pointer), "0, since the frame before ended with a whole packet"))
		return
	}
	c.held = append(c.held, data...)
	size, err := PacketSize(c.held)
	isUnfinished := size == 0 || len(c.held) < size
	switch {
	case err != nil:
		fault.As(err).Offset = int64(z.DataOffset) // the header began in an earlier frame
		out.give(nil, err)
		c.loseStep()
	case len(c.held) == size:
		out.give(c.held, nil)
		c.held = c.held[:0]
	case isUnfinished && z.Pointer == ccsds.NoPacketStart:
	default:
		out.give(nil, c.wrongLength(z.Layer, z.DataOffset+len(data), "by the first header pointer"))
		c.loseStep()
	}
}

// wrongLength reports that the packet in hand has not the size that its header gives.
func (c *channel) wrongLength(layer fault.Layer, offset int, cause string) error {
	want := "a whole header"
	if size, _ := PacketSize(c.held); size > 0 {
		want = strconv.Itoa(size)
	}
	found := fmt.Sprintf("%s on %v %s", fault.Bytes(len(c.held)), c.Channel, cause)
	return layer.New(satcodec.ErrLength, "Packet", offset, found, want)
}

// startPackets takes the bytes of a zone from its pointer on.
func (u *Unpacker) startPackets(c *channel, z *Zone, out *output) {
	c.inStep = true
	for at := z.Pointer; at < len(z.Data); {
		rest := z.Data[at:]
		size, err := PacketSize(rest)
		if err != nil {
			c.loseStep()
			out.give(nil, fault.Shift(err, z.DataOffset+at))
			return
		}
		if size == 0 || size > len(rest) {
			if c.held == nil {
				u.findBuffer(c, z.Layer, out)
			}
			c.held = append(c.held, rest...)
			return
		}
		out.give(rest[:size], nil)
		at += size
	}
}

// findBuffer lets a channel hold a packet. The number of buffers is limited, so it may take
// that of another channel: one that needs none, or else the one that has been silent longest.
func (u *Unpacker) findBuffer(c *channel, layer fault.Layer, out *output) {
	if len(u.buffered) < ccsds.MaxJoining {
		u.buffered = append(u.buffered, c)
		return
	}
	i := slices.IndexFunc(u.buffered, func(c *channel) bool { return len(c.held) == 0 })
	if i < 0 {
		oldest := slices.MinFunc(u.buffered, func(a, b *channel) int { return cmp.Compare(a.lastSeen, b.lastSeen) })
		cause := fmt.Sprintf("when %d other channels had begun a packet", ccsds.MaxJoining)
		out.give(nil, oldest.wrongLength(layer, fault.None, cause))
		oldest.loseStep()
		i = slices.Index(u.buffered, oldest)
	}
	c.held, u.buffered[i].held = u.buffered[i].held, nil
	u.buffered[i] = c
}

func (u *Unpacker) sortedChannels() []*channel {
	return slices.SortedFunc(maps.Values(u.channels), func(a, b *channel) int {
		return cmp.Or(cmp.Compare(a.Channel.Spacecraft, b.Channel.Spacecraft), cmp.Compare(a.Channel.ID, b.Channel.ID))
	})
}

// Counts returns the count of each channel, in order.
func (u *Unpacker) Counts() (counts []ccsds.ChannelCount) {
	for _, c := range u.sortedChannels() {
		counts = append(counts, c.ChannelCount)
	}
	return counts
}

// Close drops the packets in hand, and joins an error for each that is not idle.
func (u *Unpacker) Close(layer fault.Layer) error {
	var unfinished []error
	for _, c := range u.sortedChannels() {
		if len(c.held) > 0 && !isIdle(c.held) {
			unfinished = append(unfinished, c.wrongLength(layer, fault.None, "at the end of the input"))
		}
		c.loseStep()
	}
	return errors.Join(unfinished...)
}
