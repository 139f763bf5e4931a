package cli

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// TestMain lets the test binary stand in for the command, as a program to check.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && (os.Args[1] == "decode" || os.Args[1] == "command") {
		os.Exit(Main())
	}
	testkit.OverlapWaits()
	os.Exit(m.Run())
}

const beacon = "JS1YAX ORIGAMI 5A 00 0120 12 34 022A 0355 02FE 03 56 00 0032 0000 44 46 7E 07"

type outcome struct {
	code     int
	out, err string
}

// call runs a command line, whose words are split at spaces, with more words after.
func call(stdin, line string, more ...string) outcome {
	var out, err strings.Builder
	code := run(context.Background(), append(strings.Fields(line), more...), strings.NewReader(stdin), &out, &err)
	return outcome{code, out.String(), err.String()}
}

// must returns the output of a call that has to succeed.
func must(t testkit.T, stdin, line string, more ...string) string {
	t.Helper()
	o := call(stdin, line, more...)
	if o.code != exitOK {
		t.Fatalf("%s: exit %d: %.2000s", line, o.code, o.err)
	}
	return o.out
}

func hexLines(messages ...satcodec.Message) (lines string) {
	for _, m := range messages {
		lines += hex.EncodeToString(testkit.Must(m.AppendBinary(nil))) + "\n"
	}
	return lines
}

func eps(battery aistech.Millivolts) *aistech.Frame {
	f := aistech.NewFrame(&aistech.EPS{Battery: battery, Temperature: [6]int16{-3}})
	testkit.Must(0, f.SetTime(time.Unix(1e9, 0)))
	return f
}

