package modem

import (
	"slices"

	"github.com/satcodec/satcodec"
)

// An attempt is one way to run the phase detector.
type attempt struct {
	// index is the modulation index to start from. In an FM receiver's audio nothing shows
	// it, since the audio may have any gain.
	index float64
	// memory is how much of its phase reference the detector keeps from symbol to symbol.
	memory float32
	// tilt raises one tone of AFSK against the other, as de-emphasis would.
	tilt float32
	// wander is the symbols to each side over which the frequency is measured.
	wander int
}

// fskDetectors are the stronger detectors of FSK and AFSK. Each wins on different
// recordings.
type fskDetectors struct {
	front    *fskFront
	clock    *clock
	attempts []attempt // the last to succeed comes first

	equaliser equaliser
	phase     phaseDetector
	out       Symbols
}

func newFSKDetectors(c Config, front *fskFront, clock *clock) *fskDetectors {
	d := &fskDetectors{front: front, clock: clock, phase: phaseDetector{front: front}}
	switch {
	case c.Modulation == satcodec.AFSK:
		for _, memory := range []float32{0.88, 0.55} {
			for _, tilt := range []float32{0, 0.3, -0.3} {
				d.attempts = append(d.attempts, attempt{index: 2 * afskShift / c.Baud, memory: memory, tilt: tilt, wander: 200})
			}
		}
	case c.IQ:
		d.attempts = []attempt{{0.5, 0.92, 0, 200}, {0.67, 0.92, 0, 200}, {0.9, 0.88, 0, 200}, {0.6, 0.7, 0, 60}}
	default:
		d.attempts = []attempt{
			{0.5, 0.85, 0, 120}, {0.667, 0.85, 0, 120}, {0.5, 0.72, 0, 30}, {0.667, 0.72, 0, 30},
			{0.58, 0.8, 0, 60}, {0.44, 0.8, 0, 60}, {0.78, 0.8, 0, 60}, {1, 0.8, 0, 60},
		}
	}
	return d
}

func (d *fskDetectors) retry(from, to float64, yield func(Symbols) bool) {
	const fewestSymbols = 128
	strobes := d.clock.strobesBetween(from, to)
	if len(strobes) < fewestSymbols {
		return
	}
	d.out.reset()
	for _, strobe := range strobes {
		d.out.Times = append(d.out.Times, d.clock.seconds(strobe))
		d.out.Present = append(d.out.Present, true)
	}
	give := func(soft []float32) bool {
		return yield(Symbols{Soft: soft, Times: d.out.Times, Present: d.out.Present})
	}
	if !d.equaliser.run(d.clock, strobes, give) {
		return
	}
	for i, a := range d.attempts {
		if !d.phase.run(a, strobes, &d.equaliser, give) {
			copy(d.attempts[1:], d.attempts[:i])
			d.attempts[0] = a
			return
		}
	}
}

// slidingSum replaces each number with a weighted sum of those within reach. Two plain
// sums in a row make the weights a triangle.
func slidingSum[N float32 | complex64](x []N, reach int, scratch *[]N) {
	half := max(reach/2, 1)
	for range 2 {
		*scratch = append((*scratch)[:0], x...)
		old := *scratch
		var sum N
		for _, v := range old[:min(half, len(old))] {
			sum += v
		}
		for i := range x {
			if i+half < len(old) {
				sum += old[i+half]
			}
			x[i] = sum
			if i >= half {
				sum -= old[i-half]
			}
		}
	}
}

// zeroed returns a slice of n zeros, in the storage of s if that has room.
func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
