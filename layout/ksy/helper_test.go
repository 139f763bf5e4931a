package ksy_test

import (
	"encoding/json"
	"testing/fstest"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/ksy"
)

// head starts the definitions of the tests, which go on at line 2.
const head = "meta: {id: sat, endian: be, encoding: ASCII}\n"

func loadText(text string) (satcodec.Satellite, error) {
	return ksy.Load(fstest.MapFS{"sat.ksy": {Data: []byte(text)}}, "sat.ksy")
}

func define(t testkit.T, body string) satcodec.Satellite {
	t.Helper()
	s, err := loadText(head + body)
	testkit.OK(t, err)
	return s
}

func decode(t testkit.T, s satcodec.Satellite, frame []byte) satcodec.Editable {
	t.Helper()
	m, err := s.Decode(frame)
	testkit.OK(t, err)
	return m.(satcodec.Editable)
}

func encode(t testkit.T, m satcodec.Message) []byte {
	t.Helper()
	frame, err := m.AppendBinary(nil)
	testkit.OK(t, err)
	return frame
}

func fromJSON(s satcodec.Satellite, typeName, text string) (satcodec.Message, error) {
	m := s.Definition.New(typeName)
	return m, json.Unmarshal([]byte(text), m)
}

// roundTrips checks that a message gives its frame, also by way of JSON, and that its fields lie within that.
func roundTrips(t testkit.T, s satcodec.Satellite, m satcodec.Message, frame []byte) {
	t.Helper()
	testkit.Equal(t, encode(t, m), frame)
	text, err := json.Marshal(m)
	testkit.OK(t, err)
	again, err := fromJSON(s, m.Type(), string(text))
	if err != nil {
		t.Fatalf("%x gave %s, which gives: %v", frame, text, err)
	}
	testkit.Equal(t, encode(t, again), frame)
	for _, f := range m.Fields() {
		testkit.AtMost(t, f.Offset+f.Bits, 8*len(frame))
	}
}
