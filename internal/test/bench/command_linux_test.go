package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/aistech"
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

// startPeer runs Debian's gr-satellites 4.4, which expects some of GNU Radio 3.10's names where 3.9 had them.
const startPeer = `
import runpy, gnuradio.blocks, gnuradio.gr, gnuradio.pdu
moved = {name: value for source in (gnuradio.pdu, gnuradio.gr.types) for name in dir(source) for value in [getattr(source, name)]}
vars(gnuradio.blocks).update({name: value for name, value in moved.items() if name not in vars(gnuradio.blocks) and name[0] != "_"})
runpy.run_path("/usr/bin/gr_satellites", run_name="__main__")
`

func processorTime(b *testing.B, command ...string) (seconds float64, output string) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Env = append(os.Environ(), "GR_SATELLITES_SUBMIT_TLM=0", "HOME="+b.TempDir())
	out, err := cmd.Output()
	if err != nil {
		b.Skip(command[0], " does not run: ", err)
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
	wav, description := filepath.Join(b.TempDir(), "pass.wav"), filepath.Join(b.TempDir(), "test.yml")
	writePass(b, wav, 10)
	testkit.OK(b, os.WriteFile(description, []byte(`{name: Test, norad: 99999, data: {Frames: unknown},
transmitters: {Radio: {frequency: 436.0e+6, modulation: FSK, baudrate: 9600, framing: AX100 ASM+Golay, data: [Frames]}}}`), 0o666))
	for _, tags := range []string{"default", "purego"} {
		program := build(b, tags)
		for name, flags := range map[string]string{"named": "-link ax100 -baud 9600", "all signals": ""} {
			b.Run(tags+"/"+name, func(b *testing.B) {
				for range b.N {
					peer, _ := processorTime(b, "/usr/bin/python3", "-c", startPeer, description, "--wavfile", wav, "--samp_rate", "48000", "--hexdump")
					ours, frames := processorTime(b, append([]string{program, "frames", wav}, strings.Fields(flags)...)...)
					testkit.Equal(b, strings.Count(frames, "\n"), 20)
					b.ReportMetric(ours/peer, "×gr-satellites")
				}
			})
		}
	}
}
