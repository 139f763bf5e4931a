package radio

import (
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/radio/modem"
)

// A morseStage copies Morse code at one speed.
type morseStage struct {
	signal      satcodec.Signal
	demodulator *modem.CWDemodulator
}

// appendMorse appends a stage for each speed in a search.
func appendMorse(parts branches, s search, rate int, iq bool) branches {
	for _, signal := range s.where(isMorse) {
		demodulator, err := modem.NewCWDemodulator(modemConfig(signal, rate, iq))
		if err == nil {
			parts = append(parts, &branch{stage: morseStage{signal, demodulator}})
		}
	}
	return parts
}

func (m morseStage) push(out *findings, samples []float32) { m.add(out, m.demodulator.Push(samples)) }

func (m morseStage) close(out *findings) { m.add(out, m.demodulator.Close()) }

// state holds no frame back: Morse code is far slower than the rest, and would hold them up.
func (m morseStage) state() state {
	s := idle()
	s.morseSilence = m.demodulator.Silence()
	return s
}

func (m morseStage) add(out *findings, phrases []modem.Phrase) {
	for _, p := range phrases {
		if isStray(p.Text) {
			continue
		}
		out.frames = append(out.frames, heardFrame{Frame: Frame{
			Data: []byte(p.Text), Signal: m.signal, Offset: duration(p.Start), Duration: duration(p.End - p.Start),
			Carrier: p.Pitch, Drift: p.Drift, Quality: p.Quality,
		}})
	}
}

// isStray reports whether a text is what noise, speech and bursts of data give: characters
// that are in doubt, or the shortest ones.
func isStray(text string) bool {
	const fewestLetters = 2
	letters := len(text) - strings.Count(text, " ") - strings.Count(text, "?")
	return letters < fewestLetters || strings.Trim(text, "ETI? ") == ""
}
