// Sensitivity sends seeded frames over a coherent BPSK channel with white noise,
// through the streaming deframers, and prints how many come out at each Eb/N0.
// With -svg it also draws the curves.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"sync"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/radio"
)

type link struct {
	name   string
	size   int
	rate   float64
	format satcodec.Format
	from   float64 // the first of the points, in dB
}

const points, spacing = 16, 0.2

var measured = []link{
	{"AO-40", 256, 2048.0 / 5200, ao40.Format, 0},
	{"AX100, 167 bytes", 167, 167.0 / 199, ax100.Format, 3.5},
}

type result struct{ heard, wrong int }

// measure sends frames with noise alone between them, so that each must be found
// by its own sync word. hard takes the soft values away.
func (l link) measure(decibels float64, tries int, seed uint64, hard bool) (r result) {
	random := rand.New(rand.NewPCG(seed, math.Float64bits(decibels)))
	sigma := math.Sqrt(1 / (2 * l.rate * math.Pow(10, decibels/10)))
	layer, _ := radio.LookupLink(l.format) // the names are this program's own
	d, frame := layer.NewDeframer(), make([]byte, l.size)
	var symbols []float32
	for range tries {
		for i := range frame {
			frame[i] = byte(random.Uint32())
		}
		bits, _ := layer.Encode(frame) // the size fits
		symbols = fec.AppendSymbols(append(symbols[:0], make([]float32, 100+random.IntN(100))...), bits)
		for i := range symbols {
			if symbols[i] += float32(sigma * random.NormFloat64()); hard {
				symbols[i] = float32(math.Copysign(1, float64(symbols[i])))
			}
		}
		for _, f := range d.Push(symbols) {
			if bytes.Equal(f.Data, frame) {
				r.heard++
			} else {
				r.wrong++
			}
		}
	}
	return r
}

func main() {
	tries := flag.Int("tries", 6400, "frames at each point")
	seed := flag.Uint64("seed", 1, "seed of the frames and the noise")
	svg := flag.String("svg", "", "`file` to draw the curves in")
	flag.Parse()
	var curves []curve
	for _, l := range measured {
		fmt.Printf("%s, %d tries a point\n\n| Eb/N0, dB | Soft | Hard | Wrong frames |\n|---|---|---|---|\n", l.name, *tries)
		soft, hard := curve{name: l.name}, curve{name: l.name, dashed: true}
		for i := range points {
			decibels := math.Round(10*(l.from+spacing*float64(i))) / 10
			var s, h result
			var both sync.WaitGroup
			both.Add(1)
			go func() {
				defer both.Done()
				h = l.measure(decibels, *tries, *seed, true)
			}()
			s = l.measure(decibels, *tries, *seed, false)
			both.Wait()
			percent := func(r result) float64 { return 100 * float64(r.heard) / float64(*tries) }
			fmt.Printf("| %.1f | %.1f%% | %.1f%% | %d |\n", decibels, percent(s), percent(h), s.wrong+h.wrong)
			soft.points, hard.points = append(soft.points, [2]float64{decibels, percent(s)}), append(hard.points, [2]float64{decibels, percent(h)})
		}
		fmt.Println()
		curves = append(curves, soft, hard)
	}
	if *svg != "" {
		if err := os.WriteFile(*svg, draw(curves), 0o666); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}
}
