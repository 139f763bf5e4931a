package layout_test

import (
	"fmt"
	"maps"
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
	"github.com/satcodec/satcodec/painani"
)

func ExampleCommands() {
	commands := layout.Commands(layout.Command{
		Message: new(painani.GetSmallImage),
		Ranges:  map[string]layout.Range{"Image": {Min: 0, Max: 9}},
		Replies: []satcodec.Message{new(painani.ImagePacket)},
	})
	_, err := commands()[0].Build(map[string]string{"Image": "10"})
	fmt.Println(err)
	// Output: painani GetSmallImage: Image: out of range: found "10", want an integer from 0 to 9
}

func derive(c layout.Command) satcodec.Command { return layout.Commands(c)()[0] }

// statusArguments returns sound arguments for a stranger.Status, with some changed.
func statusArguments(changes map[string]string) map[string]string {
	arguments := map[string]string{
		"Mode": "SAFE", "Ticks": "18446744073709551615", "Angle": "-1.5", "Wheel": "[0, 2.5]", "X": "-0x10", "Y": "010",
		"Network": "0xBEEF", "Flag": "true", "Level": "-1024", "Gear": "high", "Clock": "7",
	}
	maps.Copy(arguments, changes)
	return arguments
}

func TestACommandFromAStruct(t *testing.T) {
	c := derive(layout.Command{Message: stranger.Status{}, Replies: []satcodec.Message{new(stranger.Log)}, Defaults: map[string]string{"Clock": "9"}})
	testkit.Equal(t, c.Name, "Status")
	testkit.Equal(t, c.Replies, []string{"Log"})
	allowed := map[string]string{}
	for _, a := range c.Arguments {
		allowed[a.Name] = a.Allowed()
	}
	testkit.Equal(t, allowed["Wheel[1]"], "a number from -5 to 4294962.295 rad/s")
	testkit.Equal(t, allowed["Level"], "an integer from -1024 to 1023")
	testkit.Equal(t, allowed["Gear"], "one of low, middle, high")

	arguments := statusArguments(nil)
	delete(arguments, "Clock")
	testkit.Equal(t, testkit.Must(c.Build(arguments)), satcodec.Message(&stranger.Status{
		Mode: stranger.Safe, Ticks: math.MaxUint64, Angle: -1.5, Wheel: [2]stranger.Spin{5000, 7500}, X: -16, Y: 10,
		Network: 0xBEEF, Flag: true, Level: -1024, Gear: 2, Clock: 9,
	}))
}

func TestArgumentsThatAreRefused(t *testing.T) {
	c := derive(layout.Command{Message: new(stranger.Status), Ranges: map[string]layout.Range{"Y": {Min: 0, Max: math.Inf(1)}}})
	for _, test := range []struct {
		name, value string
		kind        satcodec.Kind
		want        string
	}{
		{"Level", "1024", satcodec.ErrRange, "-1024 to 1023"},
		{"Level", "1.5", satcodec.ErrSyntax, "an integer"},
		{"Y", "-1", satcodec.ErrRange, "0 to 32767"},
		{"Ticks", "18446744073709551616", satcodec.ErrRange, "0 to 18446744073709551615"},
		{"Mode", "3", satcodec.ErrRange, "booting"},
		{"Flag", "maybe", satcodec.ErrSyntax, "true or false"},
		{"Angle", "NaN", satcodec.ErrRange, "in rad"},
		{"Angle", "Inf", satcodec.ErrRange, "in rad"},
		{"Angle", "wide", satcodec.ErrSyntax, "a number"},
		{"Wheel", "[0, -6]", satcodec.ErrRange, "from -5"},
		{"Wheel", "[0]", satcodec.ErrSyntax, "Wheel[1]: bad syntax: found no value"},
		{"Wheel", "[0, 0, 0]", satcodec.ErrUnknown, `"Wheel[2]"`},
		{"Wheel", `{"X": 0}`, satcodec.ErrUnknown, `"Wheel.X"`},
		{"Wheel", "0", satcodec.ErrSyntax, "JSON"},
		{"Wheel[0]", "0", satcodec.ErrSyntax, "two values"},
		{"Speed", "0", satcodec.ErrUnknown, "one of Mode, Ticks"},
	} {
		t.Run(test.name+"="+test.value, func(t *testing.T) {
			_, err := c.Build(statusArguments(map[string]string{test.name: test.value}))
			testkit.Fails(t, err, test.kind, test.name, test.want)
		})
	}
}

