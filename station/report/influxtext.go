package report

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/satcodec/satcodec"
)

// The endings that a reading's name gets in a field that is not its value.
const (
	textEnding = "_text"
	rawEnding  = "_raw"
)

// numberEnding keeps the name of a number apart from those of texts and tags, and from those
// that InfluxDB reserves. A name that has the ending already gets it again, so no two meet.
func numberEnding(name string) string {
	stem := strings.TrimRight(name, "_")
	switch stem {
	case "time", "_time", "_field", "_measurement", "_value", "_start", "_stop", "type", "spacecraft", "sample", "stale", "damaged":
		return "_"
	}
	if strings.HasSuffix(stem, textEnding) {
		return "_"
	}
	return ""
}

// rawEndingAmong repeats the ending for as long as that gives another reading's name.
func rawEndingAmong(name string, readings []satcodec.Reading) string {
	for i := range readings {
		if rest, ok := strings.CutPrefix(readings[i].Name, name); ok && rest == rawEnding {
			return rawEnding + rawEndingAmong(readings[i].Name, readings)
		}
	}
	return rawEnding
}

func appendKey(b []byte, name, ending string) []byte {
	b = appendName(append(b, ','), name)
	b = append(b, ending...)
	return append(b, '=')
}

// appendName appends a measurement, a tag's value or a field's name. Parsers disagree on
// backslashes and quotation marks there, so those and what cannot be printed are spelt as in a URL.
func appendName(b []byte, name string) []byte {
	const digits = "0123456789ABCDEF"
	if name == "" {
		return append(b, '_')
	}
	if isPlain(name) && strings.IndexByte(name, ' ') < 0 {
		return append(b, name...)
	}
	for name != "" {
		character, printable := firstCharacter(name)
		name = name[len(character):]
		switch {
		case character == "," || character == "=" || character == " ":
			b = append(b, '\\', character[0])
		case printable && character != `\` && character != `"`:
			b = append(b, character...)
		default:
			for _, c := range []byte(character) {
				b = append(b, '%', digits[c>>4], digits[c&15])
			}
		}
	}
	return b
}

// appendString appends a field's text. What cannot be printed is spelt as it is for a terminal,
// since a line must not hold a line's end.
func appendString(b []byte, text string) []byte {
	b = append(b, '"')
	for text = strings.TrimRight(text, "\x00"); text != ""; {
		character, printable := firstCharacter(text)
		text = text[len(character):]
		switch {
		case character == `"` || character == `\`:
			b = append(b, '\\', character[0])
		case printable:
			b = append(b, character...)
		default:
			quoted := strconv.Quote(character)
			b = append(append(b, '\\'), quoted[1:len(quoted)-1]...)
		}
	}
	return append(b, '"')
}

// firstCharacter returns the first character of a text, or its first byte if that is not UTF-8.
func firstCharacter(text string) (character string, printable bool) {
	r, size := utf8.DecodeRuneInString(text)
	isValid := r != utf8.RuneError || size > 1
	return text[:size], isValid && strconv.IsPrint(r)
}
