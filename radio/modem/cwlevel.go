package modem

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// levelReach is how many dots to each side the level is taken from. It spans the gap
	// between two words, and no more, so that the level follows a fade.
	levelReach = 8
	// weakestDot is the energy of a dot, over the noise, below which it is never sure.
	// The level is never taken as lower, so noise is not read as dots.
	weakestDot = 16
)

// A toneLevel has the sizes of a tone and its noise, over a stretch of steps.
type toneLevel struct {
	noise   float64   // as power a step
	sizes   []float64 // over the dot around each step, less the noise
	keyDown []float64 // what each step's size would be with the key down

	changes []float64
}

// measureNoise goes by the changes from step to step, in which the tone cancels. Their median
// leaves out the edges of the keying.
func (l *toneLevel) measureNoise(steps []complex64) {
	// For noise alone the median is ln 2 times the mean, which is nearly twice the power. Edges
	// raise it by about as much as the mixer's filter lowers it.
	const medianOverPower = 1.4
	// Sound that a program made has no noise, and its silence must not read as a faint tone.
	const widestRange, leastNoise = 1e4, 1e-30
	var loudest float64
	l.changes = append(l.changes[:0], 0)
	for i := 1; i < len(steps); i++ {
		l.changes = append(l.changes, float64(dsp.Power(steps[i]-steps[i-1])))
		loudest = max(loudest, float64(dsp.Power(steps[i])))
	}
	slices.Sort(l.changes)
	median := l.changes[len(l.changes)/2]
	l.noise = max(median/medianOverPower, loudest/widestRange, leastNoise)
}

// measure finds the sizes and the key-down level, for a dot of so many steps.
func (l *toneLevel) measure(steps []complex64, dot float64) {
	length := int(math.Round(dot))
	l.sizes = l.sizes[:0]
	for i := range steps {
		var energy float64
		for _, z := range clipped(steps, i-length/2, i-length/2+length) {
			energy += float64(dsp.Power(z))
		}
		l.sizes = append(l.sizes, math.Sqrt(max(energy/float64(length)-l.noise, 0)))
	}
	reach := int(levelReach * dot)
	lowest := math.Sqrt(weakestDot * l.noise / stepsADot)
	l.keyDown = l.keyDown[:0]
	for i := range steps {
		level := meanOfLoudest(clipped(l.sizes, i-reach, i+reach+1))
		l.keyDown = append(l.keyDown, max(level, lowest))
	}
}

// keepLast drops all but the last steps. Those before them served only to show the level.
func (l *toneLevel) keepLast(count int) {
	dropped := len(l.sizes) - count
	l.sizes = slices.Delete(l.sizes, 0, dropped)
	l.keyDown = slices.Delete(l.keyDown, 0, dropped)
}

// clipped returns those items from one index up to another that exist.
func clipped[T any](items []T, from, to int) []T {
	from = min(max(from, 0), len(items))
	to = min(max(to, from), len(items))
	return items[from:to]
}

// meanOfLoudest returns the mean of the sizes that are near the largest.
func meanOfLoudest(sizes []float64) float64 {
	const near = 0.7 // which leaves out the gaps, and most of the elements' edges
	var largest float64
	for _, size := range sizes {
		if size > largest {
			largest = size
		}
	}
	var sum, count float64
	for _, size := range sizes {
		if size >= near*largest {
			sum += size
			count++
		}
	}
	return sum / count
}

// sags reports whether a character has an element that is much weaker than those around it.
// The fade is then so fast that the next element may have been lost.
func (l *toneLevel) sags(c morseCharacter, dot float64) bool {
	// An element is lost at half the level. Noise is allowed so many standard deviations.
	const leastShare, deviations = 0.68, 2
	allowance := deviations * math.Sqrt(l.noise/(2*dot))
	// Inside a character, no step is further than this from the middle of an element.
	reach := int(math.Ceil(1.2 * dot))
	for i := c.start; i < c.end; i++ {
		element := slices.Max(clipped(l.sizes, i-reach, i+reach+1))
		if element+allowance < leastShare*l.keyDown[i] {
			return true
		}
	}
	return false
}

// quality returns the ratio of a dot's energy to the noise at a step, in dB.
func (l *toneLevel) quality(step int, dot float64) float64 {
	energy := l.keyDown[step] * l.keyDown[step] * dot
	return 10 * math.Log10(energy/l.noise)
}
