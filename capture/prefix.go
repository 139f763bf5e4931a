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

// isBlank reports whether the line has neither content nor a time of its own.
func (l *line) isBlank() bool { return len(l.text) == 0 && !l.stamp.isWhole() }

const noBreakSpace = "\u00A0" // as in text that was copied from a web page

func plainSpaces(text []byte) []byte {
	if !bytes.Contains(text, []byte(noBreakSpace)) {
		return text // with no copy
	}
	return bytes.ReplaceAll(text, []byte(noBreakSpace), []byte(" "))
}

// set takes a line, and takes off the prefix that a logger puts on every line.
func (l *line) set(number int, whole []byte) {
	*l = line{number: number, whole: whole}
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
	isRow := bytes.IndexByte(text, ' ') < 0 && bytes.IndexByte(text, '|') >= 0 && isDigit(text[0])
	if len(text) < len("9:26") || isRow {
		return text, false
	}
	const openings, closings = "[(<", "])>"
	inner, closing := text, byte(0)
	if i := strings.IndexByte(openings, text[0]); i >= 0 {
		inner, closing = trimLeft(text[1:]), closings[i]
	}
	s := scanStamp(inner)
	size := len(s.text)
	if size == 0 && closing != 0 {
		size = len(uptime().Find(inner))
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
	case !s.isWhole() && s.hasDate() && damagedClock().Match(rest):
		return text, false
	}
	if s.hasDate() || !l.stamp.hasDate() {
		l.stamp = s
	}
	return trimLeft(rest), true
}

// uptime is the seconds since boot, as in [  12.345678]. Dire Wolf's channel, such as
// [0.3], has fewer decimals.
var uptime = pattern(`^\d+\.\d{3,}`)

// damagedClock is the rest of a cell whose date is sound.
var damagedClock = pattern(`^ \d\S{0,8}:\S{0,8}[|;,\t]`)

// containerName is the "modem-1  | " of Docker Compose.
var containerName = pattern(`^[[:alpha:]][^\s|]*[-_][^\s|]*\d +\|(?: \s*|$)`)

func cutContainerName(text []byte) []byte {
	const longestName = 64
	start := text[:min(len(text), longestName)]
	if bytes.IndexByte(start, '|') < 0 {
		return text
	}
	return text[len(containerName().Find(start)):]
}

var logLevels = []string{"DEBUG", "INFO", "NOTICE", "WARN", "WARNING", "ERROR", "TRACE"}

// cutLoggerNames takes off what stands between a logger's time and its message:
// the journal's "host program[12]: ", a level with the name before it, or a mark.
func cutLoggerNames(text []byte) []byte {
	const mostWords = 5
	host, _ := cutWord(text)
	rest := text
	for i := 0; i < mostWords && len(rest) > 0; i++ {
		var word []byte
		word, rest = cutWord(rest)
		isProgram := i == 0 && bytes.HasSuffix(word, []byte("]:"))
		followsHost := i == 1 && isProgramName(word) && !isAllHex(host)
		isLevel := slices.Contains(logLevels, string(bytes.Trim(word, "[]:")))
		if isProgram || followsHost || isLevel {
			text = rest
			break
		}
	}
	if mark, after := cutWord(text); len(mark) == 1 && strings.IndexByte("-|:>", mark[0]) >= 0 {
		return after
	}
	return text
}

func isProgramName(word []byte) bool {
	name, ok := bytes.CutSuffix(word, []byte(":"))
	return ok && len(name) > 0 && isLetter(name[0]) && !isAllHex(name) && bytes.IndexByte(name, '>') < 0
}
