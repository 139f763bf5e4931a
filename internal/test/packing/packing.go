// Package packing has what the tests of packets in TM and AOS frames share.
package packing

import (
	"bytes"
	"iter"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/internal/transfer"
)

// A Packer is that of package tm or aos.
type Packer interface {
	Pack(channel uint8, packets ...[]byte) ([][]byte, error)
	Flush(channel uint8) ([][]byte, error)
}

// All returns the frames that hold some packets, to their end.
func All(p Packer, channel uint8, packets ...[]byte) [][]byte {
	frames := testkit.Must(p.Pack(channel, packets...))
	return append(frames, testkit.Must(p.Flush(channel))...)
}

// Composed returns the two packets of the frames that were composed as check values.
func Composed() [][]byte {
	return [][]byte{testkit.Hex("002ac0010013000102030405060708090a0b0c0d0e0f10111213"), testkit.Hex("002ac0020000ff")}
}

// Unpacked is all that some frames gave.
type Unpacked struct {
	Packets    [][]byte
	Errors     []error
	Counts     []ccsds.ChannelCount
	Unfinished error
}

// Collect adds what one frame gives.
func (u *Unpacked) Collect(packets iter.Seq2[[]byte, error]) {
	for packet, err := range packets {
		if err != nil {
			u.Errors = append(u.Errors, err)
		} else {
			u.Packets = append(u.Packets, bytes.Clone(packet))
		}
	}
}

// CheckWellFormed checks that each packet could be packed again, and that each error is the library's.
func (u Unpacked) CheckWellFormed(t testkit.T) {
	t.Helper()
	testkit.OK(t, new(transfer.Queue).Add(u.Packets))
	for _, err := range u.Errors {
		testkit.MustRefuse(t, err)
	}
}

func drawPacket(t *rapid.T) []byte {
	data := testkit.Bytes(t, 1, 40)
	size := byte(len(data))
	headers := [][]byte{
		{0x08, 0x2A, 0xC0, 0, 0, size - 1},
		{0xFD, size + 2},
		{0xFE, 0, 0, size + 4},
		{0xFF, 0, 0, 0, 0, 0, 0, size + 8},
	}
	return append(rapid.SampledFrom(headers).Draw(t, "header"), data...)
}

// A sentChannel knows by arithmetic alone where its packets lie.
type sentChannel struct {
	packets []sentPacket
	size    int    // of all its packets
	lost    []bool // for each frame
}

type sentPacket struct {
	data                  []byte
	firstFrame, lastFrame int
}

// untouchedEndingIn returns the packets that end in a frame, and lay in none that was lost.
func (c *sentChannel) untouchedEndingIn(frame int) (packets [][]byte) {
	for _, p := range c.packets {
		untouched := p.lastFrame == frame
		for i := p.firstFrame; untouched && i <= p.lastFrame; i++ {
			untouched = !c.lost[i]
		}
		if untouched {
			packets = append(packets, p.data)
		}
	}
	return packets
}

// missed counts the lost frames that a receiver can know of: those between two that came.
func (c *sentChannel) missed() (missed int64) {
	var gap int64
	begun := false
	for _, lost := range c.lost {
		if !lost {
			missed += gap
			gap, begun = 0, true
		} else if begun {
			gap++
		}
	}
	return missed
}

// LosesOnlyWhatWasTouched packs random packets on three channels and loses some frames. Exactly
// the packets that lay in none of those must come out, and the gaps must be counted.
func LosesOnlyWhatWasTouched(t *rapid.T, p Packer, zoneSize int, unpack func(frames [][]byte) Unpacked) {
	var channels [3]sentChannel
	var received, want [][]byte
	send := func(c *sentChannel, frames [][]byte) {
		for _, frame := range frames {
			lost := rapid.IntRange(0, 5).Draw(t, "fate") == 5
			c.lost = append(c.lost, lost)
			want = append(want, c.untouchedEndingIn(len(c.lost)-1)...)
			if !lost {
				received = append(received, frame)
			}
		}
	}
	for range rapid.IntRange(1, 30).Draw(t, "packets") {
		id := rapid.IntRange(0, len(channels)-1).Draw(t, "channel")
		c := &channels[id]
		packet := drawPacket(t)
		start := c.size
		c.size += len(packet)
		c.packets = append(c.packets, sentPacket{data: packet, firstFrame: start / zoneSize, lastFrame: (c.size - 1) / zoneSize})
		send(c, testkit.Must(p.Pack(uint8(id), packet)))
	}
	for id := range channels {
		send(&channels[id], testkit.Must(p.Flush(uint8(id))))
		testkit.AtLeast(t, len(channels[id].lost)*zoneSize, channels[id].size)
	}
	got := unpack(received)
	testkit.Equal(t, got.Errors, nil)
	testkit.Equal(t, got.Packets, want)
	for _, count := range got.Counts {
		testkit.Equal(t, count.Missed, channels[count.Channel.ID].missed())
	}
}
