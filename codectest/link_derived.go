package codectest

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec/link"
)

// fillerSize is how many bytes are asked for before and after a frame. A decoder may need them
// to start its descrambler, or to flush its Viterbi decoder.
const fillerSize = 16

// deriveLinkLayer makes a link's vectors from its value, which does not say what its code corrects.
func deriveLinkLayer(l link.Link) linkLayer {
	d := derivedLink{l}
	middleSize := (l.MinSize + min(l.MaxSize, longLinkSize)) / 2
	return linkLayer{
		link:       l,
		sizes:      []int{usualLinkSize, l.MinSize, middleSize, longLinkSize, l.MaxSize},
		encode:     func(content []byte) ([]byte, error) { return l.Transmission(content, fillerSize, fillerSize) },
		inverted:   Either,
		spoil:      d.spoil,
		spareBytes: func(bits []byte) int { return len(bits) - leastNeeded(firstFrame(l, bits)) },
	}
}

// leastNeeded is how many bytes of a transmission any decoder needs. No code brings random
// content back from fewer bytes than it has. Half are asked for, since a link may fix some.
func leastNeeded(content []byte) int { return fillerSize + len(content)/2 }

type derivedLink struct{ link link.Link }

func (d derivedLink) spoil(r *random, bits []byte) []judgedFrame {
	if d.link.Unchecked {
		return nil // a correct decoder gives wrong bits as they are
	}
	content := firstFrame(d.link, bits)
	all := []judgedFrame{
		d.withWrongBit(r, bits, content),
		withNoise(r, bits, leastNeeded(content)),
	}
	// Damage passes a 16-bit check once in 65,536 times, and is then another valid frame.
	return slices.DeleteFunc(all, func(j judgedFrame) bool {
		found := firstFrame(d.link, j.frame)
		isCorrected := j.verdict == Either && bytes.Equal(found, content)
		return found != nil && !isCorrected
	})
}

// withWrongBit spares the frame's first half, since the check may not cover a length that lies there.
func (d derivedLink) withWrongBit(r *random, bits, content []byte) judgedFrame {
	onAir := d.link.Symbols(len(content)) / 8
	end := min(fillerSize+onAir, len(bits))
	start := max(end-onAir/2-1, 0)
	spoilt := wrongBit(r, bits, start, end, "the frame")
	spoilt.verdict = Either // a code may correct it
	return spoilt
}

func withNoise(r *random, bits []byte, from int) judgedFrame {
	spoilt := bytes.Clone(bits)
	r.fill(spoilt[min(from, len(spoilt)):])
	return judge(Reject, Uncorrectable, fmt.Sprint("noise from byte ", from, " on"), spoilt)
}
