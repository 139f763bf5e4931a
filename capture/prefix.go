package capture

import (
	"bytes"
	"slices"
	"strings"
)

// A line is a line of text, with what surrounds its content taken off.
type line struct {
	number int
	whole  []byte
	// exact is what follows the prefix, byte for byte. text is the same without
	// the spaces around it, and with no-break spaces as plain ones.
	exact, text []byte

	stamp stamp // of the prefix; zero if it has none
}

const noBreakSpace = "\u00A0" // as in text that was copied from a web page

func plainSpaces(text []byte) []byte {
	if !bytes.Contains(text, []byte(noBreakSpace)) {
		return text
	}
	return bytes.ReplaceAll(text, []byte(noBreakSpace), []byte(" "))
}

// set takes a line, and takes off the prefix that a logger puts on every line.
func (l *line) set(number int, whole []byte) {
	*l = line{number: number, whole: whole}
	if opensAsExportRow(whole) && isHexDigit(whole[len(whole)-1]) {
		l.text, l.exact = plainSpaces(whole), whole
		return
	}
	text := trim(plainSpaces(whole))
	rest := cutContainerName(text)
	// A logger's prefix may stand before a program's own, and then the inner time counts.
	for range 2 {
		after, ok := l.cutTime(rest)
		if !ok {
			break
		}
		rest = cutLoggerNames(after)
	}
	l.text, l.exact = rest, whole
	if prefix := text[:len(text)-len(rest)]; len(prefix) > 0 {
		_, l.exact, _ = bytes.Cut(whole, prefix)
	}
	if l.exact == nil {
		l.exact = rest // the prefix had no-break spaces
	}
}

// cutTime takes off a time that stands apart from the rest, bare or in brackets.
func (l *line) cutTime(text []byte) (rest []byte, ok bool) {
	if len(text) < len("9:26") {
		return text, false
	}
	inner, closing := text, byte(0)
	if i := strings.IndexByte("[(<", text[0]); i >= 0 {
		inner, closing = trimLeft(text[1:]), "])>"[i]
	}
	s := scanStamp(inner)
	size := len(s.text)
	if size == 0 && closing != 0 {
		size = uptimeSize(inner)
	}
	if size == 0 {
		return text, false
	}
	rest = inner[size:]
	if closing != 0 {
		if len(rest) == 0 || rest[0] != closing {
			return text, false
		}
		rest = rest[1:]
	}
	if hasPrefix(rest, ": ") || string(rest) == ":" {
		rest = rest[1:]
	}
	switch {
	case closing != 0:
	case len(rest) > 0 && rest[0] != ' ':
		return text, false // a cell of a row
	case len(rest) == 0 && hexPrefix(inner) == size:
		return text, false // digits alone may be a frame
	case s.serial != "":
		return text, false // any number with a fraction would pass
	}
	if s.hasDate() || !l.stamp.hasDate() {
		l.stamp = s
	}
	return trimLeft(rest), true
}

// uptimeSize returns the length of the seconds since boot, as in [  12.345678].
func uptimeSize(text []byte) int {
	const fewestDecimals = 3 // Dire Wolf's channel, such as [0.3], has fewer
	whole := digitPrefix(text)
	if whole == 0 || !hasPrefix(text[whole:], ".") || digitPrefix(text[whole+1:]) < fewestDecimals {
		return 0
	}
	return whole + 1 + digitPrefix(text[whole+1:])
}

// cutContainerName takes off the "modem-1  | " of Docker Compose.
func cutContainerName(text []byte) []byte {
	const longestName = 64
	if len(text) == 0 || !isLetter(text[0]) {
		return text
	}
	bar := bytes.IndexByte(text[:min(len(text), longestName)], '|')
	if bar < 2 || text[bar-1] != ' ' || bar+1 < len(text) && text[bar+1] != ' ' {
		return text
	}
	name, between := cutWord(text[:bar])
	if len(between) > 0 || !bytes.ContainsAny(name, "-_") || !isDigit(name[len(name)-1]) {
		return text
	}
	return trimLeft(text[bar+1:])
}

var logLevels = [...]string{"DEBUG", "INFO", "NOTICE", "WARN", "WARNING", "ERROR", "TRACE"}

// cutLoggerNames takes off what stands between a logger's time and its message:
// the journal's "host program[12]: ", a level with the name before it, or a mark.
func cutLoggerNames(text []byte) []byte {
	const mostWords = 5
	rest := text
	for i := 0; i < mostWords && len(rest) > 0; i++ {
		var word []byte
		word, rest = cutWord(rest)
		isProgram := i == 1 && isProgramName(word) && hexPrefix(text) != len(firstWord(text))
		if isProgram || i == 0 && bytes.HasSuffix(word, []byte("]:")) || isLogLevel(word) {
			text = rest
			break
		}
	}
	if mark, after := cutWord(text); len(mark) == 1 && strings.IndexByte("-|:>", mark[0]) >= 0 {
		return after
	}
	return text
}

func firstWord(text []byte) []byte {
	word, _ := cutWord(text)
	return word
}

func isProgramName(word []byte) bool {
	name, ok := bytes.CutSuffix(word, []byte(":"))
	return ok && len(name) > 0 && isLetter(name[0]) && hexPrefix(name) < len(name) && bytes.IndexByte(name, '>') < 0
}

func isLogLevel(word []byte) bool {
	name := bytes.Trim(word, "[]:")
	return slices.ContainsFunc(logLevels[:], func(level string) bool { return string(name) == level })
}
