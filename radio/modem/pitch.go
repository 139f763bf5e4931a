package modem

import (
	"math"
	"slices"
)

const (
	// trackLag is how many dots the tracker sees beyond the frame that it decides on.
	trackLag = 20
	// longestTrackGap is the most dots of silence inside a track. A beacon's pauses have 24.
	longestTrackGap = 40

	// A track holds through this much drift, in Hz a second, and a step of this many Hz. Both
	// are a little more than is promised.
	fastestDrift, largestStep = 55, 65
	// usualDrift, in Hz a second, is the spread that a link allows at little cost.
	usualDrift = 30

	// A peak gains a path up to fullGain. A peak of noise gains about 1.
	fullGain = 3
	// A step costs one good peak, so that noise does not lead a track astray. Between peaks that
	// noise cannot have made it costs less, so that a part of a dash is worth following.
	stepCost, clearStepCost = fullGain, 0.7
	clearPeak               = 100 // times the noise
	// A new track must gain more than a second sender can in the gap between two words.
	newTrackCost = 12
	// The loudest peak is forgotten by so many dB a second.
	loudestDecay = 6
)

// A pitchTracker links the peaks of a spectrogram into the track of one sender.
//
// It is Viterbi's algorithm (1967) with a fixed lag, whose states are the peaks. A path gains
// by each peak that it visits, and pays for each change of pitch.
type pitchTracker struct {
	grid    spectrumGrid
	lag     int64 // trackLag, in frames
	longest int64 // longestTrackGap, in frames

	recent  []*trackPoint // the oldest first
	best    *trackPoint   // the end of the best path
	tracks  int64         // that were begun
	loudest float64       // the power of the strongest peak lately
	path    []*trackPoint
}

// A trackPoint is a peak, with the best path that leads to it.
type trackPoint struct {
	keyedPeak
	frame    int64
	score    float64
	previous *trackPoint
	track    int64
	stepped  bool // its pitch does not run on from that of the previous point
}

// A trackedTone is the tone that is to be copied in some frame.
type trackedTone struct {
	pitch float64
	track int64 // differs from one sender to the next
}

func newPitchTracker(grid spectrumGrid) *pitchTracker {
	return &pitchTracker{grid: grid, lag: grid.frames(trackLag), longest: grid.frames(longestTrackGap), best: new(trackPoint)}
}

// add takes the peaks of the next frame.
func (t *pitchTracker) add(frame int64, peaks []keyedPeak) {
	t.forget(frame - t.lag - t.longest)
	t.loudest *= math.Pow(10, -loudestDecay*t.grid.frameSeconds()/10)
	for _, peak := range peaks {
		t.loudest = max(t.loudest, peak.power)
	}
	earlier := len(t.recent)
	for _, peak := range peaks {
		point := &trackPoint{keyedPeak: peak, frame: frame}
		t.link(point, t.recent[:earlier])
		point.score += t.gain(peak)
		t.recent = append(t.recent, point)
	}
	for _, point := range t.recent[earlier:] {
		if point.score > t.best.score {
			t.best = point
		}
	}
}

// forget drops the points before a frame, and ends the paths there.
func (t *pitchTracker) forget(before int64) {
	old := 0
	for old < len(t.recent) && t.recent[old].frame < before {
		t.recent[old].previous = nil
		old++
	}
	t.recent = slices.Delete(t.recent, 0, old)
}

// gain is less for a peak that noise might have made, and for one that is weaker than
// others: a key click, or a second sender.
func (t *pitchTracker) gain(peak keyedPeak) float64 {
	const worthless = 4.5 // the ratio to the noise at which a peak would gain nothing
	clarity := min(math.Log(peak.snr/worthless), fullGain)
	return clarity * math.Sqrt(peak.power/t.loudest)
}

// link gives a point the best path to it, which may begin a new track.
func (t *pitchTracker) link(point *trackPoint, earlier []*trackPoint) {
	t.tracks++
	point.previous, point.score = t.best, t.best.score-newTrackCost
	point.track, point.stepped = t.tracks, true
	for _, from := range earlier {
		cost, stepped := t.linkCost(from, point)
		if from.score-cost > point.score {
			point.previous, point.score = from, from.score-cost
			point.track, point.stepped = from.track, stepped
		}
	}
}

// linkCost takes a change of pitch as drift, which is Gaussian, or else as a step.
func (t *pitchTracker) linkCost(from, to *trackPoint) (cost float64, stepped bool) {
	frames := to.frame - from.frame
	seconds := float64(frames) * t.grid.frameSeconds()
	change := math.Abs(to.pitch - from.pitch)
	if frames > t.longest || change > largestStep+fastestDrift*seconds {
		return math.Inf(1), true
	}
	deviations := change / t.spread(frames)
	// The wider the spread, the more peaks of noise lie within it.
	widening := math.Log(t.spread(frames) / t.spread(1))
	asDrift := deviations*deviations/2 + widening
	asStep := float64(stepCost)
	if min(from.snr, to.snr) > clearPeak {
		asStep = clearStepCost
	}
	return min(asDrift, asStep), asStep < asDrift
}

// spread returns how far apart the peaks of a tone usually lie after some frames, in Hz.
func (t *pitchTracker) spread(frames int64) float64 {
	return t.grid.binWidth()/2 + usualDrift*float64(frames)*t.grid.frameSeconds()
}

// toneAt returns the tone of the best path in a frame, and reports whether it has one there.
func (t *pitchTracker) toneAt(frame int64) (tone trackedTone, present bool) {
	t.path = t.path[:0]
	for point := t.best; point.previous != nil; point = point.previous {
		t.path = append(t.path, point)
	}
	slices.Reverse(t.path)
	next := 0
	for next < len(t.path) && t.path[next].frame <= frame {
		next++
	}
	nearest := next - 1
	if nearest < 0 || frame-t.path[nearest].frame > t.longest {
		return tone, false
	}
	if next < len(t.path) && t.path[next].track == t.path[nearest].track {
		sinceLast, untilNext := frame-t.path[nearest].frame, t.path[next].frame-frame
		if untilNext < sinceLast {
			nearest = next
		}
	}
	return trackedTone{pitch: t.meanPitch(nearest), track: t.path[nearest].track}, true
}

// meanPitch averages the pitch around a point of the path, up to any step. It takes no more
// points than the noise calls for, so a strong tone is followed closely.
func (t *pitchTracker) meanPitch(middle int) float64 {
	// Peaks whose ratios to the noise add up to enough give the pitch to about half a hertz.
	const enough, furthestFrames = 500, 10
	var sum, weight, snr float64
	include := func(point *trackPoint) {
		sum += point.power * point.pitch
		weight += point.power
		snr += point.snr
	}
	centre := t.path[middle]
	include(centre)
	first, last := middle, middle
	for reach := int64(1); reach <= furthestFrames; reach++ {
		if first > 0 && !t.path[first].stepped && centre.frame-t.path[first-1].frame <= reach {
			first--
			include(t.path[first])
		}
		if last+1 < len(t.path) && !t.path[last+1].stepped && t.path[last+1].frame-centre.frame <= reach {
			last++
			include(t.path[last])
		}
		if snr >= enough {
			break
		}
	}
	return sum / weight
}
