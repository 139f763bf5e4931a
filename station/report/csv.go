package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/station"
)

// A Column is one that CSV can have.
type Column string

// The columns. Name, Raw, Value, Unit and Text describe one reading, so wide rows cannot have them.
const (
	Time       Column = "time" // of reception, or the on-board time where there is none
	Satellite  Column = "satellite"
	Type       Column = "type"
	OnBoard    Column = "onboard" // for a stored sample, when it was taken
	Received   Column = "received"
	Spacecraft Column = "spacecraft" // which of several that share a format
	Source     Column = "source"     // the input, and the place in it
	Name       Column = "name"
	Raw        Column = "raw"
	Value      Column = "value"
	Unit       Column = "unit"
	Text       Column = "text"
)

var readingColumns = []Column{Name, Raw, Value, Unit, Text}

// Columns returns all the columns.
func Columns() []Column {
	return append([]Column{Time, Satellite, Type, OnBoard, Received, Spacecraft, Source}, readingColumns...)
}

// CSVOptions choose the shape of CSV.
type CSVOptions struct {
	// Columns defaults to time, satellite and type, and then name, raw, value, unit and text.
	Columns []Column
	// Wide writes a row for each frame, with a column for each reading after Columns.
	// All frames must be of one type.
	Wide bool
	// Station has the options that the results come from. They settle the columns of Wide.
	Station station.Options
	// Warn, if set, is told when the columns hide something, once for each cause.
	Warn func(text string)
}

type csvWriter struct {
	output
	CSVOptions
	chosen bool // the caller chose the columns
	headed bool
	cells  []string
	warned map[string]bool
	usual  map[satcodec.Format]string // the spacecraft of each format's new messages
}

// NewCSV returns a writer of CSV with a header row. Unless the options say otherwise,
// it writes a row for each reading.
func NewCSV(w io.Writer, options CSVOptions) (Writer, error) {
	c := &csvWriter{output: output{w: w}, CSVOptions: options, chosen: len(options.Columns) > 0, warned: map[string]bool{}}
	for _, column := range c.Columns {
		if !slices.Contains(Columns(), column) || c.Wide && slices.Contains(readingColumns, column) {
			known := Columns()
			if c.Wide {
				known = known[:len(known)-len(readingColumns)]
			}
			return nil, fault.Layer("report").New(satcodec.ErrUnknown, "column", fault.None, fault.Quote(column), fmt.Sprint("one of ", known))
		}
	}
	c.usual = map[satcodec.Format]string{}
	for _, s := range c.Station.Decoder.Set.Satellites() {
		if s.Definition == nil {
			c.usual[s.Format] = (&detect.Result{Message: s.Messages()[0]}).Spacecraft()
		}
	}
	if !c.chosen {
		c.Columns = []Column{Time, Satellite, Type}
	}
	if c.Wide {
		return &wideWriter{csvWriter: c}, nil
	}
	if !c.chosen {
		c.Columns = append(c.Columns, readingColumns...)
	}
	return c, nil
}

func (w *csvWriter) columnNames() (names []string) {
	for _, column := range w.Columns {
		names = append(names, string(column))
	}
	return names
}

func (w *csvWriter) Write(r *station.Result) error {
	readings, err := w.read(r)
	if err != nil {
		return err
	}
	b := w.buf
	if !w.headed {
		w.cells, w.headed = w.columnNames(), true
		b = appendRow(b, w.cells)
	}
	for i := range readings {
		reading := &readings[i]
		if i == 0 || reading.Sample != readings[i-1].Sample || !reading.Time.Equal(readings[i-1].Time) {
			w.fillSampleCells(r, reading)
		}
		w.fillReadingCells(r, reading)
		b = appendRow(b, w.cells)
	}
	return w.write(b)
}

// fillSampleCells fills the cells that are alike for the readings of one sample.
func (w *csvWriter) fillSampleCells(r *station.Result, first *satcodec.Reading) {
	onBoard := first.Time
	taken, stored := r.Taken(first)
	if stored {
		onBoard = taken
	}
	w.warnOfHidden(r, stored && !taken.IsZero())
	for i, column := range w.Columns {
		switch column {
		case Time:
			w.cells[i] = timeCell(cmp.Or(r.Received, first.Time))
		case Satellite:
			w.cells[i] = textCell(string(r.Message.Format()))
		case Type:
			w.cells[i] = textCell(r.Message.Type())
		case OnBoard:
			w.cells[i] = timeCell(onBoard)
		case Received:
			w.cells[i] = timeCell(r.Received)
		case Spacecraft:
			w.cells[i] = textCell(cmp.Or(r.Spacecraft(), string(r.Message.Format())))
		case Source:
			w.cells[i] = textCell(r.Place.String())
		}
	}
}

func (w *csvWriter) fillReadingCells(r *station.Result, reading *satcodec.Reading) {
	for i, column := range w.Columns {
		switch column {
		case Name:
			w.cells[i] = textCell(reading.Key())
		case Raw:
			w.cells[i] = rawCell(reading)
		case Value:
			w.cells[i] = valueCell(reading)
		case Unit:
			w.cells[i] = textCell(string(reading.Unit))
		case Text:
			w.cells[i] = textCell(remarks(reading.Text, reading.Stale, r.Damaged()))
		}
	}
}

func (w *csvWriter) warnOfHidden(r *station.Result, stored bool) {
	if w.chosen {
		return
	}
	if stored && !r.Received.IsZero() {
		w.warn(r, "stored", "the column time gives stored samples their time of reception; the column onboard has when they were taken")
	}
	if name := r.Spacecraft(); name != w.usual[r.Message.Format()] && !w.warned["spacecraft"] {
		w.warn(r, "spacecraft", "the rows of "+name+" look like those of "+w.usual[r.Message.Format()]+"; the column spacecraft tells them apart")
	}
}

func (w *csvWriter) warn(r *station.Result, cause, text string) {
	if !w.warned[cause] && w.Warn != nil {
		w.Warn(r.Place.String() + ": " + text)
	}
	w.warned[cause] = true
}
