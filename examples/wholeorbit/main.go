// Wholeorbit sends two minutes of ESEO's downlink through a noisy channel, and
// recovers a whole orbit of data from the symbols:
//
//	go run ./examples/wholeorbit
package main

import (
	"fmt"
	"io"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/fec/ao40"
)

func main() {
	symbols, err := transmit()
	if err == nil {
		err = receive(symbols, os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// transmit returns a cycle's symbols, with one in ten turned over by noise.
func transmit() ([]float32, error) {
	var cycle eseo.Cycle
	for minute := range cycle.Records {
		sun := math.Cos(2 * math.Pi * float64(minute) / eseo.OrbitRecords)
		if err := cycle.Records[minute].EnclosureTemperature.SetCelsius(10 + 15*sun); err != nil {
			return nil, err
		}
	}
	frames, err := cycle.Frames()
	if err != nil {
		return nil, err
	}
	symbols, err := eseo.EncodeLink(frames...)
	noise := rand.New(rand.NewPCG(1, 2))
	for i := range symbols {
		symbols[i] += float32(0.78 * noise.NormFloat64())
	}
	return symbols, err
}

func receive(symbols []float32, out io.Writer) error {
	var link ao40.Deframer
	var orbit eseo.OrbitAssembler
	corrections := 0
	for chunk := range slices.Chunk(symbols, 1200) { // a second at a time, as from a demodulator
		for _, found := range link.Push(chunk) {
			frame, err := eseo.Decode(found.Data)
			if err == nil {
				err = orbit.Add(frame)
			}
			if err != nil {
				return err
			}
			corrections += found.Corrections
		}
	}
	fmt.Fprintf(out, "%d symbols corrected, %d records missing\n", corrections, len(orbit.Missing()))
	for minute, record := range orbit.Records() {
		if record != nil {
			fmt.Fprintf(out, "minute %2d: %3.0f °C\n", minute, record.EnclosureTemperature.Celsius())
		}
	}
	return link.Close()
}
