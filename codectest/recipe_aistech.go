package codectest

import (
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/checksum"
)

// Where the parts of an Aistechsat-2 frame start.
const (
	aistechTMAt        = 4
	aistechPacketAt    = 9
	aistechLengthLowAt = aistechPacketAt + packetLengthAt + 1
	aistechDataAt      = aistechPacketAt + ccsds.HeaderSize
)

// The packet ends in its PEC. A trailer follows, which ends in the frame error control.
const (
	aistechChecksumSize = 2
	aistechTrailerSize  = 6
)

func aistechTemplates(r *random) []template {
	frame := func(b aistech.Beacon) *aistech.Frame {
		f := aistech.NewFrame(b)
		f.TM.Counter = uint8(r.next())
		f.Packet.SequenceCount = uint16(r.below(1 << 14))
		if _, timeless := b.(*aistech.UnknownPacket); !timeless {
			const from2019, to2026 = 1.55e12, 1.78e12
			_ = f.SetTime(time.UnixMilli(r.between(from2019, to2026))) // within its range
		}
		return f
	}
	beacon := func(b aistech.Beacon, variant string) template { return templateOf(frame(b), variant) }
	const version = "v3.1.4-avr32-20190102-0304\x00"
	lume := frame(new(aistech.EPS))
	lume.TM.SpacecraftID = aistech.LUME1
	return []template{
		beacon(&aistech.OBC{SoftwareVersion: satcodec.Text(version)}, "whose version ends at its NUL"),
		beacon(&aistech.OBC{SoftwareVersion: padded([]byte(version), 32)}, "whose version is padded to 32 bytes"),
		beacon(new(aistech.EPS), ""),
		beacon(new(aistech.TTC), ""),
		beacon(new(aistech.AOCS), ""),
		beacon(new(aistech.Temperatures), ""),
		beacon(new(aistech.TimePacket), ""),
		realisticOnly(templateOf(lume, "of LUME-1")),
		realisticOnly(beacon(&aistech.UnknownBeacon{ID: 11, Data: r.fill(make([]byte, 40))}, "")),
		realisticOnly(beacon(&aistech.UnknownPacket{Data: r.fill(make([]byte, 20))}, "")),
	}
}

func inspectAistech(_ string, content []byte) (view, error) {
	const millisecondsADay = 86_400_000
	f, err := aistech.Decode(content)
	if err != nil {
		return view{}, err
	}
	v := viewOf(f)
	if f.TM.SpacecraftID != aistech.Aistechsat2 {
		v.doubt = "it is another spacecraft's"
	} else if f.Millisecond >= millisecondsADay {
		v.doubt = "no day has so many milliseconds"
	}
	return v, nil
}

func damageAistech(r *random, frame []byte) []judgedFrame {
	trailerAt := len(frame) - aistechTrailerSize
	pecAt := trailerAt - aistechChecksumSize

	wrongPEC := wrongBit(r, frame, pecAt, trailerAt, "the PEC, under a sound frame error control")
	checksum.PutISO(wrongPEC.frame[aistechTMAt:])

	wrongLength := flipBits(frame, aistechLengthLowAt, 1)
	checksum.PutISO(wrongLength[aistechPacketAt:trailerAt])
	checksum.PutISO(wrongLength[aistechTMAt:])

	all := append(leftovers(frame, Reject),
		wrongPEC,
		wrongBit(r, frame, len(frame)-aistechChecksumSize, len(frame), "the frame error control"),
		wrongBit(r, frame, aistechDataAt, pecAt, "the packet"),
		judge(Reject, WrongLength, "the packet's length field is off by one, under sound checksums", wrongLength),
	)
	typeName := ignoreError(aistech.Decode(frame)).Type()
	if typeName != "OBC" && typeName != "TimePacket" {
		short := aistech.Satellite().Seal(slices.Concat(frame[:pecAt-1], frame[pecAt:]))
		all = append(all, judge(Reject, WrongLength, "the beacon lacks its last byte, in a sound packet", short))
	}
	return all
}
