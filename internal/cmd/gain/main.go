// Gain measures how much more sensitive satcodec is than gr-satellites on a real recording. It
// repeats the recording in white noise that rises by 1 dB each time. If the recording has n
// frames, a receiver that finds k more in that is k/n dB more sensitive.
//
//	go run ./internal/cmd/gain SATELLITE.yml pass.wav
//
// The SatYAML file has the one downlink, and the recording is audio or IQ at 48 kHz.
// It needs Debian's gr-satellites.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/satcodec/satcodec/internal/test/grsatellites"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/station/cli"
)

// The noise starts at firstLevel, in dB above the recording's own power.
const firstLevel, steps = -14, 26

// rate is the one that gr-satellites is started with.
const rate = 48000

// seeds is how many such staircases are made.
const seeds = 4

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: gain SATELLITE.yml RECORDING.wav")
	}
	dir, err := os.MkdirTemp("", "gain")
	if err == nil {
		err = errors.Join(measure(dir, os.Args[1], os.Args[2]), os.RemoveAll(dir))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func measure(dir, satYAML, wav string) error {
	samples, channels, err := readAtUnitPower(wav)
	if err != nil {
		return err
	}
	known := frames("-signals", satYAML, wav)
	if len(known) == 0 {
		return errors.New("the recording gives no frame")
	}
	var ours, theirs int
	noisy := filepath.Join(dir, "noisy.wav")
	for seed := range uint64(seeds) {
		if err := writeStaircase(noisy, samples, channels, seed); err != nil {
			return err
		}
		found, err := theirFrames(dir, satYAML, noisy, channels == 2)
		if err != nil {
			return err
		}
		theirs += countKnown(found, known)
		ours += countKnown(frames("-signals", satYAML, noisy), known)
	}
	gain := float64(ours-theirs) / float64(seeds*len(known))
	fmt.Printf("%d frames; in noise, satcodec finds %d and gr-satellites %d: %.1f dB\n", len(known), ours, theirs, gain)
	return nil
}

func countKnown(frames, known []string) int {
	return len(slices.DeleteFunc(frames, func(frame string) bool { return !slices.Contains(known, frame) }))
}

// frames runs satcodec frames, and returns its lines of hex.
func frames(arguments ...string) []string {
	var out strings.Builder
	cli.Command{Stdout: &out}.Run(context.Background(), append([]string{"frames"}, arguments...)...)
	return strings.Fields(out.String())
}

func theirFrames(dir, satYAML, wav string, iq bool) ([]string, error) {
	description, err := os.ReadFile(satYAML)
	if err != nil {
		return nil, err
	}
	kissFile := filepath.Join(dir, "frames.kiss")
	command, err := grsatellites.KISSCommand(dir, wav, description, kissFile)
	if err != nil {
		return nil, err
	}
	if iq {
		command.Args = append(command.Args, "--iq")
	}
	if out, err := command.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("gr-satellites: %w: %s", err, out)
	}
	return frames("-from", "kiss", kissFile), nil
}

func writeStaircase(path string, samples []float64, channels int, seed uint64) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	defer file.Close()
	w, err := audio.NewWriter(file, audio.Format{Rate: rate, Channels: channels, Samples: audio.S16})
	if err != nil {
		return err
	}
	const level = 0.09 // of full scale, so that nothing clips
	random := rand.New(rand.NewPCG(seed, 0))
	noisy := make([]float32, len(samples))
	for step := range steps {
		power := math.Pow(10, float64(firstLevel+step)/10)
		for i, x := range samples {
			sum := x + math.Sqrt(power)*random.NormFloat64()
			noisy[i] = float32(level * sum / math.Sqrt(1+power))
		}
		if err := w.Write(noisy); err != nil {
			return err
		}
	}
	return w.Close()
}

// readAtUnitPower returns a recording's samples, scaled to a variance of 1.
func readAtUnitPower(path string) (samples []float64, channels int, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	defer file.Close()
	r, err := audio.NewReader(file)
	if err != nil {
		return nil, 0, err
	}
	if r.Format().Rate != rate {
		return nil, 0, errors.New("the recording's rate is not 48 kHz")
	}
	var sum, squares float64
	buf := make([]float32, 1<<14)
	for err == nil {
		var n int
		n, err = r.Read(buf)
		for _, x := range buf[:n] {
			samples = append(samples, float64(x))
			sum += float64(x)
			squares += float64(x * x)
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, 0, err
	}
	count := float64(len(samples))
	mean := sum / count
	deviation := math.Sqrt(squares/count - mean*mean)
	for i := range samples {
		samples[i] /= deviation
	}
	return samples, r.Format().Channels, nil
}
