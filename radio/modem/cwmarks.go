package modem

import (
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// The lengths of elements and gaps have these standard deviations, in dots. They take in
	// what lies between two of the speeds that are tried.
	dotSpread, dashSpread = 0.12, 0.2
	// Real keying is not exact, so a strong signal is trusted no more than one whose dots
	// have this energy over the noise.
	strongestDot = 36
	// phaseBreaks is the logarithm of the chance that the phase does not hold for a dot, as
	// when the receiver is retuned. It is so high that a step in each second costs few characters.
	phaseBreaks = -4
)

// A keyedLength is a length in steps, and the logarithm of its chance.
type keyedLength struct {
	steps  int
	chance float64
}

// keyedLengths spreads the chance over the lengths around a mean, as a Gaussian.
func keyedLengths(mean, spread float64) (lengths []keyedLength) {
	const reach = 2.2 // standard deviations, which hold 97% of it
	peak := -math.Log(spread * math.Sqrt(2*math.Pi))
	shortest, longest := int(math.Ceil(mean-reach*spread)), int(mean+reach*spread)
	for steps := shortest; steps <= longest; steps++ {
		miss := (float64(steps) - mean) / spread
		lengths = append(lengths, keyedLength{steps: steps, chance: peak - miss*miss/2})
	}
	return lengths
}

// A keyedMark is a dot or a dash of one length.
type keyedMark struct {
	keyedLength
	isDash bool
	scores []float64 // by the place where it ends
}

// after returns the node of the code that has this mark added.
func (m *keyedMark) after(node int) int {
	if m.isDash {
		return 2*node + 1
	}
	return 2 * node
}

// markScores says how well a mark would explain the steps, wherever it might lie. The places
// are those between the steps, and at both ends.
type markScores struct {
	dot   float64 // in steps
	marks []keyedMark
	gaps  []keyedLength // inside a character
	logs  *logTable

	level      *toneLevel
	sums       []complex128 // of the steps before each place
	stepScores []float64    // the same, of each step's score alone
	parts      [][]float64  // by length and by end; empty for a length that was not needed
}

func (m *markScores) places() int { return len(m.sums) }

// weigh scores each possible mark, for a dot of so many steps.
func (m *markScores) weigh(steps []complex64, level *toneLevel, dot float64) {
	m.logs, m.level = sharedLogTable(), level
	if dot != m.dot {
		m.setSpeed(dot)
	}
	m.sums = append(m.sums[:0], 0)
	m.stepScores = append(m.stepScores[:0], 0)
	for i, z := range steps {
		size := math.Sqrt(float64(dsp.Power(z)))
		m.sums = append(m.sums, m.sums[i]+complex128(z))
		m.stepScores = append(m.stepScores, m.stepScores[i]+m.toneScore(size, i, i+1))
	}
	for length := range m.parts {
		m.parts[length] = m.parts[length][:0]
	}
	for i := range m.marks {
		m.weighMark(&m.marks[i])
	}
}

func (m *markScores) setSpeed(dot float64) {
	m.dot = dot
	m.gaps = keyedLengths(dot, dotSpread*dot)
	m.marks = m.marks[:0]
	for _, length := range m.gaps {
		m.marks = append(m.marks, keyedMark{keyedLength: length})
	}
	for _, length := range keyedLengths(3*dot, dashSpread*dot) {
		m.marks = append(m.marks, keyedMark{keyedLength: length, isDash: true})
	}
}

func (m *markScores) weighMark(mark *keyedMark) {
	parts := 1
	if mark.isDash {
		parts = 3 // so that its pitch may be a little off
	}
	mark.scores = zeroed(mark.scores, m.places())
	for end := range mark.scores {
		mark.scores[end] = mark.chance
	}
	for part := range parts {
		from, to := part*mark.steps/parts, (part+1)*mark.steps/parts
		scores := m.partScores(to - from)
		for start := 0; start+mark.steps < m.places(); start++ {
			mark.scores[start+mark.steps] += scores[start+to]
		}
	}
}

// partScores returns the scores of the parts of one length, by where they end. The marks
// share them.
func (m *markScores) partScores(length int) []float64 {
	for len(m.parts) <= length {
		m.parts = append(m.parts, nil)
	}
	if len(m.parts[length]) == 0 {
		m.parts[length] = zeroed(m.parts[length], m.places())
		for end := length; end < m.places(); end++ {
			m.parts[length][end] = m.partScore(end-length, end)
		}
	}
	return m.parts[length]
}

// partScore scores about a dot's time with the key down.
func (m *markScores) partScore(from, to int) float64 {
	sum := m.sums[to] - m.sums[from]
	size := math.Sqrt(real(sum)*real(sum) + imag(sum)*imag(sum))
	inPhase := m.toneScore(size, from, to)
	stepByStep := m.stepScores[to] - m.stepScores[from]
	return m.logs.add(inPhase, stepByStep+phaseBreaks)
}

// toneScore scores steps whose sum has some size. It is the likelihood ratio of noncoherent
// detection: a tone of known level, and of steady but unknown phase, in Gaussian noise.
func (m *markScores) toneScore(size float64, from, to int) float64 {
	level := m.level.keyDown[(from+to)/2]
	power := level * level
	noise := max(m.level.noise, power*stepsADot/strongestDot)
	return logBessel(2*level*size/noise) - float64(to-from)*power/noise
}

// lastMark returns the last place at which the key was probably down, or 0.
func (m *markScores) lastMark() int {
	const probable = 3 // odds of 20 to 1
	usualDot := m.marks[len(m.gaps)/2]
	for t := m.places() - 1; t > 0; t-- {
		if usualDot.scores[t] > probable {
			return t
		}
	}
	return 0
}
