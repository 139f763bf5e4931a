package ax100

import (
	"bytes"
	"cmp"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

const ccsdsMarker = 0x1ACFFC1D

// Link returns the ASM+Golay link.
func Link() link.Link { return Config{Name: Format}.Link() }

// A Config is a variant of the ASM+Golay link.
//
// A frame of 223 bytes decodes both with and without the randomizer. A strict deframer drops it
// if only the other reading ends in CSP's CRC or has 12 zero bytes. Where neither does, the
// earlier link of a [link.Set] names the frame.
type Config struct {
	Name   satcodec.Format
	Marker uint32 // zero means 0x930B51DE
	// NoRandomizer leaves the randomizer out. Encode then refuses a frame that a receiver could
	// not tell from a carrier, such as one of zeros.
	NoRandomizer bool
}

// Link returns the variant's link.
func (c Config) Link() link.Link {
	m := asmGolay
	m.name, m.marker = c.Name, cmp.Or(c.Marker, usualMarker)
	if c.NoRandomizer {
		m.coding = Parity
	}
	return m.link(fsk(9600), fsk(4800), fsk(1200))
}

// Presets returns the links that satellites use: ax100, ax100-no-randomizer, ax100-foresail,
// ax100-rs, u482c and u482c-unchecked.
func Presets() []link.Link {
	// The satellites of these two send at 9600 baud, so a search need not try them on the rest.
	noRandomizer := Config{Name: "ax100-no-randomizer", NoRandomizer: true}.Link()
	foresail := Config{Name: "ax100-foresail", Marker: ccsdsMarker}.Link()
	noRandomizer.Usual = []satcodec.Signal{fsk(9600)}
	foresail.Usual = []satcodec.Signal{fsk(9600)}
	return []link.Link{Link(), noRandomizer, foresail, ReedSolomonLink(), U482CLink(), uncheckedU482CLink()}
}

func (m *mode) link(usual ...satcodec.Signal) link.Link {
	l := link.Link{
		Name: m.name, MinSize: 1, MaxSize: m.maxFrameSize(), Usual: usual, Unchecked: m.unchecked,
		Encode: m.encode, Burst: m.burst, Symbols: m.symbols,
		NewDeframer: func(o link.Options) fec.Deframer { return &Deframer{mode: m, strict: o.Strict} },
	}
	if !m.coding.has(Randomizer) {
		l.Seal = m.seal
	}
	return l
}

// seal changes a frame that could not be told from a carrier.
func (m *mode) seal(frame []byte) []byte {
	if m.coding.sendsPattern(frame) {
		frame[0] ^= 1
	}
	return frame
}

// burst fills a short frame out to the longest, which gr-satellites waits for before it looks at the length.
func (m *mode) burst(frame []byte, lead, tail int) ([]byte, error) {
	const leastTail = 8
	filler := []byte{0xAA}
	if m.scrambled || m.statesCoding {
		filler[0] = 0x55
	}
	bits, err := m.appendFrame(bytes.Repeat(filler, lead), frame)
	if err != nil {
		return nil, err
	}
	tail = max(tail, maxWord-m.coding.bodySize(len(frame))+leastTail)
	bits = append(bits, bytes.Repeat(filler, tail)...)
	if m.scrambled {
		scramble(bits)
	}
	return bits, nil
}
