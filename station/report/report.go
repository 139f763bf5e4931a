// Package report writes the results of package station: as a table for people, as
// JSON, CSV or InfluxDB's line protocol for programs, as a page with a plot for each
// field, or as a summary of who was heard.
//
// Text that came over the air is escaped for wherever it goes.
package report

import (
	"io"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/station"
)

// A Writer writes results in one format. Each result is one call of the
// underlying writer.
//
// A [*satcodec.Error] from Write says that this result does not fit the format. You
// may go on with the next. Any other error comes from the underlying writer.
type Writer interface {
	Write(*station.Result) error
	// WriteError records a failure, if the format has a place for failures.
	WriteError(*station.Error) error
}

// An output is what the writers that work line by line have in common.
type output struct {
	w        io.Writer
	buf      []byte
	readings []satcodec.Reading
}

// WriteError does nothing.
func (*output) WriteError(*station.Error) error { return nil }

// read returns a result's readings, which are valid until the next call.
func (o *output) read(r *station.Result) ([]satcodec.Reading, error) {
	if r.Message == nil {
		return nil, errUndecoded()
	}
	o.readings = r.AppendReadings(o.readings[:0])
	return o.readings, nil
}

func errUndecoded() error {
	return fault.Layer("report").Unfit("Message", fault.None, "a frame that was not decoded", "a message")
}

func (o *output) write(b []byte) error {
	o.buf = b[:0]
	_, err := o.w.Write(b)
	return err
}
