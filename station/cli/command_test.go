package cli

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/internal/test/simulated"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

// A rawCommand encodes to the hex that it was given.
type rawCommand struct {
	stranger.Thermal
	hex string
}

func (r rawCommand) AppendBinary(b []byte) ([]byte, error) {
	return append(b, testkit.Hex(r.hex)...), nil
}

// commandedSatellite has commands from a struct, and others as a file would give them. It
// decodes a space packet that holds a message, too.
func commandedSatellite() satcodec.Satellite {
	s := stranger.Satellite()
	decode := s.Decode
	s.Decode = func(frame []byte) (satcodec.Message, error) {
		if m, err := decode(frame[min(6, len(frame)):]); err == nil {
			return m, nil
		}
		return decode(frame)
	}
	raw := func(arguments map[string]string) (satcodec.Message, error) {
		return rawCommand{hex: arguments["data"]}, nil
	}
	data := []satcodec.Argument{{Name: "data", Kind: satcodec.BytesArgument, Max: math.Inf(1), Optional: true}}
	log := layout.Command{
		Message: new(stranger.Log), Defaults: map[string]string{"Offset": "0", "Line": "", "End": "0", "Call": ""},
		Replies: []satcodec.Message{new(stranger.Log)}, Repeatable: true,
	}
	s.Commands = func() []satcodec.Command {
		return append(layout.Commands(log)(),
			satcodec.Command{Name: "/Sat/Power/raw", Arguments: data, Build: raw},
			satcodec.Command{Name: "/Sat/Radio/raw", Arguments: data, Build: raw, LacksLength: true},
			satcodec.Command{Name: "\x1b[2J", Summary: "two\n  lines\a", Arguments: []satcodec.Argument{{Name: "\x1b", Kind: satcodec.FlagArgument, Default: "\x1b"}}})
	}
	return s
}

func commandStranger(line string) outcome {
	var out, err strings.Builder
	c := Command{Others: []satcodec.Satellite{commandedSatellite()}, Stdout: &out, Stderr: &err}
	code := c.Run(context.Background(), strings.Fields("command stranger "+line)...)
	return outcome{code, out.String(), err.String()}
}

func TestAnySatellitesCommandsAreListed(t *testing.T) {
	list := commandStranger("").out
	testkit.Contains(t, list, "Log\n  Kind=    an integer from 0 to 15\n", "(default 0)", "answered by Log\n  repeatable\n", "hex (optional)", `\x1b[2J: two lines\a`)
	testkit.Lacks(t, list, "\x1b", "\a")
}

func TestAMisspeltRangeShowsInTheList(t *testing.T) {
	var list strings.Builder
	commands := layout.Commands(layout.Command{Message: new(stranger.Log), Ranges: map[string]layout.Range{"Knid": {Max: 3}}})
	testkit.OK(t, listCommands(&list, commands()))
	testkit.Contains(t, list.String(), `cannot be built: stranger Log: Ranges: unknown: found "Knid", want one of Kind`)
}

// The TC frames are laid out by hand: flags and spacecraft, channel and length, sequence.
func TestAnySatellitesCommandsAreWrapped(t *testing.T) {
	for line, want := range map[string]string{
		"/sat/power/RAW DATA=aabb":                                         "aabb\n",
		"radio/raw data=1001c0000000aabb -fill-length":                     "1001c0000001aabb\n",
		"power/raw data=aabb" + callSigns:                                  "86a240404040e09c60868298986103f0aabb\n",
		"power/raw data=aabb -source 10 -destination 1:4":                  "94112000aabb\n",
		"power/raw data=aabb -source 10 -destination 1:4" + callSigns:      "86a240404040e09c60868298986103f094112000aabb\n",
		"power/raw data=aabb" + callSigns + "-source 10 -destination 1:4":  "86a240404040e09c60868298986103f094112000aabb\n",
		"power/raw -source 10:32 -destination 300:6 -csp-version 2":        "812c00286800\n",
		"power/raw data=aabb -tc 123:1":                                    "207b040600aabb\n",
		"power/raw data=aabb -tc 123:1:2 -to kiss -kiss-port 3":            "\xc0\x30\x20\x7b\x04\x07\x00\xc2\xaa\xbb\xc0",
		"power/raw data=aabb -tc 123:1 -fecf -tc-fecf=false":               "207b040600aabb\n",
		"power/raw data=aabb -tc 123:1 -fecf":                              "207b040800aabb",
		"power/raw data=aabb -tc 123:1 -cltu":                              "eb90207b040600aabb",
		"power/raw data=aabb -tc 123:1 -cltu -randomize":                   "eb90df429a5c6843bd",
		"power/raw data=aabb -source 10 -destination 1:4 -crc":             "94112001aabb",
		"log kind=1 -source 10:32 -destination 300:6":                      "012c00286800020310",
		"power/raw data=aabb -source 10 -destination 1:4 -wav - -tail 1ms": "RIFF",
	} {
		t.Run(line, func(t *testing.T) {
			o := commandStranger(line)
			testkit.Equal(t, o.err, "")
			testkit.Equal(t, o.out[:min(len(want), len(o.out))], want)
		})
	}
	testkit.Contains(t, commandStranger("radio/raw data=1001c0000000aabb").err, "length of /Sat/Radio/raw at zero; -fill-length")
	testkit.Contains(t, commandStranger("power/raw data=aa -fill-length").err, "-fill-length changes nothing")
	testkit.Equal(t, must(t, "", "command painani GetSmallImage image=255"), "4d580709ff8a16\n")
}

