package codectest

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio"
)

const (
	ax100Header, ax100Parity = 7, 32
	// hdlcLead is the flags before a frame, and hdlcTail the most bytes that can
	// follow its FCS.
	hdlcLead, hdlcTail = 8, 3
)

func linkLayers() []subject {
	return []subject{
		linkSubject(ax100.Format, 64, Either, damageAX100, func(int) int { return ax100Parity }),
		// With fewer symbols than the frame has bits, no decoder can know it.
		linkSubject(ao40.Format, ao40.FrameSize, Either, damageAO40, func(size int) int { return size - ao40.FrameSize }),
		linkSubject(hdlc.Format, 64, Accept, damageHDLC(hdlc.Format), func(int) int { return hdlcTail }),
		linkSubject(hdlc.FormatG3RUH, 64, Accept, damageHDLC(hdlc.FormatG3RUH), func(int) int { return hdlcTail }),
	}
}

// linkSubject takes a link's usual size of frame, its verdict on inverted bits,
// and how many bytes at the end of an encoding a decoder might do without.
func linkSubject(format satcodec.Format, size int, inverted Verdict, spoil func(*random, []byte) []damage, spare func(size int) int) subject {
	link := sound(radio.LookupLink(format))
	return subject{
		format: format,
		specimens: func(*random) []specimen {
			all := []specimen{{typeName: "Frame", content: make([]byte, size)}}
			for _, other := range []int{link.MinSize, min(link.MaxSize, 272)} {
				if other != size {
					all = append(all, specimen{typeName: "Frame", variant: "of " + fault.Bytes(other), content: make([]byte, other), realisticOnly: true})
				}
			}
			return all
		},
		inspect: func(_ string, b []byte) (view, error) { return sketchOf("Frame", b).payload("Data", len(b)), nil },
		seal:    func(b []byte) []byte { return sound(link.Encode(resized(b, link.MinSize, link.MaxSize))) },
		open: func(bits []byte) ([]byte, error) {
			if frames := link.NewDeframer().PushBits(bits); len(frames) > 0 {
				return frames[0].Data, nil
			}
			return nil, fault.Layer(format).New(satcodec.ErrUncorrectable, "", fault.None, "no frame", "one")
		},
		damage: func(r *random, bits []byte) []damage {
			opposite := bytes.Clone(bits)
			for i := range opposite {
				opposite[i] ^= 0xFF
			}
			return append(append(spoil(r, bits), leftover(bits, Accept)...), damage{Inverted, inverted, "every bit is inverted", opposite})
		},
		cut: func(bits []byte, n int) Verdict {
			if len(bits)-n <= spare(len(bits)) {
				return Either
			}
			return Reject
		},
	}
}

func withBitsFlipped(bits []byte, from int, places []int) []byte {
	bits = bytes.Clone(bits)
	for _, at := range places {
		bits[from+at/8] ^= 0x80 >> (at % 8)
	}
	return bits
}

func damageAX100(r *random, bits []byte) []damage {
	wrongBytes := func(kind Case, verdict Verdict, n int) damage {
		spoilt := bytes.Clone(bits)
		for _, at := range r.pick(n, len(bits)-ax100Header) {
			spoilt[ax100Header+at] ^= byte(r.between(1, 255))
		}
		return damage{kind, verdict, fault.Bytes(n) + " wrong in the Reed-Solomon word", spoilt}
	}
	const markerSize = 4
	return []damage{
		wrongBytes(Correctable, Accept, 1), wrongBytes(Correctable, Accept, 16),
		// Erasures can take a decoder past 16, but never past the parity.
		wrongBytes(Uncorrectable, Either, 17), wrongBytes(Uncorrectable, Reject, ax100Parity+1),
		{Correctable, Accept, "3 bits wrong in the Golay word", withBitsFlipped(bits, markerSize, r.pick(3, 24))},
		{Correctable, Either, "2 bits wrong in the marker", withBitsFlipped(bits, 0, r.pick(2, 32))},
		{WrongLength, Either, "the Golay word gives a length of 0", slices.Concat(bits[:markerSize], []byte{0, 0, 0}, bits[ax100Header:])},
	}
}

func damageAO40(r *random, bits []byte) []damage {
	wrongSymbols := func(kind Case, verdict Verdict, n int) damage {
		const syncEvery, syncBits = 80, 65
		places := r.pick(n, ao40.FrameSymbols-syncBits)
		for i, at := range places {
			places[i] = at + at/(syncEvery-1) + 1
		}
		return damage{kind, verdict, fmt.Sprintf("%d of the symbols wrong, outside the sync", n), withBitsFlipped(bits, 0, places)}
	}
	// Hard decisions at this rate can hold against about 15% of errors at most.
	return []damage{
		wrongSymbols(Correctable, Accept, 1), wrongSymbols(Correctable, Accept, 150),
		wrongSymbols(Correctable, Either, 450), wrongSymbols(Uncorrectable, Reject, 1800),
	}
}

func damageHDLC(format satcodec.Format) func(*random, []byte) []damage {
	return func(r *random, bits []byte) []damage {
		for {
			d := flipped(r, bits, hdlcLead, len(bits)-hdlcTail, "the frame")
			// An error that changes the stuffing passes the FCS once in 65,536 times.
			if sound(radio.LookupLink(format)).NewDeframer().PushBits(d.frame) == nil {
				return []damage{d}
			}
		}
	}
}
