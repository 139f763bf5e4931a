package audio_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio/audio"
)

func ExampleReadSigMF() {
	layout, _ := audio.ReadSigMF(strings.NewReader(`{
		"global": {"core:datatype": "ci8", "core:sample_rate": 250000},
		"captures": [{"core:sample_start": 0, "core:datetime": "2024-03-05T12:34:56Z"}]
	}`), 0)
	r, _ := layout.NewReader(bytes.NewReader([]byte{0x40, 0x80}))
	samples := make([]float32, 100)
	n, _ := r.Read(samples)
	fmt.Println(r.Format(), r.Start(), samples[:n])
	// Output: {250000 2 s8} 2024-03-05 12:34:56 +0000 UTC [0.5 -1]
}

func TestLayoutsInNames(t *testing.T) {
	for name, c := range map[string]struct {
		pair string
		want []float32
	}{
		"a.cu8":  {pair: "7f 80", want: []float32{-0.5 / 128, 0.5 / 128}},
		"a.CS8":  {pair: "40 80", want: []float32{0.5, -1}},
		"a.cs16": {pair: "0040 0080", want: []float32{0.5, -1}},
		"a.cf32": {pair: "0000003f 000080bf", want: []float32{0.5, -1}},
	} {
		t.Run(name, func(t *testing.T) {
			layout, _ := audio.LayoutInName(name)
			testkit.MustRefuse(t, testkit.Err(layout.NewReader(nil)))
			layout.Format.Rate = 8000
			r := testkit.Must(layout.NewReader(bytes.NewReader(testkit.Hex(strings.Repeat(c.pair, 7)))))
			samples := make([]float32, 100)
			n := testkit.Must(r.Read(samples))
			testkit.Equal(t, samples[:n], slices.Repeat(c.want, 7))
		})
	}
	layout, _ := audio.LayoutInName("gqrx_20240305_123456_437000000_1800000_fc.raw")
	testkit.Equal(t, layout.Format, audio.Format{Rate: 1_800_000, Channels: 2, Samples: audio.F32})
}

func TestSigMFPairs(t *testing.T) {
	for path, want := range map[string]string{
		"a.sigmf-meta": "a.sigmf-meta a.sigmf-data", "a.sigmf-data": "a.sigmf-meta a.sigmf-data", "A.SIGMF-DATA": "A.SIGMF-META A.SIGMF-DATA", "a.wav": " ",
	} {
		metadata, data, _ := audio.SigMFPair(path)
		testkit.Equal(t, metadata+" "+data, want)
	}
}

func TestPackedRecordings(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	testkit.OK(t, errors.Join(testkit.Err(io.WriteString(w, files()["s16"])), w.Close()))
	testkit.MustRefuse(t, audio.CheckUnpacked("stdin", packed.Bytes()))
	for _, name := range []string{"a.wav.gz", "a.cu8.zst", "a.sigmf", "a.sigmf.xz"} {
		testkit.MustRefuse(t, audio.CheckUnpacked(name, nil))
	}
	for _, name := range []string{"a.wav", "a.hex.gz"} {
		testkit.OK(t, audio.CheckUnpacked(name, nil))
	}
}

var timesInNames = map[string]string{
	"gqrx_20240305_123456_437000000.wav":        "2024-03-05T12:34:56Z false",
	"satnogs_123_2026-06-30T02-42-06.ogg":       "2026-06-30T02:42:06Z false",
	"rec0_2026-06-30T02_42_06_974.wav":          "2026-06-30T02:42:06.974Z false",
	"audio_437000000Hz_20-29-20_24-09-2022.wav": "2022-09-24T20:29:20Z true",
	"audio_437000000Hz_20-29-20_31-09-2022.wav": "0001-01-01T00:00:00Z false",
}

func TestTimesInNames(t *testing.T) {
	for name, want := range timesInNames {
		start, isLocal := audio.TimeInName(name)
		testkit.Equal(t, fmt.Sprint(start.Format(time.RFC3339Nano), " ", isLocal), want)
	}
}

func sigMF(global, captures string) string {
	return `{"global": {"core:datatype": "cf32_le", "core:sample_rate": 48000` + global + `}, "captures": [` + captures + `]}`
}

func captureAt(sample int, clock string) string {
	return fmt.Sprintf(`{"core:sample_start": %d, "core:datetime": "2024-03-05T%s"}`, sample, clock)
}

