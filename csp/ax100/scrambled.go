package ax100

import (
	"math"
	"math/bits"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/soft"
	"github.com/satcodec/satcodec/link"
)

// reedSolomon has only its marker to go by. One wrong symbol makes three wrong bits of it.
var reedSolomon = mode{
	name: "ax100-rs", marker: usualMarker, coding: Parity, scrambled: true,
	mostErrors: tolerance{marker: 6, header: 6, convincing: 3},
}

// ReedSolomonLink returns the AX100's Reed-Solomon link (mode 6).
//
//	preamble  marker    length  data      parity
//	55…       930B51DE  1 byte  1 to 222  32
//
// The length counts itself, the data and the parity. All of it, with the preamble, passes through
// the G3RUH scrambler, with no NRZI and no randomizer. A frame's Corrections are counted after
// the descrambler, which makes three of each wrong symbol.
//
// Encode refuses a frame of zeros, which a receiver could not tell from a carrier.
func ReedSolomonLink() link.Link { return reedSolomon.link(fsk(4800), fsk(9600)) }

func fsk(baud float64) satcodec.Signal { return satcodec.Signal{Modulation: satcodec.FSK, Baud: baud} }

const (
	// The scrambler adds the channel bits of so many symbols ago.
	nearTap, farTap = 12, 17
	// freshMarker is the marker on the channel, from a scrambler that starts with it.
	freshMarker = 0x9302287D
)

// scramble scrambles bits in place, starting from zeros.
func scramble(packed []byte) {
	var sent uint32 // the newest lowest
	for i := range packed {
		packed[i] ^= byte(sent>>(nearTap-8)) ^ byte(sent>>(farTap-8))
		sent = sent<<8 | uint32(packed[i])
	}
}

// A descrambler works on soft symbols.
type descrambler struct {
	history [32]uint32 // the symbols' bits as floats, in a ring
	at      uint
	signs   uint64 // as received, the newest lowest
}

// next returns the sum of three symbols, which is as sure as the weakest of them.
func (d *descrambler) next(x float32) float32 {
	const sign, ring = 1 << 31, uint(len(d.history))
	now := math.Float32bits(x)
	near, far := d.history[(d.at-nearTap)%ring], d.history[(d.at-farTap)%ring]
	d.history[d.at%ring] = now
	d.at++
	d.signs = d.signs<<1 | soft.Bit(x)
	return math.Float32frombits((now^near^far)&sign | min(now&^sign, near&^sign, far&^sign))
}

// pushScrambled is Push for the Reed-Solomon mode.
//
// It also looks for the marker on the channel as a scrambler makes it that has just started.
// Encodings that follow one another have that, and no preamble to bring the descrambler into step.
func (d *Deframer) pushScrambled(symbols []float32) (frames []fec.Frame) {
	most := d.mode.mostErrors
	for _, x := range symbols {
		x = d.descrambler.next(soft.Clean(x))
		d.window.Push(x, longestFrame)
		d.signs = d.signs<<1 | soft.Bit(x)
		differing := uint32(d.signs>>8) ^ usualMarker
		fresh := uint32(d.descrambler.signs>>8) ^ freshMarker
		if isNear(fresh, most.convincing) {
			d.considerLengthByte(fresh)
		} else if isNear(differing, most.marker) {
			d.considerLengthByte(differing)
		}
		if d.window.End == d.due {
			frames = d.settle(frames)
		}
	}
	return frames
}

// considerLengthByte takes the latest symbols as a header, given where its marker differs from the true one.
func (d *Deframer) considerLengthByte(differing uint32) {
	length := byte(d.signs)
	inverted := bits.OnesCount32(differing) > markerBits/2
	if inverted {
		differing, length = ^differing, ^length
	}
	d.await(candidate{
		mode: d.mode, start: d.window.End - int64(d.mode.headerBits()), inverted: inverted,
		field: field(max(length, 1) - 1),
		signs: uint64(usualMarker^differing)<<8 | uint64(length),
	})
}
