// Package fuzzing is a decoder of UoSAT-3's battery voltage with a deliberate
// fault, and the fuzz test that finds it:
//
//	go test ./examples/fuzzing -fuzz FuzzBattery
package fuzzing

import (
	"encoding/binary"
	"errors"
)

// Battery returns the samples of channel 27 in a packet, in volts.
func Battery(packet []byte) (volts []float64, err error) {
	if len(packet) < 8 || len(packet) > 256 || len(packet)%2 != 0 || packet[5]>>4 != 2 || crc(packet) != 0 {
		return nil, errors.New("not a packet")
	}
	channel := 0
	for items := packet[4 : len(packet)-2]; len(items) > 0; items = items[2:] {
		kind, value := items[1]>>4, int(binary.LittleEndian.Uint16(items)&0xFFF)
		if kind == 2 {
			channel = value
		} else if kind < 2 && channel == 27 {
			volts = append(volts, 0.0176724*float64(value)-0.1033)
		}
		// The fault: type 0 advances the channel, but so does type 8 here.
		if kind&7 == 0 {
			channel++
		}
	}
	return volts, nil
}

func crc(b []byte) (sum uint16) {
	for _, c := range b {
		sum ^= uint16(c) << 8
		for range 8 {
			sum = sum<<1 ^ sum>>15*0x1021
		}
	}
	return sum
}
