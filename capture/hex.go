package capture

import (
	"bytes"
	"encoding/hex"
	"strconv"

	"github.com/satcodec/satcodec/internal/fault"
)

const lowerCase = 0x20 // the bit that makes a letter a small one

func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isHexDigit(c byte) bool     { return isDigit(c) || 'a' <= c|lowerCase && c|lowerCase <= 'f' }
func isLetter(c byte) bool       { return 'a' <= c|lowerCase && c|lowerCase <= 'z' }
func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }
func isAllHex(b []byte) bool     { return len(b) > 0 && hexPrefix(b) == len(b) }

// hexPrefix returns the number of hex digits that b begins with.
func hexPrefix(b []byte) (n int) {
	for n < len(b) && isHexDigit(b[n]) {
		n++
	}
	return n
}

// digitPrefix returns the number of decimal digits that b begins with.
func digitPrefix(b []byte) int { return len(b) - len(bytes.TrimLeft(b, "0123456789")) }

// A hexProblem is why some text is not hex. It is cheaper than an error, since
// most lines that are tried are no hex at all.
type hexProblem struct {
	column    int  // from 1
	oddDigits int  // in the group that starts there, or else
	found     byte // the character there
}

func isHexSeparator(c byte) bool { return isSpace(c) || c == ':' || c == ',' || c == ';' }

// parseHex appends the bytes of hex digits, in groups or not, with spaces, colons,
// commas, 0x or \x between them.
func parseHex(dst, text []byte) ([]byte, hexProblem) {
	start := len(dst)
	if len(text) >= shortestFrameText && hexPrefix(text[:shortestFrameText]) == shortestFrameText {
		if out, err := hex.AppendDecode(dst, text); err == nil {
			return out, hexProblem{}
		}
	}
	if n := len(text); n > 2 && hasPrefix([]byte{text[0], text[n-1]}, "[]", "{}") {
		text = text[1 : n-1]
	}
	for i := 0; i < len(text); {
		if isHexSeparator(text[i]) {
			i++
			continue
		}
		marked := i+2 < len(text) && hasPrefix(text[i:], "0x", "0X", `\x`, `\X`)
		if marked {
			i += 2
		}
		n := hexPrefix(text[i:])
		if n%2 == 1 && hasPrefix(text[i+n-1:], "0x", "0X") {
			n-- // 0x820xf3
		}
		end := i + n
		endsGroup := end == len(text) || isHexSeparator(text[end]) || hasPrefix(text[end:], `\`, "0")
		switch {
		case n == 0 || !endsGroup:
			return dst[:start], hexProblem{column: end + 1, found: text[min(end, len(text)-1)]}
		case n == 1 && marked:
			dst, _ = hex.AppendDecode(dst, []byte{'0', text[i]})
		case n%2 == 1:
			return dst[:start], hexProblem{column: i + 1, oddDigits: n}
		default:
			dst, _ = hex.AppendDecode(dst, text[i:end]) // whole pairs of digits
		}
		i += n
	}
	return dst, hexProblem{}
}

// appendHex is parseHex for text that has to be a frame.
func appendHex(dst, text []byte) ([]byte, error) {
	out, problem := parseHex(dst, text)
	if problem == (hexProblem{}) {
		return out, checkSize(len(out) - len(dst))
	}
	place := "hex, column " + strconv.Itoa(problem.column)
	if problem.oddDigits > 0 {
		return out, layer.Syntax(place, fault.None, strconv.Itoa(problem.oddDigits)+" digits", "an even number")
	}
	return out, layer.Syntax(place, fault.None, fault.Quote([]byte{problem.found}), "a hex digit")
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
	t := tallyOf(text)
	for _, separator := range []byte(" ,:x") {
		t.others -= bytes.Count(text, []byte{separator})
	}
	digits := t.hexDigits()
	isLongHex := digits >= 24 && digits >= 9*t.others
	isHexWord := digits >= 3 && digits >= 2*t.others && !bytes.ContainsAny(text, " \t-/.,")
	return t.decimals > 0 && (isLongHex || isHexWord)
}
