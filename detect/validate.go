package detect

import (
	"bytes"
	"encoding"
	"encoding/json"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/variant"
)

// validateJSON refuses a satellite that keeps a frame's content in fields that JSON leaves
// out. Such a field may also be a cache or a setting, so it takes a trial to tell.
func validateJSON(s *satcodec.Satellite) error {
	if s.Definition != nil {
		return nil // its messages have JSON of their own
	}
	for _, m := range s.Messages() {
		if !hidesFields(m) {
			continue
		}
		frame, err := m.AppendBinary(nil)
		if err != nil {
			continue
		}
		for _, changed := range variationsOf(frame) {
			if changesInJSON(s, s.Seal(changed)) {
				return lostInJSON(m)
			}
		}
	}
	return nil
}

// hidesFields reports whether a message has no JSON of its own, and fields that JSON leaves out.
func hidesFields(m satcodec.Message) bool {
	switch m.(type) {
	case jsonAppender, json.Marshaler, encoding.TextMarshaler:
		return false
	}
	return lossless.Hides(m)
}

func lostInJSON(m satcodec.Message) error {
	return fault.Layer("satellite "+fault.Quote(m.Format())).Syntax(m.Type(), fault.None,
		"content in fields that JSON leaves out", "exported fields, or the methods MarshalJSON and UnmarshalJSON")
}

// variationsOf returns a frame with one byte more, and with each of its first bytes changed.
func variationsOf(frame []byte) [][]byte {
	const mostChanged = 1024
	all := [][]byte{append(slices.Clone(frame), 1)}
	for i := range min(len(frame), mostChanged) {
		changed := slices.Clone(frame)
		changed[i] ^= 1
		all = append(all, changed)
	}
	return all
}

// changesInJSON reports whether a frame's message comes back from JSON as another one, with
// no error.
func changesInJSON(s *satcodec.Satellite, frame []byte) bool {
	if !s.Resembles(frame) {
		return false
	}
	m, err := s.Decode(frame)
	if err != nil || variant.IsNil(m) {
		return false
	}
	want, err := m.AppendBinary(nil)
	if err != nil {
		return false
	}
	text, err := marshalMessage(nil, m)
	if err != nil {
		return false
	}
	line := jsonLine{typeName: m.Type(), message: text}
	again, err := line.unmarshalMessage(s)
	if err != nil {
		return false
	}
	got, err := again.AppendBinary(nil)
	return err == nil && !bytes.Equal(got, want)
}
