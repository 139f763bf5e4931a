package cli

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func zipped(text string) string {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	testkit.Must(w.Write([]byte(text)))
	testkit.Must(0, w.Close())
	return file.String()
}

func TestEncodeReadsEveryFileForm(t *testing.T) {
	const frames = "4d5806001770\n" + fromN0CALL
	files := map[string]string{
		"API":     `[{"frame": "4D5806001770"},` + "\n" + `{"frame": "` + strings.TrimSpace(fromN0CALL) + `"}]`,
		"dump":    "0000: 4d 58 06 00 17 70\n\n0000: a8 98 9a 40 40 40 60 9c 60 86 82 98 98 e1 03 f0\n0010: 68 69\n",
		"layers":  must(t, frames, "inspect -format json"),
		"sound":   must(t, frames, "encode -wav - -link ax100"),
		"titled":  "time,frame\n2026-03-14 09:26:10,4d5806001770\n2026-03-14 09:26:11," + fromN0CALL,
		"gzipped": zipped(must(t, frames, "frames -to kiss")),
	}
	for _, form := range []string{"hex", "kiss", "satnogs", "pcap"} {
		files[form] = must(t, frames, "frames -to "+form)
	}
	for name, content := range files {
		t.Run(name, func(t *testing.T) { testkit.Equal(t, must(t, content, "encode"), frames) })
	}
	testkit.Equal(t, must(t, "01", "encode -from raw"), "3031\n")
	testkit.Equal(t, must(t, "01/02/2026 09:26:10|4d5806001770\n", "encode -dates dmy"), "4d5806001770\n")
}

func TestAKISSFileBecomesSoundOnItsSatellitesDownlink(t *testing.T) {
	sound := must(t, must(t, hexLines(eps(8291)), "frames -to kiss"), "encode -wav -")
	testkit.Contains(t, must(t, sound, "decode -sat aistech"), "fsk 9600 ax100", "8.291 V")
}

func TestEncodeNeverPassesOverAnEdit(t *testing.T) {
	edited := strings.Replace(must(t, "4d580709ff8a16\n", "decode -format json"), `"Image":255`, `"Image":3`, 1)
	want := must(t, "", "command painani GetSmallImage Image=3")
	const many = 6000
	testkit.Equal(t, must(t, zipped(edited), "encode"), want)
	testkit.Contains(t, must(t, strings.Repeat("4d5806001770\n", many)+edited, "encode"), want)

	o := call(strings.Repeat("2026-03-14 09:26:10|4d5806001770\n", many)+edited, "encode")
	testkit.Equal(t, o.code, exitFailed)
	testkit.Contains(t, o.err, "stdin:6001", "results in an input of their own")
	testkit.Lacks(t, o.out, "4d580709ff8a16")
}
