package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/radio"
)

func TestVectorForms(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	must(t, "", "vectors -sat painani -n 40 -seed 7 -out", dir)
	read := func(name string) string { return string(testkit.Must(os.ReadFile(filepath.Join(dir, name)))) }
	testkit.Equal(t, read("painani.jsonl"), must(t, "", "vectors -sat painani -n 40 -seed 7"))
	var frames string
	for i, line := range strings.Split(strings.TrimSpace(read("painani.jsonl")), "\n") {
		var v codectest.Vector
		testkit.OK(t, json.Unmarshal([]byte(line), &v))
		testkit.Equal(t, []byte(read(fmt.Sprintf("painani-raw/%07d", i))), v.Data)
		quoted, _ := strings.CutPrefix(read(fmt.Sprintf("painani-go/%07d", i)), "go test fuzz v1\n[]byte(")
		testkit.Equal(t, testkit.Must(strconv.Unquote(strings.TrimSuffix(quoted, ")\n"))), string(v.Data))
		frames += fmt.Sprintf("%x\n", v.Data)
	}
	testkit.Equal(t, strings.Count(frames, "\n"), 40)
	testkit.Equal(t, must(t, read("painani.kiss"), "frames"), frames)
	testkit.Equal(t, must(t, read("painani.jsonl"), "frames"), frames)

	must(t, "", "vectors -layer ccsds -n 5 -as kiss -out", dir)
	testkit.Equal(t, len(testkit.Must(filepath.Glob(filepath.Join(dir, "ccsds*")))), 1)
	testkit.Equal(t, call("", "vectors -layer csp -out", filepath.Join(dir, "ccsds.kiss")).code, exitFailed)
}

func TestVectorsAreOfVersion1UnlessAsked(t *testing.T) {
	for flag, version := range map[string]string{"": "1", "-vectors-version 1": "1", "-vectors-version 2": "2"} {
		t.Run(flag, func(t *testing.T) {
			o := call("", "vectors -layer pus -n 30 "+flag)
			testkit.Equal(t, strings.Count(o.out, `{"version":`+version+`,`), 30)
			testkit.Contains(t, o.err, "30 vectors of version "+version)
			testkit.Equal(t, strings.Count(must(t, o.out, "frames"), "\n"), 30)
		})
	}
	for _, version := range []string{"0", "3"} {
		testkit.Contains(t, call("", "vectors -layer pus -vectors-version", version).err, "want 1 to 2")
	}
}

func TestCheckFindsUncheckedPUSHeaders(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip("the decoder is a shell script")
	}
	const acceptsAll = `while read -r frame; do echo {}; done`
	latest := call("", "check -layer pus -n 40 -timeout 1m --", shell, "-c", acceptsAll)
	testkit.Contains(t, latest.out, "the PUS version is", "the secondary header flag is clear")
	first := call("", "check -layer pus -n 40 -timeout 1m -vectors-version 1 --", shell, "-c", acceptsAll)
	testkit.Contains(t, first.out, "accepts damage")
	testkit.Lacks(t, first.out, "the PUS version is", "the secondary header flag is clear")
}

func TestTailoringFlagsReachTheSuite(t *testing.T) {
	for flags, suite := range map[string]codectest.Suite{
		"-layer pus -pus-edition c -pus-time 0 -pus-check crc":    {Format: "pus"},
		"-layer pus -pus-time 7 -pus-check none":                  {Format: "pus", PUS: pus.Codec{TimeSize: 7, Check: pus.None}},
		"-layer pus -pus-edition a -pus-check iso":                {Format: "pus", PUS: pus.Codec{Edition: pus.EditionA, Check: pus.ISO}},
		"-layer pus -pus-edition a -pus-counter 1 -pus-process 2": {Format: "pus", PUS: pus.Codec{Edition: pus.EditionA, CounterSize: 1, ProcessSize: 2}},
		"-layer tm -fecf -ocf -frame-size 40":                     {Format: "tm", TM: tm.Codec{FECF: true, FrameSize: 40}},
		"-layer aos -fecf -ocf -frame-size 40":                    {Format: "aos", AOS: aos.Codec{FECF: true, OCF: true, FrameSize: 40}},
		"-layer aos -header-check -insert-size 3":                 {Format: "aos", AOS: aos.Codec{HeaderCheck: true, InsertSize: 3}},
		"-layer tc -fecf -segment-header":                         {Format: "tc", TC: tc.Codec{FECF: true, Segments: true}},
		"-layer cltu -fecf -randomize -must-correct":              {Format: "cltu", TC: tc.Codec{FECF: true}, CLTU: tc.CLTU{Randomized: true, Correct: true}},
	} {
		t.Run(flags, func(t *testing.T) {
			suite.Count = 20
			var want strings.Builder
			for v := range testkit.Must(suite.Vectors()) {
				fmt.Fprintf(&want, "%s\n", testkit.Must(v.MarshalJSON()))
			}
			testkit.Equal(t, must(t, "", "vectors -n 20 "+flags), want.String())
		})
	}
}

