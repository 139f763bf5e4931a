package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/internal/test/grsatellites"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
)

func build(b *testing.B, tags string) (program string) {
	program = filepath.Join(b.TempDir(), "satcodec")
	timed(b, os.DevNull, "go", "build", "-tags", tags, "-o", program, "../../../cmd/satcodec")
	return program
}

// BenchmarkOutputs holds the other ways through the command against decode -format json.
func BenchmarkOutputs(b *testing.B) {
	program, dir := build(b, ""), b.TempDir()
	export, lines, page := filepath.Join(dir, "export"), filepath.Join(dir, "lines"), filepath.Join(dir, "page")
	writeArchive(b, export, 35_000, false)
	timed(b, lines, program, "decode", "-format", "json", export)
	against := func(b *testing.B, command ...string) {
		for range b.N {
			json, _ := timed(b, os.DevNull, program, "decode", "-format", "json", export)
			ours, memory := timed(b, os.DevNull, append([]string{program}, command...)...)
			b.ReportMetric(float64(ours)/float64(json), "×json")
			b.ReportMetric(memory, "peak-MB")
		}
	}
	b.Run("encode", func(b *testing.B) { against(b, "encode", lines) })
	b.Run("text", func(b *testing.B) { against(b, "decode", export) })
	writeArchive(b, export, 1e6, false)
	b.Run("report", func(b *testing.B) {
		against(b, "report", "-out", page, export)
		b.ReportMetric(float64(testkit.Must(os.Stat(page)).Size())/1e6, "page-MB")
	})
}

func processorTime(b *testing.B, cmd *exec.Cmd) (seconds float64, output string) {
	out, err := cmd.Output()
	if err != nil {
		b.Skip(cmd.Path, " does not run: ", err)
	}
	return (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(), string(out)
}

// writePass writes an FM receiver's noise, with a frame at 12 dB every half minute.
func writePass(b *testing.B, path string, minutes int) {
	const rate = 48000
	signal := aistech.Satellite().Downlinks[0]
	transmitter := radio.NewTransmitter(radio.TransmitterConfig{Rate: rate, Noise: true, EbN0: 12})
	file := testkit.Must(os.Create(path))
	defer file.Close()
	w := testkit.Must(audio.NewWriter(file, audio.Format{Rate: rate, Channels: 1, Samples: audio.S16}))
	for i, frame := range beacons(2 * minutes) {
		drowned := radio.NewTransmitter(radio.TransmitterConfig{Rate: rate, Noise: true, EbN0: -100, Seed: uint64(i)})
		samples := testkit.Must(transmitter.Append(nil, signal, frame))
		for len(samples) < 30*rate {
			samples = testkit.Must(drowned.Append(samples, signal, frame))
		}
		testkit.OK(b, w.Write(samples))
	}
	testkit.OK(b, w.Close())
}

// BenchmarkPass compares processor time on ten minutes of audio. It needs Debian's gr-satellites and gnuradio.
func BenchmarkPass(b *testing.B) {
	wav := filepath.Join(b.TempDir(), "pass.wav")
	writePass(b, wav, 10)
	for _, tags := range []string{"default", "purego"} {
		program := build(b, tags)
		for name, flags := range map[string]string{"named": "-link ax100 -baud 9600", "all signals": ""} {
			b.Run(tags+"/"+name, func(b *testing.B) {
				for range b.N {
					peer, _ := processorTime(b, testkit.Must(grsatellites.Command(b.TempDir(), wav, aistech.Satellite().Downlinks[0])))
					ours, frames := processorTime(b, exec.Command(program, append([]string{"frames", wav}, strings.Fields(flags)...)...))
					testkit.Equal(b, strings.Count(frames, "\n"), 20)
					b.ReportMetric(ours/peer, "×gr-satellites")
				}
			})
		}
	}
}
