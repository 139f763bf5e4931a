package main

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/detect"
)

// textCell makes text safe for a terminal, and keeps a spreadsheet from taking
// it as a formula, also one that splits cells at semicolons.
func textCell(s string) string {
	if s == "" {
		return ""
	}
	s = satcodec.Text(s).String()
	if start := strings.TrimLeft(s, " "); strings.IndexAny(start, "=+-@＝＋－＠") == 0 {
		s = "'" + s
	}
	if strings.ContainsAny(s, `,;"`) {
		return `"` + strings.ReplaceAll(strings.ReplaceAll(s, ";", `\x3b`), `"`, `""`) + `"`
	}
	return s
}

func rawCell(r *satcodec.Reading) string {
	if r.Raw.Encoding != satcodec.Float {
		return r.Raw.String()
	} else if !r.HasValue() {
		return textCell(r.Raw.String())
	}
	return strconv.FormatFloat(r.Raw.Float64(), 'g', -1, 64)
}

func valueCell(r *satcodec.Reading) string {
	if r.Raw.Encoding == satcodec.Float && r.HasValue() {
		return rawCell(r) // with the digits that JSON has
	}
	return r.FormatValue()
}

// timeCell is the reception time, or the on-board time where there is none.
func timeCell(received, onBoard time.Time) string {
	if t := cmp.Or(received, onBoard); !t.IsZero() {
		return t.UTC().Format(time.RFC3339Nano)
	}
	return ""
}

// remarks has what a row must not lose for want of a column.
func remarks(text string, stale, damaged bool) string {
	if stale {
		text += " (stale)"
	}
	if damaged {
		text += " (damaged)"
	}
	if stale || damaged {
		text = strings.TrimPrefix(text, " ")
	}
	return text
}

func writeRow(w *bufio.Writer, cells ...string) {
	for i, cell := range cells {
		if i > 0 {
			_ = w.WriteByte(',') // the job notices a failure
		}
		_, _ = w.WriteString(cell)
	}
	_ = w.WriteByte('\n')
}

// A csvPrinter writes a row for each reading.
type csvPrinter struct {
	w      *bufio.Writer
	headed bool
}

func (*csvPrinter) failure(*item, string) {}

func (p *csvPrinter) print(_ *item, r *detect.Result, readings []satcodec.Reading) error {
	if !p.headed {
		writeRow(p.w, "time", "satellite", "type", "name", "raw", "value", "unit", "text")
		p.headed = true
	}
	var when string
	for i := range readings {
		reading := &readings[i]
		if i == 0 || !reading.Time.Equal(readings[i-1].Time) {
			when = timeCell(r.Received, reading.Time)
		}
		writeRow(p.w, when, string(r.Message.Format()), r.Message.Type(), reading.Key(),
			rawCell(reading), valueCell(reading), string(reading.Unit), textCell(remarks(reading.Text, reading.Stale, r.Damaged())))
	}
	return nil
}

// A widePrinter writes a row for each frame, and a column for each reading.
type widePrinter struct {
	j         *job
	selection *selection
	kind      string
	columns   map[string]int
	cells     []string
	warned    bool
}

func (*widePrinter) failure(*item, string) {}

// head settles the columns: all that the type can have, so that a first frame
// with an empty sample does not leave any out.
func (p *widePrinter) head(m satcodec.Message, readings []satcodec.Reading) {
	var usual []satcodec.Reading
	for _, blank := range detect.Messages(m.Format()) {
		if f, ok := blank.(*aistech.Frame); ok {
			f.TM.SpacecraftID = aistech.LUME1
		}
		if blank.Type() == m.Type() {
			usual = p.selection.keepFields(blank.AppendReadings(nil))
		}
	}
	p.cells, p.columns = []string{"time", "satellite", "type"}, map[string]int{}
	for _, r := range slices.Concat(usual, readings) {
		if p.columns[r.Key()] == 0 {
			p.columns[r.Key()], p.cells = len(p.cells), append(p.cells, r.Key())
		}
	}
	p.cells = append(p.cells, "remarks")
	writeRow(p.j.out, p.cells...)
}

func (p *widePrinter) print(it *item, r *detect.Result, readings []satcodec.Reading) error {
	kind := string(r.Message.Format()) + " " + r.Message.Type()
	if p.kind == "" {
		p.kind = kind
		p.head(r.Message, readings)
	} else if kind != p.kind {
		return &satcodec.Error{
			Kind: satcodec.ErrUnknown, Layer: "-wide", Offset: satcodec.NoOffset,
			Found: kind, Want: fmt.Sprintf("only %s; choose one type with -type", p.kind),
		}
	}
	clear(p.cells)
	var onBoard time.Time
	stale := false
	for i := range readings {
		reading := &readings[i]
		onBoard, stale = cmp.Or(onBoard, reading.Time), stale || reading.Stale
		switch column := p.columns[reading.Key()]; {
		case column == 0 && !p.warned:
			p.j.note("%s: -wide has no column for %s, and leaves such readings out", it.where(), reading.Key())
			p.warned = true
		case column == 0:
		case reading.HasValue():
			p.cells[column] = valueCell(reading)
		case reading.Unit == "" && reading.Raw.Encoding != 0 && reading.Raw.Encoding != satcodec.Float:
			p.cells[column] = rawCell(reading) // a channel with no equation
		case reading.Unit == "":
			p.cells[column] = textCell(reading.Text)
		}
	}
	p.cells[0], p.cells[1], p.cells[2] = timeCell(r.Received, onBoard), string(r.Message.Format()), r.Message.Type()
	p.cells[len(p.cells)-1] = remarks("", stale, r.Damaged())
	writeRow(p.j.out, p.cells...)
	return nil
}