func TestARefusedCommandIsNotSent(t *testing.T) {
	tnc := new(simulated.Scripted)
	address := tnc.Start(t)
	for line, want := range map[string]string{
		"log":                                  "Kind: bad syntax: found no value, want an integer from 0 to 15",
		"log Kind=16":                          `Kind: out of range: found "16", want an integer from 0 to 15`,
		"log Kind=1 Sort=2":                    `found "Sort", want one of Kind, Offset`,
		"log Kind=1 kind=2":                    "given twice",
		"log 1":                                "want ARG=VALUE",
		"raw":                                  "fits several, want one of /Sat/Power/raw, /Sat/Radio/raw",
		"power/raw -retries 1":                 "safe to repeat",
		"power/raw -reply Nothing":             "want one of Status, Log",
		"power/raw -source 10 -destination 1":  "-destination 1:PORT",
		"power/raw -source A -destination 1:2": "NODE:PORT",
		"log Kind=1 -source 1 -destination 2 -crc":             "whole CSP packet",
		"power/raw -source A -source 1 -destination 1:2":       "each need a call sign",
		"power/raw -source A -source 1 -destination B":         "NODE:PORT",
		"power/raw -tc 1024:0":                                 "at most 1023:63:63",
		"power/raw -tc 1":                                      "SPACECRAFT:CHANNEL",
		"power/raw -cltu":                                      "need -tc",
		"power/raw -tc 1:1 -randomize":                         "needs -cltu",
		"power/raw -fecf":                                      "needs -tc or -transfer",
		"power/raw -ocf":                                       "need -transfer",
		"power/raw -transfer tm -frame-size 2":                 "FrameSize",
		"power/raw -kiss-port 16":                              "0 to 15",
		"power/raw -retries 101":                               "0 to 100",
		"power/raw -tc 1:1 data=" + strings.Repeat("00", 1020): "out of range",
	} {
		t.Run(fmt.Sprintf("%.40s", line), func(t *testing.T) {
			o := commandStranger(line + " -send " + address)
			testkit.Equal(t, o.code, exitMisuse)
			testkit.Contains(t, o.err, want)
		})
	}
	testkit.Equal(t, len(tnc.Heard()), 0)
}

func TestAnySatellitesRepliesArePrinted(t *testing.T) {
	t.Parallel()
	reply := testkit.Must(stranger.Log{Line: satcodec.Text("done")}.MarshalBinary())
	t.Run("after a retry", func(t *testing.T) {
		tnc := new(simulated.Scripted)
		tnc.Answer = func([]byte) [][]byte { return [][]byte{reply}[:min(len(tnc.Heard())-1, 1)] }
		o := commandStranger("log Kind=1 -retries 9 -timeout 5s -kiss-port 2 -format json -send " + tnc.Start(t))
		testkit.Contains(t, o.out, `"done"`)
		testkit.Equal(t, tnc.Heard()[1].Port, 2)
	})
	t.Run("from TM frames", func(t *testing.T) {
		packer := tm.Packer{Codec: tm.Codec{FECF: true, FrameSize: 20}, Spacecraft: 1}
		frames := testkit.Must(packer.Pack(0, append([]byte{0, 1, 0xC0, 0, 0, byte(len(reply) - 1)}, reply...)))
		frames = append(frames, testkit.Must(packer.Flush(0))...)
		tnc := simulated.Scripted{Answer: func([]byte) [][]byte { return frames }}
		o := commandStranger("power/raw data=aa -tc 1:0 -fecf -transfer tm -reply log -send " + tnc.Start(t))
		testkit.Contains(t, o.out, "stranger Log", "done")
		testkit.Equal(t, o.code, exitOK)
	})
	t.Run("none is listed", func(t *testing.T) {
		o := commandStranger("power/raw data=aa -tc 1:0 -fecf -send " + new(simulated.Scripted).Start(t))
		testkit.Contains(t, o.err, "the TNC was given the frame")
		testkit.Equal(t, o.code, exitOK)
	})
}

func TestASatelliteWithNoCommands(t *testing.T) {
	define := func(name string) string {
		return testkit.Folder(t, map[string]string{name + ".ksy": "meta: {id: " + name + "}\nseq: [{id: a, type: u1}]\n"})
	}
	testkit.Contains(t, call("", "command painani 1 -define", define("painani")).err, "has no commands, and replaces the built-in satellite")
	testkit.Contains(t, call("", "command mine -define", define("mine")).err, "mine comes from a file of -define, which has no commands")
	testkit.Contains(t, call("", "command mine").err, `no satellite is called "mine"; only painani and csp`)
	testkit.Contains(t, call("", "command").err, "satcodec command SAT")
}
