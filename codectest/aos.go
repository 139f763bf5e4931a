package codectest

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/transfer"
)

const (
	aosHeaderCheckSize = 2
	aosPointerSize     = 2 // with the 5 spare bits before it
)

// An aosLayer is the AOS frames of one link. Their data fields are M_PDUs.
type aosLayer struct {
	downlink
	codec            aos.Codec
	insertAt, dataAt int
	ocfSize          int
}

func aosSubject(codec aos.Codec) (*subject, error) {
	l := aosLayer{codec: codec, ocfSize: transfer.If(codec.OCF, ccsds.OCFSize)}
	l.size = codec.FrameSize
	l.fecf = fecf(codec.FECF)
	l.insertAt = aos.HeaderSize + transfer.If(codec.HeaderCheck, aosHeaderCheckSize)
	l.dataAt = l.insertAt + codec.InsertSize
	l.overhead = l.dataAt + aosPointerSize + l.ocfSize + l.fecf.size()
	l.isValid = func(frame []byte) bool { return codec.Unmarshal(frame, new(aos.Frame)) == nil }

	mostInsert := transfer.MaxFrameSize - 1 - (l.overhead - codec.InsertSize)
	if codec.InsertSize < 0 || codec.InsertSize > mostInsert {
		return nil, layer.Range("AOS.InsertSize", fault.None, int64(codec.InsertSize), 0, int64(mostInsert))
	}
	if err := l.validate("AOS.FrameSize"); err != nil {
		return nil, err
	}
	return &subject{
		format:    aos.Format,
		templates: l.templates,
		inspect:   l.inspect,
		seal:      l.seal,
		damage:    l.damage,
		cut:       l.cut,
		tailoring: l.tailoring(),
	}, nil
}

func (l aosLayer) tailoring() *tailoring {
	parts := []string{
		withOrWithout(l.fecf, "FECF"),
		withOrWithout(l.codec.OCF, "OCF"),
		withOrWithout(l.codec.HeaderCheck, "header check"),
		"and with an insert zone of " + fault.Bytes(l.codec.InsertSize),
	}
	return &tailoring{
		assumed: fmt.Sprintf("AOS frames %s, %s", l.describeSize(), strings.Join(parts, ", ")),
		flags:   "-fecf, -ocf, -frame-size, -header-check and -insert-size",
		option:  "Suite.AOS",
		moves:   []string{"Insert", "Data", "FirstHeader", "PacketZone", "OCF", "CLCW.Report"},
	}
}

func (l aosLayer) templates(*random) []template {
	blank := func(zoneSize int) *aos.Frame {
		return &aos.Frame{
			Insert: make([]byte, l.codec.InsertSize),
			Data:   make([]byte, aosPointerSize+zoneSize),
			OCF:    []byte(blankCLCW[:l.ocfSize]),
		}
	}
	frame := func(typeName, variant string, f *aos.Frame) template {
		return template{typeName: typeName, variant: variant, content: ignoreError(l.codec.Encode(f))}
	}
	packets := func(variant string, zoneSize int) template { return frame("Packets", variant, blank(zoneSize)) }

	cycled := blank(l.zoneSize())
	cycled.Header.CycleUsed = true
	idleChannel := blank(l.zoneSize())
	idleChannel.Header.Channel = aos.IdleChannel
	idlePointer := blank(l.zoneSize())
	binary.BigEndian.PutUint16(idlePointer.Data, ccsds.OnlyIdleData)
	all := []template{
		packets("", l.zoneSize()),
		frame("Packets", "with a count cycle", cycled),
		realisticOnly(frame("Idle", "by its channel", idleChannel)),
		realisticOnly(frame("Idle", "by its pointer", idlePointer)),
	}
	if l.codec.OCF {
		other := blank(l.zoneSize())
		other.OCF = []byte(otherReport)
		all = append(all, omitting(frame("Packets", "with another report than a CLCW", other)))
	}
	return append(all, l.otherSizes(packets)...)
}

func (l aosLayer) inspect(_ string, content []byte) (view, error) {
	f, err := l.codec.Decode(content)
	if err != nil {
		return view{}, err
	}
	corrected := ignoreError(l.codec.Encode(f))
	b := newViewBuilder("Packets", corrected)
	addAOSHeader(b, f.Header)
	b.skip(8 * (l.insertAt - aos.HeaderSize))
	if len(f.Insert) > 0 {
		b.payload("Insert", len(f.Insert))
	}
	addAOSData(b, f)
	addOCF(b, f.OCF)
	return b.view, nil
}

func addAOSHeader(b *viewBuilder, h aos.Header) {
	b.skip(2) // the version
	b.number("Header.Spacecraft", 8)
	if h.Channel == aos.IdleChannel {
		b.typeName = "Idle"
		b.doubt = "it is idle"
		addChannel(b, b.fixed, 6)
	} else {
		addChannel(b, func(name string, bits int) { b.usually(name, bits, 0, aos.IdleChannel-1) }, 6)
	}
	b.number("Header.Count", 24)
	b.number("Header.Replay", 1)
	b.fixed("Header.CycleUsed", 1)
	b.skip(2)
	if h.CycleUsed {
		b.number("Header.Cycle", 4)
	} else {
		b.fixed("Header.Cycle", 4)
	}
	if h.Spare != 0 || !h.CycleUsed && h.Cycle != 0 {
		b.doubt = spareBitsSet
	}
}

// addAOSData adds the data field, and its parts if it is an M_PDU.
func addAOSData(b *viewBuilder, f *aos.Frame) {
	pointer, zone, err := f.PacketZone()
	if err != nil {
		b.doubt = "it has no room for a pointer"
	}
	if err != nil || f.Header.Channel == aos.IdleChannel {
		b.payload("Data", len(f.Data))
		return
	}
	b.bytes("Data", f.Data)
	b.skip(5)
	addPointer(b, "FirstHeader", pointer, len(zone))
	b.payload("PacketZone", len(zone))
	if binary.BigEndian.Uint16(f.Data) != pointer {
		b.doubt = spareBitsSet
	}
}

func (l aosLayer) seal(content []byte) []byte {
	frame := l.resize(content, l.overhead-aosPointerSize)
	frame[0] = frame[0]&^frameVersionBits | frameVersion1
	fecfAt := len(frame) - l.fecf.size()
	ocfAt := fecfAt - l.ocfSize
	return ignoreError(l.codec.Encode(&aos.Frame{
		Header: ignoreError(aos.DecodeHeader(frame)),
		Insert: frame[l.insertAt:l.dataAt],
		Data:   frame[l.dataAt:ocfAt],
		OCF:    frame[ocfAt:fecfAt],
	}))
}

func (l aosLayer) damage(r *random, frame []byte) []judgedFrame {
	if !l.codec.HeaderCheck {
		wrongVersion := l.fecf.reject(WrongVersion, "the version is 0, as in TM", flipBits(frame, 0, frameVersion1))
		return l.spoil(r, frame, aos.HeaderSize, wrongVersion)
	}
	const identifierBits = 16 // the count that follows is not covered
	spoilt := l.fecf.repair(flipPlaces(frame, 0, r.pick(1, identifierBits)))
	correctable := judge(Either, Correctable, "a bit is wrong under the header check alone", spoilt)
	return l.spoil(r, frame, aos.HeaderSize, correctable)
}
