package layout

import (
	"hash/crc32"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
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

// A CustomChecksum is a check word that is not among the [Checksum] constants.
type CustomChecksum struct {
	Size int // in bytes, from 1 to 4
	// Sum returns the check word of the bytes that it covers, and must neither change nor keep
	// them. The low Size bytes of its result are sent.
	Sum func(covered []byte) uint32
}

const maxChecksumSize = 4

// checkCustomChecksum returns an error if the framing has one that cannot be used.
func (f *Framing) checkCustomChecksum(format satcodec.Format) error {
	layer, custom := fault.Layer(format), f.CustomChecksum
	switch {
	case custom == nil:
		return nil
	case f.Checksum != NoChecksum:
		return layer.Syntax("CustomChecksum", fault.None, "a Checksum beside it", "one of the two")
	case custom.Sum == nil:
		return layer.Syntax("CustomChecksum.Sum", fault.None, "nil", "a function")
	case !custom.isUsable():
		return layer.Syntax("CustomChecksum.Size", fault.None, strconv.Itoa(custom.Size), "1 to "+fault.Bytes(maxChecksumSize))
	}
	return nil
}

func (c *CustomChecksum) isUsable() bool {
	return c != nil && c.Sum != nil && c.Size >= 1 && c.Size <= maxChecksumSize
}

func (f *Framing) checksumSize() int {
	if f.CustomChecksum.isUsable() {
		return f.CustomChecksum.Size
	}
	return f.Checksum.size()
}

func (f *Framing) checksumName() string {
	if f.CustomChecksum != nil {
		return "Checksum"
	}
	return "CRC"
}

// shift returns the place in the check word of its ith byte on the wire.
func (f *Framing) shift(i int) int {
	if f.Checksum == X25 || f.ChecksumLittleEndian {
		return 8 * i
	}
	return 8 * (f.checksumSize() - 1 - i)
}

// sum returns the check word of a frame that does not have one yet.
func (f *Framing) sum(unchecked []byte) uint32 {
	covered := unchecked
	if f.ChecksumAfterAX25 {
		content := skip(unchecked, f.Offset())
		covered = skip(content, ax25HeaderSize(content))
	}
	covered = skip(covered, f.ChecksumFrom)
	if custom := f.CustomChecksum; custom.isUsable() {
		mask := uint64(1)<<(8*custom.Size) - 1
		return custom.Sum(covered) & uint32(mask)
	}
	return f.Checksum.sum(covered)
}

// skip returns what follows the first n bytes of b, which may be nothing.
func skip(b []byte, n int) []byte { return b[min(max(n, 0), len(b)):] }
