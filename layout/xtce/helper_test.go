package xtce_test

import (
	"encoding/json"
	"path"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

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

// roundTrips checks that a message gives its frame, also by way of JSON.
func roundTrips(t testkit.T, s satcodec.Satellite, m satcodec.Message, frame []byte) {
	t.Helper()
	testkit.Equal(t, encode(t, m), frame)
	text, err := json.Marshal(m)
	testkit.OK(t, err)
	again := s.Definition.New(m.Type())
	if err := json.Unmarshal(text, again); err != nil {
		t.Fatalf("%.200x gave %.500s, which gives: %v", frame, text, err)
	}
	testkit.Equal(t, encode(t, again), frame)
}

func commandNamed(t testkit.T, s satcodec.Satellite, name string) satcodec.Command {
	t.Helper()
	for _, c := range s.Commands() {
		if path.Base(c.Name) == name {
			return c
		}
	}
	t.Fatalf("no command is called %s", name)
	return satcodec.Command{}
}
