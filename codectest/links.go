package codectest

import (
	"bytes"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio"
)

// A linkLayer is a link. Its content is a frame, and its frames are that frame's channel bits.
type linkLayer struct {
	link      radio.Link // is looked up by its format
	format    satcodec.Format
	usualSize int     // of the content
	inverted  Verdict // on bits that are all inverted
	// spoil gives the damage that is particular to the link.
	spoil func(r *random, bits []byte) []judgedFrame
	// spareBytes is how many bytes at the end of some bits a decoder might do without.
	spareBytes func(bits []byte) int
}

func linkSubject(l linkLayer) *subject {
	l.link = ignoreError(radio.LookupLink(l.format))
	return &subject{
		format:    l.format,
		templates: l.templates,
		inspect:   inspectLink,
		seal:      l.seal,
		open:      l.open,
		damage:    l.damage,
		cut:       l.cut,
	}
}

func (l linkLayer) templates(*random) []template {
	const longestTried = 272
	all := []template{{typeName: "Frame", content: make([]byte, l.usualSize)}}
	for _, size := range []int{l.link.MinSize, min(l.link.MaxSize, longestTried)} {
		if size != l.usualSize {
			variant := "of " + fault.Bytes(size)
			all = append(all, template{typeName: "Frame", variant: variant, content: make([]byte, size), realisticOnly: true})
		}
	}
	return all
}

func inspectLink(_ string, content []byte) (view, error) {
	b := newViewBuilder("Frame", content)
	b.payload("Data", len(content))
	return b.view, nil
}

func (l linkLayer) seal(content []byte) []byte {
	return ignoreError(l.link.Encode(resized(content, l.link.MinSize, l.link.MaxSize)))
}

func (l linkLayer) open(bits []byte) ([]byte, error) {
	frames := l.link.NewDeframer().PushBits(bits)
	if len(frames) == 0 {
		return nil, fault.Layer(l.format).New(satcodec.ErrUncorrectable, "", fault.None, "no frame", "one")
	}
	return frames[0].Data, nil
}

func (l linkLayer) damage(r *random, bits []byte) []judgedFrame {
	opposite := bytes.Clone(bits)
	for i := range opposite {
		opposite[i] ^= 0xFF
	}
	all := l.spoil(r, bits)
	all = append(all, leftovers(bits, Accept)...)
	return append(all, judge(l.inverted, Inverted, "every bit is inverted", opposite))
}

func (l linkLayer) cut(bits []byte, n int) Verdict {
	if len(bits)-n <= l.spareBytes(bits) {
		return Either
	}
	return Reject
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

func ax100Subject() *subject {
	return linkSubject(linkLayer{
		format:     ax100.Format,
		usualSize:  64,
		inverted:   Either,
		spoil:      damageAX100,
		spareBytes: func([]byte) int { return ax100ParitySize },
	})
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

func ao40Subject() *subject {
	return linkSubject(linkLayer{
		format:    ao40.Format,
		usualSize: ao40.FrameSize,
		inverted:  Either,
		spoil:     damageAO40,
		// With fewer symbols than the frame has bits, no decoder can know it.
		spareBytes: func(bits []byte) int { return len(bits) - ao40.FrameSize },
	})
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

func hdlcSubject(format satcodec.Format) *subject {
	const (
		leadSize = 8 // the flags before a frame
		tailSize = 3 // the most bytes that can follow its FCS
	)
	link := ignoreError(radio.LookupLink(format))
	spoil := func(r *random, bits []byte) []judgedFrame {
		for {
			spoilt := wrongBit(r, bits, leadSize, len(bits)-tailSize, "the frame")
			// An error that changes the stuffing passes the FCS once in 65,536 times.
			if len(link.NewDeframer().PushBits(spoilt.frame)) == 0 {
				return []judgedFrame{spoilt}
			}
		}
	}
	return linkSubject(linkLayer{
		format:     format,
		usualSize:  64,
		inverted:   Accept,
		spoil:      spoil,
		spareBytes: func([]byte) int { return tailSize },
	})
}
