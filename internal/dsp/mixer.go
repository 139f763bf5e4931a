package dsp

const (
	// A Mixer's phase has 32 bits for a whole turn, and the top ones choose a point of the circle.
	wholeTurn  = 1 << 32
	phaseShift = 32 - circleBits
	// mixerBatch is how many samples are mixed before they are filtered. They stay in the cache.
	mixerBatch = 4096
)

// A Mixer moves a frequency to 0 Hz, and then filters and resamples. It is a digital
// down-converter, whose oscillator is a phase accumulator and a table.
type Mixer struct {
	rate       float64
	phase      uint32
	i, q       *Resampler
	outI, outQ []float32
}

// NewMixer returns a Mixer from one rate to another.
func NewMixer(from, to float64, filter Pulse) *Mixer {
	i := NewResampler(from, to, filter)
	return &Mixer{rate: from, i: i, q: i.Clone()}
}

// Append appends the outputs that some more input completes. The phase runs on when
// the frequency changes.
func (m *Mixer) Append(dst, input []complex64, frequency float64) []complex64 {
	// Going through int64 makes a negative step wrap around.
	step := uint32(int64(frequency / m.rate * wholeTurn))
	m.outI, m.outQ = m.outI[:0], m.outQ[:0]
	for len(input) > 0 {
		n := min(len(input), mixerBatch)
		rotate(m.i.room(n), m.q.room(n), input[:n], m.phase, step)
		m.phase += uint32(n) * step
		m.outI = m.i.drain(m.outI)
		m.outQ = m.q.drain(m.outQ)
		input = input[n:]
	}
	dst, added := extend(dst, len(m.outI))
	fromParts(added, m.outI, m.outQ)
	return dst
}

// rotate turns each sample back by a phase that grows in steps, and splits it into I and Q.
func rotate(i, q []float32, input []complex64, phase, step uint32) {
	points := UnitCircle()
	n := kernelShare(len(input))
	if n > 0 {
		rotateAVX2(i[:n], q[:n], input[:n], points, phase, step)
	}
	rotatePortable(i[n:], q[n:], input[n:], points, phase+uint32(n)*step, step)
}

func rotatePortable(i, q []float32, input []complex64, points *Circle, phase, step uint32) {
	i, q = i[:len(input)], q[:len(input)]
	for n, z := range input {
		z = MulConj(z, points[phase>>phaseShift])
		i[n], q[n] = real(z), imag(z)
		phase += step
	}
}
