package capture

import (
	"bytes"
	"slices"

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
	followsWords := d.previous == otherLine || d.previous == failedLine
	if d.options.Form == "" && len(d.data) <= longestNumber && followsWords {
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

// leadingNumber returns the first word of a line of hex if that is a decimal number or
// a time of day, which stands out from the bytes after it.
func leadingNumber(text []byte) []byte {
	size := digitPrefix(text)
	inPairs := 3*bytes.Count(text, []byte(":"))+2 >= len(text) // as in 02:42:06:82
	if size == 2 && hasPrefix(text[size:], ":") && !inPairs {
		return hourAndMinute().Find(text)
	}
	if size < 4 || size == len(text) || !isSpace(text[size]) || size > len("20260630024206") {
		return nil
	}
	groups := bytes.Fields(text[size:])
	isUneven := slices.ContainsFunc(groups, func(group []byte) bool { return len(group) != len(groups[0]) })
	if len(groups) == 0 || isUneven || len(groups[0]) == size || len(groups) == 1 && len(groups[0]) < size {
		return nil
	}
	return text[:size]
}

var hourAndMinute = pattern(`^(?:[01]\d|2[0-3]):[0-5]\d`)
