package modem_test

import (
	"errors"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/radio/modem"
)

func readCapture(t *testing.T, name string) (samples []float32) {
	t.Helper()
	file := testkit.Must(os.Open(testkit.Capture(t, name)))
	defer file.Close()
	reader := testkit.Must(audio.NewReader(file))
	chunk := make([]float32, 4096)
	for {
		n, err := reader.Read(chunk)
		samples = append(samples, chunk[:n]...)
		if errors.Is(err, io.EOF) {
			return samples
		}
		testkit.OK(t, err)
	}
}

// The U482C radio sends 2,400 and 4,800 Hz at 4800 baud.
func TestRealTones(t *testing.T) {
	symbolsOf := func(t *testing.T, name string) []float32 {
		samples := readCapture(t, "links/"+name+".wav")
		d := testkit.Must(modem.NewDemodulator(afsk(4800, 48000, 2400, 4800)))
		return demodulate(d, samples, len(samples)).Soft
	}
	// These send each frame as it is, but for the randomizer.
	for _, name := range []string{"aisat", "gomx_1"} {
		t.Run(name, func(t *testing.T) {
			soft := symbolsOf(t, name)
			for i, frame := range testkit.Frames(t, "links/"+name+".hex") {
				onAir := slices.Clone(frame)
				fec.Randomize(onAir)
				if !holds(soft, onAir) {
					t.Errorf("the symbols do not hold frame %d", i+1)
				}
			}
		})
	}
	t.Run("au02", func(t *testing.T) {
		if !holds(symbolsOf(t, "au02"), testkit.Hex("c3aa6655")) {
			t.Error("the symbols do not hold the sync word")
		}
	})
}
