package radio

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// The audio lanes start so many seconds before the survey saw something, and stop so many after.
	stereoLead, stereoPatience = 1, 3
	// No sound card records above fastestAudio, so two channels that differ are IQ there.
	fastestAudio = 400_000
	// proofSeconds is how long they get to find a frame that the IQ lane has found.
	proofSeconds = 2
)

// A stereo stage hears two channels that may be IQ, or the audio of one or two receivers.
//
// While they are copies of one another, it hears the left one alone. Once they differ, it takes
// them as IQ, and also as audio whenever the IQ's survey sees anything. If only IQ gives
// frames, it is IQ for good.
type stereo struct {
	search search
	rate   int
	parts  branches

	iq          *iqLane // nil while the channels are copies
	iqBranch    *branch
	left, right *branch // nil while they are not heard
	history     dsp.Tape[float32]

	firstIQFrame float64 // when it was found
	audioFrames  bool
}

func newStereo(s search, rate int) *stereo {
	return &stereo{search: s, rate: rate, firstIQFrame: math.Inf(1)}
}

func (s *stereo) seconds(position int64) float64 { return float64(position/2) / float64(s.rate) }

func (s *stereo) push(out *findings, samples []float32) {
	const mostHistory = 1 << 19
	from := s.history.End()
	now := s.seconds(from)
	lead := int64(min(2*stereoLead*s.rate, mostHistory))
	s.history.Forget(from - lead)
	s.history.Add(samples...)

	if s.iq == nil && !areCopies(samples) {
		s.iq = newIQLane(s.search, s.rate)
		s.iqBranch = &branch{stage: s.iq, origin: now, rank: rankSecond}
		s.parts = append(s.parts, s.iqBranch)
	}
	if s.iq != nil {
		s.iqBranch.input = samples
	}
	mayBeAudio := s.mayBeAudio(now)
	s.left = s.hear(s.left, mayBeAudio, 0, from, lead)
	s.right = s.hear(s.right, mayBeAudio && s.iq != nil, 1, from, lead)

	before := len(out.frames)
	s.parts.run(out)
	s.weigh(out.frames[before:], now)
}

func (s *stereo) mayBeAudio(now float64) bool {
	if s.iq == nil {
		return true
	}
	isProvenIQ := !s.audioFrames && now > s.firstIQFrame+proofSeconds
	if isProvenIQ || s.rate > fastestAudio {
		return false
	}
	lastSeen := s.iqBranch.origin + s.iq.scanner.lastSeen
	justSplit := s.left != nil && now < s.iqBranch.origin+stereoPatience
	return justSplit || now < lastSeen+stereoPatience
}

// hear starts, feeds or stops the audio lane of one side, and returns its branch or nil.
func (s *stereo) hear(b *branch, wanted bool, side int, from, lead int64) *branch {
	if b == nil && !wanted {
		return nil
	}
	if b == nil {
		from = max(from-lead, s.history.Start)
		b = &branch{stage: newAudioLane(s.search, s.rate), origin: s.seconds(from)}
		s.parts = append(s.parts, b)
	}
	both := s.history.Between(from, s.history.End())
	b.input = b.input[:0]
	for i := side; i < len(both); i += 2 {
		b.input = append(b.input, both[i])
	}
	if !wanted {
		b.closing = true
		return nil
	}
	return b
}

// weigh notes which way of hearing gives frames. Morse code is heard both ways.
func (s *stereo) weigh(frames []heardFrame, now float64) {
	for _, f := range frames {
		switch {
		case isMorse(f.Signal):
		case f.isSecondReading():
			s.firstIQFrame = min(s.firstIQFrame, now)
		default:
			s.audioFrames = true
		}
	}
}

func (s *stereo) close(out *findings) { s.parts.close(out) }

func (s *stereo) state() state { return s.parts.state() }

// areCopies reports whether the channels are alike. A silent one is no copy: BPSK or CW
// in the very middle of IQ has nothing in Q. An offset that both have says nothing.
func areCopies(block []float32) bool {
	const leastCorrelation = 0.98 // lossy compression keeps copies from being exact
	var leftSum, rightSum float64
	for pair := range slices.Chunk(block, 2) {
		leftSum += float64(pair[0])
		rightSum += float64(pair[1])
	}
	count := float64(len(block) / 2)
	var left, right, both float64
	for pair := range slices.Chunk(block, 2) {
		l, r := float64(pair[0])-leftSum/count, float64(pair[1])-rightSum/count
		left += l * l
		right += r * r
		both += l * r
	}
	if left == 0 || right == 0 {
		return left == right
	}
	return both*both >= leastCorrelation*left*right
}
