package ao40

import (
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/sigurn/crc16"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const crcSize = 2

var crcTable = sync.OnceValue(func() *crc16.Table { return crc16.MakeTable(crc16.CRC16_ARC) })

// trailingCRC returns the CRC that ends a frame, and the one that should.
func trailingCRC(frame []byte) (found, want uint16) {
	end := len(frame) - crcSize
	return binary.LittleEndian.Uint16(frame[end:]), crc16.Checksum(frame[:end], crcTable())
}

func hasValidCRC(frame []byte) bool {
	found, want := trailingCRC(frame)
	return found == want
}

func crcError(name satcodec.Format, frame []byte) error {
	found, want := trailingCRC(frame)
	return fault.Layer(name).Unfit("CRC", len(frame)-crcSize, fmt.Sprintf("%#04x", found), fmt.Sprintf("%#04x, low byte first", want))
}

// putCRC sets a frame's last two bytes.
func putCRC(frame []byte) []byte {
	_, want := trailingCRC(frame)
	binary.LittleEndian.PutUint16(frame[len(frame)-crcSize:], want)
	return frame
}
