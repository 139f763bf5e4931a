package codectest

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/pus"
)

// FormatPUS names the vectors of PUS packets. They are of edition C, with a CRC-16
// and no time field.
const FormatPUS satcodec.Format = "pus"

const (
	pusCheckSize = 2
	pusVersion   = 2 // of edition C
	// The flags in a packet's first byte.
	telecommandFlag     = 0x10
	secondaryHeaderFlag = 0x08
	// pusDataOffset is where telemetry has its data. A telecommand has no counter,
	// so its data starts two bytes earlier.
	pusDataOffset = ccsds.HeaderSize + 7
)

func pusSubject() subject {
	return subject{format: FormatPUS, specimens: pusSpecimens, inspect: inspectPUS, seal: sealPUS, damage: damagePUS, damageSince2: damagePUSHeaders}
}

func pusSpecimens(*random) []specimen {
	packet := func(typeName, variant string, size int) specimen {
		p := &pus.Packet{
			Primary:   ccsds.Header{Telecommand: typeName == "Telecommand", SecondaryHeader: true, SequenceFlags: ccsds.Unsegmented},
			Secondary: pus.Header{Version: pusVersion},
			Data:      make([]byte, size),
		}
		return specimen{typeName: typeName, variant: variant, content: sound(pus.Codec{}.Append(nil, p)), realisticOnly: variant != ""}
	}
	return []specimen{
		packet("Telemetry", "", 16), packet("Telecommand", "", 16),
		packet("Telemetry", "with no data", 0), packet("Telecommand", "with no data", 0), packet("Telemetry", "with 300 bytes of data", 300),
	}
}

func inspectPUS(_ string, b []byte) (view, error) {
	p, err := pus.Codec{}.Decode(b)
	if err != nil {
		return view{}, err
	}
	s := sketchOf("Telemetry", b).skip(3).fixed("Primary.Telecommand", 1).fixed("Primary.SecondaryHeader", 1)
	s.number("Primary.APID", 11).number("Primary.SequenceFlags", 2).number("Primary.SequenceCount", 14).skip(16)
	s.fixed("Secondary.Version", 4).number("Secondary.Status", 4).number("Secondary.Service", 8).number("Secondary.Subtype", 8)
	if p.Primary.Telecommand {
		s.typeName = "Telecommand"
	} else {
		s.number("Secondary.Counter", 16)
	}
	switch {
	case p.Secondary.Version != pusVersion:
		s.doubt = "its PUS version is not that of edition C"
	case p.Primary.Idle():
		s.doubt = "it is idle"
	case p.Primary.SequenceFlags != ccsds.Unsegmented:
		s.doubt = "the standard asks for unsegmented packets"
	}
	return s.number("Secondary.Process", 16).payload("Data", len(p.Data)), nil
}

func sealPUS(b []byte) []byte {
	const versionBits = 0xE0
	least := pusDataOffset + pusCheckSize
	if len(b) > 0 && b[0]&telecommandFlag != 0 {
		least -= 2
	}
	b = sealPacket(padded(b, least))
	b[0] = b[0]&^versionBits | secondaryHeaderFlag
	return sumPUS(b)
}

func sumPUS(b []byte) []byte {
	b = b[:len(b)-pusCheckSize]
	return binary.BigEndian.AppendUint16(b, pus.CRC16.Sum(b))
}

func damagePUS(r *random, frame []byte) []damage {
	end := len(frame) - pusCheckSize
	return append(leftover(frame, Either), // they may start the next packet
		flipped(r, frame, end, len(frame), "the CRC"), flipped(r, frame, ccsds.HeaderSize, end, "the packet"),
		damage{WrongLength, Reject, "the length field claims 512 bytes more, under a sound CRC", sumPUS(edited(frame, 4, 2))})
}

// damagePUSHeaders gives each check of the headers a case of its own, so that a report
// names each one that a decoder lacks.
func damagePUSHeaders(frame []byte) []damage {
	const suffix = ", under a sound CRC"
	withPUSVersion := func(version byte) damage {
		spoilt := edited(frame, ccsds.HeaderSize, (pusVersion^version)<<4)
		return damage{WrongVersion, Reject, fmt.Sprint("the PUS version is ", version, suffix), sumPUS(spoilt)}
	}
	// Two bytes end before the subtype, in any edition.
	short := sealPacket(bytes.Clone(frame[:ccsds.HeaderSize+2+pusCheckSize]))
	return []damage{
		// No edition has these versions. A decoder that reads only edition A's three bits takes 10 for 2.
		withPUSVersion(3),
		withPUSVersion(10),
		{MissingHeader, Reject, "the secondary header flag is clear" + suffix, sumPUS(edited(frame, 0, secondaryHeaderFlag))},
		{Malformed, Reject, "the space packet's version is 1" + suffix, sumPUS(edited(frame, 0, 0x20))},
		{WrongLength, Reject, "the packet ends inside its secondary header" + suffix, sumPUS(short)},
	}
}
