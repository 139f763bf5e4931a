package codectest

import (
	"bytes"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/internal/fault"
)

// FormatCLTU names the vectors of CLTUs. Each holds one TC frame.
const FormatCLTU satcodec.Format = "cltu"

// The sizes of a CLTU's parts, in bytes.
const (
	cltuStartSize = 2
	cltuBlockData = 7
	cltuBlockSize = cltuBlockData + 1
	cltuTailSize  = 8
)

// A cltuLayer is the CLTUs of one mission. Its content is the data of the blocks: a frame, and the fill.
type cltuLayer struct {
	cltu   tc.CLTU
	frames tcLayer
}

func cltuSubject(cltu tc.CLTU, frames tc.Codec) *subject {
	l := cltuLayer{cltu: cltu, frames: newTCLayer(frames)}
	return &subject{
		format:    FormatCLTU,
		templates: l.templates,
		inspect:   l.inspect,
		seal:      l.seal,
		fit:       l.fit,
		open:      l.open,
		damage:    l.damage,
		cut:       cutCLTU,
		tailoring: &tailoring{
			assumed: fmt.Sprintf("CLTUs %s, of %s", withOrWithout(cltu.Randomized, "randomizer"), l.frames.describe()),
			flags:   "-randomize, -fecf and -segment-header",
			option:  "Suite.CLTU and Suite.TC",
			moves:   []string{"Data", "Frame"},
		},
	}
}

func (l cltuLayer) templates(*random) []template {
	const usualSize = 3 * cltuBlockData
	frame := func(variant string, size int) template {
		return template{typeName: "Frame", variant: variant, content: l.frames.blank(false, size)}
	}
	all := []template{frame("", usualSize)}
	for fill := 1; fill < cltuBlockData; fill++ {
		all = append(all, realisticOnly(frame("with "+fault.Bytes(fill)+" of fill", usualSize-fill)))
	}
	return append(all, realisticOnly(frame("of 1,024 bytes", tc.MaxFrameSize)))
}

// firstTCFrame returns the frame that some data starts with, or all the data if it starts with none.
func firstTCFrame(data []byte) []byte {
	frames, _ := tc.CutFrames(data) // what follows the first does not matter
	if len(frames) == 0 {
		return data
	}
	return frames[0]
}

// inspect gives the frame's fields to be varied, but not their readings, which are for the layer above.
func (l cltuLayer) inspect(_ string, content []byte) (view, error) {
	b := newViewBuilder("Frame", content)
	b.bytes("Data", content)
	frame := firstTCFrame(content)
	inner, err := l.frames.inspect("", frame)
	if err != nil {
		b.doubt = "it holds no valid TC frame"
	} else {
		b.bytes("Frame", frame)
		b.fields = inner.fields
		b.doubt = inner.doubt
	}
	return b.view, nil
}

func (l cltuLayer) seal(content []byte) []byte {
	return ignoreError(l.cltu.Encode(l.frames.seal(firstTCFrame(content))))
}

func (l cltuLayer) fit(content []byte) []byte { return ignoreError(l.open(l.seal(content))) }

// open corrects what it can, since any decoder may.
func (l cltuLayer) open(unit []byte) ([]byte, error) {
	data, _, err := tc.CLTU{Randomized: l.cltu.Randomized, Correct: true}.Decode(unit)
	return data, err
}

func (l cltuLayer) damage(r *random, unit []byte) []judgedFrame {
	const (
		dataBits  = 8 * cltuBlockData
		checkBits = 7
		fillerBit = dataBits + checkBits
	)
	blocks := (len(unit) - cltuStartSize - cltuTailSize) / cltuBlockSize
	wrongInBlock := func(verdict Verdict, kind Case, what string, places ...int) judgedFrame {
		block := r.below(blocks)
		spoilt := flipPlaces(unit, cltuStartSize+block*cltuBlockSize, places)
		return judge(verdict, kind, fmt.Sprintf("%s wrong in block %d", what, block+1), spoilt)
	}
	onOneBit := Either
	if l.cltu.Correct {
		onOneBit = Accept
	}
	noStart := bytes.Clone(unit)
	copy(noStart, "\x55\x55")
	twoCheckBits := []int{dataBits, dataBits + checkBits - 1}
	return append(leftovers(unit, Either), // alternating bits lie between CLTUs
		wrongInBlock(onOneBit, Correctable, "a bit of data is", r.below(dataBits)),
		wrongInBlock(onOneBit, Correctable, "a check bit is", dataBits+r.below(checkBits)),
		wrongInBlock(Either, Correctable, "the filler bit is", fillerBit),
		wrongInBlock(Reject, Uncorrectable, "two bits are", r.pick(2, dataBits+checkBits)...),
		judge(Reject, Malformed, "alternating bits stand in place of the start sequence", noStart),
		// The frame is whole, so that its own check word cannot stand in for the code.
		wrongInBlock(Reject, Uncorrectable, "two check bits are", twoCheckBits...),
	)
}

func cutCLTU(unit []byte, n int) Verdict {
	if n >= len(unit)-cltuTailSize {
		return Either // every block has come
	}
	return Reject
}
