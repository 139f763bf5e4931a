// Package link describes a link layer as one value, and has the parts that links are built from.
//
// A [Link] says all that the rest of the library must know: how to encode a frame, how to
// find frames among symbols, and on which signals. The library's own links are such values,
// and yours goes in a [Set] beside them.
//
// Most links are a sync word and a body. [Framing] finds the sync word, a [Sequence] undoes
// the whitening, and a [Corrector] decodes a Reed-Solomon word from soft symbols. For a length
// and a CRC alone, package link/packet needs no code at all. Package link/linktest tests any
// link, and docs/links.md is the guide.
//
// Bits are packed into bytes, most significant first. A soft symbol is positive for a 1.
package link

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Link is both directions of a link layer.
//
// Name, Encode, NewDeframer, Symbols, the sizes and Usual are required.
type Link struct {
	// Name is the link's name in flags and in a [satcodec.Signal]. It may have letters,
	// digits, hyphens and underscores.
	Name satcodec.Format
	// Encode returns a frame's channel bits, from the sync word on.
	Encode func(frame []byte) (bits []byte, err error)
	// NewDeframer returns a deframer that shares nothing with any other.
	NewDeframer func(Options) fec.Deframer
	// Symbols returns how long a frame of some size is on air, from its sync word on. Where
	// that depends on the frame's bytes, it returns the least.
	Symbols func(frameSize int) int
	// MinSize and MaxSize are the fewest and the most bytes of a frame.
	MinSize, MaxSize int
	// Usual lists the signals that a search tries the link on. It is sent on the first, unless
	// another is asked for. Their Link need not be set.
	Usual []satcodec.Signal

	// Preamble is the byte that is repeated before and after a frame. Zero means 0xAA.
	Preamble byte
	// Burst, if set, takes the place of Preamble. It returns a whole transmission, with about
	// lead and tail bytes of filler. A link needs it if its code runs on through the filler.
	Burst func(frame []byte, lead, tail int) (bits []byte, err error)
	// Seal, if set, turns any bytes into a frame that Encode takes. It may change its argument.
	// A link needs it if not every size is allowed, or if a frame states its own length.
	Seal func(frame []byte) []byte
	// NewPhaseDeframer, if set, says that on BPSK the link's bits are always changes of phase.
	// Its deframer takes the phases themselves, as log-likelihood ratios.
	NewPhaseDeframer func() fec.Deframer
	// CodeRate, if set, is the data bits in each channel bit. A transmitter's Eb/N0 then counts data bits.
	CodeRate float64
	// CarriesAX25 says that the frames are AX.25, so a bare message is given a header.
	CarriesAX25 bool
	// Unchecked says that nothing tells its frames from noise. It is tried only when it is named.
	Unchecked bool
}

// Options tell a deframer where its symbols come from.
type Options struct {
	// Strict says that the symbols come from a receiver, and are mostly noise.
	// A link whose check is weak then asks for more, such as a preamble.
	Strict bool
}

const usualPreamble = 0xAA

// Validate returns an error that names what is wrong with the definition, or nil.
func (l Link) Validate() error {
	invalid := func(field, found, want string) error {
		return fault.Layer("link "+fault.Quote(l.Name)).Syntax(field, fault.None, found, want)
	}
	switch {
	case l.Name == "" || strings.ContainsFunc(string(l.Name), isOutsideName):
		return invalid("Name", fault.Quote(l.Name), "letters, digits, hyphens and underscores")
	case l.Encode == nil:
		return invalid("Encode", "nil", "a function")
	case l.NewDeframer == nil:
		return invalid("NewDeframer", "nil", "a function")
	case l.Symbols == nil:
		return invalid("Symbols", "nil", "a function")
	case l.MinSize < 1 || l.MaxSize < l.MinSize || l.MaxSize > MaxFrameSize:
		return invalid("MinSize and MaxSize", fmt.Sprint(l.MinSize, " and ", l.MaxSize), fmt.Sprint("a range within 1 to ", MaxFrameSize))
	case len(l.Usual) == 0:
		return invalid("Usual", "no signal", "at least one")
	case l.Symbols(l.MinSize) < 1 || l.Symbols(l.MaxSize) > MaxSymbols:
		return invalid("Symbols", fmt.Sprint(l.Symbols(l.MinSize), " to ", l.Symbols(l.MaxSize)), fmt.Sprint("a range within 1 to ", MaxSymbols))
	}
	for i, s := range l.Usual {
		if s.Modulation == "" || !(s.Baud > 0) {
			found := fmt.Sprintf("the modulation %s at %v baud", fault.Quote(s.Modulation), s.Baud)
			return invalid(fmt.Sprintf("Usual[%d]", i), found, "a Modulation and a Baud")
		}
	}
	if _, err := l.Encode(l.Fit(nil)); err != nil {
		return err
	}
	deframer := l.NewDeframer(Options{})
	if deframer == nil {
		return invalid("NewDeframer", "a function that returns nil", "one that returns a deframer")
	}
	return deframer.Close() // which fails if it is that of an incomplete Framing
}

// The limits of any link's frames.
const (
	MaxFrameSize = 1 << 16
	MaxSymbols   = 1 << 20
)

func isOutsideName(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-' && r != '_'
}

// Signals returns the usual signals, with their Link set.
func (l Link) Signals() []satcodec.Signal {
	signals := slices.Clone(l.Usual)
	for i := range signals {
		signals[i].Link = l.Name
	}
	return signals
}

// Fit turns any bytes into a frame that Encode takes. It cuts a copy of b or pads it with
// zeros, to a size that is allowed, and then calls Seal.
func (l Link) Fit(b []byte) []byte {
	frame := make([]byte, min(max(len(b), l.MinSize), l.MaxSize))
	copy(frame, b)
	if l.Seal != nil {
		return l.Seal(frame)
	}
	return frame
}

// Transmission returns a frame's bits with about lead bytes of filler before them, and tail after.
func (l Link) Transmission(frame []byte, lead, tail int) ([]byte, error) {
	lead, tail = max(lead, 0), max(tail, 0)
	if l.Burst != nil {
		return l.Burst(frame, lead, tail)
	}
	bits, err := l.Encode(frame)
	if err != nil {
		return nil, err
	}
	filler := []byte{l.Preamble}
	if l.Preamble == 0 {
		filler[0] = usualPreamble
	}
	return slices.Concat(bytes.Repeat(filler, lead), bits, bytes.Repeat(filler, tail)), nil
}
