package report

import (
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/station"
)

// A wideWriter writes a row for each frame, and a column for each reading.
type wideWriter struct {
	*csvWriter
	kind    string
	indexes map[string]int // of each reading's column
}

// head settles the columns: all that the type can have, so that a first frame with an
// empty sample does not leave any out.
func (w *wideWriter) head(r *station.Result, readings []satcodec.Reading) {
	var usual []satcodec.Reading
	satellite, err := w.Station.Decoder.Set.Lookup(r.Message.Format())
	if err == nil {
		for _, name := range satellite.Occasional {
			if !strings.HasSuffix(name, "*") {
				usual = append(usual, satcodec.Reading{Name: name})
			}
		}
		for _, blank := range satellite.Messages() {
			if blank.Type() == r.Message.Type() {
				usual = blank.AppendReadings(usual)
			}
		}
	}
	w.cells, w.indexes = w.columnNames(), map[string]int{}
	for _, reading := range slices.Concat(w.Station.Select(usual), readings) {
		if _, taken := w.indexes[reading.Key()]; !taken {
			w.indexes[reading.Key()] = len(w.cells)
			w.cells = append(w.cells, quoted(reading.Key()))
		}
	}
	w.cells = append(w.cells, "remarks")
	// Such rows have a column for the spacecraft's ID.
	w.warned["spacecraft"] = len(w.Station.Fields) == 0
}

func (w *wideWriter) Write(r *station.Result) error {
	readings, err := w.read(r)
	if err != nil {
		return err
	}
	b, kind := w.buf, string(r.Message.Format())+" "+r.Message.Type()
	if w.kind == "" {
		w.kind = kind
		w.head(r, readings)
		b = appendRow(b, w.cells)
	} else if kind != w.kind {
		return fault.Layer("-wide").New(satcodec.ErrUnknown, "", fault.None, kind, "only "+w.kind+"; choose one type with -type")
	}
	clear(w.cells)
	timed, stale := new(satcodec.Reading), false
	for i := range readings {
		reading := &readings[i]
		if timed.Time.IsZero() && !reading.Time.IsZero() {
			timed = reading
		}
		stale = stale || reading.Stale
		if column, ok := w.indexes[reading.Key()]; ok {
			w.cells[column] = wideCell(reading)
		} else {
			w.warn(r, "column", "-wide has no column for "+reading.Key()+", and leaves such readings out")
		}
	}
	w.fillSampleCells(r, timed)
	w.cells[len(w.cells)-1] = remarks("", stale, r.Damaged())
	return w.write(appendRow(b, w.cells))
}

func wideCell(r *satcodec.Reading) string {
	switch {
	case r.HasValue():
		return valueCell(r)
	case r.Unit != "":
		return ""
	case r.Raw.Encoding != 0 && !r.Raw.Encoding.IsFloat():
		return rawCell(r) // a channel with no equation
	}
	return textCell(r.Text)
}
