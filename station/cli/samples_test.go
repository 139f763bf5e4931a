package cli

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// framesOf decodes some files, and returns each frame's time of reception.
func framesOf(t *testing.T, flags string, paths ...string) (times []string, o outcome) {
	o = call("", "decode -format json "+flags, paths...)
	for lines := json.NewDecoder(strings.NewReader(o.out)); lines.More(); {
		var frame struct{ Received, Hex string }
		testkit.OK(t, lines.Decode(&frame))
		if frame.Hex != "" {
			times = append(times, frame.Received)
		}
	}
	return times, o
}

// iqSamples returns a frame at 48 kHz as .cs16 has it. The frame is at 0.2 s.
func iqSamples(t *testing.T) string {
	const headerSize = 44
	return must(t, hexLines(eps(8291)), "encode -wav - -iq -rate 48000")[headerSize:]
}

func TestFilesOfSamples(t *testing.T) {
	const quick = "-sat aistech -baud 9600 "
	cs16, wav := iqSamples(t), must(t, hexLines(eps(8291)), "encode -wav -")
	var cs8, cu8, cf32 []byte
	for i := 1; i < len(cs16); i += 2 {
		cs8, cu8 = append(cs8, cs16[i]), append(cu8, cs16[i]+128)
		cf32 = binary.LittleEndian.AppendUint32(cf32, math.Float32bits(float32(int8(cs16[i]))))
	}
	const fmtEnd, sdrpp = 36, "audio_437000000Hz_20-29-20_24-09-2022.wav"
	auxi := wav[:fmtEnd] + "auxi" + string(testkit.Hex("10000000 e807 0300 0200 0500 0c00 2200 3800 0000")) + wav[fmtEnd:]
	for _, c := range []struct{ name, content, flags, time, note string }{
		{name: "a.cs16", content: cs16, flags: "-rate 48000"},
		{name: "a.cs8", content: string(cs8), flags: "-rate 48000"},
		{name: "a.cu8", content: string(cu8), flags: "-rate 48000"},
		{name: "a.cf32", content: string(cf32), flags: "-rate 48000"},
		{name: "a.bin", content: string(cs8), flags: "-rate 48000 -samples s8 -iq"},
		{name: "a.sigmf-data", content: cs16, flags: "-rate 48000 -samples s16 -iq"},
		{name: "gqrx_20240305_123456_437000000_48000_fc.raw", content: string(cf32), flags: "-zone +02:00", time: "2024-03-05T12:34:56"},
		{name: "satnogs_1_2024-03-05T12-34-56.wav", content: wav, flags: "-zone +02:00 -start 2020-01-01T00:00Z", time: "2024-03-05T12:34:56", note: "-start is not used"},
		{name: "rec0_2026-06-30T02_42_06_974.wav", content: wav, flags: "-zone +02:00", time: "2026-06-30T02:42:07.1"},
		{name: sdrpp, content: wav, flags: "-zone +02:00", time: "2022-09-24T18:29:20"},
		{name: sdrpp, content: wav, time: "2022-09-24T20:29:20", note: "UTC is assumed"},
		{name: sdrpp, content: wav, flags: "-start 2020-01-01T00:00Z", time: "2020-01-01T00:00:00"},
		{name: "auxi.wav", content: auxi, flags: "-zone +02:00", time: "2024-03-05T12:34:56"},
	} {
		t.Run(c.name, func(t *testing.T) {
			times, o := framesOf(t, quick+c.flags, file(t, c.name, c.content))
			if o.code != exitOK || len(times) != 1 {
				t.Fatalf("exit %d with %d frames: %s", o.code, len(times), o.err)
			}
			testkit.Contains(t, times[0], c.time)
			testkit.Contains(t, o.err, c.note)
		})
	}
}

