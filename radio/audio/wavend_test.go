package audio_test

import (
	"encoding/binary"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio/audio"
)

// wav8 is a file of unsigned bytes. Its RIFF chunk has the true size, and its data chunk the stated one.
func wav8(stated uint32, body string) string {
	rest := "WAVE" + format(1, 8) + chunk("data", stated, "") + body
	return "RIFF" + string(binary.LittleEndian.AppendUint32(nil, uint32(len(rest)))) + rest
}

func TestWhereSamplesEnd(t *testing.T) {
	ten := strings.Repeat("\x80", 10)
	whole, unset := wav8(10, ten), riff+format(1, 8)+chunk("data", math.MaxUint32, "")+ten
	for name, c := range map[string]struct {
		file    string
		samples int
		failure string
	}{
		"length 16 too long":           {file: wav8(26, ten), samples: 10},
		"both lengths count a header":  {file: wav8(54, strings.Repeat("x", 54))[:54], samples: 10},
		"cut by 16 bytes":              {file: wav8(26, strings.Repeat("x", 26))[:54], samples: 10, failure: "cut after"},
		"samples like a chunk's name":  {file: whole + "xLVxxiTo" + ten, samples: 28},
		"samples like a small chunk":   {file: whole + "xLVx\x02\x00\x00\x00" + ten + ten, samples: 38},
		"samples like a tag":           {file: whole + "TAG" + ten, samples: 23},
		"samples like a header":        {file: wav8(24, ten+"RIFF"+ten), samples: 24},
		"a chunk within the RIFF size": {file: wav8(10, ten+chunk("smpl", 1<<17, "")+strings.Repeat("x", 1<<17)), samples: 10},
		"a chunk that was appended":    {file: whole + chunk("cue ", 2, "0102"), samples: 10},
		"an old tag":                   {file: whole + "TAG" + strings.Repeat("\x00", 125), samples: 10},
		"two files":                    {file: whole + whole, samples: 20},
		"two files of unset length":    {file: unset + unset, samples: 20},
		"a chunk between two files":    {file: whole + chunk("LIST", 2, "0102") + files()["s16"], samples: 12},
		"a cut file and a whole one":   {file: wav8(900, ten) + whole, samples: 20, failure: "cut after"},
		"another rate":                 {file: unset + strings.Replace(whole, "\x40\x1f", "\x80\x3e", 1), samples: 10, failure: "16000 Hz"},
		"a second header that is cut":  {file: whole + whole[:20], samples: 10, failure: "cannot be read"},
		"a second file of a later day": {file: withAuxi("0500") + withAuxi("0600"), samples: 2, failure: "starts at 2024-03-06"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, source := range []io.Reader{strings.NewReader(c.file), iotest.OneByteReader(strings.NewReader(c.file))} {
				samples, err := readAll(testkit.Must(audio.NewReader(source)))
				testkit.Equal(t, len(samples), c.samples)
				if c.failure == "" {
					testkit.OK(t, err)
					continue
				}
				testkit.MustRefuse(t, err)
				testkit.Contains(t, err.Error(), c.failure)
			}
		})
	}
}

func withAuxi(day string) string {
	return riff + format(1, 8) + chunk("auxi", 16, "e807 0300 0200"+day+"0c00 2200 3800 fa00") + chunk("data", 2, "c0 00")
}

func TestTimeInAuxi(t *testing.T) {
	for day, want := range map[string]time.Time{"0500": time.Date(2024, 3, 5, 12, 34, 56, 250e6, time.UTC), "2000": {}} {
		testkit.Equal(t, testkit.Must(audio.NewReader(strings.NewReader(withAuxi(day)))).Start(), want)
	}
}

func TestAPipeGivesWhatHasCome(t *testing.T) {
	raw := audio.Format{Rate: 8000, Channels: 1, Samples: audio.U8}
	for name, r := range map[string]*audio.Reader{
		"raw": testkit.Must(audio.NewRawReader(stalledAfter(t, "abc"), raw)),
		"WAV": testkit.Must(audio.NewReader(stalledAfter(t, wav8(0, "abc")))),
	} {
		t.Run(name, func(t *testing.T) {
			var n int
			testkit.OK(t, withoutHanging(t, func() (err error) {
				n, err = r.Read(make([]float32, 100))
				return err
			}))
			testkit.Equal(t, n, 3)
		})
	}
}
