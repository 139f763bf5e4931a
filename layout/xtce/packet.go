package xtce

import (
	"encoding/binary"
	"fmt"

	"github.com/satcodec/satcodec/internal/fault"
)

// The places of a space packet's fields, in bits.
const (
	apidAt, apidBits     = 5, 11
	countAt, countBits   = 18, 14
	lengthAt, lengthBits = 32, 16
	headerBits           = lengthAt + lengthBits
)

// A packet's first bits are its version, which is 0, and its type, which is 1 for a command.
const versionAndTypeBits, commandVersionAndType = 4, 1

// isPacket reports whether a frame is a space packet by its version and its length. A command's length may be 0.
func isPacket(frame []byte) bool {
	if len(frame) <= headerBits/8 || frame[0]>>5 != 0 {
		return false
	}
	length := int(binary.BigEndian.Uint16(frame[lengthAt/8:]))
	return length == len(frame)-headerBits/8-1 || length == 0
}

// isCommandStart reports whether 16 bits can be the first of a command's space packet.
func isCommandStart(bits uint64) bool { return bits>>12 == 1 }

// claimsOf returns what a frame says of itself, if it is a space packet.
func claimsOf(frame []byte) (isCommand, isTelemetry bool) {
	const commandBit = 0x10
	if !isPacket(frame) {
		return false, false
	}
	isCommand = frame[0]&commandBit != 0
	return isCommand, !isCommand
}

// describeUnknown says what is known of a frame that matches only an abstract container.
func describeUnknown(container string, isHeaderKnown bool, frame []byte) string {
	found := fault.Bytes(len(frame))
	if isHeaderKnown && len(frame) >= 2 || isPacket(frame) {
		found = fmt.Sprint("a packet of APID ", binary.BigEndian.Uint16(frame)&(1<<apidBits-1))
	}
	return found + " that matches only the abstract container " + container
}
