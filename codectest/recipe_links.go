package codectest

import (
	"bytes"
	"fmt"

	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

// linkRecipes returns the links whose codes this package knows, so that it can say just what
// a decoder must correct. Their vectors have no filler beyond what Encode gives.
func linkRecipes() []linkLayer {
	return []linkLayer{ax100Recipe(), ao40Recipe(), hdlcRecipe(hdlc.Link()), hdlcRecipe(hdlc.G3RUHLink())}
}

func newLinkRecipe(l link.Link) linkLayer {
	return linkLayer{
		link:     l,
		sizes:    []int{usualLinkSize, l.MinSize, min(l.MaxSize, longLinkSize)},
		encode:   l.Encode,
		inverted: Either,
	}
}

// hasSameBits tells a link from a user's that only has its name.
func hasSameBits(ours, other link.Link) bool {
	if ours.Name != other.Name || ours.MinSize != other.MinSize || ours.MaxSize != other.MaxSize {
		return false
	}
	probe := ours.Fit([]byte("any frame will do"))
	return bytes.Equal(ignoreError(ours.Encode(probe)), ignoreError(other.Encode(probe)))
}

// flipPlaces returns a copy of bits with some flipped. Their places count from the byte at start.
func flipPlaces(bits []byte, start int, places []int) []byte {
	bits = bytes.Clone(bits)
	for _, at := range places {
		bits[start+at/8] ^= 0x80 >> (at % 8)
	}
	return bits
}

// The sizes of an AX100 frame's parts, in bytes.
const (
	ax100MarkerSize = 4
	ax100GolaySize  = 3
	ax100HeaderSize = ax100MarkerSize + ax100GolaySize
	ax100ParitySize = 32
)

func ax100Recipe() linkLayer {
	l := newLinkRecipe(ax100.Link())
	l.spoil = damageAX100
	l.spareBytes = func([]byte) int { return ax100ParitySize }
	return l
}

func damageAX100(r *random, bits []byte) []judgedFrame {
	wrongBytes := func(verdict Verdict, kind Case, n int) judgedFrame {
		spoilt := bytes.Clone(bits)
		word := spoilt[ax100HeaderSize:]
		for _, at := range r.pick(n, len(word)) {
			word[at] ^= byte(r.between(1, 255))
		}
		return judge(verdict, kind, fault.Bytes(n)+" wrong in the Reed-Solomon word", spoilt)
	}
	const correctable = ax100ParitySize / 2
	noLength := bytes.Clone(bits)
	clear(noLength[ax100MarkerSize:ax100HeaderSize])
	return []judgedFrame{
		wrongBytes(Accept, Correctable, 1),
		wrongBytes(Accept, Correctable, correctable),
		// Erasures can take a decoder further, but never past the parity.
		wrongBytes(Either, Uncorrectable, correctable+1),
		wrongBytes(Reject, Uncorrectable, ax100ParitySize+1),
		judge(Accept, Correctable, "3 bits wrong in the Golay word", flipPlaces(bits, ax100MarkerSize, r.pick(3, 8*ax100GolaySize))),
		judge(Either, Correctable, "2 bits wrong in the marker", flipPlaces(bits, 0, r.pick(2, 8*ax100MarkerSize))),
		judge(Either, WrongLength, "the Golay word gives a length of 0", noLength),
	}
}

func ao40Recipe() linkLayer {
	l := newLinkRecipe(ao40.Link())
	l.spoil = damageAO40
	// With fewer symbols than the frame has bits, no decoder can know it.
	l.spareBytes = func(bits []byte) int { return len(bits) - ao40.FrameSize }
	return l
}

func damageAO40(r *random, bits []byte) []judgedFrame {
	wrongSymbols := func(verdict Verdict, kind Case, n int) judgedFrame {
		// Each column of the interleaver starts with a bit of the sync.
		const syncBits, dataPerColumn = 65, 79
		places := r.pick(n, ao40.FrameSymbols-syncBits)
		for i, at := range places {
			syncBitsBefore := at/dataPerColumn + 1
			places[i] = at + syncBitsBefore
		}
		reason := fmt.Sprintf("%d of the symbols wrong, outside the sync", n)
		return judge(verdict, kind, reason, flipPlaces(bits, 0, places))
	}
	// Hard decisions at this rate can hold against about 15% of errors at most.
	return []judgedFrame{
		wrongSymbols(Accept, Correctable, 1),
		wrongSymbols(Accept, Correctable, 150),
		wrongSymbols(Either, Correctable, 450),
		wrongSymbols(Reject, Uncorrectable, 1800),
	}
}

func hdlcRecipe(plainOrScrambled link.Link) linkLayer {
	const (
		leadSize = 8 // the flags before a frame
		tailSize = 3 // the most bytes that can follow its FCS
	)
	l := newLinkRecipe(plainOrScrambled)
	l.inverted = Accept
	l.spareBytes = func([]byte) int { return tailSize }
	l.spoil = func(r *random, bits []byte) []judgedFrame {
		for {
			spoilt := wrongBit(r, bits, leadSize, len(bits)-tailSize, "the frame")
			// An error that changes the stuffing passes the FCS once in 65,536 times.
			if firstFrame(l.link, spoilt.frame) == nil {
				return []judgedFrame{spoilt}
			}
		}
	}
	return l
}
