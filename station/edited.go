package station

import (
	"bytes"
	"errors"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
)

// readEdited reads the JSON of results, and lines of hex.
func (in *input) readEdited(src *stream) error {
	err := eachObject(src, func(object []byte, line int, err error) {
		r := &Result{Place: Place{Line: line}}
		if err == nil {
			err = in.build(r, object)
		}
		in.give(r, err)
	})
	if in.count == 0 && (err == nil || errors.Is(err, satcodec.ErrUnknown)) {
		return noFrame("nothing", "JSON as decode -format json prints it, or lines of hex")
	}
	return err
}

func (in *input) build(r *Result, object []byte) error {
	if object[0] == '{' {
		built, err := in.Decoder.DecodeJSON(object)
		if err == nil {
			r.setDecoded(built)
		}
		return err
	}
	line := capture.NewReader(bytes.NewReader(object))
	line.Form = capture.Hex
	record, err := line.Next()
	if err != nil {
		return err
	}
	r.Frame = bytes.Clone(record.Data)
	// The message tells how its satellite would send the frame. Any other frame has none.
	if decoded, err := in.Decoder.Decode(r.Frame); err == nil {
		r.setDecoded(decoded)
	}
	return nil
}
