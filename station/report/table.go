package report

import (
	"fmt"
	"io"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/station"
)

type textWriter struct {
	output
	started bool
	values  []byte // of a frame's readings, end to end
	ends    []int  // of each value
}

// NewText returns a writer for people: a heading for each frame, and a line for each reading.
func NewText(w io.Writer) Writer { return &textWriter{output: output{w: w}} }

func appendClock(b []byte, t time.Time) []byte {
	return t.UTC().AppendFormat(b, "2006-01-02 15:04:05.999 UTC")
}

func appendHeading(b []byte, r *station.Result, readings []satcodec.Reading) []byte {
	b = r.Place.AppendTo(b)
	b = append(b, ": "+string(r.Message.Format())+" "+r.Message.Type()...)
	if r.Damaged() {
		b = append(b, ", DAMAGED: its values may be wrong"...)
	}
	for _, other := range r.Also {
		b = append(b, ", or "+other.Type()...)
		for reading := range satcodec.Readings(other) {
			b = append(b, ": "+reading.String()...)
		}
	}
	if len(readings) > 0 && readings[0].Sample == 0 && !readings[0].Time.IsZero() {
		b = appendClock(append(b, ", on board "...), readings[0].Time)
	}
	if !r.Received.IsZero() {
		b = appendClock(append(b, ", received "...), r.Received)
	}
	if h := r.Envelope.AX25; h != nil {
		b = fmt.Append(b, ", ", h.Source, ">", h.Destination)
	}
	if r.Signal != "" {
		b = append(b, ", "+r.Signal...)
	}
	if r.Link != "" {
		b = append(b, ", "+fault.Count(r.Corrections, "correction")...)
	}
	return append(b, '\n')
}

func (w *textWriter) Write(r *station.Result) error {
	readings, err := w.read(r)
	if err != nil {
		return err
	}
	b := w.buf
	if w.started {
		b = append(b, '\n')
	}
	w.started = true
	b = appendHeading(b, r, readings)
	nameWidth, valueWidth := w.measure(readings)
	sample := 0
	for i := range readings {
		reading := &readings[i]
		if reading.Sample != sample {
			sample = reading.Sample
			if sample != 0 {
				b = fmt.Append(b, " sample ", sample)
			}
			b = append(b, '\n')
		}
		b = append(append(b, "  "...), reading.Name...)
		b = appendSpaces(b, nameWidth-len(reading.Name)+2)
		b = appendReading(b, reading, w.values[w.ends[i]:w.ends[i+1]], valueWidth)
	}
	return w.write(b)
}

// measure spells the values, and returns the widths of the two columns.
func (w *textWriter) measure(readings []satcodec.Reading) (nameWidth, valueWidth int) {
	w.values, w.ends = w.values[:0], append(w.ends[:0], 0)
	for i := range readings {
		w.values = readings[i].AppendValue(w.values)
		w.ends = append(w.ends, len(w.values))
		nameWidth = max(nameWidth, len(readings[i].Name))
		valueWidth = max(valueWidth, w.ends[i+1]-w.ends[i])
	}
	return nameWidth, valueWidth
}

func appendReading(b []byte, r *satcodec.Reading, value []byte, width int) []byte {
	if r.HasValue() {
		b = append(appendSpaces(b, width-len(value)), value...)
		b = append(append(b, ' '), r.Unit...)
	} else if r.Raw.Encoding != 0 {
		b = append(appendSpaces(b, width-1), "- (raw "+r.Raw.String()+")"...)
	}
	if r.Text != "" && r.Text != string(value) {
		if r.HasValue() && r.Unit != "" {
			b = append(b, ' ')
		}
		b = append(b, satcodec.Text(r.Text).String()...)
	}
	if r.Stale {
		b = append(b, " (stale)"...)
	}
	for b[len(b)-1] == ' ' {
		b = b[:len(b)-1]
	}
	return append(b, '\n')
}

func appendSpaces(b []byte, n int) []byte {
	const spaces = "                                "
	for ; n > 0; n -= len(spaces) {
		b = append(b, spaces[:min(n, len(spaces))]...)
	}
	return b
}
