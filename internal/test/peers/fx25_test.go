package peers

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/fx25"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/radio/modem"
)

const fx25Rate = 48000

// An fx25Mode is a signal on which Dire Wolf has FX.25.
type fx25Mode struct {
	modem       modem.Config
	link, plain link.Link
}

func fx25Modes() []fx25Mode {
	return []fx25Mode{
		{modem.Config{Modulation: satcodec.AFSK, Baud: 1200, Rate: fx25Rate}, fx25.Link(), hdlc.Link()},
		{modem.Config{Modulation: satcodec.FSK, Baud: 9600, Rate: fx25Rate}, fx25.G3RUHLink(), hdlc.G3RUHLink()},
	}
}

func (m fx25Mode) baud() string { return fmt.Sprint(m.modem.Baud) }

func TestDireWolfRepairsOurFX25(t *testing.T) {
	const (
		text         = "N0CALL>CQ:ping"
		flags        = 40
		insideFrame  = flags + 8 + 5 // bytes
		wrongSymbols = 0x10
	)
	frame := testkit.Must(ax25.Encode(testkit.Must(ax25.ParseMonitor(text))))
	for _, m := range fx25Modes() {
		for tag := 1; tag <= 11; tag++ {
			t.Run(fmt.Sprint(m.link.Name, " tag ", tag), func(t *testing.T) {
				encoder := fx25.Encoder{G3RUH: m.link.Name == fx25.FormatG3RUH, Tag: tag, LeadingFlags: flags, TrailingFlags: flags}
				bits := testkit.Must(encoder.Encode(frame))
				bits[insideFrame] ^= wrongSymbols
				bits[insideFrame+9] ^= wrongSymbols
				testkit.Equal(t, m.plain.NewDeframer(link.Options{}).PushBits(bits), nil)

				wav := filepath.Join(t.TempDir(), "a.wav")
				writeSound(t, wav, testkit.Must(modem.NewModulator(m.modem)).Append(nil, bits))
				heard := run(t, ".", "atest", "-B", m.baud(), "-d", "x", wav)
				testkit.Contains(t, heard, text, "FEC complete, fixed", "1 packets decoded")
			})
		}
	}
}

// Dire Wolf's option for the tag takes 100 more than its number.
func TestWeRepairDireWolfsFX25(t *testing.T) {
	const (
		text        = "N0CALL>CQ:ping"
		insideFrame = 8 * (8 + 5) // symbols from the start of the tag
	)
	for _, m := range fx25Modes() {
		for tag := 1; tag <= 11; tag++ {
			t.Run(fmt.Sprint(m.link.Name, " tag ", tag), func(t *testing.T) {
				dir := t.TempDir()
				testkit.OK(t, os.WriteFile(filepath.Join(dir, "a.txt"), []byte(text), 0o666))
				run(t, dir, "gen_packets", "-X", strconv.Itoa(100+tag), "-B", m.baud(), "-r", strconv.Itoa(fx25Rate), "-o", "a.wav", "a.txt")
				symbols := demodulate(t, m.modem, filepath.Join(dir, "a.wav"))
				clean := m.link.NewDeframer(link.Options{}).Push(symbols)
				if len(clean) != 1 {
					t.Fatalf("got %d frames before any damage, want 1", len(clean))
				}

				symbols[clean[0].Position+insideFrame] *= -1
				symbols[clean[0].Position+insideFrame+70] *= -1
				testkit.Equal(t, m.plain.NewDeframer(link.Options{}).Push(symbols), nil)
				var repaired []string
				for _, f := range m.link.NewDeframer(link.Options{}).Push(symbols) {
					repaired = append(repaired, testkit.Must(ax25.Decode(f.Data)).String())
					testkit.AtLeast(t, f.Corrections, 2)
				}
				testkit.Equal(t, repaired, []string{text})
			})
		}
	}
}

func writeSound(t *testing.T, path string, samples []float32) {
	file := testkit.Must(os.Create(path))
	w := testkit.Must(audio.NewWriter(file, audio.Format{Rate: fx25Rate, Channels: 1, Samples: audio.S16}))
	testkit.OK(t, w.Write(samples))
	testkit.OK(t, w.Close())
	testkit.OK(t, file.Close())
}

func demodulate(t *testing.T, c modem.Config, path string) (symbols []float32) {
	file := testkit.Must(os.Open(path))
	defer file.Close()
	r := testkit.Must(audio.NewReader(file))
	demodulator := testkit.Must(modem.NewDemodulator(c))
	samples := make([]float32, 4096)
	for {
		n, err := r.Read(samples)
		symbols = append(symbols, demodulator.Push(samples[:n]).Soft...)
		if err != nil {
			testkit.Is(t, err, io.EOF)
			return append(symbols, demodulator.Close().Soft...)
		}
	}
}
