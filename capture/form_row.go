package capture

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"slices"
	"strings"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/zone"
)

// A table is what is known of the rows' columns.
type table struct {
	// A header row has named the columns of rows with so many cells, and this delimiter.
	columns           int
	headerDelimiter   byte
	time, date, frame int // -1 for none

	cellSplitter
	lastTime lastMatch
}

var exportTimes = []string{time.DateTime, time.RFC3339, "2006-01-02T15:04:05"}

// takeExportRow reads a row of a time and hex as SatNOGS DB writes it, or with another
// delimiter. That is worth a path of its own, since archives have millions.
func (d *textDecoder) takeExportRow(text []byte) bool {
	t := &d.table
	end := bytes.IndexAny(text[:min(len(text), len(time.RFC3339Nano))], delimiters)
	hasOtherColumns := t.columns > 0 && (t.time != 0 || t.frame != 1)
	if end < len(time.DateTime) || text[len("2026")] != '-' || hasOtherColumns {
		return false
	}
	delimiter, digits := text[end], text[end+1:]
	if delimiter == '|' {
		digits, _, _ = bytes.Cut(digits, []byte("|"))
	}
	when, isTime := t.lastTime.parse(exportTimes, string(text[:end]))
	if isTime && exportTimes[t.lastTime] != time.RFC3339 {
		var err error
		when, err = zone.ToUTC(layer, when, d.clock.local)
		isTime = err == nil // or else takeRow reports it
	}
	data, err := hex.AppendDecode(d.data[:0], digits)
	if !isTime || err != nil || len(digits) < shortestLine || len(data) > MaxFrame {
		return false
	}
	d.give(entry{Record: Record{Data: data, Time: when.UTC()}, line: d.lines.number})
	d.data, d.previous, t.delimiter = data, rowLine, delimiter
	return true
}

// takeRow takes a row of cells that has a frame, or one that names the columns.
func (d *textDecoder) takeRow(l *line) bool {
	t, lastDelimiter := &d.table, d.table.delimiter
	text := withoutRemark(l.text)
	t.split(text)
	if len(t.cells) == 1 {
		l.text = t.cells[0] // a single cell is an ordinary line
		return len(l.text) == 0 || d.options.Form != "" && isOneOf(l.text, frameNames)
	}
	switch {
	case t.isListOfBytes():
		return false
	case t.takeHeader():
		d.clock.local = d.options.Zone
		if slices.ContainsFunc(t.cells, namesUTC) && !slices.ContainsFunc(t.cells, namesLocalTime) {
			d.clock.local = nil
		}
		return true
	case !bytes.ContainsAny(text, "0123456789") && !slices.ContainsFunc(t.cells, isAllHex):
		return false // a sentence with commas in it
	}
	r := t.read()
	continues := t.delimiter == lastDelimiter && d.previous == rowLine
	lacksOnlyTime := text[0] == '|' && len(t.cells) == 2
	expected := r.named || lacksOnlyTime || r.hasTime() && (t.delimiter == '|' || continues)
	if !expected && !r.showsFrame(len(t.cells)) {
		return false
	}
	e := entry{line: l.number}
	switch {
	case r.damagedTime != nil:
		e.err = badTime(string(r.damagedTime))
	case r.hasTime():
		e.Time, e.err = d.clock.time(&r.time)
	default:
		e.Time, e.err = d.timeOf(l)
	}
	if e.err == nil && r.rivals > 0 {
		e.err = layer.Syntax("row", fault.None, "several cells of hex", "one, or a header row that names the frame's column")
	}
	d.giveCell(l, e, r.frame)
	d.previous = rowLine
	return true
}

