package layout

import (
	"hash/crc32"

	"github.com/satcodec/satcodec/internal/checksum"
)

// A Checksum is a kind of check word that ends a frame.
type Checksum uint8

// The checksums. Each is sent high byte first, except X25.
const (
	NoChecksum Checksum = iota
	X25                 // CRC-16/X-25, low byte first, as HDLC has it
	XMODEM              // CRC-16/XMODEM
	CCITT               // CRC-16/CCITT-FALSE, as CCSDS and PUS have it
	CRC32               // the CRC of Ethernet and zip
	CRC32C              // Castagnoli's CRC, as CSP has it
)

func (c Checksum) size() int {
	switch c {
	case NoChecksum:
		return 0
	case CRC32, CRC32C:
		return 4
	}
	return 2
}

func (c Checksum) sum(b []byte) uint32 {
	switch c {
	case X25:
		return uint32(checksum.X25(b))
	case XMODEM:
		return uint32(checksum.XMODEM(b))
	case CCITT:
		return uint32(checksum.CCITT(b))
	case CRC32:
		return crc32.ChecksumIEEE(b)
	case CRC32C:
		return crc32.Checksum(b, crc32.MakeTable(crc32.Castagnoli))
	}
	return 0
}

// shift returns the place in the check word of its ith byte on the wire.
func (f Framing) shift(i int) int {
	if f.Checksum == X25 || f.ChecksumLittleEndian {
		return 8 * i
	}
	return 8 * (f.Checksum.size() - 1 - i)
}

// sum returns the check word of a frame that does not have one yet.
func (f Framing) sum(unchecked []byte) uint32 {
	return f.Checksum.sum(unchecked[min(max(f.ChecksumFrom, 0), len(unchecked)):])
}
