package survey

import "math"

// A Line is a tone that is as narrow as the spectrum can show: a carrier, a spur or Morse code.
type Line struct {
	Frequency float64
	Reach     float64 // of its skirts, to each side, in Hz
	Power     float64
	Keyed     bool // it has gone on or off in the last quarter of a second

	noise float64 // the power in a bin beside it
}

const (
	// A line stands so far above the bins beside the window's main lobe. A weaker one is too
	// small to pass for a band.
	lineContrast = 6
	// The main lobe of a Hann window reaches two bins to each side.
	mainLobe = 2
	// besideBins are averaged for the level beside a line.
	besideBins = 3
	// A line's skirts fall by more than this from bin to bin, until they meet the noise.
	skirtSlope = 1.25
)

// eraseLines appends the lines of a spectrum, and replaces each with the level beside it.
func eraseLines(lines []Line, power []float32, axis axis) []Line {
	const margin = mainLobe + besideBins
	for peak := margin; peak < len(power)-margin; peak++ {
		if !isLine(power, peak) {
			continue
		}
		low, high := skirtEnd(power, peak, -1), skirtEnd(power, peak, 1)
		level := (power[low] + power[high]) / 2
		var sum, moment float64
		for bin := low + 1; bin < high; bin++ {
			excess := float64(max(power[bin]-level, 0))
			sum += excess
			moment += excess * float64(bin)
			power[bin] = level
		}
		if sum > 0 {
			lines = append(lines, Line{Frequency: axis.frequency(moment / sum), Reach: float64(high-low) / 2 * axis.binWidth, Power: sum, noise: float64(level)})
		}
	}
	return lines
}

func isLine(power []float32, peak int) bool {
	const first = mainLobe + 1
	level := power[peak]
	// This settles nearly every bin at once.
	if level <= lineContrast/besideBins*(power[peak-first]+power[peak+first]) {
		return false
	}
	if level < power[peak-1] || level < power[peak+1] {
		return false
	}
	var below, above float32
	for distance := first; distance < first+besideBins; distance++ {
		below += power[peak-distance]
		above += power[peak+distance]
	}
	return level > lineContrast*max(below, above)/besideBins
}

// skirtEnd returns the first bin in a direction that the line at peak does not raise.
func skirtEnd(power []float32, peak, direction int) int {
	bin := peak + direction*(mainLobe+1)
	for ; bin > 0 && bin < len(power)-1; bin += direction {
		falls := power[bin] > skirtSlope*power[bin+direction]
		if !falls && power[peak]*leakage((bin-peak)*direction) < power[bin]/4 {
			break
		}
	}
	return bin
}

// leakage returns the most of a line's power that a Hann window spreads so many bins away.
func leakage(bins int) float32 {
	distance := float32(bins) - 0.5
	size := 1 / (math.Pi * distance * (distance*distance - 1))
	return size * size
}
