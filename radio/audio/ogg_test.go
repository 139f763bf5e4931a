package audio_test

import (
	"context"
	"encoding/binary"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio/audio"
)

// pageSamples is what the stand-in makes of each page, whose bytes it gives back as floats.
const pageSamples = 40

func page(flags byte, sequence, granule int) string {
	const bodySize = 4*pageSamples - 28
	order := binary.LittleEndian
	b := order.AppendUint64(append([]byte("OggS\x00"), flags), uint64(granule))
	b = order.AppendUint32(append(b, "mine"...), uint32(sequence))
	b = append(append(b, 0, 0, 0, 0, 1, bodySize), make([]byte, bodySize)...)
	var sum uint32
	for _, c := range b {
		sum ^= uint32(c) << 24
		for range 8 {
			sum = sum<<1 ^ (sum>>31)*0x04C11DB7
		}
	}
	order.PutUint32(b[22:], sum)
	return string(b)
}

// echoAsFloats installs a stand-in that runs a script after it has written a WAV header.
func echoAsFloats(t *testing.T, script string) {
	header := filepath.Join(t.TempDir(), "header")
	testkit.OK(t, os.WriteFile(header, []byte(riff+format(3, 32)+chunk("data", math.MaxUint32, "")), 0o666))
	standIn(t, "$cat "+header+"; "+script)
}

func convertAll(t *testing.T, file string) ([]float32, error) {
	t.Helper()
	r := testkit.Must(audio.Convert(context.Background(), strings.NewReader(file), audio.Identify([]byte(file))))
	defer r.Close()
	return readAll(r)
}

func TestPartsOfAnOggFile(t *testing.T) {
	// As a decoder does, the stand-in makes no sound of the header.
	tail, err := exec.LookPath("tail")
	if err != nil {
		t.Skip("the stand-in for ffmpeg needs tail")
	}
	echoAsFloats(t, tail+" -c +161")
	sound := func(n int) string { return page(0, n, n*pageSamples) }
	first, last := page(2, 0, 0), page(4, 4, 4*pageSamples)
	spoilt := strings.Replace(sound(2), "mine", "ours", 1)
	whole := first + sound(1) + sound(2) + sound(3) + last
	for name, c := range map[string]struct {
		file    string
		pages   int
		failure string
	}{
		"whole":                {file: whole, pages: 4},
		"with a tag":           {file: whole + "TAG", pages: 4},
		"chained":              {file: whole + whole, pages: 8},
		"joins a broadcast":    {file: first + sound(3) + last, pages: 2},
		"a wrong checksum":     {file: first + sound(1) + spoilt + sound(3) + last, pages: 4, failure: "are right"},
		"missing pages":        {file: first + sound(1) + last, pages: 4, failure: "0.01 s are lost"},
		"the first sound":      {file: first + spoilt + sound(3) + last, pages: 4, failure: "from 0.00 s on"},
		"the end":              {file: first + sound(1) + spoilt, pages: 1, failure: "to the end"},
		"the end of a link":    {file: first + sound(1) + spoilt + whole, pages: 5, failure: "may be early"},
		"a gap of years":       {file: first + sound(1) + page(4, 9, math.MaxInt32), pages: 2, failure: "may be early"},
		"among another stream": {file: first + first + sound(1) + spoilt + last, pages: 3, failure: "may be early"},
	} {
		t.Run(name, func(t *testing.T) {
			samples, err := convertAll(t, c.file)
			testkit.Equal(t, len(samples), c.pages*pageSamples)
			if c.failure == "" {
				testkit.OK(t, err)
				return
			}
			testkit.MustRefuse(t, err)
			testkit.Contains(t, err.Error(), c.failure)
		})
	}
}

func TestAComplaintIsAnError(t *testing.T) {
	const file = "\xff\xfb\x90\x0012345678"
	echoAsFloats(t, "$cat; echo '[mp3 @ 0x55fd] Header missing' >&2")
	samples, err := convertAll(t, file)
	testkit.Equal(t, len(samples), 3)
	testkit.MustRefuse(t, err)
	testkit.Contains(t, err.Error(), "[mp3] Header missing", "may be early")
}

func TestAWarningAboutTheOutputIsNoError(t *testing.T) {
	echoAsFloats(t, "$cat; echo 'sox WARN wav: Length in output .wav header will be wrong' >&2")
	testkit.OK(t, testkit.Err(convertAll(t, "\xff\xfb\x90\x0012345678")))
}

func TestFLACAfterTags(t *testing.T) {
	echoAsFloats(t, `[ "$4" = flac ] && $cat`)
	tag := "ID3\x04\x00\x00\x00\x00\x01\x02" + strings.Repeat("x", 130)
	withFooter := "ID3\x04\x00\x10\x00\x00\x00\x00" + "3DI4567890"
	samples, err := convertAll(t, tag+withFooter+"fLaC12345678")
	testkit.OK(t, err)
	testkit.Equal(t, len(samples), 3)
}
