package codectest

import (
	"encoding"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/uosat"
)

func satellites() []subject {
	return []subject{
		{format: aistech.Format, specimens: aistechSpecimens, inspect: inspectAistech, seal: sealAistech, damage: damageAistech},
		{format: eseo.Format, specimens: eseoSpecimens, inspect: inspectWith(eseo.Decode), seal: sealESEO, damage: damageESEO},
		{
			format: origami.Format, inspect: inspectWith(origami.Decode),
			specimens: func(*random) []specimen { return []specimen{specimenOf(origami.NewBeacon(), "")} },
			seal:      func(b []byte) []byte { return resized(b, 23, 23) },
			damage:    func(_ *random, frame []byte) []damage { return leftover(frame, Reject) },
		},
		{format: painani.Format, specimens: painaniSpecimens, inspect: inspectPainani, seal: sealPainani, damage: damagePainani},
		{format: uosat.Format, specimens: uosatSpecimens, inspect: inspectWith(uosat.Decode), seal: sealUoSAT, damage: damageUoSAT, cut: cutUoSAT},
	}
}

func specimenOf(m satcodec.Message, variant string) specimen {
	return specimen{typeName: m.Type(), variant: variant, content: sound(m.AppendBinary(nil))}
}

func brief(s specimen) specimen {
	s.brief = true
	return s
}

func omitting(s specimen) specimen {
	s.omits = true
	return brief(s)
}

func viewOf(m satcodec.Message) view {
	v := view{typeName: m.Type(), fields: m.Fields(), readings: m.AppendReadings(nil)}
	if strings.HasPrefix(v.typeName, "Unknown") || v.typeName == "Debug" {
		v.doubt = "the data sheet does not define its content"
	}
	return v
}

func inspectWith[M satcodec.Message](decode func([]byte) (M, error)) func(string, []byte) (view, error) {
	return func(_ string, b []byte) (view, error) {
		m, err := decode(b)
		if err != nil {
			return view{}, err
		}
		return viewOf(m), nil
	}
}

func someTime(r *random) time.Time { return time.UnixMilli(r.between(1.55e12, 1.78e12)) }

// Where an Aistechsat-2 frame keeps what is repaired: from its start, and from its end.
const (
	aistechTM, aistechPacket, aistechLength, aistechData = 4, 9, 13, 15
	aistechPEC, aistechTrailer                           = 8, 6
)

func aistechSpecimens(r *random) []specimen {
	frame := func(b aistech.Beacon) *aistech.Frame {
		f := aistech.NewFrame(b)
		f.TM.Counter, f.Packet.SequenceCount = uint8(r.next()), uint16(r.below(1<<14))
		if _, timeless := b.(*aistech.UnknownPacket); !timeless {
			_ = f.SetTime(someTime(r)) // within its range
		}
		return f
	}
	const version = "v3.1.4-avr32-20190102-0304\x00"
	lume := frame(new(aistech.EPS))
	lume.TM.SpacecraftID = aistech.LUME1
	return []specimen{
		specimenOf(frame(&aistech.OBC{SoftwareVersion: satcodec.Text(version)}), "whose version ends at its NUL"),
		specimenOf(frame(&aistech.OBC{SoftwareVersion: resized([]byte(version), 32, 32)}), "whose version is padded to 32 bytes"),
		specimenOf(frame(new(aistech.EPS)), ""), specimenOf(frame(new(aistech.TTC)), ""), specimenOf(frame(new(aistech.AOCS)), ""),
		specimenOf(frame(new(aistech.Temperatures)), ""), specimenOf(frame(new(aistech.TimePacket)), ""),
		brief(specimenOf(lume, "of LUME-1")),
		brief(specimenOf(frame(&aistech.UnknownBeacon{ID: 11, Data: r.fill(make([]byte, 40))}), "")),
		brief(specimenOf(frame(&aistech.UnknownPacket{Data: r.fill(make([]byte, 20))}), "")),
	}
}

func inspectAistech(_ string, b []byte) (view, error) {
	f, err := aistech.Decode(b)
	if err != nil {
		return view{}, err
	}
	v := viewOf(f)
	if f.TM.SpacecraftID != aistech.Aistechsat2 {
		v.doubt = "it is another spacecraft's"
	} else if f.Millisecond >= 86_400_000 {
		v.doubt = "no day has so many milliseconds"
	}
	return v, nil
}

