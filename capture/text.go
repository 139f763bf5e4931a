package capture

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
)

// mostPreamble is how much text may come before a file's first frame and still
// be taken as its title.
const mostPreamble = 64 << 10

// A textDecoder reads the forms that have lines. Until a line shows which form
// the file has, it holds the lines back: they are a title if one does, and
// text if none does.
type textDecoder struct {
	lines  lineReader
	form   Form
	isText func([]byte) bool
	clock  clock
	table  table
	dump   dump
	json   *jsonDecoder // takes over if that is what follows the title

	preamble []byte // held back, each line with its end
	given    int    // lines of text given out of it
	stamp    time.Time
	data     []byte
	queue    []entry
	served   int
	end      error
}

// An entry is a record or an error that is ready to be given.
type entry struct {
	Record
	line int
	err  error
}

func (d *textDecoder) next(record *Record, place *Place) error {
	for d.served == len(d.queue) {
		if d.queue, d.served = d.queue[:0], 0; d.end != nil {
			return d.end
		}
		if d.form == "" && !d.lines.skipping && startsJSON(d.lines.rest()) {
			d.form, d.json = JSON, &jsonDecoder{in: d.lines.in, line: d.lines.number + 1, clock: d.clock}
			d.releasePreamble(d.wanted)
			continue
		} else if d.json != nil {
			return d.json.next(record, place)
		}
		line, err := d.lines.next()
		switch {
		case err == nil:
			d.take(line)
		case fault.As(err) != nil:
			d.endDump()
			d.fail(d.lines.number, err)
			if d.form == "" {
				d.preamble = append(d.preamble, '\n')
			}
		default:
			if d.end = err; errors.Is(err, io.EOF) {
				d.endDump()
			}
			d.releasePreamble(func([]byte) bool { return true })
		}
	}
	e := &d.queue[d.served]
	d.served++
	*record, place.Line = e.Record, e.line
	return e.err
}

func (d *textDecoder) fail(line int, err error) {
	d.queue = append(d.queue, entry{line: line, err: err})
}

func (d *textDecoder) giveText(number int, line []byte) {
	d.queue = append(d.queue, entry{Record: Record{Data: line, IsText: true}, line: number})
}

func (d *textDecoder) wanted(text []byte) bool { return d.isText != nil && d.isText(text) }

// releasePreamble gives the held lines that keep accepts, as text.
func (d *textDecoder) releasePreamble(keep func([]byte) bool) {
	for rest := d.preamble; len(rest) > 0; {
		var line []byte
		line, rest, _ = bytes.Cut(rest, []byte("\n"))
		if d.given++; !isComment(trim(line)) && keep(line) {
			d.giveText(d.given, line)
		}
	}
	d.preamble = nil
}

func isComment(line []byte) bool {
	return len(line) == 0 || line[0] == '#' || line[0] == ';' && !bytes.HasPrefix(line, []byte(";;")) && !mostlyHex(line) ||
		bytes.HasPrefix(line, []byte("//")) || bytes.HasPrefix(line, []byte("```"))
}

func (d *textDecoder) take(line []byte) {
	const noBreakSpace = "\u00A0" // as in text that was copied from a web page
	if d.form != Text && bytes.IndexByte(line, noBreakSpace[0]) >= 0 {
		line = bytes.ReplaceAll(line, []byte(noBreakSpace), []byte(" "))
	}
	if d.form == "" {
		d.decide(line)
	}
	switch d.form {
	case "":
	case Text:
		if len(trim(line)) > 0 {
			d.giveText(d.lines.number, line)
		}
	default:
		d.parse(line)
	}
}

// decide sets the form if this line shows it, and else holds the line back.
func (d *textDecoder) decide(line []byte) {
	form := d.formOf(trim(line))
	full := len(d.preamble)+len(line) > mostPreamble
	// A dump's offsets leave no doubt, and would pass for groups of four digits.
	if ahead := buffered(d.lines.in); (form != "" || full || len(ahead) == 0) && form != Dump && d.isText != nil {
		ahead = ahead[:min(len(ahead), mostPreamble)]
		if d.isText(slices.Concat(d.preamble, line, []byte("\n"), ahead)) {
			form = Text
		}
	}
	if d.form = form; form != "" {
		d.releasePreamble(func(line []byte) bool {
			keep := form == Text || d.wanted(line)
			if !keep && form == SatNOGS {
				d.reportDamagedRow(trim(line))
			}
			return keep
		})
		return
	}
	d.note(trim(line))
	if d.preamble = append(append(d.preamble, line...), '\n'); full {
		d.releasePreamble(func([]byte) bool { return true })
	}
}

