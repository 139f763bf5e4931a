package hdlc

import (
	"bytes"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/soft"
)

const (
	strictFlags = 3
	// A 0 after five ones was stuffed in, six make a flag, and seven abort the frame.
	stuffedOnes, flagOnes, abortOnes = 5, 6, 7
)

// A Deframer is a [fec.Deframer] of this link. It gives the frames whose FCS
// holds, without it; a frame's position is that of the flag before it. The zero
// Deframer is ready for an unscrambled stream.
type Deframer struct {
	G3RUH bool // the stream is scrambled
	// Strict asks for more than the FCS, which one stretch of noise in 65,536 passes.
	// A frame must also begin as AX.25 addresses do, or follow three flags or
	// another frame. That makes a false frame 7,000 times as rare.
	Strict bool

	position int64
	history  uint32
	level    byte
	ones     int

	open  bool // a flag has come, and no abort since
	flags int  // in a row, before the frame
	start int64
	bits  int
	next  byte
	frame []byte
}

// Push implements [fec.Deframer].
func (d *Deframer) Push(symbols []float32) (frames []fec.Frame) {
	for _, x := range symbols {
		received := byte(soft.Bit(soft.Clean(x)))
		level := received
		if d.G3RUH {
			level ^= taps(d.history)
		}
		d.history = d.history<<1 | uint32(received)
		d.position++
		if level == d.level { // in NRZI, no change is a 1
			d.ones = min(d.ones+1, abortOnes)
			if d.ones == abortOnes {
				d.open = false
			}
			d.collect(1)
			continue
		}
		if d.ones == flagOnes {
			frames = d.flag(frames)
		} else if d.ones != stuffedOnes {
			d.collect(0)
		}
		d.level, d.ones = level, 0
	}
	return frames
}

func (d *Deframer) collect(bit byte) {
	if !d.open {
		return
	}
	d.next = d.next>>1 | bit<<7
	d.bits++
	if d.bits%8 == 0 {
		d.frame = append(d.frame, d.next)
		d.open = len(d.frame) <= MaxFrameSize+fcsSize
	}
}

// flag ends a frame and starts the next. Seven of its bits have been collected.
func (d *Deframer) flag(frames []fec.Frame) []fec.Frame {
	if d.open && d.bits%8 == 7 && len(d.frame) >= MinFrameSize+fcsSize {
		if found, want := checksum.TrailingX25(d.frame); found == want && (!d.Strict || d.flags >= strictFlags || d.beginsWithAddresses()) {
			frames = append(frames, fec.Frame{Data: bytes.Clone(d.frame[:len(d.frame)-fcsSize]), Position: d.start})
			d.frame, d.flags = d.frame[:0], strictFlags-1 // the next frame may share this flag
		}
	}
	if !d.open || len(d.frame) > 0 {
		d.flags = 0
	}
	d.open, d.flags, d.start, d.bits, d.frame = true, min(d.flags+1, 8), max(d.position-8, 0), 0, d.frame[:0]
	return frames
}

// beginsWithAddresses looks at the bytes of two addresses whose lowest bit is clear.
func (d *Deframer) beginsWithAddresses() bool {
	const addresses = 13
	return len(d.frame) >= addresses && !slices.ContainsFunc(d.frame[:addresses], func(b byte) bool { return b&1 != 0 })
}

// PushBits implements [fec.Deframer].
func (d *Deframer) PushBits(bits []byte) []fec.Frame { return soft.PushBits(d, bits) }

// Close implements [fec.Deframer]. Noise is full of flags, so it reports a cut
// frame only after a preamble, or if it begins as AX.25 addresses do.
func (d *Deframer) Close() (err error) {
	const preambleFlags = 4
	if d.open && (d.flags >= preambleFlags && len(d.frame) >= 2 || d.beginsWithAddresses()) {
		err = layer.At(satcodec.ErrLength, "Frame", d.start, "the end of the stream after "+fault.Bytes(len(d.frame)), "a closing flag")
	}
	*d = Deframer{G3RUH: d.G3RUH, Strict: d.Strict, frame: d.frame[:0]}
	return err
}
