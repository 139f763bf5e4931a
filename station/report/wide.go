package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/station"
)

// The columns after those of the readings.
const moreColumn, remarksColumn = "more", "remarks"

// A wideWriter writes a row for each frame, and a column for each reading.
type wideWriter struct {
	*csvWriter
	format   satcodec.Format
	typeName string

	keys    []readingKey // of the columns after the caller's own
	indexes map[readingKey]int
	// hasMore says that a last column takes the readings that have none of their own.
	hasMore bool

	row  []*satcodec.Reading // by column
	more []byte
}

type readingKey struct {
	name   string
	sample int
}

func keyOf(r *satcodec.Reading) readingKey { return readingKey{name: r.Name, sample: r.Sample} }

// head settles the columns: all that the type can have, so that a first frame with an
// empty sample does not leave any out.
func (w *wideWriter) head(r *station.Result, readings []satcodec.Reading) (names []string) {
	w.format, w.typeName = r.Message.Format(), r.Message.Type()
	var usual []satcodec.Reading
	if satellite, err := w.Station.Decoder.Set.Lookup(w.format); err == nil {
		for _, t := range satellite.Types() {
			if t.Name == w.typeName {
				usual = append(usual, t.Readings...)
				w.hasMore = satellite.Definition != nil && len(t.Further) > 0
			}
		}
	}
	names, w.indexes = w.columnNames(), map[readingKey]int{}
	for _, reading := range append(w.Station.Select(usual), readings...) {
		key := keyOf(&reading)
		if _, taken := w.indexes[key]; !taken {
			w.indexes[key] = len(w.keys)
			w.keys = append(w.keys, key)
			names = append(names, textCell(w.titleOf(&reading)))
		}
	}
	w.cells = make([]string, len(w.Columns))
	w.row = make([]*satcodec.Reading, len(w.keys))
	// Such rows have a column for the spacecraft's ID.
	w.warned["spacecraft"] = len(w.Station.Fields) == 0
	if w.hasMore {
		names = append(names, moreColumn)
	}
	return append(names, remarksColumn)
}

// titleOf keeps a reading's column apart from the others, whose names a definition may use too.
func (w *wideWriter) titleOf(r *satcodec.Reading) string {
	key := r.Key()
	if slices.Contains(w.Columns, Column(key)) || key == moreColumn || key == remarksColumn {
		return "reading." + key
	}
	return key
}

func (w *wideWriter) Write(r *station.Result) error {
	readings, err := w.read(r)
	if err != nil {
		return err
	}
	b := w.buf
	if w.indexes == nil {
		b = appendRow(b, w.head(r, readings))
	}
	if r.Message.Format() != w.format || r.Message.Type() != w.typeName {
		found, want := kindOf(r.Message.Format(), r.Message.Type()), kindOf(w.format, w.typeName)
		return fault.Layer("-wide").New(satcodec.ErrUnknown, "", fault.None, found, "only "+want+"; choose one type with -type")
	}
	timed, stale := w.arrange(r, readings)
	w.fillSampleCells(r, timed)
	for _, cell := range w.cells {
		b = append(append(b, cell...), ',')
	}
	for _, reading := range w.row {
		b = append(appendWideCell(b, reading), ',')
	}
	if w.hasMore {
		b = append(append(b, textCell(string(w.more))...), ',')
	}
	b = append(b, remarks("", stale, r.Damaged())...)
	return w.write(append(b, '\n'))
}

func kindOf(format satcodec.Format, typeName string) string {
	return string(format) + " " + satcodec.Text(typeName).String()
}

// arrange puts each reading into its column. It returns the first that has a time, and whether any is stale.
func (w *wideWriter) arrange(r *station.Result, readings []satcodec.Reading) (timed *satcodec.Reading, stale bool) {
	clear(w.row)
	w.more = w.more[:0]
	timed = new(satcodec.Reading)
	column := 0
	for i := range readings {
		reading := &readings[i]
		if timed.Time.IsZero() && !reading.Time.IsZero() {
			timed = reading
		}
		stale = stale || reading.Stale
		// Most readings come in the order of the columns.
		found := column < len(w.keys) && w.keys[column] == keyOf(reading)
		if !found {
			column, found = w.indexes[keyOf(reading)]
		}
		switch {
		case found:
			w.row[column] = reading
			column++
		case w.hasMore:
			w.addMore(reading)
		default:
			w.warn(r, "column", "-wide has no column for "+reading.Key()+", and leaves such readings out")
		}
	}
	return timed, stale
}

func (w *wideWriter) addMore(r *satcodec.Reading) {
	if len(w.more) > 0 {
		w.more = append(w.more, ' ')
	}
	w.more = append(append(w.more, r.Key()...), '=')
	if r.HasValue() {
		w.more = append(w.more, valueCell(r)...)
	} else {
		w.more = append(w.more, '"')
		w.more = append(w.more, strings.ReplaceAll(r.Text, `"`, `""`)...)
		w.more = append(w.more, '"')
	}
}

func appendWideCell(b []byte, r *satcodec.Reading) []byte {
	switch {
	case r == nil:
		return b
	case r.HasValue() && r.Raw.Encoding.IsFloat():
		return strconv.AppendFloat(b, r.Value, 'g', -1, 64)
	case r.HasValue():
		return r.AppendValue(b)
	case r.Unit != "":
		return b
	case r.Raw.Encoding != 0 && !r.Raw.Encoding.IsFloat():
		return append(b, rawCell(r)...) // a channel with no equation
	}
	return append(b, textCell(r.Text)...)
}
