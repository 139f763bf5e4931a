package codectest_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/codectest/gen"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

func ExampleSuite() {
	vectors, _ := codectest.Suite{Format: "painani", Types: []string{"GetSmallImage"}, Count: 6}.Vectors()
	for v := range vectors {
		fmt.Printf("%-6s %x %s\n", v.Verdict, v.Data, v.Reason)
	}
	// Output:
	// accept 4d58070946c03e realistic values
	// accept 4d58070900f219 all fields at once: minimum
	// accept 4d580709ff8a16 all fields at once: maximum
	// accept 4d58070980fa9d all fields at once: sign boundary
	// reject 4d58070930712855 1 byte after the frame
	// reject 4d58070930712855aa55aa 4 bytes after the frame
}

func ExampleSetField() {
	frame, _ := codectest.SetField("ccsds", []byte{0x08, 0x01, 0xC0, 0, 0, 0, 0xAA}, "Header.APID", 0x123)
	fmt.Printf("%x\n", frame)
	// Output: 0923c0000000aa
}

func vectorsOf(format satcodec.Format) []*codectest.Vector {
	return slices.Collect(testkit.Must(codectest.Suite{Format: format}.Vectors()))
}

func TestTheLibraryPassesItsVectors(t *testing.T) {
	for _, format := range codectest.Formats() {
		t.Run(string(format), func(t *testing.T) {
			testkit.InSweep(t, 4)
			t.Parallel()
			suite := codectest.Suite{Format: format, Seed: 3, Version: codectest.LatestVersion}
			report := testkit.Must(codectest.Checker{Suite: suite, Compare: codectest.Calibrated}.Run(reference(format, nil)))
			testkit.OK(t, report.Err())
			testkit.Equal(t, slices.Concat(report.Unreported, report.Unmatched), nil)
		})
	}
}

// The bits are read from the frames here, apart from the decoders.
func TestEveryFieldMeetsItsBoundaries(t *testing.T) {
	for _, format := range detect.Formats() {
		vectors := vectorsOf(format)
		for _, m := range detect.Messages(format) {
			ofType := slices.DeleteFunc(slices.Clone(vectors), func(v *codectest.Vector) bool { return v.Type != m.Type() })
			if len(ofType) == 0 {
				t.Fatalf("%s has no vector of the type %s", format, m.Type())
			}
			if first := ofType[0]; first.Verdict == codectest.Accept {
				for _, f := range testkit.Must(decode(format, first.Data)).Fields() {
					checkBoundaries(t, &f, ofType)
				}
			}
		}
	}
}

func checkBoundaries(t *testing.T, f *satcodec.Field, vectors []*codectest.Vector) {
	top := uint64(1) << (f.Bits - 1)
	want := map[satcodec.Encoding][]uint64{
		satcodec.Unsigned: {0, top - 1, top, 2*top - 1}, satcodec.Signed: {0, top - 1, top, 2*top - 1},
		satcodec.Float: {0x7F7FFFFF, 0xFF7FFFFF, 0xBF800000, 0x80000000, 0x7FC00000, 0x7F800000, 0xFF800000},
	}[f.Encoding]
	for _, v := range vectors {
		if len(want) > 0 && v.Verdict != codectest.Reject && v.Variant == vectors[0].Variant {
			raw := layout.Get(v.Data, f)
			if i := slices.Index(want, raw); i >= 0 {
				want = slices.Delete(want, i, i+1)
				at := slices.IndexFunc(v.Readings, func(r satcodec.Reading) bool { return r.Key() == f.Key() })
				if at >= 0 {
					testkit.Equal(t, v.Readings[at].Raw.Bits&(2*top-1), raw)
				}
			}
		}
	}
	if len(want) > 0 && !f.Spare {
		t.Errorf("%s %s is never %x", vectors[0].Type, f.Key(), want)
	}
}

func TestDamageByKind(t *testing.T) {
	checked := "truncation,wrong length,wrong checksum,bytes left over"
	for format, kinds := range map[satcodec.Format]string{
		"aistech": checked, "painani": checked, "uosat": checked, "eseo": "truncation,bytes left over,malformed", "origami": "truncation,bytes left over",
		"ax25": "truncation,malformed", "kiss": "truncation,malformed", "csp": "truncation,wrong checksum", "ccsds": "truncation,wrong length",
		"ax100": "truncation,uncorrectable", "ao40": "truncation,uncorrectable", "g3ruh": "truncation,wrong checksum",
	} {
		vectors := vectorsOf(format)
		cuts := map[int]bool{}
		for _, kind := range strings.Split(kinds, ",") {
			if !slices.ContainsFunc(vectors, func(v *codectest.Vector) bool { return string(v.Case) == kind && v.Verdict == codectest.Reject }) {
				t.Errorf("%s has no %s to reject", format, kind)
			}
		}
		for _, v := range vectors {
			if v.Case == codectest.Truncation {
				cuts[len(v.Data)] = true
			}
		}
		if !slices.Contains(detect.Formats(), format) {
			continue // a layer's frame may be cut to another valid one
		}
		for n := 1; n < len(vectors[0].Data); n++ {
			if !cuts[n] {
				t.Fatalf("%s has no frame that is cut to %d bytes", format, n)
			}
		}
	}
}

