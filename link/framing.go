package link

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/soft"
)

// A Sync is a word that a frame starts with.
type Sync struct {
	Word uint64 // sent from its highest bit
	Bits int    // 1 to 64
	// Tolerance is how many of its bits may be wrong. It must be under half of them.
	Tolerance int
	// Preamble, if set, is how many of the bits before the word must alternate, up to 64. One
	// in eight of them may be wrong. Each eight make a false start about 100 times as rare.
	Preamble int
}

// Bytes returns the word as it is sent. Its bits must be whole bytes.
func (s Sync) Bytes() []byte {
	word := make([]byte, s.Bits/8)
	for i := range word {
		word[i] = byte(s.Word >> (s.Bits - 8*(i+1)))
	}
	return word
}

// A Framing is a link whose frames are a sync word and a body.
type Framing struct {
	Name satcodec.Format // for errors
	Sync Sync
	// A body has from Shortest to Longest symbols. Shortest may also be those of a header that
	// gives the length.
	Shortest, Longest int
	// Decode is given the first Shortest symbols after each sync word, the right way up and
	// finite, at any scale. It must not change or keep them. It returns one of three things:
	//
	//   - a frame, with its Data and the Corrections of its body. The body ended with those symbols.
	//   - a need for more symbols in all. It is called again when they have come, unless they are
	//     more than Longest.
	//   - neither, if this is no frame.
	Decode func(body []float32) (frame fec.Frame, need int)
}

// NewDeframer returns a deframer that tries every place where the sync word is, in either
// polarity. A false start never hides or delays a frame that follows it. Apart from what
// Decode does, it allocates only for the frames that it gives.
//
// If the Framing is incomplete, the deframer finds nothing. Its Close, and so [Link.Validate],
// then returns an error that names the field.
func (f Framing) NewDeframer() fec.Deframer {
	if err := f.validate(); err != nil {
		return brokenDeframer{err}
	}
	return &deframer{Framing: f, due: math.MaxInt64}
}

func (f Framing) validate() error {
	const mostBits = 64
	invalid := func(field, found, want string) error {
		return fault.Layer("link "+fault.Quote(f.Name)).Syntax("Framing."+field, fault.None, found, want)
	}
	switch s := f.Sync; {
	case s.Bits < 1 || s.Bits > mostBits:
		return invalid("Sync.Bits", fmt.Sprint(s.Bits), "1 to 64")
	case s.Tolerance < 0 || 2*s.Tolerance >= s.Bits:
		return invalid("Sync.Tolerance", fmt.Sprint(s.Tolerance), "under half of the bits")
	case s.Preamble < 0 || s.Preamble > mostBits:
		return invalid("Sync.Preamble", fmt.Sprint(s.Preamble), "0 to 64")
	case f.Longest < max(f.Shortest, 1) || f.Longest > MaxSymbols:
		return invalid("Longest", fmt.Sprint(f.Longest), fmt.Sprint(max(f.Shortest, 1), " to ", MaxSymbols, " symbols"))
	case f.Decode == nil:
		return invalid("Decode", "nil", "a function")
	}
	return nil
}

type brokenDeframer struct{ err error }

func (brokenDeframer) Push([]float32) []fec.Frame  { return nil }
func (brokenDeframer) PushBits([]byte) []fec.Frame { return nil }
func (d brokenDeframer) Close() error              { return d.err }

// mostPending bounds the work on symbols that are full of sync words. The oldest start gives way.
const mostPending = 64

type deframer struct {
	Framing
	window  soft.Window
	signs   uint64 // of the latest symbols, the newest lowest
	pending []start
	due     int64 // the first end that a pending start waits for
	upright []float32
}

// A start is a sync word whose body has yet to come.
type start struct {
	body, end int64 // positions
	wrong     int   // bits of the sync word
	inverted  bool
}

func (d *deframer) Push(symbols []float32) (frames []fec.Frame) {
	for len(symbols) > 0 {
		untilDue := int(min(d.due-d.window.End, int64(len(symbols))))
		n := d.search(symbols[:untilDue])
		d.window.Add(symbols[:n], d.Sync.Preamble+d.Sync.Bits+d.Longest)
		symbols = symbols[n:]
		if d.window.End == d.due {
			frames = d.settle(frames)
		}
		wrong := bits.OnesCount64((d.signs ^ d.Sync.Word) << (64 - d.Sync.Bits))
		if wrong <= d.Sync.Tolerance {
			d.begin(wrong, false)
		} else if d.Sync.Bits-wrong <= d.Sync.Tolerance {
			d.begin(d.Sync.Bits-wrong, true)
		}
	}
	return frames
}

