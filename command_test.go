package satcodec_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func satelliteWith(names ...string) satcodec.Satellite {
	return satcodec.Satellite{Format: "sat", Commands: func() (all []satcodec.Command) {
		for _, name := range names {
			all = append(all, satcodec.Command{Name: name})
		}
		return all
	}}
}

func TestFindingACommand(t *testing.T) {
	s := satelliteWith("/Sat/Power/reset", "/Sat/Radio/reset", "/Sat/Radio/Mute", "/Sat/on", "/Sat/ON", "Ping", "\x1b[2J")
	for name, want := range map[string]string{
		"/Sat/Power/reset": "/Sat/Power/reset", "/SAT/power/RESET": "/Sat/Power/reset", "radio/reset": "/Sat/Radio/reset",
		"mute": "/Sat/Radio/Mute", "/mute": "/Sat/Radio/Mute", "ON": "/Sat/ON", "on": "/Sat/on", "ping": "Ping",
	} {
		t.Run(name, func(t *testing.T) { testkit.Equal(t, testkit.Must(s.Command(name)).Name, want) })
	}
	testkit.Fails(t, testkit.Err(s.Command("reset")), satcodec.ErrUnknown, "fits several", "one of /Sat/Power/reset, /Sat/Radio/reset")
	testkit.Fails(t, testkit.Err(s.Command("ute")), satcodec.ErrUnknown, `"ute"`, "Ping", `\x1b[2J`)
	testkit.Fails(t, testkit.Err(satcodec.Satellite{}.Command("x")), satcodec.ErrUnknown, "a satellite that has commands")

	var many []string
	for i := range 100 {
		many = append(many, fmt.Sprint("c", i))
	}
	testkit.Fails(t, testkit.Err(satelliteWith(many...).Command("x")), satcodec.ErrUnknown, "c29, and 70 more")
}

func TestWhatAnArgumentAllows(t *testing.T) {
	open := math.Inf(1)
	for want, a := range map[string]satcodec.Argument{
		"an integer from 1 to 600 s":                {Kind: satcodec.IntegerArgument, Min: 1, Max: 600, Unit: satcodec.Second},
		"an integer from 0 to 18446744073709551615": {Kind: satcodec.IntegerArgument, Max: math.MaxUint64},
		"an integer of at least -3":                 {Kind: satcodec.IntegerArgument, Min: -3, Max: open},
		"a number of at most 0.25 V":                {Kind: satcodec.NumberArgument, Min: -open, Max: 0.25, Unit: satcodec.Volt},
		"a number from 0 to 1e+30":                  {Kind: satcodec.NumberArgument, Max: 1e30},
		`a number in \a`:                            {Kind: satcodec.NumberArgument, Min: -open, Max: open, Unit: "\a"},
		"a number":                                  {Kind: satcodec.NumberArgument, Min: -open, Max: open},
		"a number that is above 0 and at most 3":    {Kind: satcodec.NumberArgument, Max: 3, ExcludesMin: true},
		"a number that is at least 0 and below 3":   {Kind: satcodec.NumberArgument, Max: 3, ExcludesMax: true},
		"true or false":                             {Kind: satcodec.FlagArgument},
		`one of off, o\nn`:                          {Kind: satcodec.StateArgument, States: []satcodec.State{{Name: "off"}, {Name: "o\nn"}}},
		"a text":                                    {Kind: satcodec.TextArgument, Max: open},
		"a text of 0 to 8 bytes":                    {Kind: satcodec.TextArgument, Max: 8},
		"hex of exactly 4 bytes":                    {Kind: satcodec.BytesArgument, Min: 4, Max: 4},
		"a time such as 2026-03-14T12:00:00Z":       {Kind: satcodec.TimeArgument},
		"an array in JSON":                          {Kind: satcodec.ArrayArgument},
		"a structure in JSON":                       {Kind: satcodec.StructureArgument},
	} {
		t.Run(want, func(t *testing.T) { testkit.Equal(t, a.Allowed(), want) })
	}
}