func TestTextsAndFloats(t *testing.T) {
	template := &stranger.Log{Header: csp.Header{Destination: 5}, Line: satcodec.Text("ab")}
	log := derive(layout.Command{Message: template, Defaults: map[string]string{"Kind": "1", "Offset": "2", "End": "3", "Call": ""}})
	want := &stranger.Log{Header: csp.Header{Destination: 5}, Kind: 1, Offset: 2, End: 3, Line: satcodec.Text("a=b c"), Call: satcodec.Text{}}
	testkit.Equal(t, testkit.Must(log.Build(map[string]string{"Line": "a=b c"})), satcodec.Message(want))
	testkit.Equal(t, string(template.Line), "ab")
	testkit.Fails(t, testkit.Err(log.Build(map[string]string{"Line": "", "Call": "N0CALL"})), satcodec.ErrRange, "Call", "0 to 4 bytes")

	thermal := derive(layout.Command{Message: new(stranger.Thermal)})
	testkit.Equal(t, testkit.Must(thermal.Build(map[string]string{"Panel": "26.85"})), satcodec.Message(&stranger.Thermal{Panel: 300}))
	testkit.Fails(t, testkit.Err(thermal.Build(map[string]string{"Panel": "1e39"})), satcodec.ErrRange, "Panel")
}

// A key is a command with bytes, and with a field that its struct lacks if it is broken.
type key struct {
	stranger.Thermal
	Secret [2]byte
	broken bool
}

func (k key) Fields() []satcodec.Field {
	if k.broken {
		return []satcodec.Field{{Name: "Secret[2]", Bits: 8, Encoding: satcodec.Unsigned}}
	}
	return []satcodec.Field{{Name: "Secret", Bits: 16, Encoding: satcodec.Opaque}, {Name: "Spare", Spare: true}}
}

func TestBytesAreHex(t *testing.T) {
	c := derive(layout.Command{Message: key{}})
	testkit.Equal(t, testkit.Must(c.Build(map[string]string{"Secret": "c0DE"})).(*key).Secret, [2]byte{0xC0, 0xDE})
	testkit.Fails(t, testkit.Err(c.Build(map[string]string{"Secret": "c0"})), satcodec.ErrRange, "exactly 2 bytes")
	testkit.Fails(t, testkit.Err(c.Build(map[string]string{"Secret": "xy"})), satcodec.ErrSyntax, "hex")
}

// A schedule has a time and samples, with the fields that the generator gives those.
type schedule struct {
	stranger.Thermal
	Start unixTime
	Steps []step `upto:"3"`
}

type step struct{ Delay uint8 }

type unixTime uint32

func (u *unixTime) SetTime(t time.Time) error {
	*u = unixTime(t.Unix())
	if int64(*u) != t.Unix() {
		return satcodec.ErrRange
	}
	return nil
}

func (s schedule) Fields() []satcodec.Field {
	start := []satcodec.Field{{Name: "Start", Bits: 32, Encoding: satcodec.Unsigned}}
	return layout.PlaceSamples(start, []satcodec.Field{{Name: "Delay", Bits: 8, Encoding: satcodec.Unsigned}}, 4, 1, len(s.Steps))
}

