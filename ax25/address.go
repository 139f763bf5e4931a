package ax25

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/internal/fault"
)

const (
	callSize    = 6
	addressSize = callSize + 1
	maxSSID     = 15
)

// A Call is a call sign as it is sent: six 7-bit characters, padded with
// spaces. [ParseAddress] makes one.
type Call [callSize]byte

// String returns the call sign without its padding. Anything but a letter or
// a digit is written as <0xNN>.
func (c Call) String() string {
	return string(appendEscaped(nil, bytes.TrimRight(c[:], " "), func(rest []byte) bool {
		return isCapitalOrDigit(rest[0]) || 'a' <= rest[0] && rest[0] <= 'z'
	}))
}

// MarshalText returns the call sign as String does.
func (c Call) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (c *Call) UnmarshalText(text []byte) error {
	call := unescape(nil, string(text))
	if len(call) > callSize || bytes.ContainsFunc(call, func(r rune) bool { return r > 0x7F }) {
		return layer.Syntax("Call", fault.None, fault.Quote(text), "at most 6 ASCII characters")
	}
	copy(c[copy(c[:], call):], "      ")
	return nil
}

func isCapitalOrDigit(c byte) bool { return 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' }

// An Address is a station: a call sign and a secondary station identifier.
type Address struct {
	Call Call
	SSID uint8 // 0 to 15
	// Reserved has the two reserved bits, inverted: they are normally sent as
	// ones, and that is the zero value here.
	Reserved uint8 `json:",omitempty"`
}

// ParseAddress reads an address such as "UOSAT3-11" or "TLM".
func ParseAddress(s string) (Address, error) {
	var a Address
	call, ssid, hasSSID := strings.Cut(s, "-")
	if hasSSID {
		n, err := strconv.ParseUint(ssid, 10, 4)
		if err != nil {
			return Address{}, layer.Syntax("SSID", fault.None, fault.Quote(ssid), "0 to 15")
		}
		a.SSID = uint8(n)
	}
	if err := a.Call.UnmarshalText([]byte(call)); err != nil {
		return Address{}, err
	}
	return a, nil
}

// String returns the address as [ParseAddress] reads it.
func (a Address) String() string {
	if a.SSID == 0 {
		return a.Call.String()
	}
	return fmt.Sprint(a.Call, "-", a.SSID)
}

// Valid reports whether the address is as the standard asks: one to six
// capitals and digits, and an SSID of at most 15. Satellites send others, and
// those decode and encode all the same.
func (a Address) Valid() bool {
	call := bytes.TrimRight(a.Call[:], " ")
	for _, c := range call {
		if !isCapitalOrDigit(c) {
			return false
		}
	}
	return len(call) > 0 && a.SSID <= maxSSID
}

// decode reads the address at offset, and returns the top bit of its last
// byte, and whether it ends the address field.
func (a *Address) decode(b []byte, field string, offset int) (mark, last bool, err error) {
	if len(b) < offset+addressSize {
		return false, false, layer.Short(field, b, offset, addressSize)
	}
	for i, c := range b[offset : offset+callSize] {
		if c&1 != 0 {
			return false, false, layer.Syntax(field, offset+i, fault.Hex(uint32(c), 1), "a character shifted left by one bit")
		}
		a.Call[i] = c >> 1
	}
	c := b[offset+callSize]
	a.SSID, a.Reserved = c>>1&maxSSID, ^c>>5&3
	return c&0x80 != 0, c&1 != 0, nil
}

func (a *Address) check(field string, offset int) error {
	err := layer.Check(
		fault.Limit{Field: "Call", Value: int64(max(a.Call[0], a.Call[1], a.Call[2], a.Call[3], a.Call[4], a.Call[5])), Max: 0x7F},
		fault.Limit{Field: "SSID", Offset: callSize, Value: int64(a.SSID), Max: maxSSID},
		fault.Limit{Field: "Reserved", Offset: callSize, Value: int64(a.Reserved), Max: 3},
	)
	return fault.Within(err, field, offset)
}

func (a *Address) append(b []byte, mark, last bool) []byte {
	for _, c := range a.Call {
		b = append(b, c<<1)
	}
	return append(b, bit(mark)<<7|^a.Reserved&3<<5|a.SSID<<1|bit(last))
}

func bit(b bool) byte {
	if b {
		return 1
	}
	return 0
}
