package ccsds

import (
	"bytes"
	"fmt"
	"time"
)

// The time code identifiers of a P-field, in their place in its first byte.
const (
	cucFrom1958 = 0x10
	cucFromAny  = 0x20
	cdsFrom1958 = 0x40
	cdsFromAny  = 0x48

	extensionFlag = 0x80 // a second byte follows
)

func isFrom1958(epoch time.Time) bool { return epochOr1958(epoch).Equal(epochOr1958(time.Time{})) }

// preamble returns the P-field that describes the code, or nil if it has none.
func (c CDSCodec) preamble() []byte {
	if !c.Preamble {
		return nil
	}
	const longDayFlag = 4
	field := byte(cdsFromAny)
	if isFrom1958(c.Epoch) {
		field = cdsFrom1958
	}
	if c.LongDay {
		field |= longDayFlag
	}
	return []byte{field | byte(c.SubmillisecondSize/2)}
}

// preamble returns the P-field that describes the code, or nil if it has none. The
// first byte counts up to 4 bytes of seconds and 3 of fraction, and a second the rest.
func (c CUCCodec) preamble() []byte {
	if !c.Preamble {
		return nil
	}
	field := byte(cucFromAny)
	if isFrom1958(c.Epoch) {
		field = cucFrom1958
	}
	seconds, fraction := min(c.SecondsSize, 4), min(c.FractionSize, 3)
	field |= byte((seconds-1)<<2 | fraction)
	if more := byte((c.SecondsSize-seconds)<<5 | (c.FractionSize-fraction)<<2); more != 0 {
		return []byte{field | extensionFlag, more}
	}
	return []byte{field}
}

// cutPreamble returns what follows the P-field that a codec expects.
func cutPreamble(b, want []byte) ([]byte, error) {
	rest, found := bytes.CutPrefix(b, want)
	if !found {
		return nil, layer.Syntax("P-field", 0, fmt.Sprintf("%#x", b[:len(want)]), fmt.Sprintf("%#x, for this codec", want))
	}
	return rest, nil
}