// These digests are the promise of each version. A change to any needs a new version.
func TestVectorsNeverChange(t *testing.T) {
	for version, files := range map[int][]string{
		0: {"digests-v1.txt", "digests-v1-pus.txt"}, // a suite that names no version
		2: {"digests-v2.txt"},
	} {
		t.Run(files[0], func(t *testing.T) {
			var want, got strings.Builder
			for _, file := range files {
				want.Write(testkit.Must(os.ReadFile("testdata/" + file)))
			}
			for _, format := range codectest.Formats()[:strings.Count(want.String(), "\n")] {
				fmt.Fprintf(&got, "%s  %s\n", digestOf(codectest.Suite{Format: format, Seed: 1, Version: version}), format)
			}
			testkit.Equal(t, got.String(), want.String())
		})
	}
}

func digestOf(s codectest.Suite) string {
	digest := sha256.New()
	for v := range testkit.Must(s.Vectors()) {
		digest.Write(append(testkit.Must(v.MarshalJSON()), '\n'))
	}
	return hex.EncodeToString(digest.Sum(nil))
}

func TestStoredVectorsKeepOpening(t *testing.T) {
	for _, line := range bytes.Split(bytes.TrimSpace(testkit.Must(os.ReadFile("testdata/stored-v1.jsonl"))), []byte("\n")) {
		var stored codectest.Vector
		testkit.OK(t, json.Unmarshal(line, &stored))
		again := slices.Collect(testkit.Must(codectest.Suite{Format: stored.Format, Seed: stored.Seed, Count: stored.Index + 1}.Vectors()))
		testkit.Equal(t, &stored, again[stored.Index])
	}
	testkit.Fails(t, new(codectest.Vector).UnmarshalJSON([]byte(`{"version":3}`)), satcodec.ErrUnknown, "version")
	for _, line := range []string{`[`, `{"version":1,"hex":"0"}`, `{"version":1,"readings":[{"encoding":"float","raw":"x"}]}`} {
		testkit.Fails(t, new(codectest.Vector).UnmarshalJSON([]byte(line)), satcodec.ErrSyntax)
	}
}

func TestSuitesAndJSON(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		s := codectest.Suite{
			Format:  rapid.SampledFrom(codectest.Formats()).Draw(t, "format"),
			Seed:    rapid.Uint64().Draw(t, "seed"),
			Count:   rapid.IntRange(1, 120).Draw(t, "count"),
			Version: rapid.IntRange(1, codectest.LatestVersion).Draw(t, "version"),
		}
		vectors := slices.Collect(testkit.Must(s.Vectors()))
		testkit.Equal(t, len(vectors), s.Count)
		last := vectors[s.Count-1]
		var again codectest.Vector
		testkit.OK(t, json.Unmarshal(testkit.Must(json.Marshal(last)), &again))
		testkit.Equal(t, &again, last)
		testkit.OK(t, codectest.TestFrame(s.Format, last.Data, reference(s.Format, nil)))
		_, err := reference(s.Format, nil)(last.Data)
		if last.Verdict == codectest.Accept {
			testkit.OK(t, err)
		}
		if last.Verdict == codectest.Reject && err == nil {
			t.Fatalf("the library accepts %x: %s", last.Data, last.Reason)
		}
	})
	testkit.Fails(t, testkit.Err(codectest.Suite{Format: "x"}.Vectors()), satcodec.ErrUnknown, "aistech")
	testkit.Fails(t, testkit.Err(codectest.Suite{Format: "eseo", Types: []string{"x"}}.Vectors()), satcodec.ErrUnknown, "Fitter")
	testkit.Fails(t, testkit.Err(codectest.Suite{Format: "eseo", Count: -1}.Vectors()), satcodec.ErrRange)
	testkit.Fails(t, testkit.Err(codectest.Suite{Format: "eseo", Version: 3}.Vectors()), satcodec.ErrRange, "Version")
	testkit.Equal(t, len(slices.Collect(testkit.Must(codectest.Suite{Format: "eseo", Types: []string{"debug"}, Count: 9}.Vectors()))), 9)
}

func TestRealisticValuesAreSo(t *testing.T) {
	for _, format := range detect.Formats() {
		for v := range testkit.Must(codectest.Suite{Format: format, Count: 20}.Vectors()) {
			for _, r := range v.Readings {
				if v.Case == codectest.Realistic && r.Unit == satcodec.Celsius {
					testkit.Near(t, r.Value, 10, 30)
				}
			}
		}
	}
}

func fieldDiffers(f *satcodec.Field, a, b []byte) bool {
	if f.Bits <= 64 {
		return layout.Get(a, f) != layout.Get(b, f)
	}
	start := f.Offset / 8
	end := start + f.Bits/8
	return !bytes.Equal(a[start:end], b[start:end])
}