// search takes the signs of symbols up to the end of the next sync word, and returns how many
// those are. Nearly all of a deframer's time is spent here.
func (d *deframer) search(symbols []float32) (n int) {
	signs, word := d.signs, d.Sync.Word
	mask := ^uint64(0) >> (64 - d.Sync.Bits)
	// A count of wrong bits within this range is too many for either polarity.
	fewest := d.Sync.Tolerance + 1
	width := uint(d.Sync.Bits - 2*d.Sync.Tolerance - 1)
	for i, x := range symbols {
		signs = signs<<1 | soft.Bit(x)
		if uint(bits.OnesCount64((signs^word)&mask)-fewest) >= width {
			d.signs = signs
			return i + 1
		}
	}
	d.signs = signs
	return len(symbols)
}

func (d *deframer) begin(wrong int, inverted bool) {
	body := d.window.End
	first := body - int64(d.Sync.Bits+d.Sync.Preamble)
	if first < 0 || !alternates(d.window.From(first)[:d.Sync.Preamble]) {
		return
	}
	if len(d.pending) == mostPending {
		d.pending = slices.Delete(d.pending, 0, 1)
	}
	s := start{body: body, end: body + int64(max(d.Shortest, 1)), wrong: wrong, inverted: inverted}
	d.pending = append(d.pending, s)
	d.due = min(d.due, s.end)
}

// alternates reports whether symbols are 1010… or 0101…, but for one in eight.
func alternates(preamble []float32) bool {
	wrong := 0
	for i, x := range preamble {
		wrong += int(soft.Bit(x)) ^ i&1
	}
	return min(wrong, len(preamble)-wrong) <= len(preamble)/8
}

// settle decodes the bodies that end here.
func (d *deframer) settle(frames []fec.Frame) []fec.Frame {
	now := d.window.End
	for i := range d.pending {
		s := &d.pending[i]
		if s.end != now {
			continue
		}
		body := d.bodyOf(s)
		frame, need := d.Decode(body)
		if frame.Data == nil {
			if need > len(body) && need <= d.Longest {
				s.end = s.body + int64(need)
			}
			continue
		}
		frame.Position, frame.Inverted = s.body-int64(d.Sync.Bits), s.inverted
		frame.Corrections += s.wrong
		frames = append(frames, frame)
		if frame.Err == nil {
			// Any other start lies inside this frame, or spans it.
			d.pending = d.pending[:0]
			break
		}
	}
	d.pending = slices.DeleteFunc(d.pending, func(s start) bool { return s.end == now })
	d.due = math.MaxInt64
	for _, s := range d.pending {
		d.due = min(d.due, s.end)
	}
	return frames
}

func (d *deframer) bodyOf(s *start) []float32 {
	polarity := float32(1)
	if s.inverted {
		polarity = -1
	}
	d.upright = d.upright[:0]
	for _, x := range d.window.From(s.body) {
		d.upright = append(d.upright, polarity*soft.Clean(x))
	}
	return d.upright
}

func (d *deframer) PushBits(bits []byte) []fec.Frame { return soft.PushBits(d, bits) }

// Close reports a cut frame only after a sync word that noise would hardly have made.
func (d *deframer) Close() (err error) {
	const convincing = 24 // right bits, less four for each wrong one
	for _, s := range d.pending {
		if err == nil && d.Sync.Bits+d.Sync.Preamble-4*s.wrong >= convincing {
			found := "the end of the stream after " + strconv.FormatInt(d.window.End-s.body, 10) + " symbols of its body"
			err = fault.Layer(d.Name).At(satcodec.ErrLength, "Frame", s.body-int64(d.Sync.Bits), found, strconv.FormatInt(s.end-s.body, 10))
		}
	}
	d.window.Reset()
	d.signs, d.pending, d.due = 0, d.pending[:0], math.MaxInt64
	return err
}

// AppendBytes appends the hard decisions on symbols, eight to a byte. It leaves out any that are over.
func AppendBytes(dst []byte, symbols []float32) []byte {
	for ; len(symbols) >= 8; symbols = symbols[8:] {
		var b byte
		for _, x := range symbols[:8] {
			b = b<<1 | byte(soft.Bit(x))
		}
		dst = append(dst, b)
	}
	return dst
}
