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
	// Zeros in front add nothing, so they fill the first word.
	var first uint64
	if odd := len(b) % 8; len(b) >= 8 {
		first, b = binary.LittleEndian.Uint64(b)<<(64-8*odd), b[odd:]
	} else {
		for ; len(b) > 0; b = b[1:] {
			first = first>>8 | uint64(b[0])<<56
		}
	}
	c0, c1 := addWord(0, 0, first)
	for ; len(b) >= 8; b = b[8:] {
		if c0, c1 = addWord(c0, c1, binary.LittleEndian.Uint64(b)); c1 >= 1<<31 {
			c0, c1 = c0%255, c1%255
		}
	}
	return uint16(255-uint32(c0+c1)%255)<<8 | uint16(uint32(c1+254)%255+1)
}

// addWord adds eight bytes to both sums. A multiplication sums four 16-bit lanes,
// each by its weight, into the top one.
func addWord(c0, c1, w uint64) (uint64, uint64) {
	const lanes = 0x00FF00FF00FF00FF
	even, odd := w&lanes, w>>8&lanes
	return c0 + (even+odd)*0x0001000100010001>>48, c1 + 8*c0 + (even*0x0008000600040002+odd*0x0007000500030001)>>48
}

// SameISO reports whether found is want, in either spelling of zero.
func SameISO(found, want uint16) bool {
	return found == want || found>>8%255 == want>>8%255 && found&255%255 == want&255%255
}

// PutISO sets the last two bytes of b to the checksum of the others.
func PutISO(b []byte) {
	end := len(b) - 2
	binary.BigEndian.PutUint16(b[end:], ISO(b[:end]))
}