func sealAistech(b []byte) []byte {
	b = resized(b, aistechData+aistechPEC, aistechData+ccsds.MaxData+aistechTrailer)
	binary.BigEndian.PutUint16(b[aistechLength:], uint16(len(b)-aistechData-aistechTrailer-1))
	return sumAistech(b)
}

func sumAistech(b []byte) []byte {
	putISO(b[:len(b)-aistechTrailer], aistechPacket)
	return putISO(b, aistechTM)
}

// putISO sets the check word that ends b, and covers it from an offset on.
func putISO(b []byte, from int) []byte {
	binary.BigEndian.PutUint16(b[len(b)-2:], checksum.ISO(b[from:len(b)-2]))
	return b
}

func damageAistech(r *random, frame []byte) []damage {
	n := len(frame)
	pec := flipped(r, frame, n-aistechPEC, n-aistechTrailer, "the PEC, under a sound frame error control")
	putISO(pec.frame, aistechTM)
	all := append(leftover(frame, Reject), pec,
		flipped(r, frame, n-2, n, "the frame error control"), flipped(r, frame, aistechData, n-aistechPEC, "the packet"),
		damage{WrongLength, Reject, "the packet's length field is off by one, under sound checksums", sumAistech(edited(frame, aistechLength+1, 1))})
	if f := sound(aistech.Decode(frame)); f.Type() != "OBC" && f.Type() != "TimePacket" {
		short := sealAistech(slices.Concat(frame[:n-aistechPEC-1], frame[n-aistechPEC:]))
		all = append(all, damage{WrongLength, Reject, "the beacon lacks its last byte, in a sound packet", short})
	}
	return all
}

func eseoSpecimens(*random) []specimen {
	fitter := func(t eseo.FrameType, text string) *eseo.Frame {
		f := eseo.NewFrame(t)
		f.Payload = &eseo.Fitter{Message: satcodec.Text(text)}
		return f
	}
	all := []specimen{
		specimenOf(fitter(1, "Greetings from ESEO"), ""), specimenOf(eseo.NewFrame(3), ""), specimenOf(eseo.NewFrame(2), ""),
		specimenOf(eseo.NewFrame(eseo.ScienceType), ""), brief(specimenOf(eseo.NewFrame(eseo.ScienceTypeAlt), "of type 31")),
		brief(specimenOf(eseo.NewFrame(eseo.DebugType), "")), brief(specimenOf(eseo.NewFrame(0), "")),
		brief(specimenOf(fitter(7, strings.Repeat("0123456789", 20)), "with a message of 200 bytes")),
		brief(specimenOf(fitter(13, "\"quoted\", \\ <b> %s\r\n\x1b[2J"), "with control characters")),
	}
	for t := eseo.FrameType(4); t <= eseo.CycleFrames; t++ {
		all = append(all, brief(specimenOf(eseo.NewFrame(t), fmt.Sprint("of type ", t))))
	}
	return all
}

func sealESEO(b []byte) []byte {
	b = resized(b, eseo.FrameSize, eseo.FrameSize)
	b[0], b[1] = b[0]|0xC0, b[1]&3|0x04 // the satellite ID
	return b
}

func damageESEO(_ *random, frame []byte) []damage {
	return append(leftover(frame, Reject),
		damage{Malformed, Reject, "the satellite ID is 2", edited(frame, 0, 0x40)},
		damage{Malformed, Reject, "the satellite ID is 11", edited(frame, 1, 0x0C)})
}

// An orbit frame that is padded to 101 bytes is left out: only the command that
// was sent tells it from navigation samples.
func painaniSpecimens(*random) (all []specimen) {
	for _, m := range painani.Messages() {
		s := specimenOf(m, "")
		s.brief = s.typeName == "Echo" || s.typeName == "Unknown"
		all = append(all, s)
	}
	stored, navigation, orbit := new(painani.IntermediateTelemetry), new(painani.Navigation), new(painani.Orbit)
	stored.SetEmpty()
	navigation.Samples[3].SetEmpty()
	orbit.Samples[4].SetEmpty()
	return append(all, omitting(specimenOf(stored, "that is empty")), omitting(specimenOf(navigation, "with an empty sample")),
		omitting(specimenOf(orbit, "with an empty sample")), brief(specimenOf(&painani.Orbit{Form: painani.Overstated}, "marked as 101 bytes")))
}

