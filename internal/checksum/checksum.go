// Package checksum has the check words that several layers share.
package checksum

import (
	"encoding/binary"
	"sync"

	"github.com/sigurn/crc16"
)

var x25, xmodem, ccitt lazyTable

type lazyTable struct {
	once  sync.Once
	table *crc16.Table
}

func (t *lazyTable) sum(params *crc16.Params, b []byte) uint16 {
	t.once.Do(func() { t.table = crc16.MakeTable(*params) })
	return crc16.Checksum(b, t.table)
}

// X25 is CRC-16/X-25: HDLC's frame check sequence.
func X25(b []byte) uint16 { return x25.sum(&crc16.CRC16_X_25, b) }

// XMODEM is CRC-16/XMODEM.
func XMODEM(b []byte) uint16 { return xmodem.sum(&crc16.CRC16_XMODEM, b) }

// CCITT is CRC-16/CCITT-FALSE: the CRC of CCSDS and PUS.
func CCITT(b []byte) uint16 { return ccitt.sum(&crc16.CRC16_CCITT_FALSE, b) }

// AppendX25 appends the CRC of b[from:], low byte first.
func AppendX25(b []byte, from int) []byte {
	return binary.LittleEndian.AppendUint16(b, X25(b[from:]))
}

// TrailingX25 returns the CRC that ends b, and the one that should. b has at
// least two bytes.
func TrailingX25(b []byte) (found, want uint16) {
	n := len(b) - 2
	return binary.LittleEndian.Uint16(b[n:]), X25(b[:n])
}

// ISO is the ISO 8473 checksum of b, with zero spelt FF.
func ISO(b []byte) uint16 {
	const (
		lanes = 0x00FF00FF00FF00FF
		block = 1 << 16 // keeps both sums far below 2⁶⁴ between reductions
	)
	var c0, c1 uint64
	for len(b) > 0 {
		part := b[:min(len(b), block)]
		b = b[len(part):]
		// A multiplication sums four 16-bit lanes, each by its weight, into the top one.
		for ; len(part) >= 8; part = part[8:] {
			w := binary.LittleEndian.Uint64(part)
			even, odd := w&lanes, w>>8&lanes
			c1 += 8*c0 + (even*0x0008000600040002+odd*0x0007000500030001)>>48
			c0 += (even + odd) * 0x0001000100010001 >> 48
		}
		for _, x := range part {
			c0 += uint64(x)
			c1 += c0
		}
		c0, c1 = c0%255, c1%255
	}
	if c1 == 0 {
		c1 = 255
	}
	return uint16(255-(c0+c1)%255)<<8 | uint16(c1)
}

// SameISO reports whether found is want, in either spelling of zero.
func SameISO(found, want uint16) bool {
	return found == want || found>>8%255 == want>>8%255 && found&255%255 == want&255%255
}
