package radio

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

// Channels says what a stream's channels are. Two channels take turns.
type Channels uint8

// The kinds of channels.
const (
	Mono Channels = iota // a receiver's audio
	IQ
	// Stereo is two channels that may be IQ, or the audio of one or two receivers. They are
	// tried both ways, unless they are copies of one another or have proved to be IQ. Above
	// 400 kHz, which no sound card records, they are not tried as audio.
	Stereo
)

// count returns how many numbers make one sample.
func (c Channels) count() int {
	if c == Mono {
		return 1
	}
	return 2
}

// A ReceiverConfig describes a stream of samples, and what to look for in it.
type ReceiverConfig struct {
	Rate     int // for each channel
	Channels Channels
	Signals  []satcodec.Signal
	// Links has the links that the signals may name. If it is nil, they are [DefaultLinks].
	Links *link.Set
	// AnyBaud also tries the modulation and the link of each signal at any other baud rate
	// that is measured, from 300 to 38,400.
	AnyBaud bool
	// Frequency, if set, is the place of the signal in IQ, in Hz from the middle. Signals
	// elsewhere are passed over. One that was found there is followed as it drifts.
	Frequency *float64
}

func (c ReceiverConfig) validate() error {
	if len(c.Signals) == 0 || c.Channels > Stereo {
		return layer.Unfit("ReceiverConfig", fault.None, "no signal, or unknown channels", "at least one signal")
	}
	var tooLow error
	usable := false
	for _, s := range c.Signals {
		if err := ValidateSignalIn(c.Links, s); err != nil {
			return err
		}
		err := modemConfig(s, c.Rate, c.Channels != Mono).Validate()
		usable = usable || err == nil
		tooLow = cmp.Or(tooLow, err)
	}
	switch {
	case !usable:
		return tooLow
	case c.Frequency == nil:
		return nil
	case c.Channels == Mono:
		return layer.Unfit("Frequency", fault.None, "a recording with one channel", "IQ")
	case !(math.Abs(*c.Frequency) <= float64(c.Rate)/2):
		return layer.Unfit("Frequency", fault.None, fmt.Sprintf("%.0f Hz", *c.Frequency), fmt.Sprintf("up to %d Hz to each side of the middle", c.Rate/2))
	}
	return nil
}

// A Frame is a frame that a [Receiver] found. For CW, it is the text up to a pause.
type Frame struct {
	Data   []byte // the caller's to keep
	Signal satcodec.Signal
	// Offset is where the frame begins, from the first sample.
	Offset, Duration time.Duration
	// Carrier is in Hz: within the audio, or from the middle of IQ. It is 0 for FSK in
	// an FM receiver's audio, which does not show it.
	Carrier float64
	// Drift is set for CW, whose Carrier is that at its end. It is the mean, in Hz a second.
	Drift float64
	// Quality is the ratio of signal to noise in the frame's symbols, in dB.
	Quality     float64
	Corrections int // symbols that the link corrected
	// Err, if set, says that a part of the frame is damaged: see [fec.Frame].
	Err error
}

func (f *Frame) end() time.Duration { return f.Offset + f.Duration }

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }

// blocksASecond is how often the demodulators are run. Each run costs a hand-over between cores.
const blocksASecond = 8

// A Receiver finds frames in a stream of samples, in bounded memory and on all cores. It gives
// each frame once, in the order in which they end, and within two seconds of that at 1200
// baud or more. docs/architecture.md shows how it works.
type Receiver struct {
	config ReceiverConfig
	front  stage

	block    []float32
	recent   dsp.Tape[float32] // for Flush
	position int64             // in samples of one channel
	found    findings
	given    []Frame // lately, to know their copies by
	log      sightingLog
}

// NewReceiver returns a Receiver. It leaves out the signals for which the rate is too
// low, and it is an error if none is left.
func NewReceiver(c ReceiverConfig) (*Receiver, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	c.Signals = slices.Clone(c.Signals)
	if c.Frequency != nil {
		frequency := *c.Frequency
		c.Frequency, c.Channels = &frequency, IQ
	}
	return &Receiver{config: c, front: newFront(c)}, nil
}

func newFront(c ReceiverConfig) stage {
	s := newSearch(c)
	switch c.Channels {
	case IQ:
		return newIQLane(s, c.Rate)
	case Stereo:
		return newStereo(s, c.Rate)
	}
	return newAudioLane(s, c.Rate)
}

// Signals returns those of the configured signals that are being tried.
func (r *Receiver) Signals() []satcodec.Signal {
	return slices.DeleteFunc(slices.Clone(r.config.Signals), func(s satcodec.Signal) bool {
		return modemConfig(s, r.config.Rate, r.config.Channels != Mono).Validate() != nil
	})
}

// Silence returns how long it has been since the last character of Morse code.
func (r *Receiver) Silence() time.Duration {
	return duration(min(r.now(), r.front.state().morseSilence))
}

func (r *Receiver) now() float64 { return float64(r.position) / float64(r.config.Rate) }

