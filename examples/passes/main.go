// Passes makes up three passes of Aistechsat-2, and prints them as a SatNOGS export:
//
//	go run ./examples/passes | satcodec report -out passes.html
package main

import (
	"log"
	"math"
	"os"
	"time"

	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/capture"
)

const orbit = 95 * time.Minute

func main() {
	w, err := capture.NewWriter(os.Stdout, capture.SatNOGS)
	start := time.Date(2026, 3, 14, 9, 20, 0, 0, time.UTC)
	for pass := range 3 {
		for since := time.Duration(0); since < 12*time.Minute && err == nil; since += 30 * time.Second {
			err = write(w, start.Add(time.Duration(pass)*orbit+since), float64(20*pass)+since.Minutes())
		}
	}
	if err != nil {
		log.Fatal(err)
	}
}

// write sends a beacon from a satellite that has been in sunlight for some minutes, and tumbles.
func write(w *capture.Writer, at time.Time, minutes float64) error {
	light := math.Abs(math.Sin(minutes / 2))
	eps := &aistech.EPS{
		Battery:       aistech.Millivolts(8250 - 500*math.Exp(-minutes/20) + 25*light),
		SunCurrent:    uint16(420 * light),
		SystemCurrent: uint16(140 + 12*math.Sin(minutes)),
	}
	eps.Temperature[0], eps.Temperature[1] = int16(minutes/3-4), int16(minutes/2-9+3*light)
	eps.Boost[0] = aistech.Millivolts(3000 + 1700*light)
	frame := aistech.NewFrame(eps)
	if err := frame.SetTime(at); err != nil {
		return err
	}
	data, err := aistech.Encode(frame)
	if err != nil {
		return err
	}
	return w.Write(&capture.Record{Data: data, Time: at})
}