func TestFilesOfSamplesThatAreRefused(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{name: "empty.cu8", want: "-rate"},
		{name: "short.cf32", content: "\xff\xfb\x90\x00 and a few more", want: "-rate"},
		{name: "a.sigmf-data", content: "samples", want: "a.sigmf-meta cannot be opened"},
		{name: "a.sigmf-meta", content: `{"global": {"core:datatype": "cu8"}}`, want: "a.sigmf-data cannot be opened"},
		{name: "b.sigmf-meta", content: "{", want: "bad JSON"},
		{name: "pass.wav.gz", content: "\x1f\x8b", want: "unpack it"},
	} {
		t.Run(c.name, func(t *testing.T) {
			o := call("", "frames", file(t, c.name, c.content))
			testkit.Equal(t, o.code, 1)
			testkit.Contains(t, o.err, c.want)
		})
	}
}

func TestASigMFPairIsOneInput(t *testing.T) {
	data := file(t, "a.sigmf-data", iqSamples(t))
	metadata := strings.TrimSuffix(data, "data") + "meta"
	const text = `{"global": {"core:datatype": "ci16_le", "core:sample_rate": 48e3}, "captures": [{"core:datetime": "2024-03-05T12:34:56Z"}]}`
	testkit.OK(t, os.WriteFile(metadata, []byte(text), 0o666))
	for _, paths := range [][]string{{data}, {metadata}, {data, metadata}, {filepath.Dir(data)}} {
		times, o := framesOf(t, "-sat aistech -baud 9600", paths...)
		testkit.Equal(t, o.code, exitOK)
		testkit.Equal(t, len(times), 1)
		testkit.Contains(t, times[0], "2024-03-05T12:34:56")
	}
	testkit.Contains(t, call("", "report -out", data, metadata).err, "would replace the input")
	testkit.Contains(t, call("", "report -out", metadata, data).err, "would replace the input")
}

func TestDamagedAndChainedOggFiles(t *testing.T) {
	sox, err := exec.LookPath("sox")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("sox makes the files")
	}
	wav := file(t, "a.wav", must(t, strings.Repeat(hexLines(eps(8291)), 6), "encode -wav -"))
	vorbis := func(rate string) string {
		ogg, err := exec.Command(sox, wav, "-t", "ogg", "-C", "8", "-r", rate, "-").Output()
		if err != nil {
			t.Skip("this sox cannot write Ogg")
		}
		return string(ogg)
	}
	whole, slower := vorbis("48000"), vorbis("44100")
	const flags = "-sat aistech -baud 9600 -start 2020-01-01T00:00Z"
	for _, program := range []string{"ffmpeg", "sox"} {
		t.Run(program, func(t *testing.T) {
			path, err := exec.LookPath(program)
			if err != nil {
				t.Skip(err)
			}
			bin := t.TempDir()
			testkit.OK(t, os.Symlink(path, filepath.Join(bin, program)))
			t.Setenv("PATH", bin)
			want, o := framesOf(t, flags, file(t, "a.ogg", whole+slower))
			testkit.Equal(t, o.code, exitOK)
			testkit.Equal(t, len(want), 12)

			got, o := framesOf(t, flags, file(t, "a.ogg", whole[:len(whole)/3]+whole[len(whole)/2:]))
			testkit.Equal(t, o.code, 1)
			testkit.AtLeast(t, len(got), 2)
			testkit.Equal(t, got[len(got)-1], want[5])
		})
	}
}

func TestSampleRecordings(t *testing.T) {
	dir := testkit.Capture(t, "../inputs/recordings")
	var expected map[string]struct {
		Flags          []string
		Frames, Status int
		Time           string
	}
	testkit.OK(t, json.Unmarshal(testkit.Must(os.ReadFile(filepath.Join(dir, "expected.json"))), &expected))
	for name, want := range expected {
		t.Run(name, func(t *testing.T) {
			o := call("", "frames -to satnogs "+strings.Join(want.Flags, " "), filepath.Join(dir, name))
			count := strings.Count(o.out, "\n")
			testkit.Equal(t, o.code, want.Status)
			if want.Status == exitOK {
				testkit.Equal(t, count, want.Frames)
			} else {
				// The count of a damaged file is that of the frames before the damage.
				testkit.AtLeast(t, count, want.Frames)
			}
			if !strings.HasPrefix(o.out, want.Time) {
				t.Errorf("the first frame is %.30q, want it at %s", o.out, want.Time)
			}
		})
	}
}
