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
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/uosat"
)

// A recipe is how the vectors of version 1 are made for one of the five
// satellites, beyond what its value says. The vectors must never change, so
// neither may a recipe.
type recipe func(*subject)

func recipeFor(format satcodec.Format) recipe {
	switch format {
	case aistech.Format:
		return func(s *subject) { s.specimens, s.inspect, s.damage = aistechSpecimens, inspectAistech, damageAistech }
	case eseo.Format:
		return func(s *subject) { s.specimens, s.damage = eseoSpecimens, damageESEO }
	case origami.Format:
		return func(s *subject) { s.damage = func(_ *random, frame []byte) []damage { return leftover(frame, Reject) } }
	case painani.Format:
		return func(s *subject) { s.specimens, s.inspect, s.damage = painaniSpecimens, inspectPainani, damagePainani }
	case uosat.Format:
		return func(s *subject) { s.specimens, s.damage, s.cut = uosatSpecimens, damageUoSAT, cutUoSAT }
	}
	return nil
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
		specimenOf(frame(&aistech.OBC{SoftwareVersion: padded([]byte(version), 32)}), "whose version is padded to 32 bytes"),
		specimenOf(frame(new(aistech.EPS)), ""), specimenOf(frame(new(aistech.TTC)), ""), specimenOf(frame(new(aistech.AOCS)), ""),
		specimenOf(frame(new(aistech.Temperatures)), ""), specimenOf(frame(new(aistech.TimePacket)), ""),
		realisticOnly(specimenOf(lume, "of LUME-1")),
		realisticOnly(specimenOf(frame(&aistech.UnknownBeacon{ID: 11, Data: r.fill(make([]byte, 40))}), "")),
		realisticOnly(specimenOf(frame(&aistech.UnknownPacket{Data: r.fill(make([]byte, 20))}), "")),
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

func sumAistech(b []byte) []byte {
	checksum.PutISO(b[aistechPacket : len(b)-aistechTrailer])
	checksum.PutISO(b[aistechTM:])
	return b
}

func damageAistech(r *random, frame []byte) []damage {
	n := len(frame)
	pec := flipped(r, frame, n-aistechPEC, n-aistechTrailer, "the PEC, under a sound frame error control")
	checksum.PutISO(pec.frame[aistechTM:])
	all := append(leftover(frame, Reject), pec,
		flipped(r, frame, n-2, n, "the frame error control"), flipped(r, frame, aistechData, n-aistechPEC, "the packet"),
		damage{WrongLength, Reject, "the packet's length field is off by one, under sound checksums", sumAistech(edited(frame, aistechLength+1, 1))})
	if f := sound(aistech.Decode(frame)); f.Type() != "OBC" && f.Type() != "TimePacket" {
		short := aistech.Satellite().Seal(slices.Concat(frame[:n-aistechPEC-1], frame[n-aistechPEC:]))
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
		specimenOf(eseo.NewFrame(eseo.ScienceType), ""), realisticOnly(specimenOf(eseo.NewFrame(eseo.ScienceTypeAlt), "of type 31")),
		realisticOnly(specimenOf(eseo.NewFrame(eseo.DebugType), "")), realisticOnly(specimenOf(eseo.NewFrame(0), "")),
		realisticOnly(specimenOf(fitter(7, strings.Repeat("0123456789", 20)), "with a message of 200 bytes")),
		realisticOnly(specimenOf(fitter(13, "\"quoted\", \\ <b> %s\r\n\x1b[2J"), "with control characters")),
	}
	for t := eseo.FrameType(4); t <= eseo.CycleFrames; t++ {
		all = append(all, realisticOnly(specimenOf(eseo.NewFrame(t), fmt.Sprint("of type ", t))))
	}
	return all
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
		s.realisticOnly = s.typeName == "Echo" || s.typeName == "Unknown"
		all = append(all, s)
	}
	stored, navigation, orbit := new(painani.IntermediateTelemetry), new(painani.Navigation), new(painani.Orbit)
	stored.SetEmpty()
	navigation.Samples[3].SetEmpty()
	orbit.Samples[4].SetEmpty()
	return append(all, omitting(specimenOf(stored, "that is empty")), omitting(specimenOf(navigation, "with an empty sample")),
		omitting(specimenOf(orbit, "with an empty sample")), realisticOnly(specimenOf(&painani.Orbit{Form: painani.Overstated}, "marked as 101 bytes")))
}

// viewOfPainani knows that a date's bytes are among the readings only if they are no date.
func viewOfPainani(m satcodec.Message) view {
	v := viewOf(m)
	if slices.ContainsFunc(v.readings, func(r satcodec.Reading) bool { return r.Name == "Date.Day" }) {
		v.firstDoubt = "a date is not one"
	}
	return v
}

func inspectPainani(typeName string, b []byte) (view, error) {
	first, err := painani.Decode(b)
	if err == nil && (typeName == "" || first.Type() == typeName) {
		return viewOfPainani(first), nil
	}
	for _, m := range painani.Messages() {
		if m.Type() == typeName && m.(encoding.BinaryUnmarshaler).UnmarshalBinary(b) == nil {
			v := viewOfPainani(m)
			v.doubt = "it is known for what it is only by the command that was sent"
			return v, nil
		}
	}
	return view{}, err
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
		packet("", rotated(0)), realisticOnly(packet("whose cells start mid-cycle", rotated(4))), realisticOnly(packet("whose two zeros wrap around", rotated(1))),
		realisticOnly(packet("with an item of undefined type", func(items []uosat.Item) []uosat.Item {
			return slices.Insert(items, 3, uosat.Item{Type: 7, Value: 0x123})
		})),
		omitting(packet("that skips channel 2", func(items []uosat.Item) []uosat.Item {
			items[3] = uosat.Item{Type: uosat.SetChannel, Value: 3}
			return items
		})),
	}
}

func damageUoSAT(r *random, frame []byte) []damage {
	n := len(frame)
	return append(leftover(frame, Reject), flipped(r, frame, n-2, n, "the CRC"), flipped(r, frame, 0, n-2, "the packet"),
		damage{WrongLength, Reject, "half an item, under a sound CRC", binary.BigEndian.AppendUint16(slices.Clone(frame[:n-3]), checksum.XMODEM(frame[:n-3]))},
		damage{Malformed, Reject, "the first item sets no channel, under a sound CRC", uosat.Satellite().Seal(edited(frame, 5, 0x20))})
}

// A packet has no length field, so one cut in 65,536 leaves a sound one.
func cutUoSAT(frame []byte, n int) Verdict {
	if checksum.XMODEM(frame[:n]) == 0 {
		return ""
	}
	return Reject
}