// Push takes samples in chunks of any size, and returns the frames that are ready. The
// result does not depend on how the stream is split, or on the number of cores.
func (r *Receiver) Push(samples []float32) (frames []Frame) {
	size := r.config.Rate / blocksASecond * r.config.Channels.count()
	for len(samples) > 0 {
		n := min(len(samples), size-len(r.block))
		r.block = append(r.block, samples[:n]...)
		samples = samples[n:]
		if len(r.block) == size {
			r.takeBlock()
			settled := min(r.front.state().settled, r.now())
			frames = r.release(frames, duration(settled))
		}
	}
	return frames
}

// Close ends the stream, and returns the last frames. The Receiver is of no use after it.
func (r *Receiver) Close() []Frame {
	r.takeBlock()
	r.front.close(&r.found)
	return r.release(nil, math.MaxInt64)
}

// Flush returns the frames that Push holds back until more samples come. Call it when a live
// stream falls silent. The stream may go on afterwards, and no frame is lost or given twice.
// Morse code stays held back, since only a pause in the samples can end it.
func (r *Receiver) Flush() []Frame {
	c := r.config
	c.Signals = slices.DeleteFunc(slices.Clone(c.Signals), isMorse)
	// A second receiver hears the last seconds again, and is closed in place of this one.
	again, err := NewReceiver(c)
	if err != nil {
		return nil
	}
	frames := slices.Concat(again.Push(r.recent.Items), again.Push(r.block), again.Close())
	origin := float64(r.recent.Start/int64(c.Channels.count())) / float64(c.Rate)
	for _, f := range frames {
		f.Offset += duration(origin)
		r.found.frames = append(r.found.frames, heardFrame{Frame: f})
	}
	return r.release(nil, math.MaxInt64)
}

func (r *Receiver) takeBlock() {
	// Flush needs the longest frame that takes seconds, and all that the demodulators hold back.
	const keptSeconds, mostKept = 7, 1 << 21
	channels := r.config.Channels.count()
	block := r.block[:len(r.block)/channels*channels]
	dsp.ZeroOutliers(block)
	r.recent.Forget(r.recent.End() - int64(min(keptSeconds*r.config.Rate*channels, mostKept)))
	r.recent.Add(block...)
	r.front.push(&r.found, block)
	r.position += int64(len(block) / channels)
	r.block = r.block[:0]
}

// release appends the frames that end before a time, without their copies.
func (r *Receiver) release(frames []Frame, before time.Duration) []Frame {
	const remembered = 1024
	r.log.add(&r.found, r.given)
	found := r.found.frames
	slices.SortStableFunc(found, func(a, b heardFrame) int { return cmp.Compare(a.end(), b.end()) })
	n := 0
	for ; n < len(found) && found[n].end() <= before; n++ {
		f := found[n]
		outranks := func(other heardFrame) bool {
			return other.isBetterThan(f) && (f.isCopyOf(other.Frame) || f.hasStartOf(other.Frame))
		}
		// A whole frame still follows a report that it is damaged.
		repeats := func(given Frame) bool { return f.isCopyOf(given) && (given.Err == nil || f.Err != nil) }
		if slices.ContainsFunc(found[n+1:], outranks) || slices.ContainsFunc(r.given, repeats) {
			continue
		}
		r.given = append(r.given[max(len(r.given)-remembered, 0):], f.Frame)
		r.log.explain(f.Frame)
		f.Data = bytes.Clone(f.Data)
		frames = append(frames, f.Frame)
	}
	r.found.frames = slices.Delete(found, 0, n)
	return frames
}

// isCopyOf reports whether two demodulators found the same transmission. Copies of Morse
// code may differ in their text, and those of a damaged frame in their bytes.
func (f Frame) isCopyOf(other Frame) bool {
	const samePitch = 200 // Hz; audio that is taken as IQ has each tone on both sides
	overlap := min(f.end(), other.end()) - max(f.Offset, other.Offset)
	if overlap <= min(f.Duration, other.Duration)/2 {
		return false
	}
	if isMorse(f.Signal) && isMorse(other.Signal) {
		return math.Abs(math.Abs(f.Carrier)-math.Abs(other.Carrier)) < samePitch
	}
	if f.Err != nil || other.Err != nil {
		isNear := f.Carrier == 0 || other.Carrier == 0 || math.Abs(f.Carrier-other.Carrier) < f.Signal.Baud
		return isNear
	}
	return bytes.Equal(f.Data, other.Data)
}

// hasStartOf reports whether two links found a frame behind one sync word. Only one can be right.
func (f Frame) hasStartOf(other Frame) bool {
	if isMorse(f.Signal) || f.Signal.Link == other.Signal.Link || f.Signal.Baud != other.Signal.Baud {
		return false
	}
	symbol := duration(1 / f.Signal.Baud)
	return (f.Offset-other.Offset).Abs() <= symbol && math.Abs(f.Carrier-other.Carrier) < f.Signal.Baud/2
}
