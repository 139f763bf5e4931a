// Hearing draws how many frames satcodec, gr-satellites and Dire Wolf recover from the same
// noisy recordings, as SVG on standard output. It needs Debian's gr-satellites, gnuradio and direwolf.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/grsatellites"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/station/cli"
)

const (
	framesAPoint    = 100
	lowest, highest = 2, 15 // dB
)

var signals = []satcodec.Signal{
	{Modulation: satcodec.FSK, Baud: 9600, Link: "ax100"},
	{Modulation: satcodec.FSK, Baud: 9600, Link: "g3ruh", Index: 2.0 / 3},
	{Modulation: satcodec.DBPSK, Baud: 1200, Link: "ao40", Idle: 700 * time.Millisecond},
}

// Every frame starts with this AX.25 header, which Dire Wolf needs and the others take as data.
const header = "\xa8\x98\x9a@@@\xe0\x9c\x60\x86\x82\x98\x98\x61\x03\xf0"

// A curve is the frames that one program recovered at each level.
type curve struct {
	program string
	counts  []int
}

func must[V any](v V, err error) V {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func main() {
	dir := must(os.MkdirTemp("", "hearing"))
	defer func() { must(0, os.RemoveAll(dir)) }()
	var panels [][]curve
	for _, signal := range signals {
		curves := measure(dir, signal)
		log.Println(signal, curves)
		panels = append(panels, curves)
	}
	draw(os.Stdout, panels)
}

func measure(dir string, signal satcodec.Signal) []curve {
	curves := []curve{{program: "satcodec"}, {program: "gr-satellites 4.4"}}
	if signal.Link == "g3ruh" {
		curves = append(curves, curve{program: "Dire Wolf 1.6"})
	}
	wav := filepath.Join(dir, "recording.wav")
	for level := lowest; level <= highest; level++ {
		must(0, record(wav, signal, level))
		for i := range curves {
			curves[i].counts = append(curves[i].counts, listen(i, dir, wav, signal))
		}
	}
	return curves
}

func record(path string, signal satcodec.Signal, level int) error {
	file := must(os.Create(path))
	w := must(audio.NewWriter(file, audio.Format{Rate: 48000, Channels: 1, Samples: audio.S16}))
	transmitter := radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000, Noise: true, EbN0: float64(level), Seed: 1})
	random := rand.NewChaCha8([32]byte{})
	for range framesAPoint {
		frame := make([]byte, map[satcodec.Format]int{"ax100": 167, "g3ruh": 164, "ao40": 256}[signal.Link])
		must(random.Read(frame[copy(frame, header):]))
		must(0, w.Write(must(transmitter.Append(nil, signal, frame))))
	}
	return errors.Join(w.Close(), file.Close())
}

// listen counts the frames that a program finds, by its place among the curves.
func listen(program int, dir, wav string, signal satcodec.Signal) int {
	switch program {
	case 0:
		var out strings.Builder
		cli.Command{Stdout: &out}.Run(context.Background(), "frames", "-link", string(signal.Link), "-baud", fmt.Sprint(signal.Baud), wav)
		return strings.Count(out.String(), fmt.Sprintf("%x", header))
	case 1:
		return strings.Count(string(must(must(grsatellites.Command(dir, wav, signal)).Output())), fmt.Sprintf("0000: % x", header))
	}
	return strings.Count(string(must(exec.Command("atest", "-B", "9600", "-g", "-P", "+", wav).Output())), "N0CALL>TLM:")
}

func draw(w io.Writer, panels [][]curve) {
	const width, left, top, step = 290, 42, 40, 18
	colours := []string{"#1463c4", "#e07b00", "#2e8b3d"}
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d 320" font-family="sans-serif" font-size="12">`+"\n", width*len(panels))
	fmt.Fprintln(w, `<rect width="100%" height="100%" fill="#fff"/>`)
	for p, curves := range panels {
		fmt.Fprintf(w, `<g transform="translate(%d %d)"><text y="-16" font-weight="bold">%v</text>`+"\n", p*width+left, top, signals[p])
		for percent := 0; percent <= 100; percent += 50 {
			fmt.Fprintf(w, `<path d="M0 %dh%d" stroke="#ddd"/><text x="-5" y="%[1]d" dy="4" text-anchor="end">%[3]d%%</text>`+"\n", 200-2*percent, step*(highest-lowest), percent)
		}
		for level := lowest; level <= highest; level += 2 {
			fmt.Fprintf(w, `<text x="%d" y="218" text-anchor="middle">%d</text>`+"\n", step*(level-lowest), level)
		}
		fmt.Fprintln(w, `<text x="234" y="238" text-anchor="end">Eb/N0, dB</text>`)
		for i, c := range curves {
			fmt.Fprintf(w, `<text y="%d" fill="%s">%s</text><polyline fill="none" stroke="%[2]s" stroke-width="2" points="`, 238+16*i, colours[i], c.program)
			for x, count := range c.counts {
				fmt.Fprintf(w, "%d,%d ", step*x, 200-200*count/framesAPoint)
			}
			fmt.Fprintln(w, `"/>`)
		}
		fmt.Fprintln(w, "</g>")
	}
	fmt.Fprintln(w, "</svg>")
}
