package capture

import (
	"bytes"

	"github.com/satcodec/satcodec/internal/fault"
)

// takeHex takes a line that is one frame in hex.
func (d *textDecoder) takeHex(l *line) bool {
	text := withoutRemark(l.text)
	var problem hexProblem
	d.data, problem = parseHex(d.data[:0], text)
	if problem != (hexProblem{}) || len(d.data) == 0 {
		return false
	}
	// No frame is as short as a count, a year or a 73. Such a line is taken as one only
	// among other lines of hex.
	const longestNumber = 2
	if d.options.Form == "" && len(d.data) <= longestNumber && d.previous != noLine && d.previous != hexLine && d.previous != rowLine {
		d.giveWords(l)
		return true
	}
	e := entry{Record: Record{Data: d.data}, line: l.number, err: checkSize(len(d.data))}
	if number := leadingNumber(text); number != nil && d.options.Form != Hex {
		e.err = layer.Syntax("hex, column 1", fault.None, fault.Quote(number)+", which may be a time or an offset", "groups of one size")
	}
	d.giveDoubtful(l, e)
	if e.err == nil {
		d.previous = hexLine
	}
	return true
}

// leadingNumber returns the first word of a line of hex if that is a decimal number
// which stands out from the bytes after it.
func leadingNumber(text []byte) []byte {
	size := digitPrefix(text)
	if size == 2 && hasPrefix(text[size:], ":") {
		return leadingClock(text)
	}
	if size < 4 || size == len(text) || !isSpace(text[size]) || size > len("20260630024206") {
		return nil
	}
	second, rest := cutWord(trimLeft(text[size:]))
	if len(second) == size || len(second) < size && len(rest) == 0 {
		return nil
	}
	for len(rest) > 0 {
		var word []byte
		if word, rest = cutWord(rest); len(word) != len(second) {
			return nil
		}
	}
	return text[:size]
}

// leadingClock returns the start of a line of hex if that is a time of day, and the rest is
// not bytes with colons between them.
func leadingClock(text []byte) []byte {
	const hourAndMinute = len("02:42")
	inPairs := 3*bytes.Count(text, []byte(":"))+2 >= len(text)
	if inPairs || digitPrefix(text[len("02:"):]) < 2 || string(text[:2]) > "23" || text[len("02:")] > '5' {
		return nil
	}
	return text[:hourAndMinute]
}
