package codectest

import (
	"encoding/binary"
	"fmt"

	"github.com/satcodec/satcodec/ccsds"
)

// The parts of a space packet's first byte.
const (
	packetVersionBits   = 0xE0
	packetVersion1      = 0x20
	telecommandFlag     = 0x10
	secondaryHeaderFlag = 0x08
)

// packetLengthAt is where a space packet has its length field, high byte first.
const packetLengthAt = 4

func packetSubject() *subject {
	return &subject{format: ccsds.Format, templates: packetTemplates, inspect: inspectPacket, seal: sealPacket, damage: damagePacket}
}

func packetTemplates(*random) []template {
	packet := func(size int) []byte { return sealPacket(make([]byte, ccsds.HeaderSize+size)) }
	all := []template{{typeName: "Packet", content: packet(16)}}
	for _, size := range []int{1, 257, ccsds.MaxData} {
		variant := fmt.Sprint("of data length ", size)
		all = append(all, template{typeName: "Packet", variant: variant, content: packet(size), realisticOnly: true})
	}
	return all
}

func inspectPacket(_ string, content []byte) (view, error) {
	p, err := ccsds.Decode(content)
	if err != nil {
		return view{}, err
	}
	b := newViewBuilder("Packet", content)
	addPacketHeader(b, "Header", b.number)
	b.payload("Data", len(p.Data))
	if p.Header.Idle() {
		b.doubt = "it is idle"
	}
	return b.view, nil
}

// addPacketHeader adds the two flags by addFlag, since in PUS they decide the packet's structure.
func addPacketHeader(b *viewBuilder, name string, addFlag func(name string, bits int)) {
	b.skip(3) // the version
	addFlag(name+".Telecommand", 1)
	addFlag(name+".SecondaryHeader", 1)
	b.number(name+".APID", 11)
	b.number(name+".SequenceFlags", 2)
	b.number(name+".SequenceCount", 14)
	b.skip(16) // the length
}

func sealPacket(content []byte) []byte {
	packet := resized(content, ccsds.HeaderSize+1, ccsds.HeaderSize+ccsds.MaxData)
	dataSize := len(packet) - ccsds.HeaderSize
	binary.BigEndian.PutUint16(packet[packetLengthAt:], uint16(dataSize-1))
	return packet
}

func damagePacket(_ *random, frame []byte) []judgedFrame {
	return append(leftovers(frame, Either), // they may start the next packet
		judge(Reject, WrongLength, "the length field claims 256 bytes more", flipBits(frame, packetLengthAt, 256>>8)),
		judge(Reject, Malformed, "the version is 1", flipBits(frame, 0, packetVersion1)),
	)
}
