package bench

import (
	"bufio"
	"bytes"
	"context"
	"encoding"
	"encoding/hex"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/cli"
)

// A peer is kaitai.py, which answers each line of hex with a line of JSON.
type peer struct {
	in  io.Writer
	out *bufio.Reader
}

func startKaitai(b *testing.B, definition string) peer {
	python := os.Getenv("SATCODEC_KAITAI")
	if python == "" {
		b.Skip("SATCODEC_KAITAI does not name a Python that has Kaitai")
	}
	command := exec.Command(python, testkit.Capture(b, "../tools/kaitai.py"), definition)
	in, out := testkit.Must(command.StdinPipe()), testkit.Must(command.StdoutPipe())
	testkit.OK(b, command.Start())
	b.Cleanup(func() {
		testkit.OK(b, in.Close())
		testkit.OK(b, command.Wait())
	})
	return peer{in: in, out: bufio.NewReader(out)}
}

// decode has the peer decode a frame so many times. The lines must fit a pipe.
func (p peer) decode(frame []byte, count int) {
	testkit.Must(p.in.Write(hexLines(frame, count)))
	for range count {
		testkit.Must(p.out.ReadBytes('\n'))
	}
}

func hexLines(frame []byte, count int) []byte {
	return bytes.Repeat([]byte(hex.EncodeToString(frame)+"\n"), count)
}

// race takes turns between kaitai.py and an operation on so many frames, so that a busy machine slows both alike.
func race(b *testing.B, definition string, frame []byte, frames int, op func()) {
	const peerTurn = 100
	kaitai := startKaitai(b, definition)
	kaitai.decode(frame, 1)
	var ours, theirs time.Duration
	for range b.N {
		start := time.Now()
		op()
		ours += time.Since(start)
		start = time.Now()
		kaitai.decode(frame, peerTurn)
		theirs += time.Since(start)
	}
	each := float64(ours) / float64(b.N*frames)
	b.ReportMetric(each, "ns/op")
	b.ReportMetric(float64(time.Second)/each, "frames/s")
	b.ReportMetric(float64(theirs)/float64(b.N*peerTurn)/each, "×faster")
}

// eachDefinition runs a benchmark on the first received frame of three satellites.
func eachDefinition(b *testing.B, run func(b *testing.B, path string, frame []byte)) {
	for _, name := range []string{"uwe4", "lightsail2", "cirbe"} {
		path := testkit.Capture(b, filepath.Join("definitions", "ksy", name+".ksy"))
		frame := testkit.Frames(b, "definitions/frames/"+name+".hex")[0]
		b.Run(name, func(b *testing.B) { run(b, path, frame) })
	}
}

func BenchmarkDefinitionReadings(b *testing.B) {
	const frames = 10_000
	eachDefinition(b, func(b *testing.B, path string, frame []byte) {
		s := testkit.Must(station.Define(path))[0]
		var readings []satcodec.Reading
		race(b, path, frame, frames, func() {
			for range frames {
				readings = testkit.Must(s.Decode(frame)).AppendReadings(readings[:0])
			}
		})
	})
}

func BenchmarkDefinitionReused(b *testing.B) {
	const frames = 10_000
	eachDefinition(b, func(b *testing.B, path string, frame []byte) {
		m := testkit.Must(testkit.Must(station.Define(path))[0].Decode(frame))
		reused := m.(encoding.BinaryUnmarshaler)
		var readings []satcodec.Reading
		race(b, path, frame, frames, func() {
			for range frames {
				testkit.Must(0, reused.UnmarshalBinary(frame))
				readings = m.AppendReadings(readings[:0])
			}
		})
	})
}

func BenchmarkDefinitionToCSV(b *testing.B) {
	const frames = 20_000
	eachDefinition(b, func(b *testing.B, path string, frame []byte) {
		input := hexLines(frame, frames)
		race(b, path, frame, frames, func() {
			command := cli.Command{Stdin: bytes.NewReader(input), Stdout: io.Discard}
			testkit.Equal(b, command.Run(context.Background(), "decode", "-define", path, "-format", "csv", "-wide"), 0)
		})
	})
}

func BenchmarkLoadDefinitions(b *testing.B) {
	folder := testkit.Capture(b, "definitions/ksy")
	testkit.Repeat(b, func() { testkit.Must(station.Satellites(nil, testkit.Must(station.Define(folder))...)) })
}

// BenchmarkAmongDefinitions gives the worst ratio over the received frames that their satellites take, and the mean.
func BenchmarkAmongDefinitions(b *testing.B) {
	defined := testkit.Must(station.Define(testkit.Capture(b, "definitions/ksy")))
	all := detect.Decoder{Set: testkit.Must(station.Satellites(nil, defined...))}
	var worst, sum, count float64
	for _, s := range defined {
		name := "definitions/frames/" + string(s.Format) + ".hex"
		if _, err := os.Stat(testkit.Capture(b, name)); err != nil {
			continue
		}
		alone := detect.Decoder{Set: testkit.Must(station.Satellites(nil, s))}
		for _, frame := range testkit.Frames(b, name) {
			ratio := leastTime(b.N, all, frame) / leastTime(b.N, alone, frame)
			worst, sum, count = max(worst, ratio), sum+ratio, count+1
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(worst, "×alone-worst")
	b.ReportMetric(sum/count, "×alone-mean")
}

// leastTime returns the time of the fastest of some rounds of decoding, with readings.
func leastTime(rounds int, d detect.Decoder, frame []byte) float64 {
	const turn = 50
	least := time.Hour
	var readings []satcodec.Reading
	for range rounds {
		start := time.Now()
		for range turn {
			if r, err := d.Decode(frame); err == nil {
				readings = r.Message.AppendReadings(readings[:0])
			}
		}
		least = min(least, time.Since(start))
	}
	return float64(least)
}
