package bench

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// beacons returns n realistic frames, of the five beacons in turn. The OBC's
// version is padded, since gr-satellites refuses it otherwise.
func beacons(n int) (frames [][]byte) {
	for v := range testkit.Must(codectest.Suite{Format: aistech.Format, Count: 1 << 30, Types: []string{"OBC", "EPS", "TTC", "AOCS", "Temperatures"}}.Vectors()) {
		if v.Case == codectest.Realistic && v.Verdict == codectest.Accept && !strings.Contains(v.Variant, "NUL") {
			if frames = append(frames, v.Data); len(frames) == n {
				break
			}
		}
	}
	return frames
}

// timed runs a program with its output to a file, and returns its time and its peak memory in MB.
func timed(b *testing.B, output string, command ...string) (time.Duration, float64) {
	out := testkit.Must(os.Create(output))
	defer out.Close()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout = out
	start := time.Now()
	testkit.OK(b, cmd.Start())
	peak := make(chan float64)
	go func() { peak <- watchMemory(cmd.Process.Pid) }()
	testkit.OK(b, cmd.Wait())
	spent := time.Since(start)
	return spent, <-peak
}

// watchMemory follows a process's high-water mark to its end. The figure that
// wait gives would include this process's own.
func watchMemory(pid int) (megabytes float64) {
	for ; ; time.Sleep(10 * time.Millisecond) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		_, line, _ := strings.Cut(string(status), "VmHWM:")
		var kibibytes float64
		if _, err := fmt.Sscan(line, &kibibytes); err != nil {
			return megabytes
		}
		megabytes = kibibytes * 1024 / 1e6
	}
}

func writeArchive(b *testing.B, path string, count int, asJSON bool) {
	f := testkit.Must(os.Create(path))
	w, frames := bufio.NewWriter(f), beacons(1000)
	for i := range count {
		at, frame := time.Unix(1.7e9+6*int64(i), 0).UTC(), frames[i%len(frames)]
		if separator := map[bool]string{true: "[", false: ","}[i == 0]; asJSON {
			fmt.Fprintf(w, `%s{"norad_cat_id":43768,"frame":"%X","observer":"N0CALL-AA00aa","timestamp":%q}`, separator, frame, at.Format(time.RFC3339))
		} else {
			fmt.Fprintf(w, "%s|%X\r\n", at.Format(time.DateTime), frame)
		}
	}
	if asJSON {
		fmt.Fprint(w, "]")
	}
	testkit.OK(b, w.Flush())
	testkit.OK(b, f.Close())
}

// BenchmarkArchive needs 7 GB in the temporary folder.
func BenchmarkArchive(b *testing.B) {
	dir := b.TempDir()
	program, input, output := filepath.Join(dir, "satcodec"), filepath.Join(dir, "input"), filepath.Join(dir, "output")
	timed(b, os.DevNull, "go", "build", "-o", program, "../../../cmd/satcodec")
	for _, c := range []struct {
		form  string
		count int
	}{{"export", 1e5}, {"export", 1e6}, {"array", 1e6}} {
		for _, verb := range []struct{ arguments, summed string }{{"frames", input}, {"decode -format json", output}} {
			b.Run(fmt.Sprintf("%s=%d/%s", c.form, c.count, verb.arguments), func(b *testing.B) {
				writeArchive(b, input, c.count, c.form == "array")
				for range b.N {
					command := append(append([]string{program}, strings.Fields(verb.arguments)...), input)
					ours, memory := timed(b, os.DevNull, command...)
					toFile, _ := timed(b, output, command...)
					syscall.Sync() // or md5sum would be slowed by the writing
					peer, _ := timed(b, os.DevNull, "md5sum", verb.summed)
					b.ReportMetric(float64(ours), "ns/op")
					b.ReportMetric(float64(ours)/float64(peer), "×md5sum")
					b.ReportMetric(float64(toFile)/float64(peer), "×md5sum-to-a-file")
					b.ReportMetric(float64(c.count)/ours.Seconds(), "frames/s")
					b.ReportMetric(memory, "peak-MB")
				}
			})
		}
	}
}

const timeTheParser = `
import sys, time
from satellites.telemetry import lume
frames = [bytes.fromhex(line) for line in sys.stdin]
lume.parse(frames[0])
start = time.perf_counter()
for frame in frames:
    lume.parse(frame)
print((time.perf_counter() - start) / len(frames) * 1e9)
`

// BenchmarkGRSatellites needs Debian's gr-satellites.
func BenchmarkGRSatellites(b *testing.B) {
	frames := beacons(5000)
	var lines strings.Builder
	for _, frame := range frames {
		fmt.Fprintf(&lines, "%x\n", frame)
	}
	python := exec.Command("/usr/bin/python3", "-c", timeTheParser)
	python.Stdin, python.Env = strings.NewReader(lines.String()), append(os.Environ(), "GR_SATELLITES_SUBMIT_TLM=0")
	out, err := python.Output()
	if err != nil {
		b.Skip("gr-satellites does not run: ", err)
	}
	peer := testkit.Must(strconv.ParseFloat(strings.TrimSpace(string(out)), 64))
	var reused aistech.Frame
	for _, way := range []struct {
		name   string
		decode func([]byte) error
	}{
		{"Decode", func(frame []byte) error { return testkit.Err(aistech.Decode(frame)) }}, {"UnmarshalBinary", reused.UnmarshalBinary},
	} {
		b.Run(way.name, func(b *testing.B) {
			for i := range b.N {
				if err := way.decode(frames[i%len(frames)]); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(peer*float64(b.N)/float64(b.Elapsed()), "×gr-satellites")
		})
	}
}
