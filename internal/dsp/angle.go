package dsp

import "math"

// These are the factors of t, t³, t⁵ and t⁷ in a polynomial that is within 0.0002 of the
// arctangent for t from -1 to 1.
const atan1, atan3, atan5, atan7 = 0.9992150, -0.3211819, 0.1462766, -0.0389929

// Angle returns the angle in radians, to within 0.0002.
func Angle(z complex64) float32 {
	x, y := Abs(real(z)), Abs(imag(z))
	if x+y == 0 {
		return 0
	}
	// In the first quadrant, the tangent of the angle's distance from 45° lies within ±1.
	t := (y - x) / (y + x)
	square := t * t
	// Horner's rule.
	series := atan5 + float32(square*atan7)
	series = atan3 + float32(square*series)
	series = atan1 + float32(square*series)
	angle := math.Pi/4 + float32(t*series)

	angle = choose(real(z) < 0, math.Pi-angle, angle)
	return choose(imag(z) < 0, -angle, angle)
}

// choose picks between the numbers' bits, which compiles to no jump. On noise, a processor
// would guess half of the jumps wrong.
func choose(condition bool, yes, no float32) float32 {
	chosen, other := math.Float32bits(no), math.Float32bits(yes)
	if condition {
		chosen = other
	}
	return math.Float32frombits(chosen)
}

// PhaseChanges fills dst with the [Angle] from each earlier sample to the later one of the
// same index, in units of so many radians.
func PhaseChanges(dst []float32, later, earlier []complex64, unit float32) {
	later, earlier = later[:len(dst)], earlier[:len(dst)]
	n := kernelShare(len(dst))
	if n > 0 {
		phaseChangesAVX2(dst[:n], later, earlier, unit, &[4]float32{atan1, atan3, atan5, atan7})
	}
	phaseChangesPortable(dst[n:], later[n:], earlier[n:], unit)
}

func phaseChangesPortable(dst []float32, later, earlier []complex64, unit float32) {
	later, earlier = later[:len(dst)], earlier[:len(dst)]
	for i := range dst {
		dst[i] = Angle(MulConj(later[i], earlier[i])) / unit
	}
}

// A Discriminator demodulates FM. It is the polar discriminator: the angle of each sample
// times the conjugate of the one before.
type Discriminator struct{ last complex64 }

// Append appends the change of phase at each sample, in half turns.
func (d *Discriminator) Append(dst []float32, input []complex64) []float32 {
	if len(input) == 0 {
		return dst
	}
	dst, added := extend(dst, len(input))
	added[0] = Angle(MulConj(input[0], d.last)) / math.Pi
	PhaseChanges(added[1:], input[1:], input, math.Pi)
	d.last = input[len(input)-1]
	return dst
}