// giveCell gives the frame in a cell. One with spaces or other letters may be words.
func (d *textDecoder) giveCell(l *line, e entry, cell []byte) {
	if e.err != nil || hexPrefix(cell) == len(cell) {
		d.giveHex(e, cell)
		return
	}
	d.data, e.err = appendHex(d.data[:0], cell)
	label, rest := cutWord(cell)
	if e.err == nil && bytes.HasSuffix(label, []byte(":")) && bytes.IndexByte(rest, ':') < 0 {
		e.err = layer.Syntax("hex, column 1", fault.None, fault.Quote(label)+", which may be a label or an offset", "bytes with one kind of separator")
	}
	e.Data, e.asText = d.data, Record{Data: cell, IsText: true, Time: e.Time}
	d.giveDoubtful(l, e)
}

// isListOfBytes reports whether the cells are the groups of one frame, as in 82,f3,9d.
func (t *table) isListOfBytes() bool {
	if t.delimiter == '|' {
		return false
	}
	const longestGroup = 8
	size := len(t.cells[0])
	allShort, allGroups := true, len(t.cells) > 2 && size <= longestGroup
	for i, cell := range t.cells {
		isNameOrTime := len(cell) >= len("9:26") && (isOneOf(cell, frameNames) || bytes.IndexByte(cell, ':') >= 0)
		allShort = allShort && len(cell) <= len("{0x00") && !isNameOrTime
		hasGroupSize := len(cell) == size || i == len(t.cells)-1 && len(cell) < size
		allGroups = allGroups && hasGroupSize && hexPrefix(cell) == len(cell)
	}
	return allShort || allGroups
}

var (
	timeNames  = []string{"time", "timestamp", "date", "datetime", "received", "utc"}
	frameNames = []string{"frame", "hex", "data", "packet", "payload"}
	otherNames = []string{"id", "number", "length", "size", "type", "source"}
)

func isOneOf(word []byte, names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return len(word) == len(name) && strings.EqualFold(string(word), name) })
}

// mentions reports whether a cell is at most three words, and one is among the names.
func mentions(cell []byte, names []string) bool {
	const mostWords = 3
	if slices.ContainsFunc(cell, isDigit) {
		return false
	}
	words := bytes.FieldsFunc(cell, func(r rune) bool { return r > 'z' || !isLetter(byte(r)) })
	return len(words) <= mostWords && slices.ContainsFunc(words, func(word []byte) bool { return isOneOf(word, names) })
}

// takeHeader takes a row that names the columns, and reports whether it is one.
func (t *table) takeHeader() bool {
	timeAt, frameAt := -1, -1
	for i, cell := range t.cells {
		switch {
		case len(cell) > 0 && isDigit(cell[0]) || tallyOf(cell).isEncodedWord():
			return false
		case timeAt < 0 && mentions(cell, timeNames):
			timeAt = i
		case frameAt < 0 && mentions(cell, frameNames) && !mentions(cell, otherNames):
			frameAt = i
		}
	}
	if frameAt >= 0 {
		t.columns, t.headerDelimiter = len(t.cells), t.delimiter
		t.time, t.frame = timeAt, frameAt
		t.date = slices.IndexFunc(t.cells, func(cell []byte) bool { return mentions(cell, []string{"date"}) })
	}
	return frameAt >= 0
}

func namesUTC(cell []byte) bool {
	return mentions(cell, []string{"utc", "gmt"}) && !mentions(cell, []string{"offset"})
}

func namesLocalTime(cell []byte) bool { return mentions(cell, []string{"local"}) }

// A row is the cells of a line that matter.
type row struct {
	time        stamp
	damagedTime []byte // a cell that was meant as the time
	frame       []byte
	named       bool // a header row has said which cell is the frame
	rivals      int  // further cells that may be the frame
}

func (r *row) hasTime() bool { return r.time.text != "" || r.damagedTime != nil }

// showsFrame reports whether a row that was not expected holds a frame.
func (r *row) showsFrame(cells int) bool {
	const shortest = 10
	t := tallyOf(r.frame)
	if !r.hasTime() {
		isDamagedHex := len(r.frame) >= shortestLine && t.hexLetters > 0 && mostlyHex(r.frame)
		return t.isEncodedWord() && t.others <= 1 || isDamagedHex
	}
	if len(r.frame) >= shortest && (t.others == 0 || mostlyHex(r.frame)) {
		return true
	}
	return cells == 2 && t.others == 0 && t.hexLetters > 0 || looksLikeData(r.frame)
}

