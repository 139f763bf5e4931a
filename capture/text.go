package capture

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/jsonscan"
)

// A recogniser takes a line if it has one form, and reports whether it did.
type recogniser func(*textDecoder, *line) bool

// recognisers are tried in order on each line. A new form needs a file with its
// recogniser, and a row here. The first four continue a block of lines, or end it.
var recognisers = [...]recogniser{
	(*textDecoder).continueJSON,
	(*textDecoder).continueMonitor,
	(*textDecoder).continueDump,
	(*textDecoder).takeRendering,

	(*textDecoder).takeRemark,
	(*textDecoder).takeJSON,
	(*textDecoder).takeMonitor,
	(*textDecoder).takeDumpHeader,
	(*textDecoder).takeDump,
	(*textDecoder).takeRow,
	(*textDecoder).takeHex,
	(*textDecoder).takeWords,
}

// A textDecoder reads the forms that have lines. It takes the prefix off each line,
// and gives the rest to the recognisers.
type textDecoder struct {
	options *Reader
	lines   lineReader
	clock   clock
	line    line

	json    jsonBlock
	monitor heldMonitor
	dump    dump
	table   table
	title   title

	stamp     time.Time // from a line of its own, for the next frame
	previous  lineKind  // of the last line that was not blank
	data      []byte
	queue     []entry
	served    int
	current   entry
	sourceErr error // comes after the queue
}

// A lineKind is what a line turned out to be, as far as the next one cares.
type lineKind uint8

const (
	noLine lineKind = iota
	hexLine
	rowLine
	failedLine
	otherLine
)

// An entry is a record or an error that is ready to be given.
type entry struct {
	Record
	line     int
	err      error
	asText   Record // set if the line may as well be words
	isResult bool   // it is from a JSON object with the members of a result
}

func newTextDecoder(options *Reader, in *bufio.Reader) *textDecoder {
	return &textDecoder{
		options: options,
		lines:   lineReader{in: in},
		clock:   clock{order: options.Dates, local: options.Zone, ahead: in},
		json:    jsonBlock{Stream: jsonscan.Stream{Layer: layer, ListKey: pageList}},
	}
}

func (d *textDecoder) next(record *Record, place *Place) error {
	for d.served == len(d.queue) {
		d.queue, d.served = d.queue[:0], 0
		if err := d.sourceErr; err != nil {
			if fault.IsTimeout(err) {
				d.sourceErr = nil
			}
			d.current = entry{}
			return err
		}
		d.advance()
	}
	d.current = d.queue[d.served]
	d.served++
	*record, place.Line = d.current.Record, d.current.line
	return d.current.err
}

// advance reads a little further.
func (d *textDecoder) advance() {
	if d.json.Busy() {
		d.resumeJSON()
		return
	}
	p, err := d.lines.next()
	switch {
	case err == nil:
		d.takePiece(p)
	case fault.IsTimeout(err):
		d.idle(err)
	default:
		d.sourceErr = err
		d.releaseMonitor()
		if errors.Is(err, io.EOF) {
			d.endDump()
			d.endJSON("the end of the file")
		}
		d.releaseTitle()
	}
}

// idle gives what is complete as far as can be told, since no more is coming now.
func (d *textDecoder) idle(timeout error) {
	partial := d.lines.partial
	if len(partial) > 0 && d.options.Form != Text && (d.json.ownsLine || startsJSON(partial)) {
		d.takePiece(d.lines.take(false))
		return
	}
	d.sourceErr = timeout
	if len(partial) == 0 {
		if !d.monitor.ruled && !d.monitor.dumpsFollow {
			d.releaseMonitor()
		}
		d.idleDump()
	}
}

func (d *textDecoder) takePiece(p piece) {
	l := &d.line
	switch {
	case !p.first:
		if d.json.ownsLine {
			d.json.Feed(p.data, p.last)
			d.json.ownsLine = !p.last
		}
		return
	case d.options.Form == Text:
		d.takeAsText(p)
		return
	case p.last && !d.inBlock() && d.takeExportRow(p.data):
		return
	}
	l.set(d.lines.number, p.data)
	d.json.wholeLine = p.last
	if !p.last || len(p.data) > MaxLine {
		d.releaseMonitor()
		d.endDump()
		if !d.continueJSON(l) && !d.takeJSON(l) {
			d.fail(l.number, tooLong("line", MaxLine))
		}
		return
	}
	for _, recognise := range recognisers {
		if recognise(d, l) {
			return
		}
	}
}

// inBlock reports whether the next line may go on from the last.
func (d *textDecoder) inBlock() bool {
	return d.json.Open() || d.monitor.held || d.dump.open || d.dump.rendered != nil
}

// takeAsText passes a line on without recognising it.
func (d *textDecoder) takeAsText(p piece) {
	switch {
	case len(p.data) > MaxLine:
		d.fail(d.lines.number, tooLong("line", MaxLine))
	case len(trim(p.data)) == 0:
	case d.options.KeepText:
		d.line.set(d.lines.number, p.data)
		d.giveWords(&d.line)
	default:
		d.queue = append(d.queue, textEntry(d.lines.number, p.data))
	}
}

// timeOf returns the time of a line's prefix, or else that of a line above it.
func (d *textDecoder) timeOf(l *line) (time.Time, error) {
	if !l.stamp.hasDate() {
		return d.stamp, nil
	}
	return d.clock.time(&l.stamp)
}

// give queues a frame or its failure.
func (d *textDecoder) give(e entry) {
	d.endTitle()
	d.forgetContext()
	d.previous = otherLine
	if e.err != nil {
		e.Record, d.previous = Record{}, failedLine
	}
	d.queue = append(d.queue, e)
}

// forgetContext drops what the lines above said of a frame.
func (d *textDecoder) forgetContext() {
	d.stamp = time.Time{}
	d.dump.announcement = announcement{}
	d.monitor.unrepeated = false
}

func (d *textDecoder) fail(line int, err error) { d.give(entry{line: line, err: err}) }

// giveHex gives the frame that some hex digits spell.
func (d *textDecoder) giveHex(e entry, digits []byte) {
	var err error
	d.data, err = appendHex(d.data[:0], digits)
	e.Data, e.err = d.data, cmp.Or(e.err, err)
	d.give(e)
}
