package coding

import (
	"encoding/binary"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
)

// encode starts the precoder and the convolutional code from zeros, and adds no tail.
func (c Config) encode(frame []byte) ([]byte, error) { return c.encodeBetween(nil, frame, nil) }

// burst sends its filler through the precoder and the convolutional code too.
func (c Config) burst(frame []byte, lead, tail int) ([]byte, error) {
	const least = 4 // bytes, in which a Viterbi decoder settles
	filler := func(channelBytes int) []byte {
		b := make([]byte, max(8*channelBytes/c.symbolsIn(1), least))
		fec.Randomize(b) // a pattern would give a receiver false lines to lock to
		return b
	}
	return c.encodeBetween(filler(lead), frame, filler(tail))
}

func (c Config) encodeBetween(before, frame, after []byte) ([]byte, error) {
	if len(frame) != c.FrameSize {
		return nil, fault.Layer(c.Name).Unfit("Frame", 0, fault.Bytes(len(frame)), strconv.Itoa(c.FrameSize))
	}
	block := make([]byte, c.blockSize())
	copy(block, frame)
	if c.Basis != Uncoded {
		if err := c.code().EncodeInterleaved(block, c.Interleaving); err != nil {
			return nil, err
		}
	}
	c.randomize(block)
	return c.appendChannel(nil, slices.Concat(before, markerBytes(), block, after)), nil
}

func markerBytes() []byte { return binary.BigEndian.AppendUint32(nil, marker) }

// randomize is its own inverse.
func (c Config) randomize(block []byte) {
	if !c.NoRandomizer {
		fec.Randomize(block)
	}
}

// appendChannel appends the channel bits of a stream. It precodes the stream in place.
func (c Config) appendChannel(dst, stream []byte) []byte {
	c.precode(stream)
	if c.Convolutional == None {
		return append(dst, stream...)
	}
	return c.Convolutional.form().AppendStream(dst, stream, 0)
}

// precode makes each bit the sum of itself and all before it, if the link is differential.
func (c Config) precode(stream []byte) {
	if !c.Differential {
		return
	}
	var previous byte
	for i, b := range stream {
		b ^= previous << 7
		b ^= b >> 1
		b ^= b >> 2
		b ^= b >> 4
		stream[i], previous = b, b
	}
}

// unprecode undoes precode, for the bytes that follow a known one.
func (c Config) unprecode(stream []byte, previous byte) {
	if !c.Differential {
		return
	}
	for i, b := range stream {
		stream[i] = b ^ (previous<<7 | b>>1)
		previous = b
	}
}
