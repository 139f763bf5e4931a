package audio_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio/audio"
)

func ExampleNewReader() {
	var file bytes.Buffer
	w, _ := audio.NewWriter(&file, audio.Format{Rate: 48000, Channels: 1, Samples: audio.S16})
	_ = w.Write([]float32{0, 0.5, -0.25})

	r, _ := audio.NewReader(&file)
	samples := make([]float32, 100)
	n, _ := r.Read(samples)
	fmt.Println(r.Format().Rate, samples[:n])
	// Output: 48000 [0 0.5 -0.25]
}

func readAll(r *audio.Reader) (all []float32, err error) {
	for buf := make([]float32, 6); err == nil; {
		var n int
		n, err = r.Read(buf)
		all = append(all, buf[:n]...)
	}
	if errors.Is(err, io.EOF) {
		return all, nil
	}
	return all, err
}

func chunk(name string, size uint32, body string) string {
	return name + string(binary.LittleEndian.AppendUint32(nil, size)) + string(testkit.Hex(body))
}

// format is a fmt chunk of one channel at 8 kHz.
func format(code, bits byte) string {
	return chunk("fmt ", 16, fmt.Sprintf("%02x00 0100 401f0000 00000000 %02x00 %02x00", code, bits/8, bits))
}

const riff = "RIFF\x00\x00\x00\x00WAVE"

// Each of these holds the samples 0.5 and -1.
func files() map[string]string {
	s16 := chunk("data", 4, "0040 0080")
	return map[string]string{
		"u8":           riff + format(1, 8) + chunk("data", 2, "c0 00"),
		"s16":          riff + format(1, 16) + s16,
		"s24":          riff + format(1, 24) + chunk("data", 6, "000040 000080"),
		"s32":          riff + format(1, 32) + chunk("data", 8, "00000040 00000080"),
		"f32":          riff + format(3, 32) + chunk("data", 8, "0000003f 000080bf"),
		"f64":          riff + format(3, 64) + chunk("data", 16, "000000000000e03f 000000000000f0bf"),
		"other chunks": riff + chunk("JUNK", 3, "010203 00") + format(1, 16) + s16 + chunk("LIST", 2, "0102"),
		"length of 0":  riff + format(1, 16) + chunk("data", 0, "0040 0080"),
		"length unset": riff + format(1, 16) + chunk("data", math.MaxUint32, "0040 0080"),
		"extensible":   riff + chunk("fmt ", 40, "feff 0100 401f0000 803e0000 0200 1000 1600 1000 04000000 01000000 0000 1000 800000aa00389b71") + s16,
		"RF64": "RF64\xff\xff\xff\xffWAVE" + chunk("ds64", 28, "0000000000000000 0400000000000000 0200000000000000 00000000") +
			format(1, 16) + chunk("data", math.MaxUint32, "0040 0080") + chunk("LIST", 2, "0102"),
	}
}

func TestKindsOfWAV(t *testing.T) {
	for name, file := range files() {
		t.Run(name, func(t *testing.T) {
			testkit.Equal(t, audio.Identify([]byte(file)), audio.WAV)
			r := testkit.Must(audio.NewReader(iotest.OneByteReader(strings.NewReader(file))))
			testkit.Equal(t, r.Format().Rate, 8000)
			testkit.Equal(t, testkit.Must(readAll(r)), []float32{0.5, -1})
		})
	}
}

func TestBadFiles(t *testing.T) {
	samples, err := readAll(testkit.Must(audio.NewReader(strings.NewReader(riff + format(1, 16) + chunk("data", 400, "0040")))))
	testkit.Equal(t, samples, []float32{0.5})
	testkit.Fails(t, err, satcodec.ErrLength)
	data := chunk("data", 0, "")
	for _, file := range []string{
		"", "RIFF....AVI ", riff, riff + data, riff + format(2, 4) + data, riff + format(3, 16) + data, riff + chunk("fmt ", 2, "0100") + data,
		riff + chunk("JUNK", 1<<31, ""), strings.Replace(files()["s16"], "\x40\x1f", "\x00\x00", 1), files()["s16"][:30],
	} {
		testkit.MustRefuse(t, testkit.Err(audio.NewReader(strings.NewReader(file))))
	}
	for _, f := range []audio.Format{{Rate: 7999, Channels: 1, Samples: audio.S16}, {Rate: 8000, Channels: 3, Samples: audio.S16}, {Rate: 8000, Channels: 1}} {
		testkit.MustRefuse(t, testkit.Err(audio.NewRawReader(nil, f)))
		testkit.MustRefuse(t, testkit.Err(audio.NewWriter(nil, f)))
	}
}

func TestWrittenFilesReadBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.wav")
	testkit.Check(t, func(t *rapid.T) {
		f := audio.Format{Rate: rapid.IntRange(8000, 2_400_000).Draw(t, "rate"), Channels: rapid.IntRange(1, 2).Draw(t, "channels")}
		f.Samples = rapid.SampledFrom(audio.SampleTypes()).Draw(t, "type")
		var sent []float32
		for _, b := range testkit.Bytes(t, 1, 50) {
			sent = append(sent, slices.Repeat([]float32{float32(int8(b)) / 128}, f.Channels)...)
		}
		file := testkit.Must(os.Create(path))
		w := testkit.Must(audio.NewWriter(file, f))
		testkit.OK(t, errors.Join(w.Write(sent), w.Close(), file.Close()))
		r := testkit.Must(audio.NewReader(bytes.NewReader(testkit.Must(os.ReadFile(path)))))
		if f.Samples == audio.S8 {
			f.Samples = audio.U8
		}
		testkit.Equal(t, r.Format(), f)
		testkit.Equal(t, testkit.Must(readAll(r)), sent)
	})
}

func TestRawSamples(t *testing.T) {
	r := testkit.Must(audio.NewRawReader(strings.NewReader("\xc0\x00"), audio.Format{Rate: 8000, Channels: 2, Samples: audio.U8}))
	testkit.Equal(t, testkit.Must(readAll(r)), []float32{0.5, -1})
	testkit.OK(t, r.Close())
}

func TestConvert(t *testing.T) {
	for start, kind := range map[string]audio.Kind{"OggS\x00\x02": audio.Ogg, "fLaC\x00\x00": audio.FLAC, "ID3\x04\x00\x00": audio.MP3, "\xff\xfb\x90\x00": audio.MP3, "hello": ""} {
		testkit.Equal(t, audio.Identify([]byte(start+"\x00\x00\x00\x00\x00\x00\x00\x00")), kind)
	}
	cat, err := exec.LookPath("cat")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("the stand-in for ffmpeg is a shell script")
	}
	convert := func(file string) ([]float32, error) {
		r, err := audio.Convert(context.Background(), strings.NewReader(file), audio.Ogg)
		if err != nil {
			return nil, err
		}
		defer r.Close()
		return readAll(r)
	}
	bin := t.TempDir()
	t.Setenv("PATH", bin)
	testkit.Contains(t, testkit.Err(convert("")).Error(), "ffmpeg", "sox")
	testkit.OK(t, os.WriteFile(filepath.Join(bin, "sox"), []byte("#!/bin/sh\n"+cat+"\necho bad page >&2; exit 1"), 0o777))
	testkit.Contains(t, testkit.Err(convert("")).Error(), "bad page")
	testkit.Contains(t, testkit.Err(convert(files()["length unset"])).Error(), "bad page")
	testkit.OK(t, os.WriteFile(filepath.Join(bin, "ffmpeg"), []byte("#!/bin/sh\n"+cat), 0o777))
	testkit.Equal(t, testkit.Must(convert(files()["length unset"])), []float32{0.5, -1})
}

func TestCutCompressedFiles(t *testing.T) {
	// Whatever it is given, the stand-in gives 8,000 samples of one second.
	path := filepath.Join(t.TempDir(), "sound")
	var sound bytes.Buffer
	testkit.OK(t, testkit.Must(audio.NewWriter(&sound, audio.Format{Rate: 8000, Channels: 1, Samples: audio.S16})).Write(make([]float32, 8000)))
	testkit.OK(t, os.WriteFile(path, sound.Bytes(), 0o666))
	standIn(t, "$cat >/dev/null; $cat "+path)

	page := "OggS" + strings.Repeat("\x00", 22) + "\x02\xFF\x03" + strings.Repeat("x", 255+3)
	flac := func(count string) string {
		return "fLaC" + strings.Repeat("\x00", 14) + string(testkit.Hex("01F400F0"+count))
	}
	for file, want := range map[string]string{
		page + page: "", page + "TAG": "", page + page[:2]: "its last page", page + page[:28]: "its last page", page[:200]: "cut after 1.00 s",
		flac("00001F40"): "", flac("00000000"): "", flac("00003E80"): "2.00 s, by its header",
	} {
		r := testkit.Must(audio.Convert(context.Background(), iotest.OneByteReader(strings.NewReader(file)), audio.Identify([]byte(file))))
		samples, err := readAll(r)
		testkit.Equal(t, len(samples), 8000)
		if want == "" {
			testkit.OK(t, err)
		} else {
			testkit.Fails(t, err, satcodec.ErrLength, want)
		}
	}
}

func FuzzWAV(f *testing.F) {
	for _, file := range files() {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		r, err := audio.NewReader(bytes.NewReader(file))
		if testkit.Refused(t, err) {
			return
		}
		samples, err := readAll(r)
		testkit.Refused(t, err)
		var again bytes.Buffer
		testkit.OK(t, testkit.Must(audio.NewWriter(&again, r.Format())).Write(samples))
		for i, x := range testkit.Must(readAll(testkit.Must(audio.NewReader(&again)))) {
			if x != samples[i] && !math.IsNaN(float64(samples[i])) {
				t.Fatalf("sample %d reads back as %v, want %v", i, x, samples[i])
			}
		}
	})
}
