package codectest

import (
	"bytes"
	"fmt"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/transfer"
)

// The flags that give a TM frame its structure, and the bytes that they lie in.
const (
	tmOCFFlagAt       = 1
	tmOCFFlag         = 0x01
	tmSecondaryFlagAt = 4
	tmSecondaryFlag   = 0x80
)

// tmPacketSegments is the segment length ID of a frame with packets.
const tmPacketSegments = 3

// A tmLayer is the TM frames of one link.
type tmLayer struct {
	downlink
	codec tm.Codec
}

func tmSubject(codec tm.Codec) (*subject, error) {
	l := tmLayer{codec: codec}
	l.size = codec.FrameSize
	l.fecf = fecf(codec.FECF)
	l.overhead = tm.HeaderSize + ccsds.OCFSize + l.fecf.size()
	l.isValid = func(frame []byte) bool { return codec.Unmarshal(frame, new(tm.Frame)) == nil }
	if err := l.validate("TM.FrameSize"); err != nil {
		return nil, err
	}
	return &subject{
		format:    tm.Format,
		templates: l.templates,
		inspect:   l.inspect,
		seal:      l.seal,
		damage:    l.damage,
		cut:       l.cut,
		tailoring: &tailoring{
			assumed: fmt.Sprintf("TM frames %s, %s", l.describeSize(), withOrWithout(l.fecf, "FECF")),
			flags:   "-fecf and -frame-size",
			option:  "Suite.TM",
			moves:   []string{"Data", "OCF", "CLCW.Report"},
		},
	}, nil
}

func (l tmLayer) templates(*random) []template {
	frame := func(typeName, variant string, f tm.Frame, dataSize int) template {
		f.Data = make([]byte, dataSize)
		return template{typeName: typeName, variant: variant, content: ignoreError(l.codec.Encode(&f))}
	}
	clcw := []byte(blankCLCW)
	packets := func(variant string, zoneSize int) template {
		return frame("Packets", variant, tm.Frame{OCF: clcw}, zoneSize)
	}
	idle := tm.Header{SegmentLength: tmPacketSegments, FirstHeader: ccsds.OnlyIdleData}
	zoneSize := l.zoneSize()
	all := []template{
		packets("", zoneSize),
		omitting(frame("Packets", "with no OCF", tm.Frame{}, zoneSize+ccsds.OCFSize)),
		omitting(frame("Packets", "with another report than a CLCW", tm.Frame{OCF: []byte(otherReport)}, zoneSize)),
		realisticOnly(frame("Idle", "", tm.Frame{Header: idle, OCF: clcw}, zoneSize)),
		realisticOnly(frame("Private", "", tm.Frame{Header: tm.Header{Sync: true}, OCF: clcw}, zoneSize)),
	}
	for _, size := range []int{2, 1 + tm.MaxSecondary} {
		f := tm.Frame{Header: tm.Header{SecondaryHeader: true}, Secondary: make([]byte, size-1), OCF: clcw}
		rest := zoneSize - transfer.If(l.size != 0, size)
		if rest > 0 {
			all = append(all, realisticOnly(frame("Packets", "with a secondary header of "+fault.Bytes(size), f, rest)))
		}
	}
	return append(all, l.otherSizes(packets)...)
}

func (l tmLayer) inspect(_ string, content []byte) (view, error) {
	f, err := l.codec.Decode(content)
	if err != nil {
		return view{}, err
	}
	b := newViewBuilder("Packets", content)
	b.skip(2) // the version
	b.number("Header.Spacecraft", 10)
	addChannel(b, b.number, 3)
	b.skip(1) // the OCF flag
	b.number("Header.MasterCount", 8)
	b.number("Header.Count", 8)
	b.fixed("Header.SecondaryHeader", 1)
	b.fixed("Header.Sync", 1)
	addTMPacketStatus(b, f)
	if f.Header.SecondaryHeader {
		b.skip(8) // its version and length
		b.payload("Secondary", len(f.Secondary))
		if len(f.Secondary) == 0 {
			b.doubt = "its secondary header is empty"
		}
	}
	b.payload("Data", len(f.Data))
	addOCF(b, f.OCF)
	return b.view, nil
}

// addTMPacketStatus adds the header's last 14 bits, which mean something only with packets.
func addTMPacketStatus(b *viewBuilder, f *tm.Frame) {
	if f.Header.Sync {
		b.typeName = "Private"
		b.doubt = "its data is the mission's own"
		b.skip(14)
		return
	}
	b.usually("Header.PacketOrder", 1, 0, 0)
	b.usually("Header.SegmentLength", 2, tmPacketSegments, tmPacketSegments)
	addPointer(b, "Header.FirstHeader", f.Header.FirstHeader, len(f.Data))
	if f.Header.PacketOrder || f.Header.SegmentLength != tmPacketSegments {
		b.doubt = "packets ask for an order flag of 0 and a segment length ID of 3"
	}
}

func (l tmLayer) seal(content []byte) []byte {
	header := padded(content, tm.HeaderSize)
	hasOCF := header[tmOCFFlagAt]&tmOCFFlag != 0
	hasSecondary := header[tmSecondaryFlagAt]&tmSecondaryFlag != 0
	least := tm.HeaderSize + transfer.If(hasSecondary, 1) + transfer.If(hasOCF, ccsds.OCFSize) + l.fecf.size()

	frame := l.resize(content, least)
	frame[0] &^= frameVersionBits
	if hasSecondary {
		claimed := int(frame[tm.HeaderSize] &^ frameVersionBits)
		frame[tm.HeaderSize] = byte(min(claimed, len(frame)-least))
	}
	return l.fecf.repair(frame)
}

func (l tmLayer) damage(r *random, frame []byte) []judgedFrame {
	withSecondary := func(firstByte byte) []byte {
		spoilt := bytes.Clone(frame)
		spoilt[tmSecondaryFlagAt] |= tmSecondaryFlag
		spoilt[tm.HeaderSize] = firstByte
		return spoilt
	}
	return l.spoil(r, frame, tm.HeaderSize,
		l.fecf.reject(WrongVersion, "the version is 1, as in AOS", flipBits(frame, 0, frameVersion1)),
		l.fecf.reject(Malformed, "the secondary header's version is 1", withSecondary(frameVersion1|1)),
		l.fecf.reject(WrongLength, "the secondary header is longer than the frame allows", withSecondary(tm.MaxSecondary)),
	)
}
