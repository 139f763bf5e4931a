package report

import (
	"io"

	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/readingjson"
	"github.com/satcodec/satcodec/station"
)

type jsonWriter struct{ output }

// NewJSON returns a writer of one object a line, for failures of frames too.
// docs/json.md describes the objects.
func NewJSON(w io.Writer) Writer { return &jsonWriter{output{w: w}} }

func (w *jsonWriter) Write(r *station.Result) error {
	readings, err := w.read(r)
	if err != nil {
		return err
	}
	b, err := r.Decoded().AppendJSON(w.buf, readings)
	if err != nil {
		return err
	}
	return w.write(append(b, '\n'))
}

func (w *jsonWriter) WriteError(e *station.Error) error {
	if e.OfInput {
		return nil
	}
	b := lossless.AppendString(append(w.buf, `{"error":`...), e.Error())
	if !e.Received.IsZero() {
		b = readingjson.AppendTime(append(b, `,"received":`...), e.Received)
	}
	if len(e.Frame) > 0 {
		b = lossless.AppendHex(append(b, `,"hex":`...), e.Frame)
	}
	return w.write(append(b, "}\n"...))
}
