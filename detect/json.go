package detect

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/readingjson"
	"github.com/satcodec/satcodec/internal/variant"
)

// MarshalJSON returns the result with all of its readings.
func (r Result) MarshalJSON() ([]byte, error) {
	if variant.IsNil(r.Message) {
		return r.AppendJSON(nil, nil)
	}
	return r.AppendJSON(nil, r.Message.AppendReadings(nil))
}

// AppendJSON appends the result with the readings given, as one object with no
// line break.
func (r *Result) AppendJSON(dst []byte, readings []satcodec.Reading) ([]byte, error) {
	frame, text, err := r.source()
	if err != nil {
		return dst, err
	}
	b := appendText(dst, `{"satellite":`, string(r.Message.Format()))
	if name := r.Spacecraft(); name != "" {
		b = appendText(b, `,"spacecraft":`, name)
	}
	b = appendText(b, `,"type":`, r.Message.Type())
	if !r.Received.IsZero() {
		b = readingjson.AppendTime(append(b, `,"received":`...), r.Received)
	}
	if text != "" {
		b = appendText(b, `,"cw":`, text)
	} else {
		b = lossless.AppendHex(append(b, `,"hex":`...), frame)
	}
	b = r.appendReception(b)
	if r.Envelope != (Envelope{}) {
		b = lossless.Append(append(b, `,"envelope":`...), r.Envelope)
	}
	if b, err = r.appendMessages(b); err != nil {
		return dst, err
	}
	b = readingjson.Append(append(b, `,"readings":`...), readings, false)
	return append(b, '}'), nil
}

func appendText(b []byte, key, text string) []byte {
	return lossless.AppendString(append(b, key...), text)
}

// source returns the frame. For an incomplete copy, which has no bytes, it
// returns the text instead.
func (r *Result) source() (frame []byte, text string, err error) {
	const usualSize = 256
	frame, err = r.AppendBinary(make([]byte, 0, usualSize))
	if err == nil || r == nil || r.Envelope != (Envelope{}) {
		return frame, "", err
	}
	if keyed, ok := r.Message.(satcodec.Keyed); ok {
		text, err = keyed.KeyedText()
	}
	return nil, strings.ReplaceAll(text, "\n", " "), err
}

func (r *Result) appendReception(b []byte) []byte {
	if r.Signal != "" {
		b = appendText(b, `,"signal":`, r.Signal)
		b = lossless.AppendDouble(append(b, `,"offset":`...), r.Offset.Seconds())
	}
	if r.Link != "" {
		b = appendText(b, `,"link":`, string(r.Link))
		b = strconv.AppendInt(append(b, `,"corrections":`...), int64(r.Corrections), 10)
	}
	if r.Damaged() {
		b = append(b, `,"damaged":true`...)
	}
	return b
}

func (r *Result) appendMessages(b []byte) (_ []byte, err error) {
	b, err = appendMessage(append(b, `,"message":`...), r.Message)
	if err != nil || len(r.Also) == 0 {
		return b, err
	}
	opening := `,"also":[{"type":`
	for _, m := range r.Also {
		b = appendText(b, opening, m.Type())
		if b, err = appendMessage(append(b, `,"message":`...), m); err != nil {
			return b, err
		}
		b = append(b, '}')
		opening = `,{"type":`
	}
	return append(b, ']'), nil
}

// appendMessage refuses a message of which JSON would show nothing.
func appendMessage(b []byte, m satcodec.Message) ([]byte, error) {
	out, err := marshalMessage(b, m)
	if err == nil && string(out[len(b):]) == "{}" && hidesFields(m) && len(m.Fields()) > 0 {
		return b, lostInJSON(m)
	}
	return out, err
}

// marshalMessage uses the message's own JSON if it has any. Otherwise it uses the
// library's rules where they cover the type, and else those of encoding/json.
func marshalMessage(b []byte, m satcodec.Message) ([]byte, error) {
	if generated, ok := m.(jsonAppender); ok {
		return generated.AppendJSON(b)
	}
	if followsLibraryRules(m) {
		return lossless.Append(b, m), nil
	}
	text, err := json.Marshal(m)
	if err != nil {
		return b, layer.Unfit("message", fault.None, satcodec.Text(err.Error()).String(), "one that marshals to JSON")
	}
	return append(b, text...), nil
}

type jsonAppender interface {
	AppendJSON([]byte) ([]byte, error)
}

func followsLibraryRules(m satcodec.Message) bool {
	_, hasOwn := m.(json.Marshaler)
	return !hasOwn && lossless.SupportOf(m) == lossless.Supported
}
