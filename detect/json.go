package detect

import (
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/layout"
	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/readingjson"
	"github.com/satcodec/satcodec/origami"
)

// MarshalJSON returns the result with all of its readings.
func (r Result) MarshalJSON() ([]byte, error) {
	if layout.IsNil(r.Message) {
		return r.AppendJSON(nil, nil)
	}
	return r.AppendJSON(nil, r.Message.AppendReadings(nil))
}

// AppendJSON appends the result with the readings given, as one object with no
// line break.
func (r *Result) AppendJSON(b []byte, readings []satcodec.Reading) ([]byte, error) {
	key, frame, err := r.source()
	if err != nil {
		return b, err
	}
	b = appendIdentity(append(append(append(b, `{"satellite":"`...), r.Message.Format()...), `",`...), r.Message)
	if !r.Received.IsZero() {
		b = readingjson.AppendTime(append(b, `,"received":`...), r.Received)
	}
	if b = append(b, key...); key == hexKey {
		b = lossless.AppendHex(b, frame)
	} else {
		b = lossless.AppendString(b, string(frame))
	}
	if r.Link != "" {
		b = lossless.AppendString(append(b, `,"link":`...), string(r.Link))
		b = strconv.AppendInt(append(b, `,"corrections":`...), int64(r.Corrections), 10)
	}
	if r.Damaged() {
		b = append(b, `,"damaged":true`...)
	}
	if r.Envelope != (Envelope{}) {
		b = lossless.Append(append(b, `,"envelope":`...), r.Envelope)
	}
	b = lossless.Append(append(b, `,"message":`...), r.Message)
	for i, m := range r.Also {
		if b = append(b, ','); i == 0 {
			b = append(b, `"also":[`...)
		}
		b = append(lossless.Append(append(appendIdentity(append(b, '{'), m), `,"message":`...), m), '}')
		if i == len(r.Also)-1 {
			b = append(b, ']')
		}
	}
	return append(readingjson.Append(append(b, `,"readings":`...), readings, false), '}'), nil
}

const hexKey, cwKey = `,"hex":`, `,"cw":`

// source returns the frame, or the text of a beacon that its bytes would not give back.
func (r *Result) source() (key string, frame []byte, err error) {
	if beacon, ok := r.Message.(*origami.Beacon); ok && beacon != nil && beacon.Absent != 0 {
		text, err := origami.EncodeText(beacon)
		return cwKey, []byte(text), err
	}
	frame, err = r.AppendBinary(make([]byte, 0, 256))
	return hexKey, frame, err
}

func appendIdentity(b []byte, m satcodec.Message) []byte {
	return lossless.AppendString(append(b, `"type":`...), m.Type())
}

type typedMessage struct {
	Type    string          `json:"type"`
	Message json.RawMessage `json:"message"`
}

// UnmarshalJSON reads what MarshalJSON writes. It builds the result from
// "message" and "envelope", and never from "hex" or "readings". A field that
// "message" leaves out has its value from [Messages].
func (r *Result) UnmarshalJSON(data []byte) error {
	var line struct {
		typedMessage
		Satellite   satcodec.Format `json:"satellite"`
		Received    time.Time       `json:"received"`
		Link        satcodec.Format `json:"link"`
		Corrections int             `json:"corrections"`
		Envelope    json.RawMessage `json:"envelope"`
		Also        []typedMessage  `json:"also"`
		Error       string          `json:"error"`
	}
	if err := json.Unmarshal(data, &line); err != nil {
		offset := int64(fault.None)
		if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
			offset = syntax.Offset
		}
		return layer.At(satcodec.ErrSyntax, "JSON", offset, satcodec.Text(err.Error()).String(), "an object as decode prints it")
	}
	if line.Error != "" && line.Message == nil {
		return layer.Syntax("message", fault.None, "the report of a frame that did not decode", "a message")
	}
	s, err := lookup(line.Satellite)
	if err != nil {
		return err
	}
	*r = Result{Received: line.Received, Link: line.Link, Corrections: line.Corrections}
	if r.Message, err = s[0].unmarshal(line.typedMessage); err != nil {
		return err
	}
	for _, other := range line.Also {
		m, err := s[0].unmarshal(other)
		if err != nil {
			return err
		}
		r.Also = append(r.Also, m)
	}
	if line.Envelope != nil {
		return fault.Within(lossless.Unmarshal(line.Envelope, &r.Envelope), "envelope", 0)
	}
	return nil
}

func (s *satellite) unmarshal(t typedMessage) (satcodec.Message, error) {
	if t.Message == nil || string(t.Message) == "null" {
		return nil, layer.Syntax("message", fault.None, "none", "an object")
	}
	var types []string
	for _, m := range s.messages() {
		if types = append(types, m.Type()); m.Type() == t.Type {
			return m, m.(json.Unmarshaler).UnmarshalJSON(t.Message)
		}
	}
	return nil, layer.New(satcodec.ErrUnknown, "type", fault.None, fault.Quote(t.Type), "one of "+strings.Join(types, ", "))
}
