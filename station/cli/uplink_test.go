package cli

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/internal/test/simulated"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func Example() {
	command := Command{Stdout: os.Stdout}
	command.Run(context.Background(), "command", "painani", "get-instant-telemetry")
	// Output: 4d5806019e61
}

const callSigns = " -source n0call -destination CQ "

func TestCommandForms(t *testing.T) {
	const wrapped = "86a240404040e09c60868298986103f04d5806019e61"
	testkit.Equal(t, must(t, "", "command painani 1"+callSigns), wrapped+"\n")
	testkit.Equal(t, must(t, "", "command painani 1 -to kiss"+callSigns), string(testkit.Hex("c000"+wrapped+"c0")))
	for _, flags := range []string{"", "-modulation afsk", "-baud 4800 -iq"} {
		testkit.Equal(t, must(t, must(t, "", "command painani 1 -wav -"+callSigns+flags), "frames"), wrapped+"\n")
	}
	// From node 10, port 32, to node 1, port 4.
	testkit.Equal(t, must(t, "", "command csp reboot -source 10 -destination 1"), "9411200080078007\n")
	testkit.Contains(t, must(t, must(t, "", "command csp ping hi -crc -source 10 -destination 1 -wav -"), "inspect"), "fsk 9600 ax100", "CSP v1: proven", " hi\n")
	testkit.Contains(t, must(t, "", "command csp"), "uptime")
}

func TestSend(t *testing.T) {
	tnc := simulated.Painani{Repeat: 0.5}.Start(t)
	testkit.Contains(t, must(t, "", "command painani 1 -send "+tnc+callSigns), "7.9 V")
	testkit.Equal(t, strings.Count(must(t, "", "command painani get-orbit -format json -send "+tnc), "\n"), 3)
	o := call("", "command painani 2 -send "+simulated.Painani{HangUpAfter: 5}.Start(t))
	testkit.Equal(t, o.code, exitFailed)
	testkit.Contains(t, o.err, "5 frames received", "395 are missing")
	testkit.Contains(t, call("", "command painani contact -timeout 50ms -send "+simulated.Painani{Loss: 1}.Start(t)).err, "no answer")
	testkit.Contains(t, call("", "command csp uptime -source 10 -destination 1 -timeout 50ms -send "+simulated.Painani{Loss: 1}.Start(t)).err, "no answer")

	dir := t.TempDir()
	const download = "command painani get-small-image 2 -timeout 5s -send "
	testkit.Contains(t, call("", download+simulated.Painani{HangUpAfter: 90}.Start(t), "-images", dir).err, "from 90 of 187 packets")
	testkit.Contains(t, call("", download+tnc, "-images", dir).err, "small-image-2.png from 187 of 187 packets")
}

func TestSoundAndPages(t *testing.T) {
	dir := t.TempDir()
	wav, page, frames := filepath.Join(dir, "a.wav"), filepath.Join(dir, "a.html"), hexLines(eps(7900), eps(8000))
	must(t, frames, "encode -ebn0 12 -seed 3 -rate 44100 -wav", wav)
	o := call("", "decode -format json -sat aistech -start 2026-03-14T12:00:00Z", wav)
	testkit.Contains(t, o.out, `"received":"2026-03-14T12:00:00.2Z"`, `"offset":0.2`, `"signal":"fsk 9600 ax100"`)
	testkit.Contains(t, o.err, "2  heard as fsk 9600 ax100")
	must(t, "", "report -sat aistech -out", page, wav)
	testkit.Contains(t, string(testkit.Must(os.ReadFile(page))), `data-field="Battery"`, "Spectrogram")
	testkit.Equal(t, call("", "report -out", wav, wav).code, exitMisuse)
	testkit.Equal(t, must(t, must(t, "0102030405\n", "encode -link ax100"), "frames -link ax100"), "0102030405\n")
	testkit.Contains(t, must(t, "2026-03-14 12:00:00|"+frames, "inspect -format json"), `"name":"PUS`, `"received":"2026`)
	testkit.Contains(t, must(t, frames, "decode -columns spacecraft,name,value -field Battery"), "Aistechsat-2,Battery,7.9\n")
}

func TestSuggestAndStrict(t *testing.T) {
	const check = "check -sat painani -type GetSmallImage -timeout 1m "
	decoder := []string{"--", os.Args[0], "decode", "-sat", "painani", "-format", "json"}
	testkit.Contains(t, must(t, "", check+"-strict -format json", decoder...), `"passed":true`, `"fields":1,"fieldsCompared":1`)
	testkit.Contains(t, must(t, "", check+"-suggest -map "+file(t, "names", "a=b"), decoder...), "a=b\n# painani")
	testkit.Equal(t, must(t, "", "vectors -layer csp -crc header") == must(t, "", "vectors -layer csp"), false)
}

func TestMisuseOfRadioAndUplinkFlags(t *testing.T) {
	for line, want := range map[string]string{
		"command painani 1 -source N0CALL": "go together", "command painani 1 -wav x": "call signs", "command painani 1 -to kiss -wav x": "only one",
		"command painani 1 -timeout 1s": "need -send", "command painani 1 -send x": "HOST:PORT", "command painani 1 -send x:1 -images d": "get-large-image",
		"command painani 1 -source toolongcall -destination A": "-source", "command painani 1 -crc": "for csp", "command painani 1 -link ax100": "needs -wav",
		"command csp ping": "needs -source", "command csp ping -source 40 -destination 1": "Source", "command csp uptime 3": "only ping", "command csp x": "memfree",
		"decode -samples s16": "needs -rate", "decode -rate 10": "8000", "decode -baud 0": "above 0", "decode -start noon": "such as", "decode -columns x": "onboard",
		"decode -format json -columns name": "needs -format csv", "encode -ebn0 3": "need -wav", "encode -wav x -seed 3": "needs -ebn0", "encode -ebn0 x": "-100",
		"vectors -sat eseo -crc header": "-layer csp",
	} {
		o := call("", line)
		testkit.Equal(t, o.code, exitMisuse)
		testkit.Contains(t, o.err, want)
	}
	var stderr strings.Builder
	Command{Others: []satcodec.Satellite{aistech.Satellite()}, Stderr: &stderr}.Run(context.Background(), "decode")
	testkit.Contains(t, stderr.String(), `"aistech"`)
}