func TestTailoringFlagsThatAreRefused(t *testing.T) {
	for flags, want := range map[string]string{
		"-layer ccsds -pus-time 0":  "-pus-time is only for -layer pus",
		"-sat eseo -pus-check none": "-pus-check is only for -layer pus",
		"-layer pus -pus-time -1":   "0 to 255",
		"-layer pus -pus-edition b": "one of a, c",
		"-layer pus -pus-counter 1": "edition C",
		"-layer tc -frame-size 40":  "-frame-size is only for -layer tm aos",
		"-layer tc -randomize":      "-randomize is only for -layer cltu",
		"-layer tm -frame-size 10":  "11 to 2048",
	} {
		t.Run(flags, func(t *testing.T) {
			o := call("", "vectors "+flags)
			testkit.Contains(t, o.err, want)
			testkit.Equal(t, o.out, "")
		})
	}
}

func TestCheckHintsAtThePUSFlags(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip("the decoder is a shell script")
	}
	// It skips 13 bytes of headers and 7 of time, and leaves out the CRC.
	const sevenByteTime = `while read -r frame; do
		data=${frame#????????????????????????????????????????}
		echo "{\"data\":\"${data%????}\"}"
	done`
	const check = "check -layer pus -type Telemetry -n 6 -timeout 1m"
	unstated := call("", check+" --", shell, "-c", sevenByteTime)
	testkit.Equal(t, unstated.code, exitFailed)
	testkit.Contains(t, unstated.out, "-pus-edition, -pus-time and -pus-check")
	testkit.Contains(t, must(t, "", check+" -pus-time 7 --", shell, "-c", sevenByteTime), ", 0 faults")
}

func TestTheCommandPassesItsOwnCheck(t *testing.T) {
	for _, format := range detect.Formats() {
		t.Run(string(format), func(t *testing.T) {
			testkit.InSweep(t, 2)
			t.Parallel()
			out := must(t, "", "check -values calibrated -timeout 1m -sat "+string(format)+" --", os.Args[0], "decode", "-format", "json", "-sat", string(format))
			testkit.Contains(t, out, ", 0 faults")
			testkit.Lacks(t, out, "never reported")
		})
	}
}

func TestTheCommandPassesTheLinkVectors(t *testing.T) {
	for _, name := range radio.DefaultLinks().Names() {
		t.Run(string(name), func(t *testing.T) {
			testkit.InSweep(t, 3)
			for _, line := range strings.Split(strings.TrimSpace(must(t, "", "vectors -n 40 -layer", string(name))), "\n") {
				var v codectest.Vector
				testkit.OK(t, json.Unmarshal([]byte(line), &v))
				out := call(string(v.Data), "frames -symbols packed -link", string(name)).out
				if v.Verdict == codectest.Accept || out != "" {
					testkit.Equal(t, len(v.Readings), 1)
					testkit.Equal(t, out, v.Readings[0].Text+"\n")
				}
			}
		})
	}
}

// outputOf returns both streams of a command that has the user's own satellites or links.
func outputOf(c Command, args ...string) string {
	var out strings.Builder
	c.Stdout, c.Stderr = &out, &out
	c.Run(context.Background(), args...)
	return out.String()
}

func TestVectorsOfAUsersLink(t *testing.T) {
	for _, name := range []string{"mine", "hdlc"} {
		t.Run(name, func(t *testing.T) {
			mine := ax100.Link()
			mine.Name = satcodec.Format(name)
			out := outputOf(Command{Links: []link.Link{mine}}, "vectors", "-n", "1", "-layer", name)
			testkit.Contains(t, out, `"format":"`+name+`"`, "aaaa930b51de")
		})
	}
}

func TestVectorsOfASatelliteThatReplacesOurs(t *testing.T) {
	mine := painani.Satellite()
	mine.Meanings = nil
	mine.Messages = func() []satcodec.Message { return painani.Satellite().Messages()[:1] }
	out := outputOf(Command{Others: []satcodec.Satellite{mine}}, "vectors", "-sat", "painani")
	testkit.Contains(t, out, `"type":"`+mine.Messages()[0].Type()+`"`)
	testkit.Lacks(t, out, "GetSmallImage")
}

func TestMappingFile(t *testing.T) {
	for _, mapping := range []string{
		"# crossed\r\nRXCommandID = TXCommandID\r\ntxcommandid=RXCommandID", "\uFEFF\"RXCommandID\";\"TXCommandID\";\nTXCommandID\tRXCommandID\n",
		"{\n \"RXCommandID\": \"TXCommandID\",\n \"TXCommandID\": \"RXCommandID\"\n}\n",
	} {
		o := call("", "check -sat origami -timeout 1m -map", file(t, "names", mapping), "--", os.Args[0], "decode", "-from", "hex", "-format", "json", "-sat", "origami")
		testkit.Equal(t, o.code, exitFailed)
		testkit.Contains(t, o.out, "2 faults\n\nswapped fields:\n  Beacon RXCommandID", "with TXCommandID")
	}
	for mapping, want := range map[string]string{"a=b\nc d\n": "names:2: ", `{"a":1}`: "names:1: json", "": "want lines"} {
		testkit.Contains(t, call("", "check -sat origami x -map", file(t, "names", mapping)).err, want)
	}
	testkit.Equal(t, call("", "check -sat origami", filepath.Join(t.TempDir(), "none")).code, exitFailed)
}
