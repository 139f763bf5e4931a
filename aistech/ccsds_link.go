package aistech

import (
	"bytes"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

// FormatCCSDS names the link of [CCSDSLink].
const FormatCCSDS satcodec.Format = "aistech-ccsds"

const (
	ccsdsSkipped   = 10
	ccsdsFrameSize = 83
	ccsdsBodySize  = ccsdsSkipped + ccsdsFrameSize + 32
)

func ccsdsMarker() link.Sync { return link.Sync{Word: 0x1ACFFC1D, Bits: 32, Tolerance: 4} }

// CCSDSLink returns the second link of Aistechsat-2:
//
//	marker  1ACFFC1D
//	        10 bytes of unknown meaning, which are ignored, and sent as zeros
//	frame   83 bytes
//	parity  32 bytes of the CCSDS Reed-Solomon code in the conventional basis, over the frame alone
//
// The CCSDS sequence randomizes all after the marker. That is how gr-satellites reads it, and no
// recording confirms it. No data sheet describes the frames, so [Decode] does not take them.
//
// A frame of only zeros is neither sent nor given, since any padded CCSDS frame looks like one.
func CCSDSLink() link.Link {
	return link.Link{
		Name: FormatCCSDS, Encode: encodeCCSDS, NewDeframer: newCCSDSDeframer, Seal: sealCCSDS,
		Symbols: func(int) int { return ccsdsMarker().Bits + 8*ccsdsBodySize },
		MinSize: ccsdsFrameSize, MaxSize: ccsdsFrameSize,
		Usual: []satcodec.Signal{
			{Modulation: satcodec.FSK, Baud: 9600},
			{Modulation: satcodec.FSK, Baud: 4800, Index: 2.0 / 3},
			{Modulation: satcodec.FSK, Baud: 1200},
		},
	}
}

func isZeros(frame []byte) bool { return bytes.Count(frame, []byte{0}) == len(frame) }

func sealCCSDS(frame []byte) []byte {
	if isZeros(frame) {
		frame[len(frame)-1] = 1
	}
	return frame
}

func encodeCCSDS(frame []byte) ([]byte, error) {
	if len(frame) != ccsdsFrameSize {
		return nil, fault.Layer(FormatCCSDS).Unfit("Frame", 0, fault.Bytes(len(frame)), "83")
	}
	if isZeros(frame) {
		return nil, fault.Layer(FormatCCSDS).Unfit("Frame", 0, "only zeros", "a frame that is not like padding")
	}
	var body [ccsdsBodySize]byte
	word := body[ccsdsSkipped:]
	copy(word, frame)
	if err := fec.CCSDS().Encode(word); err != nil {
		return nil, err
	}
	fec.Randomize(body[:])
	return append(ccsdsMarker().Bytes(), body[:]...), nil
}

func newCCSDSDeframer(link.Options) fec.Deframer {
	corrector := link.Corrector{Code: fec.CCSDS(), Flips: 5, Erasures: 12}
	var body []byte
	decode := func(symbols []float32) (fec.Frame, int) {
		body = link.AppendBytes(body[:0], symbols)
		fec.Randomize(body)
		word := body[ccsdsSkipped:]
		wrong, ok := corrector.Correct(word, symbols[8*ccsdsSkipped:])
		if !ok || isZeros(word) {
			return fec.Frame{}, 0
		}
		return fec.Frame{Data: bytes.Clone(word[:ccsdsFrameSize]), Corrections: wrong}, 0
	}
	const size = 8 * ccsdsBodySize
	return link.Framing{Name: FormatCCSDS, Sync: ccsdsMarker(), Shortest: size, Longest: size, Decode: decode}.NewDeframer()
}
