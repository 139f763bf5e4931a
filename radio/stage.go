package radio

import (
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/satcodec/satcodec"
)

// A stage is a part of a receiver. It takes a stream of samples, and adds what it finds
// there to out, in that stream's time and frequencies. Stages hold further stages.
type stage interface {
	push(out *findings, samples []float32)
	close(out *findings)
	state() state
}

// A state is how far a stage has come, in seconds.
type state struct {
	settled      float64 // no further frame will end before this
	morseSilence float64 // since the last character
}

// idle is the state of a stage that holds nothing back.
func idle() state { return state{settled: math.Inf(1), morseSilence: math.Inf(1)} }

func (s state) and(other state) state {
	return state{settled: min(s.settled, other.settled), morseSilence: min(s.morseSilence, other.morseSilence)}
}

type findings struct {
	frames    []heardFrame
	sightings []glimpse
	crowded   bool // a signal was passed over, for want of a channel
}

// A heardFrame is a frame that several demodulators may have found. The copy of the lowest
// rank took the most direct way.
type heardFrame struct {
	Frame
	rank  int
	order int // of its link, in the set
}

func (f heardFrame) isAFSK() bool { return f.Signal.Modulation == satcodec.AFSK }

// isSecondReading reports whether its stereo samples were taken in the less likely of the two ways.
func (f heardFrame) isSecondReading() bool { return f.rank >= rankSecond }

// isBetterThan chooses the copy that is given: a whole one, then that of the earlier link.
func (f heardFrame) isBetterThan(other heardFrame) bool {
	if (f.Err == nil) != (other.Err == nil) {
		return f.Err == nil
	}
	if f.order != other.order {
		return f.order < other.order
	}
	// A sideband of AFSK on an FM carrier is FSK, and can be heard without the FM demodulator.
	if f.isAFSK() != other.isAFSK() && f.isSecondReading() == other.isSecondReading() {
		return f.isAFSK()
	}
	return f.rank < other.rank
}

// A branch is a stage whose stream is derived from its owner's, with its own start and middle.
type branch struct {
	stage
	origin    float64 // the time of its first sample
	frequency float64 // what is 0 Hz to it
	rank      int     // added to that of its frames
	// carrier, if set, is that of all it finds. Its samples are then an FM demodulator's, whose frequencies are tones.
	carrier *float64

	input   []float32 // for the next run
	closing bool      // it ends after the next run
	found   findings
}

func (b *branch) run() {
	b.push(&b.found, b.input)
	if b.closing {
		b.close(&b.found)
	}
}

// handOver moves what the branch has found to its owner's time and frequencies.
func (b *branch) handOver(out *findings) {
	for _, f := range b.found.frames {
		f.Offset = max(f.Offset+duration(b.origin), 0)
		f.Carrier = b.carrierOf(f.Carrier)
		f.rank += b.rank
		out.frames = append(out.frames, f)
	}
	for _, s := range b.found.sightings {
		s.Offset = max(s.Offset+duration(b.origin), 0)
		s.Carrier = b.carrierOf(s.Carrier)
		out.sightings = append(out.sightings, s)
	}
	out.crowded = out.crowded || b.found.crowded
	b.found = findings{frames: b.found.frames[:0], sightings: b.found.sightings[:0]}
}

func (b *branch) carrierOf(own float64) float64 {
	if b.carrier != nil {
		return *b.carrier
	}
	return own + b.frequency
}

// branches run side by side. They share nothing, and hand over in their order, so the result
// is the same on any number of cores.
type branches []*branch

// run runs each branch on its input, and drops those that have closed.
func (bs *branches) run(out *findings) {
	inParallel := len(*bs) > 1 && runtime.GOMAXPROCS(0) > 1
	var running sync.WaitGroup
	for _, b := range *bs {
		if !inParallel {
			b.run()
			continue
		}
		running.Add(1)
		go func() {
			defer running.Done()
			b.run()
		}()
	}
	running.Wait()
	for _, b := range *bs {
		b.handOver(out)
	}
	*bs = slices.DeleteFunc(*bs, func(b *branch) bool { return b.closing })
}

// push runs all the branches on the same samples.
func (bs *branches) push(out *findings, samples []float32) {
	for _, b := range *bs {
		b.input = samples
	}
	bs.run(out)
}

func (bs *branches) close(out *findings) {
	for _, b := range *bs {
		b.closing = true
	}
	bs.push(out, nil)
}

func (bs *branches) state() state {
	all := idle()
	for _, b := range *bs {
		own := b.state()
		own.settled += b.origin
		all = all.and(own)
	}
	return all
}
