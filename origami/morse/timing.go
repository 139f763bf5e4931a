package morse

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
)

// A Pulse is a dot or a dash, and the silence after it.
type Pulse struct {
	Down, Up time.Duration
}

// Lengths, in dots.
const (
	dash         = 3
	characterGap = 3
	wordGap      = 7
)

// EncodeTimes returns the keying of text at a speed from 1 to 200 words a
// minute; OrigamiSat-1 sends 20. A dot lasts 1.2 s divided by the speed, and
// the last pulse is followed by the gap between words.
func EncodeTimes(text string, wordsPerMinute float64) ([]Pulse, error) {
	if !(1 <= wordsPerMinute && wordsPerMinute <= 200) {
		return nil, layer.Unfit("speed", fault.None, strconv.FormatFloat(wordsPerMinute, 'g', -1, 64), "1 to 200 words a minute")
	}
	code, err := Encode(text)
	if code == "" {
		return nil, err
	}
	dot := time.Duration(math.Round(1.2e9 / wordsPerMinute))
	var pulses []Pulse
	for _, c := range strings.ReplaceAll(code, " / ", "/") + "/" {
		switch c {
		case '.':
			pulses = append(pulses, Pulse{dot, dot})
		case '-':
			pulses = append(pulses, Pulse{dash * dot, dot})
		case ' ':
			pulses[len(pulses)-1].Up = characterGap * dot
		case '/':
			pulses[len(pulses)-1].Up = wordGap * dot
		}
	}
	return pulses, nil
}

// DecodeTimes returns the text that pulses spell. It finds the speed itself,
// and copes with uneven keying, with a receiver that lengthens or shortens
// every pulse, and with clicks and drop-outs much shorter than a dot. The speed
// must be roughly constant.
func DecodeTimes(pulses []Pulse) (string, error) {
	for i, p := range pulses {
		if p.Down <= 0 || p.Up < 0 {
			return "", layer.Unfit("pulse", i, p.Down.String()+" down, "+p.Up.String()+" up", "a time down, and no negative one")
		}
	}
	pulses = fit(pulses).withoutGlitches(pulses)
	f := fit(pulses)
	var code strings.Builder
	for _, p := range pulses {
		down, up := f.dots(p)
		if down < 1.85 {
			code.WriteByte('.')
		} else {
			code.WriteByte('-')
		}
		if up > 4.7 {
			code.WriteByte('/')
		} else if up > 1.85 {
			code.WriteByte(' ')
		}
	}
	return Decode(code.String())
}

// A fist is a sender's timing: the length of a dot, and the part of one that
// each pulse takes from the gap after it.
type fist struct{ dot, weight float64 }

func (f fist) dots(p Pulse) (down, up float64) {
	return float64(p.Down)/f.dot - f.weight, float64(p.Up)/f.dot + f.weight
}

// fit finds the fist that best explains the first pulses. Where several do, as
// for dots alone, it prefers an even one near 20 words a minute.
func fit(pulses []Pulse) (best fist) {
	pulses = pulses[:min(len(pulses), 500)]
	least := math.Inf(1)
	for dot := 5e6; dot < 1.4e9; dot *= 1.04 {
		for _, weight := range [...]float64{0, -0.2, 0.2, -0.4, 0.4} {
			f := fist{dot, weight}
			cost := 0.002*math.Abs(math.Log(dot/60e6)) + 0.1*math.Abs(weight)
			for _, p := range pulses {
				down, up := f.dots(p)
				cost += misfit(down, 1, dash) + misfit(min(up, wordGap), 1, characterGap, wordGap)
				if up > 1.5*wordGap {
					cost += 0.05 // pauses are rare, or any short dot would explain every gap
				}
			}
			if cost < least {
				best, least = f, cost
			}
		}
	}
	return best
}

// misfit is the squared relative distance to the nearest length, capped so that
// a glitch counts for little.
func misfit(dots float64, lengths ...float64) float64 {
	cost := 0.15
	for _, length := range lengths {
		d := 2 * (dots - length) / (math.Abs(dots) + length)
		cost = min(cost, d*d)
	}
	return cost
}

func (f fist) withoutGlitches(pulses []Pulse) []Pulse {
	shortest := time.Duration(f.dot / 5)
	var joined, clean []Pulse
	for _, p := range pulses {
		if n := len(joined) - 1; n >= 0 && joined[n].Up < shortest {
			joined[n] = Pulse{joined[n].Down + joined[n].Up + p.Down, p.Up}
		} else {
			joined = append(joined, p)
		}
	}
	for _, p := range joined {
		if p.Down >= shortest {
			clean = append(clean, p)
		} else if len(clean) > 0 {
			clean[len(clean)-1].Up += p.Down + p.Up
		}
	}
	return clean
}