// reportDamagedRow tells a row before the first sound one from a title, by its
// having a time and a further cell.
func (d *textDecoder) reportDamagedRow(line []byte) {
	when, frame := d.table.row(line, &d.clock)
	if _, err := appendHex(nil, frame); err != nil && bytes.ContainsRune(when, ':') && len(d.table.cells) > 1 {
		d.fail(d.given, err)
	}
}

func (d *textDecoder) formOf(line []byte) Form {
	if isComment(line) || d.clock.resembles(line) && !bytes.Equal(line[:hexPrefix(line)], line) {
		return ""
	}
	if opensDump(line) {
		return Dump
	}
	when, frame := d.table.row(withoutRemark(line), &d.clock)
	data, err := appendHex(nil, frame)
	switch {
	case len(when) > 0 && (len(data) > 4 || (err == nil || len(frame) == 0) && bytes.ContainsRune(line, '|') || mostlyHex(frame)):
		return SatNOGS
	case err == nil && (len(data) > 2 || line[0] == '|' || len(frame) == len(line)) || mostlyHex(frame):
		return Hex
	}
	return ""
}

func withoutRemark(line []byte) []byte {
	for _, mark := range [...]string{"#", " //"} {
		if i := bytes.Index(line, []byte(mark)); i > 0 && !bytes.ContainsAny(line[:i], `|"`) {
			line = trim(line[:i])
		}
	}
	return line
}

// note takes a line that tells of the frames to come, and reports whether it is one.
func (d *textDecoder) note(line []byte) bool {
	// Dire Wolf's -T puts the time after the channel: [0.4 2026-06-30 02:42:06] A>B:…
	if head, _, closed := bytes.Cut(line, []byte("] ")); closed && len(head) > 2 && head[0] == '[' && isDigit(head[1]) {
		if _, when, _ := bytes.Cut(head, []byte(" ")); matchDate(when) != nil {
			line = when
		}
	}
	if hexPrefix(line) < len(line) && matchDate(line) != nil {
		var err error
		if d.stamp, err = d.clock.parse(line); err != nil && d.form != "" {
			d.fail(d.lines.number, err)
		}
		return true
	}
	return d.table.header(line)
}

func (d *textDecoder) parse(whole []byte) {
	line := trim(whole)
	if when, frame, ok := exportRow(line); ok && !d.table.named && d.form != Dump {
		d.frame(when, unquote(frame), nil)
		return
	}
	if isComment(line) || len(bytes.Trim(line, delimiters+`" `)) == 0 {
		return
	}
	if d.form == Dump || opensDump(line) {
		if d.form = Dump; d.dumpLine(line) {
			return
		}
	}
	if hexPrefix(line) == len(line) {
		d.frame(d.stamp, line, nil)
		return
	}
	line = withoutRemark(line)
	text, frame := d.table.row(line, &d.clock)
	if _, err := appendHex(d.data[:0], frame); err != nil || len(frame) < shortestLine {
		switch {
		case d.note(line):
			return
		case d.wanted(whole):
			d.giveText(d.lines.number, whole)
			return
		case d.form == Dump && (len(frame) != len(line) || !mostlyHex(line)):
			return // a log has much else
		}
	}
	when, err := d.stamp, error(nil)
	if text != nil {
		when, err = d.clock.parse(text)
	}
	d.frame(when, frame, err)
}

func (d *textDecoder) frame(when time.Time, text []byte, err error) {
	if err == nil {
		d.data, err = appendHex(d.data[:0], text)
	}
	d.stamp = time.Time{}
	d.queue = append(d.queue, entry{Record{Data: d.data, Time: when}, d.lines.number, err})
}