func TestMutateChangesOneField(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		format := rapid.SampledFrom(detect.Formats()).Draw(t, "format")
		frame := gen.Frame(format).Draw(t, "frame")
		mutant := testkit.Must(codectest.Mutate(format, frame, rapid.Uint64().Draw(t, "seed")))
		testkit.Must(decode(format, mutant))
		fields := testkit.Must(decode(format, frame)).Fields()
		fields = slices.DeleteFunc(fields, func(f satcodec.Field) bool { return f.Bits == 0 })
		changed := 0
		for _, f := range fields {
			if fieldDiffers(&f, frame, mutant) {
				changed++
			}
		}
		testkit.Equal(t, changed, min(len(fields), 1))
	})
	for _, format := range codectest.Formats() {
		frame := slices.Collect(testkit.Must(codectest.Suite{Format: format, Count: 4}.Vectors()))[0].Data
		testkit.Must(reference(format, nil)(testkit.Must(codectest.Mutate(format, frame, 1))))
		testkit.Equal(t, testkit.Must(codectest.Repair(format, frame)), frame)
		testkit.MustRefuse(t, testkit.Err(codectest.Mutate(format, frame[:1], 1)))
	}
}

func TestSetFieldAndRepair(t *testing.T) {
	testkit.Equal(t, hex.EncodeToString(testkit.Must(codectest.Repair("painani", []byte("..\xFF\x01..")))), "4d5806019e61")
	testkit.Equal(t, testkit.Must(codectest.Repair("csp", []byte("\x82\xF3\x9D\x01ping...."))), testkit.Hex("82f39d01 70696e67 a7fa26e5"))
	sample := testkit.Hex(testkit.UoSATSample)
	testkit.Equal(t, testkit.Must(codectest.Repair("uosat", append(sample[:146:146], 0, 0))), sample)

	frame := vectorsOf("aistech")[0].Data
	for key, raw := range map[string]float64{"TemperatureA": -32768, "Gyro.X": math.Inf(-1), "Ticks": 1<<32 - 1} {
		m := testkit.Must(decode("aistech", testkit.Must(codectest.SetField("aistech", frame, key, raw))))
		testkit.Equal(t, testkit.Readings(t, m)[key].Raw.Float64(), raw)
	}
	for key, raw := range map[string]float64{"TemperatureA": 32768, "Gyro.X": 1e39, "Ticks": 0.5, "FlashUsed": 1 << 63, "State": math.NaN()} {
		testkit.Fails(t, testkit.Err(codectest.SetField("aistech", frame, key, raw)), satcodec.ErrRange, key)
	}
	testkit.Fails(t, testkit.Err(codectest.SetField("aistech", frame, "SoftwareVersion", 0)), satcodec.ErrUnknown)
	testkit.Fails(t, testkit.Err(codectest.SetField("x", frame, "", 0)), satcodec.ErrUnknown)
	testkit.Fails(t, testkit.Err(codectest.Repair("x", frame)), satcodec.ErrUnknown)
}

func FuzzRepair(f *testing.F) {
	codectest.Seed(f, "csp")
	f.Add([]byte{})
	f.Fuzz(func(t *testing.T, b []byte) {
		for _, format := range codectest.Formats() {
			frame := testkit.Must(codectest.Repair(format, b))
			testkit.Equal(t, testkit.Must(codectest.Repair(format, frame)), frame)
			if _, err := reference(format, nil)(frame); err != nil && strings.Contains(err.Error(), "checksum") {
				t.Fatalf("%s: %v", format, err)
			}
			testkit.OK(t, codectest.TestFrame(format, frame, reference(format, nil)))
		}
	})
}

func FuzzVectorJSON(f *testing.F) {
	for _, v := range vectorsOf("kiss")[:2] {
		f.Add(testkit.Must(v.MarshalJSON()))
	}
	f.Add([]byte(`{"version":1,"absent":["A"],"readings":[{"encoding":"float","raw":"NaN:7f800001","time":"2026-01-01T00:00:00Z"}]}`))
	f.Fuzz(func(t *testing.T, line []byte) {
		var v, again codectest.Vector
		if !testkit.Refused(t, v.UnmarshalJSON(line)) {
			line = testkit.Must(v.MarshalJSON())
			testkit.OK(t, again.UnmarshalJSON(line))
			testkit.Equal(t, string(testkit.Must(again.MarshalJSON())), string(line))
		}
	})
}

// BenchmarkVectors reports the heap that is in use as the last vector is made.
func BenchmarkVectors(b *testing.B) {
	for _, count := range []int{1e3, 1e6} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			var stats runtime.MemStats
			for range b.N {
				for v := range testkit.Must(codectest.Suite{Format: "aistech", Count: count}.Vectors()) {
					if v.Index == count-1 {
						runtime.GC()
						runtime.ReadMemStats(&stats)
					}
				}
			}
			b.ReportMetric(float64(stats.HeapAlloc)/1e3, "heap-kB")
		})
	}
}
