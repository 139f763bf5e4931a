package codectest

import (
	"encoding/binary"
	"fmt"

	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/internal/transfer"
)

const (
	tcControlFlag = 0x10 // in the first byte
	tcLengthAt    = 2    // the length is the low 10 bits of the two bytes there
	tcLengthBits  = tc.MaxFrameSize - 1
)

// A tcLayer is the TC frames of one channel.
type tcLayer struct {
	codec tc.Codec
	fecf  fecf
}

func newTCLayer(codec tc.Codec) tcLayer { return tcLayer{codec: codec, fecf: fecf(codec.FECF)} }

func tcSubject(codec tc.Codec) *subject {
	l := newTCLayer(codec)
	return &subject{
		format:    tc.Format,
		templates: l.templates,
		inspect:   l.inspect,
		seal:      l.seal,
		damage:    l.damage,
		tailoring: &tailoring{
			assumed: l.describe(),
			flags:   "-fecf and -segment-header",
			option:  "Suite.TC",
			moves:   []string{"Data"},
		},
	}
}

func (l tcLayer) describe() string {
	return fmt.Sprintf("TC frames %s and %s", withOrWithout(l.fecf, "FECF"), withOrWithout(l.codec.Segments, "segment header"))
}

// overhead returns the number of a frame's bytes that are not its data.
func (l tcLayer) overhead(isControl bool) int {
	return tc.HeaderSize + transfer.If(l.codec.Segments && !isControl, 1) + l.fecf.size()
}

// blank returns a frame of data, of size bytes in all.
func (l tcLayer) blank(bypass bool, size int) []byte {
	f := &tc.Frame{Header: tc.Header{Bypass: bypass}, Data: make([]byte, size-l.overhead(false))}
	return ignoreError(l.codec.Encode(f))
}

func (l tcLayer) templates(*random) []template {
	const usualSize = 24
	control := func(variant string, f *tc.Frame) template {
		return realisticOnly(template{typeName: "BC", variant: variant, content: ignoreError(l.codec.Encode(f))})
	}
	return []template{
		{typeName: "AD", content: l.blank(false, usualSize)},
		{typeName: "BD", content: l.blank(true, usualSize)},
		control("Unlock", tc.NewUnlock(0, 0)),
		control("Set V(R)", tc.NewSetVR(0, 0, 0xA5)),
		realisticOnly(template{typeName: "AD", variant: "with 1 byte of data", content: l.blank(false, l.overhead(false)+1)}),
		realisticOnly(template{typeName: "AD", variant: "of 257 bytes", content: l.blank(false, 257)}),
		realisticOnly(template{typeName: "AD", variant: "of 1,024 bytes", content: l.blank(false, tc.MaxFrameSize)}),
	}
}

func (l tcLayer) inspect(_ string, content []byte) (view, error) {
	f, err := l.codec.Decode(content)
	if err != nil {
		return view{}, err
	}
	b := newViewBuilder(tcTypeOf(f.Header), content)
	b.skip(2) // the version
	b.fixed("Header.Bypass", 1)
	b.fixed("Header.Control", 1)
	b.skip(2)
	b.number("Header.Spacecraft", 10)
	b.number("Header.Channel", 6)
	b.skip(10) // the length
	b.number("Header.Sequence", 8)
	b.doubt = tcDoubt(f)
	if f.Header.Control {
		b.bytes("Data", f.Data) // it is a command, and is not varied
		return b.view, nil
	}
	if l.codec.Segments {
		b.number("Segment.Flags", 2)
		b.number("Segment.MAP", 6)
	}
	b.payload("Data", len(f.Data))
	return b.view, nil
}

func tcTypeOf(h tc.Header) string {
	switch {
	case h.Control:
		return "BC"
	case h.Bypass:
		return "BD"
	}
	return "AD"
}

// tcDoubt says why a decoder may refuse a sound frame, if it may.
func tcDoubt(f *tc.Frame) string {
	isUnlock := string(f.Data) == "\x00"
	isSetVR := len(f.Data) == 3 && string(f.Data[:2]) == "\x82\x00"
	switch {
	case f.Header.Spare != 0:
		return spareBitsSet
	case len(f.Data) == 0:
		return "it carries nothing"
	case f.Header.Control && !f.Header.Bypass:
		return "the standard has no type AC"
	case f.Header.Control && !isUnlock && !isSetVR:
		return "the standard has no such control command"
	}
	return ""
}

// withTCLength returns a copy of frame whose length field gives its size.
func withTCLength(frame []byte) []byte {
	frame = padded(frame, tc.HeaderSize)
	channel := binary.BigEndian.Uint16(frame[tcLengthAt:]) &^ tcLengthBits
	binary.BigEndian.PutUint16(frame[tcLengthAt:], channel|uint16(len(frame)-1))
	return frame
}

func (l tcLayer) seal(content []byte) []byte {
	isControl := len(content) > 0 && content[0]&tcControlFlag != 0
	frame := withTCLength(resized(content, l.overhead(isControl), tc.MaxFrameSize))
	frame[0] &^= frameVersionBits
	return l.fecf.repair(frame)
}

func (l tcLayer) damage(r *random, frame []byte) []judgedFrame {
	all := leftovers(frame, Either) // they may be a CLTU's fill
	all = append(all, l.fecf.damage(r, frame, tc.HeaderSize)...)
	all = append(all,
		l.fecf.reject(WrongLength, "the length field claims 512 bytes more", flipBits(frame, tcLengthAt, 512>>8)),
		l.fecf.reject(WrongVersion, "the version is 1", flipBits(frame, 0, frameVersion1)),
	)
	if l.codec.Segments {
		short := withTCLength(frame[:tc.HeaderSize+l.fecf.size()])
		all = append(all, l.fecf.reject(MissingHeader, "the frame has no room for its segment header", short))
	}
	return all
}
