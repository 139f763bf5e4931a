package detect

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/jsonscan"
	"github.com/satcodec/satcodec/internal/lossless"
)

// UnmarshalJSON reads what MarshalJSON writes, for the five satellites. It builds
// the result from "message" and "envelope", and never from "hex" or "readings". A
// field that "message" leaves out has its value from [Messages].
func (r *Result) UnmarshalJSON(data []byte) error {
	parsed, err := Decoder{}.DecodeJSON(data)
	if err == nil {
		*r = *parsed
	}
	return err
}

// A jsonLine has the members of a result's JSON that matter.
type jsonLine struct {
	Result
	satellite, typeName string
	message, envelope   []byte
	also                []jsonLine
	isError             bool
}

// DecodeJSON is [Result.UnmarshalJSON] for the satellites of the decoder's set.
func (d Decoder) DecodeJSON(data []byte) (*Result, error) {
	var line jsonLine
	s := jsonscan.New(data)
	if err := cmp.Or(line.read(&s, true), s.End()); err != nil {
		offset := int64(fault.None)
		if e := fault.As(err); e != nil {
			offset, e.Offset = e.Offset, fault.None
		}
		return nil, layer.At(satcodec.ErrSyntax, "JSON", offset, "("+err.Error()+")", "an object as decode prints it")
	}
	if line.isError && line.message == nil {
		return nil, layer.Syntax("message", fault.None, "the report of a frame that did not decode", "a message")
	}
	satellite, err := d.Set.Lookup(satcodec.Format(line.satellite))
	if err != nil {
		return nil, err
	}
	r := &line.Result
	if r.Message, err = line.unmarshalMessage(&satellite); err != nil {
		return nil, err
	}
	for i := range line.also {
		m, err := line.also[i].unmarshalMessage(&satellite)
		if err != nil {
			return nil, err
		}
		r.Also = append(r.Also, m)
	}
	if line.envelope != nil {
		if err := lossless.Unmarshal(line.envelope, &r.Envelope); err != nil {
			return nil, fault.Within(err, "envelope", 0)
		}
	}
	return r, nil
}

func (l *jsonLine) read(s *jsonscan.Scanner, outermost bool) error {
	return s.Object(func(key []byte) error {
		name := strings.ToLower(string(key))
		if name == "also" && outermost && s.Peek() != 'n' {
			return s.Array(func() error {
				l.also = append(l.also, jsonLine{})
				return l.also[len(l.also)-1].read(s, false)
			})
		}
		value, err := s.Skip()
		if err != nil || string(value) == "null" {
			return err
		}
		return l.set(name, value)
	})
}

func (l *jsonLine) set(key string, value []byte) error {
	switch key {
	case "satellite":
		return lossless.Unmarshal(value, &l.satellite)
	case "type":
		return lossless.Unmarshal(value, &l.typeName)
	case "received":
		return l.Received.UnmarshalJSON(value)
	case "link":
		return lossless.Unmarshal(value, &l.Link)
	case "corrections":
		return lossless.Unmarshal(value, &l.Corrections)
	case "signal":
		return lossless.Unmarshal(value, &l.Signal)
	case "offset":
		var seconds float64
		err := json.Unmarshal(value, &seconds)
		l.Offset = time.Duration(math.Round(seconds * float64(time.Second)))
		return err
	case "message":
		l.message = value
	case "envelope":
		l.envelope = value
	case "error":
		l.isError = true
	}
	return nil
}

func (l *jsonLine) unmarshalMessage(s *satcodec.Satellite) (satcodec.Message, error) {
	if l.message == nil {
		return nil, layer.Syntax("message", fault.None, "none", "an object")
	}
	if m := newMessage(s, l.typeName); m != nil {
		return m, unmarshalMessage(l.message, m)
	}
	var types []string
	for _, t := range s.Types() {
		types = append(types, t.Name)
	}
	return nil, layer.New(satcodec.ErrUnknown, "type", fault.None, fault.Quote(l.typeName), "one of "+strings.Join(types, ", "))
}

// newMessage returns nil for a type that the satellite lacks.
func newMessage(s *satcodec.Satellite, typeName string) satcodec.Message {
	if s.Definition != nil {
		return s.Definition.New(typeName)
	}
	for _, m := range s.Messages() {
		if m.Type() == typeName {
			return m
		}
	}
	return nil
}

// unmarshalMessage is the reverse of appendMessage.
func unmarshalMessage(data []byte, m satcodec.Message) (err error) {
	own, hasOwn := m.(json.Unmarshaler)
	switch {
	case hasOwn:
		err = own.UnmarshalJSON(data)
	case followsLibraryRules(m):
		err = lossless.Unmarshal(data, m)
	default:
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.DisallowUnknownFields()
		err = decoder.Decode(m)
	}
	if err != nil && fault.As(err) == nil {
		return layer.Syntax("message", fault.None, satcodec.Text(err.Error()).String(), "a "+m.Type())
	}
	return err
}
