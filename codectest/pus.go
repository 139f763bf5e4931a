package codectest

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/internal/fault"
)

// FormatPUS names the vectors of PUS packets. They are of edition C, with a CRC-16
// and no time field, unless [Suite.PUS] says otherwise.
const FormatPUS satcodec.Format = "pus"

// mostPUSTime is the size of the longest time field, in bytes.
const mostPUSTime = 255

// A pusLayer is PUS as one mission has tailored it.
type pusLayer struct {
	codec     pus.Codec
	version   uint8
	checkSize int
	checkName string
}

func pusSubject(codec pus.Codec) *subject {
	p := pusLayer{codec: codec, version: codec.NewPacket(false, 0, 0, 0).Secondary.Version}
	switch codec.Check {
	case pus.CRC16:
		p.checkSize, p.checkName = 2, "CRC"
	case pus.ISO:
		p.checkSize, p.checkName = 2, "ISO checksum"
	}
	return &subject{
		format:       FormatPUS,
		templates:    p.templates,
		inspect:      p.inspect,
		seal:         p.seal,
		damage:       p.damage,
		damageSince2: p.damageHeaders,
		tailoring:    p.tailoring(),
	}
}

// validatePUS refuses a tailoring that vectors cannot be made for.
func validatePUS(c pus.Codec) error {
	if c.Edition == pus.EditionC && (c.CounterSize != 0 || c.ProcessSize != 0) {
		return layer.Unfit("PUS", fault.None, "a size of the counter or the process", "neither in edition C, which fixes them")
	}
	if c.TimeSize < 0 || c.TimeSize > mostPUSTime {
		return layer.Range("PUS.TimeSize", fault.None, int64(c.TimeSize), 0, mostPUSTime)
	}
	_, err := c.AppendHeader(nil, pus.Header{}, false)
	return err
}

func (p pusLayer) edition() string {
	if p.codec.Edition == pus.EditionA {
		return "edition A"
	}
	return "edition C"
}

func (p pusLayer) tailoring() *tailoring {
	time, check := "no time", "no check word"
	if p.codec.TimeSize > 0 {
		time = "a time of " + fault.Bytes(p.codec.TimeSize)
	}
	if p.checkSize > 0 {
		check = "the " + p.checkName
	}
	flags := "-pus-edition, -pus-time and -pus-check"
	if p.codec.Edition == pus.EditionA {
		flags = "-pus-edition, -pus-time, -pus-check, -pus-counter and -pus-process"
	}
	return &tailoring{
		assumed: fmt.Sprintf("PUS %s, with %s and %s", p.edition(), time, check),
		flags:   flags,
		option:  "Suite.PUS",
		moves:   []string{"Secondary.Counter", "Secondary.Process", "Time", "Data"},
	}
}

// secondarySize is that of the secondary header, with its time.
func (p pusLayer) secondarySize(telecommand bool) int {
	size := len(ignoreError(p.codec.AppendHeader(nil, pus.Header{}, telecommand)))
	if telecommand {
		return size
	}
	return size + p.codec.TimeSize
}

// usualTime returns the time of all telemetry. Only its size is known, and a decoder may refuse
// a time that is none. Any bytes are a CUC time, so these are a CDS time too if the size allows.
func (p pusLayer) usualTime() []byte {
	const (
		day         = "\x61\x02"
		millisecond = "\x02\x93\x2E\x07"
		fraction    = "\x01\x23\x45\x67" // its first half is valid as microseconds
	)
	cdsPreambles := map[int]string{7: "\x40", 9: "\x41", 11: "\x42"}
	size := p.codec.TimeSize
	return resized([]byte(cdsPreambles[size]+day+millisecond+fraction), size, size)
}

func (p pusLayer) templates(*random) []template {
	packet := func(typeName, variant string, size int) template {
		blank := p.codec.NewPacket(typeName == "Telecommand", 0, 0, 0)
		copy(blank.Time, p.usualTime())
		blank.Data = make([]byte, size)
		return template{typeName: typeName, variant: variant, content: ignoreError(p.codec.Append(nil, blank))}
	}
	return []template{
		packet("Telemetry", "", 16),
		packet("Telecommand", "", 16),
		realisticOnly(packet("Telemetry", withNoData, 0)),
		realisticOnly(packet("Telecommand", withNoData, 0)),
		realisticOnly(packet("Telemetry", "with 300 bytes of data", 300)),
	}
}

func (p pusLayer) inspect(_ string, content []byte) (view, error) {
	packet, err := p.codec.Decode(content)
	if err != nil {
		return view{}, err
	}
	b := newViewBuilder("Telemetry", content)
	if packet.Primary.Telecommand {
		b.typeName = "Telecommand"
	}
	addPacketHeader(b, "Primary", b.fixed)
	p.addSecondaryHeader(b, packet.Primary.Telecommand)
	if len(packet.Time) > 0 {
		b.payload("Time", len(packet.Time))
	}
	b.payload("Data", len(packet.Data))
	b.doubt = p.doubt(packet)
	return b.view, nil
}