// read finds the time and the frame among the cells.
func (t *table) read() (r row) {
	named := t.columns == len(t.cells) && t.headerDelimiter == t.delimiter
	var candidates []int
	var date, clock, counted stamp
	timeAt := -1
	for i, cell := range t.cells {
		s, isTime := wholeStamp(cell)
		if named && i == t.date && !isTime {
			s, isTime = serialDate(cell)
		}
		isFrameColumn, isTimeColumn := named && i == t.frame, named && i == t.time
		endsExportRow := i == len(t.cells)-1 && t.delimiter == '|' && isAllHex(cell)
		mayBeFrame := s.isCounted() && (counted.text != "" || isFrameColumn || endsExportRow)
		switch {
		case !isTime || mayBeFrame:
			candidates = append(candidates, i)
			r.named = r.named || isFrameColumn
			continue
		case s.isCounted() && named && !isTimeColumn:
			continue
		case s.isCounted():
			counted = s
		case s.hasDate() && (date.text == "" || isTimeColumn):
			date = s
		case !s.hasDate() && clock.text == "":
			clock = s
		}
		timeAt = i
	}
	// A date and a time of day go together, wherever their cells stand.
	r.time = cmp.Or(date, counted, clock)
	if date.text != "" && date.clock == "" && clock.text != "" {
		r.time = clock
		r.time.date, r.time.text = date.date, date.text+" "+clock.text
	}
	if r.time.clock == "" && !r.time.isCounted() {
		r.damagedTime, candidates = t.damagedTime(candidates, r.named)
	}
	if r.named {
		r.frame = t.cells[t.frame]
	} else {
		r.frame, r.rivals = t.frameCell(candidates, timeAt)
	}
	return r
}

// damagedTime finds a cell that was meant as the time, and takes it from the candidates.
func (t *table) damagedTime(candidates []int, named bool) ([]byte, []int) {
	const longestTime = 40
	for i, at := range candidates {
		cell := t.cells[at]
		colons := bytes.Count(cell, []byte(":"))
		hasMarks := (colons == 2 || colons > 0 && scanStamp(cell).date != "") && len(cell) < longestTime && 2*tallyOf(cell).decimals >= len(cell)
		if hasMarks || named && at == t.time && len(cell) > 0 {
			return cell, slices.Delete(candidates, i, i+1)
		}
	}
	return nil, candidates
}

// frameCell picks the cell that is most like a frame. A cell of decimal digits is
// more likely some count, unless it comes right after the time.
func (t *table) frameCell(candidates []int, timeAt int) (best []byte, rivals int) {
	const certain, likely = MaxLine, MaxLine / 2 // above any count of digits
	bestScore, bytesOnly := -1, len(candidates) > 2
	for _, at := range candidates {
		cell := t.cells[at]
		count := tallyOf(cell)
		score := count.hexDigits()
		followsTime := timeAt >= 0 && at == timeAt+1
		isLongHex := count.others == 0 && score >= shortestLine
		isExportCell := t.delimiter == '|' && count.decimals < len(cell)
		switch {
		case count.isEncodedWord() && count.hexLetters > 0 && count.isNearlyHex():
			score += certain
			if count.others == 0 {
				rivals++
			}
		case followsTime && (isLongHex || isExportCell):
			score += likely
		}
		if score > bestScore {
			best, bestScore = cell, score
		}
		bytesOnly = bytesOnly && len(cell) == 2 && count.others == 0
	}
	if bytesOnly {
		best = nil
		for _, at := range candidates {
			best = append(best, t.cells[at]...)
		}
	}
	return best, max(rivals-1, 0)
}
