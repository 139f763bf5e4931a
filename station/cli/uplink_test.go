package cli

import (
	"bytes"
	"context"
	"fmt"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/simulated"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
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

// Priority 2, node 300, node 10, port 6 and port 32 take 2, 14, 14, 6 and 6 bits.
func TestCSPVersion2(t *testing.T) {
	testkit.Equal(t, must(t, "", "command csp uptime -source 10 -destination 300 -csp-version 2"), "812c00286800\n")
	testkit.Equal(t, call("", "command csp uptime -source 10 -destination 300").code, exitMisuse)
	testkit.Equal(t, call("", "command csp uptime -source 10 -destination 1 -csp-version 3").code, exitMisuse)
}

func TestLeadAndTailFlags(t *testing.T) {
	const bytesASecond = 2 * 48000
	const command = "command painani 1 -wav -" + callSigns
	usual, keyed := must(t, "", command), must(t, "", command+"-lead 300ms -tail 100ms")
	const usualLead, usualTail = 0.1, 64.0 / 9600
	testkit.Near(t, float64(len(keyed)-len(usual))/bytesASecond, 0.3-usualLead+0.1-usualTail, 0.002)
	testkit.Equal(t, must(t, keyed, "frames"), must(t, usual, "frames"))
	for _, flag := range []string{"-lead 300", "-tail -1s", "-lead 1h"} {
		testkit.Contains(t, call("", command+flag).err, "such as 300ms")
	}
}

func TestAFrameTooShortForATNC(t *testing.T) {
	deaf := simulated.Painani{Loss: 1}.Start(t)
	o := call("", "command csp reboot -source 10 -destination 1 -send "+deaf)
	testkit.Contains(t, o.err, "warning: the frame has 8 bytes", "Dire Wolf", "the TNC was given the frame")
	testkit.Lacks(t, o.err, "sent")
	testkit.Contains(t, call("", "command painani 1 -timeout 50ms -send "+deaf).err, "warning: the frame has 6 bytes", "-source")
	testkit.Lacks(t, call("", "command painani 1 -timeout 50ms -send "+deaf+callSigns).err, "warning")
}

func TestTwoRunsSaveTwoPictures(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	tnc := simulated.Painani{Loss: 0.02, Airtime: time.Millisecond}.Start(t)
	for _, number := range []uint64{0, 1} {
		must(t, "", fmt.Sprint("command painani get-small-image ", number, " -timeout 5s -send ", tnc, " -images"), dir)
		var saved painani.ImageAssembler
		testkit.OK(t, saved.Load(filepath.Join(dir, fmt.Sprint("small-image-", number, ".download"))))
		testkit.Equal(t, testkit.Must(saved.BMP()), simulated.Picture(188, 120, number))
	}
	testkit.Contains(t, call("", "command painani get-small-image 1 -send "+tnc, "-images", dir).err, "an earlier run left the whole picture")
}

func TestARunWaitsForTheAnswerToAnEarlierOne(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	slowAtFirst := func(command satcodec.Message) []satcodec.Message {
		if command.(*painani.GetSmallImage).Image == 1 {
			time.Sleep(1500 * time.Millisecond)
		}
		return simulated.Replies(command)
	}
	tnc := simulated.Painani{Answer: slowAtFirst}.Start(t)
	ctx, interrupt := context.WithTimeout(context.Background(), 700*time.Millisecond)
	defer interrupt()
	Command{}.Run(ctx, "command", "painani", "get-small-image", "1", "-timeout", "5s", "-send", tnc, "-images", dir)

	o := call("", "command painani get-small-image 2 -timeout 3s -send "+tnc, "-images", dir)
	testkit.Contains(t, o.err, "an earlier run's request may still be answered")
	var saved painani.ImageAssembler
	testkit.OK(t, saved.Load(filepath.Join(dir, "small-image-2.download")))
	testkit.Equal(t, testkit.Must(saved.BMP()), simulated.Picture(188, 120, 2))
}

func TestPacketsOfTwoPicturesAreNotSaved(t *testing.T) {
	packets := func(seed uint64) []satcodec.Message { return simulated.Packets(simulated.Picture(188, 120, seed)) }
	download := func(dir string, replies []satcodec.Message) string {
		satellite := simulated.Painani{HangUpAfter: len(replies), Answer: func(satcodec.Message) []satcodec.Message { return replies }}
		o := call("", "command painani get-small-image 1 -timeout 5s -send "+satellite.Start(t), "-images", dir)
		testkit.Equal(t, o.code, exitFailed)
		return o.err
	}
	t.Run("in one run", func(t *testing.T) {
		dir := t.TempDir()
		testkit.Contains(t, download(dir, slices.Concat(packets(0)[10:], packets(1))), "not all of one picture")
		testkit.Equal(t, len(testkit.Must(os.ReadDir(dir))), 0)
	})
	t.Run("in two runs", func(t *testing.T) {
		dir := t.TempDir()
		download(dir, packets(0)[:90])
		path := filepath.Join(dir, "small-image-1.download")
		before := testkit.Must(os.ReadFile(path))
		testkit.Contains(t, download(dir, packets(1)), "not all of one picture", "is as it was")
		testkit.Equal(t, testkit.Must(os.ReadFile(path)), before)
	})
}

func TestSend(t *testing.T) {
	t.Parallel()
	tnc := simulated.Painani{Repeat: 0.5}.Start(t)
	testkit.Contains(t, must(t, "", "command painani 1 -send "+tnc+callSigns), "7.9 V")
	testkit.Equal(t, strings.Count(must(t, "", "command painani get-orbit -format json -send "+tnc), "\n"), 3)
	o := call("", "command painani 2 -send "+simulated.Painani{HangUpAfter: 5}.Start(t))
	testkit.Equal(t, o.code, exitFailed)
	testkit.Contains(t, o.err, "5 frames received", "395 are missing")

	dir := t.TempDir()
	const download = "command painani get-small-image 2 -timeout 5s -send "
	testkit.Contains(t, call("", download+simulated.Painani{HangUpAfter: 90}.Start(t), "-images", dir).err, "from 90 of 187 packets")
	testkit.Contains(t, call("", download+tnc, "-images", dir).err, "small-image-2.png from 187 of 187 packets")
}

func TestSendWithNoAnswer(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"painani contact", "csp uptime -source 10 -destination 1"} {
		t.Run(command, func(t *testing.T) {
			t.Parallel()
			deaf := simulated.Painani{Loss: 1}.Start(t)
			// The time also covers the listening before a command, which a busy machine draws out.
			testkit.Contains(t, call("", "command "+command+" -timeout 2s -send "+deaf).err, "no answer")
		})
	}
}

