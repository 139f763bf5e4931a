package inspect

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/internal/checksum"
)

const pecSize = 2

// readSpacePacket takes a packet that starts at an offset, or returns nil. It needs a
// check word that holds, or else a length that fills b exactly.
func readSpacePacket(b []byte, offset int) Layers {
	if len(b)-offset <= ccsds.HeaderSize {
		return nil
	}
	h, size, err := ccsds.DecodeHeader(b[offset:])
	end := offset + ccsds.HeaderSize + size
	if err != nil || end > len(b) || h == (ccsds.Header{}) {
		return nil
	}
	packet := b[offset:end]
	data := packet[ccsds.HeaderSize:]
	l := Layer{Name: "Space packet", Proven: true, summary: fmt.Sprint("a space packet of APID ", h.APID)}
	check := checkWord(packet)
	switch {
	case check != "":
		l.Evidence, data = "its length and its "+check, data[:size-pecSize]
	case len(packet) == len(b):
		l.Evidence = "its version and its length"
	default:
		return nil
	}
	l.add("type", map[bool]string{false: "telemetry", true: "telecommand"}[h.Telecommand])
	l.add("APID", decimal(h.APID))
	l.add("sequence count", decimal(h.SequenceCount))
	l.add("sequence flags", fmt.Sprint(h.SequenceFlags))
	if offset > 0 {
		l.add("bytes before", hex.EncodeToString(b[:offset]))
	}
	if end < len(b) {
		l.add("bytes after", hex.EncodeToString(b[end:]))
	}
	return around(l, readPUS(h, data))
}

// checkWord names the check that ends a packet, or returns "".
func checkWord(packet []byte) string {
	end := len(packet) - pecSize
	if end < ccsds.HeaderSize {
		return ""
	}
	switch found := binary.BigEndian.Uint16(packet[end:]); {
	case found == pus.CRC16.Sum(packet[:end]):
		return "CRC-16"
	case checksum.SameISO(found, pus.ISO.Sum(packet[:end])):
		return "ISO checksum"
	}
	return ""
}

// readPUS shows the part of the secondary header that both editions share.
func readPUS(primary ccsds.Header, data []byte) Layers {
	h, size, err := pus.Codec{Edition: pus.EditionA}.DecodeHeader(data, primary.Telecommand)
	if !primary.SecondaryHeader || err != nil || h.Version != 1 && h.Version != 2 {
		return readData(data)
	}
	l := Layer{Name: "PUS", Evidence: "its version is one of the standard's, and each mission sets the rest of the header"}
	l.summary = fmt.Sprintf("PUS [%d,%d]", h.Service, h.Subtype)
	l.add("version", decimal(h.Version))
	l.add("service", decimal(h.Service))
	l.add("subtype", decimal(h.Subtype))
	return around(l, readData(data[size:]))
}
