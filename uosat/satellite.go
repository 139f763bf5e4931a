package uosat

import (
	"encoding/binary"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/variant"
)

// Satellite returns UoSAT-3, for the packages that work on any satellite.
func Satellite() satcodec.Satellite {
	return satcodec.Satellite{
		Format:      Format,
		Messages:    Messages,
		Decode:      variant.Decoder(Decode),
		Resembles:   resembles,
		Plausible:   plausible,
		Seal:        seal,
		Checksummed: true,
		CallSign:    "UOSAT3-11",
		Occasional:  []string{"CellVoltage*", "Channel*"},
		Downlinks: []satcodec.Signal{
			{Modulation: satcodec.FSK, Baud: 9600, Link: hdlc.FormatG3RUH, Index: 2.0 / 3, Addresses: "UOSAT3-11>TLM"},
		},
	}
}

// shortestDetected is the least size at which a bare packet is told from noise.
const shortestDetected = 12

// resembles asks that the first item sets a known channel. It allows one item of
// an undefined type, as damage may make.
func resembles(b []byte) bool {
	if len(b) < shortestDetected {
		return false
	}
	first := binary.LittleEndian.Uint16(b[timeSize:])
	if ItemType(first>>valueBits) != SetChannel || Channel(first&maxValue) > lastStatusChannel {
		return false
	}
	undefined := 0
	for at := timeSize + itemSize; at+itemSize <= len(b)-crcSize; at += itemSize {
		if ItemType(binary.LittleEndian.Uint16(b[at:])>>valueBits) > SetChannel {
			undefined++
		}
	}
	return undefined <= 1
}

// plausible asks for defined item types only, since a 16-bit CRC is too weak to
// detect a packet by.
func plausible(m satcodec.Message) bool {
	p, ok := m.(*Packet)
	return ok && !slices.ContainsFunc(p.Items, func(i Item) bool { return i.Type > SetChannel })
}

func seal(content []byte) []byte {
	const shortest = timeSize + itemSize + crcSize
	content = content[:len(content)-len(content)%itemSize] // whole items only
	size := min(max(len(content), shortest), MaxSize)
	b := make([]byte, size-crcSize, size)
	copy(b, content)
	return binary.BigEndian.AppendUint16(b, checksum.XMODEM(b))
}
