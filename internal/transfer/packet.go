package transfer

import (
	"encoding/binary"
	"fmt"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
)

const packetLayer = fault.Layer(ccsds.Format)

// The versions in the top three bits of a packet.
const (
	spacePacket         = 0
	encapsulationPacket = 7
)

// IsEncapsulation reports whether a packet is an encapsulation packet (CCSDS 133.1-B).
func IsEncapsulation(packet []byte) bool {
	return len(packet) > 0 && packet[0]>>5 == encapsulationPacket
}

// EncapsulationHeader returns the protocol and the header's size that the first byte of an
// encapsulation packet gives.
func EncapsulationHeader(first byte) (protocol uint8, size int) {
	return first >> 2 & 7, 1 << (first & 3)
}

// PacketSize returns the size of the space packet or encapsulation packet at the start
// of b, or 0 if b ends inside its header.
func PacketSize(b []byte) (int, error) {
	switch {
	case len(b) == 0:
		return 0, nil
	case IsEncapsulation(b):
		return encapsulationSize(b)
	case b[0]>>5 != spacePacket:
		return 0, packetLayer.Syntax("Version", 0, fmt.Sprint(b[0]>>5), "0, or 7 for an encapsulation packet")
	case len(b) < ccsds.HeaderSize:
		return 0, nil
	}
	return ccsds.HeaderSize + int(binary.BigEndian.Uint16(b[4:])) + 1, nil
}

func encapsulationSize(b []byte) (int, error) {
	_, headerSize := EncapsulationHeader(b[0])
	if len(b) < headerSize {
		return 0, nil
	}
	if headerSize == 1 {
		if !isIdle(b) {
			return 0, packetLayer.Syntax("Length", 0, "none", "one, since the encapsulation packet is not idle")
		}
		return 1, nil
	}
	// The length is the second half of the header.
	var size int64
	for _, c := range b[headerSize/2 : headerSize] {
		size = size<<8 | int64(c)
	}
	if size < int64(headerSize) || size > ccsds.MaxJoinedSize {
		return 0, packetLayer.Range("Length", headerSize/2, size, int64(headerSize), ccsds.MaxJoinedSize)
	}
	return int(size), nil
}

// isIdle reports whether the start of a packet shows that it only fills a gap.
func isIdle(start []byte) bool {
	if IsEncapsulation(start) {
		protocol, _ := EncapsulationHeader(start[0])
		return protocol == 0
	}
	return len(start) >= 2 && binary.BigEndian.Uint16(start)&ccsds.IdleAPID == ccsds.IdleAPID
}