func file(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	testkit.OK(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func TestHelpAndMisuse(t *testing.T) {
	testkit.Contains(t, must(t, "", "-h"), "Examples:", "decode", "check")
	testkit.Contains(t, must(t, "", "-version"), "satcodec ")
	for _, v := range verbs() {
		testkit.Contains(t, must(t, "", v.name+" -h"), "usage: satcodec "+v.name, "Examples:\n  satcodec ")
		testkit.Equal(t, must(t, "", "help "+v.name), must(t, "", v.name+" --help"))
	}
	for line, want := range map[string]string{
		"": "no command", "decod": "want one of decode, frames", "decode -sat aistek": "aistech, eseo, origami, painani, uosat",
		"decode -fromat json": "-format", "decode -type ESP": "EPS", "decode -type EPS -field Batery": "Battery, ", "decode -wide -format json": "-wide needs",
		"decode -reply-to 4": "get-orbit (5)", "decode -reply-to 5 -sat eseo": "for painani", "frames -symbols int8": "needs -link",
		"frames -link ao40 -from hex": "does not go", "frames -kiss-tcp nowhere": "HOST:PORT", "frames -kiss-tcp :1 -rate 8000": "does not go",
		"encode -cw -link ao40": "does not go", "command eseo": "only painani", "command painani get-small-image 256": "0 to 255",
		"command painani get-small-image": "IMAGE", "command painani navigation soon": "live, stored", "command painani reboot": "contact (8)",
		"vectors": "either -sat or -layer", "vectors -sat eseo -layer kiss": "either", "vectors -sat eseo -type x": "Fitter", "vectors -sat eseo -as go": "needs -out",
		"vectors -sat eseo -as tar": "json, raw", "check -sat eseo": "no program", "check -sat eseo -timeout -1s x": "negative", "check -sat eseo -map /none x": "-map",
	} {
		o := call("", line)
		testkit.Equal(t, fmt.Sprint(line, o.code, o.out), fmt.Sprint(line, exitMisuse, ""))
		testkit.Contains(t, o.err, want)
	}
}

func TestCommands(t *testing.T) {
	testkit.Equal(t, must(t, "", "command painani disable-beacon")+must(t, "", "command painani 0x01"), "4d5806001770\n4d5806019e61\n")
	for line, start := range map[string]string{"navigation stored": "4d580703ff", "3 live": "4d58070300", "GetLargeImage 010": "4d580806cc0a", "small-image 255": "4d580709ff"} {
		testkit.Equal(t, must(t, "", "command painani "+line)[:len(start)], start)
	}
	testkit.Equal(t, strings.Count(must(t, "", "command painani"), "\n"), 8)
}

func TestFailuresAreReportedAndCounted(t *testing.T) {
	good := hexLines(eps(8291))
	path := file(t, "pass.hex", good+good[:100]+"00"+good[102:len(good)-3]+"00\nzz"+good+"00112233445566778899\n"+good)
	o := call("", "decode", path, filepath.Join(t.TempDir(), "none"), t.TempDir(), "-format", "json")
	testkit.Equal(t, o.code, exitFailed)
	testkit.Contains(t, o.err, "pass.hex:2: aistech: FrameErrorControl at offset 165: bad checksum", "pass.hex:3: capture: hex, column 1", "pass.hex:4: detect: unknown",
		"none: ", "holds no file", "2 frames decoded, 5 failed\n       2  aistech EPS\n       1  failed, aistech: bad checksum\n")
	testkit.Equal(t, [2]int{strings.Count(o.out, `{"satellite"`), strings.Count(o.out, `{"error"`)}, [2]int{2, 3})
	for _, input := range []string{"", "no frames\nin this text\n"} {
		for _, line := range []string{"decode", "frames", "encode", "frames -link ao40"} {
			o := call(input, line)
			testkit.Equal(t, o.code, exitFailed)
			testkit.Contains(t, o.err, "stdin", "want ")
		}
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

// endless repeats a text.
type endless string

func (e endless) Read(p []byte) (int, error) { return copy(p, e), nil }

func TestFailedOutputEndsTheRun(t *testing.T) {
	for _, line := range []string{"decode", "frames", "decode -format csv", "vectors -sat origami -n 1000000000"} {
		failWith := func(err error) outcome {
			var stderr strings.Builder
			code := run(context.Background(), strings.Fields(line), endless(hexLines(eps(1))), failingWriter{err}, &stderr)
			return outcome{code: code, err: stderr.String()}
		}
		t.Run(line+" into a closed pipe", func(t *testing.T) {
			o := failWith(syscall.EPIPE)
			testkit.Equal(t, o.code, exitOK)
			testkit.Equal(t, o.err, "")
		})
		t.Run(line+" onto a full disk", func(t *testing.T) {
			o := failWith(errors.New("disk full"))
			testkit.Equal(t, o.code, exitFailed)
			testkit.Contains(t, o.err, "satcodec: disk full\n")
		})
	}
}

// A watcher calls a function with all that has been written, after each write.
type watcher struct {
	text bytes.Buffer
	seen func(string)
}

func (w *watcher) Write(p []byte) (int, error) {
	w.text.Write(p)
	w.seen(w.text.String())
	return len(p), nil
}

func TestInterruptKeepsWhatWasDecoded(t *testing.T) {
	ctx, interrupt := context.WithCancel(context.Background())
	defer interrupt()
	stalled, keep := io.Pipe()
	defer keep.Close()
	var stderr strings.Builder
	out := &watcher{seen: func(string) { interrupt() }}
	testkit.Equal(t, run(ctx, []string{"decode"}, io.MultiReader(strings.NewReader(hexLines(eps(8291))), stalled), out, &stderr), exitOK)
	testkit.Contains(t, out.text.String()+stderr.String(), "8.291 V", "1 frame decoded, 0 failed")
}

func TestProgress(t *testing.T) {
	var terminal strings.Builder
	p := progress{w: &terminal}
	p.show("big.csv", 50e6, 200e6, 7)
	p.show("big.csv", 51e6, 200e6, 8) // too soon
	p.clear()
	testkit.Equal(t, terminal.String(), "big.csv: 25% of 200 MB, 7 frames\r\x1b[K")
}

func TestNoProgressOnADeviceThatIsNoTerminal(t *testing.T) {
	null := testkit.Must(os.OpenFile(os.DevNull, os.O_WRONLY, 0))
	defer null.Close()
	if p := newProgress(null); p.w != nil {
		t.Errorf("progress is shown on %s", os.DevNull)
	}
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	return Command{Stdin: stdin, Stdout: stdout, Stderr: stderr}.Run(ctx, args...)
}
