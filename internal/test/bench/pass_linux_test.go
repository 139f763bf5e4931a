package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/grsatellites"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
)

// A cost is what one run of a program took.
type cost struct {
	processor, clock float64 // seconds
	megabytes        float64
	output           string
}

func costOf(b *testing.B, cmd *exec.Cmd) cost {
	start := time.Now()
	out, err := cmd.Output()
	if err != nil {
		b.Skip(cmd.Path, " does not run: ", err)
	}
	state := cmd.ProcessState
	return cost{
		processor: (state.UserTime() + state.SystemTime()).Seconds(), clock: time.Since(start).Seconds(),
		megabytes: float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1000, output: string(out),
	}
}

// A pass is a recording of noise, with an AX100 frame at 12 dB every half minute.
type pass struct {
	path   string
	frames int
}

// writePass writes IQ, or else what a receiver of 15 kHz makes of it.
func writePass(b *testing.B, rate, frames int, iq bool) pass {
	const secondsApart = 30
	signal := aistech.Satellite().Downlinks[0]
	p := pass{path: filepath.Join(b.TempDir(), "pass.wav"), frames: frames}
	file := testkit.Must(os.Create(p.path))
	defer file.Close()
	format := audio.Format{Rate: rate, Channels: 1, Samples: audio.S16}
	if iq {
		format.Channels = 2
	}
	w := testkit.Must(audio.NewWriter(file, format))
	transmitter := radio.NewTransmitter(radio.TransmitterConfig{Rate: rate, IQ: true})
	air := channel.Channel{Rate: float64(rate), IQ: true, Noise: channel.EbN0(12, signal.Baud)}
	for _, frame := range beacons(frames) {
		burst := testkit.Must(transmitter.Append(nil, signal, frame))
		for i := range burst {
			burst[i] /= 20 // which leaves room for the noise of a wide band
		}
		air.Reference = channel.Power(burst, true)
		for second := range secondsApart {
			samples := air.Silence(1)
			if second == secondsApart/2 {
				copy(samples, burst)
			}
			air.Seed++
			samples = air.Apply(samples)
			if !iq {
				samples = channel.FMReceiver{Rate: air.Rate, Bandwidth: 15000}.Receive(samples)
			}
			testkit.OK(b, w.Write(samples))
		}
	}
	testkit.OK(b, w.Close())
	return p
}

func (p pass) search(b *testing.B, program, flags string) cost {
	c := costOf(b, exec.Command(program, append([]string{"frames", p.path}, strings.Fields(flags)...)...))
	testkit.Equal(b, strings.Count(c.output, "\n"), p.frames)
	return c
}

// BenchmarkPass compares processor time on ten minutes of audio. It needs Debian's gr-satellites and gnuradio.
func BenchmarkPass(b *testing.B) {
	p := writePass(b, 48000, 20, false)
	for _, tags := range []string{"default", "purego"} {
		program := build(b, tags)
		for name, flags := range map[string]string{"named": "-link ax100 -baud 9600", "no flags": ""} {
			b.Run(tags+"/"+name, func(b *testing.B) {
				var ours, clock, peer, megabytes float64
				for range b.N {
					peer += costOf(b, testkit.Must(grsatellites.Command(b.TempDir(), p.path, aistech.Satellite().Downlinks[0]))).processor
					c := p.search(b, program, flags)
					ours, clock, megabytes = ours+c.processor, clock+c.clock, max(megabytes, c.megabytes)
				}
				b.ReportMetric(ours/peer, "×gr-satellites")
				b.ReportMetric(clock/ours, "clock/processor")
				b.ReportMetric(megabytes, "peak-MB")
			})
		}
	}
}

// BenchmarkIQ holds searches of IQ against one another, and against one of audio.
func BenchmarkIQ(b *testing.B) {
	narrow, wide, sound := writePass(b, 48000, 20, true), writePass(b, 2_400_000, 2, true), writePass(b, 48000, 2, false)
	for _, tags := range []string{"default", "purego"} {
		program := build(b, tags)
		compare := func(name, unit string, p pass, flags string, peer pass, peerFlags string) {
			b.Run(tags+"/"+name, func(b *testing.B) {
				for range b.N {
					c := p.search(b, program, flags)
					b.ReportMetric(c.processor/peer.search(b, program, peerFlags).processor, unit)
				}
			})
		}
		compare("no -iq", "×with-iq", narrow, "", narrow, "-iq")
		compare("2.4 MHz", "×audio", wide, "", sound, "")
	}
}
