package satcodec_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
)

func TestValidateNamesTheCause(t *testing.T) {
	messages := func(all ...satcodec.Message) func(*satcodec.Satellite) {
		return func(s *satcodec.Satellite) { s.Messages = func() []satcodec.Message { return all } }
	}
	testkit.OK(t, painani.Satellite().Validate())
	for want, spoil := range map[string]func(*satcodec.Satellite){
		"Format: bad syntax": func(s *satcodec.Satellite) { s.Format = "../x" },
		"Decode: ":           func(s *satcodec.Satellite) { s.Decode = nil },
		"found none":         messages(),
		"not a pointer":      messages(painani.Echo{}),
		`format "origami"`:   messages(origami.NewBeacon()),
		`type "Echo"`:        messages(new(painani.Echo), new(painani.Echo)),
	} {
		s := painani.Satellite()
		spoil(&s)
		testkit.Fails(t, s.Validate(), satcodec.ErrSyntax, want)
	}
	testkit.Equal(t, fmt.Sprint(painani.Satellite().Downlinks, origami.Satellite().Downlinks), "[fsk 9600 g3ruh] [cw 20 wpm]")
}

func TestReadingsAsJSON(t *testing.T) {
	double := satcodec.Field{Name: "D", Bits: 64, Encoding: satcodec.Double}
	readings := append(origami.NewBeacon().AppendReadings(nil), double.Reading(0x3FF8000000000000))
	text := testkit.Must(json.Marshal(readings))
	testkit.Contains(t, string(text), `"Value":null`, `"Value":1.5`)
	var again []satcodec.Reading
	testkit.OK(t, json.Unmarshal(text, &again))
	testkit.Equal(t, again, readings)
	testkit.Equal(t, again[len(again)-1].String(), "D 1.5")
	testkit.Equal(t, double.Encoding.IsFloat(), true)
}
