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
	pusVersion = 2 // of edition C
	pusCRCSize = 2
	// The sizes of the secondary header. A telecommand has no counter.
	pusTelemetryHeaderSize   = 7
	pusTelecommandHeaderSize = 5
)

func pusSubject() *subject {
	return &subject{
		format:       FormatPUS,
		templates:    pusTemplates,
		inspect:      inspectPUS,
		seal:         sealPUS,
		damage:       damagePUS,
		damageSince2: damagePUSHeaders,
	}
}

func pusTemplates(*random) []template {
	packet := func(typeName, variant string, size int) template {
		p := &pus.Packet{
			Primary:   ccsds.Header{Telecommand: typeName == "Telecommand", SecondaryHeader: true, SequenceFlags: ccsds.Unsegmented},
			Secondary: pus.Header{Version: pusVersion},
			Data:      make([]byte, size),
		}
		return template{typeName: typeName, variant: variant, content: ignoreError(pus.Codec{}.Append(nil, p))}
	}
	return []template{
		packet("Telemetry", "", 16),
		packet("Telecommand", "", 16),
		realisticOnly(packet("Telemetry", "with no data", 0)),
		realisticOnly(packet("Telecommand", "with no data", 0)),
		realisticOnly(packet("Telemetry", "with 300 bytes of data", 300)),
	}
}

func inspectPUS(_ string, content []byte) (view, error) {
	p, err := pus.Codec{}.Decode(content)
	if err != nil {
		return view{}, err
	}
	b := newViewBuilder("Telemetry", content)
	addPacketHeader(b, "Primary", b.fixed)
	b.fixed("Secondary.Version", 4)
	b.number("Secondary.Status", 4)
	b.number("Secondary.Service", 8)
	b.number("Secondary.Subtype", 8)
	if p.Primary.Telecommand {
		b.typeName = "Telecommand"
	} else {
		b.number("Secondary.Counter", 16)
	}
	b.number("Secondary.Process", 16)
	b.payload("Data", len(p.Data))
	switch {
	case p.Secondary.Version != pusVersion:
		b.doubt = "its PUS version is not that of edition C"
	case p.Primary.Idle():
		b.doubt = "it is idle"
	case p.Primary.SequenceFlags != ccsds.Unsegmented:
		b.doubt = "the standard asks for unsegmented packets"
	}
	return b.view, nil
}

func sealPUS(content []byte) []byte {
	secondarySize := pusTelemetryHeaderSize
	if len(content) > 0 && content[0]&telecommandFlag != 0 {
		secondarySize = pusTelecommandHeaderSize
	}
	packet := sealPacket(padded(content, ccsds.HeaderSize+secondarySize+pusCRCSize))
	packet[0] &^= packetVersionBits
	packet[0] |= secondaryHeaderFlag
	return repairPUSCRC(packet)
}

func repairPUSCRC(packet []byte) []byte {
	covered := packet[:len(packet)-pusCRCSize]
	return binary.BigEndian.AppendUint16(covered, pus.CRC16.Sum(covered))
}

// rejectPUS repairs a spoilt packet's CRC, so that a decoder must find the damage by another check.
func rejectPUS(kind Case, reason string, spoilt []byte) judgedFrame {
	return judge(Reject, kind, reason+", under a sound CRC", repairPUSCRC(spoilt))
}

func damagePUS(r *random, frame []byte) []judgedFrame {
	crcAt := len(frame) - pusCRCSize
	return append(leftovers(frame, Either), // they may start the next packet
		wrongBit(r, frame, crcAt, len(frame), "the CRC"),
		wrongBit(r, frame, ccsds.HeaderSize, crcAt, "the packet"),
		rejectPUS(WrongLength, "the length field claims 512 bytes more", flipBits(frame, packetLengthAt, 512>>8)),
	)
}

// damagePUSHeaders gives each check of the headers a case of its own, so that a report
// names each one that a decoder lacks.
func damagePUSHeaders(frame []byte) []judgedFrame {
	withPUSVersion := func(version byte) judgedFrame {
		spoilt := bytes.Clone(frame)
		status := frame[ccsds.HeaderSize] & 0x0F
		spoilt[ccsds.HeaderSize] = version<<4 | status
		return rejectPUS(WrongVersion, fmt.Sprint("the PUS version is ", version), spoilt)
	}
	const beforeSubtype = ccsds.HeaderSize + 2
	short := sealPacket(frame[:beforeSubtype+pusCRCSize])
	return []judgedFrame{
		// No edition has these versions. A decoder that reads only edition A's three bits takes 10 for 2.
		withPUSVersion(3),
		withPUSVersion(10),
		rejectPUS(MissingHeader, "the secondary header flag is clear", flipBits(frame, 0, secondaryHeaderFlag)),
		rejectPUS(Malformed, "the space packet's version is 1", flipBits(frame, 0, packetVersion1)),
		rejectPUS(WrongLength, "the packet ends inside its secondary header", short),
	}
}