func (p pusLayer) hasSpareStatus(telecommand bool) bool {
	return p.codec.Edition == pus.EditionA && !telecommand
}

func (p pusLayer) addSecondaryHeader(b *viewBuilder, telecommand bool) {
	counterBits, processBits := 16, 16
	if p.codec.Edition == pus.EditionA {
		counterBits, processBits = 8*p.codec.CounterSize, 8*p.codec.ProcessSize
	}
	b.fixed("Secondary.Version", 4)
	if p.hasSpareStatus(telecommand) {
		b.skip(4)
	} else {
		b.number("Secondary.Status", 4)
	}
	b.number("Secondary.Service", 8)
	b.number("Secondary.Subtype", 8)
	if counterBits > 0 && !telecommand {
		b.number("Secondary.Counter", counterBits)
	}
	if processBits > 0 {
		b.number("Secondary.Process", processBits)
	}
}

// doubt says why a decoder may refuse a sound packet, if it may.
func (p pusLayer) doubt(packet *pus.Packet) string {
	switch {
	case packet.Secondary.Version != p.version:
		return "its PUS version is not that of " + p.edition()
	case packet.Primary.Idle():
		return "it is idle"
	case packet.Primary.SequenceFlags != ccsds.Unsegmented:
		return "the standard asks for unsegmented packets"
	case p.hasSpareStatus(packet.Primary.Telecommand) && packet.Secondary.Status != 0:
		return spareBitsSet
	case len(packet.Time) > 0 && !bytes.Equal(packet.Time, p.usualTime()):
		return "its time may be none in the mission's code"
	}
	return ""
}

func isTelecommand(packet []byte) bool { return len(packet) > 0 && packet[0]&telecommandFlag != 0 }

func (p pusLayer) seal(content []byte) []byte {
	least := ccsds.HeaderSize + p.secondarySize(isTelecommand(content)) + p.checkSize
	packet := sealPacket(padded(content, least))
	packet[0] &^= packetVersionBits
	packet[0] |= secondaryHeaderFlag
	return p.repairCheck(packet)
}

func (p pusLayer) repairCheck(packet []byte) []byte {
	if p.checkSize == 0 {
		return packet
	}
	covered := packet[:len(packet)-p.checkSize]
	return binary.BigEndian.AppendUint16(covered, p.codec.Check.Sum(covered))
}

// reject repairs a spoilt packet's check word, so that a decoder must find the damage by another check.
func (p pusLayer) reject(kind Case, reason string, spoilt []byte) judgedFrame {
	if p.checkSize > 0 {
		reason += ", under a sound " + p.checkName
	}
	return judge(Reject, kind, reason, p.repairCheck(spoilt))
}

func (p pusLayer) damage(r *random, frame []byte) []judgedFrame {
	all := leftovers(frame, Either) // they may start the next packet
	if p.checkSize > 0 {
		checkAt := len(frame) - p.checkSize
		all = append(all,
			wrongBit(r, frame, checkAt, len(frame), "the "+p.checkName),
			wrongBit(r, frame, ccsds.HeaderSize, checkAt, "the packet"),
		)
	}
	return append(all, p.reject(WrongLength, "the length field claims 512 bytes more", flipBits(frame, packetLengthAt, 512>>8)))
}

// damageHeaders gives each check of the headers a case of its own, so that a report
// names each one that a decoder lacks.
func (p pusLayer) damageHeaders(frame []byte) []judgedFrame {
	withPUSVersion := func(version byte) judgedFrame {
		spoilt := bytes.Clone(frame)
		status := frame[ccsds.HeaderSize] & 0x0F
		spoilt[ccsds.HeaderSize] = version<<4 | status
		return p.reject(WrongVersion, fmt.Sprint("the PUS version is ", version), spoilt)
	}
	endingAt := func(end int, part string) judgedFrame {
		return p.reject(WrongLength, "the packet ends inside its "+part, sealPacket(frame[:end+p.checkSize]))
	}
	const beforeSubtype = ccsds.HeaderSize + 2
	all := []judgedFrame{
		// No edition has these versions. A decoder that reads only edition A's three bits takes 10 for 2.
		withPUSVersion(3),
		withPUSVersion(10),
		p.reject(MissingHeader, "the secondary header flag is clear", flipBits(frame, 0, secondaryHeaderFlag)),
		p.reject(Malformed, "the space packet's version is 1", flipBits(frame, 0, packetVersion1)),
		endingAt(beforeSubtype, "secondary header"),
	}
	if p.codec.TimeSize > 0 && !isTelecommand(frame) {
		timeEnd := ccsds.HeaderSize + p.secondarySize(false)
		all = append(all, endingAt(timeEnd-1, "time"))
	}
	return all
}
