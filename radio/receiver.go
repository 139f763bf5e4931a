package radio

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Channels says what a stream's channels are. Two channels take turns.
type Channels uint8

// The kinds of channels.
const (
	Mono Channels = iota // a receiver's audio
	IQ
	// Stereo is two channels that may be IQ, or the audio of one or two receivers. They are
	// tried both ways, unless they are copies of one another.
	Stereo
)

// A ReceiverConfig describes a stream of samples, and what to look for in it.
type ReceiverConfig struct {
	Rate     int // for each channel
	Channels Channels
	Signals  []satcodec.Signal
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
	// Quality is the ratio of signal to noise in the frame's symbols, in dB.
	Quality     float64
	Corrections int // symbols that the link corrected
}

func (f *Frame) end() time.Duration { return f.Offset + f.Duration }

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }

// A Receiver finds frames in a stream of samples, in constant memory. It gives each
// frame once, in the order in which they end, and within two seconds of that at 1200
// baud or more.
type Receiver struct {
	config ReceiverConfig
	lanes  []*lane // with Stereo: the left channel, and then the right one and IQ

	block    []float32
	channel  []float32
	position int64 // in samples of one channel
	found    []Frame
	given    []Frame // lately, to know their copies by
}

// NewReceiver returns a Receiver. It leaves out the signals for which the rate is too
// low, and it is an error if none is left.
func NewReceiver(c ReceiverConfig) (*Receiver, error) {
	if len(c.Signals) == 0 || c.Channels > Stereo {
		return nil, layer.Unfit("ReceiverConfig", fault.None, "no signal, or unknown channels", "at least one signal")
	}
	for _, s := range c.Signals {
		if err := ValidateSignal(s); err != nil {
			return nil, err
		}
	}
	first, err := newLane(c, c.Channels == IQ, 0)
	if err != nil {
		return nil, err
	}
	return &Receiver{config: c, lanes: []*lane{first}}, nil
}

// Signals returns the signals that are being tried.
func (r *Receiver) Signals() []satcodec.Signal { return slices.Clone(r.lanes[0].signals) }

// Silence returns how long it has been since the last character of Morse code.
func (r *Receiver) Silence() time.Duration {
	seconds := float64(r.position) / float64(r.config.Rate)
	for _, l := range r.lanes {
		for _, m := range l.morse {
			seconds = min(seconds, m.demodulator.Silence())
		}
	}
	return duration(seconds)
}

func (r *Receiver) channels() int {
	if r.config.Channels == Mono {
		return 1
	}
	return 2
}

// Push takes samples in chunks of any size, and returns the frames that are ready. The
// result does not depend on how the stream is split.
func (r *Receiver) Push(samples []float32) (frames []Frame) {
	const blocksASecond = 16
	size := r.config.Rate / blocksASecond * r.channels()
	for len(samples) > 0 {
		n := min(len(samples), size-len(r.block))
		r.block, samples = append(r.block, samples[:n]...), samples[n:]
		if len(r.block) == size {
			r.takeBlock()
			frames = r.release(frames, r.settled())
		}
	}
	return frames
}

// Close ends the stream, and returns the last frames. The Receiver is of no use after it.
func (r *Receiver) Close() []Frame {
	r.takeBlock()
	for _, l := range r.lanes {
		r.found = l.close(r.found)
	}
	return r.release(nil, math.MaxInt64)
}

func (r *Receiver) takeBlock() {
	block := r.block[:len(r.block)/r.channels()*r.channels()]
	if r.config.Channels == Stereo && len(r.lanes) == 1 && !areCopies(block) {
		for _, iq := range []bool{false, true} {
			// The first lane took the same settings.
			if l, err := newLane(r.config, iq, float64(r.position)/float64(r.config.Rate)); err == nil {
				r.lanes = append(r.lanes, l)
			}
		}
	}
	for i, l := range r.lanes {
		samples := block
		if r.config.Channels == Stereo && !l.iq {
			r.channel = r.channel[:0]
			for at := i; at < len(block); at += 2 {
				r.channel = append(r.channel, block[at])
			}
			samples = r.channel
		}
		r.found = l.push(r.found, samples)
	}
	r.position += int64(len(block) / r.channels())
	r.block = r.block[:0]
}

// areCopies reports whether the channels are alike. A silent one is no copy: BPSK or CW
// in the very middle of IQ has nothing in Q.
func areCopies(block []float32) bool {
	const leastCorrelation = 0.98 // lossy compression keeps copies from being exact
	var left, right, both float64
	for i := 0; i+1 < len(block); i += 2 {
		l, r := float64(block[i]), float64(block[i+1])
		left, right, both = left+l*l, right+r*r, both+l*r
	}
	return left+right == 0 || left*right > 0 && both*both >= leastCorrelation*left*right
}

// settled returns the time before which no further frame can end.
func (r *Receiver) settled() time.Duration {
	seconds := math.Inf(1)
	for _, l := range r.lanes {
		seconds = min(seconds, l.settled())
	}
	return duration(min(seconds, float64(r.position)/float64(r.config.Rate)))
}

// release appends the frames that end before a time, without their copies.
func (r *Receiver) release(frames []Frame, before time.Duration) []Frame {
	const remembered = 64
	slices.SortStableFunc(r.found, func(a, b Frame) int { return cmp.Compare(a.end(), b.end()) })
	n := 0
	for ; n < len(r.found) && r.found[n].end() <= before; n++ {
		f := r.found[n]
		if !slices.ContainsFunc(r.given, f.isCopyOf) {
			r.given = append(r.given[max(len(r.given)-remembered, 0):], f)
			f.Data = bytes.Clone(f.Data)
			frames = append(frames, f)
		}
	}
	r.found = slices.Delete(r.found, 0, n)
	return frames
}

// isCopyOf reports whether two demodulators found the same transmission. Copies of Morse
// code may differ in their text.
func (f Frame) isCopyOf(other Frame) bool {
	overlap := min(f.end(), other.end()) - max(f.Offset, other.Offset)
	bothMorse := f.Signal.Modulation == satcodec.CW && other.Signal.Modulation == satcodec.CW
	return overlap > min(f.Duration, other.Duration)/2 && (bothMorse || bytes.Equal(f.Data, other.Data))
}