func TestDownloadSurvivesAKill(t *testing.T) {
	t.Parallel()
	dir, link := t.TempDir(), simulated.Painani{Loss: 0.2, Repeat: 0.1, Delay: 0.1}
	download := func(tnc string) *exec.Cmd {
		return exec.Command(os.Args[0], "command", "painani", "get-small-image", "2", "-timeout", "10s", "-send", tnc, "-images", dir)
	}
	halfAPass := link
	halfAPass.Answer = func(command satcodec.Message) []satcodec.Message { return simulated.Replies(command)[:93] }
	first := download(halfAPass.Start(t))
	testkit.OK(t, first.Start())
	var saved painani.ImageAssembler
	for start := time.Now(); saved.Load(filepath.Join(dir, "small-image-2.download")) != nil && time.Since(start) < time.Minute; {
		time.Sleep(10 * time.Millisecond)
	}
	testkit.OK(t, first.Process.Kill())
	testkit.Contains(t, fmt.Sprint(first.Wait()), "killed")

	// The first of the saved packets are not sent again, so only the file can have them.
	wasSaved := func(m satcodec.Message) bool {
		index := int(m.(painani.ImagePacket).Index)
		return index < 20 && !slices.Contains(saved.Missing(), index)
	}
	link.Answer = func(command satcodec.Message) []satcodec.Message {
		return slices.DeleteFunc(simulated.Replies(command), wasSaved)
	}
	testkit.Contains(t, string(testkit.Must(download(link.Start(t)).CombinedOutput())), "from 187 of 187 packets")

	const width, height = 188, 120
	picture := testkit.Must(png.Decode(bytes.NewReader(testkit.Must(os.ReadFile(filepath.Join(dir, "small-image-2.png"))))))
	bmp := simulated.Picture(width, height, 2)
	for i, grey := range bmp[len(bmp)-width*height:] {
		// A BMP file has its last row first.
		testkit.Equal(t, color.GrayModel.Convert(picture.At(i%width, height-1-i/width)), color.Color(color.Gray{Y: grey}))
	}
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
	testkit.Equal(t, strings.Count(must(t, "", "report -sat aistech -type OBC", wav), `<line class="decoded"`), 2)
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
	testkit.Lacks(t, must(t, "", "vectors -layer csp -crc header"), must(t, "", "vectors -layer csp"))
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
}

func TestTheLastAddressesHoldForPainaniAndCSP(t *testing.T) {
	const digits = "644040404040e06240404040406103f0" // from 1 to 2
	for line, want := range map[string]string{
		"painani 1" + callSigns + "-source 1 -destination 2":    digits + "4d5806019e61\n",
		"painani 1 -source 10 -destination 1:4" + callSigns:     "86a240404040e09c60868298986103f04d5806019e61\n",
		"painani 1" + callSigns + "-source 10 -destination 1:4": "86a240404040e09c60868298986103f0941120004d5806019e61\n",
		"csp uptime" + callSigns + "-source 10 -destination 1":  "9411a000\n",
	} {
		t.Run(line, func(t *testing.T) { testkit.Equal(t, must(t, "", "command "+line), want) })
	}
}
