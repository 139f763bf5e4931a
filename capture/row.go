package capture

import (
	"bytes"
	"slices"
	"strings"
	"time"
)

// A table is what is known of a file's columns.
type table struct {
	named       bool // by a header row
	time, frame int  // columns; -1 for none
	cells       [][]byte
}

const delimiters = "|\t;,"

// split cuts a line at the first kind of delimiter that it has outside quotes.
func (t *table) split(line []byte) [][]byte {
	const mostCells = 256
	for _, delimiter := range []byte(delimiters) {
		t.cells = t.cells[:0]
		start, quoted := 0, false
		for i, c := range line {
			if quoted = quoted != (c == '"'); c == delimiter && !quoted && len(t.cells) < mostCells {
				t.cells, start = append(t.cells, unquote(line[start:i])), i+1
			}
		}
		if t.cells = append(t.cells, unquote(line[start:])); len(t.cells) > 1 {
			break
		}
	}
	return t.cells
}

// unquote also drops the marks that keep a spreadsheet from taking hex as a number.
func unquote(cell []byte) []byte {
	return trim(bytes.Trim(bytes.TrimPrefix(trim(cell), []byte("=")), `"'`))
}

// header takes a row that names the columns, and reports whether it is one.
func (t *table) header(line []byte) bool {
	found := table{named: true, time: -1, frame: -1}
	for i, cell := range t.split(line) {
		words := strings.FieldsFunc(strings.ToLower(string(cell)), func(r rune) bool { return r < 'a' || r > 'z' })
		has := func(names ...string) bool {
			return len(words) <= 3 && slices.ContainsFunc(words, func(w string) bool { return slices.Contains(names, w) })
		}
		switch {
		case slices.ContainsFunc(cell, isDigit):
		case has("time", "timestamp", "date", "datetime", "received", "utc") && found.time < 0:
			found.time = i
		case has("frame", "hex", "data", "packet", "payload") && !has("id", "number", "length", "size", "type", "source") && found.frame < 0:
			found.frame = i
		}
	}
	if found.frame < 0 || found.time < 0 && len(t.cells) == 1 && bytes.ContainsRune(trim(line), ' ') {
		return false
	}
	if len(t.cells) > 1 {
		*t = found
	}
	return true
}

// row finds the time and the frame in a line.
func (t *table) row(line []byte, c *clock) (when, frame []byte) {
	cells := t.split(line)
	if len(cells) == 1 {
		return cutTime(cells[0], c)
	} else if len(cells) == 2 && len(cells[0]) == 0 && line[0] == '|' {
		return nil, cells[1] // as a Writer gives a frame with no time
	}
	timeAt := slices.IndexFunc(cells, c.resembles)
	if t.named && t.frame < len(cells) && t.time < len(cells) && (t.time < 0 || timeAt < 0 || c.resembles(cells[t.time])) {
		timeAt, frame = t.time, cells[t.frame]
	} else if frame = frameCell(cells, timeAt); timeAt < 0 {
		if !bytes.ContainsAny(line, `|"`) && len(bytes.Trim(frame, "[]{}")) <= len("0x00") {
			return cutTime(line, c) // single bytes with commas between them
		}
		// What stands before the frame is a damaged time if it has the marks of one.
		timeAt = slices.IndexFunc(cells, func(cell []byte) bool { return bytes.Count(cell, []byte(":")) == 2 && len(cell) < 40 })
	}
	if timeAt < 0 {
		return nil, frame
	}
	when = cells[timeAt]
	if next := timeAt + 1; next < len(cells) && !bytes.Contains(when, []byte(":")) && isTimeOfDay(cells[next]) {
		when = slices.Concat(when, []byte(" "), cells[next])
	}
	return when, frame
}

// frameCell picks the cell after the time if that is sound hex of some length,
// and else the one with the most hex digits.
func frameCell(cells [][]byte, timeAt int) (best []byte) {
	most := -1
	for i, cell := range cells {
		if i == timeAt {
			continue
		}
		if n := hexPrefix(cell); timeAt >= 0 && i == timeAt+1 && n == len(cell) && n >= shortestLine {
			return cell
		}
		digits := 0
		for _, c := range cell {
			if isHexDigit(c) {
				digits++
			}
		}
		if digits > most {
			best, most = cell, digits
		}
	}
	return best
}

// cutTime splits "2026-06-30 02:42:06 82F3…" after its time.
func cutTime(line []byte, c *clock) (when, frame []byte) {
	const longestTime = 48
	for i := min(len(line)-1, longestTime); i > 0; i-- {
		if line[i] != ' ' {
			continue
		}
		// Without a dash or a slash, it could as well be hex.
		if when = bytes.Trim(line[:i], "[]: "); bytes.ContainsAny(when, "-/") && c.resembles(when) {
			return when, trim(line[i:])
		}
	}
	return nil, line
}

// exportRow reads a row exactly as SatNOGS DB writes it, which is worth a path
// of its own since archives have millions.
func exportRow(line []byte) (when time.Time, frame []byte, ok bool) {
	const n = len(time.DateTime)
	if len(line) <= n+1 || line[n] != '|' {
		return time.Time{}, nil, false
	}
	when, err := time.Parse(time.DateTime, string(line[:n]))
	frame, _, _ = bytes.Cut(line[n+1:], []byte("|"))
	return when, frame, err == nil && len(frame) >= shortestLine
}