func TestTimesAndSamples(t *testing.T) {
	c := derive(layout.Command{
		Message:  schedule{},
		Ranges:   map[string]layout.Range{"Steps[].Delay": {Min: 1, Max: 9}},
		Defaults: map[string]string{"Start": "2001-09-09T01:46:40Z", "Steps[].Delay": "5"},
	})
	testkit.Equal(t, c.Arguments[1].Summary, "Steps[].Delay is an integer from 1 to 9")
	built := testkit.Must(c.Build(map[string]string{"Steps": `[{"Delay": 2}, {}]`}))
	testkit.Equal(t, built, satcodec.Message(&schedule{Start: 1e9, Steps: []step{{2}, {5}}}))
	testkit.Equal(t, len(testkit.Must(c.Build(map[string]string{"Steps": "[]"})).(*schedule).Steps), 0)
	for want, arguments := range map[string]map[string]string{
		"Steps: bad syntax: found no value": nil,
		"want an array in JSON":             {"Steps": "{}"},
		"Steps[1].Delay: out of range":      {"Steps": `[{}, {"Delay": 10}]`},
		"Steps[0]: bad syntax: found two":   {"Steps": "[{}]", "Steps[0]": "{}"},
		"want 0 to 4096":                    {"Steps": "[" + strings.Repeat("{},", 4096) + "{}]"},
		"Start: bad syntax":                 {"Steps": "[]", "Start": "noon"},
		"Start: out of range":               {"Steps": "[]", "Start": "1960-01-01T00:00:00Z"},
	} {
		t.Run(want, func(t *testing.T) { testkit.Contains(t, fmt.Sprint(testkit.Err(c.Build(arguments))), want) })
	}
}

func TestACommandThatIsDescribedWrongly(t *testing.T) {
	status := new(stranger.Status)
	for want, c := range map[string]layout.Command{
		"no struct":          {},
		"no Go field":        {Message: key{broken: true}},
		"Ranges: unknown":    {Message: status, Ranges: map[string]layout.Range{"Z": {}}},
		"Defaults: unknown":  {Message: status, Defaults: map[string]string{"Z": ""}},
		"does not suit X":    {Message: status, Ranges: map[string]layout.Range{"X": {Min: 1e6, Max: 2e6}}},
		"does not suit Gear": {Message: status, Ranges: map[string]layout.Range{"Gear": {Max: 1}}},
	} {
		t.Run(want, func(t *testing.T) { testkit.Contains(t, fmt.Sprint(testkit.Err(derive(c).Build(nil))), want) })
	}
}

func TestRoundingStaysInTheRange(t *testing.T) {
	const step, low, high = 0.001, 0.0004, 0.0106
	c := derive(layout.Command{Message: new(stranger.Status), Ranges: map[string]layout.Range{"Wheel[1]": {Min: low, Max: high}}})
	testkit.Check(t, func(t *rapid.T) {
		asked := rapid.Float64Range(low, high).Draw(t, "speed")
		m := testkit.Must(c.Build(statusArguments(map[string]string{"Wheel": fmt.Sprint("[0,", asked, "]")})))
		sent := m.(*stranger.Status).Wheel[1].Radians()
		testkit.Near(t, sent, asked, step)
		testkit.AtLeast(t, sent, low)
		testkit.AtMost(t, sent, high)
	})
}

func FuzzArguments(f *testing.F) {
	f.Add("Wheel", `[1, "2"]`)
	f.Add("Clock", "0xFFFFFFFFFFFF")
	header := testkit.Must(ax25.ParseMonitor("N0CALL>CQ:"))
	c := derive(layout.Command{Message: &stranger.Status{Header: *header}})
	f.Fuzz(func(t *testing.T, name, value string) {
		m, err := c.Build(statusArguments(map[string]string{name: value}))
		if testkit.Refused(t, err) {
			return
		}
		decoded := testkit.Must(stranger.Satellite().Decode(testkit.Must(m.AppendBinary(nil))))
		testkit.Equal(t, testkit.Lines(decoded), testkit.Lines(m))
	})
}

func TestOwnHeaders(t *testing.T) {
	original := &stranger.Log{Header: csp.Header{Source: 1}}
	copied, own := layout.OwnHeaders(original)
	own.CSP.Source = 2
	testkit.Equal(t, copied.(*stranger.Log).Header.Source, 2)
	testkit.Equal(t, original.Header.Source, 1)

	copied, own = layout.OwnHeaders(stranger.Status{})
	own.AX25.PID = 7
	testkit.Equal(t, copied.(*stranger.Status).Header.PID, 7)

	_, own = layout.OwnHeaders(new(stranger.Thermal))
	testkit.Equal(t, own, layout.Headers{})
}
