package satcodec_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/calib"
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
		"Echo.X: bad syntax": messages(new(miscalibrated)),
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
}

// countsOnly is an equation that has no method FloatValue.
type countsOnly struct{ satcodec.Equation }

func TestAFloatWithAnEquation(t *testing.T) {
	linear := calib.Linear{Gain: 2, Offset: 1}
	for name, c := range map[string]struct {
		encoding satcodec.Encoding
		equation satcodec.Equation
		raw      uint64
		want     string
	}{
		"32 bits":     {satcodec.Float, linear, 0x3FA00000, "X 3.5"},
		"64 bits":     {satcodec.Double, linear, 0xBFF4 << 48, "X -1.5"},
		"NaN":         {satcodec.Float, linear, 0x7FC00000, "X raw NaN"},
		"infinity":    {satcodec.Float, calib.Table{{Count: 0, Value: 1}}, 0x7F800000, "X raw +Inf"},
		"counts only": {satcodec.Float, countsOnly{linear}, 0x3FA00000, "X raw 1.25"},
	} {
		t.Run(name, func(t *testing.T) {
			f := satcodec.Field{Name: "X", Encoding: c.encoding, Equation: c.equation}
			testkit.Equal(t, f.Reading(c.raw).String(), c.want)
		})
	}
}

type miscalibrated struct{ painani.Echo }

func (miscalibrated) Fields() []satcodec.Field {
	return []satcodec.Field{{Name: "X", Bits: 32, Encoding: satcodec.Float, Equation: countsOnly{}}}
}

func TestTypesOfASatelliteInGo(t *testing.T) {
	s := painani.Satellite()
	s.Messages = func() []satcodec.Message { return []satcodec.Message{new(painani.Echo)} }
	s.Occasional = []string{"Rssi", "Extra*"}
	types := s.Types()
	testkit.Equal(t, len(types), 1)
	testkit.Equal(t, types[0].Name, "Echo")
	testkit.Equal(t, types[0].Readings[0].Name, "Rssi")
	testkit.Equal(t, types[0].Further[0].Name, "Extra*")
}

func TestTonesAreBell202sUnlessGiven(t *testing.T) {
	mark, space := satcodec.Signal{}.Tones()
	testkit.Equal(t, []float64{mark, space}, []float64{1200, 2200})
	mark, space = satcodec.Signal{Mark: 1200, Space: 1800}.Tones()
	testkit.Equal(t, []float64{mark, space}, []float64{1200, 1800})
}