func TestSigMFTimes(t *testing.T) {
	for name, metadata := range map[string]string{
		"a byte order mark":     "\uFEFF" + sigMF("", captureAt(0, "12:00:00Z")),
		"a space":               `{"global": {"core:datatype": "cu8", "core:sample_rate": 8000}, "captures": [{"core:datetime": "2024-03-05 14:00:00+0200"}]}`,
		"no zone":               sigMF("", captureAt(0, "12:00:00")),
		"a late first capture":  sigMF("", captureAt(96000, "12:00:02Z")),
		"an offset":             sigMF(`, "core:offset": 96000`, captureAt(96000, "12:00:00Z")),
		"captures with no gaps": sigMF("", captureAt(0, "12:00:00Z")+","+captureAt(48000, "12:00:01.01Z")),
	} {
		t.Run(name, func(t *testing.T) {
			layout := testkit.Must(audio.ReadSigMF(strings.NewReader(metadata), 0))
			testkit.Equal(t, layout.Start, time.Date(2024, 3, 5, 12, 0, 0, 0, time.UTC))
		})
	}
}

// badSigMF has metadata by what its error says.
var badSigMF = map[string]string{
	"line 2":              "{\n,",
	"a JSON string":       sigMF(`, "core:sample_rate": "fast"`, ""),
	"cf32_be":             sigMF(`, "core:datatype": "cf32_be"`, ""),
	"ru16_le":             sigMF(`, "core:datatype": "ru16_le"`, ""),
	"core:datatype":       "{}",
	"core:num_channels":   sigMF(`, "core:num_channels": 2`, ""),
	"core:trailing_bytes": sigMF(`, "core:trailing_bytes": 2`, ""),
	"core:sample_rate":    sigMF(`, "core:sample_rate": 2e7`, ""),
	"core:header_bytes":   sigMF("", `{"core:header_bytes": 4}`),
	"core:sample_start":   sigMF("", captureAt(0, "12:00:00Z")+","+captureAt(-1, "12:00:00Z")),
	"noon":                sigMF("", captureAt(0, "noon")),
	"a jump of 59s":       sigMF("", captureAt(0, "12:00:00Z")+","+captureAt(48000, "12:01:00Z")),
}

func TestBadSigMF(t *testing.T) {
	for want, metadata := range badSigMF {
		t.Run(want, func(t *testing.T) {
			_, err := audio.ReadSigMF(strings.NewReader(metadata), 0)
			testkit.MustRefuse(t, err)
			testkit.Contains(t, err.Error(), want)
		})
	}
}

func FuzzMetadata(f *testing.F) {
	f.Add(sigMF("", captureAt(0, "12:00:00Z")))
	for _, metadata := range badSigMF {
		f.Add(metadata)
	}
	for name := range timesInNames {
		f.Add(name)
	}
	types := map[audio.SampleType]string{audio.U8: "u8", audio.S8: "i8", audio.S16: "i16_le", audio.S32: "i32_le", audio.F32: "f32_le", audio.F64: "f64_le"}
	f.Fuzz(func(t *testing.T, text string) {
		audio.TimeInName(text)
		testkit.Refused(t, audio.CheckUnpacked(text, []byte(text)))
		layout, err := audio.ReadSigMF(strings.NewReader(text), 8000)
		if testkit.Refused(t, err) {
			return
		}
		format := layout.Format
		testkit.OK(t, format.Validate())
		datatype := map[int]string{1: "r", 2: "c"}[format.Channels] + types[format.Samples]
		again := sigMF(fmt.Sprintf(`, "core:datatype": %q, "core:sample_rate": %d`, datatype, format.Rate), "")
		testkit.Equal(t, testkit.Must(audio.ReadSigMF(strings.NewReader(again), 0)).Format, format)
	})
}

// BenchmarkRead reads a second of IQ at 2.4 MHz.
func BenchmarkRead(b *testing.B) {
	const rate, numbers = 2_400_000, 2 * 2_400_000
	for samples, size := range map[audio.SampleType]int{audio.U8: 1, audio.S8: 1, audio.S16: 2, audio.F32: 4} {
		b.Run(string(samples), func(b *testing.B) {
			layout := audio.Layout{Format: audio.Format{Rate: rate, Channels: 2, Samples: samples}}
			file, buf := testkit.Random(testkit.Rand(1), numbers*size), make([]float32, 1<<14)
			b.ResetTimer()
			for range b.N {
				r, err := layout.NewReader(bytes.NewReader(file))
				for err == nil {
					_, err = r.Read(buf)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/numbers, "ns/number")
		})
	}
}