func inspectPainani(typeName string, b []byte) (view, error) {
	first, err := painani.Decode(b)
	if err == nil && (typeName == "" || first.Type() == typeName) {
		return viewOf(first), nil
	}
	for _, m := range painani.Messages() {
		if m.Type() == typeName && m.(encoding.BinaryUnmarshaler).UnmarshalBinary(b) == nil {
			v := viewOf(m)
			v.doubt = "it is known for what it is only by the command that was sent"
			return v, nil
		}
	}
	return view{}, err
}

func sealPainani(b []byte) []byte {
	b = resized(b, 5, 255)
	if overstatedOrbit := len(b) == 95 && b[2] == 101; !overstatedOrbit {
		b[2] = byte(len(b))
	}
	b[0], b[1] = 'M', 'X'
	return sumPainani(b)
}

func sumPainani(b []byte) []byte { return checksum.AppendX25(b[:len(b)-2], 0) }

func damagePainani(r *random, frame []byte) []damage {
	n := len(frame)
	return append(leftover(frame, Reject), flipped(r, frame, n-2, n, "the CRC"), flipped(r, frame, 3, n-2, "the content"),
		damage{WrongLength, Reject, "the length byte is off by one, under a sound CRC", sumPainani(edited(frame, 2, 1))},
		damage{Malformed, Reject, "the header is MY, under a sound CRC", sumPainani(edited(frame, 1, 1))})
}

func uosatSpecimens(r *random) []specimen {
	packet := func(variant string, edit func([]uosat.Item) []uosat.Item) specimen {
		p := uosat.Messages()[0].(*uosat.Packet)
		p.Timestamp, p.Items = uint32(r.between(6.4e8, 9e8)), edit(p.Items)
		return specimenOf(p, variant)
	}
	const cycleAt, cycle = 1 + int(uosat.CellVoltage), 12
	rotated := func(by int) func([]uosat.Item) []uosat.Item {
		return func(items []uosat.Item) []uosat.Item {
			before := slices.Clone(items[cycleAt:])
			for i := range cycle {
				items[cycleAt+i].Value = before[(i+by)%cycle].Value
			}
			return items
		}
	}
	return []specimen{
		packet("", rotated(0)), brief(packet("whose cells start mid-cycle", rotated(4))), brief(packet("whose two zeros wrap around", rotated(1))),
		brief(packet("with an item of undefined type", func(items []uosat.Item) []uosat.Item {
			return slices.Insert(items, 3, uosat.Item{Type: 7, Value: 0x123})
		})),
		omitting(packet("that skips channel 2", func(items []uosat.Item) []uosat.Item {
			items[3] = uosat.Item{Type: uosat.SetChannel, Value: 3}
			return items
		})),
	}
}

func sealUoSAT(b []byte) []byte {
	b = resized(b[:len(b)&^1], 8, uosat.MaxSize)
	return binary.BigEndian.AppendUint16(b[:len(b)-2], checksum.XMODEM(b[:len(b)-2]))
}

func damageUoSAT(r *random, frame []byte) []damage {
	n := len(frame)
	return append(leftover(frame, Reject), flipped(r, frame, n-2, n, "the CRC"), flipped(r, frame, 0, n-2, "the packet"),
		damage{WrongLength, Reject, "half an item, under a sound CRC", binary.BigEndian.AppendUint16(slices.Clone(frame[:n-3]), checksum.XMODEM(frame[:n-3]))},
		damage{Malformed, Reject, "the first item sets no channel, under a sound CRC", sealUoSAT(edited(frame, 5, 0x20))})
}

// A packet has no length field, so one cut in 65,536 leaves a sound one.
func cutUoSAT(frame []byte, n int) Verdict {
	if checksum.XMODEM(frame[:n]) == 0 {
		return ""
	}
	return Reject
}
