package capture

import (
	"bytes"
	"encoding/hex"
	"strconv"

	"github.com/satcodec/satcodec/internal/fault"
)

func isHexDigit(c byte) bool { return c-'0' < 10 || c|0x20-'a' < 6 }
func isDigit(c byte) bool    { return c-'0' < 10 }

// hexPrefix returns the number of hex digits that b begins with.
func hexPrefix(b []byte) (n int) {
	for n < len(b) && isHexDigit(b[n]) {
		n++
	}
	return n
}

// appendHex appends the bytes of hex digits, in groups or not, with spaces,
// colons, commas, 0x or \x between them.
func appendHex(dst, text []byte) ([]byte, error) {
	start := len(dst)
	if out, err := hex.AppendDecode(dst, text); err == nil {
		return out, checkSize(len(out) - start)
	}
	if n := len(text); n > 2 && (text[0] == '[' && text[n-1] == ']' || text[0] == '{' && text[n-1] == '}') {
		text = text[1 : n-1]
	}
	for i := 0; i < len(text); {
		if c := text[i]; c == ' ' || c == '\t' || c == ':' || c == ',' || c == ';' {
			i++
			continue
		}
		marked := i+2 < len(text) && (text[i] == '0' || text[i] == '\\') && text[i+1]|0x20 == 'x'
		if marked {
			i += 2
		}
		n := hexPrefix(text[i:])
		if n%2 == 1 && i+n < len(text) && text[i+n]|0x20 == 'x' && text[i+n-1] == '0' {
			n-- // 0x820xf3
		}
		switch end := i + n; {
		case n == 0 || end < len(text) && bytes.IndexByte([]byte(" \t:,;\\0"), text[end]) < 0:
			return dst[:start], layer.Syntax("hex, column "+strconv.Itoa(end+1), fault.None, fault.Quote(text[min(end, len(text)-1):][:1]), "a hex digit")
		case n == 1 && marked:
			dst, _ = hex.AppendDecode(dst, []byte{'0', text[i]})
		case n%2 == 1:
			return dst[:start], layer.Syntax("hex, column "+strconv.Itoa(i+1), fault.None, strconv.Itoa(n)+" digits", "an even number")
		default:
			dst, _ = hex.AppendDecode(dst, text[i:end]) // whole pairs of digits
		}
		i += n
	}
	return dst, checkSize(len(dst) - start)
}

func checkSize(n int) error {
	if n == 0 {
		return layer.Length("frame", fault.None, 0, "some hex digits")
	} else if n > MaxFrame {
		return tooLong("frame", MaxFrame)
	}
	return nil
}

// mostlyHex reports whether text that is not hex was probably meant to be.
func mostlyHex(text []byte) bool {
	var digits, decimals, others int
	for _, c := range text {
		switch {
		case isDigit(c):
			decimals++
			fallthrough
		case isHexDigit(c):
			digits++
		case c != ' ' && c != ',' && c != ':' && c != 'x':
			others++
		}
	}
	oneWord := !bytes.ContainsAny(text, " \t-/.")
	return decimals > 0 && (digits >= 24 && digits >= 9*others || oneWord && digits >= 3 && digits >= 2*others)
}
